"""Figures that have their cells: refusing or adding up duplicates, and working out one sex."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from engine.arrays import Array, Integers, Mask, known
from engine.importing.choices import SECTIONS, Doubt, quoted
from engine.importing.figures.entries import Entries, first
from engine.importing.figures.matching import Axis
from engine.importing.layout.layout import Request
from engine.importing.meaning.content import MARK
from engine.refusal import Refusal, counted
from engine.store.projection import name_cell
from labels import Dimension


@dataclass(frozen=True)
class Placed:
    entries: Entries
    dimensions: list[Dimension]
    origins: Integers  # Among the entries.
    levels: Integers
    positions: Integers  # In the variable's flattened array.
    values: Array

    @classmethod
    def of(
        cls,
        entries: Entries,
        dimensions: list[Dimension],
        used: Mask,
        levels: Integers,
        values: Array,
    ) -> Self:
        positions = np.zeros(len(levels), np.int64)
        for dimension, column in zip(dimensions, levels.T, strict=True):
            positions *= dimension.count
            positions += (column - dimension.start) // dimension.increment
        return cls(entries, dimensions, np.flatnonzero(used), levels, positions, values[used])

    def only(self, kept: Mask | Integers) -> Self:
        arrays = ("origins", "levels", "positions", "values")
        return replace(self, **{name: getattr(self, name)[kept] for name in arrays})

    def cell(self, at: int) -> str:
        return name_cell(self.dimensions, self.levels[at].tolist())


def one_for_each_cell(
    placed: Placed, axes: Sequence[Axis], request: Request
) -> tuple[Placed, list[str]]:
    """With what there is to say about it."""
    notes: list[str] = []
    if twice := _first_duplicate(placed.positions):
        for axis in (axis for axis in axes if axis.gathers):
            keys = placed.positions * len(axis.texts) + axis.codes[placed.origins]
            twice = _first_duplicate(np.unique(keys, return_inverse=True)[1])
        if twice and not request.choices.sum:
            raise _duplicates(placed, twice, request)
        placed, notes = _added(placed, request)
    for axis in axes:
        if axis.less is not None:
            placed = _less(placed, axis.dimension.name, axis.less)
    return placed, notes


def _first_duplicate(positions: Integers) -> list[int]:
    seen = np.zeros(positions.max() + 1, bool)
    seen[positions] = True
    if seen.sum() == len(positions):
        return []
    order = np.argsort(positions, kind="stable")
    repeats = np.flatnonzero(np.diff(positions[order]) == 0)
    earliest = repeats[np.argmin(order[repeats + 1])]
    return [int(order[earliest]), int(order[earliest + 1])]


def _duplicates(placed: Placed, twice: list[int], request: Request) -> Doubt:
    entries, variable, pair = placed.entries, request.lexicon.variable, placed.origins[twice]
    cell = placed.cell(twice[0]) or variable.name
    message = f"{_both(entries, *pair)} are duplicates, both for {cell}."
    adding = "add them up with --sum, " * variable.is_count
    others = map(entries.other, entries.others)
    if not (differing := [facet for facet in others if len(set(facet.codes[pair])) > 1]):
        advice = "name the column that tells them apart with --map DIM=COLUMN"
        choice = "sum" if variable.is_count else "cells"
        return Doubt(f"{message} Remove one, {adding}or {advice}.", choice)
    facet = min(differing, key=lambda each: len(each.labels))
    mapping = f"DIM={facet.name}"
    for dimension in (d for d in placed.dimensions if d.kind == "named" and not d.fixed):
        held = entries.facets.get(dimension.name)
        if held is None or (held.where.startswith("column") and facet.name != SECTIONS):
            mapping = f"{dimension.name}={facet.name}{f'+{held.name}' if held else ''}"
    labels = quoted([facet.labels[code].text for code in facet.codes[pair]])
    return Doubt(
        f"{message} They differ in {facet.where}: {labels}. Keep one with --only LABEL, {adding}or "
        f"tell them apart with --map {mapping!r}.",
        "only",
        [label.text for label in facet.labels if label.text],
    )


def _both(entries: Entries, one: int, other: int) -> str:
    source = entries.source
    (layout, row, column), (later, later_row, later_column) = map(entries.locate, (one, other))
    sheet, later_sheet = layout.table.sheet, later.table.sheet
    number = later_sheet.numbers[later_row]
    if sheet is not later_sheet:
        return f"{source.place(sheet, row)} and sheet {later_sheet.name}, row {number}"
    if row == later_row:
        return f"{source.place(sheet, row)}: columns {column.letter} and {later_column.letter}"
    return f"{source.title(sheet)}: {source.row_word}s {sheet.numbers[row]} and {number}"


def _added(placed: Placed, request: Request) -> tuple[Placed, list[str]]:
    """A blank adds nothing, but a mark for a missing figure spoils the sum."""
    variable, entries, values = request.lexicon.variable, placed.entries, placed.values
    if not variable.is_count:
        advice = "Leave out --sum, and give one row for each cell."
        raise Refusal(f"{variable.name} cannot be added up. {advice}")
    _, kept, which = np.unique(placed.positions, return_index=True, return_inverse=True)
    cells = entries.cells[placed.origins]
    is_mark = request.content.kinds[cells] == MARK
    sums, parts, gaps = (
        np.bincount(which, w) for w in (np.nan_to_num(values), known(values), is_mark)
    )
    notes = [f"Added up {counted(int(parts.sum()), 'figure')} into {counted(len(kept), 'cell')}."]
    if spoilt := int(((gaps > 0) & (parts > 0)).sum()):
        mark = entries.source.text(cells[first(is_mark)])
        notes.append(
            f"Left out {counted(spoilt, 'sum')} of which a part is missing. If a mark means none, "
            f"use --label {mark + '=0'!r}."
        )
    whole = np.where((gaps > 0) | (parts == 0), np.nan, sums)
    return replace(placed.only(kept), values=whole), notes


def _less(placed: Placed, name: str, given: int) -> Placed:
    """The other sex holds the totals so far. The one that is given is taken from them."""
    axis = [dimension.name for dimension in placed.dimensions].index(name)
    sizes = [dimension.count for dimension in placed.dimensions]
    shifts = (given - placed.levels[:, axis]) * math.prod(sizes[axis + 1 :])
    held = np.full(math.prod(sizes), np.nan)
    held[placed.positions] = placed.values
    values = placed.values - np.where(shifts == 0, 0, held[placed.positions + shifts])
    for at in np.flatnonzero(values < 0)[:1]:
        raise Refusal(
            f"{placed.entries.place(placed.origins[at])}: this total is less than its figure for "
            "one sex. Correct it, or keep one of them with --only."
        )
    return replace(placed, values=values)
