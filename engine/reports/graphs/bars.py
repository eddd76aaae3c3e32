"""Bars, stacked bars and pyramids. Bars are vertical where they fit, and otherwise horizontal."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known
from engine.reports.graphs.margins import (
    BOTTOM_AXIS_ROWS,
    LABEL_GAP,
    LeftAxis,
    between_axes,
    left_axis,
    legend,
)
from engine.reports.graphs.plot import Plot
from engine.reports.graphs.scales import Scale, round_scale
from engine.reports.graphs.strokes import BLANK, DIVIDER, Stroke, joined
from labels.text import align_right, shorten, width

MARKS = "#=%o@x+&ABCDEFGHJKLMNPQRSTUVWYZ"
ZERO_LINE = Stroke("|")  # Of horizontal bars.

# In columns.
THICKEST_BAR = 6
WIDEST_GAP = 6
SPARE_COLUMNS = 2  # Beside vertical bars: one at the left, and one for the divider.
WIDEST_LABEL = 24
MOST_COLUMNS_PER_TICK = 20

LEAST_PYRAMID_ROWS = 4
USUAL_AGE_GROUP = 5
MOST_AGES_IN_ODD_GROUPS = 30  # More ages than this go in fives, not in threes or fours.


class Segment(NamedTuple):
    """The part of a bar that one series takes, between two values."""

    series: int  # Its entry in the legend.
    low: float
    high: float


Bar = list[Segment]  # Empty if its value is missing.


def draw(plot: Plot, columns: int, rows: int) -> list[list[Stroke]]:
    legend_lines = legend(plot, MARKS, columns)
    room = rows - BOTTOM_AXIS_ROWS - len(legend_lines)
    if plot.sides:
        room -= 1  # For their names.
    if plot.style == "pyramid":
        plot = _with_ages_grouped(plot, room)
    groups = [_bars_of_point(plot, values) for values in plot.values]
    low, high = _range_of(groups)
    if plot.style != "pyramid" and plot.has_numbered_points:
        axis = left_axis(plot, low, high, room)
        group_width = (columns - axis.width - SPARE_COLUMNS) // len(groups)
        if group_width >= len(groups[0]):
            return _draw_vertical(plot, groups, axis, group_width, columns) + legend_lines
    if plot.sides:
        high = max(-low, high)
        low = -high
    return _draw_horizontal(plot, groups, low, high, columns) + legend_lines


def _bars_of_point(plot: Plot, values: Array) -> list[Bar]:
    """Make a point's bars: one for each series, or a single stack."""
    if plot.style != "bar":
        return [_stack(plot, values)]
    return [
        [] if math.isnan(value) else [Segment(series, min(0, value), max(0, value))]
        for series, value in enumerate(values)
    ]


def _stack(plot: Plot, values: Array) -> Bar:
    """Stack values on either side of 0. A stack with a part missing is left out, as a total is."""
    if not known(values).all():
        return []
    segments = []
    top = bottom = 0.0
    for series, value in enumerate(values * plot.signs):
        entry = plot.legend_entry(series)
        if value > 0:
            segments.append(Segment(entry, top, top + value))
            top += value
        else:
            segments.append(Segment(entry, bottom + value, bottom))
            bottom += value
    return segments


def _range_of(groups: list[list[Bar]]) -> tuple[float, float]:
    """Find the lowest and the highest value that any bar reaches. The range includes 0."""
    segments = [segment for group in groups for bar in group for segment in bar]
    low = min([0.0, *(segment.low for segment in segments)])
    high = max([0.0, *(segment.high for segment in segments)])
    return low, high


def _bar_cells(bar: Bar, scale: Scale, zero_cell: Stroke) -> list[Stroke]:
    """Draw a bar in the cells from the lowest tick to the highest. It starts beside `zero_cell`."""
    cells = [BLANK] * scale.size
    for segment in bar:
        shift = 1 if segment.high > 0 else 0
        start = round(scale.position(segment.low)) + shift
        stop = round(scale.position(segment.high)) + shift
        cells[start:stop] = [_mark(segment)] * (stop - start)
    cells[round(scale.position(0))] = zero_cell
    return cells


def _mark(segment: Segment) -> Stroke:
    return Stroke(MARKS[segment.series], segment.series)


def _draw_vertical(
    plot: Plot, groups: list[list[Bar]], axis: LeftAxis, group_width: int, columns: int
) -> list[list[Stroke]]:
    """Draw each point's bars in `group_width` columns, which include the gap before them."""
    bar_count = len(groups[0])
    thickness = min(max((group_width - 1) // bar_count, 1), THICKEST_BAR)
    gap = min(group_width - thickness * bar_count, WIDEST_GAP)
    empty_column = [BLANK] * axis.scale.size
    canvas_columns = [] if gap else [empty_column]  # No bar touches the axis.
    point_columns = []
    for point, group in enumerate(groups):
        canvas_columns += [empty_column] * gap
        if point == plot.first_projected:
            canvas_columns.insert(len(canvas_columns) - gap // 2, [DIVIDER] * axis.scale.size)
        point_columns.append(len(canvas_columns) + thickness * bar_count // 2)
        for bar in group:
            foot = _mark(bar[0]) if bar else BLANK  # This tells a small value from a missing one.
            canvas_columns += [_bar_cells(bar, axis.scale, foot)] * thickness
    canvas = [list(row) for row in zip(*canvas_columns, strict=True)]
    return between_axes(plot, canvas, axis, point_columns, columns)


def _draw_horizontal(
    plot: Plot, groups: list[list[Bar]], low: float, high: float, columns: int
) -> list[list[Stroke]]:
    """Draw a line for each bar, however many there are. A pyramid has its first at the bottom."""
    tick_width = max(_tick_width(plot, low), _tick_width(plot, high))
    overhang = tick_width // 2  # Of the first and the last tick's number, beyond the scale.
    label_width = max(min(max(map(width, plot.labels)), WIDEST_LABEL), overhang)
    margin = label_width + 1
    room = columns - margin - overhang
    scale = round_scale(low, high, room, tick_width + LABEL_GAP, MOST_COLUMNS_PER_TICK)
    lines = []
    for point, group in enumerate(groups):
        if point == plot.first_projected:
            lines.append([Stroke(" " * margin + DIVIDER.text * scale.size)])
        for number, bar in enumerate(group):
            label = shorten(plot.labels[point], label_width) if number == 0 else ""
            cells = _bar_cells(bar, scale, ZERO_LINE)
            lines.append([Stroke(f"{align_right(label, label_width)} "), *joined(cells)])
    if plot.style == "pyramid":
        lines.reverse()
    if plot.sides:
        lines.insert(0, [Stroke(_side_names(plot, scale, margin))])
    return lines + _bottom_scale(plot, scale, margin, columns)


def _tick_width(plot: Plot, end: float) -> int:
    """Allow for the number at one end of a scale not yet chosen, which may reach twice as far."""
    decimals = 1 if abs(end) < 10 else 0
    return len(plot.tick_label(2 * end, decimals))


def _side_names(plot: Plot, scale: Scale, margin: int) -> str:
    """Set the names of a pyramid's sides on either side of its middle."""
    half = scale.size // 2 - 1
    left_name, right_name = (shorten(side, half) for side in plot.sides)
    return f"{align_right(left_name, margin + half)}   {right_name}"


def _bottom_scale(plot: Plot, scale: Scale, margin: int, columns: int) -> list[list[Stroke]]:
    """Draw a rule with ticks, and under it each number that does not touch the one before."""
    rule = ("+" + "-" * (scale.spacing - 1)) * (len(scale.ticks) - 1) + "+"
    numbers = ""
    for position, tick in enumerate(scale.ticks):
        label = plot.tick_label(tick, scale.decimals)
        start = min(margin + position * scale.spacing - len(label) // 2, columns - len(label))
        if start > len(numbers):
            numbers = numbers.ljust(start) + label
    return [[Stroke(" " * margin + rule)], [Stroke(numbers)]]


def _with_ages_grouped(plot: Plot, rows: int) -> Plot:
    """Add up neighbouring ages, so that a pyramid fits its rows. Only counts can be added."""
    age_count = len(plot.labels)
    size = math.ceil(age_count / max(rows, LEAST_PYRAMID_ROWS))
    if size == 1 or not plot.are_counts or not plot.has_numbered_points:
        return plot
    if size in (3, 4) and age_count > MOST_AGES_IN_ODD_GROUPS:
        size = USUAL_AGE_GROUP
    starts = list(range(0, age_count, size))
    return plot._replace(
        labels=[_age_group_label(plot.labels[start : start + size]) for start in starts],
        levels=plot.levels[::size],
        values=np.add.reduceat(plot.values, starts),
    )


def _age_group_label(labels: list[str]) -> str:
    """Label several ages or age groups as one: 0-4 and 5-9 as 0-9, or 75-79 and 80+ as 75+."""
    first, last = labels[0], labels[-1]
    if first == last:
        return first
    youngest = first.split("-")[0]
    oldest = last.split("-")[-1]
    return f"{youngest}+" if "+" in last else f"{youngest}-{oldest}"
