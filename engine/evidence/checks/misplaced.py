"""The checks for a year of enrolment that was copied, or whose sexes were swapped."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, known
from engine.evidence.checks.enrolment import first_of_year_and_region
from engine.evidence.checks.entered_counts import EnteredCounts
from engine.evidence.checks.suspect_cells import SuspectCells
from engine.evidence.counts_read import enrolment_of, grades_in_a_row, is_by_grade
from engine.methods import misplaced_years
from labels.messages import sentences


class Misplacement(NamedTuple):
    """One way to put a year's counts in the wrong place, as Check and a run both word it."""

    kind: str
    find: Callable[[Array], Mask]
    problem: str
    advice: str


MISPLACEMENTS = (
    Misplacement(
        "copied",
        misplaced_years.copied,
        "Every count of pupils is the same as the year before",
        "If the year was copied, enter its own figures, or clear it.",
    ),
    Misplacement(
        "sexes",
        misplaced_years.sexes_swapped,
        "Boys and girls seem to be swapped",
        "The usual gap between them is turned round. Compare that year with its source.",
    ),
)


def find_misplaced_years(counts: EnteredCounts) -> list[SuspectCells]:
    """Check the model's enrolment. Each year is reported at its first count."""
    name = enrolment_of(counts.file.model)
    if not name or name not in counts.entered or not is_by_grade(counts.file.variables[name]):
        return []
    return [_suspect_years(name, counts.entered[name], each) for each in MISPLACEMENTS]


def _suspect_years(name: str, enrolment: Array, misplacement: Misplacement) -> SuspectCells:
    within_year = tuple(range(2, enrolment.ndim))
    years = misplacement.find(grades_in_a_row(enrolment))
    cells = np.expand_dims(years, within_year) & known(enrolment)
    pupils = np.nansum(enrolment, axis=within_year, keepdims=True)
    return SuspectCells(
        kind=misplacement.kind,
        variable=name,
        where=first_of_year_and_region(cells),
        in_doubt=np.broadcast_to(pupils, enrolment.shape),
        reason=lambda _: sentences(f"{misplacement.problem}.", misplacement.advice),
        is_grave=True,
        explains=cells,
    )
