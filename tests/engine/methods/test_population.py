import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine.methods import population
from engine.methods.population import Assumptions, Destinations

REGIONS, AGES = 3, 53
draw = np.random.default_rng(1).uniform
START = draw(50, 150, (REGIONS, 2, AGES)) * np.array([1, 2, 5])[:, None, None]
SIZES = [region.sum() for region in START]
SCHEDULE = draw(0.01, 0.05, (2, AGES))
CLOSED = Assumptions(
    survival=draw(0.8, 1, START.shape),
    fertility=draw(0.02, 0.2, (REGIONS, 7)),
    boys_per_girl=np.array([1.05, 1.2, 0.9]),
    from_abroad=np.zeros(REGIONS),
    leaving=np.zeros(REGIONS),
)
LEAVING, ABROAD = np.array([0.1, 0.02, 0.05]), np.array([500.0, -800, 0])
ANYWHERE = Destinations(np.array([], int), np.zeros((REGIONS, 0)))


def advance(start=START, to=ANYWHERE, mean_women=False, **changes):
    given = CLOSED._replace(**changes)
    return population.advance(start, given, SCHEDULE, to, mean_women=mean_women)


def births_to(people):
    """By region and sex."""
    births = []
    for region, boys in enumerate(CLOSED.boys_per_girl):
        rates, women = CLOSED.fertility[region], people[region, 1]
        total = sum(rates[(age - 15) // 5] * women[age] for age in range(15, 50))
        births.append([total * boys / (boys + 1), total / (boys + 1)])
    return np.array(births)


def test_a_tfr_is_shared_by_the_pattern_interpolated_for_it():
    patterns = np.array([[2.0, 20, 70, 10], [6, 40, 30, 30]])
    rates = population.age_pattern(np.array([[3.0, 7]]), patterns)
    assert_allclose(rates[0] * 5, [[3 * 0.25, 3 * 0.6, 3 * 0.15], [7 * 0.4, 7 * 0.3, 7 * 0.3]])


def test_the_schedule_is_rogers_and_castros():
    men, women = (0.02, 0.1, 0.06, 0.11, 20, 0.4, 0.003), (0.03, 0.12, 0.07, 0.15, 18, 0.5, 0.004)
    schedule = population.migration_schedule(np.arange(40), *np.transpose([men, women]))
    for sex, (a1, alpha1, a2, alpha2, mu2, lambda2, c) in enumerate([men, women]):
        for age in (0, 7, 19, 23, 39):
            work = a2 * math.exp(alpha2 * (mu2 - age)) * math.exp(-math.exp(lambda2 * (mu2 - age)))
            assert schedule[sex, age] == pytest.approx(a1 / math.exp(alpha1 * age) + work + c)


def test_survivors_are_a_year_older_and_the_open_group_keeps_its_own():
    step, births = advance(), births_to(START)
    assert_allclose(step.births, births)
    for cell in np.ndindex(REGIONS, 2):
        *younger, next_oldest, oldest = START[cell]
        exposed = np.array([births[cell], *younger, next_oldest + oldest])
        assert_allclose(step.population[cell], exposed * CLOSED.survival[cell])
        assert step.deaths[cell] == pytest.approx(exposed @ (1 - CLOSED.survival[cell]))
    assert not step.leavers.any() and not step.arrivals.any() and not step.overdrawn.any()


@pytest.mark.parametrize("abroad", [0 * ABROAD, ABROAD])
@pytest.mark.parametrize("leaving", [0 * LEAVING, LEAVING])
def test_births_come_from_the_mean_of_the_women_at_the_start_and_the_end(abroad, leaving):
    step = advance(mean_women=True, from_abroad=abroad, leaving=leaving)
    tolerance = 1e-4 if leaving.any() else 1e-12  # Two rounds come close to the fixed point.
    assert_allclose(step.births, births_to((START + step.population) / 2), rtol=tolerance)


def test_leavers_are_a_share_of_the_survivors_spread_by_the_schedule():
    survivors, step = advance().population, advance(leaving=LEAVING)
    for region, share in enumerate(LEAVING):
        likely = survivors[region] * SCHEDULE
        total = share * survivors[region].sum()
        assert_allclose(step.leavers[region], total * likely / likely.sum())
    assert_allclose(step.deaths, advance().deaths)


def test_leavers_go_to_their_destinations_or_else_to_the_others_by_population():
    to = Destinations(np.array([2, 1]), np.array([[0.7, 0.3], [0, 0], [0, 0]]))
    step, (a, b, c) = advance(to=to, leaving=LEAVING), SIZES
    shares = [[0, 0.3, 0.7], [a / (a + c), 0, c / (a + c)], [a / (a + b), b / (a + b), 0]]
    for region, survivors in enumerate(advance().population):
        arriving = sum(shares[origin][region] * step.leavers[origin] for origin in range(REGIONS))
        assert_allclose(step.population[region], survivors - step.leavers[region] + arriving)
        assert_allclose(step.arrivals[region], [sex.sum() for sex in arriving])


def test_empty_regions_share_the_leavers_of_the_only_one_with_people():
    step = advance(START * np.array([1, 0, 0])[:, None, None], leaving=LEAVING)
    assert_allclose(step.population[1:], [step.leavers[0] / 2] * 2)
    assert not step.overdrawn.any()


def test_a_region_is_overdrawn_if_an_age_has_more_leavers_than_survivors():
    assert advance(leaving=np.array([0.1, 0.9, 0])).overdrawn.tolist() == [False, True, False]


def test_migrants_from_abroad_have_the_sex_and_age_of_last_years_population():
    added = advance(from_abroad=ABROAD).population - advance().population
    for region, net in enumerate(ABROAD):
        assert_allclose(added[region], net * START[region] / SIZES[region])


def test_all_cohorts_lose_the_same_share_only_where_one_is_too_small_for_its_emigrants():
    start = START.copy()
    start[1, 0, 30] = 0  # A year later nobody is 31.
    start[0, 0, 30:32] = 0  # Here nobody was 31 either, so no migrant is.
    survivors, end = advance(start).population, advance(start, from_abroad=ABROAD).population
    assert_allclose(end[1], survivors[1] * (1 - 800 / survivors[1].sum()))
    assert_allclose(end[0], survivors[0] + 500 * start[0] / start[0].sum())


def test_with_no_women_there_are_no_births():
    men = START * np.array([[1], [0]])
    assert not advance(men, mean_women=True, leaving=LEAVING).births.any()
