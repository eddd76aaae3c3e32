"""A web page in one file, with its graphs as SVG. It prints on paper with no figure cut."""

from collections.abc import Iterable, Iterator
from html import escape

from engine import shipped
from engine.progress import Progress
from engine.reports.document import Drawing, Grid, Part, SideBySide, Together, parts_of, title_of
from engine.reports.formats.paper_sizes import MARGIN, Paper
from engine.reports.graphs.svg import SMALL, svg_of
from engine.reports.printout import Printout, Prose

TAGS = {"title": "h1", "heading": "h1", "caption": "h2", "label": "h3"}


def html(printout: Printout, paper: Paper, progress: Progress) -> Iterator[str]:
    """Yield the lines of a printout as one HTML page."""
    yield '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">'
    yield f"<title>{escape(title_of(printout))}</title>"
    yield f"<style>@page {{ size: {paper.name}; margin: {MARGIN}mm; }}"
    yield shipped.resource("documents", "page.css").read_text(encoding="utf-8")
    yield "</style>\n</head>\n<body>"
    yield from _lines(parts_of(printout, progress))
    yield "</body>\n</html>"


def _lines(parts: Iterable[Part]) -> Iterator[str]:
    for part in parts:
        match part:
            case Together():
                yield from ("<section>", *_lines(part.parts), "</section>")
            case Prose():
                tag = TAGS.get(part.kind, "p")
                yield f'<{tag} class="{part.kind}">{escape(part.text)}</{tag}>'
            case Grid():
                yield from _table(part)
            case Drawing():
                yield f"<figure>{svg_of(part.plot, part.title)}</figure>"
            case SideBySide():
                yield '<div class="side-by-side">'
                for drawing in part.drawings:
                    picture = svg_of(drawing.plot, drawing.title, SMALL)
                    yield f"<figure><h2>{escape(drawing.title)}</h2>{picture}</figure>"
                yield "</div>"


def _table(grid: Grid) -> Iterator[str]:
    kind = "long" if grid.is_long else "short"
    yield f'<table class="{kind}" style="width: {min(sum(grid.widths), 1):.0%}">'
    yield "<thead>"
    for headings in grid.headings:
        cells = [
            f'<th class="corner">{escape(cell.text)}</th>' for cell in headings[: grid.label_count]
        ]
        for cell in headings[grid.label_count :]:
            span = f' colspan="{cell.columns}"' if headings is not grid.headings[-1] else ""
            cells.append(f"<th{span}>{escape(cell.text)}</th>")
        yield f"<tr>{''.join(cells)}</tr>"
    yield "</thead>\n<tbody>"
    for row in grid.rows:
        cells = [f'<th scope="row">{escape(label)}</th>' for label in row.labels]
        cells += map(_cell, row.figures, row.marks)
        opening = '<tr class="total">' if row.is_total else "<tr>"
        yield f"{opening}{''.join(cells)}</tr>"
    yield "</tbody>\n</table>"


def _cell(figure: str, mark: str) -> str:
    """Write a figure. Its mark hangs in the padding, so that the digits stay in line."""
    kind = ' class="words"' if " " in figure else ""
    return f"<td{kind}>{escape(figure)}{f'<i>{mark}</i>' if mark else ''}</td>"
