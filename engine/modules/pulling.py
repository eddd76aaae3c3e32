"""Taking a linked variable from its source, over this file's levels. A copy is kept."""

import os
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, aligned, known, some
from engine.modules.links import Link, signature_of
from engine.modules.run import pick
from engine.modules.states import out_of_date
from engine.refusal import Refusal, counted, listing
from engine.store.change import Change
from engine.store.contents import ENTERED, LINKED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension, fold


class Pulled(NamedTuple):
    values: Array
    signature: int | None
    notes: list[str]


def pull(file: Projection, name: str, link: Link, dimensions: Mapping[str, Dimension]) -> Pulled:
    variable = file.variables[name]
    window = {each: dimensions[each].levels for each in variable.dimensions}
    if not os.path.exists(link.path):
        if (name, LINKED) not in file.digests:
            raise Refusal(
                f"{name} is linked to {link.path}, which is not there, and no copy was kept yet. "
                "Put the file back, or remove the link."
            )
        note = f"{link.path} is not there, so the copy of {name} from the last run was used."
        return Pulled(file.read(variable, window, [LINKED]), None, [note])

    notes: list[str] = []
    with Projection(link.path) as source, source.reading():
        theirs = source.variable(link.variable)
        try:
            values = _fitted(source, theirs, variable, dimensions, notes)
        except ValueError as error:
            raise Refusal(f"{name} cannot be taken from {link.path}: {error}.") from None
        if stale := out_of_date(source, [theirs.name]):
            notes.append(
                f"{theirs.name} in {link.path} is out of date. Run {listing(stale)} there."
            )
        mark = signature_of(source, theirs)
    entered = file.read(variable, window, [ENTERED])
    _check_start(variable, link, dimensions, values, entered)
    if pinned := int((known(entered) & known(values)).sum()):
        notes.append(
            f"{name} has {counted(pinned, 'entered cell')}, which were used in place of those of "
            f"{link.path}. Clear {name} to use that file's figures."
        )
    return Pulled(values, mark, notes)


def store_pulled(
    file: Projection, change: Change, name: str, pulled: Pulled, dimensions: Mapping[str, Dimension]
) -> None:
    if pulled.signature is not None:
        axes = [dimensions[each].levels for each in file.variables[name].dimensions]
        change.put_results(name, LINKED, axes, pulled.values)
        change.put_record("pulled", name, pulled.signature)


def _fitted(
    source: Projection,
    theirs: Variable,
    ours: Variable,
    dimensions: Mapping[str, Dimension],
    notes: list[str],
) -> Array:
    """Their values over our levels. Raises ValueError with the cause and the next step."""
    if (
        (theirs.type == "string")
        or theirs.is_text != ours.is_text
        or theirs.is_rate != ours.is_rate
    ):
        raise ValueError(f"{theirs.name} there holds another kind of value. Link another variable")
    for name in ours.dimensions:
        if name not in theirs.dimensions and dimensions[name].count > 1:
            raise ValueError(f"{theirs.name} there is not by {name}. Link another variable")
    values = source.read(theirs)
    for axis, there in enumerate(source.dimensions_of(theirs)):
        here = dimensions[there.name] if there.name in ours.dimensions else None
        if here is None or _takes_the_total(here, there):
            values = _total(values, axis, theirs, there)
        else:
            values = _by_level(values, axis, theirs, there, here, notes)
    if not known(values).any():
        raise ValueError(
            f"{theirs.name} there has no figures for this file's levels. Run that file, or check "
            "its years"
        )
    kept = [name for name in theirs.dimensions if name in ours.dimensions]
    values = values.reshape([dimensions[name].count for name in kept])
    return aligned(values, kept, ours.dimensions)


def _takes_the_total(here: Dimension, there: Dimension) -> bool:
    """A lone region that bears the name of one of theirs is that one, and not their sum."""
    if here.count > 1 or here.is_numeric:
        return False
    return here.kind == "sex" or fold(here.label(here.start)) not in _keys(there)


def _total(values: Array, axis: int, variable: Variable, dimension: Dimension) -> Array:
    if variable.is_count and (dimension.count == 1 or variable.totals_over(dimension.name)):
        return np.asarray(values.sum(axis, keepdims=True))
    first = values.take([0], axis)
    if not np.array_equal(np.broadcast_to(first, values.shape), values, equal_nan=True):
        raise ValueError(
            f"{variable.name} there differs by {dimension.name}, and cannot be added up. Give both "
            f"files the same levels of {dimension.name}"
        )
    return first


def _by_level(
    values: Array,
    axis: int,
    variable: Variable,
    there: Dimension,
    here: Dimension,
    notes: list[str],
) -> Array:
    if (there.step, there.kind) != (here.step, here.kind) or (
        here.kind == "sex" and there.count == 1
    ):
        raise ValueError(
            f"{here.name} is {there.outline()} there, in other steps or groups than here"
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
        names = listing([*absent[:5], *[f"{len(absent) - 5:,} more"] * (len(absent) > 5)])
        if len(absent) == here.count:
            raise ValueError(
                f"{here.name} is {there.outline()} there, and {names} here. Rename them to match"
            )
        notes.append(
            f"The linked file has no {here.name} {names}, so {variable.name} is missing there."
        )
    return pick(values, axis, range(there.count), found)


def _keys(dimension: Dimension) -> list[int | str]:
    named = dimension.kind == "named"
    return [fold(dimension.label(level)) if named else level for level in dimension.levels]


def _check_start(
    variable: Variable,
    link: Link,
    dimensions: Mapping[str, Dimension],
    values: Array,
    entered: Array,
) -> None:
    """A source may start late only as the continuation of figures that were entered."""
    if "PERIOD" not in variable.dimensions:
        return
    period, axis = dimensions["PERIOD"], variable.dimensions.index("PERIOD")
    others = tuple(at for at in range(values.ndim) if at != axis)
    start = int(np.argmax(some(known(values), others)))
    continues = (
        some(known(entered), others)[:start].all() and (known(values) & ~known(entered)).any()
    )
    if start and not continues:
        late, first = period.label(period.levels[start]), period.label(period.start)
        raise Refusal(
            f"{link.variable} in {link.path} starts in {late}, and this file starts in {first}. "
            f"Use a source that starts by {first}, start PERIOD in {late}, or enter "
            f"{variable.name} for the years before {late} alone."
        )
