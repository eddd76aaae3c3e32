"""The levels that have pupils: their ages, their years, and which feeds which."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.models.sector.methods.figures import Level
from engine.running.run import Run
from engine.running.run_warning import Entry, Harm, Remedy
from engine.store.projection import Projection
from engine.store.school_levels import (
    SCHOOL,
    USUAL_ENTRANCE_AGE,
    USUAL_YEARS,
    Usual,
    usual_levels,
)
from labels import fold
from labels.messages import say

NO_FEEDER = ("", "none", "no", "-", "0")
YEARS_OF_A_STREAM = 3  # For a level that is none of the usual ones.
ALL_BUT_LEVEL_AND_GRADE = (0, 1, 2)


def read_levels(run: Run, enrolment: Array, is_used: Mask) -> list[Level]:
    """List the levels that have pupils, each after its feeder."""
    feeders = feeders_in(run.file, run.read("FEEDER"), is_used)
    order = _feeders_first(run, feeders)
    durations = _durations(run, enrolment, is_used)
    ages = _entrance_ages(run, order, feeders, durations)
    run.warn_at(
        is_used & np.array([each is not None and not is_used[each] for each in feeders]),
        "FEEDER",
        "FEEDER names a level that has no pupils",
        "It was not used: the level follows the children of its ages.",
        harm=Harm.IGNORED,
    )
    levels = []
    for position in filter(is_used.__getitem__, order):
        feeder = feeders[position]
        is_fed = feeder is not None and is_used[feeder]
        levels.append(
            Level(position, ages[position], durations[position], feeder if is_fed else None)
        )
    return levels


def feeders_in(file: Projection, entered: Array, is_used: Mask) -> list[int | None]:
    """Find the position of each level's feeder. An unknown name gives the level itself."""
    dimension = file.dimensions["LEVEL"]
    usual = usual_levels(file.model, dimension)
    feeders: list[int | None] = [None] * dimension.count
    before = None
    for position in (usual[each] for each in SCHOOL if each in usual):
        feeders[position] = before
        before = position if is_used[position] else None
    # A level that was renamed is still found under the name that it was shipped with.
    shipped = file.model.dimensions["LEVEL"].names()
    positions: dict[str, int | None] = {fold(shipped[each]): at for each, at in usual.items()}
    for position, level in enumerate(dimension.levels):
        positions |= {str(level): position, fold(dimension.label(level)): position}
    positions |= dict.fromkeys(NO_FEEDER)
    for position in np.flatnonzero(known(entered)).tolist():
        feeders[position] = positions.get(fold(file.texts.text(entered[position])), position)
    return feeders


def _feeders_first(run: Run, feeders: list[int | None]) -> list[int]:
    """Order the levels so that each comes after its feeder. Refuse a loop."""
    run.refuse_at(
        np.array([feeder == position for position, feeder in enumerate(feeders)]),
        "FEEDER",
        "FEEDER is not the name of another level",
        say("Enter one of {levels}, or none.", levels=", ".join(run.dimensions["LEVEL"].names())),
    )
    order: list[int] = []
    for _ in feeders:
        order += [
            position
            for position, feeder in enumerate(feeders)
            if position not in order and (feeder is None or feeder in order)
        ]
    is_stuck = ~np.isin(np.arange(len(feeders)), order)
    feeds_a_stuck_one = np.isin(np.arange(len(feeders)), np.array(feeders)[is_stuck].tolist())
    run.refuse_at(
        is_stuck & feeds_a_stuck_one,
        "FEEDER",
        "FEEDER goes round in a loop",
        "Enter none for the level that children enter first.",
    )
    return order


def _durations(run: Run, enrolment: Array, is_used: Mask) -> list[int]:
    """Take each level's years as entered, or else from its grades, or else as is usual."""
    entered = run.read("DURATION")
    grades = run.levels("GRADE")
    is_beyond = grades > entered[:, None]
    for name, counts in (("ENROL", enrolment), ("NREPEAT", run.read("NREPEAT"))):
        run.refuse_at(
            (counts > 0) & is_beyond,
            name,
            say("{variable} is in a grade beyond the level's DURATION", variable=name),
            "Grades count from 1 within each level. Clear it, or raise DURATION.",
        )
    with_pupils, with_figures = (
        np.where(any_along(marks, ALL_BUT_LEVEL_AND_GRADE), grades, 0).max(axis=-1)
        for marks in (enrolment > 0, known(enrolment))
    )
    highest = np.where(with_pupils > 0, with_pupils, with_figures)
    usual = np.full(len(entered), YEARS_OF_A_STREAM)
    for each, position in usual_levels(run.file.model, run.dimensions["LEVEL"]).items():
        usual[position] = USUAL_YEARS[each]
    is_assumed = is_used & np.isnan(entered) & (highest == 0)
    kept = [
        Entry("DURATION", int(usual[at]), {"LEVEL": [int(run.levels("LEVEL")[at])]})
        for at in np.flatnonzero(is_assumed)
    ]
    run.warn_at(
        is_assumed,
        "DURATION",
        "DURATION is empty, so the usual years were taken",
        "GER depends on them. The table STRUCTURE shows them.",
        remedy=Remedy("Keep the usual years", entries=kept),
    )
    durations = np.where(known(entered), entered, np.where(highest > 0, highest, usual))
    return [int(years) for years in durations]


def _entrance_ages(
    run: Run, order: list[int], feeders: list[int | None], durations: list[int]
) -> list[int]:
    """Take each age as entered. Otherwise a level starts where the one before it ends."""
    entered = run.read("ENTAGE")
    usual = usual_levels(run.file.model, run.dimensions["LEVEL"])
    before = {at: at - 1 for at in order if at > 0 and at != usual.get(Usual.PRIMARY)}
    before |= {at: feeder for at, feeder in enumerate(feeders) if feeder is not None}

    def age_of(position: int, seen: frozenset[int]) -> int:
        if known(entered)[position]:
            return int(entered[position])
        seen |= {position}
        if position == usual.get(Usual.PRE_PRIMARY) and Usual.PRIMARY in usual:
            if usual[Usual.PRIMARY] not in seen:
                return max(age_of(usual[Usual.PRIMARY], seen) - durations[position], 0)
            return USUAL_ENTRANCE_AGE - durations[position]
        if position not in before or before[position] in seen:
            return USUAL_ENTRANCE_AGE
        return age_of(before[position], seen) + durations[before[position]]

    return [age_of(position, frozenset()) for position in range(len(feeders))]
