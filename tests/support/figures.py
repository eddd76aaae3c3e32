"""Figures into a file and out of it, through the public interface."""

from itertools import product

import numpy as np
import pandas as pd


def enter(file, variable, values, **levels):
    """An array whose axes are the dimensions named, in that order. NaN is left empty."""
    frame = pd.DataFrame(product(*levels.values()), columns=list(levels))
    frame["value"] = np.broadcast_to(values, [len(each) for each in levels.values()]).ravel()
    file.write(variable, frame.dropna(), add_levels=True)


def cells(file, variable, *keys, entered=False):
    """The values by the levels of these dimensions: by one level alone if only one is named."""
    frame = file.read(variable, entered=entered)
    assert not frame.duplicated(list(keys)).any()
    return frame.set_index(list(keys))["value"].to_dict()


def array(file, variable):
    """With the variable's own axes, and NaN for an empty cell."""
    info = file.info()
    names = info["variables"][variable]["dimensions"]
    levels = [info["dimensions"][name]["levels"] for name in names]
    held = cells(file, variable, *(name.lower() for name in names))
    flat = [held.get(at if len(at) > 1 else at[0], np.nan) for at in product(*levels)]
    return np.reshape(flat, [len(each) for each in levels])


def warnings_of(states):
    return " ".join(warning for state in states for warning in state.warnings)


def rows_of(text):
    """A printout as lists of words, to look a row up in."""
    return [line.split() for line in str(text).splitlines()]
