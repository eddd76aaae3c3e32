"""Commands about a file as a whole."""

import json
import tempfile
from pathlib import Path

import click

from engine.files import copies
from engine.files.samples import new_file
from engine.refusal import Refusal
from engine.reports.library import Kind
from engine.reports.overview import overview, overview_lines
from engine.reports.printing import printed_lines
from engine.reports.printout import Printout
from engine.reports.search import Topic, topics
from engine.reports.tabulate import tabulate_named
from engine.running.batch import Batch
from engine.running.runner import run_modules
from engine.running.states import report
from engine.store.model import DEFAULT_MODEL
from engine.store.projection import Projection
from hostui.cli.console import PATH, busy, file_argument, show, tell

TOGETHER = {"SEX": "Both sexes"}
DEMONSTRATED: list[tuple[Kind, str, dict[str, str]]] = [
    ("table", "PROJECTION", {}),
    ("table", "SUMMARY", TOGETHER),
    ("graph", "ENROLMENT", TOGETHER),
]


@click.command()
def demo() -> None:
    """Run the sample and print tables and a graph. Keeps no file."""
    with (
        tempfile.TemporaryDirectory() as folder,
        new_file(Path(folder, "sample.host"), sample=True) as file,
    ):
        tell(*report(run_modules(Batch.of(file))), "")
        for kind, name, at in DEMONSTRATED:
            table = tabulate_named(file, kind, name, at=at)
            show([*printed_lines(Printout.of(table, kind)), ""])
    tell("To work on this sample, start `hostui`, or use `hostui new sample.host --sample`.")


@click.command()
@file_argument
@click.option("--model", default=DEFAULT_MODEL, show_default=True, help="The file's model.")
@click.option("--sample", is_flag=True, help="Fill it with the model's sample figures.")
def new(file: str, model: str, sample: bool) -> None:
    """Make a projection file."""
    with new_file(file, model, sample=sample) as made:
        tell(f"Made {made.path} ({made.description or 'empty'}).")


@click.command()
@file_argument
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")
def info(file: str, as_json: bool) -> None:
    """List dimensions, variables, options and module states."""
    with Projection(file) as opened:
        show([json.dumps(overview(opened), indent=2)] if as_json else overview_lines(opened))


@click.command()
@file_argument
def undo(file: str) -> None:
    """Take back your latest change."""
    with Projection(file) as opened, busy("Undoing"):
        said = f"Undone: {opened.history.undo()}"
    tell(said)


@click.command()
@file_argument
def redo(file: str) -> None:
    """Make an undone change again."""
    with Projection(file) as opened, busy("Redoing"):
        said = f"Redone: {opened.history.redo()}"
    tell(said)


@click.command()
@file_argument
def history(file: str) -> None:
    """List the changes, newest first."""
    with Projection(file) as opened:
        show(entry.line() for entry in opened.history.entries())


@click.command()
@file_argument
@click.argument("new", type=PATH)
@click.option("--description", metavar="TEXT", help="Printed on each of its tables.")
def copy(file: str, new: str, description: str | None) -> None:
    """Save a file under a new name, as a scenario."""
    with Projection(file) as opened, busy("Copying"):
        said = f"Saved {opened.path} as {copies.save_as(opened, new, description)}."
    tell(said)


@click.command()
@file_argument
@click.argument("text")
def describe(file: str, text: str) -> None:
    """Change the description that is printed on a file's tables."""
    with Projection(file) as opened:
        copies.describe(opened, text)


@click.command()
@file_argument
@click.argument("to", type=PATH, required=False)
def backup(file: str, to: str | None) -> None:
    """Make a dated copy beside the file, or in the file or folder TO."""
    with Projection(file) as opened, busy("Copying"):
        said = f"Backed up {opened.path} to {copies.back_up(opened, to)}."
    tell(said)


@click.command()
@file_argument
@click.argument("backup", type=PATH, required=False)
def restore(file: str, backup: str | None) -> None:
    """Go back to a backup: by default the newest beside the file."""
    with busy("Restoring"):
        said = copies.restore(file, backup)
    tell(said)


@click.command()
@file_argument
@click.option("--force", is_flag=True, help="Needed, since it cannot be undone.")
def delete(file: str, force: bool) -> None:
    """Delete a projection file."""
    if not force:
        raise Refusal(f"Deleting {file} cannot be undone. Add --force if you mean it.")
    tell(f"Deleted {copies.delete_file(file)}.")


@click.command()
@file_argument
@click.argument("words", nargs=-1, required=True, metavar="WORD...")
@click.pass_context
def search(context: click.Context, file: str, words: tuple[str, ...]) -> None:
    """Find commands, variables, tables and options by a word."""
    group = context.find_root().command
    assert isinstance(group, click.Group)
    commands = [
        Topic("command", n, c.get_short_help_str(60), c.help or "")
        for n, c in group.commands.items()
    ]
    with Projection(file) as opened:
        found = [topic for topic in (*commands, *topics(opened)) if topic.matches(" ".join(words))]
    if not found:
        raise Refusal(f"Nothing matches {' '.join(words)!r}. Try one word, or part of one.")
    show(f"{kind:<9}{name:<12} {description}" for kind, name, description, _ in found)


COMMANDS = (demo, new, info, search, copy, describe, backup, restore, delete, undo, redo, history)
