"""A variable as a pandas frame, in the long form of an export."""

import numpy as np
import pandas as pd

from engine.files.exporting import list_cells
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
