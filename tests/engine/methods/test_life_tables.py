import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.population_accuracy import life_table_gaps
from engine.coefficients import FAMILIES, HIGHEST, LOWEST, SEXES, abridged, model_family
from engine.methods import life_tables
from tests.support.shared import shared


@pytest.fixture(scope="module")
def published():
    return pd.read_csv(shared("model_life_tables.csv"))


@pytest.mark.parametrize("family", FAMILIES)
def test_survivors_are_those_of_the_uns_tables(published, family):
    assert life_table_gaps(published, family, 40, 70).max() <= 0.003


@given(st.sampled_from([*FAMILIES]), st.sampled_from(SEXES), st.floats(LOWEST, HIGHEST))
def test_any_life_expectancy_is_met_and_nobody_comes_back_to_life(family, sex, expectancy):
    years = model_family(family, sex).at(np.array(expectancy))
    assert years.sum() == pytest.approx(expectancy)
    ratios = life_tables.survival_ratios(years, 100)
    assert (ratios > 0).all() and (ratios < 1).all()


@pytest.mark.parametrize("family", ["west", "un-chile"])
def test_single_years_keep_the_total_of_every_group(family):
    tables = abridged(family, "female")
    gathered = np.add.reduceat(life_tables.single_years(tables), tables.ages[:-1], axis=1)
    assert gathered == pytest.approx(tables.person_years, abs=1e-12)


def test_a_constant_death_rate_is_recovered_year_by_year():
    ages, rate = life_tables.ABRIDGED_AGES, 0.07
    survivors = np.exp(-rate * ages)[None]
    tables = life_tables.Abridged(ages, survivors, -np.diff(survivors) / rate)
    ratios = life_tables.survival_ratios(life_tables.single_years(tables), 30)
    assert ratios[0, 0] == pytest.approx((1 - np.exp(-rate)) / rate)
    assert ratios[0, 1:] == pytest.approx(np.exp(-rate), rel=1e-3)


def test_the_open_group_survives_by_all_its_years_or_by_two_single_ones():
    years = np.array([0.9, 0.8, 0.6, 0.3, 0.1])
    assert life_tables.survival_ratios(years, 2) == pytest.approx([0.9, 8 / 9, 1 / 1.8])
    assert life_tables.survival_ratios(years, 2, pooled=False) == pytest.approx([0.9, 8 / 9, 0.75])


def test_a_table_known_only_by_its_person_years_gives_about_the_same_single_years():
    tables = abridged("west", "male")
    groups = life_tables.five_year_groups(tables)
    open_at_85 = np.hstack([groups[:, :17], groups[:, 17:].sum(axis=1, keepdims=True)])
    usual = np.abs(groups.sum(axis=1) - 65) < 10
    rebuilt = life_tables.single_years(life_tables.from_person_years(open_at_85[usual]))
    assert rebuilt[:, :80] == pytest.approx(life_tables.single_years(tables)[usual, :80], abs=0.015)
    assert rebuilt.sum(axis=1) == pytest.approx(groups[usual].sum(axis=1))
