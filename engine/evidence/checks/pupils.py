"""The checks that both models of enrolment by grade share. Axes are those of ENROL."""

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio
from engine.evidence.checks.doubts import Doubts, Inputs, Position, whole
from engine.methods import outliers
from engine.methods.outliers import shifted
from engine.refusal import counted

FEWEST_GAINED = 15  # A few families can bring any smaller number.


def coverage(enrolment: Array, advice: str, children: Array | None = None) -> Doubts:
    """Years in which a region's total jumps. `children` is its population of school age."""
    both = known(enrolment + shifted(enrolment, 1))
    after, before = (
        np.where(both, e, 0).sum(axis=(2, 3)) for e in (enrolment, shifted(enrolment, 1))
    )
    change = np.log(ratio(after, before))
    change[np.isinf(change)] = np.nan
    grown = np.full_like(change, np.nan)
    if children is not None:
        grown = np.log(ratio(children, shifted(children, 1)))
    relative = change - fill_missing(grown, 0)
    jumps = outliers.jumps(relative, before)
    turns_back = jumps & np.roll(jumps, -1, axis=0) & (relative * shifted(relative, -1) < 0)
    jumps &= ~np.roll(turns_back, 1, axis=0)

    def reason(cell: Position) -> str:
        at = cell[:2]
        against = f", and the population by {np.expm1(grown[at]):+.0%}" * bool(known(grown)[at])
        return (
            f"Total enrolment changes by {np.expm1(change[at]):+.0%} in one year, from "
            f"{whole(before[at])} to {whole(after[at])}{against}. "
            + "The next year it turns back. " * bool(turns_back[at])
            + advice
        )

    size = np.broadcast_to((np.expm1(relative) * before)[..., None, None], both.shape)
    return Doubts("coverage", "ENROL", _first(both) & jumps[..., None, None], size, reason)


def growth(
    inputs: Inputs, found: Array, before: Array, most: Array | float, skip: Mask, how: str = ""
) -> Doubts:
    """Cohorts with more pupils `found` than `most` times those who were in the grade below."""
    too_many = (found > before * most * (1 + outliers.chance(found))) & ~skip & (before > 0)
    too_many &= found - before >= FEWEST_GAINED

    def reason(at: Position) -> str:
        below, year = inputs.label("GRADE", at[-1] - 1), inputs.label("PERIOD", at[0] - 1)
        return (
            f"The class of {whole(before[at])} in {below} in {year} has become {whole(found[at])}"
            f"{how}, {found[at] / before[at] - 1:.0%} more. Unless so many moved in, one count "
            "is wrong."
        )

    return Doubts("cohort grows", "ENROL", too_many, found - before, reason).once()


def empty(enrolment: Array, where: Mask) -> Doubts:
    """Cells that ought to have a figure. Of several in one year and region, the first is named."""
    nearby = fill_missing(fill_missing(shifted(enrolment, 1), shifted(enrolment, -1)), 0)
    size = np.where(where, nearby, 0).sum(axis=(2, 3), keepdims=True)

    def reason(at: Position) -> str:
        others = int(where[at[:2]].sum()) - 1
        too = f", nor in {counted(others, 'other cell')} of this year" * bool(others)
        had = f"The nearest year has {whole(nearby[at])} here. " * bool(nearby[at])
        return f"No pupils are given here{too}. {had}If there were some, enter them."

    return Doubts("empty", "ENROL", _first(where), np.broadcast_to(size, where.shape), reason)


def years_of(doubts: Doubts) -> Mask:
    """Every cell of a year and region that has a finding, and of the year after."""
    marked = doubts.where.any(axis=(2, 3), keepdims=True)
    return np.asarray(marked | np.roll(marked, 1, axis=0))


def _first(marks: Mask) -> Mask:
    """Only the first marked cell of each year and region."""
    flat = marks.reshape(*marks.shape[:2], -1)
    first: Mask = (flat & (np.cumsum(flat, axis=-1, dtype=np.int8) == 1)).reshape(marks.shape)
    return first
