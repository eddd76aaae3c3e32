"""A graph as SVG, for web pages, PDF and Word. Series differ in shape or shade as well as hue."""

import math
from collections.abc import Iterator
from html import escape
from itertools import groupby
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known
from engine.reports.graphs.plot import PROJECTION_STARTS, Plot
from engine.reports.graphs.scales import Scale, round_scale
from labels.text import shorten, width

# Dark and light in turn, so that neighbours differ in grey too. After Okabe and Ito (2008).
COLOURS = ("#1f3f66", "#e69f00", "#007a5a", "#8fcdf0", "#a8380a", "#e0b0cc", "#555555", "#d9cf3a")
DASHES = ("none", "6 3", "2 2", "8 2 2 2")
MARKERS = (
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
    "m-2.6-2.6h5.2v5.2h-5.2z",
    "m0-3.6l3.4 6h-6.8z",
    "m0-3.8l3.4 3.8l-3.4 3.8l-3.4-3.8z",
)
GREY = "#777"
MOST_MARKERS = 16  # On a line.
BAR_SHARE = 0.8  # Of the distance from one point to the next.
FROM_ZERO_BELOW = 0.6  # Lines that reach down to this share of the top get a scale from 0.
LONGEST_LABEL = 32

# In the picture's own units, of which about 3.6 make a millimetre.
FONT_SIZE = 11
LETTER = 5.9
LINE = 14
KEY = 26  # The sample of a series in the legend.
EDGE = 8


class Size(NamedTuple):
    width: int
    height: int  # Without the legend.


LARGE = Size(640, 235)
SMALL = Size(310, 215)


class Frame(NamedTuple):
    """The rectangle that holds the figures. On its side, the points run down and values across."""

    left: float
    right: float
    top: float
    bottom: float
    scale: Scale
    points: int
    on_its_side: bool

    @property
    def step(self) -> float:
        return (
            self.bottom - self.top if self.on_its_side else self.right - self.left
        ) / self.points

    def at(self, point: float, value: float) -> tuple[float, float]:
        """Place a value. The middle of the first point is 0, and its edge is -0.5."""
        share = self.scale.position(value) / (self.scale.size - 1)
        along = (point + 0.5) * self.step
        if self.on_its_side:
            return self.left + share * (self.right - self.left), self.top + along
        return self.left + along, self.bottom - share * (self.bottom - self.top)


def svg_of(plot: Plot, title: str, size: Size = LARGE, font: str = "Arial, sans-serif") -> str:
    if plot.style == "pyramid":  # The youngest are at the bottom.
        plot = plot._replace(labels=plot.labels[::-1], values=plot.values[::-1])
    bases, tops = _extents(plot)
    frame = _frame(plot, size, tops)
    series = _lines(plot, frame) if plot.style == "line" else _bars(plot, frame, bases, tops)
    legend, height = _legend(plot, size.width, frame.bottom + 2 * LINE + 4)
    return "".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {size.width} '
            f'{height:.0f}" font-family="{font}" font-size="{FONT_SIZE}">',
            f"<title>{escape(title)}</title>",
            *_value_axis(plot, frame),
            *_point_axis(plot, frame),
            *series,
            *legend,
            "</svg>",
        ]
    )


def _extents(plot: Plot) -> tuple[Array, Array]:
    """Give where each bar starts and ends. A stack with a part missing is left out."""
    if plot.style in ("line", "bar"):
        return np.zeros_like(plot.values), plot.values
    parts = np.where(
        known(plot.values).all(axis=1, keepdims=True), plot.values * plot.signs, np.nan
    )
    above, below = np.maximum(parts, 0).cumsum(axis=1), np.minimum(parts, 0).cumsum(axis=1)
    tops = np.where(parts > 0, above, below)
    return tops - parts, tops


def _frame(plot: Plot, size: Size, tops: Array) -> Frame:
    held = tops[known(tops)] if known(tops).any() else np.zeros(1)
    low, high = float(held.min()), float(held.max())
    if plot.sides:
        high = max(high, -low)
        low = -high
    elif plot.style != "line" or 0 < low < FROM_ZERO_BELOW * high:
        low, high = min(low, 0), max(high, 0)
    longest = min(max(map(width, plot.labels)), LONGEST_LABEL)
    count = len(plot.labels)
    is_crowded = not plot.has_numbered_points and count * (longest + 1) * LETTER > size.width - 60
    if plot.style == "pyramid" or (is_crowded and plot.style != "line"):
        left = longest * LETTER + EDGE
        digits = len(plot.tick_label(-max(high, -low), 0))
        right, least = size.width - digits * LETTER / 2, int((digits + 3) * LETTER)
        scale = round_scale(low, high, int(right - left), least, size.width)
        rows = 0 if plot.has_numbered_points else count * LINE
        return Frame(left, right, EDGE, max(size.height - LINE, rows + EDGE), scale, count, True)
    bottom = size.height - LINE
    scale = round_scale(low, high, bottom - EDGE, 2 * LINE - 6, bottom * 2 // 7)
    left = max(len(plot.tick_label(tick, scale.decimals)) for tick in scale.ticks) * LETTER + EDGE
    return Frame(left, size.width - EDGE, EDGE, bottom, scale, count, False)


def _value_axis(plot: Plot, frame: Frame) -> Iterator[str]:
    for tick in frame.scale.ticks:
        start, end = frame.at(-0.5, tick), frame.at(frame.points - 0.5, tick)
        yield _path([start, end], GREY if tick == 0 else "#ddd", 0.7)
        label = plot.tick_label(tick, frame.scale.decimals)
        if frame.on_its_side:
            yield _text(end[0], frame.bottom + LINE, label, "middle")
        else:
            yield _text(frame.left - 4, start[1] + 4, label, "end")
    if plot.sides:
        yield _text(frame.left + 4, frame.top + LINE, plot.sides[0], "start")
        yield _text(frame.right - 4, frame.top + LINE, plot.sides[1], "end")


def _point_axis(plot: Plot, frame: Frame) -> Iterator[str]:
    """Label as many points as can be read, and mark where the projection starts."""
    labels = [shorten(label, LONGEST_LABEL) for label in plot.labels]
    needed = LINE - 2 if frame.on_its_side else (max(map(width, labels)) + 1.5) * LETTER
    every = math.ceil(needed / frame.step)
    every = next((each for each in (1, 2, 5, 10, 20) if each >= every), every)
    first = (frame.points - 1) % every if plot.sides else -(plot.levels[0] or 0) % every
    for point in range(min(first, frame.points - 1), frame.points, every):
        x, y = frame.at(point, frame.scale.ticks[0])
        if frame.on_its_side:
            yield _text(frame.left - 4, y + 4, labels[point], "end")
        else:
            half = width(labels[point]) * LETTER / 2
            yield _path([(x, y), (x, y + 3)], GREY, 0.7)
            yield _text(min(x, frame.right + EDGE / 2 - half), y + LINE, labels[point], "middle")
    if plot.first_projected is not None:
        ends = (frame.scale.ticks[0], frame.scale.ticks[-1])
        yield _divider([frame.at(plot.first_projected - 0.5, end) for end in ends])


def _lines(plot: Plot, frame: Frame) -> Iterator[str]:
    """Draw the lines. A missing value leaves a gap, and a point that stands alone is marked."""
    every = math.ceil(frame.points / min(MOST_MARKERS, (frame.right - frame.left) // 20))
    for series, values in enumerate(plot.values.T.tolist()):
        for is_gap, run in groupby(enumerate(values), lambda pair: math.isnan(pair[1])):
            if not is_gap:
                places = [frame.at(point, value) for point, value in run]
                yield _line(series, places, places[::-every])


def _bars(plot: Plot, frame: Frame, bases: Array, tops: Array) -> Iterator[str]:
    beside = len(plot.names) if plot.style == "bar" else 1
    thickness = (1 if plot.sides and frame.step < 5 else BAR_SHARE) / beside
    for point, series in np.argwhere(known(tops)).tolist():
        near = point + thickness * (series % beside - beside / 2)
        start = frame.at(near, bases[point, series])
        end = frame.at(near + thickness, tops[point, series])
        yield _box(start, end, plot.colour_of(series))


def _legend(plot: Plot, room: int, top: float) -> tuple[list[str], float]:
    """Draw the legend in as many lines as it needs. Give the height of the whole picture too."""
    entries = [(series, name) for series, name in enumerate(plot.legend_names) if name]
    if plot.first_projected is not None:
        entries.append((-1, PROJECTION_STARTS))
    drawn, x, y = [], 0.0, top
    for series, whole_name in entries:
        name = shorten(whole_name, int((room - KEY) / LETTER))
        needed = KEY + width(name) * LETTER
        if x and x + needed > room:
            x, y = 0, y + LINE
        left, middle, right = ((x + offset, y - 4) for offset in (1, 11, KEY - 5))
        if series < 0:
            drawn.append(_divider([(middle[0], y - 10), (middle[0], y + 2)]))
        elif plot.style == "line":
            drawn.append(_line(series, [left, right], [middle]))
        else:
            drawn.append(_box((x + 8, y - 9), (x + KEY - 5, y + 1), series))
        drawn.append(_text(x + KEY, y, name, "start"))
        x += needed + EDGE
    return drawn, y + 5 if entries else top - LINE


Place = tuple[float, float]


def _line(series: int, places: list[Place], marked: list[Place]) -> str:
    colour = COLOURS[series % len(COLOURS)]
    dashes = DASHES[series // len(MARKERS) % len(DASHES)]
    marks = "".join(f"M{x:.1f} {y:.1f}{MARKERS[series % len(MARKERS)]}" for x, y in marked)
    line = _path(places, colour, 1.7, dashes)
    return f'{line}<path d="{marks}" fill="{colour}"/>'


def _box(corner: Place, opposite: Place, series: int) -> str:
    (left, right), (top, bottom) = (sorted(each) for each in zip(corner, opposite, strict=True))
    rounds, colour = divmod(series, len(COLOURS))
    return (
        f'<rect x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" '
        f'height="{bottom - top:.1f}" fill="{COLOURS[colour]}" opacity="{0.6**rounds:.2g}"/>'
    )


def _divider(places: list[Place]) -> str:
    return _path(places, GREY, 1, "2 2")


def _path(places: list[Place], colour: str, thickness: float, dashes: str = "none") -> str:
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in places)
    return (
        f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{thickness}" '
        f'stroke-dasharray="{dashes}"/>'
    )


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="#222">{escape(text)}</text>'
