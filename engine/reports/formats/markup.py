"""Markdown and HTML. Every label is escaped, so that it stays text."""

import re
from collections.abc import Iterator
from html import escape
from itertools import groupby

from engine.progress import Progress
from engine.reports import graphs
from engine.reports.formats.paper import GRAPH_ROWS
from engine.reports.printout import Printout, PrintoutItem
from engine.reports.table import Table, TablePage
from engine.reports.wording import PageText, full_title, page_text, provenance
from labels.text import printable

GRAPH_COLUMNS = 80
# The characters that Markdown obeys anywhere, and those that start an item of a list.
MARKDOWN_SYNTAX = re.compile(r"[\\`*_\[\]|#~$]|^[-+](?= )")
STYLE_SHEET = """body { font-family: sans-serif; }
table { border-collapse: collapse; margin-bottom: 1em; break-inside: avoid; }
th, td { padding: 0.15em 0.6em; text-align: right; }
thead th { border-bottom: 1px solid; vertical-align: bottom; }
th[scope=row], th.corner { text-align: left; }
th[scope=row] { font-weight: normal; }
th[colspan] { text-align: center; }
tbody tr:nth-child(even) { background: #f2f2f2; }
section + section { break-before: page; }
h3 { break-after: avoid; }"""


def markdown(printout: Printout, progress: Progress) -> Iterator[str]:
    """Yield the lines of a printout in Markdown."""
    if printout.is_report:
        yield f"# {_escape_markdown(printout.title)}\n"
    for item in printout.in_order(progress):
        yield from _markdown_section(item)


def _markdown_section(item: PrintoutItem) -> Iterator[str]:
    table = item.table
    yield f"## {_escape_markdown(full_title(table))}\n"
    for line in provenance(table):
        yield f"{_escape_markdown(line)}\n"
    legend: set[str] = set()
    for page in table.pages():
        text = page_text(table, page)
        if text.title:
            yield f"### {_escape_markdown(text.title)}\n"
        if item.kind == "graph":
            yield "".join(f"    {line}\n" for line in _graph_lines(table, page))
            yield "<!-- -->\n"  # Ends the indented block, which no label can do.
        else:
            legend.update(text.legend)
            yield from _markdown_table(text)
    for note in (*sorted(legend), *table.notes):
        yield f"{_escape_markdown(note)}\n"


def _markdown_table(text: PageText) -> Iterator[str]:
    column_headings = [", ".join(labels) for labels in text.column_labels]
    yield _markdown_row([*text.row_titles, *column_headings])
    yield "|" + "---|" * len(text.row_titles) + "---:|" * len(column_headings)
    for labels, figures in _rows(text):
        yield _markdown_row([*labels, *figures])
    yield ""


def _markdown_row(cells: list[str]) -> str:
    return f"| {' | '.join(map(_escape_markdown, cells))} |"


def _escape_markdown(text: str) -> str:
    with_backslashes = MARKDOWN_SYNTAX.sub(r"\\\g<0>", printable(text))
    return escape(with_backslashes, quote=False)


def html(printout: Printout, progress: Progress) -> Iterator[str]:
    """Yield the lines of a printout as one HTML page."""
    title = escape(printout.title or full_title(printout.items[0].table))
    yield f'<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n<title>{title}</title>'
    yield f"<style>\n{STYLE_SHEET}\n</style>\n</head>\n<body>"
    if printout.is_report:
        yield f"<h1>{title}</h1>"
    for item in printout.in_order(progress):
        yield from _html_section(item)
    yield "</body>\n</html>"


def _html_section(item: PrintoutItem) -> Iterator[str]:
    table = item.table
    yield f"<section>\n<h2>{escape(full_title(table))}</h2>"
    for line in provenance(table):
        yield f"<p>{escape(line)}</p>"
    legend: set[str] = set()
    for page in table.pages():
        text = page_text(table, page)
        if text.title:
            yield f"<h3>{escape(text.title)}</h3>"
        if item.kind == "graph":
            graph = "\n".join(_graph_lines(table, page))
            yield f"<pre>\n{escape(graph)}\n</pre>"
        else:
            legend.update(text.legend)
            yield from _html_table(text)
    for note in (*sorted(legend), *table.notes):
        yield f"<p>{escape(printable(note))}</p>"
    yield "</section>"


def _html_table(text: PageText) -> Iterator[str]:
    yield "<table>\n<thead>"
    yield from _html_headings(text)
    yield "</thead>\n<tbody>"
    for labels, figures in _rows(text):
        cells = [f'<th scope="row">{escape(label)}</th>' for label in labels]
        cells += [f"<td>{escape(figure)}</td>" for figure in figures]
        yield _html_row(cells)
    yield "</tbody>\n</table>"


def _html_headings(text: PageText) -> Iterator[str]:
    """Yield a row for each column axis. Above the last, a label spans the columns that share it."""
    axis_count = len(text.column_labels[0])
    for depth in range(1, axis_count):
        cells = ['<th class="corner"></th>'] * len(text.row_titles)
        for shared, columns in groupby(labels[:depth] for labels in text.column_labels):
            cells.append(f'<th colspan="{len(list(columns))}">{escape(shared[-1])}</th>')
        yield _html_row(cells)
    cells = [f'<th class="corner">{escape(title)}</th>' for title in text.row_titles]
    cells += [f"<th>{escape(labels[-1])}</th>" for labels in text.column_labels]
    yield _html_row(cells)


def _html_row(cells: list[str]) -> str:
    return f"<tr>{''.join(cells)}</tr>"


def _rows(text: PageText) -> Iterator[tuple[list[str], list[str]]]:
    """Yield each row's labels, and its figures with their marks."""
    for row, labels in enumerate(text.row_labels):
        columns = zip(text.figures, text.marks, strict=True)
        yield labels, [figures[row] + marks[row] for figures, marks in columns]


def _graph_lines(table: Table, page: TablePage) -> list[str]:
    return graphs.as_text(graphs.draw(table, page, GRAPH_COLUMNS, GRAPH_ROWS))
