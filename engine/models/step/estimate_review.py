"""ESTIMATE's look at the counts that it was given, and at the rates that came of them."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.methods import timeline, trends
from engine.methods.flows import Rates
from engine.methods.grades.boundaries import BoundaryChange
from engine.methods.grades.historic_years import HistoricYears, by_cell, only_in
from engine.models.step import closed_regions, remedies
from engine.models.step.estimate_options import is_by_repeaters
from engine.models.step.historic_years import YEAR_AND_REGION, unusual_years
from engine.models.step.methods import grave_counts
from engine.models.step.rates import FIRST_PRIMARY_GRADE, ROUNDING
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

RATES_ARE_MISSING = "The rates that need it are missing."
FEW_REPEAT = 0.02  # In a large grade, a percentage that is read as a count gives less.


def review_counts(
    run: Run, years: HistoricYears, enrolment: Array, changes: list[BoundaryChange]
) -> None:
    """Name the historic years and cells that have no enrolment, and changes of structure."""
    run.warn_at(
        timeline.since(years.with_data) & years.historic & ~years.with_data,
        YEAR_AND_REGION,
        "The history has years with little or no ENROL",
        "The rates that need them are missing.",
        harm=Harm.MISSING,
        grid="ENROL",
    )
    is_empty = by_cell(years.with_data) & np.isnan(enrolment)
    if is_empty.any():
        # Empty cells before a grade's first count or after its last suggest that it was not there.
        is_counted = by_cell(years.historic) & known(enrolment)
        is_gap = is_empty & timeline.since(is_counted) & timeline.up_to(is_counted)
        run.warn_at(
            is_empty,
            "ENROL",
            "ENROL is empty",
            "What depends on it is missing. Enter 0 if there are no pupils.",
            harm=Harm.MISSING,
            remedy=None if is_gap.any() else remedies.enter_zeros(run, "ENROL", is_empty),
        )
    _review_regions(run, years, enrolment, changes)
    _review_last_grade(run, years, enrolment)


def _review_regions(
    run: Run, years: HistoricYears, enrolment: Array, changes: list[BoundaryChange]
) -> None:
    has_split, has_exchanged = np.zeros((2, *years.historic.shape), bool)
    has_merged = np.zeros(years.historic.shape[1], bool)
    for change in changes:
        marks = has_exchanged if change.is_exchange else has_split
        marks[change.year] = change.regions
        has_merged |= change.ended
    run.warn_at(
        has_split,
        YEAR_AND_REGION,
        "Regions seem to have split or merged",
        "Their rates up to that year come from all of them together. A region counts as 0 in the "
        "years when it did not exist.",
        grid="ENROL",
    )
    run.warn_at(
        has_exchanged,
        YEAR_AND_REGION,
        "Pupils seem to have moved between regions, as when a boundary changes",
        "The rates into that year come from those regions together. Check that POP has the new "
        "boundaries too.",
        grid="ENROL",
    )
    closed_regions.warn_of_closed(run, years, enrolment, has_merged)


def _review_last_grade(run: Run, years: HistoricYears, enrolment: Array) -> None:
    """Warn if the file's last grade has been abolished in every region."""
    latest = trends.last(only_in(years.with_data, enrolment[..., -2:]))
    below, last = np.nansum(latest[..., 0]), np.fmax.reduce(latest[..., -1], axis=None)
    if below > 0 and last == 0 and (enrolment[..., -1] > 0).any():
        problem = say(
            "Grade {grade} has no pupils now, so nobody graduates, and those who finish the grade "
            "below count as dropouts. If it was abolished, end GRADE at {below}, and check ENDAGE.",
            grade=run.dimensions["GRADE"].last,
            below=run.dimensions["GRADE"].last - 1,
        )
        run.warn(problem, Harm.WRONG)


def review_entry(run: Run, entry_rate: Array, children: Array) -> None:
    """Name the latest entry rates that are too low to be those of the whole area."""
    if run.dimensions["GRADE"].start != FIRST_PRIMARY_GRADE:
        return
    is_low = grave_counts.too_few_entrants(entry_rate, children)
    is_latest = timeline.positions(entry_rate) == timeline.last_position(known(entry_rate))
    run.warn_at(
        is_low & is_latest & ~unusual_years(run)[..., None],
        "ENTRT",
        "There are far fewer entrants than children of the entrance age",
        "GER is as low. Check that POP is for the same area, unless your schools serve only a "
        "small part of it.",
        harm=Harm.WRONG,
        grid="POP",
    )


def review_repeaters(run: Run, years: HistoricYears, enrolment: Array, repeaters: Array) -> None:
    """Name the counts of repeaters that are lacking, impossible, or in a year that needs none."""
    follows_a_year = by_cell(np.roll(timeline.and_next_year(years.with_data), 1, axis=0))
    is_lacking = follows_a_year & np.isnan(repeaters) & (enrolment > 0)
    run.warn_at(is_lacking, "NREPEAT", "NREPEAT is empty", RATES_ARE_MISSING, harm=Harm.MISSING)
    run.warn_at(
        repeaters > enrolment,
        "NREPEAT",
        "NREPEAT is above ENROL, and was not used",
        RATES_ARE_MISSING,
        harm=Harm.IGNORED,
    )
    is_fraction = (repeaters % 1 > 0) & (enrolment % 1 == 0)
    is_percentage = is_fraction & (repeaters < 100) & (repeaters < FEW_REPEAT * enrolment)
    run.warn_at(
        2 * is_percentage.sum(axis=(2, 3)) > np.maximum(known(repeaters).sum(axis=(2, 3)), 2),
        YEAR_AND_REGION,
        "NREPEAT looks like percentages",
        "It was read as numbers of pupils. Enter how many repeat.",
        harm=Harm.WRONG,
        grid="NREPEAT",
    )
    run.warn_at(
        by_cell(~years.historic) & (repeaters > 0),
        "NREPEAT",
        "NREPEAT has no effect outside the history",
        "Enter that year's ENROL too. To plan repetition, type over REPEATRT.",
        harm=Harm.IGNORED,
    )


def review_rates(run: Run, has_rates: Mask, rates: Rates, enrolment: Array) -> None:
    """Name the rates that could not be estimated, and those that cannot be right."""
    is_without_pupils = (enrolment == 0).any(axis=(0, 2, 3)) & ~(enrolment > 0).any(axis=(0, 2, 3))
    run.warn_at(
        ~any_along(has_rates, 0) & ~is_without_pupils,
        ["REGION"],
        "No two years in a row have the data for a rate",
        "Enter another year, or enter the rates themselves.",
        harm=Harm.MISSING,
        grid="ENROL",
    )
    if (is_zero := by_cell(has_rates) & (enrolment == 0) & np.isnan(rates.repetition)).any():
        has_pupils = enrolment > 0
        is_running = timeline.since(has_pupils) & timeline.up_to(has_pupils)
        run.warn_at(
            is_zero & is_running, "ENROL", "ENROL is 0, so there is no rate", harm=Harm.MISSING
        )
    is_unusual = unusual_years(run)
    is_ordinary = by_cell(~is_unusual & ~np.roll(is_unusual, -1, axis=0))
    run.warn_at(
        is_ordinary & (rates.repetition > 1),
        "REPEATRT",
        "Repetition is above 100%",
        "Check that year's ENROL and the next year's NREPEAT.",
        harm=Harm.WRONG,
    )
    # Many children start school without kindergarten, so a gain after it is no fault.
    is_primary = run.levels("GRADE") >= FIRST_PRIMARY_GRADE
    run.warn_at(
        is_ordinary & is_primary & (rates.dropout < -ROUNDING),
        "DROPRT",
        "Dropout is negative",
        "More pupils moved on than were counted. Check the figures, and that the same schools "
        "reported in both years.",
        remedy=remedies.NO_NEGATIVE_DROPOUT if is_by_repeaters(run) else None,
    )
