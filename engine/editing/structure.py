"""Changing a dimension's current levels and names. No value moves, and none is destroyed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.editing.levels import current_level, is_placeholder, recogniser, store_dimension
from engine.refusal import Refusal, refusing
from engine.store.change import Change
from engine.store.model import Model
from engine.store.projection import Projection
from labels import Dimension
from labels.dimension import BOTH_SEXES, MALE
from labels.messages import listing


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
    """`first` and `last` are for numbered levels, `add` and `rename` for named ones."""
    with file.change(f"Change the dimension {file.dimension(name).name}") as change:
        dimension = file.dimension(name)
        with refusing(advice="Nothing was changed."):
            if step is not None:
                dimension = _with_step(file.model, dimension, step)
            if first is not None or last is not None:
                dimension = _between(dimension, first, last)
            if add or rename:
                dimension = _renamed(file, dimension, add, rename or {})
            if count is not None:
                dimension = _with_count(dimension, count)
        put_dimension(file, change, dimension)
    return dimension


def put_dimension(file: Projection, change: Change, dimension: Dimension) -> None:
    """Store a dimension that is new or changed, if the file's figures can bear it."""
    if (old := file.dimensions.get(dimension.name)) is None:
        change.put_dimension(dimension)
        return
    if old.fixed and dimension.levels != old.levels:
        raise Refusal(f"The model needs just these levels of {old.name}. Rename them only.")
    if dimension.monthly != old.monthly and file.is_entered_along(old.name):
        raise Refusal(
            f"Figures were entered by {old.name}, and would not fit between years and months. "
            "Clear them first, or start a new file."
        )
    store_dimension(file, change, dimension)
    for variable in file.variables.values():
        if file.layers(variable):
            file.axes(variable)  # Refuses an array that is too large.


def reshaped(model: Model, dimension: Dimension, part: str, text: str) -> Dimension:
    """The dimension with its step, first, last, count or names as typed."""
    if part == "step":
        return _with_step(model, dimension, text)
    if part == "names":
        return dimension.with_names(text.split(","))
    if part == "count":
        return _with_count(dimension, int(text) if text.isdecimal() and len(text) < 9 else 0)
    if part == "last":
        return _between(dimension, None, text)
    first = _between(replace(dimension, count=1), text, text)
    length = (dimension.last - first.start) // dimension.increment + 1
    room = (dimension.highest - first.start) // dimension.increment + 1
    return replace(
        first, count=length if 0 < length <= dimension.maximum else min(dimension.count, room)
    )


def _between(dimension: Dimension, first: str | None, last: str | None) -> Dimension:
    if not dimension.is_numeric:
        raise Refusal(f"{dimension.name} has no first and last. Give its number of levels instead.")

    def level(text: str | None, otherwise: int) -> int:
        found = otherwise if text is None else recogniser(dimension).level(text)
        if found is None:
            raise ValueError(
                f"{text!r} is no level of {dimension.name}, as {dimension.key(otherwise)} is"
            )
        return found

    start, end = level(first, dimension.start), level(last, dimension.last)
    if dimension.kind == "time":  # Steps of five years may start in any year.
        end -= (end - start) % dimension.increment * (last is None)
        dimension = replace(dimension, start=start, count=1)
    return dimension.spanning(start, end)


def _with_step(model: Model, dimension: Dimension, step: str) -> Dimension:
    """Levels so many apart, or for time "month", where the model allows it."""
    if step == dimension.step:
        return dimension
    if step not in (steps := model.steps.get(dimension.name, ())):
        allowed = listing(steps or [dimension.step], "or")
        raise Refusal(f"In this model, the step of {dimension.name} can only be {allowed}.")
    if step != "month" and not dimension.monthly:
        return replace(dimension, increment=int(step))
    years = model.dimensions[dimension.name]
    if step != "month":
        return replace(years, start=dimension.start // 12, increment=int(step))
    return replace(years, start=dimension.start).in_months()


def _renamed(
    file: Projection, dimension: Dimension, add: Sequence[str], rename: Mapping[str, str]
) -> Dimension:
    if dimension.kind != "named":
        raise Refusal(f"The levels of {dimension.name} have no names to add or change.")
    names = dimension.names()
    for old, new in rename.items():
        names[current_level(dimension, old) - 1] = new
    if not add:
        return replace(dimension.with_names(names), count=dimension.count)
    if is_placeholder(file, dimension) and not rename and not file.is_entered_along(dimension.name):
        names = []
    return dimension.with_names([*names, *add])


def _with_count(dimension: Dimension, count: int) -> Dimension:
    if dimension.kind == "named" and count > len(dimension.names()):
        raise ValueError(f"{dimension.name} has names for {len(dimension.names()):,} levels only")
    if dimension.kind == "sex":
        return replace(dimension, start=BOTH_SEXES if count == 1 else MALE, count=count)
    return replace(dimension, count=count)
