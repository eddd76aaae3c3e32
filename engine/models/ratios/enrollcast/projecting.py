"""Advancing enrolment by a schedule of matrices, one for each year."""

from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

import numpy as np
import pandas as pd

from engine.arrays import Array
from engine.models.ratios.enrollcast.arguments import (
    BadArgument,
    counts,
    keys,
    named,
    warn,
    whole,
    with_columns,
)
from engine.models.ratios.enrollcast.ratios import projection_matrix
from engine.models.ratios.methods.progression import Swings, transformed


class Step(TypedDict):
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
    """The columns year, grade and enrollment, for the projected years.

    Give `ratios`, `horizon` and `entry`, or else a `schedule`: for each year a matrix, or a dict
    of `matrix` and `entry`. With no `entry`, the entry grade is held, with a warning.
    """
    pupils, base_year = _base(base)
    if schedule is None:
        if ratios is None:
            raise BadArgument("ratios", "either ratios or a schedule", "neither")
        matrix, years = projection_matrix(ratios), whole("horizon", horizon, 1)
        if entry is None:
            held = _ordered("base", pupils, list(matrix.index))[0]
            warn(f"There is no `entry`, so grade {named(matrix.index[:1])} was held at {held:g}.")
        entrants = [held] * years if entry is None else _entrants(entry, years, "projected year")
        schedule = [Step(matrix=matrix, entry=each) for each in entrants]
    elif ratios is not None or entry is not None:
        raise BadArgument("schedule", "a schedule in place of `ratios` and `entry`", "both")
    if not isinstance(schedule, list | tuple) or not schedule:
        raise BadArgument("schedule", "a list with a step for each year", repr(schedule)[:40])
    if horizon is not None and whole("horizon", horizon, 1) != len(schedule):
        raise BadArgument("horizon", f"{len(schedule)}, the length of the schedule", str(horizon))

    steps = [step if isinstance(step, Mapping) else {"matrix": step} for step in schedule]
    matrices = [step.get("matrix") for step in steps]
    grades = list(next((m for m in matrices if isinstance(m, pd.DataFrame)), pupils).index)
    enrolment = [_ordered("base", pupils, grades)]
    for number, step in enumerate(steps):
        enrolment.append(_advanced(f"schedule[{number}]", enrolment[-1], step, grades))
    if np.isnan(enrolment[1:]).any():
        warn("Some enrolment is missing, because a figure or a ratio that it follows from is.")
    first = 1 + (base_year if start_year is None else whole("start_year", start_year, 0, 9999))
    return pd.DataFrame(
        {
            "year": np.repeat(np.arange(first, first + len(steps)), len(grades)),
            "grade": grades * len(steps),
            "enrollment": np.concatenate(enrolment[1:]),
        }
    )


def swing_schedule(
    ratios: pd.DataFrame,
    horizon: int,
    swing_years: int,
    recovery: Any,
    entry: Any = None,
    grade_order: Sequence[Any] | None = None,
) -> list[Step]:
    """A schedule for a school that is away: flat, then recovering, then on its ratios again.

    `recovery` has a multiplier for each year, or a row of them for each grade. `entry` is for the
    years after the recovery only.
    """
    usual = projection_matrix(ratios, grade_order)
    grades, years = list(usual.index), whole("horizon", horizon, 1)
    flat, multipliers = whole("swing_years", swing_years, 0), _multipliers(recovery, grades)
    normal = years - flat - len(multipliers)
    if normal < 0:
        came = f"{flat} swing and {len(multipliers)} recovery years"
        raise BadArgument("swing_years", f"a swing that fits the horizon of {years}", came)
    entrants = _entrants([] if entry is None else entry, normal, "year after the recovery")
    swing = Swings(np.array([flat]), np.array([years - normal]), multipliers[:, None])
    diagonals = [
        swing.multipliers(t)[0] * np.ones(len(grades)) for t in range(1, years - normal + 1)
    ]
    return [
        *(Step(matrix=pd.DataFrame(np.diag(d), grades, grades), entry=None) for d in diagonals),
        *(Step(matrix=usual.copy(), entry=each) for each in entrants),
    ]


def _base(base: Any) -> "tuple[pd.Series[Any], int]":
    """Pupils by grade, and their year or 0."""
    if isinstance(base, Mapping | pd.Series):
        return pd.Series(base, dtype=object), 0
    frame = with_columns("base", base, ("grade", "enrollment"))
    years = frame["year"].unique() if "year" in frame else [0]
    if len(years) > 1:
        raise BadArgument("base", "the rows of one year", named(years))
    return frame.set_index("grade")["enrollment"], whole("year", years[0], 0, 9999)


def _ordered(name: str, figures: "pd.Series[Any] | pd.DataFrame", grades: list[Any]) -> Array:
    """The rows in the order of the grades."""
    theirs, ours = keys(name, figures.index), keys(name, grades)
    if {*theirs} != {*ours}:
        raise BadArgument(name, f"the grades {named(ours)}", named(theirs))
    return counts(name, figures)[[theirs.index(grade) for grade in ours]]


def _entrants(entry: Any, years: int, each: str) -> list[float]:
    if isinstance(entry, pd.DataFrame):
        column = "value" if "value" in entry and "enrollment" not in entry else "enrollment"
        frame = with_columns("entry", entry, [column])
        entry = (frame.sort_values("year") if "year" in frame else frame)[column]
    numbers = counts("entry", entry)
    if numbers.shape != (years,):
        raise BadArgument("entry", f"one figure for each {each} ({years})", str(numbers.size))
    return list(numbers.tolist())


def _multipliers(recovery: Any, grades: list[Any]) -> Array:
    """By year and grade."""
    if isinstance(recovery, Mapping):
        recovery = pd.DataFrame(list(recovery.values()), list(recovery))
    if isinstance(recovery, pd.DataFrame) and not isinstance(recovery.index, pd.RangeIndex):
        return _ordered("recovery", recovery, grades).T
    numbers = counts("recovery", [] if recovery is None else recovery)
    if numbers.ndim > 2 or (numbers.ndim == 2 and len(numbers) != len(grades)):
        came = f"{len(numbers)} rows"
        raise BadArgument("recovery", f"a row for each of the {len(grades)} grades", came)
    return np.broadcast_to(numbers, (len(grades), numbers.shape[-1])).T


def _advanced(name: str, enrolment: Array, step: Mapping[str, Any], grades: list[Any]) -> Array:
    if "matrix" not in step or not step.keys() <= {"matrix", "entry"}:
        raise BadArgument(name, "the keys matrix and entry", named(step))
    matrix = step["matrix"]
    if isinstance(matrix, pd.DataFrame):
        by_row = pd.DataFrame(_ordered(name, matrix, grades), columns=matrix.columns)
        matrix = _ordered(name, by_row.T, grades).T
    numbers, size = counts(name, matrix), len(grades)
    if numbers.shape != (size, size):
        came = " by ".join(map(str, numbers.shape))
        raise BadArgument(name, f"a matrix of {size} by {size} grades", came)
    following = transformed(enrolment, numbers)
    if step.get("entry") is not None:
        following[0] = _entrants(step["entry"], 1, "step")[0]
    return following
