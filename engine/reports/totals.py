"""Adding up a variable over groups of levels, in the way that its definition allows."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate, with_axes
from engine.store.blocks import Window
from engine.store.projection import Projection
from engine.store.variable import Variable

# For each axis, the runs of positions that become one figure each.
Runs = Sequence[Sequence[range]]


def weights_of(file: Projection, variable: Variable, window: Window) -> Array:
    """What a mean is weighted by, shaped to broadcast against the variable."""
    product = np.ones([1] * len(variable.dimensions))
    for name in variable.weight:
        weight = file.variables[name]
        product = product * with_axes(
            file.read(weight, window), weight.dimensions, variable.dimensions
        )
    return product


def gaps_of(file: Projection, variable: Variable, window: Window) -> Mask:
    """The cells of a sparse variable that no total may leave out."""
    gaps = file.variables[variable.gaps]
    shared = [name for name in gaps.dimensions if name in variable.dimensions]
    others = tuple(at for at, name in enumerate(gaps.dimensions) if name not in shared)
    marks = any_along(known(file.read(gaps, {name: window[name] for name in shared})), others)
    return with_axes(marks, shared, variable.dimensions)


def combine(variable: Variable, values: Array, weights: Array, runs: Runs) -> Array:
    """A sum, or a weighted mean. It is missing if a part is, or if the variable has no total."""
    possible = np.ones([1] * values.ndim, bool)
    if variable.sparse:
        present = known(values)
        possible = add_up(present.astype(float), runs) > 0
        weights = np.where(present, weights, 0) if variable.weight else present.astype(float)
        values = fill_missing(values, 0)
    sums = add_up(values, runs)
    alone = np.ones([1] * values.ndim, bool)
    for axis, (dimension, along) in enumerate(zip(variable.dimensions, runs, strict=True)):
        shape = [-1 if at == axis else 1 for at in range(values.ndim)]
        single = np.reshape([len(run) == 1 for run in along], shape)
        alone, possible = alone & single, possible & (single | variable.totals_over(dimension))
    if variable.aggregate == "mean" and not alone.all():
        weights = np.broadcast_to(weights, values.shape)
        means = ratio(add_up(times_rate(weights, values), runs), add_up(weights, runs))
        sums = np.where(alone, sums, means)
    return np.where(possible, sums, np.nan)


def add_up(values: Array, runs: Runs) -> Array:
    for axis, along in enumerate(runs):
        result = values.take([run.start for run in along], axis)
        for at, run in enumerate(along):
            if len(run) > 1:
                part = np.moveaxis(values, axis, 0)[run.start : run.stop]
                np.moveaxis(result, axis, 0)[at] = part.sum(axis=0)
        values = result
    return values
