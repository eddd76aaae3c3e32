"""Joining the simulation: at the start, from abroad, or by birth.

A person's primary fate, school career, marriage and death are all drawn then, once.
"""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known
from engine.models.microsim.methods.child_mortality import RISK_GROUPS, UNKNOWN_MOTHER, risk_group
from engine.models.microsim.methods.education import EducationTransmission
from engine.models.microsim.methods.fertility import YOUNGEST_MOTHER, Fertility, Women
from engine.models.microsim.methods.health import draw_stunting
from engine.models.microsim.methods.immigration import Immigration, count_immigrants
from engine.models.microsim.methods.mortality import (
    FIRST_DAYS,
    DeathRisks,
    split_at_birth,
    times_of_death,
)
from engine.models.microsim.methods.newborn import Newborn, count_births
from engine.models.microsim.methods.people import BLOCK, Column, People
from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.school import RecordedSchooling
from engine.models.microsim.methods.setup import Setup
from engine.models.microsim.methods.starting_population import (
    WeightedRecords,
    give_recorded_births,
    give_recorded_marriages,
)
from engine.models.microsim.methods.tally import Tally


class ChildHealth(NamedTuple):
    """1 or 0 for each newborn, and NaN if it is not simulated."""

    prenatal_care: Array
    immunised: Array
    stunted: Array


def starting_people(setup: Setup, streams: RandomStreams) -> tuple[People, DeathRisks]:
    """Draw the starting population. Return it and the risks of death, which depend on it."""
    blocks = []
    for block, records in setup.start.sample(setup.persons, streams):
        _give_past_and_plans(setup, block, records, streams)
        blocks.append(block)
    people = People.joined(blocks)
    blocks.clear()  # Their memory is wanted for what follows.

    if setup.child_mortality:
        births = _expected_births(setup.fertility, people)
        hazards = setup.child_mortality.hazards(setup.mortality, births)
    else:
        hazards = setup.mortality[:, None]  # With one risk group.
    risks = split_at_birth(hazards, setup.neonatal_share)
    for block in people.blocks():
        block.death[:] = times_of_death(risks.hazards, block, UNKNOWN_MOTHER, 0, streams)
    return people, risks


def _give_past_and_plans(
    setup: Setup, people: People, records: WeightedRecords, streams: RandomStreams
) -> None:
    """Give persons of the starting population what their records say, and draw the rest."""
    if setup.education:
        adult_from = setup.education.graduates_before
        so_far = setup.start.education_so_far(people, records, adult_from, streams)
        people.education[:] = setup.education.starting_fates(people, so_far, streams)
    if setup.school:
        recorded = RecordedSchooling(
            education=records["education"],
            secondary_grade=records["secondary_grade"],
            attending=records["attending"],
        )
        people.career = setup.school.careers(people, streams, recorded)
    if setup.marriage:
        single_at_start = records["married"] >= 0
        people.married[:] = setup.marriage.months(people, streams, single_at_start)
    give_recorded_marriages(people, records, streams)
    give_recorded_births(people, records, streams)
    setup.fertility.give_past_births(people, np.flatnonzero(~known(records["parity"])), streams)


def _expected_births(fertility: Fertility, people: People) -> Array:
    """Find the births expected in the first year, by the child's risk group."""
    births = np.zeros(RISK_GROUPS)
    factors = fertility.alignment_factors(people, year=0)
    for block in people.blocks():
        women = Women.among(block, year=0)
        groups = risk_group(women.age + YOUNGEST_MOTHER, block.education[women.rows])
        chances = fertility.chances(block, women, factors)
        births += np.bincount(groups, chances, minlength=RISK_GROUPS)
    return births


class Newcomers:
    """The source of one replicate's immigrants and newborn. It counts them as they come."""

    def __init__(
        self, setup: Setup, risks: DeathRisks, streams: RandomStreams, tally: Tally
    ) -> None:
        self._setup = setup
        self._risks = risks
        self._streams = streams
        self._tally = tally
        self._transmission = EducationTransmission(setup.education) if setup.education else None
        self._coming_immigrants: list[People] = []  # By year, from the next one.

    def immigrants(self, immigration: Immigration, year: int, weight: float) -> People:
        """Draw a year's immigrants. The years must be asked for in order."""
        if not self._coming_immigrants:
            self._coming_immigrants = self._immigrants_from(year, immigration, weight)
        immigrants = self._coming_immigrants.pop(0)
        self._give_death(immigrants, UNKNOWN_MOTHER, year)
        count_immigrants(self._tally, immigrants, year)
        return immigrants

    def forget_coming_immigrants(self) -> None:
        """Drop those who were drawn ahead, as a change of weight requires."""
        self._coming_immigrants = []

    def newborn(self, mothers: People, year: int) -> tuple[Newborn, ChildHealth]:
        """Draw the children of a year's mothers, with all that is settled at birth."""
        setup, streams = self._setup, self._streams
        newborn = Newborn.of(mothers, year, setup.fertility.share_of_boys[year], streams)
        children = newborn.children
        uniform = streams.uniform(children.id, "ethnicity")
        children.ethnicity[:] = setup.ethnicity.choose(uniform, children.sex, mothers.ethnicity)
        if self._transmission:
            children.education[:] = self._transmission.fates(newborn, streams)
        self._give_career_and_marriage(children)
        self._give_child_death(newborn)
        count_births(self._tally, newborn)

        region = setup.regions[children.district]
        health = self._child_health(newborn, region)
        if setup.human_capital and setup.school:
            setup.human_capital.count(
                self._tally, newborn, region, health.stunted, setup.school, streams
            )
        return newborn, health

    def _immigrants_from(
        self, first_year: int, immigration: Immigration, weight: float
    ) -> list[People]:
        """Draw the immigrants of as many years as fill half a block: together is far quicker."""
        setup, streams = self._setup, self._streams
        by_year = []
        for year in range(first_year, setup.years):
            by_year.append(immigration.arrivals(year, weight, streams))
            if sum(map(len, by_year)) > BLOCK // 2:
                break
        people = People.joined(by_year)
        if setup.education:
            people.education[:] = setup.education.fates(people, streams)
        self._give_career_and_marriage(people)
        setup.fertility.give_past_births(people, np.arange(len(people)), streams)
        bounds = accumulate(map(len, by_year), initial=0)
        return [people[first:end] for first, end in pairwise(bounds)]

    def _give_career_and_marriage(self, people: People) -> None:
        if self._setup.school:
            people.career = self._setup.school.careers(people, self._streams)
        if self._setup.marriage:
            people.married[:] = self._setup.marriage.months(people, self._streams)

    def _give_death(self, people: People, group: Column | int, year: int) -> None:
        people.death[:] = times_of_death(self._risks.hazards, people, group, year, self._streams)

    def _give_child_death(self, newborn: Newborn) -> None:
        """Draw each child's death, which may come in the first days."""
        children, mothers, year = newborn.children, newborn.mothers, newborn.year
        if self._setup.child_mortality:
            group = risk_group(mothers.age_at_midyear(year), mothers.education)
        else:
            group = np.full(len(children), UNKNOWN_MOTHER)
        self._give_death(children, group, year)
        chances = self._risks.at_birth[year, group, children.sex]
        dies_at_birth = self._streams.uniform(children.id, "first days") < chances
        children.death[dies_at_birth] = children.arrival[dies_at_birth] + FIRST_DAYS

    def _child_health(self, newborn: Newborn, region: Column) -> ChildHealth:
        """Draw and count prenatal care, immunisation and stunting."""
        setup, streams, tally = self._setup, self._streams, self._tally
        children, mothers, year = newborn.children, newborn.mothers, newborn.year
        health = ChildHealth(*np.full((3, len(children)), np.nan))
        if setup.immunisation:
            care, immunised = setup.immunisation.draw(newborn, region, streams)
            health.prenatal_care[:] = care
            health.immunised[:] = immunised
            positions = region, children.sex, mothers.education, children.ethnicity, care
            tally.add("newborn", year, *positions)
            tally.add("immunised", year, *positions, amounts=health.immunised)
        if setup.stunting is not None:
            health.stunted[:] = draw_stunting(setup.stunting, newborn, region, streams)
            tally.add("stunted", year, children.district, children.sex, amounts=health.stunted)
        return health
