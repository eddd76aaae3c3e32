"""What there is to spend: a budget, or a share of GDP, and aid. Arrays are by year and region."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import plausibility, timeline
from engine.models.sector.drivers import driver, entries, path
from engine.models.sector.methods import money
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

INPUTS = ("BUDGET", "GDP", "GROWTH", "REVENUE", "EDSHARE", "AID", "TOTPOP", "GDPPC", "ENVELOPE")
YEAR_AND_REGION = ("PERIOD", "REGION")


class Economy(NamedTuple):
    gdp: Array
    growth: Array
    per_head: Array


def read_economy(run: Run, is_planned: Mask) -> Economy:
    """Carry GDP forward, and divide it by the population."""
    entered, growth = entries(run, "GDP"), driver(run, "GROWTH")
    gdp, people = money.grown(entered, growth), run.read("TOTPOP")
    is_grown = known(gdp) & ~timeline.up_to(known(entered))[: len(gdp)]
    run.warn_at(
        plausibility.first_only(is_grown & np.isnan(growth) & is_planned),
        "GROWTH",
        "GROWTH is empty, so GDP was held",
        "Enter its real growth: the plan is at constant prices.",
    )
    if not is_grown.any():
        run.pass_over("GROWTH", "GDP is empty, or is entered up to the last year.")
    per_head = ratio(gdp, people)
    if _is_national(gdp):
        per_head = ratio(np.nansum(gdp, axis=1), people.sum(axis=1))[:, None]
        per_head = np.where(any_along(known(gdp), 1)[:, None] & known(people), per_head, np.nan)
    return Economy(gdp, growth, fill_missing(driver(run, "GDPPC"), per_head))


def read_envelope(run: Run, economy: Economy, pupils: Array, is_planned: Mask) -> dict[str, Array]:
    """Work out ENVELOPE, and give it with the paths of its drivers."""
    budget, aid = (path(run, entries(run, name)) for name in ("BUDGET", "AID"))
    revenue, education = driver(run, "REVENUE"), driver(run, "EDSHARE")
    from_gdp = by_region(economy.gdp, pupils) * revenue * education
    own = by_region(budget, pupils)
    envelope = fill_missing(
        run.read("ENVELOPE"), fill_missing(own, from_gdp) + fill_missing(aid, 0)
    )

    for name, amount in (("GDP", economy.gdp), ("BUDGET", budget)):
        run.warn_at(
            any_along(known(amount), 0) & _is_national(amount),
            ["REGION"],
            say("{variable} is for one region only, and was taken as the country's", variable=name),
            "It is shared by pupils in public schools. If it is that region's, enter the others'.",
            grid=name,
        )
    if not (known(from_gdp) & np.isnan(own)).any():
        reason = "It needs GDP, REVENUE and EDSHARE together."
        if known(from_gdp).any():
            reason = (
                "BUDGET holds after its last entry, and stands in its place. Clear one of them."
            )
        for name in ("REVENUE", "EDSHARE"):
            run.pass_over(name, reason)
    if known(envelope).any():
        run.warn_at(
            plausibility.first_only(is_planned & np.isnan(envelope)),
            YEAR_AND_REGION,
            "There is no ENVELOPE, and so no gap",
            "Enter BUDGET there, or GDP, REVENUE and EDSHARE.",
            harm=Harm.MISSING,
            grid="BUDGET",
        )
    else:
        run.pass_over(
            "AID", "It is added to BUDGET, or to GDP x REVENUE x EDSHARE. Enter one of them."
        )
    has_some_gdp = any_along(known(economy.gdp), 1)[:, None] & (not _is_national(economy.gdp))
    return {
        "ENVELOPE": envelope,
        "BUDGET": budget,
        "AID": aid,
        "REVENUE": revenue,
        "EDSHARE": education,
        "GDP": economy.gdp,
        "GROWTH": economy.growth,
        "GDPPC": economy.per_head,
        "GDPGAP": np.where(has_some_gdp & np.isnan(economy.gdp), 1.0, np.nan),
    }


def _is_national(amount: Array) -> bool:
    """Tell whether an amount was entered for just one of several regions."""
    return bool(amount.shape[1] > 1 and any_along(known(amount), 0).sum() == 1)


def by_region(amount: Array, pupils: Array) -> Array:
    """Share the whole country's amount among the regions, by their pupils."""
    if not _is_national(amount):
        return amount
    whole = money.sum_of_known(amount)[:, None]
    return np.asarray(whole * ratio(pupils, pupils.sum(axis=1, keepdims=True)))
