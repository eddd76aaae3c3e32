"""CASELOAD looks at its own results: what is held for ever on slight or odd evidence."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known, ratio
from engine.methods import plausibility, timeline, trends
from engine.models.caseload.assumptions import Assumptions
from engine.models.caseload.methods.odd_figures import FEWEST_BEFORE, odd_last
from engine.running.run import Run
from engine.running.run_warning import Entry, Harm, Remedy
from labels.messages import plural, say

VERY_FEW = 30  # Clients. A rate from fewer may be half or double the true one.
MOST_GROWTH = 2.0  # Of the acceptors that a target needs, over the most that were entered.


def review(run: Run, assumptions: Assumptions, acceptors: Array) -> None:
    """Warn of the results that are probably wrong. `acceptors` are those that were projected."""
    if run.options["ahead"] == "hold":
        _warn_of_odd_acceptors(run, assumptions)
    _warn_of_odd_rates(run, assumptions)
    _warn_of_slight_rates(run, assumptions, acceptors)
    most = np.fmax.reduce(assumptions.entered.sum(axis=-1))
    run.warn_at(
        plausibility.first_only((most > 0) & (acceptors.sum(axis=-1) > MOST_GROWTH * most))
        & run.has("TARGET"),
        "INTAKE",
        "TARGET needs over twice as many acceptors as ever joined",
        "Check TARGET, or give it a later period.",
        harm=Harm.WRONG,
        grid="TARGET",
    )


def _warn_of_odd_acceptors(run: Run, assumptions: Assumptions) -> None:
    usual = np.where(assumptions.unusual[..., None], np.nan, assumptions.entered)
    is_held = ~timeline.up_to(known(assumptions.entered))[-1]
    if not is_held.any():
        return
    is_odd = odd_last(usual, chance=np.sqrt(trends.mean(usual))) & is_held
    is_odd &= ~assumptions.new_borders[..., None]
    run.warn_at(
        is_odd,
        "ACCEPTORS",
        "Unusual acceptors are held for all later periods",
        "If that period was disturbed or is only partly counted, mark it as UNUSUAL. If it is the "
        "new level, enter it for the next period too.",
        harm=Harm.WRONG,
        remedy=_mark_as_unusual(run, any_along(is_odd, -1)),
    )


def _warn_of_odd_rates(run: Run, assumptions: Assumptions) -> None:
    """Name the odd rates that later cohorts take, each in the period in which it was seen."""
    lasting, clients = assumptions.dropout.lasting, assumptions.dropout.clients
    is_taken = np.isnan(lasting[-1]) & (known(lasting).sum(axis=0) > FEWEST_BEFORE)
    if not is_taken.any():
        return
    mean = trends.mean(lasting)
    is_odd = odd_last(lasting, chance=np.sqrt(ratio(mean * (1 - mean), clients))) & is_taken
    is_odd &= known(assumptions.entered)[..., None]  # A later cohort's rate is a plan.
    is_odd &= np.cumsum(is_odd, axis=-1) == 1
    cohort, region, _, duration = np.nonzero(is_odd)
    periods = np.zeros((len(lasting) + lasting.shape[-1], lasting.shape[1]), bool)
    periods[cohort + duration, region] = True
    run.warn_at(
        is_odd,
        "DROPRT",
        "An unusual dropout rate is held for all later cohorts",
        "If that period was disturbed, mark it as UNUSUAL. If it is the new rate, enter it for the "
        "next cohort too.",
        harm=Harm.WRONG,
        remedy=_mark_as_unusual(run, periods[: len(lasting)]),
    )


def _warn_of_slight_rates(run: Run, assumptions: Assumptions, acceptors: Array) -> None:
    """Name the rates that rest on very few clients, and those by which nobody ever leaves."""
    dropout = assumptions.dropout
    is_slight = dropout.clients[..., 0] < VERY_FEW
    run.warn_at(
        is_slight,
        "ATRISK",
        say("A dropout rate rests on under {clients} clients", clients=VERY_FEW),
        "Chance alone may halve or double it. Count more clients, or enter DROPRT.",
        harm=Harm.WRONG,
        grid="LOST",
    )
    never_leave = (dropout.rates[..., -1] == 0) & (acceptors >= VERY_FEW)
    if not never_leave.any():
        return
    is_intended = any_along(run.read("DROPRT") == 0, (0, 3))
    run.warn_at(
        plausibility.first_only(never_leave & ~is_intended & ~any_along(is_slight, 0)),
        "ACCEPTORS",
        "A cohort's last dropout rate is 0, so its clients never leave",
        "LOST or CUMDROP shows no dropouts in the last duration, whose rate holds for ever. Enter "
        "DROPRT for it.",
        harm=Harm.WRONG,
        grid="DROPRT",
    )


def _mark_as_unusual(run: Run, marks: Mask) -> Remedy | None:
    """Offer to enter these marks, which are by period and region."""
    periods, regions = run.dimensions["PERIOD"], run.levels("REGION")
    positions = np.flatnonzero(any_along(marks, 1)).tolist()
    if not positions:
        return None
    entries = [
        Entry(
            "UNUSUAL",
            ord("y"),
            {"PERIOD": [periods.levels[position]], "REGION": regions[marks[position]].tolist()},
        )
        for position in positions
    ]
    label = plural(
        len(positions),
        "Mark {period} as unusual",
        "Mark these {count} periods as unusual",
        period=periods.label(periods.levels[positions[0]]),
    )
    return Remedy(label, entries=entries)
