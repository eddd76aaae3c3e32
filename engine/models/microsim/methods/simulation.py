"""One replicate: the processes in their order, year by year."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known
from engine.models.microsim.methods import census, health, migration, mortality
from engine.models.microsim.methods.capital import Capital
from engine.models.microsim.methods.child_mortality import (
    GROUPS,
    UNKNOWN_MOTHER,
    ChildMortality,
    risk_group,
)
from engine.models.microsim.methods.education import Education, Transmission, fates
from engine.models.microsim.methods.fertility import YOUNGEST, Fertility, Women
from engine.models.microsim.methods.immigration import Immigration, count_immigrants
from engine.models.microsim.methods.marriage import Marriage, count_marriages
from engine.models.microsim.methods.newborn import Newborn
from engine.models.microsim.methods.people import BLOCK, Column, People, Population, Stay, time_of
from engine.models.microsim.methods.random_streams import Lottery, Luck
from engine.models.microsim.methods.school import Attained, School
from engine.models.microsim.methods.start import (
    Records,
    Start,
    give_recorded_births,
    give_recorded_marriages,
)
from engine.models.microsim.methods.tally import Tally
from engine.progress import Progress, silently


@dataclass(frozen=True)
class Setup:
    """All that a replicate needs. A process that is None is left out."""

    seed: int
    persons: int
    real_persons: float
    regions: Column  # By district.
    start: Start
    mortality: Array  # Hazards by year, sex and age.
    neonatal: Array  # The share of the first year's that falls at birth, by year and sex.
    fertility: Fertility
    ethnicity: Lottery  # A child's, by its sex and its mother's.
    counts: Mapping[str, tuple[int, ...]]  # The shapes of those wanted.
    child_mortality: ChildMortality | None = None
    marriage: Marriage | None = None
    immigration: Immigration | None = None
    emigration: Array | None = None
    moves: migration.Moves | None = None
    education: Education | None = None
    school: School | None = None
    immunisation: health.Immunisation | None = None
    stunting: Array | None = None
    capital: Capital | None = None

    @property
    def years(self) -> int:
        return len(self.mortality)


class Events(NamedTuple):
    """Of one year. The last three are for each newborn, and NaN if they are not simulated."""

    emigrants: People
    newborn: Newborn
    prenatal_care: Array
    immunised: Array
    stunted: Array


def simulate(setup: Setup, replicate: int, progress: Progress = silently) -> dict[str, Array]:
    """The counts of one replicate, scaled to the real population."""
    simulation = Simulation(setup, replicate)
    for year in range(setup.years):
        progress("Simulating", year / setup.years)
        simulation.advance()
    for counts in simulation.tally.counts.values():
        counts *= simulation.weight
    return simulation.tally.counts


def peak_growth(setup: Setup, persons: int = 4000) -> float:
    """The largest population as a multiple of the first, by a small trial that is kept small."""
    simulation, peak = Simulation(replace(setup, persons=persons), 0), 1.0
    arriving = setup.immigration.numbers.sum(axis=1) if setup.immigration else np.zeros(setup.years)
    for year in range(setup.years):
        while len(simulation.population.people) + arriving[year] / simulation.weight > 4 * persons:
            simulation.halve()
        simulation.advance()
        peak = max(peak, len(simulation.population.people) * simulation.weight / setup.real_persons)
    return peak


class Simulation:
    """It stands at 1 January of `year`."""

    def __init__(self, setup: Setup, replicate: int) -> None:
        self.setup, self.luck, self.tally = setup, Luck(setup.seed, replicate), Tally(setup.counts)
        self.year, self.weight = 0, setup.real_persons / setup.persons
        self._transmission = setup.education and Transmission(setup.education)
        sample = setup.start.sample(setup.persons, self.luck)
        people = People.joined([self._found(*block) for block in sample])
        self.population = Population(people)
        self._abroad: list[People] = []  # The immigrants of the coming years.
        hazards = setup.mortality[:, None]
        if setup.child_mortality:
            hazards = setup.child_mortality.hazards(setup.mortality, self._expected_births())
        self._at_birth, self._hazards = mortality.split_at_birth(hazards, setup.neonatal)
        for block in people.blocks():
            self._give_death(block, UNKNOWN_MOTHER)

    def advance(self) -> Events:
        setup, year, luck, residents = self.setup, self.year, self.luck, self.population.people
        self._factors = setup.fertility.alignment(residents, year)
        self._mothers: list[People] = []
        self._emigrants = [residents[:0]]
        left = []
        for block in residents.blocks():
            census.count_people(self.tally, block, year)
            left.append(self._live(block))

        newcomers = []
        if setup.immigration:
            immigrants = self._immigrants(setup.immigration)
            newcomers.append(immigrants[np.flatnonzero(~self._live(immigrants))])
        newborn = Newborn.to(People.joined(self._mothers), year, setup.fertility.boys[year], luck)
        conditions = self._raise(newborn)
        children = People.joined([newborn.children])  # A copy, since some will move.
        newcomers.append(children[np.flatnonzero(~self._live(children))])

        events = Events(People.joined(self._emigrants), newborn, *conditions)
        self._mothers, self._emigrants = [], []
        self.population.exchange(np.flatnonzero(np.concatenate(left)), People.joined(newcomers))
        self.year += 1
        return events

    def halve(self) -> None:
        """Go on with every second person, at twice the weight."""
        people = self.population.people
        self.population.exchange(np.arange(0, len(people), 2), people[:0])
        self.weight, self._abroad = 2 * self.weight, []

    def _live(self, people: People) -> Column:
        """Take some persons through the year, and return which of them are gone at its end."""
        setup, luck, tally, stay = self.setup, self.luck, self.tally, Stay.of(people, self.year)
        dies, cells = stay.until < 1, migration.cells_of(stay, len(setup.regions))
        if setup.emigration is not None:
            emigrants = migration.emigrate(setup.emigration, stay, cells, luck, tally)
            dies[emigrants] = False
            self._emigrants.append(people[emigrants])
        mortality.count_deaths(tally, stay, np.flatnonzero(dies))
        census.count_years(tally, stay)
        if "marriages" in tally:
            count_marriages(tally, stay)
        if setup.school and "pupils" in tally:
            setup.school.count(tally, stay)

        women = Women.among(people, self.year)
        rows, months = setup.fertility.births(people, women, self._factors, luck)
        here = stay.covers(rows, time_of(months) - self.year)
        people.parity[rows[here]] += 1
        people.last_birth[rows[here]] = months[here]
        self._mothers.append(people[rows[here]])

        if setup.moves:
            setup.moves.move(stay, cells, luck, tally)
        return np.asarray(stay.until < 1)

    def _found(self, people: People, records: Records) -> People:
        """Give founders what their records say, and draw the rest."""
        setup, luck = self.setup, self.luck
        if setup.education:
            recorded = setup.start.education(
                people, records, setup.education.graduates_before, luck
            )
            people.education[:] = setup.education.completed(people, recorded, luck)
        if setup.school:
            attained = Attained(
                records["education"], records["secondary_grade"], records["attending"]
            )
            people.career = setup.school.careers(people, luck, attained)
        if setup.marriage:
            people.married[:] = setup.marriage.months(people, luck, records["married"] >= 0)
        give_recorded_marriages(people, records, luck)
        give_recorded_births(people, records, luck)
        setup.fertility.give_past(people, np.flatnonzero(~known(records["parity"])), luck)
        return people

    def _immigrants(self, immigration: Immigration) -> People:
        """This year's. Those of many years are given their past together, which is far quicker."""
        setup, luck = self.setup, self.luck
        if not self._abroad:
            groups = []
            for year in range(self.year, setup.years):
                groups.append(immigration.arrivals(year, self.weight, luck))
                if sum(map(len, groups)) > BLOCK // 2:
                    break
            people = People.joined(groups)
            if setup.education:
                people.education[:] = fates(people, setup.education.chances(people), luck)
            self._give_plans(people)
            setup.fertility.give_past(people, np.arange(len(people)), luck)
            ends = accumulate(map(len, groups), initial=0)
            self._abroad = [people[first:end] for first, end in pairwise(ends)]
        immigrants = self._abroad.pop(0)
        self._give_death(immigrants, UNKNOWN_MOTHER)
        count_immigrants(self.tally, immigrants, self.year)
        return immigrants

    def _raise(self, newborn: Newborn) -> tuple[Array, Array, Array]:
        """Draw all that is settled at birth. Returns prenatal care, immunisation and stunting."""
        setup, luck, tally, year = self.setup, self.luck, self.tally, self.year
        children, mothers = newborn.children, newborn.mothers
        uniform = luck.draw(children.id, "ethnicity")
        children.ethnicity[:] = setup.ethnicity.choose(uniform, children.sex, mothers.ethnicity)
        if self._transmission:
            children.education[:] = self._transmission.fates(newborn, luck)
        self._give_plans(children)
        group = risk_group(mothers.age_at_midyear(year), mothers.education)
        group = group if setup.child_mortality else np.full_like(group, UNKNOWN_MOTHER)
        self._give_death(children, group)
        early = luck.draw(children.id, "first days") < self._at_birth[year, group, children.sex]
        children.death[early] = children.arrival[early] + mortality.FIRST_DAYS
        newborn.count(tally)

        region = setup.regions[children.district]
        care, immunised, stunted = np.full((3, len(children)), np.nan)
        if setup.immunisation:
            cared_for, immunised[:] = setup.immunisation.draw(newborn, region, luck)
            care[:] = cared_for
            cell = region, children.sex, mothers.education, children.ethnicity, cared_for
            tally.add("newborn", year, *cell)
            tally.add("immunised", year, *cell, each=immunised)
        if setup.stunting is not None:
            stunted[:] = health.stunted(setup.stunting, newborn, region, luck)
            tally.add("stunted", year, children.district, children.sex, each=stunted)
        if setup.capital and setup.school:
            setup.capital.count(tally, newborn, region, stunted, setup.school, luck)
        return care, immunised, stunted

    def _give_plans(self, people: People) -> None:
        if self.setup.school:
            people.career = self.setup.school.careers(people, self.luck)
        if self.setup.marriage:
            people.married[:] = self.setup.marriage.months(people, self.luck)

    def _give_death(self, people: People, group: Column | int) -> None:
        people.death[:] = mortality.times_of_death(
            self._hazards, people, group, self.year, self.luck
        )

    def _expected_births(self) -> Array:
        """In the first year, by risk group."""
        fertility, births = self.setup.fertility, np.zeros(1 + GROUPS)
        factors = fertility.alignment(self.population.people, 0)
        for block in self.population.people.blocks():
            women = Women.among(block, 0)
            groups = risk_group(women.age + YOUNGEST, block.education[women.rows])
            births += np.bincount(groups, fertility.chances(block, women, factors), len(births))
        return births
