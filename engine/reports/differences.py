"""The inputs and options in which two files differ. They are aligned by level."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, fill_missing, known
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


class ChangedCells(NamedTuple):
    """The entered cells of a variable that differ, and both files' values in all its cells."""

    variable: Variable
    aligned: list[AlignedLevels]
    positions: Integers  # For each such cell, its position on each axis.
    ours: Array
    theirs: Array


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
        entries = [
            line for each in changed_cells(file, other) for line in _named(file, other, each)
        ]
        sections = _changed_settings(file, other)
        sections["Entered values"] = [*entries, *sections["Entered values"]]
    lines = []
    for title, changes in sections.items():
        if changes:
            lines.append(title)
            lines += [f"  {change}" for change in changes]
    if not lines:
        lines.append("They have the same inputs and options.")
    return [f"{file.path.name} -> {other.path.name}", *lines]


def changed_settings(file: Projection, other: Projection) -> list[str]:
    """List all that differs, other than the cells that `changed_cells` finds."""
    return [line for lines in _changed_settings(file, other).values() for line in lines]


def _changed_settings(file: Projection, other: Projection) -> dict[str, list[str]]:
    unlike = [
        say("{variable}: defined in one file alone, or with other dimensions", variable=name)
        for name in _entered_in_either(file, other)
        if not _is_alike(file, other, name)
    ]
    return {
        "Dimensions": _changed_texts(_dimension_outlines(file), _dimension_outlines(other)),
        "Options": _changed_texts(Batch.of(file).shown(), Batch.of(other).shown()),
        "Formulas and links": _changed_texts(_derivations(file), _derivations(other)),
        "Entered values": [*unlike, *_changed_datasets(file, other)],
    }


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


def _entered_in_either(file: Projection, other: Projection) -> list[str]:
    return [
        name
        for name in {**file.variables, **other.variables}
        if (name, ENTERED) in file.digests or (name, ENTERED) in other.digests
    ]


def _is_alike(file: Projection, other: Projection, name: str) -> bool:
    ours, theirs = file.variables.get(name), other.variables.get(name)
    return ours is not None and theirs is not None and ours.dimensions == theirs.dimensions


def changed_cells(file: Projection, other: Projection) -> Iterator[ChangedCells]:
    """Find the variables whose entered cells differ."""
    for name in _entered_in_either(file, other):
        if not _is_alike(file, other, name):
            continue
        variable = file.variables[name]
        aligned = [_align(file.dimensions[at], other.dimensions[at]) for at in variable.dimensions]
        ours = _entered(file, name, [levels.ours for levels in aligned])
        theirs = _entered(other, name, [levels.theirs for levels in aligned])
        positions = np.argwhere((ours != theirs) & (known(ours) | known(theirs)))
        if len(positions):
            yield ChangedCells(variable, aligned, positions, ours, theirs)


def _entered(file: Projection, name: str, levels: Sequence[list[int]]) -> Array:
    variable = file.variables[name]
    window = dict(zip(variable.dimensions, levels, strict=True))
    return fill_missing(file.read(variable, window, [ENTERED]), file.default_of(variable))


def _named(file: Projection, other: Projection, changed: ChangedCells) -> Iterator[str]:
    """Count the cells that differ, and name the first few."""
    variable = changed.variable
    yield plural(
        len(changed.positions),
        "{variable}, {description}: {count:,} cell",
        "{variable}, {description}: {count:,} cells",
        variable=variable.name,
        description=variable.description,
    )
    for index in map(tuple, changed.positions[:MOST_CELLS_NAMED].tolist()):
        cell = _cell_name(changed.aligned, index) or variable.name
        our_text = _show_value(file, variable, changed.ours[index])
        their_text = _show_value(other, other.variables[variable.name], changed.theirs[index])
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
