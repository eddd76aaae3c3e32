"""Regions that have closed, or whose figures stop before those of the others."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.methods import timeline
from engine.methods.grades.historic_years import HistoricYears, since_closing
from engine.models.step import remedies
from engine.models.step.historic_years import YEAR_AND_REGION, unusual_years
from engine.running.run import Run
from engine.running.run_warning import Harm


def unreported(run: Run, years: HistoricYears, enrolment: Array) -> Mask:
    """Mark the years, up to the other regions' last, after a region's figures stop."""
    is_blank = ~timeline.up_to(any_along(known(enrolment), (2, 3)))
    has_pupils = years.with_data & any_along(enrolment > 0, (2, 3))
    is_reported_elsewhere = timeline.up_to(any_along(has_pupils, 1))[:, None]
    is_ended_on_purpose = timeline.since(run.entered("HISTORIC") == ord("p"))
    is_open = has_pupils.any(axis=0) & ~since_closing(years, enrolment)[-1]
    stopped: Mask = is_blank & years.ahead & is_reported_elsewhere & ~is_ended_on_purpose & is_open
    return stopped


def with_population_ended(stopped: Mask, children: Array) -> Mask:
    """Keep the regions whose population stops with their pupils, while that of others goes on."""
    is_counted = any_along(children > 0, 2)
    has_ended = ~timeline.up_to(is_counted) & timeline.since(is_counted)
    has_ended &= is_counted.any(axis=1, keepdims=True)
    is_gone: Mask = stopped & (has_ended | ~stopped).all(axis=0)
    return is_gone


def warn_of_closed(run: Run, years: HistoricYears, enrolment: Array, has_merged: Mask) -> None:
    """Name the regions that were taken to have closed, and those that may have."""
    closed = since_closing(years, enrolment)
    is_closed = any_along(closed & years.historic & ~unusual_years(run), 0) & ~has_merged
    is_any_open = (years.historic.any(axis=0) & ~closed[-1]).any()
    run.warn_at(
        closed & ~np.roll(closed, 1, axis=0) & is_closed,
        YEAR_AND_REGION,
        "A region has no pupils now, and was taken to have closed",
        "It counts as 0 from then on. If it was only not counted, clear its zeros, or enter its "
        "pupils.",
        harm=Harm.ASSUMED if is_any_open else Harm.WRONG,
        grid="ENROL",
    )
    stopped = unreported(run, years, enrolment)
    # Where most regions lack a year, the others have only reported early.
    are_few = 2 * stopped.any(axis=0).sum() <= years.historic.any(axis=0).sum()
    run.warn_at(
        stopped & ~np.roll(stopped, 1, axis=0),
        YEAR_AND_REGION,
        "Closed, or not yet reported? A region's ENROL stops before that of others",
        "It was projected from its own last year, and is in the totals. If it has closed, enter 0.",
        harm=Harm.WRONG if are_few else Harm.ASSUMED,
        grid="ENROL",
        remedy=remedies.close_regions(run, stopped) if are_few else None,
    )
