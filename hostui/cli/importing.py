"""The commands that import people's tables, and write blank ones to fill in."""

import shlex
from functools import partial
from typing import Any

import click

from engine.importing.choices import DECIMAL_MARKS, RATES, Choices
from engine.importing.questions import Doubt
from engine.importing.report import outcome_line, with_details
from engine.refusal import Refusal
from engine.store.projection import Projection
from hostui.cli.console import (
    PATH,
    add_levels,
    file_argument,
    force,
    parse_pairs,
    progress,
    show,
    tell,
)

# An option of NAME=TEXT that may be given several times.
_pairs_option = partial(click.option, multiple=True, callback=parse_pairs)


@click.command("import")
@file_argument
@click.argument("variable", metavar="VAR")
@click.argument("source", type=PATH)
@click.option("--sheet", metavar="S", help="The sheet of a workbook.")
@click.option("--cells", metavar="RANGE", help="The table with its headings, such as A5:H40.")
@click.option(
    "--value",
    metavar="COLUMN",
    help="The columns of values: a heading, some of its words, or letters such as C:H.",
)
@_pairs_option(
    "--map",
    "columns",
    metavar="DIM=COLUMN",
    help="Where a dimension is: a column, two joined by +, or headings, sections or sheets.",
)
@_pairs_option(
    "--at",
    "at",
    metavar="DIM=LEVEL",
    help="The level of a dimension that the source does not give.",
)
@click.option(
    "--only",
    multiple=True,
    metavar="LABEL",
    help="Keep the rows of an indicator, section or level. COLUMN=LABEL says where it is.",
)
@_pairs_option(
    "--label",
    "labels",
    metavar="TEXT=MEANING",
    help="Read a text as a level, a number, total or skip. DIM:TEXT is for one dimension only.",
)
@click.option("--sum", is_flag=True, help="Add up rows for one cell, such as a district's schools.")
@click.option(
    "--sum-over",
    multiple=True,
    metavar="COLUMN",
    help="Add up only rows that differ in this column, or with `rows` those that do not differ.",
)
@add_levels
@click.option(
    "--decimal",
    type=click.Choice(list(DECIMAL_MARKS), case_sensitive=False),
    help="The decimal mark, where the numbers leave it in doubt.",
)
@click.option(
    "--rates",
    type=click.Choice(RATES, case_sensitive=False),
    help="Whether 12% is written 12 or 0.12.",
)
@click.option(
    "--scale", type=float, metavar="N", help="Multiply by this, for figures in thousands."
)
@click.option("--encoding", metavar="NAME", help="Of a text file, such as cp1251.")
@click.option("--afresh", is_flag=True, help="Use nothing remembered from an earlier import.")
@click.option("--dry-run", is_flag=True, help="Say what was understood, and store nothing.")
def import_(
    file: str, variable: str, source: str, decimal: str | None, dry_run: bool, **flags: Any
) -> None:
    """Enter values from a CSV file, a workbook or a printed table, long or wide."""
    from engine.importing.importer import import_file

    choices = Choices(decimal=DECIMAL_MARKS.get(decimal or ""), **flags)
    with Projection(file) as opened, progress() as watcher:
        try:
            imported = import_file(
                opened, variable, source, choices, dry_run=dry_run, progress=watcher
            )
        except Doubt as doubt:
            words = [
                "hostui",
                "import",
                file,
                variable,
                source,
                *(["--dry-run"] if dry_run else []),
            ]
            raise _with_command(doubt, shlex.join(words)) from None
    report = with_details(outcome_line(imported, dry_run=dry_run), imported)
    if dry_run:
        show([report])
    else:
        tell(report)


def _with_command(doubt: Doubt, command: str) -> Refusal:
    """End the questions with the command that gives the first answer to each."""
    if not any(question.answers for question in doubt.questions):
        return doubt
    advice = "This command has the first answers. Change those that are not true, and run it:"
    return Refusal(f"{doubt}\n{advice}\n  {command} {doubt.suggested.as_flags()}".rstrip())


@click.command()
@file_argument
@click.argument("variable", metavar="VAR")
@click.option("-o", "--output", metavar="OUT", help="The workbook to write.  [default: VAR.xlsx]")
@_pairs_option("--at", "at", metavar="DIM=LEVEL", help="Only this level, or FIRST..LAST.")
@force
def blank(file: str, variable: str, output: str | None, at: dict[str, str], force: bool) -> None:
    """Write a blank workbook for a school to fill in."""
    from engine.files.blank_workbook import write_blank

    with Projection(file) as opened:
        path = output or f"{opened.variable(variable).name.lower()}.xlsx"
        tell(write_blank(opened, variable, path, at, overwrite=force))


COMMANDS = (import_, blank)
