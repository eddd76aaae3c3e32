"""Importing a long table into a variable: all of it as one change, or none of it."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from engine.arrays import Integers, known
from engine.exchange.columns import Column, LongTable, as_text, read_long_table
from engine.exchange.formulas import unguarded
from engine.exchange.levels import by_dimension, fit, store_dimension
from engine.exchange.sources import Source, open_source
from engine.exchange.values import read_values
from engine.notation.numbers import DecimalMark
from engine.progress import Progress, silently
from engine.refusal import BadItem, Refusal, counted, listing, refusing
from engine.store.blocks import Cells
from engine.store.contents import ENTERED
from engine.store.projection import Projection, name_cell
from engine.store.variable import Variable
from labels import Dimension

DECIMAL_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Choices:
    """What a person may have to say about a source."""

    sheet: str | None = None
    value: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    at: Mapping[str, str] = field(default_factory=dict)
    add_levels: bool = False
    decimal: DecimalMark | None = None
    encoding: str | None = None


class Imported(NamedTuple):
    """What an import did, or in a dry run would do."""

    variable: str
    source: str
    new: int
    changed: int
    unchanged: int
    missing: int
    notes: tuple[str, ...]

    def __str__(self) -> str:
        counts = f"{self.new:,} new, {self.changed:,} changed, {self.unchanged:,} as before"
        values = counted(self.new + self.changed + self.unchanged, "value")
        notes = "".join(f"\n  {note}" for note in self.notes)
        return f"{self.variable} from {self.source}: {values} ({counts}).{notes}"


class Plan(NamedTuple):
    dimensions: list[Dimension]
    cells: Cells
    report: Imported


def import_file(
    file: Projection,
    name: str,
    path: str | os.PathLike[str],
    choices: Choices,
    *,
    dry_run: bool = False,
    progress: Progress = silently,
) -> Imported:
    variable, source = file.variable(name), open_source(path, choices.sheet, choices.encoding)
    return import_source(file, variable, source, choices, dry_run=dry_run, progress=progress)


def import_source(
    file: Projection,
    variable: Variable,
    source: Source,
    choices: Choices,
    *,
    dry_run: bool = False,
    progress: Progress = silently,
) -> Imported:
    at, mapped = (by_dimension(file, variable, pairs) for pairs in (choices.at, choices.columns))
    try:
        dimensions = file.dimensions_of(variable)
        table = read_long_table(source, variable, dimensions, mapped, choices.value, progress)
        progress("Checking the figures", 0.6)
        if dry_run:
            with file.reading():
                return _plan(file, variable, source, table, choices, at).report
        with file.change(f"Import {variable.name} from {source.name}") as change:
            plan = _plan(file, variable, source, table, choices, at)
            progress("Saving the figures", 0.8)
            for dimension in plan.dimensions:
                store_dimension(file, change, dimension)
            change.enter(variable, plan.cells)
        return plan.report
    except Refusal as refusal:
        raise Refusal(f"{variable.name} was not imported. {refusal}") from refusal


def _plan(
    file: Projection,
    variable: Variable,
    source: Source,
    table: LongTable,
    choices: Choices,
    at: Mapping[str, str],
) -> Plan:
    notes = list(source.notes)
    dimensions = []
    levels = np.empty((len(table.numbers), len(variable.dimensions)), np.int64)
    for axis, old in enumerate(file.dimensions_of(variable)):
        dimension, levels[:, axis] = _levels(file, old, source, table, choices.add_levels, at)
        dimensions.append(dimension)
        if dimension != old:
            notes.append(f"{dimension.name} becomes {dimension.outline()}.")
    window = {dimension.name: dimension.levels for dimension in dimensions}
    shape = [len(axis) for axis in file.axes(variable, window)]
    positions = np.zeros(len(levels), np.int64)
    for dimension, column, size in zip(dimensions, levels.T, shape, strict=True):
        positions = positions * size + (column - dimension.start) // dimension.increment

    with _pointing_at_row(source, table, table.values):
        distinct = table.values.distinct
        values = read_values(file, variable, distinct, choices.decimal, source.delimiter)
    values = values[table.values.codes]
    if (twice := _first_duplicate(positions)) is not None:
        first, second = table.numbers[list(twice)]
        raise Refusal(
            f"{source.name}: {source.row_word}s {first} and {second} are duplicates, both for "
            f"{name_cell(dimensions, levels[twice[0]].tolist()) or variable.name}. Remove one, or "
            "name the column that tells them apart with --map DIM=COLUMN."
        )

    given = known(values)
    if not given.any():
        raise Refusal(f"{source.name}: the column {table.values.heading!r} has no values.")
    positions, values = positions[given], values[given]
    before = file.read(variable, window, [ENTERED]).ravel()[positions]
    computed = [layer for layer in file.layers(variable) if layer != ENTERED]
    pinned = known(file.read(variable, window, computed).ravel()[positions]) & np.isnan(before)
    new, same, missing = (
        int(np.isnan(before).sum()),
        int((before == values).sum()),
        int((~given).sum()),
    )
    if missing:
        notes.append(f"Left out {counted(missing, 'row')} with a blank or a mark for no value.")
    if pinned.any():
        notes.append(
            f"Computed results give way to these figures in {counted(int(pinned.sum()), 'cell')}, "
            "which no run will change."
        )
    if table.unused:
        notes.append(f"Columns not used: {listing(table.unused)}.")
    changed = len(values) - new - same
    report = Imported(variable.name, source.name, new, changed, same, missing, tuple(notes))
    return Plan(dimensions, Cells(levels[given], values), report)


def _levels(
    file: Projection,
    dimension: Dimension,
    source: Source,
    table: LongTable,
    add: bool,
    at: Mapping[str, str],
) -> tuple[Dimension, Integers | int]:
    name, column = dimension.name, table.labels.get(dimension.name)
    if column and name in at:
        raise Refusal(f"{source.name} has a column for {name}, {column.heading!r}. Leave out --at.")
    if column:
        texts = [unguarded(as_text(cell)) for cell in column.distinct]
        with _pointing_at_row(source, table, column):
            fitted = fit(file, dimension, texts, add=add, adopt=True)
        return fitted.dimension, np.array(fitted.levels)[column.codes]
    if name in at:
        with refusing(f"--at {name}={at[name]}"):
            fitted = fit(file, dimension, [at[name]], add=add, adopt=False)
        return fitted.dimension, fitted.levels[0]
    if dimension.count > 1:
        raise Refusal(
            f"{source.name} has no column for {name}, which has the levels {dimension.outline()}. "
            f"Name its column with --map {name}=COLUMN, or one level with --at {name}=LEVEL."
        )
    return dimension, dimension.start


@contextmanager
def _pointing_at_row(source: Source, table: LongTable, column: Column) -> Iterator[None]:
    try:
        yield
    except BadItem as error:
        number = table.numbers[column.first_row(error.position)]
        raise Refusal(f"{source.place(number)}, column {column.heading!r}: {error}.") from None


def _first_duplicate(positions: Integers) -> tuple[int, int] | None:
    order = np.argsort(positions, kind="stable")
    repeats = np.flatnonzero(np.diff(positions[order]) == 0)
    if not repeats.size:
        return None
    earliest = repeats[np.argmin(order[repeats + 1])]
    return int(order[earliest]), int(order[earliest + 1])
