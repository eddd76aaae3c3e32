"""Working back from TARGET to the acceptors that it needs."""

import numpy as np

from engine.arrays import Array, Integers, Mask, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.models.caseload.methods import caseload
from engine.models.caseload.methods.caseload import with_earlier_periods
from engine.refusal import Refusal
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from labels import Recogniser, Vocabulary
from labels.messages import say
from labels.text import excerpt

NEAR_ENOUGH = 0.01  # Of a target.


def needed_acceptors(
    run: Run,
    *,
    entered: Array,
    assumed: Array,
    mix: Array,
    rates: Array,
    opening: Array,
    first: int,
    unusual: Mask,
) -> Array:
    """Plan the acceptors that lead to TARGET.

    `entered` and `assumed` are acceptors, and `first` is the position of the programme's start.
    """
    target = run.read("TARGET")
    start = np.maximum(_plan_starts(run, entered, target), first)
    assumed_mix = caseload.held(
        ratio(assumed, assumed.sum(axis=-1, keepdims=True)), unusual[..., None]
    )
    mix = fill_missing(mix, assumed_mix)
    plan = caseload.plan(
        target[first:], start - first, assumed[first:], mix[first:], rates[first:], opening
    )
    run.refuse_at(
        with_earlier_periods(plan.unreachable, first) == 1,
        "TARGET",
        "No number of acceptors reaches TARGET",
        "Expected a dropout rate below 100%, and got 100%, at which nobody stays. Lower DROPRT, "
        "or clear TARGET.",
    )
    run.warn_at(
        with_earlier_periods(plan.exceeded, first) == 1,
        "TARGET",
        "The clients who joined earlier already pass TARGET",
        "No new acceptors are needed for it.",
    )
    needed = with_earlier_periods(plan.acceptors, first)
    _warn_of_unplanned_targets(run, target, needed, start)
    return needed


def follow_plan(entered: Array, assumed: Array, needed: Array) -> Array:
    """Take the acceptors needed, after those entered. After the last target, hold the last."""
    after_entries = ~timeline.up_to(known(entered))
    planned = timeline.carried_forward(np.where(after_entries, needed, np.nan))
    return fill_missing(planned, assumed)


def chosen_plan_start(run: Run) -> int | None:
    """Find the position of the period in caseload.plan_from. None with auto, or no TARGET."""
    answer = run.options["plan_from"]
    if answer is None or not run.has("TARGET"):
        return None
    periods = run.dimensions["PERIOD"]
    label = str(answer)
    if periods.monthly and isinstance(answer, int):  # A year stands for its January.
        label = f"{answer}-01"
    level = Recogniser(periods, Vocabulary()).level(label)
    if level is None or level not in periods.levels:
        raise Refusal(
            say(
                "caseload.plan_from must be one of the periods {periods}, and it is {answer!r}. "
                "Change it, or set it to auto.",
                periods=periods.outline(),
                answer=excerpt(str(answer)),
            )
        )
    return periods.levels.index(level)


def _plan_starts(run: Run, entered: Array, target: Array) -> Integers:
    """Find the position at which each region's plan starts.

    With auto it is after the entered acceptors, if a target lies beyond them. Otherwise the whole
    span is planned.
    """
    if (chosen := chosen_plan_start(run)) is not None:
        return np.full(run.dimensions["REGION"].count, chosen)
    after_entries = timeline.last_position(any_along(known(entered), -1)) + 1
    last_target = timeline.last_position(known(target))
    return np.where(last_target >= after_entries, after_entries, 0)


def warn_of_missed_targets(run: Run, entered: Array, shortfall: Array) -> None:
    """Say where the caseload misses a target that the planner may expect it to follow."""
    is_missed = abs(shortfall) > NEAR_ENOUGH * run.read("TARGET")
    is_entered = timeline.up_to(any_along(known(entered), -1))
    if run.options["ahead"] == "target":
        run.warn_at(
            is_missed & is_entered,
            "TARGET",
            "TARGET is not followed where acceptors were entered",
            "Clear ACCEPTORS and INTAKE for the periods that are to be planned.",
            harm=Harm.IGNORED,
        )
    elif known(entered).any():
        run.warn_at(
            is_missed & ~is_entered,
            "TARGET",
            "TARGET is not followed, and the acceptors assumed miss it",
            "The table TARGETS shows the acceptors that it needs.",
            harm=Harm.IGNORED,
            remedy=Remedy("Follow the target", {"caseload.ahead": "target"}),
        )


def warn_of_later_targets(run: Run, whole: Run) -> None:
    """Say that the acceptors follow a target which the tables of this run do not show."""
    periods, all_periods = run.dimensions["PERIOD"], whole.dimensions["PERIOD"]
    run.warn_at(
        any_along(known(whole.read("TARGET")[periods.count :]), 0),
        ["REGION"],
        say(
            "The acceptors lead to a TARGET after {period}, where this run ends",
            period=periods.label(periods.last),
        ),
        grid="TARGET",
        remedy=Remedy(
            "Run over all the periods", {"run.until": str(all_periods.key(all_periods.last))}
        ),
    )


def _warn_of_unplanned_targets(run: Run, target: Array, needed: Array, start: Integers) -> None:
    in_plan = np.arange(len(target))[:, None] >= start
    run.warn_at(
        known(target) & in_plan & any_along(np.isnan(needed), -1),
        "TARGET",
        "The acceptors needed for TARGET are missing",
        "They need DROPRT, the earlier ACCEPTORS, and with several methods MIX.",
        harm=Harm.MISSING,
    )
    run.warn_at(
        any_along(known(target), 0) & ~any_along(known(target) & in_plan, 0),
        ["REGION"],
        "Every TARGET lies before the plan starts",
        "Enter a later one, or change caseload.plan_from.",
        harm=Harm.IGNORED,
        grid="TARGET",
    )
