"""Taking a linked variable from its source, over this file's levels. A copy is kept."""

import os
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, any_along, known, ratio, times_rate, with_axes
from engine.refusal import Refusal, counted
from engine.running.links import Link, signature_of
from engine.running.run import at_levels
from engine.running.states import out_of_date
from engine.store.change import Change
from engine.store.contents import ENTERED, LINKED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension, fold
from labels.messages import listing


class Pulled(NamedTuple):
    values: Array
    signature: int | None
    notes: list[str]


def pull(file: Projection, name: str, link: Link, dimensions: Mapping[str, Dimension]) -> Pulled:
    variable = file.variables[name]
    window = {each: dimensions[each].levels for each in variable.dimensions}
    # What only comes along with a link's first variable may be lacking, in part or in whole.
    is_extra = any(name in each["variables"][1:] for each in file.model.links.values())
    if not os.path.exists(link.path):
        if (name, LINKED) not in file.digests and not is_extra:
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
            starts, period = source.dimensions["PERIOD"].start, dimensions["PERIOD"]
            if starts > period.last and not known(values).any():
                raise _too_late(variable, link, period, starts)
            _check_values(theirs, variable, values, may_be_empty=is_extra)
        except ValueError as error:
            raise Refusal(f"{name} cannot be taken from {link.path}: {error}.") from None
        if stale := out_of_date(source, [theirs.name]):
            notes.append(
                f"{theirs.name} in {link.path} is out of date. Run {listing(stale)} there."
            )
        notes += _differences(file, name, source)
        mark = signature_of(source, theirs)
    entered = file.read(variable, window, [ENTERED])
    if "PERIOD" in variable.dimensions and not is_extra:
        notes += _check_years(variable, link, dimensions["PERIOD"], values, entered)
    if pinned := int((known(entered) & known(values)).sum()):
        notes.append(
            f"{name} has {counted(pinned, 'entered cell')}, used in place of the figures of "
            f"{link.path}. Clear {name} to use that file's."
        )
    return Pulled(values, mark, notes)


def store_pulled(
    file: Projection, change: Change, name: str, pulled: Pulled, dimensions: Mapping[str, Dimension]
) -> None:
    if pulled.signature is not None:
        axes = [dimensions[each].levels for each in file.variables[name].dimensions]
        change.put_results(name, LINKED, axes, pulled.values)
        change.put_record("pulled", name, pulled.signature)


def _differences(file: Projection, name: str, source: Projection) -> list[str]:
    """Of the dimensions that a link needs alike in both files, although `name` is not by them."""
    return [
        f"{each} is {there.outline()} in {source.path}, and {file.dimensions[each].outline()} "
        f"here. {consequence}"
        for link in file.model.links.values()
        if name == link["variables"][0]
        for each, consequence in link.get("alike", {}).items()
        if (there := source.dimensions.get(each)) and there.levels != file.dimensions[each].levels
    ]


def _fitted(
    source: Projection,
    theirs: Variable,
    ours: Variable,
    dimensions: Mapping[str, Dimension],
    notes: list[str],
) -> Array:
    """Their values over our levels. Raises ValueError with the cause and the next step."""
    is_alike = (theirs.is_text, theirs.is_rate) == (ours.is_text, ours.is_rate)
    if "string" in (theirs.type, ours.type) or not is_alike:
        raise ValueError(f"{theirs.name} there holds another kind of value. Link another variable")
    for name in ours.dimensions:
        if name not in theirs.dimensions and dimensions[name].count > 1:
            raise ValueError(f"{theirs.name} there is not by {name}. Link another variable")
    values, summed = source.read(theirs), []
    for axis, there in enumerate(source.dimensions_of(theirs)):
        here = dimensions[there.name] if there.name in ours.dimensions else None
        if here is None or _takes_the_total(here, there):
            summed.append(axis)
        if here and here.kind == "named" and here.count == 1 < there.count:
            notes += _doubts_of_a_lone_name(here, there, source)
    values = _total(source, theirs, values, summed)
    for axis, there in enumerate(source.dimensions_of(theirs)):
        if axis not in summed:
            values = _by_level(values, axis, theirs, there, dimensions[there.name], notes)
    kept = [name for name in theirs.dimensions if name in ours.dimensions]
    values = values.reshape([dimensions[name].count for name in kept])
    return with_axes(values, kept, ours.dimensions)


def _takes_the_total(here: Dimension, there: Dimension) -> bool:
    """A lone region that bears the name of one of theirs is that one, and not their sum."""
    if here.count > 1 or here.is_numeric:
        return False
    return here.kind == "sex" or fold(here.label(here.start)) not in _keys(there)


def _doubts_of_a_lone_name(here: Dimension, there: Dimension, source: Projection) -> list[str]:
    """A chosen name may be a district spelt another way, and the shipped one may mean the whole."""
    shipped = source.model.dimensions.get(there.name, there)
    is_chosen = here.label(here.start) != shipped.label(shipped.start)
    if is_chosen != _takes_the_total(here, there):
        return []
    if is_chosen:
        return [
            f"{source.path} has no {here.name} {here.outline()}, so the total of its "
            f"{there.count:,} was taken. To take one of them, use its name here."
        ]
    return [
        f"Only {here.outline()} was taken, of the {there.count:,} in {source.path}. To take their "
        f"total, give {here.name} another name here."
    ]


def _total(source: Projection, variable: Variable, values: Array, axes: list[int]) -> Array:
    """A sum of counts, a weighted mean of rates, or the one value that all levels have."""
    for axis in axes:
        name, first = variable.dimensions[axis], values.take([0], axis)
        if values.shape[axis] > 1 and variable.totals_over(name):
            continue
        if not np.array_equal(np.broadcast_to(first, values.shape), values, equal_nan=True) or (
            variable.is_count and values.shape[axis] > 1
        ):
            raise ValueError(
                f"{variable.name} there differs by {name}, and cannot be added up. Give both "
                f"files the same levels of {name}"
            )
        values = first
    along = tuple(axis for axis in axes if values.shape[axis] > 1)
    if not along:
        return values
    if variable.is_count:
        total = (np.nansum if variable.sparse else np.sum)(values, along, keepdims=True)
        return np.where(known(values).any(along, keepdims=True), total, np.nan)
    weights = np.ones_like(values)
    for weight in map(source.variable, variable.weight):
        weights = weights * with_axes(source.read(weight), weight.dimensions, variable.dimensions)
    return ratio(
        times_rate(weights, values).sum(along, keepdims=True), weights.sum(along, keepdims=True)
    )


def _by_level(
    values: Array,
    axis: int,
    variable: Variable,
    there: Dimension,
    here: Dimension,
    notes: list[str],
) -> Array:
    if here.kind == "sex" and there.count == 1:
        raise ValueError(f"it has both sexes together. Give both files the same {here.name}")
    if (there.step, there.kind) != (here.step, here.kind):
        raise ValueError(
            f"{here.name} is {there.outline()} there, in other steps or groups than here. Give "
            "both files the same"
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
    return at_levels(values, axis, range(there.count), found)


def _keys(dimension: Dimension) -> list[int | str]:
    named = dimension.kind == "named"
    return [fold(dimension.label(level)) if named else level for level in dimension.levels]


def _check_values(theirs: Variable, ours: Variable, values: Array, *, may_be_empty: bool) -> None:
    if not (may_be_empty or known(values).any()):
        raise ValueError(
            f"{theirs.name} there has no figures for this file's levels. Run that file, or check "
            "its years"
        )
    if theirs.name != ours.name and (wrong := ours.unacceptable(values)).any():
        try:
            ours.check(float(values[wrong][0]))
        except ValueError as error:
            raise ValueError(f"{error}. Link another variable than {theirs.name}") from None


def _check_years(
    variable: Variable, link: Link, period: Dimension, values: Array, entered: Array
) -> list[str]:
    """A source may start late only as the continuation of figures that were entered."""
    others = tuple(at for at, name in enumerate(variable.dimensions) if name != "PERIOD")
    taken, own = any_along(known(values), others), any_along(known(entered), others)
    start, end = np.flatnonzero(taken)[[0, -1]]
    if start and not (own[:start].all() and (known(values) & ~known(entered)).any()):
        raise _too_late(variable, link, period, period.levels[start])
    if own[end + 1 :].all():
        return []
    return [
        f"{link.variable} in {link.path} ends in {period.label(period.levels[end])}. Run that file "
        f"until {period.label(period.last)}."
    ]


def _too_late(variable: Variable, link: Link, period: Dimension, level: int) -> Refusal:
    late, first = period.label(level), period.label(period.start)
    return Refusal(
        f"{link.variable} in {link.path} starts in {late}, and this file starts in {first}. "
        f"Use a source that starts by {first}, start PERIOD in {late}, or enter "
        f"{variable.name} for the years before {late} alone."
    )
