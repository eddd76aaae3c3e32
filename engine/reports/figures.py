"""One variable's figures under a table's headings, and which of them are projected."""

from collections.abc import Mapping

import numpy as np

from engine.arrays import Array, Mask, with_axes
from engine.reports.axes import Cut
from engine.store.blocks import Window
from engine.store.projection import Projection
from engine.store.totals import add_up, combine, gaps_of, weights_of
from engine.store.variable import Variable


def figures_of(
    file: Projection, variable: Variable, cuts: Mapping[str, Cut], names: list[str]
) -> tuple[Array, Mask]:
    """One variable, and which of its figures are projected, shaped for the table's axes."""
    window = {name: cut.levels for name, cut in cuts.items()}
    runs = [cuts[name].runs for name in variable.dimensions]
    values = file.read(variable, window)
    needs_weights = any(len(run) > 1 for along in runs for run in along)
    weights = weights_of(file, variable, window) if needs_weights else np.ones(())
    figures = combine(variable, values, weights, runs)
    if needs_weights and variable.gaps and file.layers(file.variables[variable.gaps]):
        missing = gaps_of(file, variable, window) & np.isnan(values)
        figures = np.where(add_up(missing.astype(float), runs) > 0, np.nan, figures)
    ahead = _years_ahead(file, variable, window)
    ahead_runs = [r if n > 1 else [range(1)] for r, n in zip(runs, ahead.shape, strict=True)]
    ahead = np.broadcast_to(add_up(ahead, ahead_runs), figures.shape)

    kept = [name for name in variable.dimensions if name in names]
    shape = [len(cuts[name].runs) for name in kept]
    figures, ahead = (with_axes(each.reshape(shape), kept, names) for each in (figures, ahead))
    for name in names:
        if name in cuts and name not in kept:  # It belongs to the whole, not to any one level.
            whole = [len(run) == file.dimensions[name].count for run in cuts[name].runs]
            figures = np.where(with_axes(np.array(whole), [name], names), figures, np.nan)
    return figures, ahead > 0


def _years_ahead(file: Projection, variable: Variable, window: Window) -> Array:
    """1 where a figure belongs to the projection and not to the history."""
    history = file.variables.get(file.model.history)
    if history is None or variable.is_text or not {*history.dimensions} <= {*variable.dimensions}:
        return np.zeros([1] * len(variable.dimensions))
    years = [year + variable.looks_ahead for year in window["PERIOD"]]
    letters = file.read(history, {**window, "PERIOD": years})
    # A year with no letter follows the end of the last run, if there was one.
    ahead = (letters != ord("h")) & bool(file.layers(history))
    return with_axes(ahead.astype(float), history.dimensions, variable.dimensions)
