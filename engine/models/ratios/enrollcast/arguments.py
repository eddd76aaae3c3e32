"""Checking the functions' arguments. Each error says what was expected and what came."""

import inspect
import warnings
from collections.abc import Iterable, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Array, first_marked
from engine.refusal import Refusal
from labels.messages import listing, say
from labels.text import excerpt

MOST_YEARS = 1000
LAST_YEAR = 9999
MOST_LISTED = 15  # Labels in a message.


class BadArgument(Refusal, ValueError):
    """An argument that cannot be used. It is a ValueError too, as Python's callers expect."""


def warn(text: str) -> None:
    """Give a warning that points at the caller's line, however deep in this folder it arises."""
    level = 1
    frame = inspect.currentframe()
    while frame and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        level += 1
        frame = frame.f_back
    warnings.warn(text, stacklevel=level)


def as_text(label: object) -> str:
    """Write a grade or another label so that 1, 1.0 and "1" are the same."""
    return str(label).removesuffix(".0")


def listed(labels: Iterable[object]) -> str:
    """List labels for a message. Of many, give the first few and count the rest."""
    texts = [as_text(label) for label in labels]
    if len(texts) <= MOST_LISTED:
        return listing(texts)
    first_few = ", ".join(texts[:MOST_LISTED])
    return say("{names} and {count:,} more", names=first_few, count=len(texts) - MOST_LISTED)


def quoted(value: object) -> str:
    """Show a value in a message, cut short if it is long."""
    return excerpt(repr(value))


def checked_grades(argument: str, grades: Iterable[Any]) -> list[str]:
    """Return grades as text. Refuse one that is empty or comes twice."""
    given = pd.Index(list(grades), dtype=object)
    if given.hasnans:
        raise BadArgument(
            say(
                "`{argument}`: expected a name for every grade, but got an empty one.",
                argument=argument,
            )
        )
    texts = pd.Index([as_text(grade) for grade in given])
    if (repeated := first_marked(texts.duplicated())) is not None:
        raise BadArgument(
            say(
                "`{argument}`: expected each grade once, but got {grade} more than once.",
                argument=argument,
                grade=texts[repeated],
            )
        )
    return list(texts)


def checked_frame(argument: str, frame: object, columns: Sequence[str]) -> pd.DataFrame:
    """Return a data frame that has rows, and each of these columns once. Refuse anything else."""
    if not isinstance(frame, pd.DataFrame):
        raise BadArgument(
            say(
                "`{argument}`: expected a data frame with the columns {columns}, but got a {type}.",
                argument=argument,
                columns=listing(map(str, columns)),
                type=type(frame).__name__,
            )
        )
    if any(list(frame.columns).count(column) != 1 for column in columns):
        raise BadArgument(
            say(
                "`{argument}`: expected a data frame with the columns {columns}, "
                "but got one with {given}.",
                argument=argument,
                columns=listing(map(str, columns)),
                given=listed(frame.columns),
            )
        )
    if frame.empty:
        raise BadArgument(
            say("`{argument}`: expected at least one row, but got none.", argument=argument)
        )
    return frame


def checked_numbers(argument: str, values: Any) -> Array:
    """Return numbers of 0 or more as an array of at least one axis. An empty one is NaN."""
    cells = np.atleast_1d(np.asarray(values, dtype=object))
    cells = np.where(pd.isna(cells), np.array(np.nan, dtype=object), cells)
    for cell in cells.flat:
        if not _is_number(cell):
            raise BadArgument(
                say(
                    "`{argument}`: expected numbers, but got {value}.",
                    argument=argument,
                    value=quoted(cell),
                )
            )
    numbers: Array = cells.astype(float)
    if (wrong := first_marked((numbers < 0) | np.isinf(numbers))) is not None:
        raise BadArgument(
            say(
                "`{argument}`: expected finite numbers of 0 or more, but got {value:g}.",
                argument=argument,
                value=numbers.flat[wrong],
            )
        )
    return numbers


def checked_integer(argument: str, value: Any, lowest: int, highest: int = MOST_YEARS) -> int:
    """Return a whole number within a range. Refuse anything else."""
    if _is_number(value) and lowest <= value <= highest and value == int(value):
        return int(value)
    raise BadArgument(
        say(
            "`{argument}`: expected a whole number from {lowest} to {highest}, but got {value}.",
            argument=argument,
            lowest=lowest,
            highest=highest,
            value=as_text(value) if _is_number(value) else repr(value),
        )
    )


def checked_year(argument: str, value: Any) -> int:
    return checked_integer(argument, value, lowest=0, highest=LAST_YEAR)


def rows_by_grade(
    argument: str, figures: "pd.Series[Any] | pd.DataFrame", grades: Sequence[Any]
) -> Array:
    """Return the rows in the order of the grades. Refuse figures for other grades."""
    given = checked_grades(argument, figures.index)
    wanted = checked_grades(argument, grades)
    if set(given) != set(wanted):
        raise BadArgument(
            say(
                "`{argument}`: expected the grades {wanted}, but got {given}.",
                argument=argument,
                wanted=listed(wanted),
                given=listed(given),
            )
        )
    return checked_numbers(argument, figures)[[given.index(grade) for grade in wanted]]


def checked_entrants(entry: Any) -> Array:
    """Return the argument `entry` as numbers. A data frame's are put in the order of its years."""
    if isinstance(entry, pd.DataFrame):
        column = "value" if "value" in entry and "enrollment" not in entry else "enrollment"
        frame = checked_frame("entry", entry, [column])
        if "year" in frame:
            frame = frame.sort_values("year")
        entry = frame[column]
    return checked_numbers("entry", entry)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
