"""What the planner has decided for the years ahead: grades, entrants and swings."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, known, prefer, some
from engine.methods import schools
from engine.modules.ratios.history import History
from engine.modules.run import Run
from engine.refusal import Refusal, counted

SCHOOL = ["REGION"]


class Swings(NamedTuple):
    flat: Array  # Years, by school.
    length: Array  # With the recovery.
    recovery: Array  # By stage, school and grade.

    def multipliers(self, ahead: int) -> Array | float:
        """For the year so far after the base year. A school that is on its ratios has none."""
        if ahead > self.length.max():
            return np.nan
        stage = np.clip(ahead - 1 - self.flat, 0, len(self.recovery) - 1).astype(int)
        recovering = np.take_along_axis(self.recovery, stage[None, :, None], axis=0)[0]
        factors = np.where((ahead <= self.flat)[:, None], 1.0, recovering)
        return np.where((ahead <= self.length)[:, None], factors, np.nan)[:, None]


def swings(run: Run, is_open: Mask, horizon: int) -> Swings:
    flat = np.where(is_open, prefer(run.read("SWING"), 0), 0)
    recovery = prefer(run.read("RECOVERYG"), run.read("RECOVERY")[..., None])
    given = some(known(recovery), -1) & is_open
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
    return Swings(flat, length, prefer(recovery, 1))


def spans(run: Run, history: History) -> tuple[Mask, Mask]:
    """Each school's grades in the base year, and in the years ahead, up to its TOPGRADE."""
    now = schools.span_of(history.until(history.base), history.enrolment[history.base])
    grades, top = run.levels("GRADE"), run.entered("TOPGRADE")[:, None, None]
    first, last = ends(run, now)
    run.refuse_at(
        known(first) & ((top.ravel() < first) | (top.ravel() > grades[-1])),
        SCHOOL,
        f"RATIOS cannot run: expected a TOPGRADE from the school's lowest grade to {grades[-1]}, "
        "the last of GRADE, but got another for",
        "Correct it, or widen GRADE.",
    )
    added = (grades > last[:, None, None]) & (grades <= top)
    return now, (now & ~(grades > top)) | added


def ends(run: Run, span: Mask) -> tuple[Array, Array]:
    """The lowest and the highest grade of each school."""
    grades = np.where(span[:, 0], run.levels("GRADE"), np.nan)
    return np.fmin.reduce(grades, axis=-1), np.fmax.reduce(grades, axis=-1)
