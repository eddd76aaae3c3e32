"""What the commands share: their two streams, and arguments of the form NAME=TEXT."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import click

from engine.progress import Progress, silently
from engine.refusal import Refusal
from labels.messages import say
from labels.text import printable

TASK_WIDTH = 40
PROGRESS_WIDTH = len("100% ") + TASK_WIDTH

PATH = click.Path(readable=False)  # For the shell's completion. The engine does the checking.
file_argument = click.argument("file", type=PATH)
output = click.option("-o", "--output", type=PATH, metavar="OUT", help="Write to this file.")
force = click.option("--force", is_flag=True, help="Replace OUT if it exists.")
bom = click.option("--bom", is_flag=True, help="Start CSV with a byte-order mark, for Excel.")
add_levels = click.option("--add-levels", is_flag=True, help="Accept new regions or grades.")


def show(lines: Iterable[str]) -> None:
    """Print results to standard output."""
    with standard_output():
        sys.stdout.writelines(_printable_lines(lines))


def tell(*lines: str) -> None:
    """Print messages to standard error."""
    sys.stderr.writelines(_printable_lines(lines))


def warn(text: str) -> None:
    """Print a warning, if there is one."""
    if text:
        tell(say("Warning: {text}", text=text))


def _printable_lines(texts: Iterable[str]) -> Iterator[str]:
    for text in texts:
        for line in text.split("\n"):
            yield f"{printable(line)}\n"


@contextmanager
def standard_output() -> Iterator[None]:
    """Flush what the block writes to standard output, and refuse if it cannot be written."""
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        raise  # The reader has had enough, as `head` does. Click ends quietly.
    except OSError as error:
        sys.stdout = None  # Python would try the same write again as it exits.
        raise Refusal(
            say("Cannot write the output: {reason}. Send it elsewhere.", reason=error.strerror)
        ) from None


@contextmanager
def progress() -> Iterator[Progress]:
    """Show progress on one line that is rewritten in place, if a person is watching."""
    if not sys.stderr.isatty():
        yield silently
        return
    try:
        yield _rewrite_progress_line
    finally:
        sys.stderr.write(f"\r{' ' * PROGRESS_WIDTH}\r")


def _rewrite_progress_line(task: str, share: float) -> None:
    sys.stderr.write(f"\r{share:4.0%} {printable(task):<{TASK_WIDTH}}")
    sys.stderr.flush()


@contextmanager
def busy(task: str) -> Iterator[None]:
    """Show the name of work that may take long and has no steps to count."""
    with progress() as show_progress:
        show_progress(task, 0)
        yield


def parse_pairs(
    _: click.Context, parameter: click.Parameter, words: Sequence[str]
) -> dict[str, str]:
    """Read NAME=TEXT arguments into a dictionary. It is a callback for click."""
    texts: dict[str, str] = {}
    for word in words:
        name, equals, text = word.partition("=")
        if not (name and equals):
            raise click.BadParameter(
                say("{word!r} needs the form NAME=VALUE", word=word), param=parameter
            )
        if name.casefold() in map(str.casefold, texts):
            raise click.BadParameter(say("{name} is given twice", name=name), param=parameter)
        texts[name] = text
    return texts


answers_option = click.option(
    "-O",
    "--option",
    "answers",
    multiple=True,
    metavar="module.option=value",
    callback=parse_pairs,
    help="Remembered in the file. `hostui options FILE` lists them.",
)
