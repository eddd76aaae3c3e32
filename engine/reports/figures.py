"""One variable's figures under a table's headings, and which of them are projected."""

from collections.abc import Mapping

import numpy as np

from engine.arrays import Array, Mask, with_axes
from engine.reports.axes import Grouping
from engine.store.blocks import Window
from engine.store.projection import Projection
from engine.store.runs import any_in_run
from engine.store.totals import totals_of
from engine.store.variable import Variable

HISTORICAL = ord("h")  # The letter that a model's history variable has for a year of history.
ROUNDING_DUST = 1e-6


def figures_of(
    file: Projection, variable: Variable, groupings: Mapping[str, Grouping], axes: list[str]
) -> tuple[Array, Mask]:
    """Read a variable's figures, and which are projected, shaped to broadcast over these axes."""
    window = {name: grouping.levels for name, grouping in groupings.items()}
    runs = [groupings[name].runs for name in variable.dimensions]
    figures = as_counted(file, variable, totals_of(file, variable, window, runs))
    projected = any_in_run(_projected_cells(file, variable, window), runs)
    projected = np.broadcast_to(projected, figures.shape)

    # A dimension that has no axis in the table has been totalled, and is dropped here.
    own_axes = [name for name in variable.dimensions if name in axes]
    shape = [len(groupings[name].runs) for name in own_axes]
    figures = with_axes(figures.reshape(shape), own_axes, axes)
    projected = with_axes(projected.reshape(shape), own_axes, axes)

    # Along a dimension that the variable lacks, its figure belongs to the total and to no level.
    for name in axes:
        if name in groupings and name not in own_axes:
            level_count = file.dimensions[name].count
            is_total = np.array([len(run) == level_count for run in groupings[name].runs])
            figures = np.where(with_axes(is_total, [name], axes), figures, np.nan)
    return figures, projected


def as_counted(file: Projection, variable: Variable, totals: Array) -> Array:
    """Round up the totals of what the model counts in whole ones, such as teachers."""
    if variable.name not in file.model.round_up:
        return totals
    return np.ceil(totals - ROUNDING_DUST) + 0.0


def _projected_cells(file: Projection, variable: Variable, window: Window) -> Mask:
    """Mark the cells that belong to the projection and not to the history, shaped to broadcast."""
    history = file.variables.get(file.model.history)
    lacking = (
        [name for name in history.dimensions if name not in variable.dimensions] if history else []
    )
    if history is None or variable.is_text or not {*lacking} <= {*file.model.hide_empty}:
        return np.zeros([1] * len(variable.dimensions), bool)
    years = [year + variable.looks_ahead for year in window["PERIOD"]]
    shared = [name for name in history.dimensions if name not in lacking]
    letters = file.read(history, {**{name: window[name] for name in shared}, "PERIOD": years})
    if lacking:  # A figure of all levels together is projected if that of any level is.
        letters = np.fmax.reduce(letters, axis=tuple(map(history.dimensions.index, lacking)))
    is_unused = file.model.school_levels & np.isnan(letters).all(axis=0)
    # A year with no letter follows the end of the last run, if there was one.
    projected: Mask = (letters != HISTORICAL) & ~is_unused & bool(file.layers(history))
    return with_axes(projected, shared, variable.dimensions)
