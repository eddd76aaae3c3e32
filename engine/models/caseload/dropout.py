"""Each cohort's dropout rates: as entered, from cumulative rates, or from counts of clients."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.models.caseload.methods import caseload, cohort_rates
from engine.refusal import Refusal
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

COHORT_SIZES = ("FOLLOWED", "TRANSIN", "TRANSOUT")
INPUTS = ("DROPRT", "CUMDROP", "LOST", *COHORT_SIZES)
OUTPUTS = ("DROPRT", "CUMDROP", "STILLIN", "ATRISK", "OBSDROP", "POOLDROP", "POOLSIZE")
RATE_TOLERANCE = 0.0005  # Rates are shown to a tenth of a percent.


class Dropout(NamedTuple):
    """The dropout rates by cohort, region, method and duration, and what they rest on."""

    rates: Array  # With one more duration, if an unusual rate must not hold for ever.
    lasting: Array  # Those given that later cohorts may take.
    clients: Array  # Behind each rate that comes from LOST.
    results: dict[str, Array]


def dropout_of(run: Run, entered_acceptors: Array, unusual: Mask) -> Dropout:
    """Work out the dropout rates. DROPRT wins over CUMDROP, and CUMDROP over LOST.

    `unusual` is by period and region.
    """
    durations = run.dimensions["DURATION"]
    if durations.start != 1:
        raise Refusal(
            say(
                "DURATION must start at 1, the period of joining, and it is {durations}. Change "
                "the dimension DURATION.",
                durations=durations.outline(),
            )
        )
    in_unusual = cohort_rates.falling_in(unusual, durations.count)
    observed = _observed_rates(run, entered_acceptors, in_unusual) if run.has("LOST") else {}
    _warn_of_unused_sizes(run)
    entered, shares = run.read("DROPRT"), run.read("CUMDROP")
    counted_shares = observed.get("OBSDROP", np.nan)
    cumulative = fill_missing(shares, counted_shares)
    _refuse_falling_shares(run, cumulative)
    converted = caseload.from_cumulative(cumulative, exact=run.options["conversion"] == "exact")
    _warn_of_displaced_rates(run, entered - converted, shares - counted_shares)

    given = fill_missing(entered, converted)
    if unusual.any():
        in_stretch = cohort_rates.whole_stretches(in_unusual, known(cumulative))
        in_unusual = np.where(known(entered), in_unusual, in_stretch)
    lasting = np.where(in_unusual, np.nan, given)
    clients = np.full(given.shape, np.nan)
    if observed:
        is_counted = np.isnan(entered) & ~any_along(known(shares), -1)[..., None]
        counted = np.where(is_counted, converted, np.nan)
        followed = run.read("FOLLOWED") if run.has("FOLLOWED") else entered_acceptors
        is_sample = followed < entered_acceptors
        weighed = cohort_rates.weighed(counted, observed["ATRISK"], is_sample, in_unusual)
        _warn_of_pooled_cohorts(run, abs(weighed.lasting - counted) > RATE_TOLERANCE)
        given = fill_missing(weighed.own, given)
        lasting = fill_missing(weighed.lasting, lasting)
        clients = weighed.clients

    rates = cohort_rates.completed(given, lasting, in_unusual)
    shown = rates[..., : durations.count]
    results = {"DROPRT": shown, "CUMDROP": 1 - np.cumprod(1 - shown, axis=-1), **observed}
    if durations.count > 1:  # In the first, all are in, which is the variable's default.
        results["STILLIN"] = cohort_rates.still_in(shown)
    return Dropout(rates, lasting, clients, results)


def _warn_of_pooled_cohorts(run: Run, is_pooled: Mask) -> None:
    run.warn_at(
        any_along(is_pooled, -1),
        "ATRISK",
        "Too few were counted to project from, so all cohorts were pooled",
        say(
            "A rate from under {clients} clients gives way to that of all counted cohorts, weighed "
            "by their size. To use another, enter it as DROPRT.",
            clients=cohort_rates.ENOUGH_CLIENTS,
        ),
        grid="DROPRT",
    )


def _warn_of_displaced_rates(run: Run, rate_gap: Array, share_gap: Array) -> None:
    run.warn_at(
        abs(rate_gap) > RATE_TOLERANCE,
        "DROPRT",
        "DROPRT was entered where CUMDROP or LOST gives another rate",
        "DROPRT was used. Clear it to use theirs.",
        harm=Harm.IGNORED,
    )
    run.warn_at(
        abs(share_gap) > RATE_TOLERANCE,
        "CUMDROP",
        "CUMDROP was entered where LOST gives another rate",
        "CUMDROP was used. Clear it to use LOST.",
        harm=Harm.IGNORED,
    )


def _warn_of_unused_sizes(run: Run) -> None:
    """Name the sizes and transfers of cohorts whose dropouts were not counted."""
    for name in filter(run.has, COHORT_SIZES):
        run.warn_at(
            (run.read(name) > 0) & ~any_along(known(run.read("LOST")), -1),
            name,
            say("{variable} is not used where LOST is empty", variable=name),
            "It serves only to measure a dropout rate.",
            harm=Harm.IGNORED,
        )


def _refuse_falling_shares(run: Run, cumulative: Array) -> None:
    earlier = caseload.at_shorter_duration(cumulative)
    falling = cumulative < earlier
    if falling.any():
        run.refuse_at(
            falling,
            "CUMDROP",
            "The share of a cohort that has left (CUMDROP, or LOST) falls",
            say(
                "Expected {earlier:.1%} or more, and got {later:.1%}. Count all who have left "
                "since joining, or enter each period's rate as DROPRT.",
                earlier=earlier[falling][0],
                later=cumulative[falling][0],
            ),
        )


def _observed_rates(run: Run, acceptors: Array, in_unusual: Mask) -> dict[str, Array]:
    """Work out cumulative rates from LOST, which counts the clients who have left."""
    lost = run.read("LOST")
    was_counted = any_along(known(lost), -1)
    at_risk = np.where(was_counted, _cohorts_after_transfers(run, acceptors), np.nan)
    at_risk_by_duration = np.broadcast_to(at_risk[..., None], lost.shape)
    excess = lost > at_risk_by_duration
    if excess.any():
        run.refuse_at(
            excess,
            "LOST",
            "LOST is above the cohort",
            say(
                "Expected at most its {clients:,.0f} clients after transfers, and got "
                "{lost:,.0f}. Correct LOST, or the cohort's size.",
                clients=at_risk_by_duration[excess][0],
                lost=lost[excess][0],
            ),
        )
    run.warn_at(
        was_counted & np.isnan(at_risk),
        "FOLLOWED",
        "LOST was not used, because the cohort's size is unknown",
        "Enter its ACCEPTORS, or FOLLOWED.",
        harm=Harm.IGNORED,
    )
    usual_lost = np.where(np.logical_or.accumulate(in_unusual, axis=-1), np.nan, lost)
    pool = np.nansum(np.where(known(usual_lost), at_risk_by_duration, 0), axis=0)
    return {
        "ATRISK": at_risk,
        "OBSDROP": ratio(lost, at_risk_by_duration),
        "POOLDROP": caseload.pooled_rate(usual_lost, at_risk),
        "POOLSIZE": np.where(pool > 0, pool, np.nan),
    }


def _cohorts_after_transfers(run: Run, acceptors: Array) -> Array:
    """Count each cohort: FOLLOWED or else its acceptors, plus TRANSIN, less TRANSOUT."""
    joined = fill_missing(run.read("FOLLOWED"), acceptors) + run.read("TRANSIN")
    transferred = run.read("TRANSOUT")
    excess = transferred > joined
    if excess.any():
        run.refuse_at(
            excess,
            "TRANSOUT",
            "TRANSOUT is above the cohort",
            say(
                "Expected at most its {clients:,.0f} clients, and got {transferred:,.0f}. "
                "Lower it, or raise the cohort.",
                clients=joined[excess][0],
                transferred=transferred[excess][0],
            ),
        )
    return joined - transferred
