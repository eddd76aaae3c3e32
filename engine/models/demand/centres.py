"""Places in child development centres, which are projected apart from the schools."""

import numpy as np

from engine.arrays import Array, fill_missing, known
from engine.methods import timeline
from engine.models.demand import shares
from engine.models.demand.years import YEAR_AND_REGION, Years
from engine.refusal import Refusal
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

INPUTS = ("CDCENROL", "CDCCOV", "CDCFIRST", "CDCLAST")
OUTPUTS = ("CDCPOP", "CDCCOV", "CDCDEMAND")


def results(run: Run, years: Years) -> dict[str, Array]:
    """Project the centres' places at their latest coverage. CDCDEMAND is always among them."""
    enrolled = run.read("CDCENROL")
    if not known(fill_missing(enrolled, run.read("CDCCOV"))).any():
        for name in ("CDCFIRST", "CDCLAST", "COMCDC"):
            run.pass_over(name, "The centres are projected only if CDCENROL or CDCCOV is entered.")
        return {"CDCDEMAND": np.full_like(enrolled, np.nan)}
    youngest, oldest = _age_range(run)
    population = run.read("POP", AGE=range(youngest, oldest + 1)).sum(axis=-1)
    held = shares.hold(run, years, "CDCCOV", enrolled, population)
    run.warn_at(
        timeline.since(known(enrolled)) & np.isnan(held.number),
        YEAR_AND_REGION,
        say(
            "There is no CDCDEMAND, because POP lacks some of the ages {youngest}-{oldest}",
            youngest=youngest,
            oldest=oldest,
        ),
        harm=Harm.MISSING,
        grid="POP",
    )
    return {
        "CDCPOP": np.where(timeline.since(known(held.number)), population, np.nan),
        "CDCCOV": held.share,
        "CDCDEMAND": held.number,
    }


def _age_range(run: Run) -> tuple[int, int]:
    """Read and check the youngest and the oldest age in the centres."""
    youngest, oldest = int(run.read("CDCFIRST")), int(run.read("CDCLAST"))
    if youngest > oldest:
        raise Refusal(
            say(
                "CDCFIRST must not be above CDCLAST, and they are {youngest} and {oldest}. "
                "Change one of them.",
                youngest=youngest,
                oldest=oldest,
            )
        )
    current_ages = run.dimensions["AGE"]
    if youngest < current_ages.start or oldest > current_ages.last:
        raise Refusal(
            say(
                "The centres (CDCFIRST, CDCLAST) need POP at ages {youngest} to {oldest}, and AGE "
                "is {ages}. Widen the dimension AGE, or correct the ages.",
                youngest=youngest,
                oldest=oldest,
                ages=current_ages.outline(),
            )
        )
    return youngest, oldest
