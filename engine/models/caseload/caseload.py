"""CASELOAD: active and served clients, the acceptors that a target needs, and the workload."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.models.caseload import dropout, factors, intake, targets, workload
from engine.models.caseload.methods import caseload
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, Period
from engine.running.run import Run


def calculate(run: Run) -> Results:
    mix = intake.entered_mix(run)
    given = intake.entered_acceptors(run, mix)
    measured = dropout.results(run, given)
    results = measured | factors.results(run)
    opening, has_target = fill_missing(run.read("OPENING"), 0), run.has("TARGET")
    if not (known(given).any() or opening.any() or has_target):
        run.summary = "dropout rates only"
        run.warn("There are no acceptors, so no caseload. Enter ACCEPTORS, or INTAKE and MIX.")
        return results

    rates = measured["DROPRT"]
    first = intake.first_position(run, given, rates)
    acceptors = intake.continued(run, given, mix, first)
    if has_target:
        results["NEEDED"] = targets.needed(run, given, acceptors, mix, rates, opening, first)
        if run.options["ahead"] == "target" or not known(given).any():
            acceptors = targets.following_the_plan(given, acceptors, results["NEEDED"])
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
    results |= _clients(run, acceptors, rates, opening, first)
    run.summary = _summary(run, given, acceptors, first)
    return results | workload.results(run, acceptors, results["SERVED"], first)


def _clients(
    run: Run, acceptors: Array, rates: Array, opening: Array, first: int
) -> dict[str, Array]:
    clients = caseload.project(acceptors[first:], rates[first:], opening)
    active, served = (caseload.padded(each, first) for each in clients)
    total, ceiling = acceptors.sum(axis=-1), caseload.ceiling(acceptors, rates)
    return {
        "ACCEPTORS": acceptors,
        "INTAKE": total,
        "MIX": ratio(acceptors, total[..., None]),
        "CUMACCEPT": caseload.padded(acceptors[first:].cumsum(axis=0), first),
        "ACTIVE": active,
        "SERVED": served,
        "DROPOUTS": served - active,
        "NETGAIN": active - (served - acceptors),
        "CEILING": ceiling,
        "REACHED": ratio(active, ceiling),
        "SHORTFALL": run.read("TARGET") - active.sum(axis=-1),
    }


def _summary(run: Run, given: Array, acceptors: Array, first: int) -> str:
    period = run.dimensions["PERIOD"]
    assumed = any_along((acceptors > 0) & ~timeline.up_to(known(given)), (1, 2))
    if assumed.any():
        return f"acceptors assumed from {period.label(period.levels[assumed.argmax()])}"
    return f"{period.label(period.levels[first])} to {period.label(period.last)}"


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
        *("ACTIVE", "SERVED", "DROPOUTS", "NETGAIN", "CEILING", "REACHED"),
        *("ACCEPTORS", "INTAKE", "MIX", "CUMACCEPT", "NEEDED", "SHORTFALL"),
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
