"""Grades that count from 1 within each level of school, in a model that has `school_levels`.

The usual levels are the five that such a model ships with. A planner may rename them.
"""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Array, Mask
from engine.store.model import Model
from engine.store.variable import Variable
from labels import Dimension, fold

LEVEL, GRADE, DURATION, ENTAGE = "LEVEL", "GRADE", "DURATION", "ENTAGE"


class Usual(IntEnum):
    PRE_PRIMARY = 0
    PRIMARY = 1
    LOWER_SECONDARY = 2
    UPPER_SECONDARY = 3
    TERTIARY = 4


USUAL_YEARS = dict(zip(Usual, (3, 6, 3, 3, 5), strict=True))
USUAL_ENTRANCE_AGE = 6  # To primary school.
SCHOOL = (Usual.PRIMARY, Usual.LOWER_SECONDARY, Usual.UPPER_SECONDARY)  # Each feeds the next.


def has_grades_in_levels(model: Model, variable: Variable) -> bool:
    return model.school_levels and {LEVEL, GRADE} <= {*variable.dimensions}


def usual_levels(model: Model, levels: Dimension) -> dict[Usual, int]:
    """Find each usual level's position: by its name, or if it was renamed by its place."""
    shipped = [fold(name) for name in model.dimensions[LEVEL].names()]
    names = [fold(name) for name in levels.names()]
    found = {}
    for usual, name in zip(Usual, shipped, strict=True):
        if name in names:
            found[usual] = names.index(name)
        elif len(names) >= len(shipped) and names[usual] not in shipped:
            found[usual] = int(usual)
    return {usual: position for usual, position in found.items() if position < levels.count}


def beyond_duration(variable: Variable, cells: NDArray[np.integer], durations: Array) -> Mask:
    """Mark the cells in a grade that their level does not have. `cells` has a row of levels each.

    `durations` is by the position of the level, and is missing where any grade will do.
    """
    levels, grades = (cells[:, variable.dimensions.index(name)] for name in (LEVEL, GRADE))
    is_beyond: Mask = grades > np.append(durations, np.nan).take(levels - 1, mode="clip")
    return is_beyond
