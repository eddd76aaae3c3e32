"""The figures of the part of a page that is on the screen. Only that part is read."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, fill_missing, known, ratio, times_rate, with_axes
from engine.store.blocks import Cells
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.totals import weights_of
from engine.store.variable import Variable
from hostui.app.grid.position import Position

MOST_ROWS_TOTALLED = 1000  # A total needs the whole column, which would slow a longer one.


class Sheet(NamedTuple):
    """Each array is by row and column. `origins` indexes `layers`, and is -1 where none has it."""

    rows: range
    columns: range
    values: Array
    origins: Integers
    layers: list[str]
    weights: Array | None  # None if there are no totals.

    def value(self, row: int, column: int) -> float:
        return float(self.values[self._index(row, column)])

    def origin(self, row: int, column: int) -> str:
        """The module that computed a cell, ENTERED, or the empty string."""
        return [*self.layers, ""][int(self.origins[self._index(row, column)])]

    @property
    def entered(self) -> Array:
        last = len(self.layers) - 1 if ENTERED in self.layers else len(self.layers)
        return np.where(self.origins == last, self.values, np.nan)

    def with_value(self, row: int, column: int, value: float) -> "Sheet":
        values = self.values.copy()
        values[self._index(row, column)] = value
        return self._replace(values=values)

    def total(self, variable: Variable, column: int) -> float:
        """A count is summed so far, to check against the paper. A mean needs every row."""
        assert self.weights is not None
        at = column - self.columns.start
        values, weights = self.values[:, at], self.weights[:, at]
        if not known(values).any():
            return math.nan
        if variable.is_count:
            return float(np.nansum(values))
        return float(ratio(times_rate(weights, values).sum(), np.asarray(weights.sum())))

    def _index(self, row: int, column: int) -> tuple[int, int]:
        return row - self.rows.start, column - self.columns.start


def has_totals(variable: Variable, position: Position) -> bool:
    down = position.down
    return bool(down and 1 < down.count <= MOST_ROWS_TOTALLED and variable.totals_over(down.name))


def read_sheet(
    file: Projection, variable: Variable, position: Position, rows: range, columns: range
) -> Sheet:
    window = position.window(rows, columns)

    def flat(values: Array) -> Array:
        whole = np.broadcast_to(values, [len(window[name]) for name in variable.dimensions])
        return with_axes(whole, variable.dimensions, position.axes()).reshape(
            len(rows), len(columns)
        )

    with file.reading():
        layers = file.layers(variable)
        values = np.full((len(rows), len(columns)), variable.default)
        origins = np.full(values.shape, -1)
        for number, layer in enumerate(layers):
            held = flat(file.read(variable, window, [layer]))
            values, origins = fill_missing(held, values), np.where(known(held), number, origins)
        totalled = has_totals(variable, position)
        weights = flat(weights_of(file, variable, window)) if totalled else None
    return Sheet(rows, columns, values, origins, layers, weights)


def cells_of(position: Position, row: int, column: int, values: Array) -> Cells:
    """The cells of a block that have a value, with its corner at this place on the page."""
    spots = np.argwhere(known(values))
    levels = np.tile(np.array(position.cell, np.int64), (len(spots), 1))
    for axis, (dimension, start) in enumerate(((position.down, row), (position.across, column))):
        if dimension:
            along = dimension.start + (start + spots[:, axis]) * dimension.increment
            levels[:, list(position.at).index(dimension.name)] = along
    return Cells(levels, values[known(values)])
