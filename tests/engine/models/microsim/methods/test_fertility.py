import numpy as np
import pytest
from pytest import approx

from engine.models.microsim.methods.fertility import Fertility, MicroFertility, Women
from tests.support.persons import Draws, persons, uneven

MICRO = MicroFertility(uneven(2, 3, 40, 2), uneven(14, 6), uneven(14, 40, 3), uneven(3, 15))
RATES = uneven(2, 40)


def hazard_at_26(**columns):
    woman = persons(born=-288, education=2, district=1, **columns)
    return MICRO.cumulative_hazard(woman, Women.among(woman, 2))[0] - 1e-6  # The least hazard.


def test_women_bear_children_from_10_to_49_at_midyear():
    women = Women.among(persons(born=[-114, -115, -594, -595, -300], sex=[1, 1, 1, 1, 0]), 0)
    assert (women.rows.tolist(), women.age.tolist()) == ([1, 2], [0, 39])


@pytest.mark.parametrize(("married", "months_single"), [(15, 0), (27, 4), (35, 12), (30_000, 12)])
def test_the_married_hazard_of_a_first_birth_holds_from_the_month_after(married, months_single):
    mean = np.average(MICRO.first_birth[:, 2, 16, 1], weights=[months_single, 12 - months_single])
    assert hazard_at_26(married=married) == approx(mean * MICRO.trend[2, 0], abs=1e-12)


@pytest.mark.parametrize(("parity", "order"), [(1, 2), (3, 4), (20, 15)])
def test_a_later_births_baseline_changes_1_3_6_9_and_12_years_after_the_last(parity, order):
    baseline = MICRO.baseline[order - 2]
    factor = MICRO.relative_risks[order - 2, 16, 2] * MICRO.trend[2, order - 1]
    for spacing, years in enumerate([1, 3, 6, 9, 12]):  # The last birth was in mid-April.
        mean = (3.5 * baseline[spacing] + 8.5 * baseline[spacing + 1]) / 12
        assert hazard_at_26(parity=parity, last_birth=27 - 12 * years) == approx(mean * factor)
    assert hazard_at_26(parity=parity, last_birth=-150) == approx(baseline[5] * factor)


def test_aligned_births_meet_the_rates_in_all_or_at_each_age():
    people = persons(born=[-300, -300, -360], education=[0, 1, 2])
    women = Women.among(people, 1)

    def factors_and_chances(mode):
        fertility = Fertility(mode, RATES, MICRO, None)
        factors = fertility.alignment_factors(people, 1)
        return factors, fertility.chances(people, women, factors)

    assert factors_and_chances("micro")[0].tolist() == [1] * 40
    factors, chances = factors_and_chances("aligned")
    assert np.ptp(factors) == 0 and sum(chances) == approx(2 * RATES[1, 16] + RATES[1, 21], 1e-4)
    _, chances = factors_and_chances("aligned-age")
    assert [chances[:2].mean(), chances[2]] == approx(RATES[1, [16, 21]], 1e-4)


@pytest.mark.parametrize("micro", [None, MICRO])
def test_one_draw_says_whether_a_woman_gives_birth_and_in_which_month(micro):
    people, waits = persons(sex=[0, 1, 1, 1, 1, 1]), np.array([12.1, 0.9, 1.1, 6.5, 11.9]) / 12
    hazard = 2 * MICRO.first_birth[0, 0, 16, 0] * MICRO.trend[1, 0]
    draws = Draws(birth=1 - np.exp(-hazard * waits) if micro else RATES[1, 16] * waits)
    fertility = Fertility("aligned" if micro else "macro", RATES, micro, None)
    rows, months = fertility.births(people, Women.among(people, 1), np.full(40, 2), draws)
    assert (rows.tolist(), months.tolist()) == ([2, 3, 4, 5], [12, 13, 18, 23])


def test_past_births_follow_the_first_years_rates_until_the_year_of_arrival():
    rates = np.zeros((2, 40))
    rates[0, [0, 10, 12, 39]] = 1  # In July, at the ages of 10, 20, 22 and 49.
    people = persons(
        born=[-271, -270, -270, -720, -720], arrival=[0, 0.5, 1.5, 0, 0], sex=[1, 1, 1, 1, 0]
    )
    Fertility("macro", rates, None, None).give_past_births(people, np.arange(5), Draws())
    assert people.parity.tolist() == [3, 2, 3, 4, 0]
    assert people.last_birth.tolist() == [-12 + 6, -24 + 6, 6, -132 + 6, 30_000]
