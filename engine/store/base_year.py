"""The base year of a file: the last of its history."""

import numpy as np

from engine.arrays import any_along, known
from engine.store.contents import ENTERED, LINKED
from engine.store.projection import Projection


def base_year(file: Projection) -> int | None:
    """Find it as the last run did. Before any run, it is the last year with most of its pupils."""
    with file.reading():
        history = file.variables.get(file.model.history)
        if history and set(file.layers(history)) - {ENTERED}:
            is_history = file.read(history) == ord("h")
            years = np.flatnonzero(any_along(is_history, tuple(range(1, is_history.ndim))))
            return file.dimensions["PERIOD"].levels[years[-1]] if years.size else None
        return last_year_counted(file)


def last_year_counted(file: Projection) -> int | None:
    """Find the last year in which the model's first count that has entries is mostly filled in."""
    for variable in file.variables.values():
        if variable.is_count_by_year and {ENTERED, LINKED} & {*file.layers(variable)}:
            counts = file.read(variable, layers=[LINKED, ENTERED])
            filled = known(counts).reshape(len(counts), -1).sum(axis=1)
            years = np.flatnonzero(2 * filled > filled.max())
            return file.dimensions["PERIOD"].levels[years[-1]] if years.size else None
    return None
