"""Markdown. Every label is escaped, so that it stays text."""

import math
import re
from collections.abc import Iterable, Iterator
from html import escape

from engine.progress import Progress
from engine.reports.document import Drawing, Grid, Part, SideBySide, Together, parts_of
from engine.reports.formats.paper import graph_lines
from engine.reports.printout import Printout, Prose

# The characters that Markdown obeys anywhere, and those that start an item of a list.
SYNTAX = re.compile(r"[\\`*_\[\]|#~$]|^[-+](?= )|(?<=^\d)[.)](?= )")
PREFIXES = {"title": "# ", "heading": "# ", "caption": "## ", "label": "### ", "point": "- "}


def markdown(printout: Printout, progress: Progress) -> Iterator[str]:
    """Yield the lines of a printout in Markdown."""
    return _lines(parts_of(printout, progress, room=math.inf))


def _lines(parts: Iterable[Part]) -> Iterator[str]:
    for part in parts:
        match part:
            case Together():
                yield from _lines(part.parts)
            case Prose():
                yield f"{PREFIXES.get(part.kind, '')}{_escaped(part.text)}\n"
            case Grid():
                yield from _table(part)
            case Drawing():
                yield from _graph(part)
            case SideBySide():
                for drawing in part.drawings:
                    yield f"## {_escaped(drawing.title)}\n"
                    yield from _graph(drawing)


def _graph(drawing: Drawing) -> Iterator[str]:
    yield "".join(f"    {line}\n" for line in graph_lines(drawing.table, drawing.page))
    yield "<!-- -->\n"  # Ends the indented block, which no label can do.


def _table(grid: Grid) -> Iterator[str]:
    spread = [[cell.text for cell in row for _ in range(cell.columns)] for row in grid.headings]
    yield _row([", ".join(filter(None, labels)) for labels in zip(*spread, strict=True)])
    yield "|" + "---|" * grid.label_count + "---:|" * (len(grid.widths) - grid.label_count)
    for row in grid.rows:
        yield _row([*row.labels, *map(str.__add__, row.figures, row.marks)])
    yield ""


def _row(cells: list[str]) -> str:
    return f"| {' | '.join(map(_escaped, cells))} |"


def _escaped(text: str) -> str:
    return escape(SYNTAX.sub(r"\\\g<0>", text), quote=False)
