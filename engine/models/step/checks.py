"""The checks of STEP's enrolment, repeaters and population against each other."""

from dataclasses import replace

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.evidence.checks.enrolment import (
    empty_cells,
    growing_cohorts,
    jumps_in_total,
    too_many_repeaters,
)
from engine.evidence.checks.entered_counts import EnteredCounts
from engine.evidence.checks.suspect_cells import CellIndex, SuspectCells, whole
from engine.methods import flows, outliers, timeline
from engine.methods.grades import boundaries, grade_changes
from engine.methods.grades.historic_years import by_cell, only_in
from engine.methods.outliers import shifted
from engine.models.step.methods import grave_counts
from engine.models.step.rates import FIRST_PRIMARY_GRADE
from engine.models.step.school_ages import ages_in
from engine.running.run import at_levels
from labels.messages import say, sentences

JUMP_ADVICE = "Were the same schools counted? If not, enter n in INCLUDE for the year before."
MOST_GROWTH = 1.1  # Of a cohort, in one year.
LEAST_INTAKE = 0.6  # New entrants over the children of the entrance age.
MOST_INTAKE = 1.5
AGE_AXIS = 3


def find_suspect_cells(counts: EnteredCounts) -> list[SuspectCells]:
    """Check ENROL from year to year, and against NREPEAT and POP."""
    if "ENROL" not in counts.entered:
        return []
    enrolment = counts.without_slips("ENROL")
    has_data = timeline.years_with_data(enrolment)
    enrolment = only_in(has_data, enrolment)
    lacking = by_cell(has_data) & np.isnan(enrolment) & any_along(known(enrolment), 0)
    ages = ages_in(counts.file)
    all_ages = counts.file.dimensions["AGE"].levels
    children = at_levels(counts.without_slips("POP"), AGE_AXIS, all_ages, ages)

    is_pre_primary = np.array(counts.file.dimensions["GRADE"].levels) < FIRST_PRIMARY_GRADE
    last_year = shifted(enrolment, 1)
    for change in boundaries.find_changes(enrolment):
        last_year[change.year, change.regions] = np.nan  # It was another area then.

    suspects = [_expansions(counts, is_pre_primary)]
    repeaters = counts.without_slips("NREPEAT")
    has_repeaters = "NREPEAT" in counts.entered
    if has_repeaters:
        too_many = too_many_repeaters(counts, enrolment, last_year)
        suspects.append(too_many)
        repeaters = np.where(too_many.where, np.nan, repeaters)
    else:
        repeaters = fill_missing(repeaters, 0)
    new_to_grade = enrolment - repeaters

    jumps = jumps_in_total("ENROL", enrolment, JUMP_ADVICE, children.sum(axis=(2, 3)))
    growing = growing_cohorts(
        "ENROL",
        counts,
        before=shifted(np.where(is_pre_primary, np.nan, last_year), 0, 1),
        after=new_to_grade + shifted(repeaters, 0, 1),
        most_growth=MOST_GROWTH,
        jumps=jumps,
        with_repeaters=has_repeaters,
    )
    misfits = _misfit_classes(counts, enrolment, repeaters, last_year, is_pre_primary)
    return [
        *suspects,
        jumps,
        empty_cells("ENROL", enrolment, lacking),
        replace(growing, where=growing.where & ~misfits.where),
        misfits,
        _intake_against_population(new_to_grade, children[..., 0], ages.start, is_pre_primary[0]),
    ]


def _expansions(counts: EnteredCounts, is_pre_primary: Mask) -> SuspectCells:
    """Find the counts that look like slips because a grade opened, or kindergarten expanded."""
    entered = counts.entered["ENROL"]
    expected = counts.slips["ENROL"].expected
    grade_above = shifted(entered, 0, -1)
    has_expanded = is_pre_primary & (entered > expected) & (entered <= MOST_GROWTH * grade_above)
    turns_back = shifted(entered, -1) < (entered + expected) / 2
    grade_below = shifted(entered, 1, 1)
    has_opened = grade_changes.find(entered).opens & ~(entered > MOST_GROWTH * grade_below)
    is_new = counts.is_slip("ENROL") & (has_expanded | has_opened) & ~turns_back

    def reason(index: CellIndex) -> str:
        return say(
            "The grade has {pupils} pupils, and earlier years suggest about {expected}. That is "
            "right if it has opened or expanded.",
            pupils=whole(entered[index]),
            expected=whole(expected[index]),
        )

    return SuspectCells(
        kind="coverage",
        variable="ENROL",
        where=is_new,
        in_doubt=entered - expected,
        reason=reason,
        explains=is_new,
    )


def _misfit_classes(
    counts: EnteredCounts,
    enrolment: Array,
    repeaters: Array,
    last_year: Array,
    is_pre_primary: Mask,
) -> SuspectCells:
    """Find the latest counts that, for both sexes, are far from their class of the year before."""
    dropout = flows.standard_rates(enrolment, repeaters).dropout
    is_compared = known(shifted(last_year, -1)) & ~is_pre_primary
    misfits = grave_counts.misfit_classes(np.where(is_compared, dropout, np.nan), enrolment)
    before = shifted(enrolment, 1, 1)

    def reason(index: CellIndex) -> str:
        return say(
            "The class of {before} in {grade} has become {after}. Unless so many came or left, "
            "one count is wrong.",
            before=whole(before[index]),
            grade=counts.label("GRADE", index[-1] - 1),
            after=whole(enrolment[index]),
        )

    return SuspectCells(
        kind="class",
        variable="ENROL",
        where=misfits,
        in_doubt=enrolment - before,
        reason=reason,
        is_grave=True,
        explains=misfits,
    )


def _intake_against_population(
    new_to_grade: Array, children: Array, age: int, is_pre_primary: bool
) -> SuspectCells:
    """Find the years whose new entrants are far from the `children` of the entrance age."""
    entrants = new_to_grade[..., 0]
    rate = ratio(entrants, children)
    leeway = outliers.chance_scatter(children) / 2
    least = 0 if is_pre_primary else LEAST_INTAKE  # Many children have no kindergarten.
    is_far = (rate < least - leeway) | (rate > MOST_INTAKE + leeway)
    is_grave = grave_counts.too_few_entrants(rate, children)
    in_doubt = np.full_like(new_to_grade, np.nan)
    in_doubt[..., 0] = np.where(is_far, entrants - children, np.nan)

    def reason(index: CellIndex) -> str:
        intake = index[:-1]
        problem = say(
            "The intake of {entrants} is {rate:.0%} of the {children} children of age {age}. "
            "Check that POP is for the same area and in persons, and that ENTAGE is right.",
            entrants=whole(entrants[intake]),
            rate=rate[intake],
            children=whole(children[intake]),
            age=age,
        )
        if rate[intake] < 1:
            return sentences(problem, "It may be true, if so few children start school.")
        return problem

    return SuspectCells(
        kind="intake",
        variable="ENROL",
        where=known(in_doubt),
        in_doubt=in_doubt,
        reason=reason,
        is_grave=is_grave[..., None],
    ).in_worst_year_only()
