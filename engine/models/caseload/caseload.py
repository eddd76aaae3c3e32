"""CASELOAD: active and served clients, the acceptors that a target needs, and the workload."""

import numpy as np

from engine.arrays import Array, any_along, first_marked, known, ratio
from engine.methods import timeline
from engine.models.caseload import dropout, factors, intake, targets, whole_file, workload
from engine.models.caseload.assumptions import Assumptions, assumptions_of, marks_used
from engine.models.caseload.methods import caseload
from engine.models.caseload.review import review
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, Period
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say


def calculate(run: Run) -> Results:
    """Follow each period's acceptors through their dropout rates, and work out their needs."""
    whole = whole_file.widened(run, CASELOAD)
    assumptions = assumptions_of(whole)
    run.marks_used = marks_used(whole, assumptions)[: run.dimensions["PERIOD"].count]
    results = assumptions.dropout.results | factors.results(run)
    has_acceptors = known(assumptions.entered).any()
    if not (has_acceptors or assumptions.opening.any() or run.has("TARGET")):
        run.summary = "dropout rates only"
        run.warn(
            "There are no acceptors, so no caseload. Enter ACCEPTORS, or INTAKE and MIX.",
            Harm.MISSING,
        )
        return whole_file.cut(run, results)

    follows_target = run.options["ahead"] == "target" or not has_acceptors
    if follows_target:
        targets.warn_of_later_targets(run, whole)
    results |= _caseload(whole, assumptions, follows_target=follows_target)
    review(whole, assumptions, results["ACCEPTORS"])
    new_borders = assumptions.new_borders[: run.dimensions["PERIOD"].count]
    for name in {"ACCEPTORS", "INTAKE"} & run.entered_counts.keys():
        run.entered_counts[name][new_borders] = np.nan  # Such a step is no typing slip.
    run.summary = _summary(run, assumptions.entered, results["ACCEPTORS"], assumptions.first)
    return whole_file.cut(run, results)


def _caseload(run: Run, assumptions: Assumptions, *, follows_target: bool) -> dict[str, Array]:
    """Plan for any target, and project the clients and their workload."""
    entered, acceptors, opening = assumptions.entered, assumptions.acceptors, assumptions.opening
    rates, first = assumptions.dropout.rates, assumptions.first
    results = {}
    if run.has("TARGET"):
        results["NEEDED"] = targets.needed_acceptors(
            run,
            entered=entered,
            assumed=acceptors,
            mix=assumptions.mix,
            rates=rates,
            opening=opening,
            first=first,
            unusual=assumptions.unusual,
        )
        if follows_target:
            acceptors = targets.follow_plan(entered, acceptors, results["NEEDED"])
    _warn_of_missing_rates(run, acceptors, rates, opening, first)
    results |= _clients(run, acceptors, rates, opening, first)
    if run.has("TARGET"):
        targets.warn_of_missed_targets(run, entered, results["SHORTFALL"])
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
        harm=Harm.MISSING,
        grid="DROPRT",
    )
    run.warn_at(
        (opening > 0) & np.isnan(rates[first, ..., -1]),
        "OPENING",
        "OPENING has no DROPRT in the first period",
        "The caseload is missing.",
        harm=Harm.MISSING,
        grid="DROPRT",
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
    if (position := first_marked(any_along(assumed[: periods.count], (1, 2)))) is not None:
        period = periods.label(periods.levels[position])
        return say("acceptors assumed from {period}", period=period)
    return say(
        "{first} to {last}",
        first=periods.label(periods.levels[min(first, periods.count - 1)]),
        last=periods.label(periods.last),
    )


CASELOAD: Module = Module(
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
    corrections=(
        "A dropout rate counted in very few clients now gives way to that of all cohorts.",
        "A run that ends early now allows for the targets and figures of later periods.",
        "A target that is followed now counts even if it lies after the last level of PERIOD.",
        "A clinic whose acceptors have gone to others no longer takes new ones.",
    ),
)
