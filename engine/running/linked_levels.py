"""Fitting the values of another file's variable to this file's levels."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.arrays import Array, with_axes
from engine.running.run import at_levels
from engine.store.projection import Projection
from engine.store.totals import totals_of
from engine.store.variable import Variable
from labels import Dimension, fold
from labels.messages import listing, say

LEVELS_NAMED = 5


def fit_to_levels(
    source: Projection,
    theirs: Variable,
    ours: Variable,
    dimensions: Mapping[str, Dimension],
    notes: list[str],
) -> Array:
    """Read their values over our levels, and add to the notes what is doubtful.

    Raise ValueError with the cause and the next step.
    """
    is_alike = (theirs.is_text, theirs.is_rate) == (ours.is_text, ours.is_rate)
    if "string" in (theirs.type, ours.type) or not is_alike:
        raise ValueError(
            say(
                "{variable} there holds another kind of value. Link another variable",
                variable=theirs.name,
            )
        )
    for name in ours.dimensions:
        if name not in theirs.dimensions and dimensions[name].count > 1:
            raise ValueError(
                say(
                    "{variable} there is not by {dimension}. Link another variable",
                    variable=theirs.name,
                    dimension=name,
                )
            )
    totalled = []
    for there in source.dimensions_of(theirs):
        here = dimensions[there.name] if there.name in ours.dimensions else None
        if here is None or _takes_the_total(here, there):
            totalled.append(there.name)
        if here and here.kind == "named" and here.count == 1 < there.count:
            notes += _notes_on_a_lone_name(here, there, source)
    values = _total(source, theirs, totalled)
    for axis, there in enumerate(source.dimensions_of(theirs)):
        if there.name not in totalled:
            values = _by_level(values, axis, theirs, there, dimensions[there.name], notes)
    kept = [name for name in theirs.dimensions if name in ours.dimensions]
    values = values.reshape([dimensions[name].count for name in kept])
    return with_axes(values, kept, ours.dimensions)


def _takes_the_total(here: Dimension, there: Dimension) -> bool:
    """Tell whether our one level is their total. One that bears a name of theirs is not."""
    if here.count > 1 or here.is_numeric:
        return False
    return here.kind == "sex" or fold(here.label(here.start)) not in _keys(there)


def _notes_on_a_lone_name(here: Dimension, there: Dimension, source: Projection) -> list[str]:
    """Warn that a chosen name may be misspelt, or that the shipped name may mean the whole."""
    shipped = source.model.dimensions.get(there.name, there)
    is_chosen = here.label(here.start) != shipped.label(shipped.start)
    is_total = _takes_the_total(here, there)
    if is_chosen and is_total:
        return [
            say(
                "{path} has no {dimension} {level}, so the total of its {count:,} was taken. To "
                "take one of them, use its name here.",
                path=source.path,
                dimension=here.name,
                level=here.outline(),
                count=there.count,
            )
        ]
    if not is_chosen and not is_total:
        return [
            say(
                "Only {level} was taken, of the {count:,} in {path}. To take their total, give "
                "{dimension} another name here.",
                level=here.outline(),
                count=there.count,
                path=source.path,
                dimension=here.name,
            )
        ]
    return []


def _total(source: Projection, variable: Variable, totalled: list[str]) -> Array:
    """Read a variable's totals over some dimensions, each of which keeps an axis of length 1.

    Where the variable has no total, take the one value that all the levels have.
    """
    values = source.read(variable)
    window: dict[str, Sequence[int]] = {
        dimension.name: dimension.levels for dimension in source.dimensions_of(variable)
    }
    for axis, dimension in enumerate(source.dimensions_of(variable)):
        name = dimension.name
        if name not in totalled or dimension.count == 1 or variable.totals_over(name):
            continue
        first = values.take([0], axis)
        is_same = np.array_equal(np.broadcast_to(first, values.shape), values, equal_nan=True)
        if variable.is_count or not is_same:
            raise ValueError(
                say(
                    "{variable} there differs by {dimension}, and cannot be added up. Give both "
                    "files the same levels of {dimension}",
                    variable=variable.name,
                    dimension=name,
                )
            )
        values = first
        window[name] = [dimension.start]
    sizes = dict(zip(variable.dimensions, values.shape, strict=True))
    if all(sizes[name] == 1 for name in totalled):
        return values
    runs = [
        [range(size)] if name in totalled else [range(at, at + 1) for at in range(size)]
        for name, size in sizes.items()
    ]
    return totals_of(source, variable, window, runs)


def _by_level(
    values: Array,
    axis: int,
    variable: Variable,
    there: Dimension,
    here: Dimension,
    notes: list[str],
) -> Array:
    """Match their levels of one dimension to ours, by number or by name."""
    if here.kind == "sex" and there.count == 1:
        raise ValueError(
            say(
                "it has both sexes together. Give both files the same {dimension}",
                dimension=here.name,
            )
        )
    if (there.step, there.kind) != (here.step, here.kind):
        raise ValueError(
            say(
                "{dimension} is {theirs} there, in other steps or groups than here. Give both "
                "files the same",
                dimension=here.name,
                theirs=there.outline(),
            )
        )
    positions = {key: at for at, key in enumerate(_keys(there))}
    if here.open_ended and here.last in positions and variable.is_count:
        by_age = np.moveaxis(values, axis, 0)
        by_age[positions[here.last]] = by_age[positions[here.last] :].sum(axis=0)
    elif there.open_ended and not (here.open_ended and here.last == there.last):
        del positions[there.last]  # It stands for many ages there, and for one here.
    found = [positions.get(key, -1) for key in _keys(here)]
    if here.kind == "named" and -1 in found:
        absent = [here.label(level) for level, at in zip(here.levels, found, strict=True) if at < 0]
        names = _first_names(absent)
        if len(absent) == here.count:
            raise ValueError(
                say(
                    "{dimension} is {theirs} there, and {names} here. Rename them to match",
                    dimension=here.name,
                    theirs=there.outline(),
                    names=names,
                )
            )
        notes.append(
            say(
                "The linked file has no {dimension} {names}, so {variable} is missing there.",
                dimension=here.name,
                names=names,
                variable=variable.name,
            )
        )
    return at_levels(values, axis, range(there.count), found)


def _first_names(names: list[str]) -> str:
    if len(names) <= LEVELS_NAMED:
        return listing(names)
    return say(
        "{names} and {count:,} more",
        names=", ".join(names[:LEVELS_NAMED]),
        count=len(names) - LEVELS_NAMED,
    )


def _keys(dimension: Dimension) -> list[int | str]:
    """List what each level is matched by: its number, or its name in any spelling."""
    if dimension.kind == "named":
        return [fold(dimension.label(level)) for level in dimension.levels]
    return list(dimension.levels)
