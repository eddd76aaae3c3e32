"""Commands that read people's files."""

import click

from engine.exchange.importing import DECIMAL_MARKS, Choices, import_file
from engine.store.projection import Projection
from hostui.cli.console import add_levels, pairs, progress, show, tell


@click.command("import")
@click.argument("file")
@click.argument("variable", metavar="VAR")
@click.argument("source")
@click.option("--sheet", metavar="S", help="The sheet of a workbook.")
@click.option("--value", metavar="COLUMN", help="The column that holds the values.")
@click.option(
    "--map",
    "columns",
    multiple=True,
    metavar="DIM=COLUMN",
    callback=pairs,
    help="A dimension's column.",
)
@click.option(
    "--at",
    multiple=True,
    metavar="DIM=LEVEL",
    callback=pairs,
    help="The level of a dimension that has no column.",
)
@add_levels
@click.option(
    "--decimal",
    type=click.Choice(list(DECIMAL_MARKS), case_sensitive=False),
    help="The decimal mark, where the numbers leave it in doubt.",
)
@click.option("--encoding", metavar="NAME", help="Of a text file, such as cp1251.")
@click.option("--dry-run", is_flag=True, help="Say what would change, and store nothing.")
def import_(
    file: str,
    variable: str,
    source: str,
    sheet: str | None,
    value: str | None,
    columns: dict[str, str],
    at: dict[str, str],
    add_levels: bool,
    decimal: str | None,
    encoding: str | None,
    dry_run: bool,
) -> None:
    """Enter values from a long table: one value a row."""
    mark = DECIMAL_MARKS[decimal] if decimal else None
    choices = Choices(sheet, value, columns, at, add_levels, mark, encoding)
    with Projection(file) as opened, progress() as watcher:
        imported = import_file(opened, variable, source, choices, dry_run=dry_run, progress=watcher)
    if dry_run:
        show([f"Would import {imported}"])
    else:
        tell(f"Imported {imported}")


COMMANDS = (import_,)
