"""Commands that print tables, graphs and reports, and compare files."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import click

from engine.reports.comparing import MEASURES, Measure
from engine.reports.differences import differences
from engine.reports.formats.paper_sizes import PAPERS
from engine.reports.library import (
    Definition,
    DisplayKind,
    ReportDefinition,
    available_definitions,
    reports,
)
from engine.reports.printing import advice_on, print_on_paper, print_to_file, printed_lines
from engine.reports.printout import Printout
from engine.reports.report import report_named
from engine.reports.tabulate import tabulate_named
from engine.settings import NARROWEST_PAGE, WIDEST_PAGE, settings, unknown_settings
from engine.store.projection import Projection
from hostui.cli.console import (
    PATH,
    bom,
    busy,
    file_argument,
    force,
    output,
    parse_pairs,
    progress,
    show,
    tell,
    warn,
)
from labels.messages import listing, say

Callback = Callable[..., None]

HELP_BY_KIND: dict[DisplayKind, str] = {
    "table": "Print a table of the library, or any variable.\n\n"
    "With no NAME, list the names. The ending of OUT sets the format.",
    "graph": "Print a graph of the library, or any variable.\n\n"
    "With no NAME, list the names. The ending of OUT sets the format.",
}


def destinations(command: Callback) -> Callback:
    """Add to a command the flags that `deliver` takes."""
    printer = click.option(
        "--print", "on_paper", is_flag=True, help="Send it to the print command."
    )
    sizes = click.Choice(list(PAPERS), case_sensitive=False)
    paper = click.option("--paper", type=sizes, help="For PDF, Word, web pages and workbooks.")
    width = click.option(
        "--width",
        type=click.IntRange(NARROWEST_PAGE, WIDEST_PAGE),
        help="Columns of a page, such as 132.",
    )
    return output(force(bom(printer(paper(width(command))))))


def deliver(
    printout: Printout,
    *,
    output: str | None,
    force: bool,
    bom: bool,
    on_paper: bool,
    width: int | None,
    paper: str | None,
) -> None:
    """Send a printout to a file, to the printer or to both, and otherwise to standard output."""
    warn(unknown_settings())
    if not output and not on_paper:
        with progress() as watcher:
            lines = list(printed_lines(printout, width, watcher))
        show(lines)
        return
    messages = []
    with progress() as watcher:
        if output:
            path = print_to_file(
                printout,
                output,
                overwrite=force,
                width=width,
                bom=bom,
                paper=paper,
                progress=watcher,
            )
            name = printout.title or printout.figures[0].table.name
            messages.append(say("Printed {name} to {path}.", name=name, path=path))
            messages += filter(None, [advice_on(printout, path)])
        if on_paper:
            messages.append(print_on_paper(printout, width, watcher))
    if printout.out_of_date:
        messages.append(say("Warning: it is out of date; {advice}.", advice=printout.out_of_date))
    tell(*messages)


def _name_and_comparison(command: Callback) -> Callback:
    """Add to a command FILE, NAME, and the parameters that `_comparison` takes."""
    parameters = (
        file_argument,
        click.argument("name", required=False),
        # Click gives an option one value, so the other files after --compare arrive here.
        click.argument("more", type=PATH, nargs=-1, metavar=""),
        click.option(
            "--compare",
            type=PATH,
            multiple=True,
            metavar="OTHER...",
            help="Compare with these files.",
        ),
        click.option("--as", "measure", type=click.Choice(list(MEASURES)), help="How to compare."),
        click.option(
            "--spread", is_flag=True, help="With the scatter of a simulation's replicates."
        ),
    )
    for add_parameter in reversed(parameters):
        command = add_parameter(command)
    return command


def _comparison(
    compare: Sequence[str], more: Sequence[str], measure: Measure | None, spread: bool
) -> tuple[list[str], Measure]:
    """Find which files to compare with, and how. With --as alone, the settings name the files."""
    if more and not compare:
        raise click.UsageError(say("Got unexpected extra argument ({argument})", argument=more[0]))
    others = [*compare, *more]
    if not others and measure not in (None, "spread"):
        others = settings().compared
    if spread:
        return others, "spread"
    return others, measure or "side"


def _show_names(definitions: Mapping[str, Definition | ReportDefinition]) -> None:
    show(f"{name:<12} {definition.title}" for name, definition in definitions.items())


def _table_or_graph_command(kind: DisplayKind) -> click.Command:
    @click.command(kind, help=HELP_BY_KIND[kind])
    @_name_and_comparison
    @click.option(
        "--at",
        multiple=True,
        metavar="DIM=LEVEL",
        callback=parse_pairs,
        help="Only this level, or FIRST..LAST.",
    )
    @click.option(
        "--group",
        multiple=True,
        metavar="DIM=FORMAT",
        callback=parse_pairs,
        help="Group levels by a label format.",
    )
    @destinations
    def command(
        file: str,
        name: str | None,
        more: Sequence[str],
        compare: Sequence[str],
        measure: Measure | None,
        spread: bool,
        at: dict[str, str],
        group: dict[str, str],
        **destination: Any,
    ) -> None:
        others, measure = _comparison(compare, more, measure, spread)
        with Projection(file) as opened:
            if name is None:
                _show_names(available_definitions(opened, kind))
                return
            with busy("Reading the figures"):
                table = tabulate_named(
                    opened, kind, name, compare=others, at=at, measure=measure, groups=group
                )
        deliver(Printout.of(table, kind), **destination)

    return command


@click.command()
@_name_and_comparison
@click.option("--each-region", is_flag=True, help="The total, and then each region in turn.")
@destinations
def report(
    file: str,
    name: str | None,
    more: Sequence[str],
    compare: Sequence[str],
    measure: Measure | None,
    spread: bool,
    each_region: bool,
    **destination: Any,
) -> None:
    """Print a report: several tables and graphs, or BRIEF, the findings on two pages.

    With no NAME, list the names. The ending of OUT sets the format, such as PDF or Word.
    """
    others, measure = _comparison(compare, more, measure, spread)
    with Projection(file) as opened, progress() as watcher:
        if name is None:
            _show_names(reports(opened))
            return
        printout = report_named(
            opened, name, others, measure, by_region=each_region, progress=watcher
        )
    deliver(printout, **destination)
    if printout.left_out:
        tell(say("Left out, with no figures yet: {items}.", items=listing(printout.left_out)))


@click.command("differences")
@file_argument
@click.argument("others", type=PATH, nargs=-1, required=True, metavar="OTHER...")
def list_differences(file: str, others: tuple[str, ...]) -> None:
    """List the inputs and options in which files differ."""
    with Projection(file) as opened:
        for name in others:
            with Projection(name) as other, busy("Comparing"):
                lines = differences(opened, other)
            show(lines)


COMMANDS = (
    _table_or_graph_command("table"),
    _table_or_graph_command("graph"),
    report,
    list_differences,
)
