"""Demand shared among communes on two keys: where pupils are enrolled, and where people live."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, times_rate
from engine.methods import timeline
from engine.models.demand import unusual
from engine.models.demand.methods import places
from engine.models.demand.years import Years
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

INPUTS = ("COMENROL", "COMPOP", "COMCDC")
OUTPUTS = ("BYENROL", "BYPOP", "OVERSUPPLY", "CDCBYENROL", "CDCBYPOP", "CDCOVER")
TOTAL_TOLERANCE = 0.01  # How far COMENROL may add up from PUBENROL, as a share of it.
COMMUNE_AXIS = 2  # After year and region. COMENROL has level after it.


def results(
    run: Run, years: Years, needed: Array, centre_places: Array, enrolled: Array
) -> dict[str, Array]:
    """Share the places in schools and centres among each region's communes.

    After year and region, `needed` is by scenario and level, and `enrolled` by level.
    """
    # Every input is asked about, so that a later entry in any of them puts the run out of date.
    entered = [name for name in INPUTS if run.has(name)]
    if not entered:
        return {}
    window = {"PERIOD": run.dimensions["PERIOD"].levels}
    run.file.axes(run.file.variables["BYPOP"], window)  # Refuses an array that is too large.

    pupils = run.read("COMENROL")
    people = run.read("COMPOP")
    infants = run.read("COMCDC")
    # A commune belongs to a region if the history has any figure there, or else from its first.
    has_figure = any_along(known(pupils), -1) | known(people) | known(infants)
    in_region = timeline.since(has_figure) | any_along(has_figure & years.historic[..., None], 0)
    pupil_shares = _shares(run, years, "COMENROL", pupils, in_region[..., None])
    people_shares = _shares(run, years, "COMPOP", people, in_region)
    infant_shares = _shares(run, years, "COMCDC", infants, in_region)
    _warn_if_totals_differ(run, pupils, in_region, enrolled)

    # These two are by year, region, scenario, commune and level.
    by_enrolment = times_rate(needed[:, :, :, None], pupil_shares[:, :, None])
    by_population = times_rate(needed[:, :, :, None], people_shares[:, :, None, :, None])
    centres_by_enrolment = times_rate(centre_places[..., None], infant_shares)
    centres_by_population = times_rate(centre_places[..., None], people_shares)
    return {
        "BYENROL": by_enrolment,
        "BYPOP": by_population,
        "OVERSUPPLY": by_enrolment - by_population,
        "CDCBYENROL": centres_by_enrolment,
        "CDCBYPOP": centres_by_population,
        "CDCOVER": centres_by_enrolment - centres_by_population,
    }


def _shares(run: Run, years: Years, name: str, counts: Array, in_region: Mask) -> Array:
    """Give each commune's latest share of a count, and warn of communes left empty."""
    year_has_figures = known(counts).any(axis=COMMUNE_AXIS, keepdims=True)
    run.warn_at(
        year_has_figures & in_region & np.isnan(counts),
        name,
        say("{variable} is empty for a commune", variable=name),
        "No share can be worked out without it. Enter 0 if there is nobody.",
        harm=Harm.MISSING,
    )
    shares = places.latest_shares(counts, in_region)
    left_out = unusual.left_out(run, years, name, counts)
    if not left_out.any():
        return shares
    usual_shares = places.latest_shares(np.where(left_out, np.nan, counts), in_region)
    return np.where(year_has_figures, shares, fill_missing(usual_shares, shares))


def _warn_if_totals_differ(run: Run, pupils: Array, in_region: Mask, enrolled: Array) -> None:
    total = np.where(in_region[..., None], pupils, 0).sum(axis=COMMUNE_AXIS)
    has_figures = any_along(known(pupils), COMMUNE_AXIS)
    differs = has_figures & (abs(total - enrolled) > TOTAL_TOLERANCE * enrolled)
    if differs.any():
        run.warn_at(
            differs,
            ("PERIOD", "REGION", "LEVEL"),
            "COMENROL does not add up to PUBENROL",
            say(
                "Expected {enrolled:,.0f}, and got {total:,.0f}. All the demand was shared among "
                "the communes given.",
                enrolled=enrolled[differs][0],
                total=total[differs][0],
            ),
            grid="COMENROL",
        )
