"""Changing a dimension's current levels and names. No value moves, and none is destroyed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.editing.levels import (
    current_level,
    is_placeholder,
    mark_as_set,
    recogniser,
    store_dimension,
)
from engine.refusal import Refusal, refusing
from engine.store.change import Change
from engine.store.model import Model
from engine.store.projection import Projection
from engine.store.school_levels import GRADE, has_grades_in_levels
from engine.store.variable import Variable
from labels import Dimension
from labels.dimension import BOTH_SEXES, MALE
from labels.messages import listing, plural, say

MOST_DIGITS_IN_COUNT = 8


def set_dimension(
    file: Projection,
    name: str,
    *,
    first: str | None = None,
    last: str | None = None,
    count: int | None = None,
    step: str | None = None,
    add: Sequence[str] = (),
    rename: Mapping[str, str] | None = None,
) -> Dimension:
    """Change a dimension and store it. Return it as it now is.

    `first` and `last` are for numbered levels, `add` and `rename` for named ones.
    """
    summary = say("Change the dimension {dimension}", dimension=file.dimension(name).name)
    with file.change(summary) as change:
        dimension = file.dimension(name)  # Read inside the change: others may be editing the file.
        with refusing(advice="Nothing was changed."):
            if step is not None:
                dimension = _with_step(file.model, dimension, step)
            if first is not None or last is not None:
                dimension = _with_ends(dimension, first, last)
            if add or rename:
                dimension = _with_names(file, dimension, add, rename or {})
            if count is not None:
                dimension = _with_count(dimension, count)
        check_and_store_dimension(file, change, dimension)
        if add or any(given is not None for given in (first, last, count)):
            mark_as_set(change, dimension.name)
    return dimension


def make_room_for_grades(file: Projection, variable: Variable) -> None:
    """Widen GRADE, if a variable is by it and some level of school has come to last longer."""
    if has_grades_in_levels(file.model, variable):
        longest = int(np.nanmax([0, *file.durations()]))
        if longest > file.dimensions[GRADE].last:
            set_dimension(file, GRADE, last=str(longest))


def check_and_store_dimension(file: Projection, change: Change, dimension: Dimension) -> None:
    """Store a dimension that is new or changed, if the file's figures can bear it."""
    if (old := file.dimensions.get(dimension.name)) is None:
        change.put_dimension(dimension)
        return
    if old.fixed and dimension.levels != old.levels:
        raise Refusal(
            say(
                "The model needs just these levels of {dimension}. Rename them only.",
                dimension=old.name,
            )
        )
    if dimension.monthly != old.monthly and file.is_entered_along(old.name):
        raise Refusal(
            say(
                "Figures were entered by {dimension}, and would not fit between years and months. "
                "Clear them first, or start a new file.",
                dimension=old.name,
            )
        )
    store_dimension(file, change, dimension)
    for variable in file.variables.values():
        if file.layers(variable):
            file.axes(variable)  # Refuses an array that is too large.


def with_typed_part(model: Model, dimension: Dimension, part: str, text: str) -> Dimension:
    """Make a copy of a dimension with its step, names, count, last or first level as typed."""
    match part:
        case "step":
            return _with_step(model, dimension, text)
        case "names":
            return dimension.with_names(text.split(";" if ";" in text else ","))
        case "count":
            is_count = text.isdecimal() and len(text) <= MOST_DIGITS_IN_COUNT
            return _with_count(dimension, int(text) if is_count else 0)  # Zero is refused.
        case "last":
            return _with_ends(dimension, None, text)
        case _:
            return _with_first(dimension, text)


def _with_first(dimension: Dimension, first: str) -> Dimension:
    """Move the first level. Keep the last if that is possible, and else the number of levels."""
    moved = _with_ends(replace(dimension, count=1), first, first)
    count_to_last = (dimension.last - moved.start) // dimension.increment + 1
    if 0 < count_to_last <= dimension.maximum:
        return replace(moved, count=count_to_last)
    count_to_highest = (dimension.highest - moved.start) // dimension.increment + 1
    return replace(moved, count=min(dimension.count, count_to_highest))


def _with_ends(dimension: Dimension, first: str | None, last: str | None) -> Dimension:
    """Move the first and the last level. None leaves one where it is."""
    if not dimension.is_numeric:
        raise Refusal(
            say(
                "{dimension} has no first and last. Give its number of levels instead.",
                dimension=dimension.name,
            )
        )
    start = _typed_level(dimension, first, present=dimension.start)
    end = _typed_level(dimension, last, present=dimension.last)
    if dimension.kind == "time":  # Steps of five years may start in any year.
        if last is None:
            end -= (end - start) % dimension.increment
        dimension = replace(dimension, start=start, count=1)
    return dimension.spanning(start, end)


def _typed_level(dimension: Dimension, text: str | None, present: int) -> int:
    """Read the level that is to replace the `present` one. With no text, that one stays."""
    if text is None:
        return present
    level = recogniser(dimension).level(text)
    if level is None:
        raise ValueError(
            say(
                "{text!r} is no level of {dimension}, as {example} is",
                text=text,
                dimension=dimension.name,
                example=dimension.key(present),
            )
        )
    return level


def _with_step(model: Model, dimension: Dimension, step: str) -> Dimension:
    """Set the levels so many apart, or for time a "month" apart, where the model allows it."""
    step = step.strip().lower()
    if step == dimension.step:
        return dimension
    allowed = model.steps.get(dimension.name, ())
    if step not in allowed:
        raise Refusal(
            say(
                "In this model, the step of {dimension} can only be {steps}.",
                dimension=dimension.name,
                steps=listing(allowed or [dimension.step], "or"),
            )
        )
    if step != "month" and not dimension.monthly:
        return replace(dimension, increment=int(step))
    in_years = model.dimensions[dimension.name]
    if step == "month":
        return replace(in_years, start=dimension.start).in_months()
    return replace(in_years, start=dimension.start // 12, increment=int(step))


def _with_names(
    file: Projection, dimension: Dimension, add: Sequence[str], rename: Mapping[str, str]
) -> Dimension:
    """Rename levels and add new ones. The first names added replace an unused placeholder."""
    if dimension.kind != "named":
        raise Refusal(
            say(
                "The levels of {dimension} have no names to add or change.",
                dimension=dimension.name,
            )
        )
    names = dimension.names()
    for old, new in rename.items():
        names[current_level(dimension, old) - 1] = new
    if not add:
        return replace(dimension.with_names(names), count=dimension.count)  # Hidden ones stay so.
    if is_placeholder(file, dimension) and not rename and not file.is_entered_along(dimension.name):
        return dimension.with_names(add)
    return dimension.with_names([*names, *add])


def _with_count(dimension: Dimension, count: int) -> Dimension:
    if dimension.kind == "named" and count > len(dimension.names()):
        raise ValueError(
            plural(
                len(dimension.names()),
                "{dimension} has names for {count:,} level only",
                "{dimension} has names for {count:,} levels only",
                dimension=dimension.name,
            )
        )
    if dimension.kind == "sex":
        return replace(dimension, start=BOTH_SEXES if count == 1 else MALE, count=count)
    return replace(dimension, count=count)
