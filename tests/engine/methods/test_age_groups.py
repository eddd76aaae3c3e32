import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.coefficients import multipliers
from engine.methods.age_groups import closed_at, split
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


def test_each_group_takes_its_own_panel_and_the_five_groups_nearest_it():
    groups, panels = np.array([90.0, 70, 75, 40, 30, 22, 5]), np.sqrt(np.arange(125.0))
    panels = panels.reshape(5, 5, 5)
    years, _ = split(groups, panels)
    for group, (panel, first) in enumerate(
        [(0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (3, 2), (4, 2)]
    ):
        raw = panels[panel] @ groups[first : first + 5]
        assert years[5 * group : 5 * group + 5] == pytest.approx(raw / raw.sum() * groups[group])


def test_a_negative_year_is_raised_to_zero_and_the_others_give_way():
    panels = np.einsum("pn,y->pyn", np.eye(5), [-0.25, 0.5, 0.25, 0.25, 0.25])
    years, was_negative = split(np.array([[100, 0, 0.8, 0, 0]]), panels)
    assert years[0, :15] == pytest.approx([0, 40, 20, 20, 20, *[0] * 6, 0.32, 0.16, 0.16, 0.16])
    assert was_negative.tolist() == [[True, False, True, False, False]]


def test_an_open_group_gathers_all_from_its_position_on():
    values = np.array([[[1.0, 2, 4, 8, 16], [3, 5, 7, 9, 11]]])
    assert closed_at(values, 2).tolist() == [[[1, 2, 28], [3, 5, 27]]]
