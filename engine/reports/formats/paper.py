"""Text in pages. Each page can stand alone: it has the title, the source, headings and marks."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from engine.progress import Progress, silently
from engine.reports import graphs
from engine.reports.printout import Item, Printout
from engine.reports.text import lay_out
from engine.reports.wording import full_title, provenance
from labels.text import left, width, wrap

GRAPH_ROWS = 22
LEAST_ROWS = 3  # A table is not started at the foot of a page for fewer.
CORNER = 15  # Columns kept for the page number. A longer one takes a line of its own.
SPARE_LINES = 3  # For that, and for the legend.


class Block(NamedTuple):
    title: str
    heading: list[str]
    rows: list[str]
    legend: list[str]
    continues: bool = False


def pages_of(
    printout: Printout, columns: int, length: int, progress: Progress = silently
) -> list[list[str]]:
    """With a length of 0, each table is one page, however long."""
    pages = []
    for item in printout.in_order(progress):
        top = wrap(full_title(item.table), columns - CORNER)
        source = [printout.title] * bool(printout.title) + provenance(item.table)
        top += [line for text in source for line in wrap(text, columns)]
        room = max(length - len(top) - SPARE_LINES, 12) if length else math.inf
        blocks = _blocks(item, columns, room, silently if printout.title else progress)
        pages += [[*top, *body] for body in _flow(blocks, columns, room)]
    for number, page in enumerate(pages, 1):
        corner = f"Page {number:,} of {len(pages):,}"
        if width(page[0]) + len(corner) >= columns:
            page.insert(0, "")
        page[0] = left(page[0], columns - len(corner)) + corner
    return pages


def _blocks(item: Item, columns: int, room: float, progress: Progress) -> Iterator[Block]:
    table = item.table
    for number, page in enumerate(table.pages()):
        progress("Laying out the pages", number / table.page_count)
        if item.kind == "graph":
            drawn = graphs.draw(table, page, columns, int(min(GRAPH_ROWS, room - 2)))
            yield Block(page.title, [], graphs.as_text(drawn), [])
            continue
        sheet, first = lay_out(table, page, columns), 0
        while first < len(sheet.columns):
            across = sheet.fitting(first, columns)
            lines = [sheet.line(number, across) for number in range(len(sheet.stub))]
            height = sheet.heading_height
            yield Block(sheet.title, lines[:height], lines[height:], sheet.legend, first > 0)
            first = across.stop
    if table.notes:
        yield Block("", [], [line for note in table.notes for line in wrap(note, columns)], [])


def _flow(blocks: Iterator[Block], columns: int, room: float) -> Iterator[list[str]]:
    """A block is kept whole if a page can hold it."""
    body: list[str] = []
    legend: set[str] = set()

    def finished() -> list[str]:
        page = [*body, *["", "   ".join(sorted(legend))] * bool(legend)]
        body.clear()
        legend.clear()
        return page

    for title, heading, rows, marks, continues in blocks:
        while rows:
            name = f"{title} (continued)".lstrip() if continues else title
            top = ["", *(wrap(name, columns) if name else ()), *heading]
            needed = len(top) + len(rows)
            if body and len(body) + (needed if needed <= room else len(top) + LEAST_ROWS) > room:
                yield finished()
            count = int(max(min(len(rows), room - len(body) - len(top)), 1))
            body += [*top, *rows[:count]]
            legend.update(marks)
            rows, continues = rows[count:], True
    yield finished()
