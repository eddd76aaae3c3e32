"""A page of a graph as a workbook's own chart, drawn from the cells of its sheet."""

import math
from typing import Any, NamedTuple

import numpy as np

from engine.reports.formats.workbook_styles import commas_for
from engine.reports.graphs.plot import Plot
from engine.reports.graphs.svg import COLOURS
from engine.reports.table import Table, TablePage
from engine.reports.wording import full_title
from labels.text import printable

CHART_TYPES = {
    "line": {"type": "line"},
    "bar": {"type": "column"},
    "stacked": {"type": "column", "subtype": "stacked"},
    "pyramid": {"type": "bar", "subtype": "stacked"},
}
CHART_ROWS = 20  # Of the sheet, from the top of one chart to the top of the next.
CHART_PIXELS = {"width": 640, "height": 380}
GRID_LINES = {"visible": True, "line": {"color": "#dddddd"}}
SMALL_FONT = {"size": 9}
MOST_LABELS = 6  # Of years or ages.
MARKERS = ("circle", "square", "triangle", "diamond")  # For a printer with no colour.
PYRAMID_GAP = 10  # Between its bars, in percent of their thickness.


class ChartCells(NamedTuple):
    """The cells that a chart is drawn from."""

    sheet: str
    rows: range
    label_columns: range  # Empty if the rows have no labels.
    first_value_column: int

    def reference(self, first_column: int, last_column: int) -> list[str | int]:
        """Refer to these columns of the rows, as XlsxWriter wants it."""
        return [self.sheet, self.rows[0], first_column, self.rows[-1], last_column]


def make_chart(book: Any, table: Table, page: TablePage, plot: Plot, cells: ChartCells) -> Any:
    chart = book.add_chart(CHART_TYPES[plot.style])
    for series in range(len(plot.names)):
        chart.add_series(_series_options(table, plot, series, cells))
    value_axis = {
        "num_format": _scale_format(table, plot),
        "num_format_linked": False,
        "num_font": SMALL_FONT,
        "major_gridlines": GRID_LINES,
    }
    point_axis: dict[str, object] = {"label_position": "low", "num_font": SMALL_FONT}
    if plot.has_numbered_points and not plot.sides:
        point_axis["interval_unit"] = math.ceil(len(plot.labels) / MOST_LABELS)
    is_horizontal = plot.style == "pyramid"
    chart.set_x_axis(value_axis if is_horizontal else point_axis)
    chart.set_y_axis(point_axis if is_horizontal else value_axis)
    title = ", ".join(part for part in (full_title(table), printable(page.title)) if part)
    chart.set_title({"name": _as_plain_text(title), "name_font": {"size": 11}})
    chart.set_legend(
        {"position": "bottom", "font": SMALL_FONT}
        if plot.sides or any(plot.names)
        else {"none": True}
    )
    chart.set_size(CHART_PIXELS)
    return chart


def _series_options(table: Table, plot: Plot, series: int, cells: ChartCells) -> dict[str, object]:
    name = plot.names[series]
    if plot.sides:
        left_side, right_side = plot.sides
        side = right_side if plot.signs[series] > 0 else left_side
        name = f"{side} {name}"
    column = cells.first_value_column + plot.columns[series]
    options: dict[str, object] = {
        "name": _as_plain_text(name.strip() or table.name),
        "values": cells.reference(column, column),
    }
    if cells.label_columns:
        options["categories"] = cells.reference(cells.label_columns[0], cells.label_columns[-1])
    colour = COLOURS[plot.colour_of(series) % len(COLOURS)]
    if plot.style == "line":
        shape = MARKERS[series % len(MARKERS)]
        options["line"] = {"color": colour, "width": 1.5}
        options["marker"] = {
            "type": shape,
            "size": 4,
            "fill": {"color": colour},
            "border": {"none": True},
        }
    else:
        options["fill"] = {"color": colour}
    if plot.style == "pyramid":
        options["gap"] = PYRAMID_GAP
    return options


def _scale_format(table: Table, plot: Plot) -> str:
    """Give Excel's format for the numbers on a chart's scale."""
    if plot.in_percent:
        return "0%"
    digits = "#,##0" if np.nanmax(np.abs(table.values)) >= 1000 else "General"
    digits += commas_for(table.multiple(0))
    if plot.sides:  # The second format is for negative numbers, which so lose their sign.
        return f"{digits};{digits}"
    return digits


def _as_plain_text(text: str) -> str:
    """Replace each ! by a look-alike: XlsxWriter takes a name such as Sheet!A1 for a cell."""
    return text.replace("!", "\N{FULLWIDTH EXCLAMATION MARK}")
