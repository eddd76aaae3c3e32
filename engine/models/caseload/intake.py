"""New acceptors: those entered, and those assumed for later periods."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.models.caseload.targets import plan_from
from engine.running.run import Run

INPUTS = ("ACCEPTORS", "INTAKE", "MIX", "TARGET", "OPENING")
PERIOD_AND_REGION = ("PERIOD", "REGION")
TOLERANCE = 0.00101  # Three shares of 33.3% pass.


def entered_mix(run: Run) -> Array:
    """Each period's shares by method, which hold until the next ones."""
    entered = run.read("MIX")
    mix = timeline.carried_forward(entered)
    total = np.nansum(mix, axis=-1)
    if (wrong := any_along(known(entered), -1) & (abs(total - 1) > TOLERANCE)).any():
        run.refuse_at(
            wrong,
            PERIOD_AND_REGION,
            "The shares of MIX do not add up",
            f"Expected 100%, and got {total[wrong][0] * 100:.6g}%. Correct them.",
        )
    if run.dimensions["METHOD"].count == 1:
        return np.ones_like(mix)
    return ratio(fill_missing(mix, 0), total[..., None])


def entered_acceptors(run: Run, mix: Array) -> Array:
    """ACCEPTORS, or else INTAKE in the shares of MIX."""
    by_method, total = run.read("ACCEPTORS"), run.read("INTAKE")
    shared = total[..., None] * mix
    run.warn_at(
        known(total) & any_along(np.isnan(fill_missing(by_method, shared)), -1),
        PERIOD_AND_REGION,
        "INTAKE was not used, because MIX is empty",
        "Enter each method's share, from the first period on.",
    )
    acceptors = fill_missing(by_method, shared)
    run.warn_at(
        abs(acceptors.sum(axis=-1) - total) > TOLERANCE * total,
        PERIOD_AND_REGION,
        "ACCEPTORS does not add up to INTAKE",
        "ACCEPTORS was used where it was entered.",
    )
    return acceptors


def first_position(run: Run, given: Array, rates: Array) -> int:
    """The programme starts with its first acceptors. With none, it starts with its first rates."""
    figures = given if known(given).any() else rates
    first = int(known(figures).reshape(len(figures), -1).any(axis=1).argmax())
    return first if known(given).any() else max(first, plan_from(run) or 0)


def continued(run: Run, given: Array, mix: Array, first: int) -> Array:
    """Zero before a series' first figure, and its last figure (or zero) after it. A MIX entered
    for a later period shares the held total anew."""
    running = np.arange(len(given))[:, None, None] >= first
    begun, goes_on = timeline.since(known(given)), timeline.up_to(known(given))
    run.warn_at(
        any_along(running & ~begun, 0) & known(given).any(),
        ("REGION", "METHOD"),
        "ACCEPTORS starts late or is empty",
        "No clients join there before its first figure. Enter 0 to confirm that.",
    )
    run.warn_at(
        begun & goes_on & np.isnan(given),
        "ACCEPTORS",
        "ACCEPTORS is empty between two figures",
        "The caseload is missing from then on. Enter 0 if nobody joined.",
    )
    run.warn_at(
        any_along(begun & ~goes_on & any_along(goes_on, (1, 2))[:, None, None], 0),
        ("REGION", "METHOD"),
        "ACCEPTORS ends earlier than elsewhere",
        "Its later periods follow caseload.ahead. Enter 0 if nobody joined.",
    )
    later = 0 if run.options["ahead"] == "none" else timeline.carried_forward(given)
    held = np.where(begun, np.where(goes_on, given, later), np.where(running, 0, np.nan))
    remixed = timeline.since(any_along(known(run.read("MIX")), -1) & ~any_along(goes_on, -1))
    return np.where(remixed[..., None], held.sum(axis=-1, keepdims=True) * mix, held)
