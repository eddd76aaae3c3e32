"""Each cohort's dropout rates: as entered, from cumulative rates, or from counts of clients."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.models.caseload.methods import caseload
from engine.refusal import Refusal
from engine.running.run import Run
from labels.messages import say

INPUTS = ("DROPRT", "CUMDROP", "LOST", "FOLLOWED", "TRANSIN", "TRANSOUT")
OUTPUTS = ("DROPRT", "CUMDROP", "ATRISK", "OBSDROP", "POOLDROP")
RATE_TOLERANCE = 0.0005  # Rates are shown to a tenth of a percent.


def results(run: Run, entered_acceptors: Array) -> dict[str, Array]:
    """Work out the dropout rates. DROPRT wins over CUMDROP, and CUMDROP over LOST."""
    durations = run.dimensions["DURATION"]
    if durations.start != 1:
        raise Refusal(
            say(
                "DURATION must start at 1, the period of joining, and it is {durations}. Change "
                "the dimension DURATION.",
                durations=durations.outline(),
            )
        )
    observed = _observed_rates(run, entered_acceptors) if run.has("LOST") else {}
    cumulative = fill_missing(run.read("CUMDROP"), observed.get("OBSDROP", np.nan))
    _refuse_falling_shares(run, cumulative)
    converted = caseload.from_cumulative(cumulative, exact=run.options["conversion"] == "exact")
    entered = run.read("DROPRT")
    run.warn_at(
        abs(entered - converted) > RATE_TOLERANCE,
        "DROPRT",
        "DROPRT was entered where CUMDROP or LOST gives another rate",
        "DROPRT was used. Clear it to use theirs.",
    )
    rates = caseload.completed(fill_missing(entered, converted))
    return {"DROPRT": rates, "CUMDROP": 1 - np.cumprod(1 - rates, axis=-1), **observed}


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


def _observed_rates(run: Run, acceptors: Array) -> dict[str, Array]:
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
    )
    return {
        "ATRISK": at_risk,
        "OBSDROP": ratio(lost, at_risk_by_duration),
        "POOLDROP": caseload.pooled_rate(lost, at_risk),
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
                "Correct it.",
                clients=joined[excess][0],
                transferred=transferred[excess][0],
            ),
        )
    return joined - transferred
