"""Commands about a file as a whole."""

import json
import tempfile
from pathlib import Path

import click

from engine.exchange.samples import new_file
from engine.modules.batch import Batch
from engine.modules.runner import run_modules
from engine.modules.states import report
from engine.reports.library import Kind
from engine.reports.overview import overview, overview_lines
from engine.reports.printing import printed_lines
from engine.reports.tabulate import tabulate_named
from engine.store.model import DEFAULT_MODEL
from engine.store.projection import Projection
from hostui.cli.console import show, tell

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
            show([*printed_lines(table, kind), ""])
    tell("To work on this sample, start `hostui`, or use `hostui new sample.host --sample`.")


@click.command()
@click.argument("file")
@click.option("--model", default=DEFAULT_MODEL, show_default=True, help="The file's model.")
@click.option("--sample", is_flag=True, help="Fill it with the model's sample figures.")
def new(file: str, model: str, sample: bool) -> None:
    """Make a projection file."""
    with new_file(file, model, sample=sample) as made:
        tell(f"Made {made.path} ({made.description or 'empty'}).")


@click.command()
@click.argument("file")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")
def info(file: str, as_json: bool) -> None:
    """List dimensions, variables, options and module states."""
    with Projection(file) as opened:
        show([json.dumps(overview(opened), indent=2)] if as_json else overview_lines(opened))


@click.command()
@click.argument("file")
def undo(file: str) -> None:
    """Take back your latest change."""
    with Projection(file) as opened:
        tell(f"Undone: {opened.history.undo()}")


@click.command()
@click.argument("file")
def redo(file: str) -> None:
    """Make an undone change again."""
    with Projection(file) as opened:
        tell(f"Redone: {opened.history.redo()}")


@click.command()
@click.argument("file")
def history(file: str) -> None:
    """List the changes, newest first."""
    with Projection(file) as opened:
        show(entry.line() for entry in opened.history.entries())


COMMANDS = (demo, new, info, undo, redo, history)
