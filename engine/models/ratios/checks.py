"""The checks of schools' enrolment, and of their entry grades against births."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.evidence.checks import pupils
from engine.evidence.checks.doubts import Doubts, Inputs, Position, about, whole
from engine.methods import grade_spans, outliers, trends
from engine.methods.outliers import shifted
from engine.models.ratios.history import History
from engine.models.ratios.projection import RATIOS
from engine.refusal import Refusal, counted
from engine.running.batch import Batch

ADVICE = "If the school merged or its area changed, its ratios mislead: enter RATIO."
MOST_GROWTH = 1.2  # Over the grade's usual ratio, since some grades take in pupils every year.
INTAKE_LEEWAY = 0.3


def doubts(inputs: Inputs) -> list[Doubts]:
    if "ENROL" not in inputs.entered:
        return []
    try:
        history = History.of(Batch.of(inputs.file).run_of(RATIOS))
    except Refusal:
        return []  # No two years can be compared.
    enrolment = inputs.mended("ENROL")[: history.base + 1]
    coverage, before = pupils.coverage(enrolment, ADVICE), shifted(enrolment, 1, 1)
    ratios = ratio(enrolment, before)
    usual = np.where(known(ratios).sum(axis=0) > 1, np.fmax(trends.median(ratios), 1), 1)
    found = [
        coverage,
        pupils.growth(inputs, enrolment, before, MOST_GROWTH * usual, pupils.years_of(coverage)),
        _schools_counted(enrolment),
        pupils.empty(enrolment, history.gaps | history.lapses),
    ]
    return found + ([_intake(history, enrolment)] if "BIRTHS" in inputs.entered else [])


def _schools_counted(enrolment: Array) -> Doubts:
    """Years in which the sum jumps because schools come or go."""
    totals = grade_spans.total(grade_spans.total(enrolment))
    earlier, pupils = shifted(totals, 1), grade_spans.total(totals)
    comings = np.where(
        known(totals) != known(earlier), fill_missing(totals, 0) - fill_missing(earlier, 0), 0
    )
    before = shifted(pupils[:, None], 1)[:, 0]
    jumps = outliers.jumps(np.log1p(ratio(comings.sum(axis=1), before)), before) & known(pupils)
    jumps &= (comings != 0).sum(axis=1) > 1
    years = np.flatnonzero(jumps)
    school = np.abs(comings).argmax(axis=1)[years]
    grade = any_along(known(enrolment), (0, 2)).argmax(axis=-1)[school]
    size = np.full(enrolment.shape, np.nan)
    size[years, school, 0, grade] = comings.sum(axis=1)[years]

    def reason(at: Position) -> str:
        year = at[0]
        return (
            f"There are figures for {counted(int(known(totals[year]).sum()), 'school')}, against "
            f"{known(earlier[year]).sum():,} the year before, and the sum goes from "
            f"{whole(before[year])} to {whole(pupils[year])}. Did so many open or close, or are "
            "some left out or renamed?"
        )

    return Doubts("coverage", "ENROL", known(size), size, reason)


def _intake(history: History, enrolment: Array) -> Doubts:
    span = history.span
    born = history.born(span, history.births)[: len(enrolment)]
    expected = born * trends.median(ratio(grade_spans.in_entry_grade(enrolment, span), born))
    miss = enrolment - expected[..., None]
    limit = expected * np.maximum(INTAKE_LEEWAY, outliers.chance(expected))

    def reason(at: Position) -> str:
        return (
            f"The intake of {whole(enrolment[at])} is far from the {whole(born[at[:-1]])} births "
            f"of its year, which usually give {about(expected[at[:-1]])}. Check it, and BIRTHS."
        )

    far = grade_spans.lowest(span) & (np.abs(miss) > limit[..., None])
    return Doubts("intake", "ENROL", far, miss, reason)
