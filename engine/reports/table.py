"""A table's figures and headings, before any layout. Graphs are drawn from the same."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, any_along, known
from engine.notation.numbers import DecimalMark, restyled
from engine.reports.library import FILE, VARIABLE, GraphStyle
from engine.settings import settings
from engine.store.variable import Variable
from labels.text import printable

TOTAL: object = ("total",)  # The key of a total. No label can be taken for it.
PERCENT_MARK = " (%)"  # Ends the heading of a rate that stands among other units.


class Heading(NamedTuple):
    """One place along an axis. Files are aligned by `key`."""

    key: object
    label: str
    level: int | None = None  # Where that number means something, as a year's does.


class Axis(NamedTuple):
    """The headings of a dimension, of the variables or of the files."""

    name: str
    title: str
    headings: Sequence[Heading]
    shown: bool = True  # False where its one heading would tell the reader nothing.

    def positions(self) -> dict[object, int]:
        """Give the position of each heading, by its key."""
        return {heading.key: position for position, heading in enumerate(self.headings)}


class TablePage(NamedTuple):
    """The figures under one heading of each page axis. The arrays are by row and column."""

    headings: tuple[Heading, ...]
    title: str
    values: Array
    projected: Mask
    variable_numbers: Integers  # Positions in the table's `variables`.


@dataclass(frozen=True)
class Table:
    """Figures with their headings, title and notes.

    `values` and `projected` have the axes of the pages, then the rows, then the columns.
    """

    name: str
    title: str
    source: str
    notes: tuple[str, ...]
    out_of_date: str  # Advice on what to run again. Empty if the figures are up to date.
    variables: Sequence[Variable]
    page_axes: Sequence[Axis]
    row_axes: Sequence[Axis]
    column_axes: Sequence[Axis]
    values: Array
    projected: Mask
    decimals: int | None  # With None, each variable has its own.
    texts: Mapping[float, str]  # What the values of text variables stand for.
    style: GraphStyle = "line"
    # The position of each figure's variable in `variables`, shaped to broadcast against `values`.
    variable_numbers: Integers | int = 0
    # Not every level has every grade or variable, so empty rows are left out.
    is_ragged: bool = False
    # For each variable, what its values are divided by when shown, such as a million.
    multiples: Sequence[int] = ()

    @property
    def axes(self) -> list[Axis]:
        return [*self.page_axes, *self.row_axes, *self.column_axes]

    def multiple(self, variable_number: int) -> int:
        return self.multiples[variable_number] if self.multiples else 1

    @cached_property
    def decimal_mark(self) -> DecimalMark:
        return settings().decimal

    @property
    def unit(self) -> str:
        """The unit that all the figures share, if they do."""
        units = {variable.unit for variable in self.variables}
        return units.pop() if len(units) == 1 else ""

    def show(self, variable_number: int, value: float) -> str:
        """Write a value as its variable is shown, in the user's style of numbers."""
        variable = self.variables[variable_number]
        if variable.is_text:
            return printable(self.texts[value])
        text = variable.show(value / self.multiple(variable_number), self.decimals)
        return restyled(text, self.decimal_mark)

    @cached_property
    def rows(self) -> list[tuple[Heading, ...]]:
        """For each row that is kept, its heading on each row axis."""
        combinations = _combinations(self.row_axes)
        return [combinations[row] for row in self._kept_rows]

    @cached_property
    def columns(self) -> list[tuple[Heading, ...]]:
        """For each column that is kept, its heading on each column axis."""
        combinations = _combinations(self.column_axes)
        return [combinations[column] for column in self._kept_columns]

    @property
    def page_count(self) -> int:
        """The number of pages. Those with no figure are left out."""
        return len(self._page_indices)

    def pages(self) -> Iterator[TablePage]:
        return map(self.page, range(self.page_count))

    def page(self, number: int) -> TablePage:
        index = tuple(self._page_indices[number].tolist())
        shape = (math.prod(len(axis.headings) for axis in self.row_axes), -1)
        kept = np.ix_(self._kept_rows, self._kept_columns)
        variable_numbers = np.broadcast_to(self.variable_numbers, self.values.shape)
        return TablePage(
            headings=self._page_headings(number),
            title=self.page_title(number),
            values=self.values[index].reshape(shape)[kept],
            projected=self.projected[index].reshape(shape)[kept],
            variable_numbers=variable_numbers[index].reshape(shape)[kept],
        )

    def page_title(self, number: int) -> str:
        pairs = zip(self.page_axes, self._page_headings(number), strict=True)
        return ", ".join(_page_label(axis, heading) for axis, heading in pairs if axis.shown)

    def pages_at(self, axis_name: str, position: int) -> "Table":
        """Make a table of only the pages at one heading of a page axis."""
        return self.keeping([axis.name for axis in self.page_axes].index(axis_name), [position])

    def keeping(self, axis_number: int, positions: Sequence[int]) -> "Table":
        """Make a table of only these headings of one of its axes."""
        axes = self.axes
        headings = axes[axis_number].headings
        axes[axis_number] = axes[axis_number]._replace(headings=[headings[at] for at in positions])
        numbers = np.asarray(self.variable_numbers)
        if numbers.ndim and numbers.shape[axis_number] > 1:
            numbers = numbers.take(positions, axis=axis_number)
        return replace(
            self.with_axes(axes),
            values=self.values.take(positions, axis=axis_number),
            projected=self.projected.take(positions, axis=axis_number),
            variable_numbers=numbers,
        )

    def with_axes(self, axes: Sequence[Axis]) -> "Table":
        """Put others in place of its axes, in the same order."""
        first_row = len(self.page_axes)
        first_column = first_row + len(self.row_axes)
        return replace(
            self,
            page_axes=axes[:first_row],
            row_axes=axes[first_row:first_column],
            column_axes=axes[first_column:],
        )

    def arranged(self, rows: Sequence[Axis], columns: Sequence[Axis]) -> "Table":
        """Share out its row and column axes anew."""
        names = [axis.name for axis in self.axes]
        order = [names.index(axis.name) for axis in (*self.page_axes, *rows, *columns)]
        return replace(
            self,
            row_axes=rows,
            column_axes=columns,
            values=self.values.transpose(order),
            projected=self.projected.transpose(order),
            variable_numbers=np.asarray(self.variable_numbers).transpose(order),
        )

    def _page_headings(self, number: int) -> tuple[Heading, ...]:
        pairs = zip(self.page_axes, self._page_indices[number].tolist(), strict=True)
        return tuple(axis.headings[position] for axis, position in pairs)

    @cached_property
    def _page_indices(self) -> Integers:
        """For each page that has a figure, its position on each page axis."""
        row_and_column_axes = tuple(range(len(self.page_axes), self.values.ndim))
        return np.argwhere(known(self.values).any(axis=row_and_column_axes))

    @cached_property
    def _kept_rows(self) -> list[int]:
        count = math.prod(len(axis.headings) for axis in self.row_axes)
        if not self.is_ragged or len(self.row_axes) < 2:
            return list(range(count))
        pages = math.prod(len(axis.headings) for axis in self.page_axes)
        has_figures = any_along(known(self.values).reshape(pages, count, -1), (0, 2))
        return np.flatnonzero(has_figures).tolist()

    @cached_property
    def _kept_columns(self) -> list[int]:
        """The positions of the columns to show.

        Not every variable has every heading: the parity index has no column for boys. But files
        that are compared, and the two sides of a pyramid, need the same columns as each other.
        """
        count = math.prod(len(axis.headings) for axis in self.column_axes)
        shown = [axis.name for axis in self.column_axes if axis.shown]
        if (
            (VARIABLE in shown or (self.is_ragged and len(shown) > 1))
            and FILE not in shown
            and self.style != "pyramid"
        ):
            has_figures = any_along(known(self.values).reshape(-1, count), axis=0)
            if has_figures.any():
                return np.flatnonzero(has_figures).tolist()
        return list(range(count))


def shown_labels(axes: Sequence[Axis], headings: Sequence[Heading]) -> list[str]:
    """List the labels of a row or a column, leaving out those of axes that are not shown."""
    return [heading.label for axis, heading in zip(axes, headings, strict=True) if axis.shown]


def _combinations(axes: Sequence[Axis]) -> list[tuple[Heading, ...]]:
    return list(product(*(axis.headings for axis in axes)))


def _page_label(axis: Axis, heading: Heading) -> str:
    """Label a page. A label that says little by itself, such as 6 or Total, follows its axis."""
    is_bare_total = heading.key == TOTAL and heading.label == "Total"
    is_number = heading.level is not None and heading.label[:1].isdigit()
    if is_bare_total or (is_number and axis.name != "PERIOD"):
        return f"{axis.title}: {heading.label}"
    return heading.label
