"""Years in which the population is counted anew, and what PROJRATE says of them."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.models.step import remedies
from engine.models.step.historic_years import YEAR_AND_REGION, HistoricYears, only_in
from engine.models.step.methods import censuses
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import sentences


class PopulationSteps(NamedTuple):
    """Where the children of the entrance age jump. The masks are by year and region."""

    bridged: Mask  # The method auto allows for these.
    ahead: Mask  # The projected entrants follow these.
    factor: Array  # By sex too. It puts the history's children as those ahead are counted.


def find_steps(
    run: Run, years: HistoricYears, children: Array, first_grade: Array
) -> PopulationSteps:
    """Find the steps. One after the history may be true, as when a new town is planned.

    Only that into the first projected year is bridged: if two sources meet there, or if it
    follows a step into the base year.
    """
    school_age, is_seam = run.read("SCHLPOP"), _where_sources_meet(run)
    steps = censuses.find_steps(children, school_age, first_grade, is_seam)
    is_first_ahead = years.ahead & np.roll(years.historic, 1, axis=0)
    # Later years are left out, so that a longer run changes no earlier figure.
    is_near = years.historic | is_first_ahead
    children, school_age = only_in(is_near, children), only_in(is_near, school_age)
    bridged = censuses.find_steps(children, school_age, first_grade, is_seam)
    bridged &= years.historic | is_seam | np.roll(bridged, 1, axis=0)
    ahead = steps & years.ahead & ~bridged
    return PopulationSteps(bridged, ahead, censuses.to_latest_count(children, bridged))


def _where_sources_meet(run: Run) -> Mask:
    """Mark the years in which POP changes from entered to linked figures, or back."""
    shape = (run.dimensions["PERIOD"].count, run.dimensions["REGION"].count)
    is_seam = np.zeros(shape, bool)
    if run.is_linked("POP"):
        is_entered = any_along(known(run.entered("POP")), (2, 3))
        is_seam[1:] = is_entered[1:] != is_entered[:-1]
    return is_seam


def warn_of_steps(run: Run, steps: PopulationSteps, weighs: Mask) -> None:
    """Name the steps. `weighs` marks the years whose entry rate counts for much with the method."""
    if not (steps.bridged | steps.ahead).any():
        return
    if run.is_linked("POP") and known(run.entered("POP")).any():
        cause = (
            "POP has entered figures beside those of the linked file. To have one source, enter "
            "them in that file, run it, and clear POP here."
        )
    else:
        cause = "A census or another source may count differently. Check POP."
    method = run.options["method"]
    is_misled = any_along(weighs[..., None] & ~np.isclose(steps.factor, 1), (0, 2))
    is_misled &= method != "auto"
    run.warn_at(
        steps.bridged & is_misled,
        YEAR_AND_REGION,
        "POP jumps, so the entry rates do not fit the years ahead",
        cause,
        harm=Harm.WRONG,
        grid="POP",
        remedy=None if method == "target" else remedies.USE_AUTO,
    )
    run.warn_at(
        steps.bridged & ~is_misled,
        YEAR_AND_REGION,
        "POP jumps, and the entrants were taken not to",
        sentences("The entry rate and GER jump there.", cause),
        grid="POP",
    )
    run.warn_at(
        steps.ahead,
        YEAR_AND_REGION,
        "POP jumps, and the projected entrants jump with it",
        cause,
        harm=Harm.WRONG,
        grid="POP",
    )
