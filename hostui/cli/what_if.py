"""Commands that ask what if: seek and sweep."""

from typing import Any

import click

from engine.store.projection import Projection
from hostui.cli.console import file_argument, progress, show, tell
from hostui.cli.printing import deliver, destinations

CELLS_HELP = """CELLS is a variable and its levels in one argument, as in "PTR LEVEL=Primary
PERIOD=2030". A result over several cells is their total. PERIOD=2026..2035 adds up the years."""


@click.command(epilog=CELLS_HELP)
@file_argument
@click.option("--vary", required=True, multiple=True, metavar="CELLS", help="The input to move.")
@click.option("--result", required=True, metavar="CELLS", help="The result to watch.")
@click.option("--equals", required=True, metavar="VALUE", help="The figure that it must meet.")
@click.option("--between", nargs=2, metavar="LOW HIGH", help="Where to look. x0.5 is a factor.")
@click.option("--apply", "applies", is_flag=True, help="Enter the answer, and run.")
def seek(
    file: str,
    vary: tuple[str, ...],
    result: str,
    equals: str,
    between: tuple[str, str] | None,
    applies: bool,
) -> None:
    """Find what can be afforded: the input at which a result meets a figure.

    Cells that differ get one factor, and so do several inputs. With no answer, or more than one,
    the exit status is 1.
    """
    from engine.running.outcome import outcome_lines
    from engine.what_if import seek as seeking

    with Projection(file) as opened:
        with progress() as watcher:
            answer = seeking.seek(opened, vary, result, equals, between, progress=watcher)
            states = seeking.apply(opened, answer, watcher) if applies else []
        show(answer.lines)
        if applies:
            tell(*outcome_lines(opened, states), "It is entered. One undo takes it back.")
        else:
            tell("Nothing was changed. To enter it, add --apply.")


@click.command(epilog=CELLS_HELP)
@file_argument
@click.option("--result", required=True, multiple=True, metavar="CELLS", help="A result to show.")
@click.argument("more", nargs=-1, metavar="")  # Further results, after one --result.
@click.option("--vary", multiple=True, metavar="CELLS", help="An input to move. At most two.")
@click.option("--values", multiple=True, metavar="A,B,C", help="Its values. x1.1 is a factor.")
@destinations
def sweep(
    file: str,
    result: tuple[str, ...],
    more: tuple[str, ...],
    vary: tuple[str, ...],
    values: tuple[str, ...],
    **destination: Any,
) -> None:
    """Show results over the values of one or two inputs.

    With no input, rank the assumptions by how far each moves the result. It changes nothing.
    """
    from engine.what_if import sweep as sweeping

    if len(vary) != len(values):
        raise click.UsageError("Give --values once for each --vary.")
    varied = [(cells, sweeping.listed(text)) for cells, text in zip(vary, values, strict=True)]
    with Projection(file) as opened, progress() as watcher:
        printout = sweeping.sweep(opened, [*result, *more], varied, progress=watcher)
    deliver(printout, **destination)


COMMANDS = (seek, sweep)
