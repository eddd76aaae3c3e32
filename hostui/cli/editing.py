"""Commands that enter figures and set up dimensions."""

import click

from engine.editing.dimension_changes import set_dimension
from engine.editing.fill_commands import fill_cells, grow_cells, interpolate_cells
from engine.editing.typed_values import set_cells
from engine.editing.variable_links import link_variable, unlink_variable
from engine.store.projection import Projection
from hostui.cli.console import PATH, add_levels, file_argument, parse_pairs, show, tell
from labels.messages import say

levels_argument = click.argument("at", nargs=-1, metavar="[DIM=LEVEL]...", callback=parse_pairs)
along_option = click.option("--along", metavar="DIM", help="Fill along this, in place of PERIOD.")
replace_option = click.option("--force", is_flag=True, help="Replace values that were entered.")


@click.command()
@file_argument
@click.argument("name", metavar="DIM")
@click.option("--first", metavar="LEVEL", help="The first year, grade or age.")
@click.option("--last", metavar="LEVEL", help="The last year, grade or age.")
@click.option("--count", type=int, help="The number of levels: for SEX, 1 or 2.")
@click.option("--step", metavar="N|month", help="Between levels, where the model allows.")
@click.option("--add", multiple=True, metavar="NAME", help="Add a region.")
@click.option("--rename", multiple=True, nargs=2, metavar="OLD NEW", help="Rename a region.")
def dimension(
    file: str,
    name: str,
    first: str | None,
    last: str | None,
    count: int | None,
    step: str | None,
    add: tuple[str, ...],
    rename: tuple[tuple[str, str], ...],
) -> None:
    """List or change a dimension's levels.

    Fewer levels hide figures and destroy none.
    """
    only_lists = all(given is None for given in (first, last, count, step)) and not (add or rename)
    with Projection(file) as opened:
        if only_lists:
            current = opened.dimension(name)
            show(str(current.key(level)) for level in current.levels)
        else:
            changed = set_dimension(
                opened,
                name,
                first=first,
                last=last,
                count=count,
                step=step,
                add=add,
                rename=dict(rename),
            )
            tell(
                say(
                    "{dimension} is now {levels}.", dimension=changed.name, levels=changed.outline()
                )
            )


# Unknown options are let through so that a negative value is not taken for one.
@click.command("set", context_settings={"ignore_unknown_options": True})
@file_argument
@click.argument("variable", metavar="VAR")
@click.argument("value")
@levels_argument
@add_levels
def set_(file: str, variable: str, value: str, at: dict[str, str], add_levels: bool) -> None:
    """Enter a value.

    A dimension left out means all its levels. Give a rate as 0.125 or 12.5%.
    """
    with Projection(file) as opened:
        tell(set_cells(opened, variable, value, at, add_levels=add_levels))


@click.command()
@file_argument
@click.argument("variable", metavar="VAR")
@levels_argument
def clear(file: str, variable: str, at: dict[str, str]) -> None:
    """Remove entered values.

    A dimension left out means all its levels. Computed results stay.
    """
    with Projection(file) as opened:
        tell(set_cells(opened, variable, None, at))


@click.command()
@file_argument
@click.argument("variable", metavar="VAR")
@levels_argument
@along_option
@replace_option
def fill(file: str, variable: str, at: dict[str, str], along: str | None, force: bool) -> None:
    """Copy one year's values to the later years.

    Give the year as PERIOD=2024, or as PERIOD=2024..2030 to end there. Another dimension left out
    means all its levels, each from its own value.
    """
    with Projection(file) as opened:
        tell(fill_cells(opened, variable, at, along=along, force=force))


@click.command(context_settings={"ignore_unknown_options": True})
@file_argument
@click.argument("variable", metavar="VAR")
@click.argument("growth")
@levels_argument
@along_option
@replace_option
def grow(
    file: str, variable: str, growth: str, at: dict[str, str], along: str | None, force: bool
) -> None:
    """Fill the later years, each a percentage above the last.

    Give GROWTH as 2.5% or 0.025. A fall is negative. Give the year to start from as PERIOD=2024,
    or as PERIOD=2024..2030 to end there.
    """
    with Projection(file) as opened:
        tell(grow_cells(opened, variable, growth, at, along=along, force=force))


@click.command()
@file_argument
@click.argument("variable", metavar="VAR")
@levels_argument
@along_option
def interpolate(file: str, variable: str, at: dict[str, str], along: str | None) -> None:
    """Fill the years between entries in a straight line.

    With PERIOD=2024..2030, only those years are filled, and the two ends may be computed values.
    """
    with Projection(file) as opened:
        tell(interpolate_cells(opened, variable, at, along=along))


@click.command()
@file_argument
@click.argument("variable", metavar="VAR")
@click.argument("other", type=PATH, required=False)
@click.option("--theirs", metavar="VAR", help="Its name in the other file, if that differs.")
@click.option("--remove", is_flag=True, help="End the link.")
def link(file: str, variable: str, other: str | None, theirs: str | None, remove: bool) -> None:
    """Take a variable from another file, now and at each run."""
    has_other = other is not None
    if (has_other and remove) or not (has_other or remove):
        raise click.UsageError("Give either the other file or --remove.")
    with Projection(file) as opened:
        if other:
            tell(link_variable(opened, variable, other, theirs))
        else:
            tell(unlink_variable(opened, variable))


COMMANDS = (dimension, set_, clear, fill, grow, interpolate, link)
