"""Line graphs."""

import math
from itertools import pairwise

import numpy as np

from engine.reports.graphs.plot import Plot
from engine.reports.graphs.strokes import DIVIDER, Scale, Stroke, framed, legend, upright_scale

MARKS = "ox+#@%=&ABCDEFGHJKLMNPQRSTUVWYZ"
OVERLAP, LINK = "*", "."


def draw(plot: Plot, columns: int, rows: int) -> list[list[Stroke]]:
    meeting = [f"{OVERLAP} lines meet"] * (len(plot.names) > 1)
    room = rows - 2 - len(legend(plot, MARKS, columns, *meeting))
    low, high = float(np.nanmin(plot.values)), float(np.nanmax(plot.values))
    scale, edges = upright_scale(plot, low, high, room)
    places = _places(len(plot.values), max(columns - len(edges[0]) - 3, 2))
    canvas = [[Stroke(" ")] * (places[-1] + 2) for _ in edges]
    if first := plot.first_projected:
        for line in canvas:
            line[(places[first - 1] + places[first] + 1) // 2] = Stroke(DIVIDER)
    overlap = _trace(canvas, plot, places, scale)
    return framed(plot, canvas, edges, places, columns) + legend(
        plot, MARKS, columns, *meeting * overlap
    )


def _places(points: int, across: int) -> list[int]:
    """The column of each point: evenly spaced, unless that would waste much of the width."""
    gap = (across - 1) / max(points - 1, 1)
    gap = math.floor(gap) if math.floor(gap) >= 0.85 * gap else gap
    return [1 + round(point * gap) for point in range(points)]


def _trace(canvas: list[list[Stroke]], plot: Plot, places: list[int], scale: Scale) -> bool:
    """Draw the lines, with no link across a missing value. True if two marks coincide."""
    heights = [[scale.place(value) for value in line] for line in plot.values.T.tolist()]
    marked: dict[tuple[int, int], set[int]] = {}
    for series, line in enumerate(heights):
        points = list(zip(places, line, strict=True))
        for (x0, y0), (x1, y1) in pairwise(points):
            for x in range(x0 + 1, x1) if not math.isnan(y0 + y1) else ():
                canvas[round(y0 + (y1 - y0) * (x - x0) / (x1 - x0))][x] = Stroke(LINK, series)
        for x, y in points:
            if not math.isnan(y):
                marked.setdefault((round(y), x), set()).add(series)
    for (row, x), sharing in marked.items():
        series = min(sharing)
        canvas[row][x] = Stroke(OVERLAP) if len(sharing) > 1 else Stroke(MARKS[series], series)
    return any(len(sharing) > 1 for sharing in marked.values())
