"""From a history to its ratios, and from ratios to their matrix."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Array, any_along, known
from engine.editing.levels import recogniser
from engine.models.ratios.enrollcast.arguments import (
    MOST_YEARS,
    BadArgument,
    counts,
    key,
    keys,
    named,
    warn,
    whole,
    with_columns,
)
from engine.models.ratios.methods import progression
from engine.store.model import DEFAULT_MODEL, load_model
from labels.messages import listing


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
    """The columns grade_from, grade_to and ratio, from one row for each year and grade.

    `method` is mean, geometric, median, last, weighted or pooled. `n_years` keeps the latest
    transitions, and `weights` has one for each, from the latest to the oldest.
    """
    data = with_columns("data", data, (year, grade, enrollment))
    if method not in progression.AVERAGES:
        raise BadArgument("method", listing(progression.AVERAGES, "or"), repr(method))
    if (weights is None) == (method == "weighted"):
        came = f"method={method!r} with{'out' * (weights is None)} them"
        raise BadArgument("weights", "weights with method='weighted', and only then", came)
    grades = _in_order(data[grade], grade_order)
    years, history = _by_year_and_grade(data, year, grade, enrollment, grades)

    has_data = any_along(known(history), 1)
    used = progression.transitions(
        has_data, None if n_years is None else whole("n_years", n_years, 1)
    )
    if not used:
        raise BadArgument("data", "two adjacent years", named(np.array(years)[has_data]))
    if not has_data.all():
        warn(f"There are no figures for {named(np.array(years)[~has_data])}. No ratio spans a gap.")
    moves = progression.Moves.into(history, used)
    ratios = progression.average(moves, method, _weights(weights, len(used)))[1:]
    if np.isnan(ratios).any():
        empty = named(g for g, ratio in zip(grades[1:], ratios, strict=True) if np.isnan(ratio))
        warn(f"There is no ratio into grade {empty}: it or the grade below has no pupils.")
    return pd.DataFrame({"grade_from": grades[:-1], "grade_to": grades[1:], "ratio": ratios})


def projection_matrix(
    ratios: pd.DataFrame, grade_order: Sequence[Any] | None = None
) -> pd.DataFrame:
    """Next year's grades in the rows and this year's in the columns. The entry row is zero."""
    ratios = with_columns("ratios", ratios, ("grade_from", "grade_to", "ratio"))
    sources, targets = (
        keys("grade_from", ratios["grade_from"]),
        keys("grade_to", ratios["grade_to"]),
    )
    following = dict(zip(sources, targets, strict=True))
    chain = [source for source in sources if source not in targets][:1]
    while chain and chain[-1] in following:
        chain.append(following[chain[-1]])
    if len(chain) != len(ratios) + 1:
        came = named(f"{source} to {target}" for source, target in following.items())
        raise BadArgument("ratios", "one chain of grades, each fed by the one below", came)
    labels = {key(grade): grade for grade in (*ratios["grade_from"], *ratios["grade_to"])}
    grades = [labels[each] for each in chain] if grade_order is None else list(grade_order)
    if keys("grade_order", grades) != chain:
        raise BadArgument("grade_order", f"{named(chain)}, as in `ratios`", named(grades))
    by_source = dict(zip(sources, counts("ratio", ratios["ratio"]), strict=True))
    matrix = np.diag([by_source[source] for source in chain[:-1]], -1)
    return pd.DataFrame(matrix, index=grades, columns=grades)


def _weights(weights: Sequence[float] | None, count: int) -> Array | None:
    if weights is None:
        return None
    numbers = counts("weights", weights)
    if fault := progression.fault_in_weights(numbers, count):
        raise BadArgument("weights", *fault)
    return numbers[::-1] / float(numbers.max())


def _in_order(column: "pd.Series[Any]", order: Sequence[Any] | None) -> list[Any]:
    """The grades from the lowest to the highest."""
    present = {key(grade): grade for grade in column.unique()}
    keys("grade", present.values())
    if order is not None:
        if not present.keys() <= {*keys("grade_order", order)}:
            raise BadArgument("grade_order", f"every grade of {named(present)}", named(order))
        grades = list(order)
    elif isinstance(column.dtype, pd.CategoricalDtype):
        grades = list(column.cat.categories[column.cat.codes.min() : column.cat.codes.max() + 1])
    elif not (numbers := pd.to_numeric(pd.Series(list(present)), errors="coerce")).hasnans:
        grades = [list(present.values())[at] for at in numbers.argsort()]
        if numbers.max() - numbers.min() >= len(grades):
            warn(f"The grades {named(grades)} skip a number. Each was taken to feed the next.")
    else:
        level = recogniser(load_model(DEFAULT_MODEL).dimensions["GRADE"]).level
        levels = {name: at for name in present if (at := level(name)) is not None}
        by_level = len({*levels.values()}) == len(present)
        names = sorted(levels, key=levels.__getitem__) if by_level else sorted(present)
        grades = [present[name] for name in names]
        how = "by their names" if by_level else "in alphabetical order"
        warn(f"The grades were sorted {how}: {named(grades)}. Give `grade_order` to be sure.")
    if len(grades) < 2:
        raise BadArgument("data", "at least two grades", f"only {named(grades)}")
    return grades


def _by_year_and_grade(
    data: pd.DataFrame, year: str, grade: str, enrollment: str, grades: list[Any]
) -> tuple[range, Array]:
    written = (int(y) if isinstance(y, str) and y.strip().isdecimal() else y for y in data[year])
    rows = np.array([whole(year, each, 0, 9999) for each in written])
    years = range(rows.min(), rows.max() + 1)
    if len(years) > MOST_YEARS:
        raise BadArgument(year, f"at most {MOST_YEARS} years", f"{years[0]} to {years[-1]}")
    columns = pd.Index(map(key, grades)).get_indexer(pd.Index(map(key, data[grade])))
    for at in np.flatnonzero(pd.Index(rows * len(grades) + columns).duplicated())[:1]:
        came = f"several for grade {key(grades[columns[at]])} in {rows[at]}"
        raise BadArgument("data", "one row for each year and grade, of one school or one sum", came)
    history = np.full((len(years), len(grades)), np.nan)
    history[rows - years.start, columns] = counts(enrollment, data[enrollment])
    return years, history
