"""Schools that add a grade a year. Arrays are by school and grade, and a grade is a position."""

import numpy as np

from engine.arrays import Array, Integers, Mask, any_along
from engine.methods.grade_spans import FEW


def highest(taught: Mask) -> Integers:
    """Find each school's highest grade. For one that teaches none, it is the last of all."""
    position: Integers = taught.shape[-1] - 1 - np.argmax(taught[:, ::-1], axis=-1)
    return position


def has_added_a_grade(before: Array, now: Array) -> Mask:
    """Mark the schools whose oldest class has stayed on for a new grade, and is not very small."""
    top = highest(now > 0)
    oldest_class = np.take_along_axis(now, top[:, None], axis=-1)[:, 0]
    has_risen: Mask = any_along(before > 0, 1) & (top == highest(before > 0) + 1)
    return has_risen & (oldest_class > FEW)


def usual_highest(taught: Mask) -> Array:
    """Find, for each grade, where most of the schools that teach it end. Missing if none does."""
    ends_at = np.eye(taught.shape[-1])[highest(taught)]
    schools = taught.T.astype(float) @ ends_at
    return np.where(schools.any(axis=-1), np.argmax(schools, axis=-1), np.nan)
