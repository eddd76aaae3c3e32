"""The inputs and options in which two files differ. They are aligned by level."""

import math
from collections.abc import Iterator

import numpy as np

from engine.arrays import known
from engine.refusal import Refusal, counted
from engine.running.batch import Batch
from engine.running.links import links_of
from engine.store.contents import ENTERED
from engine.store.projection import Projection, name_cell
from engine.store.variable import Variable
from labels import Dimension, fold

CELLS_NAMED = 3
ABSENT = -(10**9)  # A level that no dimension has.


def differences(file: Projection, other: Projection) -> list[str]:
    """Lines of text, each with this file's value first."""
    if file.model.name != other.model.name:
        raise Refusal(
            f"{other.path} is for another model than {file.path}. Compare files of one model."
        )
    with file.reading(), other.reading():
        parts = {
            "Dimensions": [
                *_unlike(
                    *({n: d.outline() for n, d in f.dimensions.items()} for f in (file, other))
                )
            ],
            "Options": [*_unlike(*(Batch.of(each).shown() for each in (file, other)))],
            "Formulas and links": [*_unlike(*map(_derivations, (file, other)))],
            "Entered values": [
                line
                for name in {**file.variables, **other.variables}
                for line in _entries(file, other, name)
            ]
            + _datasets(file, other),
        }
    lines = [
        line
        for title, found in parts.items()
        if found
        for line in (title, *(f"  {x}" for x in found))
    ]
    same = ["They have the same inputs and options."]
    return [f"{file.path.name} -> {other.path.name}", *(lines or same)]


def _unlike(ours: dict[str, str], theirs: dict[str, str]) -> Iterator[str]:
    for name in ours | theirs:
        if ours.get(name) != theirs.get(name):
            yield f"{name}: {ours.get(name, 'none')} -> {theirs.get(name, 'none')}"


def _derivations(file: Projection) -> dict[str, str]:
    formulas = {name: each.formula for name, each in file.variables.items() if each.formula}
    return formulas | {name: f"{at.variable} of {at.path}" for name, at in links_of(file).items()}


def _datasets(file: Projection, other: Projection) -> list[str]:
    places = {
        place for place, _ in file.digests.items() ^ other.digests.items() if place[1] == ENTERED
    }
    names = {name for name, _ in places} - {*file.variables, *other.variables}
    return [f"{name}: other records" for name in sorted(names)]


def _entries(file: Projection, other: Projection, name: str) -> Iterator[str]:
    if all((name, ENTERED) not in each.digests for each in (file, other)):
        return
    ours, theirs = file.variables.get(name), other.variables.get(name)
    if ours is None or theirs is None or ours.dimensions != theirs.dimensions:
        yield f"{name}: defined in one file alone, or with other dimensions"
        return
    pairs = [_paired(file.dimensions[each], other.dimensions[each]) for each in ours.dimensions]
    before, after = (
        each.read(
            variable,
            {d: [pair[side] for pair in p] for d, p in zip(ours.dimensions, pairs, strict=True)},
            [ENTERED],
        )
        for side, (each, variable) in enumerate(((file, ours), (other, theirs)))
    )
    before, after = (np.where(known(values), values, ours.default) for values in (before, after))
    unlike = np.argwhere((before != after) & (known(before) | known(after)))
    if len(unlike):
        yield f"{name}, {ours.description}: {counted(len(unlike), 'cell')}"
    for at in unlike[:CELLS_NAMED].tolist():
        sides = [
            (file, pair[0]) if pair[0] != ABSENT else (other, pair[1])
            for pair in map(list.__getitem__, pairs, at)
        ]
        dimensions = [
            each.dimensions[d] for (each, _), d in zip(sides, ours.dimensions, strict=True)
        ]
        cell = name_cell(dimensions, [level for _, level in sides]) or name
        old, new = _shown(file, ours, before[tuple(at)]), _shown(other, theirs, after[tuple(at)])
        yield f"    {cell}: {old} -> {new}"


def _paired(ours: Dimension, theirs: Dimension) -> list[tuple[int, int]]:
    """Each level that either has, as its number here and its number there."""
    by_name = ours.kind == "named" and not ours.fixed and (ours.count, theirs.count) != (1, 1)
    here, there = (
        {fold(each.label(level)) if by_name else level: level for level in each.levels}
        for each in (ours, theirs)
    )
    return [(here.get(key, ABSENT), there.get(key, ABSENT)) for key in here | there]


def _shown(file: Projection, variable: Variable, value: float) -> str:
    return "empty" if math.isnan(value) else file.show(variable, value, exact=True)
