"""New acceptors: those entered, those needed for a target, and those assumed for later periods."""

import numpy as np

from engine.arrays import Array, Integers, Mask, known, prefer, ratio, some
from engine.methods import caseload, timeline
from engine.modules.run import Run
from engine.refusal import Refusal
from labels import Recogniser, Vocabulary

INPUTS = ("ACCEPTORS", "INTAKE", "MIX", "TARGET", "OPENING")
PERIOD_AND_REGION = ("PERIOD", "REGION")
TOLERANCE = 0.00101  # Three shares of 33.3% pass.


def entered_mix(run: Run) -> Array:
    """Each period's shares by method, which hold until the next ones."""
    entered = run.read("MIX")
    mix = timeline.carried_forward(entered)
    total = np.nansum(mix, axis=-1)
    if (wrong := some(known(entered), -1) & (abs(total - 1) > TOLERANCE)).any():
        run.refuse_at(
            wrong,
            PERIOD_AND_REGION,
            "The shares of MIX do not add up",
            f"Expected 100%, and got {total[wrong][0] * 100:.6g}%. Correct them.",
        )
    if run.dimensions["METHOD"].count == 1:
        return np.ones_like(mix)
    return ratio(prefer(mix, 0), total[..., None])


def entered_acceptors(run: Run, mix: Array) -> Array:
    """ACCEPTORS, or else INTAKE in the shares of MIX."""
    by_method, total = run.read("ACCEPTORS"), run.read("INTAKE")
    shared = total[..., None] * mix
    run.warn_at(
        known(total) & some(np.isnan(prefer(by_method, shared)), -1),
        PERIOD_AND_REGION,
        "INTAKE was not used, because MIX is empty",
        "Enter each method's share, from the first period on.",
    )
    acceptors = prefer(by_method, shared)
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
    return first if known(given).any() else max(first, _plan_from(run) or 0)


def continued(run: Run, given: Array, mix: Array, first: int) -> Array:
    """Zero before a series' first figure, and its last figure (or zero) after it. A MIX entered
    for a later period shares the held total anew."""
    running = np.arange(len(given))[:, None, None] >= first
    begun, goes_on = timeline.since(known(given)), timeline.up_to(known(given))
    run.warn_at(
        some(running & ~begun, 0) & known(given).any(),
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
        some(begun & ~goes_on & some(goes_on, (1, 2))[:, None, None], 0),
        ("REGION", "METHOD"),
        "ACCEPTORS ends earlier than elsewhere",
        "Its later periods follow caseload.ahead. Enter 0 if nobody joined.",
    )
    later = 0 if run.options["ahead"] == "none" else timeline.carried_forward(given)
    held = np.where(begun, np.where(goes_on, given, later), np.where(running, 0, np.nan))
    remixed = timeline.since(some(known(run.read("MIX")), -1) & ~some(goes_on, -1))
    return np.where(remixed[..., None], held.sum(axis=-1, keepdims=True) * mix, held)


def needed(
    run: Run, given: Array, assumed: Array, mix: Array, rates: Array, opening: Array, first: int
) -> Array:
    """The acceptors that lead to TARGET."""
    target = run.read("TARGET")
    start = np.maximum(_plan_start(run, given, target), first)
    in_use = timeline.carried_forward(ratio(assumed, assumed.sum(axis=-1, keepdims=True)))
    mix = prefer(mix, in_use)
    running = slice(first, None)
    plan = caseload.plan(
        target[running], start - first, assumed[running], mix[running], rates[running], opening
    )
    run.refuse_at(
        padded(plan.unreachable, first) == 1,
        "TARGET",
        "No number of acceptors reaches TARGET",
        "Expected a dropout rate below 100%, and got 100%, at which nobody stays. Lower DROPRT, "
        "or clear TARGET.",
    )
    run.warn_at(
        padded(plan.exceeded, first) == 1,
        "TARGET",
        "The clients who joined earlier already pass TARGET",
        "No new acceptors are needed for it.",
    )
    acceptors = padded(plan.acceptors, first)
    in_plan = np.arange(len(target))[:, None] >= start
    run.warn_at(
        known(target) & in_plan & some(np.isnan(acceptors), -1),
        "TARGET",
        "The acceptors needed for TARGET are missing",
        "They need DROPRT, the earlier ACCEPTORS, and with several methods MIX.",
    )
    run.warn_at(
        some(known(target), 0) & ~some(known(target) & in_plan, 0),
        ["REGION"],
        "Every TARGET lies before the plan starts",
        "Enter a later one, or change caseload.plan_from.",
    )
    return acceptors


def following_the_plan(given: Array, assumed: Array, planned: Array) -> Array:
    """The acceptors needed, where none were entered. After the last target, the last of them."""
    unentered = ~timeline.up_to(known(given))
    extended = timeline.carried_forward(np.where(unentered, planned, np.nan))
    return prefer(extended, assumed)


def padded(values: Array | Mask, first: int) -> Array:
    """With the periods before the programme starts, in which there is no figure."""
    return np.concatenate([np.full((first, *values.shape[1:]), np.nan), values])


def _plan_start(run: Run, given: Array, target: Array) -> Integers:
    """After the entered acceptors, if a target lies beyond them. Else the whole span is planned."""
    if (asked := _plan_from(run)) is not None:
        return np.full(target.shape[1], asked)
    after = timeline.last_position(some(known(given), -1)) + 1
    return np.where(timeline.last_position(known(target)) >= after, after, 0)


def _plan_from(run: Run) -> int | None:
    period, answer = run.dimensions["PERIOD"], run.options["plan_from"]
    if answer is None or not run.has("TARGET"):
        return None
    january = f"{answer}-01" if period.monthly and isinstance(answer, int) else str(answer)
    level = Recogniser(period, Vocabulary()).level(january)
    if level is None or level not in period.levels:
        raise Refusal(
            f"caseload.plan_from must be one of the periods {period.outline()}, and it is "
            f"{str(answer)[:40]!r}. Change it, or set it to auto."
        )
    return period.levels.index(level)
