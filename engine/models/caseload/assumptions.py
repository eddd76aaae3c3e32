"""What a caseload follows from: acceptors and dropout rates for every period."""

from copy import copy
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing
from engine.models.caseload import intake
from engine.models.caseload.dropout import Dropout, dropout_of
from engine.running.run import Run


class Assumptions(NamedTuple):
    """The figures that were entered, carried on to the periods that have none."""

    unusual: Mask  # By period and region.
    new_borders: Mask  # Likewise, where clinics split or merged.
    mix: Array
    entered: Array  # The acceptors that were entered.
    acceptors: Array  # With those assumed, before any plan for a target.
    opening: Array
    dropout: Dropout
    first: int  # The position of the programme's first period.


def assumptions_of(run: Run) -> Assumptions:
    """Read and complete the inputs."""
    return _with_marks(run, run.read("UNUSUAL") == ord("y"))


def marks_used(run: Run, assumptions: Assumptions) -> Mask:
    """Find the marks in UNUSUAL that change an assumption. Those in a row count as one event."""
    silent = copy(run)
    silent.warnings = []
    used = assumptions.unusual.copy()
    marked = np.flatnonzero(used.any(axis=1))
    events = np.split(marked, np.flatnonzero(np.diff(marked) > 1) + 1) if marked.size else []
    for periods in events:
        others = used.copy()
        others[periods] = False
        if _are_alike(assumptions, _with_marks(silent, others)):
            used = others
    return used


def _with_marks(run: Run, unusual: Mask) -> Assumptions:
    mix = intake.entered_mix(run, unusual)
    entered, new_borders = intake.with_merged_clinics(run, intake.entered_acceptors(run, mix))
    dropout = dropout_of(run, entered, unusual)
    first = intake.first_period(run, entered, dropout.rates)
    acceptors = intake.assumed_acceptors(run, entered, mix, first, unusual)
    opening = fill_missing(run.read("OPENING"), 0)
    return Assumptions(unusual, new_borders, mix, entered, acceptors, opening, dropout, first)


def _are_alike(one: Assumptions, other: Assumptions) -> bool:
    def figures(each: Assumptions) -> tuple[Array | float, ...]:
        results, last_rates = each.dropout.results, each.dropout.rates[..., -1]
        return each.mix, each.acceptors, results["DROPRT"], last_rates, results.get("POOLSIZE", 0)

    pairs = zip(figures(one), figures(other), strict=True)
    return all(np.allclose(first, second, equal_nan=True) for first, second in pairs)
