"""The figures of a brief, year by year, for a whole file or one of its regions."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known
from engine.notation.numbers import DecimalMark, restyled
from engine.refusal import Refusal
from engine.reports.brief.outline import Figure
from engine.reports.cell_totals import (
    NamedCells,
    cells_named,
    lacking_totals,
    span_label,
    yearly_totals,
)
from engine.reports.figures import as_counted
from engine.reports.large_sums import UNNAMED, figure_in_words, is_sum_of_money, sum_in_words
from engine.settings import settings
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension, fold
from labels.messages import say
from labels.text import shorten

MOST_LEVELS = 12  # For which a figure is given one by one.
LONGEST_LEVEL = 40


class Years(NamedTuple):
    """The base year, and the years of the plan."""

    period: Dimension
    now: int
    plan: Sequence[int]

    @property
    def end(self) -> int:
        return self.plan[-1]

    @property
    def milestones(self) -> list[int]:
        """Now, midway and the end."""
        return sorted({self.now, self.plan[(len(self.plan) - 1) // 2], self.end})

    def label(self, *years: int) -> str:
        return span_label(self.period, years)


@dataclass(frozen=True)
class Series:
    figure: Figure
    label: str
    variable: Variable  # Its unit is the currency, if it is money.
    by_year: Mapping[int, float]
    decimal_mark: DecimalMark
    is_money: bool = False
    is_sum_of_money: bool = False
    entered_years: frozenset[int] = frozenset()

    def at(self, year: int) -> float:
        return self.by_year.get(year, math.nan)

    def total(self, years: Sequence[int]) -> float:
        return sum(map(self.at, years)) if years else math.nan

    def first_run(self, years: Sequence[int]) -> list[int]:
        """Find the first unbroken run of these years that has figures."""
        start = next((at for at, year in enumerate(years) if year in self.by_year), len(years))
        return list(takewhile(self.by_year.__contains__, years[start:]))

    @property
    def is_nothing(self) -> bool:
        return not any(self.by_year.values())

    def in_words(self, value: float) -> str:
        """Write a figure for a sentence."""
        variable = self.variable
        if self.is_sum_of_money:
            text = sum_in_words(variable, value, variable.unit)
        else:
            text = figure_in_words(variable, value, variable.unit if self.is_money else UNNAMED)
        return restyled(text, self.decimal_mark)


class Reader:
    """The reader of one file's figures, at the level of a dimension of place if one is given."""

    def __init__(self, file: Projection, dimension: str = "", place: str = "") -> None:
        self.file = file
        self._dimension = dimension
        self._decimal_mark = settings().decimal
        self._read: dict[Figure, list[Series]] = {}
        levels = file.dimensions[dimension] if dimension else None
        self.levels = (
            [at for at in levels.levels if fold(levels.label(at)) == fold(place)] if levels else []
        )

    def whole(self, figure: Figure) -> Series | None:
        """Read a figure that is not given by level. Give None if the file has none of it."""
        found = self.each(figure)
        return found[0] if len(found) == 1 else None

    def each(self, figure: Figure) -> list[Series]:
        """Read a figure, for each level of `by` at which there is any of it."""
        if figure not in self._read:
            with self.file.reading():
                found = (self._series_of(figure, text.strip()) for text in figure.cells.split("|"))
                self._read[figure] = next(filter(None, found), [])
        return self._read[figure]

    def _series_of(self, figure: Figure, text: str) -> list[Series]:
        if not (cells := self._cells(text)):
            return []
        if not figure.by:
            return self._summed_up(figure, figure.label, cells)
        dimension = self.file.dimensions[figure.by]
        found = []
        for level in dimension.levels:
            label = figure.label.format(level=shorten(dimension.label(level), LONGEST_LEVEL))
            parts = self._summed_up(figure, label, cells.at(**{figure.by: [level]}))
            found += [] if all(each.is_nothing for each in parts) else parts
            if len(found) > MOST_LEVELS:
                return []
        return found

    def _cells(self, text: str) -> NamedCells | None:
        """Find cells, unless the file lacks their levels, or has put its own variable there."""
        with suppress(Refusal):
            cells = cells_named(self.file, text)
            if cells.variable.name in self.file.displaced:
                return None
            if not self._dimension:
                return cells
            if self._dimension in cells.variable.dimensions and self.levels:
                return cells.at(**{self._dimension: self.levels})
            # An assumption for all places holds in each. A result of all is not that of one.
            return cells if self.file.layers(cells.variable) == [ENTERED] else None
        return None

    def _summed_up(self, figure: Figure, label: str, cells: NamedCells) -> list[Series]:
        """Give the cells' total. If they have none and differ, give their lowest and highest."""
        file, variable = self.file, cells.variable
        if figure.counts_cells:
            counts = known(self._by_year(cells, None)).sum(axis=1).astype(float)
            counted = cells._replace(variable=replace(variable, unit="", decimals=0))
            return self._series(figure, label, counted, counts) if counts.any() else []
        if not lacking_totals(file, cells):
            return self._series(figure, label, cells, yearly_totals(file, cells))
        values = self._by_year(cells, None)
        lowest, highest = np.fmin.reduce(values, axis=1), np.fmax.reduce(values, axis=1)
        if np.allclose(lowest, highest, equal_nan=True):
            return self._series(figure, label, cells, lowest)
        return [
            *self._series(figure, say("{label}, lowest", label=label), cells, lowest),
            *self._series(figure, say("{label}, highest", label=label), cells, highest),
        ]

    def _series(self, figure: Figure, label: str, cells: NamedCells, values: Array) -> list[Series]:
        file, variable = self.file, cells.variable
        if not known(values).any():
            return []
        values = as_counted(file, variable, values)
        years = np.array(file.dimensions["PERIOD"].levels)
        values = np.broadcast_to(values, years.shape)
        if figure.is_interpolated:
            values = np.interp(years, years[known(values)], values[known(values)])
        is_entered = np.zeros(years.shape, bool)
        for name in (variable.name, *figure.set_in):
            entered = self._by_year(cells._replace(variable=file.variables[name]), [ENTERED])
            is_entered |= known(entered).any(axis=1)
        series = Series(
            figure,
            label,
            replace(variable, unit=file.unit_of(variable)),
            dict(zip(years[known(values)].tolist(), values[known(values)].tolist(), strict=True)),
            self._decimal_mark,
            is_money=variable.unit == UNNAMED,
            is_sum_of_money=is_sum_of_money(variable),
            entered_years=frozenset(years[is_entered].tolist()),
        )
        return [series]

    def _by_year(self, cells: NamedCells, layers: Sequence[str] | None) -> Array:
        """Read the cells with a row for each year. With no years, there is one row."""
        values = self.file.read(cells.variable, cells.window, layers)
        return values.reshape(len(values) if "PERIOD" in cells.variable.dimensions else 1, -1)
