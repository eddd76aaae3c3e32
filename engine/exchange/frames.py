"""Variables as pandas frames, in the long form of export and import."""

from numbers import Real

import numpy as np
import pandas as pd

from engine.exchange.exporting import list_cells
from engine.exchange.guarding import guarded
from engine.exchange.importing.grid import Cell, Coder, Sheet, Source, check_size
from engine.store.projection import Projection
from engine.store.variable import Variable


def to_frame(file: Projection, variable: Variable, *, entered_only: bool = False) -> pd.DataFrame:
    cells = list_cells(file, variable, entered_only=entered_only)
    indices = np.unravel_index(cells.positions, cells.shape) if cells.keys else ()
    columns = [np.array(keys)[index] for keys, index in zip(cells.keys, indices, strict=True)]
    if variable.is_text:
        columns.append(np.array([file.show(variable, value) for value in cells.values], str))
    else:
        columns.append(cells.values)
    return pd.DataFrame(dict(zip(cells.headings, columns, strict=True)))


def frame_source(data: "pd.DataFrame | pd.Series[float]") -> Source:
    """A frame as a source to import. Named levels of its index count as columns."""
    frame = data.to_frame("value") if isinstance(data, pd.Series) else data
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(named) if named else frame

    coder = Coder()
    codes = np.zeros((len(frame) + 1, frame.shape[1]), np.int32)
    check_size("the frame", *codes.shape)
    for at, heading in enumerate(frame.columns):
        positions, distinct = pd.factorize(frame.iloc[:, at])  # A missing cell is at -1.
        codes[1:, at] = coder.code([*map(_cell, distinct.tolist()), ""])[positions]
        parts = heading if isinstance(heading, tuple) else (heading,)
        codes[0, at] = coder.code([" ".join(map(str, parts))])[0]
    sheet = Sheet("", codes, np.arange(len(codes)))
    return Source("the frame", coder.cells, [sheet], delimiter=",")


def _cell(value: object) -> Cell:
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    return guarded(value) if isinstance(value, str) and value.startswith("'") else str(value)
