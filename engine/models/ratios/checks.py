"""The checks of schools' enrolment, and of their entry grades against births."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.evidence.checks.enrolment import empty_cells, growing_cohorts, jumps_in_total
from engine.evidence.checks.entered_counts import EnteredCounts
from engine.evidence.checks.suspect_cells import CellIndex, SuspectCells, roughly, whole
from engine.methods import grade_spans, outliers, trends
from engine.methods.outliers import shifted
from engine.models.ratios.history import SchoolHistory
from engine.models.ratios.projection import RATIOS
from engine.refusal import Refusal
from engine.running.batch import Batch
from labels.messages import plural, say, sentences

JUMP_ADVICE = "If the school merged or its area changed, its ratios mislead: enter RATIO."
MOST_GROWTH = 1.2  # Over the grade's usual ratio, since some grades take in pupils every year.
INTAKE_LEEWAY = 0.3  # An intake may differ by this share from what its births usually give.


def find_suspect_cells(counts: EnteredCounts) -> list[SuspectCells]:
    """Check ENROL from year to year, and against BIRTHS if there are any."""
    if "ENROL" not in counts.entered:
        return []
    try:
        history = SchoolHistory.of(Batch.of(counts.file).run_of(RATIOS))
    except Refusal:
        return []  # No two years can be compared.
    enrolment = counts.without_slips("ENROL")[: history.base + 1]
    jumps = jumps_in_total("ENROL", enrolment, JUMP_ADVICE)
    suspects = [
        jumps,
        _growing_cohorts(counts, enrolment, jumps),
        _schools_that_come_or_go(enrolment),
        empty_cells("ENROL", enrolment, history.gaps | history.lapses),
    ]
    if "BIRTHS" in counts.entered:
        suspects.append(_intake_against_births(history, enrolment))
    return suspects


def _growing_cohorts(counts: EnteredCounts, enrolment: Array, jumps: SuspectCells) -> SuspectCells:
    """Find the cohorts that grew by much more than is usual in their school and grade."""
    before = shifted(enrolment, 1, 1)
    ratios = ratio(enrolment, before)
    has_several = known(ratios).sum(axis=0) > 1
    usual = np.where(has_several, np.fmax(trends.median(ratios), 1), 1)
    return growing_cohorts(
        "ENROL",
        counts,
        before=before,
        after=enrolment,
        most_growth=MOST_GROWTH * usual,
        jumps=jumps,
    )


def _schools_that_come_or_go(enrolment: Array) -> SuspectCells:
    """Find the years in which the sum of all schools jumps, because several come or go."""
    by_school = grade_spans.total(grade_spans.total(enrolment))
    by_school_before = shifted(by_school, 1)
    total = grade_spans.total(by_school)
    total_before = shifted(total[:, None], 1)[:, 0]
    comes_or_goes = known(by_school) != known(by_school_before)
    change = fill_missing(by_school, 0) - fill_missing(by_school_before, 0)
    gained = np.where(comes_or_goes, change, 0)
    all_gained = gained.sum(axis=1)
    jumps = outliers.jumps(np.log1p(ratio(all_gained, total_before)), total_before)
    jumps &= known(total) & ((gained != 0).sum(axis=1) > 1)

    # Each jump is reported at the lowest grade of the largest school that came or went.
    years = np.flatnonzero(jumps)
    schools = np.abs(gained).argmax(axis=1)[years]
    grades = any_along(known(enrolment), (0, 2)).argmax(axis=-1)[schools]
    in_doubt = np.full(enrolment.shape, np.nan)
    in_doubt[years, schools, 0, grades] = all_gained[years]

    def reason(index: CellIndex) -> str:
        year = index[0]
        jump = plural(
            int(known(by_school[year]).sum()),
            "There are figures for {count:,} school, against {count_before:,} the year before, "
            "and the sum goes from {before} to {after}.",
            "There are figures for {count:,} schools, against {count_before:,} the year before, "
            "and the sum goes from {before} to {after}.",
            count_before=known(by_school_before[year]).sum(),
            before=whole(total_before[year]),
            after=whole(total[year]),
        )
        return sentences(jump, "Did so many open or close, or are some left out or renamed?")

    return SuspectCells(
        kind="coverage", variable="ENROL", where=known(in_doubt), in_doubt=in_doubt, reason=reason
    )


def _intake_against_births(history: SchoolHistory, enrolment: Array) -> SuspectCells:
    """Find the entry grades that are far from what their births usually give."""
    span = history.span
    births = history.births_of_entrants(span, history.births)[: len(enrolment)]
    intake = grade_spans.in_entry_grade(enrolment, span)
    expected = births * trends.median(ratio(intake, births))
    difference = enrolment - expected[..., None]
    limit = expected * np.maximum(INTAKE_LEEWAY, outliers.chance_scatter(expected))

    def reason(index: CellIndex) -> str:
        return say(
            "The intake of {intake} is far from the {births} births of its year, which usually "
            "give about {expected}. Check it, and BIRTHS.",
            intake=whole(enrolment[index]),
            births=whole(births[index[:-1]]),
            expected=roughly(expected[index[:-1]]),
        )

    is_far = grade_spans.lowest(span) & (np.abs(difference) > limit[..., None])
    return SuspectCells(
        kind="intake", variable="ENROL", where=is_far, in_doubt=difference, reason=reason
    )
