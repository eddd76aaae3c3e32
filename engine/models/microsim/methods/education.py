"""Primary fate: never to enter school, to drop out, or to graduate. It is drawn at birth.

The first axis of each array is the transition: entry, then graduation among those who enter.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Array, known
from engine.models.microsim.methods.alignment import logistic, odds_shift
from engine.models.microsim.methods.cells import cell_of
from engine.models.microsim.methods.newborn import Newborn
from engine.models.microsim.methods.people import (
    ABROAD,
    DROPOUT,
    EDUCATION_LEVELS,
    GRADUATE,
    OLDEST,
    UNSCHOOLED,
    Column,
    People,
)
from engine.models.microsim.methods.random_streams import RandomStreams

ENTRY, GRADUATION = 0, 1
LEAST_SHARE = 1e-9  # Stands in for 0 in a divisor.
TRACE_OF_A_BIRTH = 1e-6  # Gives a district and sex with no birth the nation's mix of mothers.


@dataclass(frozen=True)
class Education:
    """The chances of entering primary school and of graduating from it."""

    mode: Literal["base", "aligned", "once"]
    born_here: Array  # Chances by cohort, district of birth and sex.
    born_abroad: Array  # By cohort and sex. Where it is missing, the district of residence counts.
    odds_ratios: Array  # By sex and mother's education.
    by_mother_from: int  # The first year whose newborn follow their mothers.
    # A child who is under these ages at the start may still enter school, or still graduate.
    enters_before: int
    graduates_before: int

    def fates(self, people: People, streams: RandomStreams) -> Column:
        """Draw each person's fate, with no regard to the mother's."""
        return _draw_fates(people, self._chances(people), streams)

    def starting_fates(self, people: People, recorded: Array, streams: RandomStreams) -> Column:
        """Draw the starting population's fates. `recorded` is how far each has come, or NaN.

        Children go further just often enough for their cohort to meet its chances.
        """
        age = people.age_on_1_january(0)
        chances = self._chances(people)
        for transition, level, age_limit in (
            (ENTRY, DROPOUT, self.enters_before),
            (GRADUATION, GRADUATE, self.graduates_before),
        ):
            eligible = recorded >= level - 1
            reached = recorded >= level
            share_by_age = np.bincount(age, reached) / np.maximum(np.bincount(age, eligible), 1)
            share = share_by_age[age]
            of_the_rest = (chances[transition] - share) / np.maximum(1 - share, LEAST_SHARE)
            given_record = np.select([reached, age < age_limit], [1, of_the_rest], 0)
            chances[transition] = np.where(known(recorded), given_record, chances[transition])
        return _draw_fates(people, chances, streams)

    def _chances(self, people: People) -> Array:
        """Find the chances by transition and person."""
        foreign = people.birthplace == ABROAD
        district = np.where(foreign, people.district, people.birthplace)
        born_abroad = self.born_abroad[:, people.cohort, people.sex]
        born_here = self.born_here[:, people.cohort, district, people.sex]
        return np.where(foreign & known(born_abroad), born_abroad, born_here)


class EducationTransmission:
    """The fates of one replicate's newborn, which may follow their mothers' education."""

    def __init__(self, education: Education) -> None:
        self._education = education
        self._chances: Array | None = None  # By district, sex and mother's education.

    def fates(self, newborn: Newborn, streams: RandomStreams) -> Column:
        education, children = self._education, newborn.children
        follow_mothers = education.mode != "base" and newborn.year >= education.by_mother_from
        if not follow_mothers or len(children) == 0:
            return education.fates(children, streams)
        if self._chances is None or education.mode == "aligned":
            self._chances = self._aligned_chances(newborn)
        chances = self._chances[:, children.district, children.sex, newborn.mothers.education]
        return _draw_fates(children, chances, streams)

    def _aligned_chances(self, newborn: Newborn) -> Array:
        """Find chances that keep the odds ratios, and meet the cohort's by district and sex."""
        children = newborn.children
        targets = self._education.born_here[:, OLDEST + newborn.year]
        shape = (*targets.shape[1:], EDUCATION_LEVELS)
        cells = cell_of(shape, children.district, children.sex, newborn.mothers.education)
        eligible = np.bincount(cells, minlength=np.prod(shape)).reshape(shape).astype(float)
        eligible += TRACE_OF_A_BIRTH * eligible.sum(axis=(0, 1)) / len(children)

        chances = np.empty((len(targets), *shape))
        for transition in (ENTRY, GRADUATION):
            log_odds = np.log(self._education.odds_ratios[transition])
            shift = odds_shift(log_odds, eligible, targets[transition])
            chances[transition] = logistic(log_odds + shift[..., None])
            eligible = eligible * chances[transition]
        return chances


def _draw_fates(people: People, chances: Array, streams: RandomStreams) -> Column:
    enters = streams.uniform(people.id, "entry") < chances[ENTRY]
    graduates = streams.uniform(people.id, "graduation") < chances[GRADUATION]
    return np.where(enters, np.where(graduates, GRADUATE, DROPOUT), UNSCHOOLED)
