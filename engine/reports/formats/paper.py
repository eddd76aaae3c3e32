"""Text in pages. Each page can stand alone: it has the title, the source, headings and marks."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.progress import Progress, silently
from engine.reports import graphs
from engine.reports.printout import Printout, PrintoutItem
from engine.reports.table import Table, TablePage
from engine.reports.text import lay_out
from engine.reports.wording import full_title, provenance
from labels.messages import say
from labels.text import align_left, width, wrap

GRAPH_ROWS = 22
LINES_ABOVE_GRAPH = 2  # An empty one, and its title.
LEAST_ROWS = 3  # A table is not started at the foot of a page for fewer.
LEAST_BODY_LINES = 12  # However long the page's header is.
PAGE_NUMBER_WIDTH = 15  # Columns kept for the page number. A longer one takes a line of its own.
SPARE_LINES = 3  # For that line, and for the legend.


class TextBlock(NamedTuple):
    """Lines that belong together: a graph, the notes, or as many columns as fit across a page."""

    rows: list[str]
    title: str = ""
    heading: Sequence[str] = ()  # Repeated, with the title, on each page that the rows run on to.
    legend: Sequence[str] = ()
    is_continued: bool = False


def pages_of(
    printout: Printout, columns: int, length: int, progress: Progress = silently
) -> list[list[str]]:
    """Lay out a printout in numbered pages of `length` lines.

    With a length of 0, each table is one page, however long.
    """
    item_progress = silently if printout.is_report else progress  # A report counts its items.
    pages = []
    for item in printout.in_order(progress):
        header = _page_header(printout, item.table, columns)
        room = max(length - len(header) - SPARE_LINES, LEAST_BODY_LINES) if length else math.inf
        blocks = _blocks(item, columns, room, item_progress)
        pages += [header + body for body in _page_bodies(blocks, columns, room)]
    _add_page_numbers(pages, columns)
    return pages


def _page_header(printout: Printout, table: Table, columns: int) -> list[str]:
    lines = wrap(full_title(table), columns - PAGE_NUMBER_WIDTH)
    if printout.is_report:
        lines += wrap(printout.title, columns)
    for line in provenance(table):
        lines += wrap(line, columns)
    return lines


def _add_page_numbers(pages: list[list[str]], columns: int) -> None:
    """Put each page's number in its top right corner."""
    for number, page in enumerate(pages, 1):
        corner = say("Page {page:,} of {pages:,}", page=number, pages=len(pages))
        if width(page[0]) + width(corner) >= columns:
            page.insert(0, "")
        page[0] = align_left(page[0], columns - width(corner)) + corner


def _blocks(
    item: PrintoutItem, columns: int, room: float, progress: Progress
) -> Iterator[TextBlock]:
    table = item.table
    for number, page in enumerate(table.pages()):
        progress("Laying out the pages", number / table.page_count)
        if item.kind == "graph":
            graph_rows = int(min(GRAPH_ROWS, room - LINES_ABOVE_GRAPH))
            lines = graphs.as_text(graphs.draw(table, page, columns, graph_rows))
            yield TextBlock(lines, page.title)
        else:
            yield from _table_blocks(table, page, columns)
    if table.notes:
        yield TextBlock([line for note in table.notes for line in wrap(note, columns)])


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
            height = len(top) + len(block.rows)
            needed = height if height <= room else len(top) + LEAST_ROWS
            if body and len(body) + needed > room:
                yield _with_legend(body, legend)
                body = []
                legend = set()
            body += top
            rows_that_fit = int(min(len(block.rows), room - len(body)))
            count = max(rows_that_fit, 1)
            body += block.rows[:count]
            legend.update(block.legend)
            block = block._replace(rows=block.rows[count:], is_continued=True)
    yield _with_legend(body, legend)


def _lines_above_rows(block: TextBlock, columns: int) -> list[str]:
    title = block.title
    if block.is_continued:
        title = say("{title} (continued)", title=title).lstrip()
    title_lines = wrap(title, columns) if title else []
    return ["", *title_lines, *block.heading]


def _with_legend(body: list[str], legend: set[str]) -> list[str]:
    if not legend:
        return body
    return [*body, "", "   ".join(sorted(legend))]
