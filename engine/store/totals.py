"""Adding up a variable over groups of levels, in the way that its definition allows."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate, with_axes
from engine.store.blocks import Window
from engine.store.projection import Projection
from engine.store.runs import Runs, add_up, any_in_run
from engine.store.variable import Variable


def totals_of(file: Projection, variable: Variable, window: Window, runs: Runs) -> Array:
    """Read a variable, and make one figure of each run of its cells."""
    values = file.read(variable, window)
    if all(len(run) == 1 for along in runs for run in along):
        return add_up(values, runs)
    if variable.aggregate == "ratio":
        return _totals_of_ratio(file, variable, values, window, runs)
    totals = combine(variable, values, weights_of(file, variable, window), runs)
    if variable.gaps and file.layers(file.variables[variable.gaps]):
        missing = gaps_of(file, variable, window) & np.isnan(values)
        return np.where(any_in_run(missing, runs), np.nan, totals)
    return totals


def _totals_of_ratio(
    file: Projection, variable: Variable, values: Array, window: Window, runs: Runs
) -> Array:
    """Work out a ratio on totals. If it has a weight, its mean stands in where a part is lacking.

    So it does for a user's copy of such a variable, whose cells do not follow from the parts.
    """
    from engine.store.ratio_totals import ratio_totals

    is_one_cell, has_total = _kinds_of_run(variable, runs)
    has_total = has_total & any_in_run(known(values), runs)
    totals = np.full(has_total.shape, np.nan)
    is_copy = variable.weight and variable.numerator and variable.name not in file.model.variables
    if not is_copy:
        totals = np.where(has_total, ratio_totals(file, variable, window, runs, totals_of), np.nan)
    if variable.weight:
        weights = weights_of(file, variable, window)
        totals = fill_missing(totals, combine(variable, values, weights, runs))
    return np.where(is_one_cell, add_up(values, runs), totals)


def runs_needed_for_totals(file: Projection, variable: Variable) -> list[str]:
    """Name the modules whose stored results are older than what a variable's totals rest on."""
    has_totals = any(
        each.count > 1 and variable.totals_over(each.name) for each in file.dimensions_of(variable)
    )
    parts = variable.weight or variables_in_totals(variable)
    is_lacking = any(
        name in file.model.later_variables and not file.layers(file.variables[name])
        for name in parts
        if np.isnan(file.variables[name].default)
    )
    if not (has_totals and is_lacking):
        return []
    records = {layer: file.record("run", layer) for layer in file.layers(variable)}
    # Only a run of the first release has no details.
    return [module for module, record in records.items() if record and "details" not in record]


def variables_in_totals(variable: Variable) -> list[str]:
    """Name the other variables that a variable's totals are worked out from."""
    if not variable.numerator:
        return list(variable.weight)
    from engine.notation.formulas import names_in, parse_formula

    parts = (variable.numerator, variable.denominator)
    return [name for part in parts for name in names_in(parse_formula(part))]


def weights_of(file: Projection, variable: Variable, window: Window) -> Array:
    """Read what a mean is weighted by, shaped to broadcast against the variable."""
    product = np.ones([1] * len(variable.dimensions))
    for name in variable.weight:
        weight = file.variables[name]
        product = product * with_axes(
            file.read(weight, window), weight.dimensions, variable.dimensions
        )
    return product


def gaps_of(file: Projection, variable: Variable, window: Window) -> Mask:
    """Mark the cells of a sparse variable that no total may leave out."""
    gaps = file.variables[variable.gaps]
    shared = [name for name in gaps.dimensions if name in variable.dimensions]
    others = tuple(at for at, name in enumerate(gaps.dimensions) if name not in shared)
    marks = any_along(known(file.read(gaps, {name: window[name] for name in shared})), others)
    return with_axes(marks, shared, variable.dimensions)


def combine(variable: Variable, values: Array, weights: Array, runs: Runs) -> Array:
    """Total each run of cells: by their sum, or by their weighted mean.

    A total is missing if a part is, or if the variable has none over that dimension. The empty
    cells of a sparse variable are left out.
    """
    is_one_cell, has_total = _kinds_of_run(variable, runs)
    if variable.sparse:
        present = known(values)
        has_total = has_total & (add_up(present.astype(float), runs) > 0)
        weights = np.where(present, weights, 0)
        values = fill_missing(values, 0)
    totals = add_up(values, runs)
    if variable.is_average and not is_one_cell.all():
        weights = np.broadcast_to(weights, values.shape)
        means = ratio(add_up(times_rate(weights, values), runs), add_up(weights, runs))
        totals = np.where(is_one_cell, totals, means)
    return np.where(has_total, totals, np.nan)


def _kinds_of_run(variable: Variable, runs: Runs) -> tuple[Mask, Mask]:
    """Mark the figures that are a single cell, and those that the variable's definition allows."""
    is_one_cell = has_total = np.ones([1] * len(runs), bool)
    for dimension, along in zip(variable.dimensions, runs, strict=True):
        lengths = np.array([len(run) for run in along])
        is_one_level = with_axes(lengths == 1, [dimension], variable.dimensions)
        is_one_cell = is_one_cell & is_one_level
        has_total = has_total & (is_one_level | variable.totals_over(dimension))
    return is_one_cell, has_total
