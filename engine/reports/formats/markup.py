"""Markdown and HTML. Every label is escaped, so that it stays text."""

import re
from collections.abc import Iterator
from html import escape
from itertools import groupby

from engine.progress import Progress
from engine.reports import graphs
from engine.reports.formats.paper import GRAPH_ROWS
from engine.reports.printout import Printout
from engine.reports.table import Page, Table
from engine.reports.wording import Worded, full_title, provenance, worded
from labels.text import printable

GRAPH_COLUMNS = 80
STYLE = """body { font-family: sans-serif; }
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
    if printout.title:
        yield f"# {_plain(printout.title)}\n"
    for kind, table in printout.in_order(progress):
        yield f"## {_plain(full_title(table))}\n"
        yield from (f"{_plain(line)}\n" for line in provenance(table))
        legend: set[str] = set()
        for page in table.pages():
            words = worded(table, page)
            yield from [f"### {_plain(words.title)}\n"] * bool(words.title)
            if kind == "graph":
                yield "".join(f"    {line}\n" for line in _drawn(table, page))
                yield "<!-- -->\n"  # Ends the indented block, which no label can do.
                continue
            legend.update(words.legend)
            yield _markdown_row([*words.corner, *(", ".join(top) for top in words.tops)])
            yield "|" + "---|" * len(words.corner) + "---:|" * len(words.tops)
            yield from (_markdown_row([*labels, *cells]) for labels, cells in _rows(words))
            yield ""
        yield from (f"{_plain(note)}\n" for note in (*sorted(legend), *table.notes))


def html(printout: Printout, progress: Progress) -> Iterator[str]:
    title = escape(printout.title or full_title(printout.items[0].table))
    yield f'<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n<title>{title}</title>'
    yield f"<style>\n{STYLE}\n</style>\n</head>\n<body>"
    yield from [f"<h1>{title}</h1>"] * bool(printout.title)
    for kind, table in printout.in_order(progress):
        yield f"<section>\n<h2>{escape(full_title(table))}</h2>"
        yield from (f"<p>{escape(line)}</p>" for line in provenance(table))
        legend: set[str] = set()
        for page in table.pages():
            words = worded(table, page)
            yield from [f"<h3>{escape(words.title)}</h3>"] * bool(words.title)
            if kind == "graph":
                yield "<pre>\n{}\n</pre>".format(escape("\n".join(_drawn(table, page))))
            else:
                legend.update(words.legend)
                yield from _html_table(words)
        yield from (f"<p>{escape(printable(note))}</p>" for note in (*sorted(legend), *table.notes))
        yield "</section>"
    yield "</body>\n</html>"


def _html_table(words: Worded) -> Iterator[str]:
    yield "<table>\n<thead>"
    tiers = len(words.tops[0])
    for tier in range(tiers):
        corner = (label * (tier == tiers - 1) for label in words.corner)
        cells = [f'<th class="corner">{escape(label)}</th>' for label in corner]
        for top, run in groupby(top[: tier + 1] for top in words.tops):
            count = len(list(run))
            cells += (
                [f'<th colspan="{count}">{escape(top[-1])}</th>']
                if tier < tiers - 1
                else [f"<th>{escape(top[-1])}</th>"] * count
            )
        yield f"<tr>{''.join(cells)}</tr>"
    yield "</thead>\n<tbody>"
    for labels, figures in _rows(words):
        cells = [f'<th scope="row">{escape(label)}</th>' for label in labels]
        yield f"<tr>{''.join(cells)}{''.join(f'<td>{escape(cell)}</td>' for cell in figures)}</tr>"
    yield "</tbody>\n</table>"


def _rows(words: Worded) -> Iterator[tuple[list[str], list[str]]]:
    for at, labels in enumerate(words.rows):
        columns = zip(words.figures, words.marks, strict=True)
        yield labels, [figures[at] + marks[at] for figures, marks in columns]


def _drawn(table: Table, page: Page) -> list[str]:
    return graphs.as_text(graphs.draw(table, page, GRAPH_COLUMNS, GRAPH_ROWS))


def _markdown_row(cells: list[str]) -> str:
    return f"| {' | '.join(map(_plain, cells))} |"


def _plain(text: str) -> str:
    escaped = re.sub(r"[\\`*_\[\]|#~$]|^[-+](?= )", r"\\\g<0>", printable(text))
    return escape(escaped, quote=False)
