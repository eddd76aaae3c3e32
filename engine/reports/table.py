"""A table's figures and headings, before any layout. Graphs are drawn from the same."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, known
from engine.reports.library import VARIABLE
from engine.store.variable import Variable

TOTAL = ("total",)  # The key of a total. No label can be taken for it.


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

    def show(self, which: int, value: float) -> str:
        """A value of variable number `which`."""
        variable = self.variables[which]
        return self.texts[value] if variable.is_text else variable.show(value, self.decimals)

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
        return _crossed(self.column_axes)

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
        shape = len(self.rows), len(self.columns)
        return Page(
            headings,
            self.page_title(number),
            self.values[index].reshape(shape),
            self.projected[index].reshape(shape),
            np.broadcast_to(which, self.values.shape)[index].reshape(shape),
        )


def shown_labels(axes: Sequence[Axis], headings: Sequence[Heading]) -> list[str]:
    return [heading.label for axis, heading in zip(axes, headings, strict=True) if axis.shown]


def _crossed(axes: Sequence[Axis]) -> list[tuple[Heading, ...]]:
    return list(product(*(axis.headings for axis in axes)))


def _mention(axis: Axis, heading: Heading) -> str:
    bare = heading.key == TOTAL and heading.label == "Total"
    bare |= heading.level is not None and heading.label[0].isdigit() and axis.name != "PERIOD"
    return f"{axis.title}: {heading.label}" if bare else heading.label
