"""Advancing enrolment by a schedule of matrices, one for each year."""

from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

import numpy as np
import pandas as pd

from engine.arrays import Array
from engine.models.ratios.enrollcast.arguments import (
    BadArgument,
    as_text,
    checked_entrants,
    checked_frame,
    checked_integer,
    checked_numbers,
    checked_year,
    listed,
    quoted,
    rows_by_grade,
    warn,
)
from engine.models.ratios.enrollcast.matrix import projection_matrix
from engine.models.ratios.methods.progression import transformed
from labels.messages import say


class ScheduleStep(TypedDict):
    """One year: the matrix is applied, and `entry`, unless None, replaces the lowest grade."""

    matrix: pd.DataFrame
    entry: float | None


def project_enrollment(
    base: "pd.DataFrame | pd.Series[Any] | Mapping[Any, float]",
    ratios: pd.DataFrame | None = None,
    horizon: int | None = None,
    entry: Any = None,
    schedule: Sequence[Any] | None = None,
    start_year: int | None = None,
) -> pd.DataFrame:
    """Project enrolment. Return the columns year, grade and enrollment, for the projected years.

    Give `ratios`, `horizon` and `entry`, or else a `schedule`: for each year a matrix, or a dict
    of `matrix` and `entry`. With no `entry`, the entry grade is held, with a warning.
    """
    pupils, base_year = _pupils_and_year(base)
    if schedule is None:
        schedule = _steady_schedule(pupils, ratios, horizon, entry)
    elif ratios is not None or entry is not None:
        raise BadArgument(
            "`schedule`: expected a schedule in place of `ratios` and `entry`, but got both."
        )
    steps = _checked_steps(schedule, horizon)
    grades = _grades_of(steps, pupils)

    enrolment = rows_by_grade("base", pupils, grades)
    projected = []
    for position, step in enumerate(steps):
        enrolment = _advance(f"schedule[{position}]", enrolment, step, grades)
        projected.append(enrolment)
    if np.isnan(projected).any():
        warn("Some enrolment is missing, because a figure or a ratio that it follows from is.")

    if start_year is not None:
        base_year = checked_year("start_year", start_year)
    years = base_year + 1 + np.arange(len(steps))
    return pd.DataFrame(
        {
            "year": np.repeat(years, len(grades)),
            "grade": grades * len(steps),
            "enrollment": np.concatenate(projected),
        }
    )


def _pupils_and_year(base: Any) -> "tuple[pd.Series[Any], int]":
    """Return the base's pupils by grade, and their year. That is 0 if the base names none."""
    if isinstance(base, Mapping | pd.Series):
        return pd.Series(base, dtype=object), 0
    frame = checked_frame("base", base, ("grade", "enrollment"))
    years = frame["year"].unique() if "year" in frame else [0]
    if len(years) > 1:
        raise BadArgument(
            say("`base`: expected the rows of one year, but got {years}.", years=listed(years))
        )
    return frame.set_index("grade")["enrollment"], checked_year("year", years[0])


def _steady_schedule(
    pupils: "pd.Series[Any]", ratios: pd.DataFrame | None, horizon: int | None, entry: Any
) -> list[ScheduleStep]:
    """Make the schedule that applies the same ratios in every year."""
    if ratios is None:
        raise BadArgument("`ratios`: expected either ratios or a schedule, but got neither.")
    matrix = projection_matrix(ratios)
    years = checked_integer("horizon", horizon, lowest=1)
    if entry is None:
        held = rows_by_grade("base", pupils, list(matrix.index))[0]
        warn(
            say(
                "There is no `entry`, so grade {grade} was held at {pupils:g}.",
                grade=as_text(matrix.index[0]),
                pupils=held,
            )
        )
        entry = [held] * years
    entrants = checked_entrants(entry)
    if entrants.shape != (years,):
        raise BadArgument(
            say(
                "`entry`: expected one figure for each projected year ({years}), but got {given}.",
                years=years,
                given=entrants.size,
            )
        )
    return [ScheduleStep(matrix=matrix, entry=count) for count in entrants.tolist()]


def _checked_steps(schedule: Sequence[Any], horizon: int | None) -> list[Mapping[str, Any]]:
    """Check a schedule's length. Return its steps, with a bare matrix made into one."""
    if not isinstance(schedule, list | tuple) or not schedule:
        raise BadArgument(
            say(
                "`schedule`: expected a list with a step for each year, but got {value}.",
                value=quoted(schedule),
            )
        )
    if horizon is not None and checked_integer("horizon", horizon, lowest=1) != len(schedule):
        raise BadArgument(
            say(
                "`horizon`: expected {length}, the length of the schedule, but got {horizon}.",
                length=len(schedule),
                horizon=horizon,
            )
        )
    return [step if isinstance(step, Mapping) else {"matrix": step} for step in schedule]


def _grades_of(steps: Sequence[Mapping[str, Any]], pupils: "pd.Series[Any]") -> list[Any]:
    """List the grades of the first matrix that names them, or else those of the base."""
    for step in steps:
        if isinstance(matrix := step.get("matrix"), pd.DataFrame):
            return list(matrix.index)
    return list(pupils.index)


def _advance(argument: str, enrolment: Array, step: Mapping[str, Any], grades: list[Any]) -> Array:
    """Apply one step of a schedule, and return the next year's enrolment."""
    if "matrix" not in step or not step.keys() <= {"matrix", "entry"}:
        raise BadArgument(
            say(
                "`{argument}`: expected the keys matrix and entry, but got {keys}.",
                argument=argument,
                keys=listed(step),
            )
        )
    following = transformed(enrolment, _checked_matrix(argument, step["matrix"], grades))
    if step.get("entry") is not None:
        entrants = checked_entrants(step["entry"])
        if entrants.shape != (1,):
            raise BadArgument(
                say(
                    "`entry`: expected one figure for each step (1), but got {given}.",
                    given=entrants.size,
                )
            )
        following[0] = entrants[0]
    return following


def _checked_matrix(argument: str, matrix: Any, grades: list[Any]) -> Array:
    """Return a square matrix. A data frame's rows and columns are put in the grades' order."""
    if isinstance(matrix, pd.DataFrame):
        rows_sorted = pd.DataFrame(rows_by_grade(argument, matrix, grades), columns=matrix.columns)
        matrix = rows_by_grade(argument, rows_sorted.T, grades).T
    numbers = checked_numbers(argument, matrix)
    if numbers.shape != (len(grades), len(grades)):
        raise BadArgument(
            say(
                "`{argument}`: expected a matrix of {size} by {size} grades, but got {shape}.",
                argument=argument,
                size=len(grades),
                shape=_shape_in_words(numbers.shape),
            )
        )
    return numbers


def _shape_in_words(shape: Sequence[int]) -> str:
    """Describe a shape, as in "2 by 3"."""
    if len(shape) == 1:
        return str(shape[0])
    return say("{first} by {rest}", first=shape[0], rest=_shape_in_words(shape[1:]))
