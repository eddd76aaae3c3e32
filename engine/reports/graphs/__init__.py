"""Graphs in 7-bit ASCII. Each series has a mark of its own, so none needs colour."""

from engine.reports.graphs import bars, lines
from engine.reports.graphs.plot import plot_of
from engine.reports.graphs.strokes import Stroke
from engine.reports.table import Table, TablePage


def draw(table: Table, page: TablePage, columns: int, rows: int) -> list[list[Stroke]]:
    """Draw one page's graph with its legend. Only horizontal bars may take more than `rows`."""
    plot = plot_of(table, page)
    if plot.style == "line":
        return lines.draw(plot, columns, rows)
    return bars.draw(plot, columns, rows)


def as_text(drawn: list[list[Stroke]]) -> list[str]:
    return ["".join(stroke.text for stroke in line).rstrip() for line in drawn]
