"""What is printed in one step: a table, a graph, or the several of a report with its text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from engine.progress import Progress, silently
from engine.reports.library import DisplayKind
from engine.reports.places import PLACE_DIMENSIONS
from engine.reports.table import TOTAL, Axis, Table
from labels.messages import say

# A title starts a new page. A heading stands over several tables, and a caption over one.
# An ending has no text: all from it to the next title is best kept on one page.
ProseKind = Literal[
    "title",
    "source",
    "alert",
    "heading",
    "caption",
    "label",
    "paragraph",
    "point",
    "note",
    "ending",
]
KEPT_WITH_NEXT: tuple[ProseKind, ...] = ("title", "heading", "caption", "label")


class PrintoutItem(NamedTuple):
    """Figures, and whether they are printed as a table or as a graph."""

    kind: DisplayKind
    table: Table


class Prose(NamedTuple):
    """A line or a paragraph of a report."""

    kind: ProseKind
    text: str


class Printout(NamedTuple):
    """A table, a graph or a report, ready to be written in any format."""

    items: Sequence[PrintoutItem | Prose]
    title: str = ""  # Only a report has one.
    by_region: bool = False
    left_out: Sequence[str] = ()  # Items of a report that have no figures yet.
    is_compact: bool = False  # As a brief is: its graphs are small, and a workbook has one sheet.
    # These two stand for those of its tables, where they have none.
    own_source: str = ""
    own_advice: str = ""

    @classmethod
    def of(cls, table: Table, kind: DisplayKind) -> "Printout":
        """Make the printout of one table or graph."""
        return cls([PrintoutItem(kind, table)])

    @property
    def figures(self) -> list[PrintoutItem]:
        """Its tables and graphs. There is at least one."""
        return [item for item in self.items if isinstance(item, PrintoutItem)]

    @property
    def is_report(self) -> bool:
        return bool(self.title)

    @property
    def source(self) -> str:
        return self.own_source or max((item.table.source for item in self.figures), key=len)

    @property
    def out_of_date(self) -> str:
        """The fullest advice that any item has on what to run again. Empty if none has any."""
        return self.own_advice or max((item.table.out_of_date for item in self.figures), key=len)

    def in_order(self, progress: Progress = silently) -> Iterator[PrintoutItem | Prose]:
        """Yield the items in the order of printing, after a report's title.

        By region, all the items for the total come first, then the figures of each region in turn.
        A report gives each note once for each title.
        """
        if not self.is_report:
            yield from self.items
            return
        said: set[str] = set()
        yield Prose("title", self.title)
        for item in self._by_region(progress) if self.by_region else self.items:
            if isinstance(item, Prose):
                said = set() if item.kind == "title" else said
                yield item
            else:
                notes = tuple(note for note in item.table.notes if note not in said)
                said.update(notes)
                yield PrintoutItem(item.kind, replace(item.table, notes=notes))

    def _by_region(self, progress: Progress) -> Iterator[PrintoutItem | Prose]:
        split = [(item, axis) for item in self.figures if (axis := _place_axis(item.table))]
        for item in self.items:
            if isinstance(item, Prose) or not (axis := _place_axis(item.table)):
                yield item
            elif TOTAL in axis.positions():
                yield from _at_place(item, axis, axis.positions()[TOTAL])
        positions = [axis.positions() for _, axis in split]
        places = {each.key: each.label for _, axis in split for each in axis.headings}
        places.pop(TOTAL, None)
        for number, (key, label) in enumerate(places.items()):
            progress("Laying out the pages", number / len(places))
            items = [
                part
                for (item, axis), by_key in zip(split, positions, strict=True)
                if key in by_key
                for part in _at_place(item, axis, by_key[key])
            ]
            if items:
                yield Prose("title", say("{title}: {place}", title=self.title, place=label))
                yield from items


def _at_place(item: PrintoutItem, axis: Axis, position: int) -> Iterator[PrintoutItem]:
    table = item.table.pages_at(axis.name, position)
    if table.page_count:
        yield PrintoutItem(item.kind, table)


def _place_axis(table: Table) -> Axis | None:
    """Find the axis that gives a table pages for each region or district, if it has one."""
    for name in PLACE_DIMENSIONS:
        for axis in table.page_axes:
            if axis.name == name and axis.shown:
                return axis
    return None
