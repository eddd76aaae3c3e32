"""CASELOAD: active and served clients, the acceptors that a target needs, and the workload."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, first_marked, known, ratio
from engine.methods import timeline
from engine.models.caseload import dropout, factors, intake, targets, workload
from engine.models.caseload.methods import caseload
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, Period
from engine.running.run import Run
from labels.messages import say


def calculate(run: Run) -> Results:
    """Follow each period's acceptors through their dropout rates, and work out their needs."""
    mix = intake.entered_mix(run)
    entered = intake.entered_acceptors(run, mix)
    results = dropout.results(run, entered) | factors.results(run)
    opening = fill_missing(run.read("OPENING"), 0)
    has_acceptors = known(entered).any()
    has_target = run.has("TARGET")
    if not (has_acceptors or opening.any() or has_target):
        run.summary = "dropout rates only"
        run.warn("There are no acceptors, so no caseload. Enter ACCEPTORS, or INTAKE and MIX.")
        return results

    rates = results["DROPRT"]
    first = intake.first_period(run, entered, rates)
    acceptors = intake.assumed_acceptors(run, entered, mix, first)
    if has_target:
        results["NEEDED"] = targets.needed_acceptors(
            run,
            entered=entered,
            assumed=acceptors,
            mix=mix,
            rates=rates,
            opening=opening,
            first=first,
        )
        if run.options["ahead"] == "target" or not has_acceptors:
            acceptors = targets.follow_plan(entered, acceptors, results["NEEDED"])
    _warn_of_missing_rates(run, acceptors, rates, opening, first)
    results |= _clients(run, acceptors, rates, opening, first)
    run.summary = _summary(run, entered, acceptors, first)
    return results | workload.results(run, acceptors, results["SERVED"], first)


def _warn_of_missing_rates(
    run: Run, acceptors: Array, rates: Array, opening: Array, first: int
) -> None:
    run.warn_at(
        (acceptors > 0) & any_along(np.isnan(rates), -1),
        "ACCEPTORS",
        "DROPRT is empty for a cohort",
        "The caseload is missing from then on. Enter the first cohort's rate, and later ones "
        "follow it.",
    )
    run.warn_at(
        (opening > 0) & np.isnan(rates[first, ..., -1]),
        "OPENING",
        "OPENING has no DROPRT in the first period",
        "The caseload is missing.",
    )


def _clients(
    run: Run, acceptors: Array, rates: Array, opening: Array, first: int
) -> dict[str, Array]:
    """Project the clients from the programme's first period, at the position `first`."""
    active, served = caseload.project(acceptors[first:], rates[first:], opening)
    active = caseload.with_earlier_periods(active, first)
    served = caseload.with_earlier_periods(served, first)
    active_before = served - acceptors
    all_methods = acceptors.sum(axis=-1)
    ceiling = caseload.ceiling(acceptors, rates)
    return {
        "ACCEPTORS": acceptors,
        "INTAKE": all_methods,
        "MIX": ratio(acceptors, all_methods[..., None]),
        "CUMACCEPT": caseload.with_earlier_periods(acceptors[first:].cumsum(axis=0), first),
        "ACTIVE": active,
        "SERVED": served,
        "DROPOUTS": served - active,
        "NETGAIN": active - active_before,
        "CEILING": ceiling,
        "REACHED": ratio(active, ceiling),
        "SHORTFALL": run.read("TARGET") - active.sum(axis=-1),
    }


def _summary(run: Run, entered: Array, acceptors: Array, first: int) -> str:
    """Say from when the acceptors were assumed, or else which periods were projected."""
    periods = run.dimensions["PERIOD"]
    assumed = (acceptors > 0) & ~timeline.up_to(known(entered))
    if (position := first_marked(any_along(assumed, (1, 2)))) is not None:
        period = periods.label(periods.levels[position])
        return say("acceptors assumed from {period}", period=period)
    return say(
        "{first} to {last}",
        first=periods.label(periods.levels[first]),
        last=periods.label(periods.last),
    )


CASELOAD = Module(
    name="CASELOAD",
    purpose="Project clients, visits, sessions, staff and supplies",
    inputs=(*intake.INPUTS, *dropout.INPUTS, *workload.INPUTS),
    needs=(
        need("ACCEPTORS", "INTAKE", "TARGET", "OPENING", "FOLLOWED"),
        need("DROPRT", "CUMDROP", "LOST"),
        need("TARGET", when=lambda run: run.options["ahead"] == "target"),
    ),
    outputs=(
        "ACTIVE",
        "SERVED",
        "DROPOUTS",
        "NETGAIN",
        "CEILING",
        "REACHED",
        "ACCEPTORS",
        "INTAKE",
        "MIX",
        "CUMACCEPT",
        "NEEDED",
        "SHORTFALL",
        *dropout.OUTPUTS,
        *workload.OUTPUTS,
        *factors.OUTPUTS,
    ),
    options=(
        Choice(
            "ahead",
            "How many acceptors join after the last ones entered?",
            {
                "hold": "as many as in the last period entered",
                "target": "as many as TARGET needs",
                "none": "nobody, so the caseload runs down",
            },
            default="hold",
            help="With a TARGET and no acceptors at all, the run uses those needed.",
        ),
        Period(
            "plan_from",
            "From which period does the plan for TARGET run?",
            help="With auto, after the last acceptors entered. If they reach as far as the last "
            "target, from the programme's start.",
            when=lambda run: run.has("TARGET"),
        ),
        Choice(
            "conversion",
            "How does a cumulative dropout rate become each period's rate?",
            {
                "exact": "as a share of those still in: 20% then 25% gives 6.25%",
                "subtract": "by subtraction: 20% then 25% gives 5%",
            },
            default="exact",
            help="Subtraction is the source's shortcut. It understates dropout.",
            when=lambda run: run.has("CUMDROP") or run.has("LOST"),
        ),
    ),
    calculate=calculate,
)
