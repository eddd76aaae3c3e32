"""Checking the functions' arguments. Each error says what was expected and what came."""

import inspect
import warnings
from collections.abc import Iterable, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Array
from engine.refusal import Refusal
from labels.messages import listing

MOST_YEARS = 1000


class BadArgument(Refusal, ValueError):
    def __init__(self, name: str, expected: str, came: str) -> None:
        super().__init__(f"`{name}`: expected {expected}, but got {came}.")


def warn(text: str) -> None:
    """The warning points at the caller's line, however deep in this folder it arises."""

    level, frame = 1, inspect.currentframe()
    while frame and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, stacklevel=level)


def named(labels: Iterable[object]) -> str:
    texts = [key(label) for label in labels]
    return listing([*texts[:15], *[f"{len(texts) - 15:,} more"] * (len(texts) > 15)])


def key(grade: object) -> str:
    """1, 1.0 and "1" are the same grade."""
    return str(grade).removesuffix(".0")


def keys(name: str, grades: Iterable[Any]) -> list[str]:
    """Of grades that must each come once."""
    index = pd.Index(list(grades), dtype=object)
    if index.hasnans:
        raise BadArgument(name, "a name for every grade", "an empty one")
    found = pd.Index([key(grade) for grade in index])
    if found.has_duplicates:
        raise BadArgument(name, "each grade once", f"{found[found.duplicated()][0]} more than once")
    return list(found)


def with_columns(name: str, frame: object, columns: Sequence[str]) -> pd.DataFrame:
    expected = f"a data frame with the columns {listing(map(str, columns))}"
    if not isinstance(frame, pd.DataFrame):
        raise BadArgument(name, expected, f"a {type(frame).__name__}")
    if any(list(frame.columns).count(column) != 1 for column in columns):
        raise BadArgument(name, expected, f"one with {named(frame.columns)}")
    if frame.empty:
        raise BadArgument(name, "at least one row", "none")
    return frame


def counts(name: str, values: Any) -> Array:
    """Numbers of 0 or more, in at least one dimension. An empty one is NaN."""
    cells = np.atleast_1d(np.asarray(values, dtype=object))
    cells = np.where(pd.isna(cells), np.array(np.nan, dtype=object), cells)
    for cell in cells.flat:
        if isinstance(cell, bool) or not isinstance(cell, Real):
            raise BadArgument(name, "numbers", repr(cell)[:40])
    numbers: Array = cells.astype(float)
    for wrong in numbers[(numbers < 0) | np.isinf(numbers)][:1]:
        raise BadArgument(name, "finite numbers of 0 or more", f"{wrong:g}")
    return numbers


def whole(name: str, value: Any, lowest: int, highest: int = MOST_YEARS) -> int:
    is_number = not isinstance(value, bool) and isinstance(value, Real)
    if not (is_number and lowest <= value <= highest and value == int(value)):
        shown = key(value) if is_number else repr(value)
        raise BadArgument(name, f"a whole number from {lowest} to {highest}", shown)
    return int(value)
