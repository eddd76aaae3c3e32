"""Check's worst findings, as warnings of a run. One cause gets one warning.

A model may call a year unusual for the same figures that look mistyped. It is a slip if that
count alone changed sharply, and otherwise it is the year. Masks of years are by year and region.
"""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Integers, Mask
from engine.evidence.checks.grave_slips import GraveSlips, find_grave_slips, marked_unusual
from engine.evidence.checks.misplaced import MISPLACEMENTS
from engine.evidence.counts_read import YEAR_AND_REGION, CountsRead, grades_in_a_row
from engine.methods import screening
from engine.running.run import Run
from engine.running.run_warning import Harm, RunWarning

GROSS_FACTOR = 5  # No year, however unusual, changes one grade's pupils so much.


def warn_of_grave_findings(runs: Sequence[Run], counts: Sequence[CountsRead]) -> None:
    """Warn of misplaced years and grave slips. Take back what the models said of their effects."""
    found = [find_grave_slips(each) for each in counts if each.is_rough]
    # Only among many counts for each year and region can a slip be told from its year.
    if enrolment := next((each for each in counts if each.is_enrolment), None):
        misplaced = _warn_of_misplaced_years(enrolment)
        found = [slips.without_years(misplaced) for slips in found]
        by_region = [each for each in counts if each.rough_regions is not None]
        found = _settle_unusual_years(runs, by_region, found, misplaced)
    for slips in found:
        warnings = slips.counts.run.warnings
        earlier = len(warnings)
        slips.warn()
        # A slip goes before the warnings that it may be the cause of.
        warnings[:] = [*warnings[earlier:], *warnings[:earlier]]


def _warn_of_misplaced_years(enrolment: CountsRead) -> Mask:
    run, variable, values = enrolment.run, enrolment.variable, enrolment.values
    is_unusual = marked_unusual(run, variable).any(axis=tuple(range(2, values.ndim)))
    misplaced = np.zeros(values.shape[:2], bool)
    for _, find, problem, advice in MISPLACEMENTS:
        years = np.zeros_like(misplaced)
        years[enrolment.years] = find(grades_in_a_row(values[enrolment.years]))
        years &= ~is_unusual
        run.warn_at(years, YEAR_AND_REGION, problem, advice, harm=Harm.WRONG, grid=variable.name)
        misplaced |= years
    return misplaced


def _settle_unusual_years(
    runs: Sequence[Run], counts: Sequence[CountsRead], found: list[GraveSlips], misplaced: Mask
) -> list[GraveSlips]:
    """Drop the warnings of unusual years that a mistake explains. Return the slips that stand."""
    named = [
        (run, warning, years)
        for run in runs
        for warning in run.warnings
        if (years := _years_called_unusual(run, warning)).any()
    ]
    if not named:
        return found
    is_named = np.logical_or.reduce([years for _, _, years in named])
    sharp_changes = np.sum([screening.sharp_changes(each.values) for each in counts], axis=0)
    standing, slip_count = [], np.zeros(misplaced.shape, int)
    for slips in found:
        if slips.counts.rough_regions is not None:
            slips = _despite_unusual_years(slips, is_named, sharp_changes)
            slip_count += slips.where.reshape(*misplaced.shape, -1).sum(axis=-1)
        standing.append(slips)

    is_explained = misplaced | ((slip_count > 0) & (slip_count >= sharp_changes))
    model = runs[0].file.model
    if "REGION" not in model.variables[model.unusual["variable"]].dimensions:
        # The year was judged for all regions together, and a mistake in one may have upset it.
        others_are_calm = (is_explained | (sharp_changes == 0)).all(axis=1)
        is_explained[is_explained.any(axis=1) & others_are_calm] = True
    # A count is in the next year's rates too.
    is_explained[1:] |= is_explained[:-1] & (sharp_changes[1:] <= sharp_changes[:-1])
    for run, warning, years in named:
        if is_explained[years].all():
            run.warnings.remove(warning)
    return standing


def _despite_unusual_years(
    slips: GraveSlips, is_named: Mask, sharp_changes: Integers
) -> GraveSlips:
    """Keep the slips outside those years, and within them the lone ones and the gross ones."""
    typed = slips.counts.values
    is_lone = np.broadcast_to(slips.by_cell(sharp_changes <= 1), typed.shape).copy()
    is_gross = np.zeros(typed.shape, bool)
    if slips.counts.is_enrolment:
        larger, smaller = np.maximum(typed, slips.expected), np.minimum(typed, slips.expected)
        is_gross = (larger > GROSS_FACTOR * smaller) & (typed > 0)
        if typed.shape[2] == 1:  # A small intake is one count too, if the sexes are together.
            is_lone[..., 0] &= (typed > slips.expected)[..., 0]
    return slips._replace(where=slips.where & (~slips.by_cell(is_named) | is_lone | is_gross))


def _years_called_unusual(run: Run, warning: RunWarning) -> Mask:
    """Mark the years that a warning of harm offers to mark as unusual."""
    periods, regions = run.levels("PERIOD"), run.levels("REGION")
    years = np.zeros((len(periods), len(regions)), bool)
    if warning.harm != Harm.WRONG or warning.remedy is None:
        return years
    for entry in warning.remedy.entries:
        if entry.variable == run.file.model.unusual.get("variable"):
            in_years = np.isin(periods, entry.at.get("PERIOD", periods))
            years |= np.outer(in_years, np.isin(regions, entry.at.get("REGION", regions)))
    return years
