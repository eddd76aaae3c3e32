"""The check for slips of the fingers, with a guess at what was meant."""

from collections.abc import Iterable

import numpy as np

from engine.arrays import Array, Mask
from engine.evidence.checks.entered_counts import EnteredCounts
from engine.evidence.checks.suspect_cells import CellIndex, SuspectCells, roughly, whole
from engine.evidence.counts_read import enrolment_of
from engine.methods.outliers import shifted
from engine.store.projection import Projection
from labels.messages import say, sentences

CLOSE = 0.2  # A guess must leave no more than this part of the distance to the expected figure.
SHORT_OF_A_DIGIT = 0.25  # A figure below this part of the expected one may have lost a digit.
ROOM_TO_FILL = 1.1  # A kindergarten may grow to this many times the first grade.


def find_slips(counts: EnteredCounts, name: str, others: Iterable[SuspectCells]) -> SuspectCells:
    """Find a variable's counts that do not fit, and that none of the other checks explains."""
    variable = counts.file.variables[name]
    values = counts.entered[name]
    expected = counts.slips[name].expected
    is_enrolment = name == enrolment_of(counts.file.model)
    unexplained = counts.is_slip(name) & ~is_filling_up(counts.file, name, values)
    for other in others:
        if other.variable == name:
            unexplained &= np.logical_not(other.explains)

    def reason(index: CellIndex) -> str:
        misfit = say(
            "{typed} does not fit the figures around it, which suggest about {expected}.",
            typed=variable.exact(values[index]),
            expected=roughly(expected[index]),
        )
        guess = likely_slip(values[index], expected[index]) or "Compare it with its source."
        if is_enrolment:
            return sentences(misfit, _cohort_a_year_before(values, index), guess)
        return sentences(misfit, guess)

    return SuspectCells(
        kind="slip",
        variable=name,
        where=unexplained,
        in_doubt=values - expected,
        reason=reason,
        is_grave=counts.is_grave_slip(name),
    )


def likely_slip(typed: float, expected: float) -> str | None:
    """Say which slip would turn about the expected figure into the typed one, if any would."""
    if typed != int(typed) and abs(typed * 1000 - expected) < CLOSE * expected:
        return say(
            "Was {meant} meant, with the point marking thousands?", meant=whole(typed * 1000)
        )
    digits = str(int(typed))
    may_be_longer = len(str(round(expected * (1 + CLOSE)))) > len(digits)
    if typed and typed < expected * SHORT_OF_A_DIGIT and may_be_longer:
        return "A digit may have been left out."
    if len(digits) < 2:
        return None

    def closest(guesses: Iterable[str]) -> str | None:
        numbers = [int(guess) for guess in guesses if not guess.startswith("0")]
        best = min(numbers, key=lambda number: abs(number - expected), default=None)
        if best is None or abs(best - expected) > CLOSE * min(abs(typed - expected), expected):
            return None
        return whole(best)

    if meant := closest(_with_two_swapped(digits)):
        return say("It may be {meant} with two digits swapped.", meant=meant)
    if meant := closest(_with_one_left_out(digits)):
        return say("It may be {meant} with a digit too many.", meant=meant)
    if meant := closest(_with_one_replaced(digits, 0)):
        return say("It may be {meant} with its first digit wrong.", meant=meant)
    if len(digits) > 2 and (meant := closest(_with_one_replaced(digits, 1))):
        return say("It may be {meant} with its second digit wrong.", meant=meant)
    return None


def _with_two_swapped(digits: str) -> list[str]:
    return [
        digits[:place] + digits[place + 1] + digits[place] + digits[place + 2 :]
        for place in range(len(digits) - 1)
    ]


def _with_one_left_out(digits: str) -> list[str]:
    return [digits[:place] + digits[place + 1 :] for place in range(len(digits))]


def _with_one_replaced(digits: str, place: int) -> list[str]:
    return [digits[:place] + digit + digits[place + 1 :] for digit in "0123456789"]


def is_filling_up(file: Projection, name: str, enrolment: Array) -> Mask:
    """Mark the latest counts of the grades before the first that have risen towards its size.

    Not all children go to kindergarten, so it can grow at once as no later grade can.
    """
    is_filling = np.zeros(enrolment.shape, bool)
    if name != enrolment_of(file.model):
        return is_filling
    grades = file.dimensions["GRADE"].levels
    if 1 in grades[1:]:
        first = grades.index(1)
        early = enrolment[..., :first]
        has_risen = (early > shifted(early, 1)) & np.isnan(shifted(early, -1))
        is_filling[..., :first] = has_risen & (early <= ROOM_TO_FILL * enrolment[..., [first]])
    return is_filling


def _cohort_a_year_before(enrolment: Array, index: CellIndex) -> str:
    """Say how many were in the grade below a year before, or nothing if that is not known."""
    year, *series, grade = index
    if year == 0 or grade == 0:
        return ""
    pupils = enrolment[year - 1, *series, grade - 1]
    if pupils > 0:
        return say("Its cohort had {pupils} the year before.", pupils=whole(pupils))
    return ""
