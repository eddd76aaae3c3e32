"""What the commands share: their two streams, and arguments of the form NAME=TEXT."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import click

from engine.progress import Progress, silently
from engine.refusal import Refusal
from labels.text import printable

PATH = click.Path(readable=False)  # For the shell's completion. The engine does the checking.
file_argument = click.argument("file", type=PATH)
output = click.option("-o", "--output", type=PATH, metavar="OUT", help="Write to this file.")
force = click.option("--force", is_flag=True, help="Replace OUT if it exists.")
add_levels = click.option("--add-levels", is_flag=True, help="Accept new regions or grades.")


def show(lines: Iterable[str]) -> None:
    """Results."""
    with standard_output():
        sys.stdout.writelines(f"{printable(part)}\n" for line in lines for part in line.split("\n"))


def tell(*lines: str) -> None:
    """Messages."""
    sys.stderr.writelines(f"{printable(part)}\n" for line in lines for part in line.split("\n"))


@contextmanager
def standard_output() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        raise  # The reader has had enough, as `head` does. Click ends quietly.
    except OSError as error:
        sys.stdout = None  # Python would try the same write again as it exits.
        raise Refusal(f"Cannot write the output: {error.strerror}. Send it elsewhere.") from None


@contextmanager
def progress() -> Iterator[Progress]:
    """A line that is rewritten in place, if a person is watching."""

    def rewrite(doing: str, share: float) -> None:
        sys.stderr.write(f"\r{share:4.0%} {doing:<40}")
        sys.stderr.flush()

    watched = sys.stderr.isatty()
    try:
        yield rewrite if watched else silently
    finally:
        sys.stderr.write(f"\r{'':45}\r" * watched)


@contextmanager
def busy(doing: str) -> Iterator[None]:
    """For work that may take long and has no steps to count."""
    with progress() as watcher:
        watcher(doing, 0)
        yield


def pairs(_: click.Context, parameter: click.Parameter, words: Sequence[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for word in words:
        name, equals, text = word.partition("=")
        if not (name and equals):
            raise click.BadParameter(f"{word!r} needs the form NAME=VALUE", param=parameter)
        if name.casefold() in map(str.casefold, found):
            raise click.BadParameter(f"{name} is given twice", param=parameter)
        found[name] = text
    return found
