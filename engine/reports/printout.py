"""What is printed in one step: a table, a graph, or the several of a report."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.progress import Progress, silently
from engine.refusal import Refusal, look_up
from engine.reports.comparing import Measure
from engine.reports.library import Kind, definition_named, reports
from engine.reports.table import TOTAL, Axis, Table
from engine.reports.tabulate import NoFigures, tabulate_named
from engine.store.projection import Projection
from labels.messages import listing, say

PLACES = ("REGION", "DISTRICT")


class Item(NamedTuple):
    kind: Kind
    table: Table


class Printout(NamedTuple):
    items: Sequence[Item]
    title: str = ""
    by_region: bool = False
    left_out: Sequence[str] = ()  # Items of a report that have no figures yet.

    @classmethod
    def of(cls, table: Table, kind: Kind) -> "Printout":
        return cls([Item(kind, table)])

    @property
    def out_of_date(self) -> str:
        return max((item.table.out_of_date for item in self.items), key=len)

    def in_order(self, progress: Progress = silently) -> Iterator[Item]:
        """By region, all the items for the total come first, then all for each region in turn."""
        axes = [_place_of(item.table) if self.by_region else None for item in self.items]
        keys = [
            {h.key: at for at, h in enumerate(axis.headings)} if axis else {TOTAL: -1}
            for axis in axes
        ]
        regions = dict.fromkeys([TOTAL, *(key for each in keys for key in each)])
        for number, region in enumerate(regions):
            for (kind, table), axis, positions in zip(self.items, axes, keys, strict=True):
                progress("Laying out the pages", number / len(regions))
                if (at := positions.get(region)) is not None:
                    part = table.only(axis.name, at) if axis else table
                    yield from [Item(kind, part)] * bool(part.page_count)


def _place_of(table: Table) -> Axis | None:
    return next(filter(None, map(table.page_axis, PLACES)), None)


def places_in(file: Projection) -> list[str]:
    """The dimensions of place that have several levels."""
    return [name for name in PLACES if name in file.dimensions and file.dimensions[name].count > 1]


def report_named(
    file: Projection,
    name: str,
    compare: Sequence[str | os.PathLike[str]] = (),
    measure: Measure = "side",
    *,
    by_region: bool = False,
    progress: Progress = silently,
) -> Printout:
    """Unless it is by region, it shows the total of the regions wherever there is one."""
    report = look_up(name, reports(file), say("There is no report {name!r}.", name=name))
    items, left_out = [], []
    for number, (kind, each) in enumerate(report.items):
        progress(f"Making {each}", number / len(report.items))
        definition = definition_named(file, kind, each)
        totalled = {*places_in(file)} & {*definition.pages} & {*definition.totals}
        at = {} if by_region else dict.fromkeys(totalled, "total")
        try:
            items.append(Item(kind, tabulate_named(file, kind, each, compare, at, measure)))
        except NoFigures:
            left_out.append(f"{kind} {each}")
    if not items:
        raise Refusal(
            f"There are no figures yet for {listing(left_out, 'or')}. Run the modules first."
        )
    return Printout(items, report.title, by_region, left_out)
