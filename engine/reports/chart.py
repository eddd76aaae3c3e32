"""Line graphs in 7-bit ASCII. Each line has a mark of its own, so none needs colour."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known, some
from engine.notation.numbers import show_number
from engine.refusal import Refusal
from engine.reports.table import Page, Table, shown_labels
from engine.reports.text import PAGE_WIDTH, heading_lines
from labels.recognition import MONTHS
from labels.text import printable, right, shorten, width, wrap

MARKS = "ox+#@%=&ABCDEFGHJKLMNPQRSTUVWYZ"
OVERLAP, LINK, DIVIDER = "*", ".", ":"
PAGE_HEIGHT = 22
LEAST_ROWS = 3


class Stroke(NamedTuple):
    """A piece of a line of text, and the series that it draws, if any."""

    text: str
    series: int | None = None


class Scale(NamedTuple):
    ticks: list[float]  # Rising and evenly spaced.
    rows_per_tick: int
    decimals: int

    @property
    def rows(self) -> int:
        return (len(self.ticks) - 1) * self.rows_per_tick + 1

    def row(self, value: float) -> float:
        """Counted from the bottom."""
        return (value - self.ticks[0]) / (self.ticks[1] - self.ticks[0]) * self.rows_per_tick


def round_scale(low: float, high: float, rows: int) -> Scale:
    """Ticks at 1, 2 or 5 times a power of ten, chosen so that the data fills the most rows."""
    if high - low <= 1e-9 * abs(high):
        margin = abs(high) / 10 or 1
        low, high = (max(low - margin, 0) if low >= 0 else low - margin), high + margin
    high = max(high, low + 1e-9)
    power = math.floor(math.log10(high - low))
    scales = []
    for exponent in range(power - 1, power + 2):
        for step in (digit * 10.0**exponent for digit in (1, 2, 5)):
            first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
            spacing = (rows - 1) // max(last - first, 1)
            if spacing >= (2 if rows > 6 else 1):
                ticks = [number * step for number in range(first, max(last, first + 1) + 1)]
                scales.append(Scale(ticks, spacing, max(-exponent, 0)))
    with_ticks = [scale for scale in scales if scale.rows_per_tick <= 5] or scales
    return max(with_ticks, key=lambda scale: round(scale.row(high) - scale.row(low), 6))


def draw(table: Table, page: Page, columns: int, rows: int) -> list[list[Stroke]]:
    """The graph of one page, legend included, within this many columns and about this many rows."""
    values = (
        page.values * np.array([100 if v.is_rate else 1 for v in table.variables])[page.variables]
    )
    series = np.flatnonzero(known(values).any(axis=0)).tolist()
    if len(series) > len(MARKS):
        raise Refusal(
            f"A graph tells {len(MARKS)} lines apart, not {len(series)}. Choose with --at."
        )
    values = values[:, series]
    names = [", ".join(shown_labels(table.column_axes, table.columns[at])) for at in series]
    ahead = some(page.projected & known(page.values), 1)
    divided = table.row_axes[0].name == "PERIOD" and bool(ahead.any()) and not ahead[0]

    room = max(rows - 2 - len(_legend(names, columns, divided, overlap=True)), LEAST_ROWS)
    scale = round_scale(float(np.nanmin(values)), float(np.nanmax(values)), room)
    ticks = [show_number(tick, scale.decimals) + "%" * (table.unit == "%") for tick in scale.ticks]
    margin = max(map(len, ticks)) + 2
    across = max(columns - margin - 3, 2)
    places = _places(len(values), across)
    canvas = [[Stroke(" ")] * (places[-1] + 2) for _ in range(scale.rows)]
    if divided:
        first = int(np.argmax(ahead))
        for line in canvas:
            line[(places[first - 1] + places[first] + 1) // 2] = Stroke(DIVIDER)
    overlap = _plot(canvas, values, places, scale)

    lines = []
    for row in reversed(range(scale.rows)):
        tick, between = divmod(row, scale.rows_per_tick)
        edge = right("|" if between else f"{ticks[tick]} +", margin)
        pieces = groupby(canvas[row], lambda stroke: stroke.series)
        lines.append(
            [Stroke(edge), *(Stroke("".join(s.text for s in run), n) for n, run in pieces)]
        )
    lines += [[Stroke(line)] for line in _bottom_axis(table, places, margin, columns)]
    return lines + _legend(names, columns, divided, overlap)


def graph_lines(table: Table, columns: int = PAGE_WIDTH, rows: int = PAGE_HEIGHT) -> Iterator[str]:
    """Every page of a graph, as it is printed."""
    yield from heading_lines(table, columns)
    for page in table.pages():
        yield ""
        yield from wrap(page.title, columns) if page.title else ()
        for line in draw(table, page, columns, rows):
            yield "".join(stroke.text for stroke in line).rstrip()
    yield from (line for note in table.notes for line in wrap(note, columns))


def _places(points: int, across: int) -> list[int]:
    """The column of each point: evenly spaced, unless that would waste much of the width."""
    gap = (across - 1) / max(points - 1, 1)
    gap = math.floor(gap) if math.floor(gap) >= 0.85 * gap else gap
    return [1 + round(point * gap) for point in range(points)]


def _plot(canvas: list[list[Stroke]], values: Array, places: list[int], scale: Scale) -> bool:
    """Draw the lines, with no link across a missing value. True if two marks coincide."""
    heights = [[scale.row(value) for value in line] for line in values.T.tolist()]
    for series, line in enumerate(heights):
        for (x0, y0), (x1, y1) in pairwise(zip(places, line, strict=True)):
            for x in range(x0 + 1, x1) if not math.isnan(y0 + y1) else ():
                canvas[round(y0 + (y1 - y0) * (x - x0) / (x1 - x0))][x] = Stroke(LINK, series)
    marked: dict[tuple[int, int], set[int]] = {}
    for series, line in enumerate(heights):
        for x, y in zip(places, line, strict=True):
            if not math.isnan(y):
                marked.setdefault((round(y), x), set()).add(series)
    for (row, x), sharing in marked.items():
        series = min(sharing)
        canvas[row][x] = Stroke(OVERLAP) if len(sharing) > 1 else Stroke(MARKS[series], series)
    return any(len(sharing) > 1 for sharing in marked.values())


def _bottom_axis(table: Table, places: list[int], margin: int, columns: int) -> list[str]:
    labels = [shorten(printable(" ".join(h.label for h in row)), 12) for row in table.rows]
    gap = (places[-1] - places[0]) / max(len(places) - 1, 1) or columns
    needed = (max(map(width, labels)) + 2) / gap
    is_monthly = labels[0][:3] in MONTHS
    steps = (1, 2, 3, 6, 12, 24, 60, 120) * is_monthly or [
        n * 10**p for p in range(9) for n in (1, 2, 5)
    ]
    every = next((step for step in steps if step >= needed), steps[-1])
    levels = [row[0].level for row in table.rows]
    in_ones = all(b is not None and a == b - 1 for a, b in pairwise(levels))
    rule, text = ["-"] * (places[-1] + 2), ""
    for point, (row, label, x) in enumerate(zip(table.rows, labels, places, strict=True)):
        start = margin + x - width(label) // 2
        on_tick = ((row[0].level or 0) if in_ones else point) % every == 0
        if on_tick and start > width(text) and start + width(label) <= columns:
            rule[x] = "+"
            text += " " * (start - width(text)) + label
    return [right("+", margin) + "".join(rule), text]


def _legend(names: list[str], columns: int, divided: bool, overlap: bool) -> list[list[Stroke]]:
    entries = [
        [Stroke(MARKS[series], series), Stroke(f" {shorten(printable(name), columns - 5)}   ")]
        for series, name in enumerate(names)
        if name
    ]
    entries += [[Stroke(f"{OVERLAP} lines meet   ")]] * (overlap and len(names) > 1)
    entries += [[Stroke(f"{DIVIDER} projection starts   ")]] * divided
    lines: list[list[Stroke]] = []
    for entry in entries:
        if not lines or sum(width(stroke.text) for stroke in lines[-1] + entry) > columns + 3:
            lines.append([])
        lines[-1] += entry
    return lines
