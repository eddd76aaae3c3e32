"""Text in pages. Each page can stand alone: it has the title, the source, headings and marks."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.progress import Progress, silently
from engine.reports import graphs
from engine.reports.document import origin_of, title_of
from engine.reports.printout import KEPT_WITH_NEXT, Printout, PrintoutItem, Prose
from engine.reports.table import Table, TablePage
from engine.reports.text import lay_out
from engine.reports.wording import full_title
from labels.messages import say
from labels.text import align_left, width, wrap

GRAPH_ROWS = 22
GRAPH_ROWS_IN_A_REPORT = 19
SMALL_GRAPH_ROWS = 13
USUAL_COLUMNS = 80
LEAST_ROWS = 3  # A table is not started at the foot of a page, or ended at the top, for fewer.
LEAST_SHARE_FILLED = 0.65  # A report parts a table rather than leave more of a page empty.
LEAST_BODY_LINES = 12  # However long the page's header is.
PAGE_NUMBER_WIDTH = 15  # Columns kept for the page number. A longer one takes a line of its own.
SPARE_LINES = 3  # For that line, and for the legend.


class TextBlock(NamedTuple):
    """Lines that belong together: a graph, a paragraph, or as many columns as fit across a page."""

    rows: list[str]
    title: str = ""
    heading: Sequence[str] = ()  # Repeated, with the title, on each page that the rows run on to.
    legend: Sequence[str] = ()
    is_continued: bool = False
    above: Sequence[str] = ("",)  # Lines that stand before it, and only once.
    notes: Sequence[str] = ()  # Lines that stay with its last rows.
    can_be_parted: bool = False


def pages_of(
    printout: Printout, columns: int, length: int, progress: Progress = silently
) -> list[list[str]]:
    """Lay out a printout in numbered pages of `length` lines.

    With a length of 0, all that stands under one title is one page, however long.
    """
    pages = []
    for title, items in _by_title(printout, progress):
        header = wrap(title, columns - PAGE_NUMBER_WIDTH)
        header += [line for each in origin_of(printout) for line in wrap(each.text, columns)]
        room = max(length - len(header) - SPARE_LINES, LEAST_BODY_LINES) if length else math.inf
        if printout.is_report:
            blocks = _report_blocks(items, columns, room, is_compact=printout.is_compact)
        else:
            blocks = _blocks(printout.figures[0], "", columns, room, GRAPH_ROWS, progress)
        pages += [header + body for body in _page_bodies(blocks, columns, room)]
    _add_page_numbers(pages, columns)
    return pages


def graph_lines(
    table: Table, page: TablePage, columns: int = USUAL_COLUMNS, rows: int = GRAPH_ROWS
) -> list[str]:
    return graphs.as_text(graphs.draw(table, page, columns, rows))


def _by_title(
    printout: Printout, progress: Progress
) -> Iterator[tuple[str, list[PrintoutItem | Prose]]]:
    title = title_of(printout)
    items: list[PrintoutItem | Prose] = []
    for item in printout.in_order(progress):
        if isinstance(item, Prose) and item.kind == "title":
            if items:
                yield title, items
            title, items = item.text, []
        else:
            items.append(item)
    yield title, items


def _add_page_numbers(pages: list[list[str]], columns: int) -> None:
    """Put each page's number in its top right corner."""
    for number, page in enumerate(pages, 1):
        corner = say("Page {page:,} of {pages:,}", page=number, pages=len(pages))
        if width(page[0]) + width(corner) >= columns:
            page.insert(0, "")
        page[0] = align_left(page[0], columns - width(corner)) + corner


def _report_blocks(
    items: Sequence[PrintoutItem | Prose], columns: int, room: float, *, is_compact: bool
) -> Iterator[TextBlock]:
    """Make the blocks of a report. A heading goes into the block that follows it."""
    graph_rows = SMALL_GRAPH_ROWS if is_compact else GRAPH_ROWS_IN_A_REPORT
    above = [""]
    items = [item for item in items if item.kind != "ending"]
    for item, following in pairwise([*items, Prose("title", "")]):
        if isinstance(item, PrintoutItem):
            blocks = _blocks(item, full_title(item.table), columns, room, graph_rows, silently)
        elif item.kind in KEPT_WITH_NEXT:
            above += wrap(item.text, columns)
            above += ["=" * width(above[-1]), ""] if item.kind == "heading" else []
            continue
        else:
            bullet = "- " if item.kind == "point" else ""
            blocks = iter([TextBlock(wrap(bullet + item.text, columns, " " * len(bullet)))])
        yield next(blocks)._replace(above=above)
        yield from blocks
        is_in_list = following.kind == "point" and isinstance(item, Prose)
        above = [] if is_in_list else [""]


def _blocks(
    item: PrintoutItem, title: str, columns: int, room: float, graph_rows: int, progress: Progress
) -> Iterator[TextBlock]:
    """Make the blocks of a table or a graph. Only in a report does each have the `title`."""
    table = item.table
    notes = [line for note in table.notes for line in wrap(note, columns)]
    for number, page in enumerate(table.pages()):
        progress("Laying out the pages", number / table.page_count)
        if item.kind == "graph":
            rows = int(min(graph_rows, room - 2))  # An empty line and its title stand above it.
            blocks = [TextBlock(graph_lines(table, page, columns, rows), page.title)]
        else:
            blocks = [*_table_blocks(table, page, columns)]
        if notes and number + 1 == table.page_count:
            blocks[-1] = blocks[-1]._replace(notes=notes if title else ["", *notes])
        for block in blocks:
            yield block._replace(
                title=": ".join(filter(None, [title, block.title])),
                can_be_parted=bool(title) and item.kind == "table",
            )


def _table_blocks(table: Table, page: TablePage, columns: int) -> Iterator[TextBlock]:
    """Cut a table that is too wide into blocks, each of which has the row labels."""
    laid_out = lay_out(table, page, columns)
    first_column = 0
    while first_column < len(laid_out.columns):
        fitting = laid_out.fitting(first_column, columns)
        lines = [laid_out.line(number, fitting) for number in range(len(laid_out.stub))]
        yield TextBlock(
            rows=lines[laid_out.heading_height :],
            title=laid_out.title,
            heading=lines[: laid_out.heading_height],
            legend=laid_out.legend,
            is_continued=first_column > 0,
        )
        first_column = fitting.stop


def _page_bodies(blocks: Iterator[TextBlock], columns: int, room: float) -> Iterator[list[str]]:
    """Fill pages of `room` lines with the blocks. A block is kept whole if a page can hold it."""
    body: list[str] = []
    legend: set[str] = set()
    for block in blocks:
        while block.rows:
            top = _lines_above_rows(block, columns)
            count = _rows_that_fit(block, len(top), room - len(body), room)
            if body and not count:
                yield _with_legend(body, legend)
                body, legend = [], set()
                continue
            count = max(count, 1)
            body += [*top, *block.rows[:count]]
            legend.update(block.legend)
            block = block._replace(rows=block.rows[count:], is_continued=True, above=[""])
        for line in block.notes:
            if len(body) >= room:
                yield _with_legend(body, legend)
                body, legend = [""], set()
            body.append(line)
    yield _with_legend(body, legend)


def _rows_that_fit(block: TextBlock, top: int, left: float, room: float) -> int:
    """Count the rows to put on a page that has so many lines `left`. With none, the page ends."""
    rows, height = len(block.rows), top + len(block.rows) + len(block.notes)
    if height <= left:
        return rows
    is_filled = left < (1 - LEAST_SHARE_FILLED) * room
    if height <= room and (is_filled or not block.can_be_parted):
        return 0
    if not block.heading and top + rows <= left:
        return rows  # A graph is never parted for the sake of its notes.
    count = int(min(left - top, rows - LEAST_ROWS))
    if count >= LEAST_ROWS:
        return count
    return int(min(left - top, rows)) if left >= room else 0


def _lines_above_rows(block: TextBlock, columns: int) -> list[str]:
    title = block.title
    if block.is_continued:
        title = say("{title} (continued)", title=title).lstrip()
    title_lines = wrap(title, columns) if title else []
    return [*block.above, *title_lines, *block.heading]


def _with_legend(body: list[str], legend: set[str]) -> list[str]:
    if not legend:
        return body
    return [*body, "", "   ".join(sorted(legend))]
