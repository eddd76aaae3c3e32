"""From a history of enrolment to its progression ratios."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Array, Integers, any_along, first_marked, known
from engine.models.ratios.enrollcast.arguments import (
    MOST_YEARS,
    BadArgument,
    as_text,
    checked_frame,
    checked_integer,
    checked_numbers,
    checked_year,
    listed,
    warn,
)
from engine.models.ratios.enrollcast.grade_order import ordered_grades
from engine.models.ratios.methods import progression
from labels.messages import listing, plural, say


def progression_ratios(
    data: pd.DataFrame,
    year: str = "year",
    grade: str = "grade",
    enrollment: str = "enrollment",
    method: str = "mean",
    n_years: int | None = None,
    weights: Sequence[float] | None = None,
    grade_order: Sequence[Any] | None = None,
) -> pd.DataFrame:
    """Estimate ratios from one row for each year and grade. Return grade_from, grade_to and ratio.

    `method` is mean, geometric, median, last, weighted or pooled. `n_years` keeps the latest
    transitions, and `weights` has one for each, from the latest to the oldest.
    """
    data = checked_frame("data", data, (year, grade, enrollment))
    _check_method(method, has_weights=weights is not None)
    grades = ordered_grades(data[grade], grade_order)
    if len(grades) < 2:
        raise BadArgument(
            say("`data`: expected at least two grades, but got only {grade}.", grade=listed(grades))
        )
    years, history = _by_year_and_grade(data, year, grade, enrollment, grades)
    transitions = _transitions(years, history, n_years)

    moves = progression.Moves.into(history, transitions)
    oldest_first = None if weights is None else _weights_oldest_first(weights, len(transitions))
    ratios = progression.average(moves, method, oldest_first)[1:]  # None leads into the lowest.
    without_ratio = [grades[position + 1] for position in np.flatnonzero(np.isnan(ratios))]
    if without_ratio:
        warn(
            say(
                "There is no ratio into grade {grades}: it or the grade below has no pupils.",
                grades=listed(without_ratio),
            )
        )
    return pd.DataFrame({"grade_from": grades[:-1], "grade_to": grades[1:], "ratio": ratios})


def _check_method(method: str, *, has_weights: bool) -> None:
    if method not in progression.AVERAGES:
        raise BadArgument(
            say(
                "`method`: expected {methods}, but got {method!r}.",
                methods=listing(progression.AVERAGES, "or"),
                method=method,
            )
        )
    if method == "weighted" and not has_weights:
        raise BadArgument(
            "`weights`: expected weights with method='weighted', and only then, "
            "but got method='weighted' without them."
        )
    if method != "weighted" and has_weights:
        raise BadArgument(
            say(
                "`weights`: expected weights with method='weighted', and only then, "
                "but got method={method!r} with them.",
                method=method,
            )
        )


def _by_year_and_grade(
    data: pd.DataFrame, year: str, grade: str, enrollment: str, grades: list[Any]
) -> tuple[Integers, Array]:
    """Tabulate the three named columns. Return every year from first to last, and the table."""
    year_of_row = np.array([_year_in(year, cell) for cell in data[year]])
    first, last = year_of_row.min(), year_of_row.max()
    years = np.arange(first, last + 1)
    if len(years) > MOST_YEARS:
        raise BadArgument(
            say(
                "`{argument}`: expected at most {most} years, but got {first} to {last}.",
                argument=year,
                most=MOST_YEARS,
                first=first,
                last=last,
            )
        )
    grade_of_row = pd.Index(map(as_text, grades)).get_indexer(pd.Index(map(as_text, data[grade])))
    cell_of_row = pd.Index(year_of_row * len(grades) + grade_of_row)
    if (row := first_marked(cell_of_row.duplicated())) is not None:
        raise BadArgument(
            say(
                "`data`: expected one row for each year and grade, of one school or one sum, "
                "but got several for grade {grade} in {year}.",
                grade=as_text(grades[grade_of_row[row]]),
                year=year_of_row[row],
            )
        )
    history = np.full((len(years), len(grades)), np.nan)
    history[year_of_row - first, grade_of_row] = checked_numbers(enrollment, data[enrollment])
    return years, history


def _year_in(column: str, cell: object) -> int:
    """Read a year, which may be written as text."""
    if isinstance(cell, str) and cell.strip().isdecimal():
        cell = int(cell)
    return checked_year(column, cell)


def _transitions(years: Integers, history: Array, n_years: int | None) -> list[int]:
    """Find the positions of the years that the ratios lead into. Warn of years without figures."""
    has_figures = any_along(known(history), 1)
    most = None if n_years is None else checked_integer("n_years", n_years, lowest=1)
    transitions = progression.transitions(has_figures, most)
    if not transitions:
        raise BadArgument(
            say(
                "`data`: expected two adjacent years, but got {years}.",
                years=listed(years[has_figures]),
            )
        )
    if not has_figures.all():
        warn(
            say(
                "There are no figures for {years}. No ratio spans a gap.",
                years=listed(years[~has_figures]),
            )
        )
    return transitions


def _weights_oldest_first(weights: Sequence[float], transitions: int) -> Array:
    """Check the weights, put them in the order of the years, and scale the largest to 1."""
    numbers = checked_numbers("weights", weights)
    if numbers.shape != (transitions,):
        raise BadArgument(
            plural(
                transitions,
                "`weights`: expected {count} weight, one for each pair of adjacent years "
                "from the latest to the oldest, but got {given}.",
                "`weights`: expected {count} weights, one for each pair of adjacent years "
                "from the latest to the oldest, but got {given}.",
                given=numbers.size,
            )
        )
    if np.isnan(numbers).any() or not numbers.any():
        raise BadArgument(
            say(
                "`weights`: expected weights of 0 or more, and not all 0, but got {weights}.",
                weights=", ".join(f"{weight:g}" for weight in numbers),
            )
        )
    return numbers[::-1] / float(numbers.max())
