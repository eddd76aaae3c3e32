"""A printout as a run of prose, grids and drawings. Web pages, PDF and Word are made from this."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from engine.progress import Progress, silently
from engine.refusal import Refusal
from engine.reports.graphs.plot import Plot, plot_of
from engine.reports.printout import Printout, PrintoutItem, Prose
from engine.reports.table import TOTAL, Table, TablePage
from engine.reports.text import columns_compared
from engine.reports.wording import PageText, full_title, page_text, provenance
from labels.messages import say
from labels.text import printable, width

MOST_FIGURES = 60_000
MOST_DRAWINGS = 500

# In characters. So many digits fit across A4 or Letter at 9 points, even in a wide font.
PAGE_WIDTH = 88
WIDEST_LABELS = 32  # Of a row, together. Longer ones wrap.
WIDEST_HEADING_WORD = 16  # A longer one is broken.
PADDING = 2
LETTER_WIDTH = 0.92  # As a share of a digit's.
MOST_ROWS_KEPT_WHOLE = 20
MOST_NAMED_BARS = 50  # Lying on their side, they fill a page.
NARROWEST_TABLE = 0.7  # As a share of the page. A narrower one is stretched,
MOST_STRETCH = 1.5  # but by no more than this.


class Spanning(NamedTuple):
    """A heading, and the number of columns under it."""

    text: str
    columns: int = 1


class GridRow(NamedTuple):
    labels: list[str]
    figures: list[str]
    marks: list[str]  # What follows each figure, if anything.
    is_total: bool


class Grid(NamedTuple):
    """As much of a page of a table as fits across the paper."""

    headings: list[list[Spanning]]  # A row for each column axis. Each starts over the labels.
    rows: list[GridRow]
    widths: list[float]  # Of the columns of labels, and then of figures, as shares of the page.
    is_long: bool  # It may run over the end of a page, where a short one would move to the next.

    @property
    def label_count(self) -> int:
        return len(self.rows[0].labels)


class Drawing(NamedTuple):
    """One page of a graph, or as many of its bars as fit on the paper."""

    table: Table
    page: TablePage
    points: slice = slice(0, None)

    @property
    def plot(self) -> Plot:
        plot, points = plot_of(self.table, self.page), self.points
        return plot._replace(
            labels=plot.labels[points], levels=plot.levels[points], values=plot.values[points]
        )

    @property
    def title(self) -> str:
        return ", ".join(filter(None, [full_title(self.table), printable(self.page.title)]))


class SideBySide(NamedTuple):
    """Small drawings in a row, each under its own title."""

    drawings: list[Drawing]


class Together(NamedTuple):
    """Parts that are kept on one page."""

    parts: list["Part"]


Part = Prose | Grid | Drawing | SideBySide | Together


def parts_of(
    printout: Printout, progress: Progress = silently, room: float = PAGE_WIDTH
) -> Iterator[Part]:
    """Yield the parts in order. A table that is wider than `room` continues in further grids."""
    ending: list[Part] | None = None
    for part in _parts(printout, progress, room):
        kind = part.kind if isinstance(part, Prose) else ""
        if kind == "title" and ending:
            yield Together(ending)
            ending = None
        if kind == "ending":
            ending = []
        elif ending is None:
            yield part
        else:
            ending.append(part)
    if ending:
        yield Together(ending)


def _parts(printout: Printout, progress: Progress, room: float) -> Iterator[Part]:
    for are_small, items in groupby(
        printout.in_order(progress), lambda item: printout.is_compact and item.kind == "graph"
    ):
        if are_small:
            tables = [item.table for item in items if isinstance(item, PrintoutItem)]
            yield SideBySide([Drawing(table, table.page(0)) for table in tables])
            continue
        for item in items:
            if isinstance(item, PrintoutItem):
                yield Prose("caption", full_title(item.table))
                if not printout.is_report:
                    yield from origin_of(printout)
                parts = _figures(item, room, silently if printout.is_report else progress)
                yield from map(_filling_the_page, parts) if printout.is_compact else parts
            else:
                yield Prose(item.kind, printable(item.text))
                if item.kind == "title":
                    yield from origin_of(printout)


def check_size(printout: Printout, ending: str) -> None:
    """Refuse, before any work, a printout that is too large for PDF or Word."""
    tables = [item.table for item in printout.figures if item.kind == "table"]
    figures = sum(each.page_count * len(each.rows) * len(each.columns) for each in tables)
    drawings = sum(item.table.page_count for item in printout.figures if item.kind == "graph")
    if figures > MOST_FIGURES or drawings > MOST_DRAWINGS:
        raise Refusal(
            say(
                "This has {figures:,} figures and {drawings:,} graphs, and a {ending} file holds "
                "{most_figures:,} and {most_drawings:,}. Choose one region or sex (--at), or print "
                "to .txt or .xlsx.",
                figures=figures,
                drawings=drawings,
                ending=ending,
                most_figures=MOST_FIGURES,
                most_drawings=MOST_DRAWINGS,
            )
        )


def title_of(printout: Printout) -> str:
    return printable(printout.title) or full_title(printout.figures[0].table)


def origin_of(printout: Printout) -> list[Prose]:
    """Say where the figures come from, and whether they are out of date."""
    source, *alerts = provenance(printout.source, printout.out_of_date)
    return [Prose("source", source), *(Prose("alert", alert) for alert in alerts)]


def _figures(item: PrintoutItem, room: float, progress: Progress) -> Iterator[Part]:
    table = item.table
    legend: set[str] = set()
    for number, page in enumerate(table.pages()):
        progress("Laying out the pages", number / table.page_count)
        text = page_text(table, page)
        if text.title:
            yield Prose("label", text.title)
        if item.kind == "graph":
            yield from _drawings(Drawing(table, page), is_on_paper=room < math.inf)
            continue
        legend.update(text.legend)
        for position, grid in enumerate(_grids(table, text, room)):
            if position:
                yield Prose("label", say("{title} (continued)", title=text.title).lstrip())
            yield grid
    if legend:
        yield Prose("note", "; ".join(sorted(legend)))
    yield from (Prose("note", printable(note)) for note in table.notes)


def _drawings(whole: Drawing, *, is_on_paper: bool) -> Iterator[Drawing]:
    plot = whole.plot
    if not is_on_paper or plot.style == "line" or plot.has_numbered_points:
        yield whole
        return
    for first in range(0, len(plot.labels), MOST_NAMED_BARS):
        yield whole._replace(points=slice(first, first + MOST_NAMED_BARS))


def _grids(table: Table, text: PageText, room: float) -> Iterator[Grid]:
    """Cut a page into grids of about one size, each of which has the row labels."""
    labels = [max(map(width, each)) for each in zip(text.row_titles, *text.row_labels, strict=True)]
    figures = list(map(_column_width, text.column_labels, text.figures))
    for_labels = (
        min(WIDEST_LABELS, room - max(figures)) if len(figures) > 2 else room - sum(figures)
    )
    share = min(LETTER_WIDTH, max(for_labels, 12) / max(sum(labels) + PADDING * len(labels), 1))
    labels = [round(size * share) + PADDING for size in labels]
    are_totals = [any(heading.key == TOTAL for heading in row) for row in table.rows]
    for columns in _runs_that_fit(figures, room - sum(labels), columns_compared(table)):
        rows = [
            GridRow(
                row_labels,
                [text.figures[column][row] for column in columns],
                [text.marks[column][row] for column in columns],
                are_totals[row],
            )
            for row, row_labels in enumerate(text.row_labels)
        ]
        widths = [*labels, *(figures[at] for at in columns)]
        stretch = min(max(NARROWEST_TABLE * PAGE_WIDTH / sum(widths), 1), MOST_STRETCH)
        shares = [size * stretch / PAGE_WIDTH for size in widths]
        yield Grid(_headings(text, columns), rows, shares, len(rows) > MOST_ROWS_KEPT_WHOLE)


def _filling_the_page(part: Part) -> Part:
    if not isinstance(part, Grid):
        return part
    return part._replace(widths=[size / sum(part.widths) for size in part.widths], is_long=False)


def _column_width(labels: list[str], figures: list[str]) -> int:
    words = [word for label in labels for word in label.split()]
    longest_word = min(max(map(width, words), default=0), WIDEST_HEADING_WORD)
    return max(min(max(map(width, figures)), WIDEST_LABELS) + 1, longest_word) + PADDING


def _runs_that_fit(widths: Sequence[int], room: float, together: int) -> list[range]:
    """Share out columns over the fewest runs, as evenly as can be."""
    if together * max(widths) > room:
        together = 1
    groups = len(widths) // together
    for count in range(max(int(sum(widths) // max(room, 1)), 1), groups + 1):
        size = -(-groups // count) * together
        runs = [range(at, min(at + size, len(widths))) for at in range(0, len(widths), size)]
        if all(sum(widths[run.start : run.stop]) <= room for run in runs):
            return runs
    return [range(at, at + 1) for at in range(len(widths))]


def _headings(text: PageText, columns: range) -> list[list[Spanning]]:
    """Give a row for each column axis. Above the last, a label spans the columns that share it."""
    labels = [text.column_labels[column] for column in columns]
    rows = [
        [
            *[Spanning("")] * len(text.row_titles),
            *(
                Spanning(shared[-1], len(list(alike)))
                for shared, alike in groupby(each[:depth] for each in labels)
            ),
        ]
        for depth in range(1, len(labels[0]))
    ]
    return [*rows, [*map(Spanning, text.row_titles), *(Spanning(each[-1]) for each in labels)]]
