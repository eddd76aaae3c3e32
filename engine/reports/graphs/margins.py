"""What stands around a graph in text: the scale up its side, the labels under it, the legend."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.reports.graphs.plot import PROJECTION_STARTS, Plot
from engine.reports.graphs.scales import ROUND_DIGITS, Scale, round_scale
from engine.reports.graphs.strokes import DIVIDER, Stroke, joined
from labels.dimension import MONTHS
from labels.text import align_right, shorten, width

BOTTOM_AXIS_ROWS = 2  # The rule, and the labels under it.
LEAST_ROWS = 3
MOST_ROWS_TICKED_THROUGHOUT = 6  # In a taller graph, ticks have a row between them.
MOST_ROWS_PER_TICK = 5

WIDEST_POINT_LABEL = 12
LABEL_GAP = 2
LEGEND_GAP = "   "
# One point in so many has a label.
ROUND_INTERVALS = [digit * 10**power for power in range(5) for digit in ROUND_DIGITS]
MONTH_INTERVALS = [1, 2, 3, 6, 12, 24, 60, 120]


class LeftAxis(NamedTuple):
    """A scale up the left side of a graph."""

    scale: Scale
    lines: list[str]  # For each row from the bottom. They are all of one width.

    @property
    def width(self) -> int:
        return len(self.lines[0])


def left_axis(plot: Plot, low: float, high: float, rows: int) -> LeftAxis:
    rows = max(rows, LEAST_ROWS)
    least_spacing = 2 if rows > MOST_ROWS_TICKED_THROUGHOUT else 1
    scale = round_scale(low, high, rows, least_spacing, MOST_ROWS_PER_TICK)
    lines = ["|"] * scale.size
    for number, tick in enumerate(scale.ticks):
        lines[number * scale.spacing] = f"{plot.tick_label(tick, scale.decimals)} +"
    widest = max(map(len, lines))
    return LeftAxis(scale, [align_right(line, widest) for line in lines])


def between_axes(
    plot: Plot, canvas: list[list[Stroke]], axis: LeftAxis, point_columns: list[int], columns: int
) -> list[list[Stroke]]:
    """Put a canvas, whose first row is the lowest, between its two axes. Return it top first."""
    body = [[Stroke(line), *joined(row)] for line, row in zip(axis.lines, canvas, strict=True)]
    rule = ["-"] * len(canvas[0])
    label_line = ""
    for column, label in _round_labels(plot, point_columns, columns):
        start = min(axis.width + column - width(label) // 2, columns - width(label))
        if start > width(label_line):  # It does not touch the label before it.
            rule[column] = "+"
            label_line += " " * (start - width(label_line)) + label
    rule_line = align_right("+", axis.width) + "".join(rule)
    return [*reversed(body), [Stroke(rule_line)], [Stroke(label_line)]]


def _round_labels(plot: Plot, point_columns: list[int], columns: int) -> list[tuple[int, str]]:
    """Choose the points to label, at the least round interval that leaves their labels room.

    Return the column and the label of each.
    """
    labels = [shorten(label, WIDEST_POINT_LABEL) for label in plot.labels]
    span = point_columns[-1] - point_columns[0]
    distance = span / (len(point_columns) - 1) if span else columns
    needed = max(map(width, labels)) + LABEL_GAP
    intervals = MONTH_INTERVALS if labels[0].startswith(MONTHS) else ROUND_INTERVALS
    every = next((points for points in intervals if points * distance >= needed), intervals[-1])
    return [
        (column, label)
        for number, column, label in zip(_point_numbers(plot), point_columns, labels, strict=True)
        if number % every == 0
    ]


def _point_numbers(plot: Plot) -> Sequence[int]:
    """Number the points: by level if those go up in ones, so that round years get the labels."""
    levels = [level for level in plot.levels if level is not None]
    go_up_in_ones = all(later == earlier + 1 for earlier, later in pairwise(levels))
    if len(levels) == len(plot.levels) and go_up_in_ones:
        return levels
    return range(len(plot.levels))


def legend(plot: Plot, marks: str, columns: int, notes: Sequence[str] = ()) -> list[list[Stroke]]:
    """Set each series' mark and name, and then the notes, in as few lines as they fit."""
    entries = [
        [Stroke(marks[series], series), Stroke(f" {shorten(name, columns - 2)}")]
        for series, name in enumerate(plot.legend_names)
        if name
    ]
    entries += [[Stroke(note)] for note in notes]
    if plot.first_projected is not None:
        entries.append([Stroke(f"{DIVIDER.text} {PROJECTION_STARTS}")])
    lines: list[list[Stroke]] = []
    for entry in entries:
        if lines and _width_of(lines[-1]) + len(LEGEND_GAP) + _width_of(entry) <= columns:
            lines[-1] += [Stroke(LEGEND_GAP), *entry]
        else:
            lines.append(entry)
    return lines


def _width_of(strokes: list[Stroke]) -> int:
    return sum(width(stroke.text) for stroke in strokes)
