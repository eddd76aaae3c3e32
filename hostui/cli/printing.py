"""Commands that print tables, graphs and reports, and compare files."""

from collections.abc import Callable
from typing import Any

import click

from engine.reports.comparing import MEASURES, Measure
from engine.reports.differences import differences
from engine.reports.library import Kind, library, reports
from engine.reports.printing import print_on_paper, print_to_file, printed_lines
from engine.reports.printout import Printout, report_named
from engine.reports.tabulate import tabulate_named
from engine.settings import settings
from engine.store.projection import Projection
from hostui.cli.console import PATH, busy, file_argument, force, output, pairs, progress, show, tell
from labels.messages import listing

Command = Callable[..., None]


def destinations(command: Command) -> Command:
    """The flags that `deliver` takes."""
    paper = click.option("--print", "on_paper", is_flag=True, help="Send it to the print command.")
    width = click.option(
        "--width", type=click.IntRange(60, 250), help="Columns of a page, such as 132."
    )
    return output(force(paper(width(command))))


def deliver(
    printout: Printout, *, output: str | None, force: bool, on_paper: bool, width: int | None
) -> None:
    with progress() as watcher:
        said = []
        if output:
            path = print_to_file(printout, output, overwrite=force, width=width, progress=watcher)
            said.append(f"Printed {printout.title or printout.items[0].table.name} to {path}.")
        if on_paper:
            said.append(print_on_paper(printout, width, watcher))
        lines = [] if said else list(printed_lines(printout, width, watcher))
    show(lines)
    tell(
        *said,
        *[f"Warning: it is out of date; {printout.out_of_date}."]
        * bool(said and printout.out_of_date),
    )


def _comparing(command: Command) -> Command:
    for decorate in (
        click.option(
            "--spread", is_flag=True, help="With the scatter of a simulation's replicates."
        ),
        click.option("--as", "measure", type=click.Choice(list(MEASURES)), help="How to compare."),
        click.option(
            "--compare",
            type=PATH,
            multiple=True,
            metavar="OTHER...",
            help="Compare with these files.",
        ),
        click.argument("more", type=PATH, nargs=-1, metavar=""),
        click.argument("name", required=False),
        file_argument,
    ):
        command = decorate(command)
    return command


def _comparison(flags: dict[str, Any]) -> tuple[list[str], Measure]:
    """Takes the flags of `_comparing` out. With --as alone, the files are those of the settings."""
    compare, more, measure = flags.pop("compare"), flags.pop("more"), flags.pop("measure")
    if more and not compare:  # Click gives an option one value, so the rest arrive here.
        raise click.UsageError(f"Got unexpected extra argument ({more[0]})")
    others = [*compare, *more] or (settings().compared if measure not in (None, "spread") else [])
    return others, "spread" if flags.pop("spread") else measure or "side"


def _printing(kind: Kind) -> click.Command:
    @click.command(
        kind,
        help=f"Print a {kind} of the library, or any variable.\n\n"
        "With no NAME, list the names. The ending of OUT sets the format.",
    )
    @_comparing
    @click.option(
        "--at",
        multiple=True,
        metavar="DIM=LEVEL",
        callback=pairs,
        help="Only this level, or FIRST..LAST.",
    )
    @click.option(
        "--group",
        multiple=True,
        metavar="DIM=FORMAT",
        callback=pairs,
        help="Group levels by a label format.",
    )
    @destinations
    def command(
        file: str, name: str | None, at: dict[str, str], group: dict[str, str], **flags: Any
    ) -> None:
        others, measure = _comparison(flags)
        with Projection(file) as opened:
            if name is None:
                show(f"{key:<12} {each.title}" for key, each in library(opened, kind).items())
                return
            with busy("Reading the figures"):
                table = tabulate_named(opened, kind, name, others, at, measure, group)
        deliver(Printout.of(table, kind), **flags)

    return command


@click.command()
@_comparing
@click.option("--each-region", is_flag=True, help="The total, and then each region in turn.")
@destinations
def report(file: str, name: str | None, each_region: bool, **flags: Any) -> None:
    """Print a report: several tables and graphs.

    With no NAME, list the names.
    """
    others, measure = _comparison(flags)
    with Projection(file) as opened, progress() as watcher:
        if name is None:
            show(f"{key:<12} {each.title}" for key, each in reports(opened).items())
            return
        printout = report_named(
            opened, name, others, measure, by_region=each_region, progress=watcher
        )
    deliver(printout, **flags)
    tell(
        *[f"Left out, with no figures yet: {listing(printout.left_out)}."] * bool(printout.left_out)
    )


@click.command("differences")
@file_argument
@click.argument("others", type=PATH, nargs=-1, required=True, metavar="OTHER...")
def differences_(file: str, others: tuple[str, ...]) -> None:
    """List the inputs and options in which files differ."""
    with Projection(file) as opened:
        for name in others:
            with Projection(name) as other, busy("Comparing"):
                lines = differences(opened, other)
            show(lines)


COMMANDS = (_printing("table"), _printing("graph"), report, differences_)
