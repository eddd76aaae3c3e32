from math import exp, log, sqrt

import numpy as np
from pytest import approx

from engine.models.microsim.methods import death_hazards


def test_years_lived_are_deaths_over_the_hazard_and_all_die_at_the_open_age():
    lived = death_hazards.years_lived(np.array([[[0.1, 0.2, 0.5], [0, 0, 0.25]]]))
    assert lived[0, 0] == approx(
        [(1 - exp(-0.1)) / 0.1, (exp(-0.1) - exp(-0.3)) / 0.2, exp(-0.3) / 0.5]
    )
    assert lived[0, 1] == approx([1, 1, 4])


def test_a_level_hazard_is_scaled_to_one_over_the_life_expectancy():
    hazards = death_hazards.scaled_to_expectancy(np.full(3, 0.02), np.array([[40, 80]]))
    assert hazards == approx(np.array([[[1 / 40] * 3, [1 / 80] * 3]]))


def test_survivors_on_a_birthday_are_the_geometric_mean_of_the_years_lived_around_it():
    lived = np.array([[[0.9, 0.8, 0.7, 0.5, 0.3, 0.1], [0.9, 0.8, 0.7, 0.9, 0, 0]]])
    at_2, at_3 = sqrt(0.8 * 0.7), sqrt(0.7 * 0.5)
    at_1 = 0.8**2 / at_2
    falling, rising = death_hazards.hazards_of_life_table(lived, 4)[0]
    assert falling == approx([-log(at_1), log(at_1 / at_2), log(at_2 / at_3), at_3 / 0.9])
    assert rising[2] == 0


def test_the_neonatal_share_gives_the_years_lived_by_infants_and_stays_from_0_to_1():
    lived = np.array([[exp(-0.1 * (1 + 0.4) / 2), 0.3], [0.99, 0.3], [0.5, 0.3], [1, 0.3]])
    hazards = np.array([[0.1, 0.7], [0.1, 0.7], [0.1, 0.7], [0, 0.7]])
    assert death_hazards.neonatal_share(lived, hazards) == approx([0.4, 0, 1, 0])


def test_observed_life_expectancy_pools_the_ages_from_85_and_needs_a_death_among_them():
    deaths = np.zeros((1, 2, 88))
    deaths[0, 0, 85:] = 0, 1, 0
    found = death_hazards.observed_expectancy(deaths, np.full((1, 2, 88), 2.0))
    assert found[0] == approx([85 + 6 / 1, np.nan], nan_ok=True)
    assert death_hazards.observed_expectancy(np.array([0, 0, 2.0]), np.full(3, 9.0)) == approx(
        2 + 9 / 2
    )
