"""Warnings about projected pupils that are hard to believe."""

from functools import partial

import numpy as np

from engine.arrays import Mask, any_along, known
from engine.methods import plausibility, timeline
from engine.methods.grades.historic_years import only_in
from engine.methods.targets import has_target
from engine.models.sector.drivers import by_sex
from engine.models.sector.methods.system import LevelProjection, System
from engine.models.sector.review.levels import BY_GRADE, LevelReview, of_grades
from engine.running.declaration import Results
from engine.running.run_warning import Harm
from labels.messages import say

MOST_GER, LEAST_GER = 2.0, 0.002  # Beyond these, the population is in other units or of other ages.
GER_CHANGE, LEAST_GER_CHANGE = 1 / 3, 0.1  # Of the base year's ratio, and in points.
RATE_SHARE, RATE_LEEWAY = 1 / 2, 0.05  # By so much, a rate is far above its history.
TARGETED = {
    "REPEATRT": BY_GRADE,
    "DROPRT": BY_GRADE,
    "ENTRT": BY_GRADE[:-1],
    "TRANSRT": BY_GRADE[:-1],
}


def review_results(looking: LevelReview, results: Results) -> None:
    run, gross = looking.run, results["GER"]
    is_past = by_sex(results["HISTORIC"] == ord("h"))
    is_absurd = (gross > MOST_GER) | ((gross < LEAST_GER) & (results["TOTENROL"] > 100))
    run.warn_at(
        plausibility.first_only(is_absurd),
        "GER",
        "GER is above 200%, or next to nothing",
        "Check that the population is in persons and for the same area, and check ENTAGE and "
        "DURATION.",
        harm=Harm.WRONG,
    )
    is_led = looking.marks(lambda level: _is_led(looking.system, level))
    moves = np.abs(gross - plausibility.base_of(gross, is_past)) > LEAST_GER_CHANGE
    is_far = moves & timeline.since(plausibility.far_from_base(gross, is_past, GER_CHANGE))
    run.warn_at(
        plausibility.first_only(is_far & ~is_past & ~is_absurd.any(axis=0))
        & ~(is_led[:, None] if is_led.any() else is_led),
        "GER",
        "GER changes by more than a third from the base year, with no target",
        "That is right if the level or its feeder has been growing fast. Otherwise look for an "
        "odd year, or a jump in the population.",
        harm=Harm.WRONG,
    )
    looking.warn(
        of_grades(lambda level: plausibility.first_only(level.is_overdrawn)),
        BY_GRADE,
        "Repetition and dropout came to more than 100%",
        "Dropout was cut, so nobody is promoted there.",
        harm=Harm.WRONG,
        grid="DROPRT",
    )
    for name, dimensions in TARGETED.items():
        looking.warn(
            partial(_high_targets, name),
            dimensions,
            say("A target for {rate} is far above its history", rate=name),
            "Check the figure.",
            harm=Harm.WRONG,
            grid=name,
        )
    looking.warn(
        lambda level: _overfills(looking.system, level),
        BY_GRADE[:-1],
        "The streams that share this feeder take more than all its leavers, and than they ever did",
        "Lower TRANSRT for one of them.",
        harm=Harm.WRONG,
        grid="TRANSRT",
    )


def _is_led(system: System, level: LevelProjection) -> Mask:
    """Mark the regions in which a target bears on a level, or on any that feeds it."""
    figures = level.figures
    is_ahead = ~figures.years.transitions
    is_led = any_along(known(figures.total) & figures.years.ahead[..., None], (0, 2))
    for entered in figures.drivers:
        ahead = is_ahead.reshape(*is_ahead.shape, *[1] * (entered.ndim - 2))
        is_led |= any_along(has_target(entered, ahead), tuple(range(1, entered.ndim - 1)))
    feeder = figures.level.feeder
    return is_led if feeder is None else is_led | _is_led(system, system[feeder])


def _high_targets(name: str, level: LevelProjection) -> Mask:
    """Mark the targets far above their history, as 5 typed for 0.5 would be."""
    drivers, grades = level.figures.drivers, level.by_grade
    if grades is None:
        return np.array(False)
    rates, entered = {
        "REPEATRT": (grades.rates.repetition, drivers.repetition),
        "DROPRT": (grades.rates.dropout, drivers.dropout),
        "ENTRT": (grades.entry, drivers.entry),
        "TRANSRT": (grades.transition, drivers.transition),
    }[name]
    entered = entered[: len(rates)]
    if not known(entered).any():
        return np.array(False)
    past = only_in(level.figures.years.historic, np.where(known(entered), np.nan, rates))
    limit = (1 + RATE_SHARE) * np.abs(np.fmax.reduce(past)) + RATE_LEEWAY
    if name in ("ENTRT", "TRANSRT"):
        limit = np.maximum(limit, 1 + RATE_LEEWAY)  # To take in everyone is a usual aim.
    return plausibility.first_only(entered > limit)


def _overfills(system: System, feeder: LevelProjection) -> Mask:
    """Mark the first year in which a feeder's streams together pass 100%, and their record."""
    streams = [
        each.by_grade
        for each in system.values()
        if each.by_grade and each.figures.level.feeder == feeder.figures.level.position
    ]
    if len(streams) < 2:
        return np.array(False)
    together = np.nansum([each.transition for each in streams], axis=0)
    is_past = np.all([each.history.years.transitions for each in streams], axis=0)[..., None]
    record = np.where(is_past, together, 1).max(axis=0, initial=1)
    return plausibility.first_only(~is_past & (together > record + 0.005))
