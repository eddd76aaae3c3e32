import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.coefficients import multipliers
from engine.methods.age_groups import split
from tests.support.shared import shared

both = pytest.mark.parametrize("method", ["beers", "sprague"])


def grouped(years):
    return years.reshape(*years.shape[:-1], -1, 5).sum(axis=-1)


@both
@given(st.lists(st.integers(0, 10**7), min_size=5, max_size=20))
def test_totals_are_kept_and_no_count_is_negative(method, groups):
    years, _ = split(np.array(groups, float), multipliers(method))
    assert years.min() >= 0 and grouped(years) == pytest.approx(groups)


@both
def test_a_smooth_curve_comes_back(method):
    ages = np.arange(40.0)
    curve = 9000 - 120 * ages + 3 * ages**2 - 0.05 * ages**3
    years, was_negative = split(grouped(curve), multipliers(method))
    assert years == pytest.approx(curve, rel=1e-3) and not was_negative.any()


def test_an_empty_group_makes_only_its_neighbours_missing():
    groups = np.full(16, 500.0)
    groups[8] = np.nan
    years, _ = split(groups, multipliers("beers"))
    assert np.flatnonzero(np.isnan(years)).tolist() == [*range(30, 55)]


@both
def test_real_school_ages_come_back_within_one_percent_on_average(method):
    real = pd.read_csv(shared("wpp", "population_single_year_both_sexes.csv"))
    table = real.pivot(index=["country", "year"], columns="age", values="population")
    single = table.to_numpy()[:, :80]
    years, _ = split(grouped(single), multipliers(method))
    assert np.abs(years / single - 1)[:, 5:18].mean() < 0.01
