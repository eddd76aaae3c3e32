"""The schedule of a school that is away from its building for some years."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Array
from engine.models.ratios.enrollcast.arguments import (
    BadArgument,
    checked_entrants,
    checked_integer,
    checked_numbers,
    rows_by_grade,
)
from engine.models.ratios.enrollcast.matrix import projection_matrix
from engine.models.ratios.enrollcast.projecting import ScheduleStep
from labels.messages import plural, say


def swing_schedule(
    ratios: pd.DataFrame,
    horizon: int,
    swing_years: int,
    recovery: Any,
    entry: Any = None,
    grade_order: Sequence[Any] | None = None,
) -> list[ScheduleStep]:
    """Make a schedule for a school that is away: flat, then recovering, then on its ratios again.

    `recovery` has a multiplier for each year, or a row of them for each grade. `entry` is for the
    years after the recovery only.
    """
    usual_matrix = projection_matrix(ratios, grade_order)
    grades = list(usual_matrix.index)
    horizon = checked_integer("horizon", horizon, lowest=1)
    swing_years = checked_integer("swing_years", swing_years, lowest=0)
    recovering = _recovery_by_year_and_grade(recovery, grades)
    usual_years = horizon - swing_years - len(recovering)
    if usual_years < 0:
        raise BadArgument(
            say(
                "`swing_years`: expected a swing that fits the horizon of {horizon}, "
                "but got {swing_years} swing and {recovery_years} recovery years.",
                horizon=horizon,
                swing_years=swing_years,
                recovery_years=len(recovering),
            )
        )
    entrants = checked_entrants([] if entry is None else entry)
    if entrants.shape != (usual_years,):
        raise BadArgument(
            say(
                "`entry`: expected one figure for each year after the recovery ({years}), "
                "but got {given}.",
                years=usual_years,
                given=entrants.size,
            )
        )

    flat = np.ones((swing_years, len(grades)))
    schedule = []
    for multipliers in np.concatenate([flat, recovering]):
        matrix = pd.DataFrame(np.diag(multipliers), index=grades, columns=grades)
        schedule.append(ScheduleStep(matrix=matrix, entry=None))
    for count in entrants.tolist():
        schedule.append(ScheduleStep(matrix=usual_matrix.copy(), entry=count))
    return schedule


def _recovery_by_year_and_grade(recovery: Any, grades: list[Any]) -> Array:
    """Tabulate the multipliers. Rows without names are taken in the order of the grades."""
    if isinstance(recovery, Mapping):
        recovery = pd.DataFrame(list(recovery.values()), index=list(recovery))
    if isinstance(recovery, pd.DataFrame) and not isinstance(recovery.index, pd.RangeIndex):
        return rows_by_grade("recovery", recovery, grades).T
    numbers = checked_numbers("recovery", [] if recovery is None else recovery)
    if numbers.ndim > 2 or (numbers.ndim == 2 and len(numbers) != len(grades)):
        raise BadArgument(
            plural(
                len(numbers),
                "`recovery`: expected a row for each of the {grades} grades, but got {count} row.",
                "`recovery`: expected a row for each of the {grades} grades, but got {count} rows.",
                grades=len(grades),
            )
        )
    return np.broadcast_to(numbers, (len(grades), numbers.shape[-1])).T
