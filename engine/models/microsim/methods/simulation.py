"""One replicate: the processes in their order, year by year."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods import migration
from engine.models.microsim.methods.arrivals import Newcomers, starting_people
from engine.models.microsim.methods.census import count_on_1_january, count_years_lived
from engine.models.microsim.methods.exposure import Exposure
from engine.models.microsim.methods.fertility import Women, record_births
from engine.models.microsim.methods.marriage import count_marriages
from engine.models.microsim.methods.mortality import count_deaths
from engine.models.microsim.methods.newborn import Newborn
from engine.models.microsim.methods.people import Column, People, Population, time_of
from engine.models.microsim.methods.pupils import count_pupils
from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.setup import Setup
from engine.models.microsim.methods.tally import Tally
from engine.progress import Progress, silently

# The trial that finds how far a population grows.
TRIAL_PERSONS = 4000
MOST_TRIAL_PERSONS = 4 * TRIAL_PERSONS


class Events(NamedTuple):
    """One year's emigrants and births."""

    emigrants: People
    newborn: Newborn
    # 1 or 0 for each newborn, and NaN if it is not simulated.
    prenatal_care: Array
    immunised: Array
    stunted: Array


class _YearLived(NamedTuple):
    """What became of some persons in one year."""

    is_gone: Column  # Dead or abroad at its end.
    emigrants: People
    mothers: People  # Those who gave birth, as they are just after it.


def simulate(setup: Setup, replicate: int, progress: Progress = silently) -> dict[str, Array]:
    """Run one replicate. Return its counts, scaled to the real population."""
    simulation = Simulation(setup, replicate)
    for year in range(setup.years):
        progress("Simulating", year / setup.years)
        simulation.advance()
    for counts in simulation.tally.counts.values():
        counts *= simulation.weight
    return simulation.tally.counts


def peak_growth(setup: Setup) -> float:
    """Find the largest population as a multiple of the first, by a trial that is kept small."""
    trial = Simulation(replace(setup, persons=TRIAL_PERSONS), replicate=0)
    arriving = setup.immigration.numbers.sum(axis=1) if setup.immigration else np.zeros(setup.years)
    peak = 1.0
    for year in range(setup.years):
        while len(trial.population.people) + arriving[year] / trial.weight > MOST_TRIAL_PERSONS:
            trial.halve()
        trial.advance()
        peak = max(peak, len(trial.population.people) * trial.weight / setup.real_persons)
    return peak


class Simulation:
    """A replicate, as it stands on 1 January of `year`."""

    def __init__(self, setup: Setup, replicate: int) -> None:
        self._setup = setup
        self._streams = RandomStreams(setup.seed, replicate)
        self.year = 0
        self.weight = setup.real_persons / setup.persons  # The real persons that each stands for.
        self.tally = Tally(setup.count_shapes)
        people, death_risks = starting_people(setup, self._streams)
        self.population = Population(people)
        self._newcomers = Newcomers(setup, death_risks, self._streams, self.tally)

    def advance(self) -> Events:
        """Take the residents through the year, then its immigrants, and then its newborn."""
        setup, year = self._setup, self.year
        factors = setup.fertility.alignment_factors(self.population.people, year)
        lived = []
        for block in self.population.people.blocks():
            count_on_1_january(self.tally, block, year)
            lived.append(self._live(block, factors))
        gone = np.flatnonzero(np.concatenate([part.is_gone for part in lived]))

        staying = []

        def admit(newcomers: People) -> None:
            their_year = self._live(newcomers, factors)
            lived.append(their_year)
            staying.append(newcomers[np.flatnonzero(~their_year.is_gone)])

        if setup.immigration:
            admit(self._newcomers.immigrants(setup.immigration, year, self.weight))
        mothers = People.joined([part.mothers for part in lived])
        newborn, health = self._newcomers.newborn(mothers, year)
        admit(People.joined([newborn.children]))  # A copy, since some will move.

        self.population.exchange(gone, People.joined(staying))
        self.year += 1
        return Events(
            emigrants=People.joined([part.emigrants for part in lived]),
            newborn=newborn,
            prenatal_care=health.prenatal_care,
            immunised=health.immunised,
            stunted=health.stunted,
        )

    def halve(self) -> None:
        """Go on with every second person, at twice the weight."""
        people = self.population.people
        self.population.exchange(gone=np.arange(0, len(people), 2), newcomers=people[:0])
        self.weight *= 2
        self._newcomers.forget_coming_immigrants()

    def _live(self, people: People, fertility_factors: Array) -> _YearLived:
        """Take some persons through the year: emigration and death, births, and then moves."""
        setup, streams, tally = self._setup, self._streams, self.tally
        exposure = Exposure.of(people, self.year)
        dies = exposure.until < 1
        cells = migration.cells_of(exposure, districts=len(setup.regions))
        leaving: Column = np.empty(0, np.intp)
        if setup.emigration is not None:
            leaving = migration.emigrate(setup.emigration, exposure, cells, streams, tally)
        dies[leaving] = False
        emigrants = people[leaving]

        count_deaths(tally, exposure, np.flatnonzero(dies))
        count_years_lived(tally, exposure)
        if "marriages" in tally:
            count_marriages(tally, exposure)
        if setup.school and "pupils" in tally:
            count_pupils(tally, exposure, setup.school)

        mothers = self._give_birth(exposure, fertility_factors)
        if setup.moves:
            setup.moves.move(exposure, cells, streams, tally)
        return _YearLived(is_gone=exposure.until < 1, emigrants=emigrants, mothers=mothers)

    def _give_birth(self, exposure: Exposure, factors: Array) -> People:
        """Draw the year's births, and keep those that fall in the exposure. Return the mothers."""
        people = exposure.people
        women = Women.among(people, self.year)
        rows, months = self._setup.fertility.births(people, women, factors, self._streams)
        here = exposure.covers(time_of(months) - self.year, rows)
        record_births(people, rows[here], months[here])
        return people[rows[here]]
