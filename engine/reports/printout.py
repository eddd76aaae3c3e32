"""What is printed in one step: a table, a graph, or the several of a report."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.files.output import StrPath
from engine.progress import Progress, silently
from engine.refusal import Refusal, look_up
from engine.reports.comparing import Measure
from engine.reports.library import DisplayKind, definition_named, reports
from engine.reports.table import TOTAL, Axis, Table
from engine.reports.tabulate import NoFigures, tabulate_named
from engine.store.projection import Projection
from labels.messages import listing, say

PLACE_DIMENSIONS = ("REGION", "DISTRICT")


class PrintoutItem(NamedTuple):
    """Figures, and whether they are printed as a table or as a graph."""

    kind: DisplayKind
    table: Table


class Printout(NamedTuple):
    """A table, a graph or a report, ready to be written in any format."""

    items: Sequence[PrintoutItem]
    title: str = ""  # Only a report has one.
    by_region: bool = False
    left_out: Sequence[str] = ()  # Items of a report that have no figures yet.

    @classmethod
    def of(cls, table: Table, kind: DisplayKind) -> "Printout":
        """Make the printout of one table or graph."""
        return cls([PrintoutItem(kind, table)])

    @property
    def figures(self) -> list[PrintoutItem]:
        return list(self.items)

    @property
    def is_report(self) -> bool:
        return bool(self.title)

    @property
    def out_of_date(self) -> str:
        """The fullest advice that any item has on what to run again. Empty if none has any."""
        return max((item.table.out_of_date for item in self.items), key=len)

    def in_order(self, progress: Progress = silently) -> Iterator[PrintoutItem]:
        """Yield the items in the order of printing.

        By region, all the items for the total come first, then all for each region in turn.
        """
        axes = [_place_axis(item.table) if self.by_region else None for item in self.items]
        # An item with no pages by region is printed once, with the total.
        regions_of_items = [axis.positions() if axis else {TOTAL: 0} for axis in axes]
        regions = dict.fromkeys([TOTAL, *(key for keys in regions_of_items for key in keys)])
        for number, region in enumerate(regions):
            for item, axis, positions in zip(self.items, axes, regions_of_items, strict=True):
                progress("Laying out the pages", number / len(regions))
                if region not in positions:
                    continue
                table = item.table.pages_at(axis.name, positions[region]) if axis else item.table
                if table.page_count:
                    yield PrintoutItem(item.kind, table)


def _place_axis(table: Table) -> Axis | None:
    """Find the axis that gives a table pages for each region or district, if it has one."""
    for name in PLACE_DIMENSIONS:
        for axis in table.page_axes:
            if axis.name == name and axis.shown:
                return axis
    return None


def places_in(file: Projection) -> list[str]:
    """Name the dimensions of place that have several levels."""
    return [
        name
        for name in PLACE_DIMENSIONS
        if name in file.dimensions and file.dimensions[name].count > 1
    ]


def report_named(
    file: Projection,
    name: str,
    compare: Sequence[StrPath] = (),
    measure: Measure = "side",
    *,
    by_region: bool = False,
    progress: Progress = silently,
) -> Printout:
    """Make the tables and graphs of a report, leaving out those that have no figures yet.

    Unless it is by region, it shows the total of the regions wherever there is one.
    """
    report = look_up(name, reports(file), say("There is no report {name!r}.", name=name))
    items = []
    left_out = []
    for number, (kind, item_name) in enumerate(report.items):
        progress(say("Making {name}", name=item_name), number / len(report.items))
        definition = definition_named(file, kind, item_name)
        at = {
            place: "total"
            for place in places_in(file)
            if not by_region and place in definition.pages and place in definition.totals
        }
        try:
            table = tabulate_named(file, kind, item_name, compare, at, measure)
        except NoFigures:
            left_out.append(_item_label(kind, item_name))
        else:
            items.append(PrintoutItem(kind, table))
    if not items:
        raise Refusal(
            say(
                "There are no figures yet for {items}. Run the modules first.",
                items=listing(left_out, "or"),
            )
        )
    return Printout(items, report.title, by_region, left_out)


def _item_label(kind: DisplayKind, name: str) -> str:
    if kind == "table":
        return say("table {name}", name=name)
    return say("graph {name}", name=name)
