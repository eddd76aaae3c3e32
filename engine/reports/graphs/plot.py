"""What one page of a graph shows, whoever draws it: text, a picture or a workbook."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, any_along, first_marked, known
from engine.notation.numbers import DecimalMark, restyled, show_number
from engine.refusal import Refusal
from engine.reports.library import GraphStyle
from engine.reports.table import Table, TablePage, shown_labels
from labels.messages import say
from labels.text import printable

MOST_SERIES = 30
MOST_POINTS = 2000
PROJECTION_STARTS = "projection starts"  # The legend's name for the line that divides a graph.


class Plot(NamedTuple):
    """The points of a graph, which are its table's rows, and the series, which are its columns."""

    style: GraphStyle
    labels: list[str]  # Of the points.
    levels: list[int | None]  # Of the points, where they are numbered, as years and ages are.
    names: list[str]  # Of the series.
    columns: list[int]  # For each series, its column of the table.
    values: Array  # By point and series. Rates are in percent.
    first_projected: int | None  # The point at which history gives way to projection, if it does.
    sides: list[str]  # A pyramid's two halves, each of which has half the series.
    are_counts: bool
    in_percent: bool
    decimal_mark: DecimalMark

    @property
    def has_numbered_points(self) -> bool:
        return self.levels[0] is not None

    @property
    def legend_names(self) -> list[str]:
        """The names of the series. The two sides of a pyramid share theirs."""
        return self.names[: len(self.names) // 2] if self.sides else self.names

    def legend_entry(self, series: int) -> int:
        """Find the position of a series in `legend_names`."""
        return series % len(self.legend_names)

    def colour_of(self, series: int) -> int:
        """Number the colour of a series. A pyramid with no parts has one for each side."""
        return series if len(self.legend_names) == 1 else self.legend_entry(series)

    @property
    def signs(self) -> Array:
        """-1 for each series on the left of a pyramid, and 1 for any other."""
        signs = np.ones(len(self.names))
        if self.sides:
            signs[: len(self.names) // 2] = -1
        return signs

    def tick_label(self, value: float, decimals: int) -> str:
        """Write a number of the scale. Both sides of a pyramid are positive."""
        number = show_number(abs(value) if self.sides else value, decimals)
        label = restyled(number, self.decimal_mark)
        return f"{label}%" if self.in_percent else label


def plot_of(table: Table, page: TablePage) -> Plot:
    """Make the plot of a page. An empty column is no series, except on a side of a pyramid."""
    factors = np.array(
        [100 if each.is_rate else 1 / table.multiple(at) for at, each in enumerate(table.variables)]
    )
    values = page.values * factors[page.variable_numbers]
    sides = _pyramid_sides(table)
    if sides:
        columns = list(range(len(table.columns)))
    else:
        columns = np.flatnonzero(known(values).any(axis=0)).tolist()
    if len(columns) > MOST_SERIES or len(values) > MOST_POINTS:
        raise Refusal(
            say(
                "A graph shows at most {most_series} series of {most_points:,} points, and this "
                "one has {series} of {points:,}. Choose one level (--at), or group the levels.",
                most_series=MOST_SERIES,
                most_points=MOST_POINTS,
                series=len(columns),
                points=len(values),
            )
        )
    return Plot(
        style=table.style,
        labels=[printable(" ".join(shown_labels(table.row_axes, row))) for row in table.rows],
        levels=_point_levels(table),
        names=[_series_name(table, column, has_sides=bool(sides)) for column in columns],
        columns=columns,
        values=values[:, columns],
        first_projected=_first_projected(table, page),
        sides=sides,
        are_counts=all(variable.is_count for variable in table.variables),
        in_percent=table.unit == "%",
        decimal_mark=table.decimal_mark,
    )


def _pyramid_sides(table: Table) -> list[str]:
    """Name a pyramid's two sides. It has them only if its first column axis has two headings."""
    if table.style != "pyramid" or not table.column_axes:
        return []
    headings = table.column_axes[0].headings
    return [printable(heading.label) for heading in headings] if len(headings) == 2 else []


def _series_name(table: Table, column: int, *, has_sides: bool) -> str:
    """Name a series by the labels of its column, leaving out its side of a pyramid."""
    first_axis = 1 if has_sides else 0
    labels = shown_labels(table.column_axes[first_axis:], table.columns[column][first_axis:])
    return printable(", ".join(labels))


def _point_levels(table: Table) -> list[int | None]:
    """Give the level of each point. Points that have labels from several axes have none."""
    if sum(axis.shown for axis in table.row_axes) != 1:
        return [None] * len(table.rows)
    return [headings[0].level for headings in table.rows]


def _first_projected(table: Table, page: TablePage) -> int | None:
    """Find the first projected point, if the points are years and some history comes before it."""
    if not table.row_axes or table.row_axes[0].name != "PERIOD":
        return None
    first = first_marked(any_along(page.projected & known(page.values), axis=1))
    return None if first == 0 else first
