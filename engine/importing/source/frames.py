"""Reading a pandas frame as a source to import."""

from numbers import Real

import numpy as np
import pandas as pd

from engine.importing.source.cells import Cell, Coder, Sheet, Source, check_size
from engine.notation.csv_escaping import escaped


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
    return escaped(value) if isinstance(value, str) and value.startswith("'") else str(value)
