"""Commands that enter figures and set up dimensions."""

import click

from engine.exchange.importing import DECIMAL_MARKS, Choices, import_file
from engine.exchange.structure import set_dimension
from engine.exchange.typed import set_cells
from engine.store.projection import Projection
from hostui.cli.console import add_levels, pairs, progress, show, tell

levels = click.argument("at", nargs=-1, metavar="[DIM=LEVEL]...", callback=pairs)


@click.command()
@click.argument("file")
@click.argument("name", metavar="DIM")
@click.option("--first", metavar="LEVEL", help="The first year, grade or age.")
@click.option("--last", metavar="LEVEL", help="The last year, grade or age.")
@click.option("--count", type=int, help="The number of levels: for SEX, 1 or 2.")
@click.option("--add", multiple=True, metavar="NAME", help="Add a region.")
@click.option("--rename", multiple=True, nargs=2, metavar="OLD NEW", help="Rename a region.")
def dimension(
    file: str,
    name: str,
    first: str | None,
    last: str | None,
    count: int | None,
    add: tuple[str, ...],
    rename: tuple[tuple[str, str], ...],
) -> None:
    """List or change a dimension's levels.

    Fewer levels hide figures and destroy none.
    """
    with Projection(file) as opened:
        if (first, last, count) == (None, None, None) and not (add or rename):
            current = opened.dimension(name)
            show(str(current.key(level)) for level in current.levels)
        else:
            changed = set_dimension(
                opened, name, first=first, last=last, count=count, add=add, rename=dict(rename)
            )
            tell(f"{changed.name} is now {changed.outline()}.")


# Unknown options are let through so that a negative value is not taken for one.
@click.command("set", context_settings={"ignore_unknown_options": True})
@click.argument("file")
@click.argument("variable", metavar="VAR")
@click.argument("value")
@levels
@add_levels
def set_(file: str, variable: str, value: str, at: dict[str, str], add_levels: bool) -> None:
    """Enter a value.

    A dimension left out means all its levels. Give a rate as 0.125 or 12.5%.
    """
    with Projection(file) as opened:
        tell(set_cells(opened, variable, value, at, add_levels=add_levels))


@click.command()
@click.argument("file")
@click.argument("variable", metavar="VAR")
@levels
def clear(file: str, variable: str, at: dict[str, str]) -> None:
    """Remove entered values.

    A dimension left out means all its levels. Computed results stay.
    """
    with Projection(file) as opened:
        tell(set_cells(opened, variable, None, at))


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
