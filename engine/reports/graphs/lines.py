"""Line graphs."""

import math
from itertools import pairwise

import numpy as np

from engine.reports.graphs.margins import BOTTOM_AXIS_ROWS, between_axes, left_axis, legend
from engine.reports.graphs.plot import Plot
from engine.reports.graphs.strokes import BLANK, DIVIDER, Stroke
from labels.messages import say

MARKS = "ox+#@%=&ABCDEFGHJKLMNPQRSTUVWYZ"
OVERLAP_MARK = "*"
LINK_MARK = "."
SPARE_COLUMNS = 3  # Beside the first point and the last.
LEAST_WIDTH_USED = 0.85  # Points are evenly spaced only if they still fill this share of the width.


def draw(plot: Plot, columns: int, rows: int) -> list[list[Stroke]]:
    overlap_note = [say("{mark} lines meet", mark=OVERLAP_MARK)] if len(plot.names) > 1 else []
    longest_legend = legend(plot, MARKS, columns, overlap_note)
    room = rows - BOTTOM_AXIS_ROWS - len(longest_legend)
    axis = left_axis(plot, float(np.nanmin(plot.values)), float(np.nanmax(plot.values)), room)
    point_columns = _point_columns(len(plot.labels), columns - axis.width - SPARE_COLUMNS)
    heights = [[axis.scale.position(value) for value in line] for line in plot.values.T.tolist()]

    canvas = [[BLANK] * (point_columns[-1] + 2) for _ in range(axis.scale.size)]
    if plot.first_projected is not None:
        before, after = point_columns[plot.first_projected - 1 : plot.first_projected + 1]
        for row in canvas:
            row[(before + after + 1) // 2] = DIVIDER
    _draw_links(canvas, point_columns, heights)
    lines_meet = _draw_marks(canvas, point_columns, heights)

    graph = between_axes(plot, canvas, axis, point_columns, columns)
    return graph + (longest_legend if lines_meet else legend(plot, MARKS, columns))


def _point_columns(count: int, room: int) -> list[int]:
    """Give each point a column: evenly spaced, unless that would waste much of the room."""
    distance = max(room - 1, 1) / max(count - 1, 1)
    if math.floor(distance) >= LEAST_WIDTH_USED * distance:
        distance = math.floor(distance)
    return [1 + round(point * distance) for point in range(count)]


def _draw_links(
    canvas: list[list[Stroke]], point_columns: list[int], heights: list[list[float]]
) -> None:
    """Draw dots from each point of a series to the next, with none across a missing value."""
    for series, line in enumerate(heights):
        for (x0, y0), (x1, y1) in pairwise(zip(point_columns, line, strict=True)):
            if math.isnan(y0) or math.isnan(y1):
                continue
            for x in range(x0 + 1, x1):
                y = y0 + (y1 - y0) * (x - x0) / (x1 - x0)
                canvas[round(y)][x] = Stroke(LINK_MARK, series)


def _draw_marks(
    canvas: list[list[Stroke]], point_columns: list[int], heights: list[list[float]]
) -> bool:
    """Draw each series' mark at its points. Return whether two series share a cell."""
    series_by_cell: dict[tuple[int, int], set[int]] = {}
    for series, line in enumerate(heights):
        for column, height in zip(point_columns, line, strict=True):
            if not math.isnan(height):
                series_by_cell.setdefault((round(height), column), set()).add(series)
    for (row, column), (series, *others) in series_by_cell.items():
        canvas[row][column] = Stroke(OVERLAP_MARK) if others else Stroke(MARKS[series], series)
    return any(len(sharing) > 1 for sharing in series_by_cell.values())
