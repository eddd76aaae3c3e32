"""Reading the drivers: prices, ratios and shares, of which a later entry is a target."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Array, Mask, any_along, known, with_axes
from engine.methods import timeline
from engine.methods.interpolation import filled_in
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

BY_LEVEL = ("PERIOD", "REGION", "LEVEL")
REGION_AND_LEVEL = ("REGION", "LEVEL")


def entries(run: Run, name: str) -> Array:
    """Read a variable up to its last entry, which may lie after the run's last year."""
    if run.has(name):
        return run.read_to_last_entry(name)
    dimensions = run.file.model.variables[name].dimensions
    return np.broadcast_to(np.nan, [run.dimensions[each].count for each in dimensions])


def over_counted(typed: Array, counted: Array) -> Array:
    """Lay the values that follow from counts over the entries, which may go on for longer."""
    points = typed.copy()
    points[: len(counted)] = np.where(known(counted), counted, typed[: len(counted)])
    return points


def path(run: Run, points: Array) -> Array:
    """Go straight from each known value to the next, and hold the last."""
    years = run.dimensions["PERIOD"].count
    return filled_in(points)[:years] if known(points).any() else points[:years]


def driver(run: Run, name: str, counted: Array | None = None, typed: Array | None = None) -> Array:
    """Give a driver in every year. A region with none of its own takes that of another.

    `counted` has the values that follow from counts. Those are never lent by themselves.
    """
    typed = entries(run, name) if typed is None else typed
    points = typed if counted is None else over_counted(typed, counted)
    is_lender = any_along(known(typed), 0)
    is_borrower = ~any_along(known(points), 0) & is_lender.any(axis=0)
    if not is_borrower.any():
        return path(run, points)
    own = path(run, points)
    lent = np.take_along_axis(own, is_lender.argmax(axis=0)[None, None], axis=1)
    lenders_differ = any_along(known(own + lent) & (own != lent) & is_lender, (0, 1))
    run.warn_at(
        is_borrower & lenders_differ,
        run.file.model.variables[name].dimensions[1:],
        say("{variable} is empty, and differs among the other regions", variable=name),
        "That of the first region that has one was taken.",
        grid=name,
    )
    return np.where(is_borrower, lent, own)


def plan_years(run: Run) -> Mask:
    """Mark, by year and region, the base year and those after it."""
    is_history = any_along(run.read("HISTORIC") == ord("h"), 2)
    return ~timeline.and_next_year(timeline.up_to(is_history))


def warn_if_late(run: Run, name: str, values: Array, is_needed: Mask, then: str) -> None:
    """Name the first entry of a driver that starts after the plan does."""
    is_late = known(values) & np.roll(np.isnan(values) & is_needed, 1, axis=0)
    is_late[0] = False
    problem = say("{variable} starts after the base year", variable=name)
    run.warn_at(is_late, name, problem, then)


def warn_of_unused(run: Run, names: Sequence[str], is_used: Mask, reason: str) -> None:
    """Name the entries at levels where they can have no effect. `is_used` is by region and level.

    An entry that was made for all levels at once is let pass, if some level uses it.
    """
    for name in () if run.is_trial else filter(run.has, names):
        dimensions = run.file.model.variables[name].dimensions
        others = tuple(at for at, each in enumerate(dimensions) if each not in REGION_AND_LEVEL)
        is_entered = any_along(known(run.entered(name)), others)
        is_idle = is_entered & ~is_used.any(axis=0)
        if is_used.any():
            is_idle &= ~is_entered.all(axis=1, keepdims=True)
        run.warn_at(
            any_along(is_idle, 0),
            ["LEVEL"],
            say("{variable} was entered, but not used", variable=name),
            reason,
            harm=Harm.IGNORED,
            grid=name,
        )


def by_sex(marks: Mask) -> Mask:
    """Shape marks by year, region and level for the arrays that are by sex too."""
    return with_axes(marks, BY_LEVEL, ("PERIOD", "REGION", "SEX", "LEVEL"))
