"""Putting the grades of a history in order, from the lowest to the highest."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from engine.editing.levels import recogniser
from engine.models.ratios.enrollcast.arguments import (
    BadArgument,
    as_text,
    checked_grades,
    listed,
    warn,
)
from engine.store.model import DEFAULT_MODEL, load_model
from labels.messages import say


def ordered_grades(column: "pd.Series[Any]", grade_order: Sequence[Any] | None) -> list[Any]:
    """List a column's grades: in the order given, or else by category, by number or by name."""
    present = {as_text(grade): grade for grade in column.unique()}
    checked_grades("grade", present.values())
    if grade_order is not None:
        return _as_given(present, grade_order)
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes = column.cat.codes
        return list(column.cat.categories[codes.min() : codes.max() + 1])
    numbers = pd.to_numeric(pd.Series(list(present)), errors="coerce")
    if numbers.hasnans:
        return _by_name(present)
    return _by_number(list(present.values()), numbers)


def _as_given(present: Mapping[str, Any], grade_order: Sequence[Any]) -> list[Any]:
    if not set(present) <= set(checked_grades("grade_order", grade_order)):
        raise BadArgument(
            say(
                "`grade_order`: expected every grade of {present}, but got {given}.",
                present=listed(present),
                given=listed(grade_order),
            )
        )
    return list(grade_order)


def _by_number(grades: Sequence[Any], numbers: "pd.Series[Any]") -> list[Any]:
    in_order = [grades[position] for position in numbers.argsort()]
    if numbers.max() - numbers.min() >= len(grades):
        warn(
            say(
                "The grades {grades} skip a number. Each was taken to feed the next.",
                grades=listed(in_order),
            )
        )
    return in_order


def _by_name(present: Mapping[str, Any]) -> list[Any]:
    """Sort names such as K and First by their meaning, or by the alphabet if one is not known."""
    level_named = recogniser(load_model(DEFAULT_MODEL).dimensions["GRADE"]).level
    by_level = {level: name for name in present if (level := level_named(name)) is not None}
    if len(by_level) == len(present):
        grades = [present[by_level[level]] for level in sorted(by_level)]
        warning = say(
            "The grades were sorted by their names: {grades}. Give `grade_order` to be sure.",
            grades=listed(grades),
        )
    else:
        grades = [present[name] for name in sorted(present)]
        warning = say(
            "The grades were sorted in alphabetical order: {grades}. "
            "Give `grade_order` to be sure.",
            grades=listed(grades),
        )
    warn(warning)
    return grades
