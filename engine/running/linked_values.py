"""Taking a linked variable from its source, over this file's levels. A copy is kept."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, any_along, known
from engine.refusal import Refusal
from engine.running.linked_levels import fit_to_levels
from engine.running.links import Link, signature_of
from engine.running.states import out_of_date
from engine.store.change import Change
from engine.store.contents import ENTERED, LINKED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension
from labels.messages import listing, plural, say, sentences


class LinkedValues(NamedTuple):
    """A linked variable's values. With no signature they are the copy, as the source is away."""

    values: Array
    signature: int | None
    notes: list[str]
    later: Array | None = None  # The source's years after these. The copy keeps them too.

    @property
    def to_end(self) -> Array:
        return self.values if self.later is None else np.concatenate([self.values, self.later])


def read_linked(
    file: Projection, name: str, link: Link, dimensions: Mapping[str, Dimension]
) -> LinkedValues:
    """Read a linked variable from its source, or from the copy if that is away."""
    variable = file.variables[name]
    window = {axis: dimensions[axis].levels for axis in variable.dimensions}
    # What only comes along with a link's first variable may be lacking, in part or in whole.
    is_extra = any(name in declared["variables"][1:] for declared in file.model.links.values())
    if not os.path.exists(link.path):
        if (name, LINKED) not in file.digests and not is_extra:
            raise Refusal(
                say(
                    "{name} is linked to {path}, which is not there, and no copy was kept yet. Put "
                    "the file back, or remove the link.",
                    name=name,
                    path=link.path,
                )
            )
        note = say(
            "{path} is not there, so the copy of {name} from the last run was used.",
            path=link.path,
            name=name,
        )
        return LinkedValues(file.read(variable, window, [LINKED]), None, [note])

    notes: list[str] = []
    with Projection(link.path) as source, source.reading():
        theirs = source.variable(link.variable)
        try:
            period = longer = dimensions["PERIOD"]
            if variable.dimensions[:1] == theirs.dimensions[:1] == ("PERIOD",):
                longer = _to_the_end_of(source.dimensions["PERIOD"], period)
            levels = {**dimensions, "PERIOD": longer}
            values, later = fit_to_levels(source, theirs, variable, levels, notes), None
            if longer != period:
                values, later = np.split(values, [period.count])
            starts = source.dimensions["PERIOD"].start
            if starts > period.last and not known(values).any():
                raise _too_late(variable, link, period, starts)
            _check_values(theirs, variable, values, may_be_empty=is_extra)
        except ValueError as error:
            raise Refusal(
                say(
                    "{name} cannot be taken from {path}: {cause}.",
                    name=name,
                    path=link.path,
                    cause=error,
                )
            ) from None
        if stale := out_of_date(source, [theirs.name]):
            notes.append(
                say(
                    "{name} in {path} is out of date. Run {modules} there.",
                    name=theirs.name,
                    path=link.path,
                    modules=listing(stale),
                )
            )
        notes += _unlike_dimensions(file, name, source)
        mark = signature_of(source, theirs)
    if link.leaves_folder_of(file):
        notes[:0] = _new_from_outside(name, link, values, file.read(variable, window, [LINKED]))
    entered = file.read(variable, window, [ENTERED])
    if "PERIOD" in variable.dimensions and not is_extra:
        notes += _check_years(variable, link, dimensions["PERIOD"], values, entered)
    if pinned := int((known(entered) & known(values)).sum()):
        notes.append(
            plural(
                pinned,
                "{name} has {count:,} entered cell, used in place of the figures of "
                "{path}. Clear {name} to use that file's.",
                "{name} has {count:,} entered cells, used in place of the figures of "
                "{path}. Clear {name} to use that file's.",
                name=name,
                path=link.path,
            )
        )
    return LinkedValues(values, mark, notes, later)


def store_linked(
    file: Projection,
    change: Change,
    name: str,
    pulled: LinkedValues,
    dimensions: Mapping[str, Dimension],
) -> None:
    """Keep a copy of values that came from their source."""
    if pulled.signature is not None:
        axes = [dimensions[axis].levels for axis in file.variables[name].dimensions]
        values = pulled.to_end
        if pulled.later is not None:
            axes[0] = replace(dimensions["PERIOD"], count=len(values)).levels
        change.put_results(name, LINKED, axes, values)
        change.put_record("pulled", name, pulled.signature)


def _new_from_outside(name: str, link: Link, values: Array, copy: Array) -> list[str]:
    """Warn of figures that come in from outside the folder. The sender may have made the link."""
    if np.array_equal(values, copy, equal_nan=True):
        return []
    return [
        say(
            "New figures of {name} were copied into this file from {path}, outside its folder. If "
            "you did not mean that, undo this before you pass the file on.",
            name=name,
            path=os.path.realpath(link.path),
        )
    ]


def _to_the_end_of(theirs: Dimension, ours: Dimension) -> Dimension:
    """Lengthen our years to the source's last. A life or a cohort goes on past a run's end."""
    if theirs.step != ours.step:
        return ours
    count = len(range(ours.start, min(theirs.last, ours.highest) + 1, ours.increment))
    return replace(ours, count=min(max(count, ours.count), ours.maximum))


def _unlike_dimensions(file: Projection, name: str, source: Projection) -> list[str]:
    """Warn of dimensions that a link needs alike in both files, though `name` is not by them."""
    notes = []
    for link in file.model.links.values():
        if name != link["variables"][0]:
            continue
        for dimension, consequence in link.get("alike", {}).items():
            here, there = file.dimensions[dimension], source.dimensions.get(dimension)
            if there and there.levels != here.levels:
                unlike = say(
                    "{dimension} is {theirs} in {path}, and {ours} here.",
                    dimension=dimension,
                    theirs=there.outline(),
                    path=source.path,
                    ours=here.outline(),
                )
                notes.append(sentences(unlike, consequence))
    return notes


def _check_values(theirs: Variable, ours: Variable, values: Array, *, may_be_empty: bool) -> None:
    if not (may_be_empty or known(values).any()):
        raise ValueError(
            say(
                "{name} there has no figures for this file's levels. Run that file, or check its "
                "years",
                name=theirs.name,
            )
        )
    if theirs.name != ours.name and (wrong := ours.unacceptable(values)).any():
        try:
            ours.check(float(values[wrong][0]))
        except ValueError as error:
            raise ValueError(
                say("{cause}. Link another variable than {name}", cause=error, name=theirs.name)
            ) from None


def _check_years(
    variable: Variable, link: Link, period: Dimension, values: Array, entered: Array
) -> list[str]:
    """Refuse a source that starts late, unless it continues entries. Warn if it ends early."""
    others = tuple(at for at, name in enumerate(variable.dimensions) if name != "PERIOD")
    taken, own = any_along(known(values), others), any_along(known(entered), others)
    start, end = np.flatnonzero(taken)[[0, -1]]
    continues_entries = own[:start].all() and (known(values) & ~known(entered)).any()
    if start > 0 and not continues_entries:
        raise _too_late(variable, link, period, period.levels[start])
    if own[end + 1 :].all():
        return []
    return [
        say(
            "{theirs} in {path} ends in {end}. Run that file until {last}.",
            theirs=link.variable,
            path=link.path,
            end=period.label(period.levels[end]),
            last=period.label(period.last),
        )
    ]


def _too_late(variable: Variable, link: Link, period: Dimension, level: int) -> Refusal:
    late, first = period.label(level), period.label(period.start)
    return Refusal(
        say(
            "{theirs} in {path} starts in {late}, and this file starts in {first}. Use a source "
            "that starts by {first}, start PERIOD in {late}, or enter {name} for the years before "
            "{late} alone.",
            theirs=link.variable,
            path=link.path,
            late=late,
            first=first,
            name=variable.name,
        )
    )
