"""Working back from TARGET to the acceptors that it needs."""

import numpy as np

from engine.arrays import Array, Integers, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.models.caseload.methods import caseload
from engine.models.caseload.methods.caseload import padded
from engine.refusal import Refusal
from engine.running.run import Run
from labels import Recogniser, Vocabulary


def needed(
    run: Run, given: Array, assumed: Array, mix: Array, rates: Array, opening: Array, first: int
) -> Array:
    """The acceptors that lead to TARGET."""
    target, period = run.read("TARGET"), run.dimensions["PERIOD"]
    run.warn_at(
        any_along(known(run.later("TARGET")), 0),
        ["REGION"],
        f"A TARGET after {period.label(period.last)}, where this run ends, was not planned for",
        "Run until that target's period.",
    )
    start = np.maximum(_plan_start(run, given, target), first)
    in_use = timeline.carried_forward(ratio(assumed, assumed.sum(axis=-1, keepdims=True)))
    mix = fill_missing(mix, in_use)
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
        known(target) & in_plan & any_along(np.isnan(acceptors), -1),
        "TARGET",
        "The acceptors needed for TARGET are missing",
        "They need DROPRT, the earlier ACCEPTORS, and with several methods MIX.",
    )
    run.warn_at(
        any_along(known(target), 0) & ~any_along(known(target) & in_plan, 0),
        ["REGION"],
        "Every TARGET lies before the plan starts",
        "Enter a later one, or change caseload.plan_from.",
    )
    return acceptors


def following_the_plan(given: Array, assumed: Array, planned: Array) -> Array:
    """The acceptors needed, where none were entered. After the last target, the last of them."""
    unentered = ~timeline.up_to(known(given))
    extended = timeline.carried_forward(np.where(unentered, planned, np.nan))
    return fill_missing(extended, assumed)


def _plan_start(run: Run, given: Array, target: Array) -> Integers:
    """After the entered acceptors, if a target lies beyond them. Else the whole span is planned."""
    if (asked := plan_from(run)) is not None:
        return np.full(target.shape[1], asked)
    after = timeline.last_position(any_along(known(given), -1)) + 1
    return np.where(timeline.last_position(known(target)) >= after, after, 0)


def plan_from(run: Run) -> int | None:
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
