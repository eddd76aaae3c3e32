"""What the planner has decided for the years ahead: grades and swings."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.models.ratios.methods.progression import Swings
from engine.refusal import Refusal, counted
from engine.running.run import Run

SCHOOL = ["REGION"]


def swings(run: Run, is_open: Mask, horizon: int) -> Swings:
    flat = np.where(is_open, fill_missing(run.read("SWING"), 0), 0)
    recovery = fill_missing(run.read("RECOVERYG"), run.read("RECOVERY")[..., None])
    given = any_along(known(recovery), -1) & is_open
    run.refuse_at(
        ~given & np.logical_or.accumulate(given[::-1])[::-1],
        "RECOVERY",
        "RATIOS cannot run: expected a multiplier for each year of a recovery, but got none for",
        "Enter 1 in RECOVERY for no change, or clear the later years.",
    )
    length = flat + given.sum(axis=0)
    for school in np.flatnonzero(length > horizon)[:1]:
        region, until = run.dimensions["REGION"], run.levels("PERIOD")[-1] - horizon + length.max()
        raise Refusal(
            "RATIOS cannot run: expected a swing that fits the horizon of "
            f"{counted(horizon, 'year')}, but {region.mention(region.levels[school])} has "
            f"{flat[school]:g} of SWING and {given[:, school].sum()} of RECOVERY. Shorten them, or "
            f"run until {until:g}."
        )
    return Swings(flat, length, fill_missing(recovery, 1))


def span_ahead(run: Run, now: Mask) -> Mask:
    """Each school's grades in the years ahead, up to its TOPGRADE."""
    grades, top = run.levels("GRADE"), run.entered("TOPGRADE")[:, None, None]
    first, last = ends(run, now)
    run.refuse_at(
        known(first) & ((top.ravel() < first) | (top.ravel() > grades[-1])),
        SCHOOL,
        f"RATIOS cannot run: expected a TOPGRADE from the school's lowest grade to {grades[-1]}, "
        "the last of GRADE, but got another for",
        "Correct it, or widen GRADE.",
    )
    added = (grades > last[:, None, None]) & (grades <= top) & any_along(now, 2)[..., None]
    span: Mask = (now & ~(grades > top)) | added
    return span


def ends(run: Run, span: Mask) -> tuple[Array, Array]:
    """The lowest and the highest grade of each school."""
    grades = np.where(any_along(span, 1), run.levels("GRADE"), np.nan)
    return np.fmin.reduce(grades, axis=-1), np.fmax.reduce(grades, axis=-1)
