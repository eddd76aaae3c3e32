"""The checks of each level's pupils and repeaters, and of its teachers, rooms and pay."""

from collections.abc import Callable, Iterator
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
from engine.methods import timeline, trends
from engine.methods.grades import boundaries
from engine.methods.grades.historic_years import by_cell, only_in
from engine.methods.outliers import shifted
from engine.models.sector.resources import LEAST_PUPILS, USUAL_RATIOS
from engine.models.sector.review.money import SAME_SPENDING, is_unusual_pay
from engine.store.contents import ENTERED
from labels.messages import say

JUMP_ADVICE = "Were the same schools counted? If not, mark the year in UNUSUAL."
MOST_GROWTH = 1.1  # Of a cohort, in one year.
FAR_FROM_USUAL = 5  # Times the level's median ratio, over all regions and years.
LEVEL_AXIS = 3


def find_suspect_cells(counts: EnteredCounts) -> list[SuspectCells]:
    """Check the pupils from year to year, and the resources and money against the pupils."""
    suspects = list(_of_grades(counts)) if "ENROL" in counts.entered else []
    if "NREPEAT" in counts.entered and "ENROL" in counts.entered:
        enrolment = counts.without_slips("ENROL")
        suspects.append(too_many_repeaters(counts, enrolment, shifted(enrolment, 1)))
    suspects += [
        _of_stock(counts, name) for name in ("TEACHERS", "ROOMS") if name in counts.entered
    ]
    return [*suspects, _of_pay(counts), _of_spending(counts)]


def _of_grades(counts: EnteredCounts) -> Iterator[SuspectCells]:
    all_levels = counts.without_slips("ENROL")
    all_repeaters = fill_missing(counts.without_slips("NREPEAT"), 0)
    for level in np.flatnonzero(any_along(known(all_levels), (0, 1, 2, 4))).tolist():
        has_data = timeline.years_with_data(all_levels[:, :, :, level])
        enrolment = only_in(has_data, all_levels[:, :, :, level])
        repeaters = all_repeaters[:, :, :, level]
        last_year = shifted(enrolment, 1)
        for change in boundaries.find_changes(enrolment):
            last_year[change.year, change.regions] = np.nan  # It was another area then.
        jumps = jumps_in_total("ENROL", enrolment, JUMP_ADVICE)
        growing = growing_cohorts(
            "ENROL",
            counts,
            before=shifted(last_year, 0, 1),
            after=enrolment - repeaters + shifted(repeaters, 0, 1),
            most_growth=MOST_GROWTH,
            jumps=jumps,
            with_repeaters="NREPEAT" in counts.entered,
        )
        lacking = by_cell(has_data) & np.isnan(enrolment) & any_along(known(enrolment), 0)
        for cells in (jumps, growing, empty_cells("ENROL", enrolment, lacking)):
            if cells.where.any():
                yield _at_level(cells, level, all_levels.shape)


def _at_level(cells: SuspectCells, level: int, shape: tuple[int, ...]) -> SuspectCells:
    """Give the cells of one level their place among those of all."""
    is_its = np.arange(shape[LEVEL_AXIS])[:, None] == level
    return replace(
        cells,
        where=np.expand_dims(cells.where, LEVEL_AXIS) & is_its,
        in_doubt=np.broadcast_to(np.expand_dims(cells.in_doubt, LEVEL_AXIS), shape),
        reason=lambda index: cells.reason((*index[:LEVEL_AXIS], index[-1])),
    )


def _read(counts: EnteredCounts, name: str) -> Array:
    return counts.file.read(counts.file.variables[name])


def _grave(
    kind: str, name: str, where: Mask, in_doubt: Array, reason: Callable[[CellIndex], str]
) -> SuspectCells:
    return SuspectCells(
        kind=kind, variable=name, where=where, in_doubt=in_doubt, reason=reason, is_grave=True
    )


def _of_stock(counts: EnteredCounts, name: str) -> SuspectCells:
    """Find the counts of teachers or rooms that cannot go with the pupils."""
    grades = counts.without_slips("ENROL")
    of_grades = np.where(any_along(known(grades), -1), np.nansum(grades, axis=-1), np.nan)
    pupils = fill_missing(_read(counts, "TOTENROL"), of_grades).sum(axis=2)
    public = fill_missing(_read(counts, "PUBENROL"), pupils)
    stock = counts.entered[name]
    each, (fewest, most) = ratio(public, stock), USUAL_RATIOS

    def reason(index: CellIndex) -> str:
        return say(
            "That is one for every {each:,.1f} of the {pupils} pupils. Compare it with its source.",
            each=each[index],
            pupils=whole(public[index]),
        )

    to_usual = ratio(each, trends.median(each.reshape(-1, each.shape[-1])))
    is_far = (to_usual > FAR_FROM_USUAL) | (to_usual < 1 / FAR_FROM_USUAL)
    is_odd = (is_far | (each < fewest) | (each > most)) & (public > LEAST_PUPILS)
    return _grave("ratio", name, is_odd, stock, reason)


def _of_pay(counts: EnteredCounts) -> SuspectCells:
    salary = counts.file.read(counts.file.variables["SALARY"], layers=[ENTERED])
    per_head = fill_missing(
        _read(counts, "GDPPC"), ratio(_read(counts, "GDP"), _read(counts, "TOTPOP"))
    )
    times = ratio(salary, per_head[..., None, None])

    def reason(index: CellIndex) -> str:
        return say(
            "That is {times:,.2f} times GDP per head. It must be for a year, "
            "and in the units of GDP.",
            times=times[index],
        )

    return _grave("pay", "SALARY", is_unusual_pay(times), salary, reason).in_worst_year_only()


def _of_spending(counts: EnteredCounts) -> SuspectCells:
    cost, spent = _read(counts, "TOTCOST"), _read(counts, "SPENT")

    def reason(index: CellIndex) -> str:
        return say(
            "The modelled cost is {cost}. Check the prices, and what they leave out.",
            cost=whole(cost[index]),
        )

    is_far = np.abs(ratio(cost, spent) - 1) > SAME_SPENDING
    return SuspectCells(
        kind="spending", variable="SPENT", where=is_far, in_doubt=cost - spent, reason=reason
    )
