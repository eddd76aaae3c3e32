"""Grades that open or close, and the rates that still apply afterwards.

Enrolment is by year, region, sex and grade, and is missing outside the history.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.methods import timeline, trends
from engine.methods.grades.rate_projection import Flow

FEWEST_EXPECTED = 10  # Where fewer pupils were expected, a grade may be empty by chance.


class ComparableRates(NamedTuple):
    """The historic rates of the grades as they now stand. The masks have no year axis."""

    rates: dict[Flow, Array]
    is_top: Mask  # The grade above is shut, so all who do not repeat leave.
    is_borrowed: dict[Flow, Mask]  # The series has no rate of its own.


class GradeChanges(NamedTuple):
    """Where a grade is shut, and where it has its first pupils. Neither looks at a later year."""

    is_shut: Mask
    opens: Mask

    def until(self, end: int) -> "GradeChanges":
        return GradeChanges(self.is_shut[:end], self.opens[:end])

    def comparable(self, rates: dict[Flow, Array], last_known: int) -> ComparableRates:
        """Drop the rates from before a grade opened or shut, and lend rates to a new grade."""
        nowhere = np.zeros(self.opens.shape[1:], bool)
        if not (self.is_shut.any() or self.opens.any()):
            return ComparableRates(rates, nowhere, {})
        entry, _ = _in_latest_state(rates["entry"], self.is_shut[..., 0])
        dropout, is_top = _in_latest_state(rates["dropout"], _of_grade_ahead(self.is_shut))
        # A new grade also takes in those who were waiting for it, and that happens only once.
        took_in_waiting = _of_grade_ahead(self.opens) & (dropout < 0)
        dropout = np.where(took_in_waiting, np.nan, dropout)

        has_opened = any_along(self.opens[: last_known + 1], 0)
        is_new = np.logical_or.accumulate(has_opened, axis=-1)
        is_borrowed: dict[Flow, Mask] = {
            "repetition": is_new & ~known(rates["repetition"]).any(axis=0),
            "dropout": (is_new | took_in_waiting.any(axis=0)) & ~known(dropout).any(axis=0),
        }
        none = np.where(known(rates["repetition"]).any(axis=-1), 0.0, np.nan)
        repetition = _from_grade_below(rates["repetition"], is_borrowed["repetition"], none)
        dropout = _from_grade_below(dropout, is_borrowed["dropout"], none)
        dropout[..., -1] = np.where(is_borrowed["dropout"][..., -1], none, dropout[..., -1])
        return ComparableRates(
            {"repetition": repetition, "dropout": dropout, "entry": entry}, is_top, is_borrowed
        )


def find(enrolment: Array) -> GradeChanges:
    """Find the grades that open in a running system, and those that have no pupils by design."""
    has_pupils = enrolment > 0
    has_begun = timeline.since(has_pupils)
    opens = np.zeros_like(has_pupils)
    was_running = has_pupils[:-1].any(axis=-1, keepdims=True)
    opens[1:] = has_pupils[1:] & ~has_begun[:-1] & was_running
    is_empty = enrolment == 0
    if not is_empty.any():
        return GradeChanges(is_empty, opens)
    latest_first_grade = timeline.carried_forward(np.where(has_pupils, enrolment, np.nan)[..., :1])
    expected = np.concatenate([latest_first_grade, timeline.last_year(enrolment)[..., :-1]], -1)
    return GradeChanges(is_empty & (~has_begun | (expected >= FEWEST_EXPECTED)), opens)


def _of_grade_ahead(marks: Mask) -> Mask:
    """Put at each cell the mark of the next grade in the next year."""
    ahead = np.zeros_like(marks)
    ahead[:-1, ..., :-1] = marks[1:, ..., 1:]
    return ahead


def _in_latest_state(history: Array, is_shut: Mask) -> tuple[Array, Mask]:
    """Keep the years in which a grade was as in the latest: shut, or open. Tell which it is."""
    is_shut_now = trends.last(np.where(known(history), is_shut, np.nan)) == 1
    return np.where(is_shut == is_shut_now, history, np.nan), is_shut_now


def _from_grade_below(history: Array, is_lacking: Mask, none: Array) -> Array:
    """Give a grade the rates of the one below, but no arrivals. The lowest gets `none`."""
    filled = history.copy()
    for grade in np.flatnonzero(is_lacking.any(axis=(0, 1))):
        below = np.maximum(filled[..., grade - 1], 0) if grade else none
        lent = np.where(is_lacking[..., grade], below, np.nan)
        filled[..., grade] = fill_missing(filled[..., grade], lent)
    return filled
