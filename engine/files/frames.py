"""A variable as a pandas frame, in the long form of an export."""

import numpy as np
import pandas as pd

from engine.files.exporting import long_table
from engine.store.projection import Projection
from engine.store.variable import Variable

ALL_ROWS = slice(None)


def to_frame(file: Projection, variable: Variable, *, entered_only: bool = False) -> pd.DataFrame:
    table = long_table(file, variable, entered_only=entered_only)
    columns = [
        np.array(keys)[positions]
        for keys, positions in zip(table.keys, table.key_positions(ALL_ROWS), strict=True)
    ]
    if variable.is_text:
        columns.append(np.array([file.show(variable, value) for value in table.values], str))
    else:
        columns.append(table.values)
    return pd.DataFrame(dict(zip(table.headings, columns, strict=True)))
