"""Checks that any model of enrolment by grade may use. Axes are year, region, sex and grade.

Each takes the name of the model's variable for enrolment, under which it reports.
"""

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio
from engine.evidence.checks.entered_counts import EnteredCounts
from engine.evidence.checks.suspect_cells import CellIndex, SuspectCells, whole
from engine.methods import outliers
from engine.methods.outliers import shifted
from labels.messages import plural, say, sentences

FEWEST_GAINED = 15  # A few families can bring any smaller number.
SEX_AND_GRADE = (2, 3)
LEAST_RATE_SLIP = 0.02  # A slip in repeaters matters if it is this share of the grade's pupils.


def jumps_in_total(
    name: str, enrolment: Array, advice: str, children: Array | None = None
) -> SuspectCells:
    """Find the years in which a region's total jumps, as when other schools were counted.

    `children` is the population of school age, by year and region. Its change is allowed for.
    """
    last_year = shifted(enrolment, 1)
    in_both_years = known(enrolment + last_year)
    after = np.where(in_both_years, enrolment, 0).sum(axis=SEX_AND_GRADE)
    before = np.where(in_both_years, last_year, 0).sum(axis=SEX_AND_GRADE)
    # The changes are logarithms.
    change = np.log(ratio(after, before))
    change[np.isinf(change)] = np.nan
    if children is None:
        population_change = np.full_like(change, np.nan)
    else:
        population_change = np.log(ratio(children, shifted(children, 1)))
    net_change = change - fill_missing(population_change, 0)
    jumps = outliers.jumps(net_change, before)
    reverses_next_year = net_change * shifted(net_change, -1) < 0
    turns_back = jumps & np.roll(jumps, -1, axis=0) & reverses_next_year
    jumps &= ~np.roll(turns_back, 1, axis=0)  # A jump and its return are one finding.

    def reason(index: CellIndex) -> str:
        total = index[:2]
        jump = _describe_jump(before[total], after[total], change[total], population_change[total])
        if turns_back[total]:
            return sentences(jump, "The next year it turns back.", advice)
        return sentences(jump, advice)

    pupils = np.expm1(net_change) * before
    return SuspectCells(
        kind="coverage",
        variable=name,
        where=first_of_year_and_region(in_both_years) & jumps[..., None, None],
        in_doubt=np.broadcast_to(pupils[..., None, None], enrolment.shape),
        reason=reason,
    )


def _describe_jump(before: float, after: float, change: float, population_change: float) -> str:
    """Say how a total changed. The two changes are logarithms."""
    if np.isnan(population_change):
        return say(
            "Total enrolment changes by {change:+.0%} in one year, from {before} to {after}.",
            change=np.expm1(change),
            before=whole(before),
            after=whole(after),
        )
    return say(
        "Total enrolment changes by {change:+.0%} in one year, from {before} to {after}, and the "
        "population by {population_change:+.0%}.",
        change=np.expm1(change),
        before=whole(before),
        after=whole(after),
        population_change=np.expm1(population_change),
    )


def growing_cohorts(
    name: str,
    counts: EnteredCounts,
    *,
    before: Array,
    after: Array,
    most_growth: Array | float,
    jumps: SuspectCells,
    with_repeaters: bool = False,
) -> SuspectCells:
    """Find the cohorts that grew to more than `most_growth` times their size in a year.

    `before` is each cohort in the grade below, a year before. `with_repeaters` says that `after`
    counts those who stayed there too. The year of one of the `jumps`, and the next, are let pass.
    """
    has_jump = jumps.where.any(axis=SEX_AND_GRADE, keepdims=True)
    is_near_jump = has_jump | np.roll(has_jump, 1, axis=0)
    gained = after - before
    too_many = after > before * most_growth * (1 + outliers.chance_scatter(after))
    too_many &= (before > 0) & (gained >= FEWEST_GAINED) & ~is_near_jump

    def reason(index: CellIndex) -> str:
        year, *_, grade = index
        grade_below = counts.label("GRADE", grade - 1)
        year_before = counts.label("PERIOD", year - 1)
        growth = after[index] / before[index] - 1
        if with_repeaters:
            grown = say(
                "The class of {before} in {grade} in {year} has become {after} (those who moved "
                "up, and those who repeat), {growth:.0%} more.",
                before=whole(before[index]),
                grade=grade_below,
                year=year_before,
                after=whole(after[index]),
                growth=growth,
            )
        else:
            grown = say(
                "The class of {before} in {grade} in {year} has become {after}, {growth:.0%} more.",
                before=whole(before[index]),
                grade=grade_below,
                year=year_before,
                after=whole(after[index]),
                growth=growth,
            )
        return sentences(grown, "Unless so many moved in, one count is wrong.")

    return SuspectCells(
        kind="cohort grows", variable=name, where=too_many, in_doubt=gained, reason=reason
    ).in_worst_year_only()


def too_many_repeaters(counts: EnteredCounts, enrolment: Array, last_year: Array) -> SuspectCells:
    """Find the grades with more repeaters than pupils, in that year or the year before."""
    repeaters = counts.entered["NREPEAT"]
    surplus = repeaters - np.fmin(last_year, enrolment)
    too_many = surplus > 0
    # Repeaters swing with each year's rules, so a miss that hardly moves a rate is let pass.
    is_slight = np.abs(repeaters - counts.slips["NREPEAT"].expected) < LEAST_RATE_SLIP * enrolment
    is_usual_swing = is_slight & ~counts.is_grave_slip("NREPEAT")

    def reason(index: CellIndex) -> str:
        if repeaters[index] > last_year[index]:
            problem = say(
                "There are {repeaters} repeaters, but the grade had only {pupils} pupils in "
                "{year}.",
                repeaters=whole(repeaters[index]),
                pupils=whole(last_year[index]),
                year=counts.label("PERIOD", index[0] - 1),
            )
        else:
            problem = say(
                "There are {repeaters} repeaters, but the grade had only {pupils} pupils in all.",
                repeaters=whole(repeaters[index]),
                pupils=whole(enrolment[index]),
            )
        return sentences(problem, "Check both figures.")

    return SuspectCells(
        kind="repeaters",
        variable="NREPEAT",
        where=too_many,
        in_doubt=surplus,
        reason=reason,
        is_grave=True,
        explains=too_many | is_usual_swing,
    )


def empty_cells(name: str, enrolment: Array, lacking: Mask) -> SuspectCells:
    """Report the cells that lack a figure. Of several in one year and region, name the first."""
    nearest_year = fill_missing(fill_missing(shifted(enrolment, 1), shifted(enrolment, -1)), 0)
    pupils = np.where(lacking, nearest_year, 0).sum(axis=SEX_AND_GRADE, keepdims=True)

    def reason(index: CellIndex) -> str:
        if others := int(lacking[index[:2]].sum()) - 1:
            empty = plural(
                others,
                "No pupils are given here, nor in {count:,} other cell of this year.",
                "No pupils are given here, nor in {count:,} other cells of this year.",
            )
        else:
            empty = "No pupils are given here."
        hint = ""
        if nearest_year[index]:
            hint = say("The nearest year has {pupils} here.", pupils=whole(nearest_year[index]))
        return sentences(empty, hint, "If there were some, enter them.")

    return SuspectCells(
        kind="empty",
        variable=name,
        where=first_of_year_and_region(lacking),
        in_doubt=np.broadcast_to(pupils, lacking.shape),
        reason=reason,
    )


def first_of_year_and_region(marks: Mask) -> Mask:
    """Keep only the first marked cell of each year and region."""
    flat = marks.reshape(*marks.shape[:2], -1)
    first: Mask = flat & (np.cumsum(flat, axis=-1, dtype=np.int8) == 1)
    return first.reshape(marks.shape)
