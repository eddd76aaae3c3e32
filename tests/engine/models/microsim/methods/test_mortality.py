from math import exp

import numpy as np
from pytest import approx

from engine.models.microsim.methods.exposure import Exposure
from engine.models.microsim.methods.mortality import count_deaths, split_at_birth, times_of_death
from tests.support.persons import Draws, counted, persons, tally_of, uneven


def test_the_neonatal_share_of_the_infant_hazard_falls_at_birth():
    hazards = np.full((1, 3, 2, 2), [0.2, 0.7])
    risks = split_at_birth(hazards, np.array([[0.25, 0.6]]))
    assert risks.at_birth[0, 2] == approx([1 - exp(-0.05), 1 - exp(-0.12)])
    assert risks.hazards[0, 2] == approx(np.array([[0.15, 0.7], [0.08, 0.7]]))
    assert (hazards == [0.2, 0.7]).all()


def test_death_comes_when_the_hazard_since_arrival_adds_up_to_the_draw():
    hazards, groups = uneven(4, 3, 2, 6), np.array([0, 2, 1, 2, 0, 1])
    born, sex = [14, -3, -25, -100, 5, 21], [0, 1, 1, 0, 1, 0]
    arrival = np.array([14.5, 12, 19.5, 13.5, 22.5, 21.5]) / 12
    draws = [0.95, 0.3, 0.5, 0.001, 0.1, 0.2]
    people = persons(born=born, sex=sex, arrival=arrival)
    deaths = times_of_death(hazards, people, groups, 1, Draws(death=draws))
    for row, death in enumerate(deaths):
        total = 0
        for start in np.arange(arrival[row], death, 1 / 24):  # Half a month at a time.
            year, age = int(start + 0.01), int(start + 0.01 - (born[row] + 0.5) / 12)
            hazard = hazards[min(year, 3), groups[row], sex[row], min(age, 5)]
            total += hazard * min(1 / 24, death - start)
        assert exp(-total) == approx(draws[row], rel=1e-5)


def test_deaths_are_counted_by_completed_age_and_a_child_is_under_5():
    people = persons(
        born=[-43, -43, -300, 0], death=[1.4, 1.5, 1.5, 9], district=2, sex=[0, 1, 1, 1]
    )
    tally = tally_of(deaths=(3, 2), deaths_by_age=(2, 9), child_deaths=(3, 5))
    count_deaths(tally, Exposure.of(people, 1), np.arange(3))  # The fifth birthday is at 1.46.
    assert counted(tally, "deaths") == {(2, 0): 1, (2, 1): 2}
    assert counted(tally, "deaths_by_age") == {(0, 4): 1, (1, 5): 1, (1, 8): 1}
    assert counted(tally, "child_deaths") == {(2, 4): 1}


def test_with_no_hazard_nobody_dies():
    deaths = times_of_death(np.zeros((1, 1, 2, 6)), persons(born=[-5, -90, -300]), 0, 0, Draws())
    assert deaths.min() > 1000


def test_a_level_hazard_gives_the_same_wait_at_every_age():
    people, draws = persons(born=[-5, -90, -300]), Draws(death=exp(-0.02 * 1.3))
    assert times_of_death(np.full((1, 1, 2, 6), 0.02), people, 0, 0, draws) == approx([1.3] * 3)
