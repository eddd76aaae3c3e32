"""What one page of a graph shows, whoever draws it: text, a picture or a workbook."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, any_along, known
from engine.notation.numbers import DecimalMark, restyled, show_number
from engine.refusal import Refusal
from engine.reports.library import Style
from engine.reports.table import Page, Table, shown_labels
from labels.text import printable

MOST_SERIES = 30
MOST_POINTS = 2000


class Plot(NamedTuple):
    style: Style
    labels: list[str]  # Of the points.
    levels: list[int | None]
    names: list[str]  # Of the series.
    columns: list[int]  # For each series, its column of the table.
    values: Array  # By point and series. Rates are in percent.
    first_projected: int  # 0 if the points do not go from history to projection.
    sides: list[str]  # A pyramid's two halves, each of which has half the series.
    are_counts: bool
    suffix: str
    decimal: DecimalMark

    def tick(self, value: float, decimals: int) -> str:
        number = show_number(abs(value) if self.sides else value, decimals)
        return restyled(number, self.decimal) + self.suffix

    @property
    def signs(self) -> Array:
        """-1 for the series on the left of a pyramid."""
        count = len(self.names)
        return np.where(np.arange(count) < count // 2 * bool(self.sides), -1.0, 1.0)


def plot_of(table: Table, page: Page) -> Plot:
    values = (
        page.values * np.array([100 if v.is_rate else 1 for v in table.variables])[page.variables]
    )
    halves = table.column_axes[0].headings if table.style == "pyramid" else ()
    sides = [printable(heading.label) for heading in halves] if len(halves) == 2 else []
    series = (
        list(range(values.shape[1])) if sides else np.flatnonzero(known(values).any(0)).tolist()
    )
    if len(series) > MOST_SERIES or len(values) > MOST_POINTS:
        raise Refusal(
            f"A graph shows at most {MOST_SERIES} series of {MOST_POINTS:,} points, and this one "
            f"has {len(series)} of {len(values):,}. Choose one level (--at), or group the levels."
        )
    skip = bool(sides)
    names = [shown_labels(table.column_axes[skip:], table.columns[at][skip:]) for at in series]
    ahead = any_along(page.projected & known(page.values), 1)
    over_time = bool(table.row_axes) and table.row_axes[0].name == "PERIOD"
    alone = sum(axis.shown for axis in table.row_axes) == 1
    return Plot(
        table.style,
        [printable(" ".join(shown_labels(table.row_axes, row))) for row in table.rows],
        [row[0].level if row and alone else None for row in table.rows],
        [printable(", ".join(name)) for name in names],
        series,
        values[:, series],
        int(np.argmax(ahead)) * over_time,
        sides,
        all(variable.is_count for variable in table.variables),
        "%" * (table.unit == "%"),
        table.decimal,
    )
