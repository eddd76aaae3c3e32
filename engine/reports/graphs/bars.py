"""Bars, stacked bars and pyramids. Bars stand upright where they fit, and otherwise lie down."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known
from engine.reports.graphs.plot import Plot
from engine.reports.graphs.strokes import (
    DIVIDER,
    Scale,
    Stroke,
    framed,
    joined,
    legend,
    round_scale,
    upright_scale,
)
from labels.text import right, shorten, width

MARKS = "#=%o@x+&ABCDEFGHJKLMNPQRSTUVWYZ"
THICKEST, WIDEST_LABEL = 6, 24


class Piece(NamedTuple):
    series: int
    low: float
    high: float


Bar = list[Piece]


def draw(plot: Plot, columns: int, rows: int) -> list[list[Stroke]]:
    key = legend(plot, MARKS, columns)
    room = rows - 2 - len(key) - bool(plot.sides)
    if plot.style == "pyramid":
        plot = _merged(plot, room)
    groups = [_bars(plot, values) for values in plot.values]
    ends = [0.0, *(end for group in groups for bar in group for piece in bar for end in piece[1:])]
    low, high = min(ends), max(ends)
    if plot.style != "pyramid" and plot.levels[0] is not None:
        scale, edges = upright_scale(plot, low, high, room)
        if (slot := (columns - len(edges[0]) - 2) // len(groups)) >= len(groups[0]):
            return _upright(plot, groups, scale, edges, slot, columns) + key
    reach = max(-low, high)
    return _lying(plot, groups, *((-reach, reach) if plot.sides else (low, high)), columns) + key


def _bars(plot: Plot, values: Array) -> list[Bar]:
    """The bars of one point. A stack with a part missing is left out, as its total would be."""
    if plot.style == "bar":
        return [[] if math.isnan(v) else [Piece(n, *sorted((0, v)))] for n, v in enumerate(values)]
    pieces, tops = [], {True: 0.0, False: 0.0}
    kinds = len(values) // (len(plot.sides) or 1)
    for series, value in enumerate(values * plot.signs if known(values).all() else ()):
        start, tops[value > 0] = tops[value > 0], tops[value > 0] + value
        pieces.append(Piece(series % kinds, *sorted((start, start + value))))
    return [pieces]


def _cells(bar: Bar, scale: Scale, baseline: str) -> list[Stroke]:
    """A bar from the lowest tick to the highest. It starts beside the cell that stands for 0."""
    cells, zero = [Stroke(" ")] * scale.size, round(scale.place(0))
    cells[zero] = Stroke(baseline)
    for series, low, high in bar:
        start, stop = (round(scale.place(end)) + (high > 0) for end in (low, high))
        cells[start:stop] = [Stroke(MARKS[series], series)] * (stop - start)
    if bar and baseline == " ":  # Upright, this tells a small value from a missing one.
        cells[zero] = Stroke(MARKS[bar[0].series], bar[0].series)
    return cells


def _upright(
    plot: Plot, groups: list[list[Bar]], scale: Scale, edges: list[str], slot: int, columns: int
) -> list[list[Stroke]]:
    count = len(groups[0])
    thickness = min(max((slot - 1) // count, 1), THICKEST)
    gap = min(slot - thickness * count, THICKEST)
    strips, places = [[Stroke(" ")] * scale.size] * (not gap), []
    for point, group in enumerate(groups):
        strips += [[Stroke(" ")] * scale.size] * gap
        if point and point == plot.first_projected:
            strips.insert(len(strips) - gap // 2, [Stroke(DIVIDER)] * scale.size)
        places.append(len(strips) + thickness * count // 2)
        strips += [_cells(bar, scale, " ") for bar in group for _ in range(thickness)]
    return framed(plot, [list(row) for row in zip(*strips, strict=True)], edges, places, columns)


def _lying(
    plot: Plot, groups: list[list[Bar]], low: float, high: float, columns: int
) -> list[list[Stroke]]:
    margin = min(max(map(width, plot.labels)), WIDEST_LABEL) + 1
    longest = max(len(plot.tick(2 * end, 1 if abs(end) < 10 else 0)) for end in (low, high))
    margin = max(margin, longest // 2 + 1)
    scale = round_scale(low, high, columns - margin - longest // 2, longest + 2, 20)
    lines = []
    for point, (label, group) in enumerate(zip(plot.labels, groups, strict=True)):
        if point and point == plot.first_projected:
            lines.append([Stroke(" " * margin + DIVIDER * scale.size)])
        for number, bar in enumerate(group):
            name = right(shorten(label, margin - 1) * (number == 0), margin - 1)
            lines.append([Stroke(f"{name} "), *joined(_cells(bar, scale, "|"))])
    if plot.style == "pyramid":
        lines.reverse()
    if plot.sides:
        half = scale.size // 2 - 1
        left, other = (shorten(side, half) for side in plot.sides)
        lines.insert(0, [Stroke(f"{right(left, margin + half)}   {other}")])
    rule, text = "-" * (scale.spacing - 1), ""
    for number, tick in enumerate(plot.tick(tick, scale.decimals) for tick in scale.ticks):
        start = min(margin + number * scale.spacing - len(tick) // 2, columns - len(tick))
        text = text.ljust(start) + tick if start > len(text) else text
    return [*lines, [Stroke(" " * margin + rule.join("+" * len(scale.ticks)))], [Stroke(text)]]


def _merged(plot: Plot, rows: int) -> Plot:
    """Neighbouring ages added up, so that a pyramid fits its rows."""
    size = math.ceil(len(plot.labels) / max(rows, 4))
    if size == 1 or not plot.are_counts or plot.levels[0] is None:
        return plot
    size = 5 if 2 < size < 5 and len(plot.labels) > 30 else size
    starts = range(0, len(plot.labels), size)
    ends = [(plot.labels[at], plot.labels[at : at + size][-1]) for at in starts]
    labels = [
        first
        if first == last
        else first.split("-")[0] + ("+" if "+" in last else f"-{last.split('-')[-1]}")
        for first, last in ends
    ]
    values = np.add.reduceat(plot.values, list(starts))
    return plot._replace(labels=labels, levels=plot.levels[::size], values=values)
