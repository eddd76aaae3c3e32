"""Graphs in 7-bit ASCII. Each series has a mark of its own, so none needs colour."""

from engine.reports.graphs import bars, lines
from engine.reports.graphs.plot import plot_of
from engine.reports.graphs.strokes import Stroke
from engine.reports.table import Page, Table


def draw(table: Table, page: Page, columns: int, rows: int) -> list[list[Stroke]]:
    """One page's graph with its legend. Only bars that lie on their side may need more rows."""
    plot = plot_of(table, page)
    return (lines.draw if table.style == "line" else bars.draw)(plot, columns, rows)


def as_text(drawn: list[list[Stroke]]) -> list[str]:
    return ["".join(stroke.text for stroke in line).rstrip() for line in drawn]
