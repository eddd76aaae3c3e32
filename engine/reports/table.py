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
from engine.reports.library import FILE, VARIABLE, Style
from engine.settings import settings
from engine.store.variable import Variable
from labels.text import printable

TOTAL: object = ("total",)  # The key of a total. No label can be taken for it.


class Heading(NamedTuple):
    """One place along an axis. Files are aligned by `key`."""

    key: object
    label: str
    level: int | None = None  # Where that number means something, as a year's does.


class Axis(NamedTuple):
    name: str
    title: str
    headings: Sequence[Heading]
    shown: bool = True


class Page(NamedTuple):
    """Two-dimensional: `values`, `projected` and `variables` are by row and column."""

    headings: tuple[Heading, ...]
    title: str
    values: Array
    projected: Mask
    variables: Integers


@dataclass(frozen=True)
class Table:
    """`values` and `projected` have the axes of the pages, then the rows, then the columns."""

    name: str
    title: str
    source: str
    notes: tuple[str, ...]
    out_of_date: str
    variables: Sequence[Variable]
    page_axes: Sequence[Axis]
    row_axes: Sequence[Axis]
    column_axes: Sequence[Axis]
    values: Array
    projected: Mask
    decimals: int | None
    texts: Mapping[float, str]  # What the values of text variables stand for.
    style: Style = "line"
    which: Integers | None = None  # Each figure's variable, where the VARIABLE axis does not say.

    @cached_property
    def decimal(self) -> DecimalMark:
        return settings().decimal

    def show(self, which: int, value: float) -> str:
        """A value of variable number `which`."""
        variable = self.variables[which]
        if variable.is_text:
            return printable(self.texts[value])
        return restyled(variable.show(value, self.decimals), self.decimal)

    def page_axis(self, name: str) -> Axis | None:
        return next((axis for axis in self.page_axes if axis.name == name and axis.shown), None)

    def only(self, name: str, position: int) -> "Table":
        """The pages at one heading of a page axis."""
        axes = list(self.page_axes)
        at = [axis.name for axis in axes].index(name)
        axes[at] = axes[at]._replace(headings=[axes[at].headings[position]])
        values, projected = self.values.take([position], at), self.projected.take([position], at)
        return replace(self, page_axes=axes, values=values, projected=projected)

    @property
    def unit(self) -> str:
        """The unit that all the figures share, if they do."""
        units = {variable.unit for variable in self.variables}
        return units.pop() if len(units) == 1 else ""

    @cached_property
    def rows(self) -> list[tuple[Heading, ...]]:
        return _crossed(self.row_axes)

    @cached_property
    def columns(self) -> list[tuple[Heading, ...]]:
        crossed = _crossed(self.column_axes)
        return [crossed[at] for at in self._filled_columns]

    @cached_property
    def _filled_columns(self) -> list[int]:
        """Not every variable has every heading: the parity index has no column for boys."""
        count = math.prod(len(axis.headings) for axis in self.column_axes)
        shown = [axis.name for axis in self.column_axes if axis.shown]
        if VARIABLE not in shown or FILE in shown or self.style == "pyramid":
            return list(range(count))
        filled = any_along(known(self.values).reshape(-1, count), axis=0)
        return [at for at in range(count) if filled[at] or not filled.any()]

    @cached_property
    def _filled_pages(self) -> Integers:
        return np.argwhere(known(self.values).any(axis=tuple(self._body_axes)))

    @property
    def _body_axes(self) -> range:
        return range(len(self.page_axes), self.values.ndim)

    @property
    def page_count(self) -> int:
        """Pages with no figure are left out."""
        return len(self._filled_pages)

    def pages(self) -> Iterator[Page]:
        return map(self.page, range(self.page_count))

    def page_title(self, number: int) -> str:
        pairs = zip(self.page_axes, self._filled_pages[number], strict=True)
        return ", ".join(_mention(axis, axis.headings[at]) for axis, at in pairs if axis.shown)

    def page(self, number: int) -> Page:
        index = tuple(self._filled_pages[number].tolist())
        headings = tuple(axis.headings[at] for axis, at in zip(self.page_axes, index, strict=True))
        names = [axis.name for axis in (*self.page_axes, *self.row_axes, *self.column_axes)]
        which = np.arange(len(self.variables)).reshape([-1 if n == VARIABLE else 1 for n in names])
        which = which if self.which is None else self.which
        shape, kept = (len(self.rows), -1), self._filled_columns
        return Page(
            headings,
            self.page_title(number),
            self.values[index].reshape(shape)[:, kept],
            self.projected[index].reshape(shape)[:, kept],
            np.broadcast_to(which, self.values.shape)[index].reshape(shape)[:, kept],
        )


def shown_labels(axes: Sequence[Axis], headings: Sequence[Heading]) -> list[str]:
    return [heading.label for axis, heading in zip(axes, headings, strict=True) if axis.shown]


def _crossed(axes: Sequence[Axis]) -> list[tuple[Heading, ...]]:
    return list(product(*(axis.headings for axis in axes)))


def _mention(axis: Axis, heading: Heading) -> str:
    bare = heading.key == TOTAL and heading.label == "Total"
    bare |= heading.level is not None and heading.label[:1].isdigit() and axis.name != "PERIOD"
    return f"{axis.title}: {heading.label}" if bare else heading.label
