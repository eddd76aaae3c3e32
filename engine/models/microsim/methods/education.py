"""Primary fate: never to enter school, to drop out, or to graduate. It is drawn at birth."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Array, known
from engine.models.microsim.methods.alignment import odds_shift, probability
from engine.models.microsim.methods.newborn import Newborn
from engine.models.microsim.methods.people import (
    ABROAD,
    DROPOUT,
    GRADUATE,
    OLDEST,
    UNSCHOOLED,
    Column,
    People,
    cell_of,
)
from engine.models.microsim.methods.random_streams import Luck


@dataclass(frozen=True)
class Education:
    """The first axis of each array is entry, then graduation among those who enter."""

    mode: Literal["base", "aligned", "once"]
    at_home: Array  # Probabilities by cohort, district of birth and sex.
    abroad: Array  # By cohort and sex. Where it is missing, the district of residence counts.
    odds: Array  # By sex and mother's education.
    first_refined: int  # The first year whose newborn follow their mothers.
    # A child who is younger at the start may still enter school, or still graduate.
    enters_before: int
    graduates_before: int

    def chances(self, people: People) -> Array:
        foreign = people.birthplace == ABROAD
        place = np.where(foreign, people.district, people.birthplace)
        abroad = self.abroad[:, people.cohort, people.sex]
        at_home = self.at_home[:, people.cohort, place, people.sex]
        return np.where(foreign & known(abroad), abroad, at_home)

    def completed(self, people: People, recorded: Array, luck: Luck) -> Column:
        """The fates of the starting population. `recorded` is how far each has come, if known.

        Children go further just often enough for their cohort to meet its probabilities.
        """
        age, chances = people.age_on_1_january(0), self.chances(people)
        limits = (DROPOUT, self.enters_before), (GRADUATE, self.graduates_before)
        for step, (level, limit) in enumerate(limits):
            eligible, there = recorded >= level - 1, recorded >= level
            share = np.bincount(age, there) / np.maximum(np.bincount(age, eligible), 1)
            rest = (chances[step] - share[age]) / np.maximum(1 - share[age], 1e-9)
            closed = np.where(age < limit, rest, 0)
            chances[step] = np.where(known(recorded), np.where(there, 1, closed), chances[step])
        return fates(people, chances, luck)


class Transmission:
    """The fates of each year's newborn, in one replicate."""

    def __init__(self, education: Education) -> None:
        self._education = education
        self._chances: Array | None = None  # By step, district, sex and mother's education.

    def fates(self, newborn: Newborn, luck: Luck) -> Column:
        education, children = self._education, newborn.children
        if education.mode == "base" or newborn.year < education.first_refined or not len(children):
            return fates(children, education.chances(children), luck)
        if self._chances is None or education.mode == "aligned":
            self._chances = self._aligned(newborn)
        chances = self._chances[:, children.district, children.sex, newborn.mothers.education]
        return fates(children, chances, luck)

    def _aligned(self, newborn: Newborn) -> Array:
        children, targets = newborn.children, self._education.at_home[:, OLDEST + newborn.year]
        shape = (*targets.shape[1:], 3)
        cells = cell_of(shape, children.district, children.sex, newborn.mothers.education)
        persons = np.bincount(cells, minlength=np.prod(shape)).reshape(shape).astype(float)
        persons += 1e-6 * persons.sum(axis=(0, 1)) / len(children)  # For a cell with no birth.
        chances = []
        for odds, target in zip(self._education.odds, targets, strict=True):
            log_odds = np.log(odds)
            chances.append(probability(log_odds + odds_shift(log_odds, persons, target)[..., None]))
            persons = persons * chances[-1]
        return np.array(chances)


def fates(people: People, chances: Array, luck: Luck) -> Column:
    enters = luck.draw(people.id, "entry") < chances[0]
    graduates = luck.draw(people.id, "graduation") < chances[1]
    return np.where(enters, np.where(graduates, GRADUATE, DROPOUT), UNSCHOOLED)
