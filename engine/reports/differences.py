"""The inputs and options in which two files differ. They are aligned by level."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import fill_missing, known
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.links import links_of
from engine.store.contents import ENTERED
from engine.store.projection import Projection, name_cell
from engine.store.variable import Variable
from labels import Dimension, fold
from labels.messages import plural, say

MOST_CELLS_NAMED = 3  # For each variable.
ABSENT = -(10**9)  # A level that no dimension has.


class AlignedLevels(NamedTuple):
    """Each level that either file has of a dimension, with its number in each, or ABSENT."""

    our_dimension: Dimension
    their_dimension: Dimension
    ours: list[int]
    theirs: list[int]


def differences(file: Projection, other: Projection) -> list[str]:
    """List what differs between two files, in lines that give this file's value first."""
    if file.model.name != other.model.name:
        raise Refusal(
            say(
                "{other} is for another model than {path}. Compare files of one model.",
                other=other.path,
                path=file.path,
            )
        )
    with file.reading(), other.reading():
        sections = {
            "Dimensions": _changed_texts(_dimension_outlines(file), _dimension_outlines(other)),
            "Options": _changed_texts(Batch.of(file).shown(), Batch.of(other).shown()),
            "Formulas and links": _changed_texts(_derivations(file), _derivations(other)),
            "Entered values": [*_changed_entries(file, other), *_changed_datasets(file, other)],
        }
    lines = []
    for title, changes in sections.items():
        if changes:
            lines.append(title)
            lines += [f"  {change}" for change in changes]
    if not lines:
        lines.append("They have the same inputs and options.")
    return [f"{file.path.name} -> {other.path.name}", *lines]


def _changed_texts(ours: Mapping[str, str], theirs: Mapping[str, str]) -> list[str]:
    return [
        f"{name}: {ours.get(name, 'none')} -> {theirs.get(name, 'none')}"
        for name in {**ours, **theirs}
        if ours.get(name) != theirs.get(name)
    ]


def _dimension_outlines(file: Projection) -> dict[str, str]:
    return {name: dimension.outline() for name, dimension in file.dimensions.items()}


def _derivations(file: Projection) -> dict[str, str]:
    """Give the formula or the link of each variable that has one."""
    formulas = {
        name: variable.formula for name, variable in file.variables.items() if variable.formula
    }
    links = {
        name: say("{variable} of {path}", variable=link.variable, path=link.path)
        for name, link in links_of(file).items()
    }
    return formulas | links


def _changed_datasets(file: Projection, other: Projection) -> list[str]:
    """Name the entered data that is no variable, such as a survey's records, where it differs."""
    changed_digests = file.digests.items() ^ other.digests.items()
    names = {name for (name, layer), _ in changed_digests if layer == ENTERED}
    datasets = names - {*file.variables, *other.variables}
    return [say("{dataset}: other records", dataset=name) for name in sorted(datasets)]


def _changed_entries(file: Projection, other: Projection) -> Iterator[str]:
    for name in {**file.variables, **other.variables}:
        if (name, ENTERED) not in file.digests and (name, ENTERED) not in other.digests:
            continue
        ours = file.variables.get(name)
        theirs = other.variables.get(name)
        if ours is None or theirs is None or ours.dimensions != theirs.dimensions:
            yield say(
                "{variable}: defined in one file alone, or with other dimensions", variable=name
            )
        else:
            yield from _changed_cells(file, ours, other, theirs)


def _changed_cells(
    file: Projection, ours: Variable, other: Projection, theirs: Variable
) -> Iterator[str]:
    """Count the entered cells of a variable that differ, and name the first few."""
    aligned = {
        name: _align(file.dimensions[name], other.dimensions[name]) for name in ours.dimensions
    }
    our_window = {name: levels.ours for name, levels in aligned.items()}
    their_window = {name: levels.theirs for name, levels in aligned.items()}
    our_values = fill_missing(file.read(ours, our_window, [ENTERED]), file.default_of(ours))
    their_values = fill_missing(
        other.read(theirs, their_window, [ENTERED]), other.default_of(theirs)
    )
    changed = np.argwhere((our_values != their_values) & (known(our_values) | known(their_values)))
    if len(changed) == 0:
        return
    yield plural(
        len(changed),
        "{variable}, {description}: {count:,} cell",
        "{variable}, {description}: {count:,} cells",
        variable=ours.name,
        description=ours.description,
    )
    for index in map(tuple, changed[:MOST_CELLS_NAMED].tolist()):
        cell = _cell_name(list(aligned.values()), index) or ours.name
        our_text = _show_value(file, ours, our_values[index])
        their_text = _show_value(other, theirs, their_values[index])
        yield f"    {cell}: {our_text} -> {their_text}"


def _align(ours: Dimension, theirs: Dimension) -> AlignedLevels:
    """Match levels by number, or by name where users name them. Two lone levels always match."""
    both_have_one = ours.count == theirs.count == 1
    by_name = ours.kind == "named" and not ours.fixed and not both_have_one

    def levels_by_key(dimension: Dimension) -> dict[str | int, int]:
        if by_name:
            return {fold(dimension.label(level)): level for level in dimension.levels}
        return {level: level for level in dimension.levels}

    our_levels = levels_by_key(ours)
    their_levels = levels_by_key(theirs)
    keys = our_levels | their_levels
    return AlignedLevels(
        our_dimension=ours,
        their_dimension=theirs,
        ours=[our_levels.get(key, ABSENT) for key in keys],
        theirs=[their_levels.get(key, ABSENT) for key in keys],
    )


def _cell_name(aligned: Sequence[AlignedLevels], index: Sequence[int]) -> str:
    """Name a cell by this file's labels, and by the other's for a level that this one lacks."""
    dimensions = []
    levels = []
    for both, position in zip(aligned, index, strict=True):
        if both.ours[position] != ABSENT:
            dimensions.append(both.our_dimension)
            levels.append(both.ours[position])
        else:
            dimensions.append(both.their_dimension)
            levels.append(both.theirs[position])
    return name_cell(dimensions, levels)


def _show_value(file: Projection, variable: Variable, value: float) -> str:
    return "empty" if math.isnan(value) else file.show(variable, value, exact=True)
