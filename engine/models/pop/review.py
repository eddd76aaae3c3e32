"""A last look at the results, for figures that a planner should not believe."""

from collections.abc import Mapping

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, ratio
from engine.methods import plausibility
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

FEW_PEOPLE = 5  # So many make no rate worth naming.
MOST_FROM_ABROAD = 0.05  # Of the population, in a year.
MOST_BY_MIGRATION = 2  # The factor by which migration may shrink or swell a region.
LARGEST_CORRECTION = 0.1  # Of the population, by a later census.
LOWEST_TFR, HIGHEST_TFR = 0.5, 9  # No country's has been outside these.
LARGEST_LEXP_STEP = 10  # Years of life, from one year to the next.
LEAST_LEXP_DIP = 1  # Years of life, below the entries on both sides.


def review(run: Run, results: Mapping[str, Array], projected: Mask) -> None:
    """Warn of results that run away, with the likely cause."""
    _review_migration(run, results)
    correction = np.abs(results["ADJUST"])
    run.warn_at(
        correction > LARGEST_CORRECTION * (results["TOTPOP"] - results["ADJUST"]) + FEW_PEOPLE,
        "ADJUST",
        "A later census is far from the projection",
        "Check that both censuses are for the same area and in the same unit. If they are, "
        "migration is probably missing from the assumptions.",
        harm=Harm.WRONG,
    )
    fertility = results["TFR"]
    is_unheard_of = (fertility < LOWEST_TFR) | (fertility > HIGHEST_TFR)
    run.warn_at(
        plausibility.first_only(projected & is_unheard_of & (results["MIDPOP"] > 0)),
        "TFR",
        say("TFR is outside {lowest} to {highest}", lowest=LOWEST_TFR, highest=HIGHEST_TFR),
        "No country has had such fertility. TFR is children per woman, and ASFR births per woman "
        "in one year.",
        harm=Harm.WRONG,
    )
    expectancy = results["LEXP"]
    step = np.abs(np.diff(expectancy, axis=0, prepend=expectancy[:1]))
    run.warn_at(
        projected[..., None] & (step > LARGEST_LEXP_STEP),
        "LEXP",
        say("LEXP changes by more than {years} years in one year", years=LARGEST_LEXP_STEP),
        "Check it for a typing slip.",
        harm=Harm.WRONG,
    )
    run.warn_at(
        plausibility.spread_dips(run.read("LEXP"), LEAST_LEXP_DIP),
        "LEXP",
        "LEXP dips, and the empty years beside it were lowered too",
        "For one bad year, such as a pandemic's, enter the year before and the year after.",
    )


def _review_migration(run: Run, results: Mapping[str, Array]) -> None:
    people, abroad = results["MIDPOP"], results["NETEXT"]
    too_many = np.abs(abroad) > MOST_FROM_ABROAD * people + FEW_PEOPLE
    run.warn_at(
        plausibility.first_only(too_many),
        "NETEXT",
        say("Migration abroad is over {share:.0%} of the people in a year", share=MOST_FROM_ABROAD),
        "EXTMIG and NATLMIG are persons in one year. The census may be in thousands, or the "
        "migrants those of five years.",
        harm=Harm.WRONG,
    )
    net_rate = fill_missing(ratio(abroad + results["NETINT"], people), 0)
    factor = np.exp(np.where(any_along(too_many, 0), 0, net_rate).cumsum(axis=0))
    advice = (
        "MIGRATE, EXTMIG and NATLMIG are for one year, and their last value is held. Enter 0 in "
        "the year when the migration ends."
    )
    run.warn_at(
        plausibility.first_only(factor < 1 / MOST_BY_MIGRATION),
        "TOTPOP",
        "Migration takes away more than half of a region's people",
        advice,
        harm=Harm.WRONG,
    )
    run.warn_at(
        plausibility.first_only(factor > MOST_BY_MIGRATION),
        "TOTPOP",
        "Migration more than doubles a region's people",
        advice,
        harm=Harm.WRONG,
    )
