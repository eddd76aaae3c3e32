"""A variable as a long table: a column for each dimension, then the value. No empty cells."""

import csv
import os
from collections.abc import Sequence
from typing import NamedTuple, TextIO

import numpy as np

from engine.arrays import Array, Integers, known
from engine.files.output import output_path, writing
from engine.notation.csv_escaping import escaped
from engine.notation.numbers import full_precision
from engine.progress import Progress, silently
from engine.refusal import counted
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.variable import Variable

ROWS_AT_A_TIME = 50_000


class Listing(NamedTuple):
    headings: list[str]
    keys: list[list[int | str]]  # For each dimension, its levels as other programs know them.
    shape: Sequence[int]
    positions: Integers  # Of the cells that have a value, in the flattened array.
    values: Array


def list_cells(file: Projection, variable: Variable, *, entered_only: bool = False) -> Listing:
    with file.reading():
        dimensions = file.dimensions_of(variable)
        values = file.read(variable, layers=[ENTERED] if entered_only else None)
    positions = np.flatnonzero(known(values))
    return Listing(
        [*(dimension.name.lower() for dimension in dimensions), "value"],
        [[dimension.key(level) for level in dimension.levels] for dimension in dimensions],
        values.shape,
        positions,
        values.ravel()[positions],
    )


def write_csv(
    file: Projection, variable: Variable, out: TextIO, *, entered_only: bool, progress: Progress
) -> int:
    """Write at full precision, and return the number of rows."""
    cells = list_cells(file, variable, entered_only=entered_only)
    keys = [
        np.array([escaped(k) if isinstance(k, str) else k for k in ks], object) for ks in cells.keys
    ]
    show = (
        (lambda value: escaped(file.show(variable, value))) if variable.is_text else full_precision
    )
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(cells.headings)
    for start in range(0, len(cells.values), ROWS_AT_A_TIME):
        progress(f"Writing {variable.name}", start / len(cells.values))
        part = slice(start, start + ROWS_AT_A_TIME)
        indices = np.unravel_index(cells.positions[part], cells.shape) if keys else ()
        labels = [along[index].tolist() for along, index in zip(keys, indices, strict=True)]
        writer.writerows(zip(*labels, map(show, cells.values[part].tolist()), strict=True))
    return len(cells.values)


def export_file(
    file: Projection,
    name: str,
    out: str | os.PathLike[str],
    *,
    entered_only: bool,
    overwrite: bool,
    progress: Progress = silently,
) -> str:
    """Write a variable to a file, and say what was written."""
    variable, path = file.variable(name), output_path(out, (".csv",))
    with writing(path, overwrite=overwrite) as stream:
        rows = write_csv(file, variable, stream, entered_only=entered_only, progress=progress)
    return f"Wrote {counted(rows, 'value')} of {variable.name} to {path}."
