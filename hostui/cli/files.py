"""Commands about a file as a whole."""

import json
from pathlib import Path

import click

from engine import shipped
from engine.evidence.checked_run import run_and_check
from engine.files import copies, restoring
from engine.files.samples import new_file
from engine.files.temporary import temporary_folder
from engine.refusal import Refusal
from engine.reports.overview import overview, overview_lines
from engine.reports.printing import printed_lines
from engine.reports.printout import Printout
from engine.reports.search import Topic
from engine.reports.search import search as find_topics
from engine.reports.tabulate import tabulate_named
from engine.running.batch import Batch
from engine.running.outcome import outcome_lines
from engine.store.journals import about_earlier_journal
from engine.store.model import DEFAULT_MODEL
from engine.store.projection import Projection
from hostui.cli.console import PATH, busy, file_argument, show, tell, warn
from labels.messages import say

SHORT_HELP_LENGTH = 60


@click.command()
def demo() -> None:
    """Run the sample and print tables and a graph. Keeps no file."""
    sample = shipped.definitions("models", DEFAULT_MODEL, "sample", "sample.toml")
    with (
        temporary_folder() as folder,
        new_file(Path(folder, "sample.host"), DEFAULT_MODEL, sample=True) as file,
    ):
        tell(*outcome_lines(file, run_and_check(Batch.of(file))), "")
        for printout in sample["demo"]:
            kind = printout["kind"]
            table = tabulate_named(file, kind, printout["name"], at=printout.get("at", {}))
            show([*printed_lines(Printout.of(table, kind)), ""])
    tell("To work on this sample, start `hostui`, or use `hostui new sample.host --sample`.")


@click.command()
@file_argument
@click.option("--model", default=DEFAULT_MODEL, show_default=True, help="The file's model.")
@click.option("--sample", is_flag=True, help="Fill it with the model's sample figures.")
def new(file: str, model: str, sample: bool) -> None:
    """Make a projection file."""
    with new_file(file, model, sample=sample) as made:
        if made.description:
            tell(say("Made {path} ({description}).", path=made.path, description=made.description))
        else:
            tell(say("Made {path} (empty).", path=made.path))
    warn(about_earlier_journal(made.path))


@click.command()
@file_argument
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")
def info(file: str, as_json: bool) -> None:
    """List dimensions, variables, options and module states."""
    with Projection(file) as opened:
        if as_json:
            show([json.dumps(overview(opened), indent=2)])
        else:
            show(overview_lines(opened))


@click.command()
@file_argument
def undo(file: str) -> None:
    """Take back your latest change."""
    with Projection(file) as opened, busy("Undoing"):
        summary = opened.history.undo()
    tell(say("Undone: {summary}", summary=summary))


@click.command()
@file_argument
def redo(file: str) -> None:
    """Make an undone change again."""
    with Projection(file) as opened, busy("Redoing"):
        summary = opened.history.redo()
    tell(say("Redone: {summary}", summary=summary))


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
        new_path = copies.save_as(opened, new, description)
    tell(say("Saved {path} as {new_path}.", path=opened.path, new_path=new_path))
    warn(about_earlier_journal(new_path))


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
        backup_path = copies.back_up(opened, to)
    tell(say("Backed up {path} to {backup_path}.", path=opened.path, backup_path=backup_path))
    warn(about_earlier_journal(backup_path))


@click.command()
@file_argument
@click.argument("backup", type=PATH, required=False)
def restore(file: str, backup: str | None) -> None:
    """Go back to a backup: by default the newest sound one beside the file."""
    with busy("Restoring"):
        message = restoring.restore(file, backup)
    tell(message)


@click.command()
@file_argument
@click.option("--force", is_flag=True, help="Needed, since it cannot be undone.")
def delete(file: str, force: bool) -> None:
    """Delete a projection file."""
    if not force:
        raise Refusal(
            say("Deleting {path} cannot be undone. Add --force if you mean it.", path=file)
        )
    deleted = copies.delete_file(file)
    tell(say("Deleted {path}.", path=deleted))


@click.command()
@file_argument
@click.argument("words", nargs=-1, required=True, metavar="WORD...")
@click.pass_context
def search(context: click.Context, file: str, words: tuple[str, ...]) -> None:
    """Find commands, variables, tables and options by a word."""
    query = " ".join(words)
    with Projection(file) as opened:
        found = find_topics(opened, query, _command_topics(context))
    if not found:
        raise Refusal(say("Nothing matches {query!r}. Try one word, or part of one.", query=query))
    show(f"{topic.kind:<9}{topic.name:<12} {topic.description}" for topic in found)


def _command_topics(context: click.Context) -> list[Topic]:
    """List the commands with their help, as topics to search."""
    group = context.find_root().command
    assert isinstance(group, click.Group)
    commands = {name: group.get_command(context, name) for name in group.list_commands(context)}
    return [
        Topic("command", name, command.get_short_help_str(SHORT_HELP_LENGTH), command.help or "")
        for name, command in commands.items()
        if command is not None
    ]


COMMANDS = (demo, new, info, search, copy, describe, backup, restore, delete, undo, redo, history)
