"""Each cohort's dropout rates: as entered, from cumulative rates, or from counts of clients."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.models.caseload.methods import caseload
from engine.refusal import Refusal
from engine.running.run import Run

INPUTS = ("DROPRT", "CUMDROP", "LOST", "FOLLOWED", "TRANSIN", "TRANSOUT")
OUTPUTS = ("DROPRT", "CUMDROP", "ATRISK", "OBSDROP", "POOLDROP")
ROUNDING = 0.0005  # Rates are shown to a tenth of a percent.


def results(run: Run, acceptors: Array) -> dict[str, Array]:
    """`acceptors` are those entered."""
    if (durations := run.dimensions["DURATION"]).start != 1:
        raise Refusal(
            f"DURATION must start at 1, the period of joining, and it is {durations.outline()}. "
            "Change the dimension DURATION."
        )
    counts = _from_counts(run, acceptors) if run.has("LOST") else {}
    cumulative = fill_missing(run.read("CUMDROP"), counts.get("OBSDROP", np.nan))
    earlier = caseload.previous(cumulative)
    if (falling := cumulative < earlier).any():
        run.refuse_at(
            falling,
            "CUMDROP",
            "The share of a cohort that has left (CUMDROP, or LOST) falls",
            f"Expected {earlier[falling][0]:.1%} or more, and got {cumulative[falling][0]:.1%}. "
            "Count all who have left since joining, or enter each period's rate as DROPRT.",
        )
    converted = caseload.from_cumulative(cumulative, exact=run.options["conversion"] == "exact")
    entered = run.read("DROPRT")
    run.warn_at(
        abs(entered - converted) > ROUNDING,
        "DROPRT",
        "DROPRT was entered where CUMDROP or LOST gives another rate",
        "DROPRT was used. Clear it to use theirs.",
    )
    rates = caseload.completed(fill_missing(entered, converted))
    return {"DROPRT": rates, "CUMDROP": 1 - np.cumprod(1 - rates, axis=-1), **counts}


def _from_counts(run: Run, acceptors: Array) -> dict[str, Array]:
    lost, leaving = run.read("LOST"), run.read("TRANSOUT")
    joined = fill_missing(run.read("FOLLOWED"), acceptors) + run.read("TRANSIN")
    if (excess := leaving > joined).any():
        run.refuse_at(
            excess,
            "TRANSOUT",
            "TRANSOUT is above the cohort",
            f"Expected at most its {joined[excess][0]:,.0f} clients, and got "
            f"{leaving[excess][0]:,.0f}. Correct it.",
        )
    at_risk = np.where(any_along(known(lost), -1), joined - leaving, np.nan)
    limit = np.broadcast_to(at_risk[..., None], lost.shape)
    if (excess := lost > limit).any():
        run.refuse_at(
            excess,
            "LOST",
            "LOST is above the cohort",
            f"Expected at most its {limit[excess][0]:,.0f} clients after transfers, and got "
            f"{lost[excess][0]:,.0f}. Correct LOST, or the cohort's size.",
        )
    run.warn_at(
        any_along(known(lost), -1) & np.isnan(at_risk),
        "FOLLOWED",
        "LOST was not used, because the cohort's size is unknown",
        "Enter its ACCEPTORS, or FOLLOWED.",
    )
    return {
        "ATRISK": at_risk,
        "OBSDROP": ratio(lost, limit),
        "POOLDROP": caseload.pooled_rate(lost, at_risk),
    }
