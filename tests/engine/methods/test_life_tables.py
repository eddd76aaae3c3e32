import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.population_accuracy import life_table_gaps
from engine.coefficients import FAMILIES, HIGHEST, LOWEST, SEXES, abridged, model_family
from engine.methods import life_tables
from engine.shipped import definitions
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


# Coale and Demeny (1983), West, females: the constant, intercept and slope at ages 0 and 1-4.
SEPARATION = np.array([[0.35, 0.05, 3.0], [1.361, 1.524, -1.627]])


def early_years(q0):
    return [0.35, 1.361] if q0 >= 0.1 else [0.05 + 3 * q0, 1.524 - 1.627 * q0]


def assert_table(tables, row, dying, lived):
    """Follow one table from birth: l' = l (1 - q), and L = n l' + a (l - l')."""
    alive = 1.0
    for group, (q, a) in enumerate(zip(dying, lived, strict=True)):
        width, left = {0: 1, 1: 4}.get(group, 5), alive * (1 - q)
        found = tables.survivors[row, group + 1], tables.person_years[row, group]
        assert found == pytest.approx((left, width * left + a * (alive - left)), rel=1e-9, abs=0)
        alive = left


def west_females():
    return np.array(
        definitions("coefficients", "coale_demeny.toml")["west"]["female"]["regressions"]
    )


@pytest.mark.parametrize("row", [0, 100, 130, 150, 190, 399])
def test_coale_and_demenys_tables_follow_their_regressions_and_then_gompertz(row):
    index, dying = 15 + 125 * row / 399, []
    for a, b, c, d in west_females():
        line, curve = a + b * index, 10 ** (c + d * index - 4)
        outside = line if math.log(10) * abs(d) * curve > abs(b) else curve
        dying.append((line + curve) / 2 if line > curve else outside)
    tables = life_tables.coale_demeny(west_females(), SEPARATION, 0.613)
    assert_table(tables, row, dying, [*early_years(dying[0]), 2.25, *[2.6] * 13, 2.5])

    at_77 = dying[-1] / (5 - 2.5 * dying[-1])
    k = math.log((0.613 + 1.75 * dying[-1]) / at_77) / 27.5
    at_80, l80 = at_77 * math.exp(2.5 * k), tables.survivors[row, 17]
    alive = [l80 * math.exp(-at_80 / k * math.expm1(k * quarter / 4)) for quarter in range(161)]
    years = [
        (sum(alive[at : at + 20]) + sum(alive[at + 1 : at + 21])) / 8 for at in range(0, 160, 20)
    ]
    assert tables.survivors[row, 17:] == pytest.approx(alive[::20])
    assert tables.person_years[row, 17:] == pytest.approx(years)


@pytest.mark.parametrize("row", [0, 110, 250, 399])
def test_the_uns_tables_follow_their_logits_and_grevilles_formula(row):
    pattern = np.array([-1.3, -1.8, *(-2.6 + 0.01 * group**2 for group in range(16))])
    component = np.linspace(0.3, 0.1, 18)
    logits = list(pattern + (5.5 - 19.5 * row / 399) * component)
    logits += [logits[17] + step * (logits[17] - logits[15]) / 2 for step in range(1, 8)]
    dying = [1 / (1 + math.exp(-2 * logit)) for logit in logits]
    lived = [*early_years(dying[0]), *[2.5] * 16]
    lived += [(q / (-math.log(1 - q) / 5) - 5 * (1 - q)) / q for q in dying[18:]]
    for _ in range(5):
        m = [q / (5 - (5 - a) * q) for q, a in zip(dying, lived, strict=True)]
        for group in range(4, 18):
            lived[group] = 2.5 - 25 / 12 * (m[group] - 0.1 * math.log(m[group + 1] / m[group - 1]))
    assert_table(life_tables.united_nations(pattern, component, SEPARATION), row, dying, lived)


def test_survivors_lie_between_their_groups_and_die_at_a_constant_rate_in_the_open_one():
    groups = np.array([[4.8, 4.5, 4.4, 4.0, 3.24, 9], [4.6, 4.5, 4.0, 3.0, 2.0, 4]])
    tables = life_tables.from_person_years(groups)
    at_25 = 0.648 * 0.9  # The last closed group is 0.81 of the one before; half a group on, 0.9.
    beyond = [at_25 * math.exp(-at_25 / 9 * years) for years in range(0, 95, 5)]
    assert tables.ages.tolist() == [*range(0, 121, 5)]
    assert tables.survivors[0] == pytest.approx(
        [1, 0.9 + 0.6 * 0.02, 0.89, 0.84, 0.724, *beyond, 0]
    )
    assert tables.survivors[1, 1] == pytest.approx((0.92 + 0.9) / 2)
    assert tables.person_years[0, 5] == pytest.approx(9 * (1 - beyond[1] / at_25))
    assert tables.person_years.sum(axis=1) == pytest.approx(groups.sum(axis=1))


@pytest.mark.parametrize(
    ("leaving", "years"),
    [
        (0.6, [0.95, 0.85, 0.75, 0.65]),  # Deaths at an even pace.
        (1.0, [1, 1, 1, 1]),
        (0.6, [0.6] * 4),  # All at the start.
        (0.6, [1, 1, 1, 1]),  # All at the end.
    ],
)
def test_single_years_follow_the_pace_of_deaths_that_a_groups_total_implies(leaving, years):
    table = life_tables.Abridged(
        np.array([0, 4]), np.array([[1, leaving]]), np.array([[sum(years)]])
    )
    assert life_tables.single_years(table)[0] == pytest.approx(years, abs=1e-4)


def test_five_year_groups_join_the_first_two():
    tables = life_tables.Abridged(np.array([0, 1, 5, 10, 15]), None, np.array([[1.0, 3, 7, 9]]))
    assert life_tables.five_year_groups(tables).tolist() == [[4, 7, 9]]
