"""Commands for a model's options and tools, and to export its results."""

import io
import sys

import click

from engine.files.exporting import export_file, write_csv
from engine.progress import silently
from engine.reports.reference import option_lines, tool_lines
from engine.running import batch
from engine.running.batch import set_options
from engine.running.states import out_of_date
from engine.running.tools import use_tool
from engine.store.projection import Projection
from engine.store.variable import Variable
from hostui.cli.console import (
    bom,
    file_argument,
    force,
    output,
    parse_pairs,
    progress,
    show,
    standard_output,
    tell,
)
from labels.messages import listing, say


@click.command()
@file_argument
@click.argument("name", required=False)
@click.argument("answers", nargs=-1, metavar="[option=value]...", callback=parse_pairs)
def tool(file: str, name: str | None, answers: dict[str, str]) -> None:
    """Use one of the model's own tools.

    With no NAME, list them.
    """
    with Projection(file) as opened:
        if name is None:
            show(tool_lines(opened.model))
            return
        with progress() as show_progress:
            message = use_tool(opened, name, answers, show_progress)
    tell(message)


@click.command(short_help=say("List or change the remembered options ({name}).", name=batch.NAME))
@file_argument
@click.argument("answers", nargs=-1, metavar="[module.option=value]...", callback=parse_pairs)
def options(file: str, answers: dict[str, str]) -> None:
    """List the options that runs use, or change some without running.

    The value auto restores an option's default.
    """
    with Projection(file) as opened:
        if answers:
            set_options(opened, answers)
            tell(say("Remembered {options}.", options=listing(answers)))
        else:
            show(option_lines(opened))


@click.command()
@file_argument
@click.argument("variable", metavar="VAR")
@output
@click.option("--entered", is_flag=True, help="Leave out computed values.")
@force
@bom
def export(
    file: str, variable: str, output: str | None, entered: bool, force: bool, bom: bool
) -> None:
    """Write a variable as long CSV, at full precision."""
    with Projection(file) as opened:
        exported = opened.variable(variable)
        if output:
            with progress() as show_progress:
                message = export_file(
                    opened,
                    variable,
                    output,
                    entered_only=entered,
                    overwrite=force,
                    bom=bom,
                    progress=show_progress,
                )
            tell(message)
        else:
            _print_csv(opened, exported, entered_only=entered, bom=bom)
        if not entered and (stale := out_of_date(opened, [exported.name])):
            tell(
                say(
                    "Warning: {variable} is out of date. Run {modules} again.",
                    variable=exported.name,
                    modules=listing(stale),
                )
            )


def _print_csv(file: Projection, variable: Variable, *, entered_only: bool, bom: bool) -> None:
    """Write a variable to standard output: in UTF-8, unless that is a terminal."""
    on_terminal = sys.stdout.isatty()
    if isinstance(sys.stdout, io.TextIOWrapper) and not on_terminal:
        sys.stdout.reconfigure(encoding="utf-8")
    with standard_output(), progress() as show_progress:
        if on_terminal:
            show_progress = silently  # The rows are progress enough.
        write_csv(
            file, variable, sys.stdout, entered_only=entered_only, bom=bom, progress=show_progress
        )


COMMANDS = (options, tool, export)
