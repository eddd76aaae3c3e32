"""A variable as a long table: a column for each dimension, then the value. No empty cells."""

import csv
from collections.abc import Sequence
from typing import NamedTuple, TextIO

import numpy as np

from engine.arrays import Array, Integers, known
from engine.files.output import StrPath, for_csv, output_path, writing
from engine.notation.csv_escaping import escaped
from engine.notation.numbers import full_precision
from engine.progress import Progress, silently
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import plural, say

ROWS_AT_A_TIME = 50_000


class LongTable(NamedTuple):
    """The cells of a variable that have a value, one to a row."""

    headings: list[str]
    keys: list[list[int | str]]  # For each dimension, its levels as other programs know them.
    shape: Sequence[int]  # Of the variable.
    positions: Integers  # Of each row's cell, in the flattened variable.
    values: Array

    def key_positions(self, rows: slice) -> tuple[Integers, ...]:
        """Find, for each dimension, which of its keys each of these rows has."""
        if not self.keys:
            return ()
        return np.unravel_index(self.positions[rows], self.shape)


def long_table(file: Projection, variable: Variable, *, entered_only: bool) -> LongTable:
    with file.reading():
        dimensions = file.dimensions_of(variable)
        values = file.read(variable, layers=[ENTERED] if entered_only else None)
    positions = np.flatnonzero(known(values))
    return LongTable(
        headings=[*(dimension.name.lower() for dimension in dimensions), "value"],
        keys=[[dimension.key(level) for level in dimension.levels] for dimension in dimensions],
        shape=values.shape,
        positions=positions,
        values=values.ravel()[positions],
    )


def write_csv(
    file: Projection,
    variable: Variable,
    out: TextIO,
    *,
    entered_only: bool,
    bom: bool,
    progress: Progress,
) -> int:
    """Write a variable at full precision, and return the number of rows."""

    def show_text(value: float) -> str:
        return escaped(file.show(variable, value))

    show = show_text if variable.is_text else full_precision
    table = long_table(file, variable, entered_only=entered_only)
    escaped_keys = [
        np.array([escaped(key) if isinstance(key, str) else key for key in keys], object)
        for keys in table.keys
    ]
    row_count = len(table.values)
    writer = csv.writer(for_csv(out, bom=bom), lineterminator="\n")
    writer.writerow(table.headings)
    for start in range(0, row_count, ROWS_AT_A_TIME):
        progress(say("Writing {variable}", variable=variable.name), start / row_count)
        rows = slice(start, start + ROWS_AT_A_TIME)
        key_columns = [
            keys[positions].tolist()
            for keys, positions in zip(escaped_keys, table.key_positions(rows), strict=True)
        ]
        value_column = map(show, table.values[rows].tolist())
        writer.writerows(zip(*key_columns, value_column, strict=True))
    return row_count


def export_file(
    file: Projection,
    name: str,
    out: StrPath,
    *,
    entered_only: bool,
    overwrite: bool,
    bom: bool = False,
    progress: Progress = silently,
) -> str:
    """Write a variable to a file, and say what was written."""
    variable = file.variable(name)
    path = output_path(out, (".csv",))
    with writing(path, overwrite=overwrite) as stream:
        rows = write_csv(
            file, variable, stream, entered_only=entered_only, bom=bom, progress=progress
        )
    return plural(
        rows,
        "Wrote {count:,} value of {variable} to {path}.",
        "Wrote {count:,} values of {variable} to {path}.",
        variable=variable.name,
        path=path,
    )
