"""The figures of a part of a page, such as the part on the screen. Only that part is read."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, fill_missing, known, ratio, times_rate, with_axes
from engine.editing.targets import path_to_targets
from engine.running.states import out_of_date
from engine.store.blocks import Window
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.totals import totals_of, weights_of
from engine.store.variable import Variable
from hostui.app.grid.position import Position

MOST_ROWS_TOTALLED = 1000  # A total needs the whole column, which would slow a longer one.
NO_LAYER = -1
ON_PATH = "on the way to the target"  # Stands as a layer until the next run.


class PageFigures(NamedTuple):
    """Some rows and columns of a page. Each array is by row and column."""

    rows: range
    columns: range
    values: Array
    origins: Integers  # The index in `layers` of the one that gives the value, or NO_LAYER.
    layers: list[str]
    weights: Array | None  # None if there are no totals.
    ratios: Array | None  # By column, the totals of a ratio. Its own cells do not give them.
    targets: Mask

    @property
    def entered(self) -> Array:
        """The values that were entered, with NaN in the other cells."""
        if ENTERED not in self.layers:
            return np.full_like(self.values, np.nan)
        return np.where(self.origins == self.layers.index(ENTERED), self.values, np.nan)

    def value(self, row: int, column: int) -> float:
        return float(self.values[self._index(row, column)])

    def origin(self, row: int, column: int) -> str | None:
        """Name the layer that gives a cell's value, such as ENTERED or a module, if any does."""
        origin = int(self.origins[self._index(row, column)])
        return None if origin == NO_LAYER else self.layers[origin]

    def is_target(self, row: int, column: int) -> bool:
        return bool(self.targets[self._index(row, column)])

    def with_value(self, row: int, column: int, value: float) -> "PageFigures":
        values = self.values.copy()
        values[self._index(row, column)] = value
        return self._replace(values=values)

    def total(self, variable: Variable, column: int) -> float:
        """Total a column.

        A count is summed so far, to check against the paper. A mean needs every row.
        """
        assert self.weights is not None
        index = column - self.columns.start
        if self.ratios is not None:
            return float(self.ratios[index])
        values = self.values[:, index]
        weights = self.weights[:, index]
        if not known(values).any():
            return math.nan
        if variable.is_count:
            return float(np.nansum(values))
        if variable.sparse:
            values, weights = values[known(values)], weights[known(values)]
        return float(ratio(times_rate(weights, values).sum(), np.asarray(weights.sum())))

    def _index(self, row: int, column: int) -> tuple[int, int]:
        return row - self.rows.start, column - self.columns.start


def has_totals(variable: Variable, position: Position) -> bool:
    """Tell whether the page has a row of totals."""
    down = position.down
    if down is None:
        return False
    return 1 < down.count <= MOST_ROWS_TOTALLED and variable.totals_over(down.name)


def read_figures(
    file: Projection, variable: Variable, position: Position, rows: range, columns: range
) -> PageFigures:
    """Read some rows and columns of the cursor's page, and note where each value comes from."""
    window = position.window(rows, columns)
    shape = (len(rows), len(columns))

    def by_row_and_column(values: Array) -> Array:
        whole = np.broadcast_to(values, [len(window[name]) for name in variable.dimensions])
        return with_axes(whole, variable.dimensions, position.axes()).reshape(shape)

    with file.reading():
        layers = file.layers(variable)
        values = np.full(shape, file.default_of(variable))
        origins = np.full(shape, NO_LAYER)
        for index, layer in enumerate(layers):
            layer_values = by_row_and_column(file.read(variable, window, [layer]))
            values = fill_missing(layer_values, values)
            origins = np.where(known(layer_values), index, origins)
        targets = np.zeros(shape, bool)
        if variable.name in file.model.drivers:
            path, marks = path_to_targets(file, variable, window)
            targets = by_row_and_column(marks.astype(float)) > 0
            if known(path).any() and (layers == [ENTERED] or out_of_date(file, [variable.name])):
                is_on_path = known(by_row_and_column(path)) & ~targets
                values = np.where(is_on_path, by_row_and_column(path), values)
                origins = np.where(is_on_path, len(layers), origins)
                layers = [*layers, ON_PATH]
        weights = ratios = None
        if has_totals(variable, position):
            weights = by_row_and_column(weights_of(file, variable, window))
            if variable.aggregate == "ratio":
                ratios = _column_totals(file, variable, position, window)
    return PageFigures(
        rows=rows,
        columns=columns,
        values=values,
        origins=origins,
        layers=layers,
        weights=weights,
        ratios=ratios,
        targets=targets,
    )


def _column_totals(
    file: Projection, variable: Variable, position: Position, window: Window
) -> Array:
    assert position.down is not None
    runs = []
    for name in variable.dimensions:
        size = len(window[name])
        is_down = name == position.down.name
        runs.append([range(size)] if is_down else [range(at, at + 1) for at in range(size)])
    return totals_of(file, variable, window, runs).ravel()
