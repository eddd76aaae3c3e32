"""Runs of neighbouring cells, each of which becomes one figure of a table."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Array, Mask

# For each axis, the runs of positions that become one figure each.
Runs = Sequence[Sequence[range]]


def add_up(values: Array, runs: Runs) -> Array:
    """Sum each run of cells. An axis of length 1 stays so, to be broadcast."""
    for axis, along in enumerate(runs):
        if values.shape[axis] == 1 and any(run.stop > 1 for run in along):
            continue
        sums = values.take([run.start for run in along], axis)
        for position, run in enumerate(along):
            if len(run) > 1:
                part = np.moveaxis(values, axis, 0)[run.start : run.stop]
                np.moveaxis(sums, axis, 0)[position] = part.sum(axis=0)
        values = sums
    return values


def any_in_run(marks: Mask, runs: Runs) -> Mask:
    """Tell whether each run has a marked cell."""
    return np.asarray(add_up(marks.astype(float), runs) > 0)
