"""Years in which the population is counted anew, and what PROJRATE says of them."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.methods.grades import censuses
from engine.methods.grades.censuses import PopulationSteps
from engine.methods.grades.historic_years import HistoricYears
from engine.models.step import remedies
from engine.models.step.historic_years import YEAR_AND_REGION
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import sentences


def find_steps(
    run: Run, years: HistoricYears, children: Array, first_grade: Array
) -> PopulationSteps:
    """Find where POP jumps, in the history and after it."""
    school_age, is_seam = run.read("SCHLPOP"), _where_sources_meet(run)
    return censuses.population_steps(years, children, school_age, first_grade, is_seam)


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
