"""New acceptors: those entered, and those assumed for later periods.

Acceptors and their shares are by period, region and method.
"""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, first_marked, known, ratio
from engine.methods import new_borders, timeline
from engine.models.caseload.methods.caseload import held
from engine.models.caseload.targets import chosen_plan_start
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

INPUTS = ("ACCEPTORS", "INTAKE", "MIX", "TARGET", "OPENING", "UNUSUAL")
PERIOD_AND_REGION = ("PERIOD", "REGION")
SHARE_TOLERANCE = 0.00101  # Three shares of 33.3% pass.


def entered_mix(run: Run, unusual: Mask) -> Array:
    """Read and check each period's shares by method, which hold until the next ones."""
    entered = run.read("MIX")
    mix = held(entered, unusual[..., None])
    total = np.nansum(mix, axis=-1)
    wrong = any_along(known(entered), -1) & (abs(total - 1) > SHARE_TOLERANCE)
    if wrong.any():
        percent = total[wrong][0] * 100
        run.refuse_at(
            wrong,
            PERIOD_AND_REGION,
            "The shares of MIX do not add up",
            say("Expected 100%, and got {percent:.6g}%. Change them to add up.", percent=percent),
        )
    if run.dimensions["METHOD"].count == 1:
        return np.ones_like(mix)
    return ratio(fill_missing(mix, 0), total[..., None])


def entered_acceptors(run: Run, mix: Array) -> Array:
    """Read ACCEPTORS. Where it is empty, share INTAKE among the methods by MIX."""
    total = run.read("INTAKE")
    acceptors = fill_missing(run.read("ACCEPTORS"), total[..., None] * mix)
    run.warn_at(
        known(total) & any_along(np.isnan(acceptors), -1),
        PERIOD_AND_REGION,
        "INTAKE was not used, because MIX is empty",
        "Enter each method's share, from the first period on.",
        harm=Harm.IGNORED,
        grid="MIX",
    )
    run.warn_at(
        abs(acceptors.sum(axis=-1) - total) > SHARE_TOLERANCE * total,
        PERIOD_AND_REGION,
        "ACCEPTORS does not add up to INTAKE",
        "ACCEPTORS was used where it was entered.",
        harm=Harm.IGNORED,
        grid="INTAKE",
    )
    if run.has("MIX") and run.has("ACCEPTORS"):
        shares = ratio(acceptors, acceptors.sum(axis=-1, keepdims=True))
        run.warn_at(
            abs(shares - run.read("MIX")) > SHARE_TOLERANCE,
            "MIX",
            "MIX was entered where ACCEPTORS has other shares",
            "ACCEPTORS was used where it was entered.",
            harm=Harm.IGNORED,
        )
    return acceptors


def with_merged_clinics(run: Run, entered: Array) -> tuple[Array, Mask]:
    """Put 0 in a clinic whose acceptors have gone to others. Mark each split and merger."""
    has_data = any_along(known(entered), -1)
    by_clinic = new_borders.with_absent_regions(np.nansum(entered, axis=-1), has_data)
    is_changed = new_borders.changed(by_clinic)
    run.warn_at(
        is_changed,
        PERIOD_AND_REGION,
        "Clinics were taken to split or merge",
        "One starts or ends, and others lose or gain as many acceptors. The new numbers were "
        "held. Clients who joined earlier stay with their first clinic.",
        grid="ACCEPTORS",
    )
    has_ended = new_borders.has_ended(by_clinic, is_changed)
    return np.where(has_ended[..., None], 0, entered), is_changed


def first_period(run: Run, entered: Array, rates: Array) -> int:
    """Find the position of the programme's first period: that of its first acceptors.

    With none, it is that of its first rates, or the start of the plan if that is later.
    """
    if (first_acceptors := _first_with_figures(entered)) is not None:
        return first_acceptors
    return max(_first_with_figures(rates) or 0, chosen_plan_start(run) or 0)


def assumed_acceptors(run: Run, entered: Array, mix: Array, first: int, unusual: Mask) -> Array:
    """Complete each series: zero before its first figure, and its last usual one (or zero) after.

    A MIX entered for a later period shares the held total anew.
    """
    in_programme = np.arange(len(entered))[:, None, None] >= first
    since_first = timeline.since(known(entered))
    up_to_last = timeline.up_to(known(entered))
    _warn_of_incomplete_series(run, entered, in_programme, since_first, up_to_last)

    before_first = np.where(in_programme, 0, np.nan)
    after_last = 0 if run.options["ahead"] == "none" else held(entered, unusual[..., None])
    acceptors = np.where(since_first, np.where(up_to_last, entered, after_last), before_first)

    has_later_mix = any_along(known(run.read("MIX")), -1) & ~any_along(up_to_last, -1)
    shared_anew = acceptors.sum(axis=-1, keepdims=True) * mix
    return np.where(timeline.since(has_later_mix)[..., None], shared_anew, acceptors)


def _first_with_figures(values: Array) -> int | None:
    """Find the position of the first period that has any figure."""
    return first_marked(any_along(known(values), tuple(range(1, values.ndim))))


def _warn_of_incomplete_series(
    run: Run, entered: Array, in_programme: Mask, since_first: Mask, up_to_last: Mask
) -> None:
    if known(entered).any():
        run.warn_at(
            any_along(in_programme & ~since_first, 0),
            ("REGION", "METHOD"),
            "ACCEPTORS starts late or is empty",
            "No clients join there before its first figure. Enter 0 to confirm that.",
            grid="ACCEPTORS",
        )
    run.warn_at(
        since_first & up_to_last & np.isnan(entered),
        "ACCEPTORS",
        "ACCEPTORS is empty between two figures",
        "The caseload is missing from then on. Enter 0 if nobody joined.",
        harm=Harm.MISSING,
    )
    any_series_goes_on = any_along(up_to_last, (1, 2))[:, None, None]
    run.warn_at(
        any_along(since_first & ~up_to_last & any_series_goes_on, 0),
        ("REGION", "METHOD"),
        "ACCEPTORS ends earlier than elsewhere",
        "Its later periods follow caseload.ahead. Enter 0 if nobody joined.",
        grid="ACCEPTORS",
    )
