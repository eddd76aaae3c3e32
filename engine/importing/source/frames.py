"""Reading a pandas frame as a source to import."""

from numbers import Real

import numpy as np
import pandas as pd

from engine.importing.source.cells import Cell, Coder, Source, SourceSheet
from engine.importing.source.limits import check_size
from engine.notation.csv_escaping import escaped

FRAME_NAME = "the frame"


def frame_source(data: "pd.DataFrame | pd.Series[float]") -> Source:
    """Read a frame as a sheet with one row of headings. Named levels of its index are columns."""
    frame = data.to_frame("value") if isinstance(data, pd.Series) else data
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    if named:
        frame = frame.reset_index(named)

    height, width = len(frame) + 1, len(frame.columns)
    check_size(FRAME_NAME, rows=height, columns=width)
    coder = Coder()
    codes = np.zeros((height, width), np.int32)
    for column, heading in enumerate(frame.columns):
        positions, distinct = pd.factorize(frame.iloc[:, column])  # A missing cell is at -1.
        codes[1:, column] = coder.code([*map(_as_cell, distinct.tolist()), ""])[positions]
        parts = heading if isinstance(heading, tuple) else (heading,)
        codes[0, column] = coder[" ".join(map(str, parts))]
    sheet = SourceSheet(codes, row_numbers=np.arange(height))
    return Source(FRAME_NAME, coder.cells, [sheet], delimiter=",")


def _as_cell(value: object) -> Cell:
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, str) and value.startswith("'"):
        return escaped(value)  # Cells are unescaped as they are read, and this must stay as it is.
    return str(value)
