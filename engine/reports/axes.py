"""Where each dimension stands in a table, and under which headings."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from engine.editing.levels import current_level
from engine.refusal import Refusal
from engine.reports.library import VARIABLE, Definition
from engine.reports.table import TOTAL, Axis, Heading
from engine.store.label_library import label_format
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension, Group, fold
from labels.dimension import BOTH_SEXES


class Cut(NamedTuple):
    """How one file's dimension is shown: the levels read, and the run under each heading."""

    levels: Sequence[int]
    headings: list[Heading]
    runs: list[range]


def completed(
    definition: Definition, variables: list[Variable], at: Mapping[str, str]
) -> Definition:
    """With a place for the variables, and for each dimension that is chosen or has no total."""
    used = dict.fromkeys(name for variable in variables for name in variable.dimensions)
    placed = {*definition.pages, *definition.rows, *definition.columns}

    def needs_pages(name: str) -> bool:
        users = [variable for variable in variables if name in variable.dimensions]
        return name in at or not any(variable.totals_over(name) for variable in users)

    def usable(names: Sequence[str]) -> tuple[str, ...]:
        return tuple(name for name in names if name in used or name == VARIABLE)

    return replace(
        definition,
        pages=(*usable(definition.pages), *(n for n in used if n not in placed and needs_pages(n))),
        totals=tuple(
            n for n in definition.totals if definition.style == "line" or n in definition.pages
        ),
        rows=usable(definition.rows),
        columns=(*usable(definition.columns), *[VARIABLE] * (VARIABLE not in placed)),
    )


def cut(dimension: Dimension, definition: Definition, at: Mapping[str, str]) -> Cut:
    name = dimension.name
    summed = name not in (*definition.pages, *definition.rows, *definition.columns)
    summed |= fold(at.get(name, "")) in (fold(dimension.total), "total")
    levels = _chosen(dimension, at[name]) if name in at and not summed else dimension.levels
    total, whole = Heading(TOTAL, dimension.total), range(len(levels))
    if summed:
        return Cut(levels, [total], [whole])
    labels = label_format(definition.groups[name]) if name in definition.groups else None
    groups = dimension.groups(levels, labels)
    headings = [_heading(dimension, group) for group in groups]
    runs = [
        range(a, b) for a, b in pairwise(accumulate((len(g.levels) for g in groups), initial=0))
    ]
    if (
        name in definition.totals
        and len(levels) == dimension.count > 1
        and dimension.kind != "time"
    ):
        return Cut(levels, [*headings, total], [*runs, whole])
    return Cut(levels, headings, runs)


def _chosen(dimension: Dimension, text: str) -> Sequence[int]:
    """One level, the first or the last, a run such as 2025..2030, or such as "every 10"."""
    if not dimension.is_numeric:
        return [current_level(dimension, text)]
    if every := re.fullmatch("every +([1-9][0-9]{0,3})", fold(text)):
        return sorted({*dimension.levels[:: int(every[1])], dimension.last})
    words = {"first": dimension.start, "last": dimension.last} if dimension.widens else {}
    ends = [
        words[fold(end)] if fold(end) in words else current_level(dimension, end)
        for end in text.split("..", 1)
    ]
    return range(min(ends), max(ends) + 1, dimension.increment)


def _heading(dimension: Dimension, group: Group) -> Heading:
    if dimension.is_numeric:
        return Heading(group.levels, group.label, group.levels[0])
    # A file with one sex has the same figures as another file's total of two.
    if dimension.kind == "sex":
        return Heading(TOTAL if group.levels == (BOTH_SEXES,) else group.levels, group.label)
    return Heading(group.levels if dimension.fixed else fold(group.label), group.label)


def axis_of(
    name: str,
    files: list[Projection],
    cuts: list[dict[str, Cut]],
    definition: Definition,
    at: Mapping[str, str],
) -> Axis:
    """The headings of all the files together."""
    dimension = files[0].dimensions[name]
    if len({file.dimensions[name].step for file in files}) > 1:
        raise Refusal(f"The files go in different steps of {name}, and cannot be compared.")
    if dimension.kind == "named" and all(len(own[name].levels) == 1 for own in cuts):
        for own in cuts:  # Each file's only region is the area planned for, whatever its name.
            own[name].headings[:] = cuts[0][name].headings
    merged: dict[object, Heading] = {}
    for own in cuts:
        for heading in own[name].headings:
            merged.setdefault(heading.key, heading)
    total_side = -1 if name in definition.pages else 1
    headings = sorted(merged.values(), key=lambda h: (total_side * (h.key == TOTAL), h.level or 0))
    shown = (
        len(headings) > 1 or name in at or dimension.kind == "time" or definition.rows == (name,)
    )
    return Axis(name, dimension.description, headings, shown)


def positions(axis: Axis, cut: Cut) -> list[int]:
    position = {heading.key: at for at, heading in enumerate(axis.headings)}
    return [position[heading.key] for heading in cut.headings]
