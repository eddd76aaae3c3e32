"""What the text graphs share: round scales, the two axes, and the legend."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from engine.reports.graphs.plot import Plot
from labels.dimension import MONTHS
from labels.text import right, shorten, width

DIVIDER = ":"
LEAST_ROWS = 3


class Stroke(NamedTuple):
    """A piece of a line of text, and the series that it draws, if any."""

    text: str
    series: int | None = None


class Scale(NamedTuple):
    ticks: list[float]  # Rising and evenly spaced.
    spacing: int  # Rows or columns from one to the next.
    decimals: int

    @property
    def size(self) -> int:
        return (len(self.ticks) - 1) * self.spacing + 1

    def place(self, value: float) -> float:
        """Counted from the lowest tick."""
        return (value - self.ticks[0]) / (self.ticks[1] - self.ticks[0]) * self.spacing


def round_scale(low: float, high: float, room: int, closest: int, furthest: int) -> Scale:
    """Ticks at 1, 2 or 5 times a power of ten, chosen so that the data fills the most room."""
    if high - low <= 1e-9 * abs(high):
        margin = abs(high) / 10 or 1
        low, high = (max(low - margin, 0) if low >= 0 else low - margin), high + margin
    high = max(high, low + 1e-9)
    power = math.floor(math.log10(high - low))
    scales = []
    for exponent in range(power - 1, power + 2):
        for step in (digit * 10.0**exponent for digit in (1, 2, 5)):
            first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
            if spacing := (room - 1) // max(last - first, 1):
                ticks = [number * step for number in range(first, max(last, first + 1) + 1)]
                scales.append(Scale(ticks, spacing, max(-exponent, 0)))
    legible = [scale for scale in scales if scale.spacing >= closest] or scales
    ticked = [scale for scale in legible if scale.spacing <= furthest] or legible
    return max(ticked, key=lambda scale: round(scale.place(high) - scale.place(low), 6))


def upright_scale(plot: Plot, low: float, high: float, rows: int) -> tuple[Scale, list[str]]:
    """A scale up the left side, and its edge for each row from the bottom."""
    rows = max(rows, LEAST_ROWS)
    scale = round_scale(low, high, rows, 2 if rows > 6 else 1, 5)
    ticks = [plot.tick(tick, scale.decimals) for tick in scale.ticks]
    margin = max(map(len, ticks)) + 2
    steps = (divmod(row, scale.spacing) for row in range(scale.size))
    return scale, [right("|" if between else f"{ticks[at]} +", margin) for at, between in steps]


def framed(
    plot: Plot, canvas: list[list[Stroke]], edges: list[str], places: list[int], columns: int
) -> list[list[Stroke]]:
    """A canvas, whose first row is the lowest, between its two axes. `places` are the points'."""
    lines = [[Stroke(edge), *joined(row)] for edge, row in zip(edges, canvas, strict=True)]
    margin, labels = len(edges[0]), [shorten(label, 12) for label in plot.labels]
    gap = (places[-1] - places[0]) / max(len(places) - 1, 1) or columns
    steps = [n * 10**power for power in range(5) for n in (1, 2, 5)]
    steps = [1, 2, 3, 6, 12, 24, 60, 120] if labels[0][:3] in MONTHS else steps
    every = next((n for n in steps if n * gap >= max(map(width, labels)) + 2), steps[-1])
    in_ones = all(b is not None and a == b - 1 for a, b in pairwise(plot.levels))
    rule, text = ["-"] * len(canvas[0]), ""
    for point, (level, label, x) in enumerate(zip(plot.levels, labels, places, strict=True)):
        start = min(margin + x - width(label) // 2, columns - width(label))
        if ((level or 0) if in_ones else point) % every == 0 and start > width(text):
            rule[x] = "+"
            text += " " * (start - width(text)) + label
    return [*reversed(lines), [Stroke(right("+", margin) + "".join(rule))], [Stroke(text)]]


def joined(cells: Sequence[Stroke]) -> list[Stroke]:
    runs = groupby(cells, lambda stroke: stroke.series)
    return [Stroke("".join(stroke.text for stroke in run), series) for series, run in runs]


def legend(plot: Plot, marks: str, columns: int, *others: str) -> list[list[Stroke]]:
    names = plot.names[: len(plot.names) // 2] if plot.sides else plot.names
    notes = [*others, *[f"{DIVIDER} projection starts"] * bool(plot.first_projected)]
    entries = [
        [Stroke(marks[series], series), Stroke(f" {shorten(name, columns - 2)}")]
        for series, name in enumerate(names)
        if name
    ]
    lines: list[list[Stroke]] = []
    for entry in (*entries, *([Stroke(note)] for note in notes)):
        if lines and sum(width(stroke.text) for stroke in lines[-1] + entry) + 3 <= columns:
            lines[-1] += [Stroke("   "), *entry]
        else:
            lines.append(entry)
    return lines
