"""The methods against published values and plain numerical calculations."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.models.microsim.methods import alignment, death_hazards, mortality
from engine.models.microsim.methods.human_capital import Returns
from engine.models.microsim.methods.marriage import Marriage
from engine.models.microsim.methods.people import NEVER, OLDEST, People
from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.starting_population import stable_population
from engine.store.model import load_model
from tests.support.shared import shared

STREAMS = RandomStreams(1, 1)
HAZARDS = np.r_[0.06, 0.0005 + 0.0001 * np.exp(0.085 * np.arange(1, 101))]


def women(born, arrival=0, count=100_000):
    ids = STREAMS.ids(np.arange(count), "test")
    return People.new(ids, np.full(count, born), np.ones(count), np.zeros(count), arrival)


def test_the_index_matches_the_world_banks():
    data = pd.read_csv(shared("hci_2020.csv")).dropna(subset="hci")
    parts = data.survival_to_5, data.expected_years_school, data.test_score / 625
    parts = *parts, data.adult_survival, 1 - data.not_stunted
    variables = load_model("microsim").variables
    shipped = Returns(*(variables[name].default for name in ("RETSCHOOL", "RETADULT", "RETSTUNT")))
    assert data.not_stunted.isna().any() and len(data) == 480
    assert np.abs(shipped.index(*parts) - data.hci).max(skipna=False) < 1e-6
    rounded = Returns(0.08, 0.65, 0.35).index(*parts) - data.hci  # As the guide prints them.
    assert np.abs(rounded[data.sex == "both"]).max() < 0.0005


@given(st.floats(15, 100))
def test_scaled_hazards_give_the_life_expectancy(expectancy):
    hazards = death_hazards.scaled_to_expectancy(HAZARDS, np.array(expectancy))
    steps = hazards.take(np.arange(400 * 50) // 50, mode="clip") / 50
    assert np.exp(steps / 2 - steps.cumsum()).sum() / 50 == pytest.approx(expectancy, abs=0.01)
    assert np.ptp(hazards / HAZARDS) < 1e-9


def test_lives_drawn_at_birth_follow_the_life_table():
    babies = women(born=4, arrival=4.5 / 12)
    hazards = np.broadcast_to(HAZARDS, (1, 1, 2, 101))
    lives = mortality.times_of_death(hazards, babies, 0, 0, STREAMS) - babies.birth_time
    for age in (1, 5, 60, 90):
        assert (lives >= age).mean() == pytest.approx(np.exp(-HAZARDS[:age].sum()), abs=0.005)
    assert lives.min() > 0


def test_a_later_years_hazard_holds_from_its_first_day():
    hazards = np.broadcast_to(np.array([0, 0, 0.5])[:, None, None, None], (3, 1, 2, 101))
    deaths = mortality.times_of_death(hazards, women(born=-300), 0, 0, STREAMS)
    assert 2 <= deaths.min() < 2.001 and deaths.mean() == pytest.approx(2 + 1 / 0.5, abs=0.02)


def schedule(first, mean, ever):
    return Marriage(*(np.full((OLDEST + 1, 3), each) for each in (first, mean, ever)))


def test_marriage_has_the_mean_spread_and_share_of_coale_and_mcneil():
    months = schedule(13, 20, 0.9).months(women(born=0), STREAMS)
    ages = months[months < NEVER] / 12
    assert len(ages) / len(months) == pytest.approx(0.9, abs=0.004)
    assert ages.mean() == pytest.approx(20, abs=0.05)
    assert ages.std() == pytest.approx(6.58 * 7 / 11.36, abs=0.05)


def test_a_woman_known_to_be_single_marries_as_the_single_of_her_age_do():
    aged_20, marriage = women(born=-240), schedule(13, 20, 0.9)
    everyone = marriage.months(aged_20, STREAMS)
    expected, single = everyone[everyone >= 0], marriage.months(aged_20, STREAMS, True)
    assert single.min() == 0
    for month in (24, 120, NEVER):
        assert (single < month).mean() == pytest.approx((expected < month).mean(), abs=0.01)


@given(st.floats(0.01, 0.99), st.lists(st.floats(0.01, 100), min_size=3, max_size=3))
def test_aligned_odds_meet_the_target(target, odds):
    persons = np.array([50.0, 30, 20])
    scaled = np.array(odds) * np.exp(alignment.odds_shift(np.log(odds), persons, np.array(target)))
    assert persons @ (scaled / (1 + scaled)) / 100 == pytest.approx(target, abs=1e-6)


@given(st.floats(0, 0.9), st.lists(st.floats(1e-6, 3), min_size=2, max_size=30))
def test_aligned_hazards_give_the_events_wanted(share, hazards):
    groups = np.arange(len(hazards)) % 2
    events = share * np.bincount(groups)
    factors = alignment.hazard_factors(np.array(hazards), groups, events)
    reached = np.bincount(groups, 1 - np.exp(-factors[groups] * hazards))
    assert reached == pytest.approx(events, rel=1e-4, abs=1e-7)


def test_a_stable_population_falls_with_age_by_its_growth_and_deaths():
    """Two daughters at the age of 25.5, and none die: it doubles in 25.5 years."""
    hazards = np.broadcast_to(np.r_[np.zeros(100), 1], (2, 101))
    shares = stable_population(hazards, np.array([4.0]), 25, 0.5)
    assert shares[0, 0] / shares[0, 51] == pytest.approx(4, rel=1e-4)
