"""The micro models of fertility and child mortality, and their alignment."""

import numpy as np
import pytest

from tests.support.microsim import (
    CLOSED,
    assert_chance_explains,
    figures,
    plain,
    put,
    simulated,
    tavoria,
)

WEIGHT = 6_000_000 / 100_000


def expected_births(file, results):
    shares = figures(file, "FERTDIST")[0]
    return 6 * shares / shares.sum() * results["WOMENYEARS"]


@pytest.fixture
def country():
    with tavoria(persons=100_000, **CLOSED) as file:
        put(file, "TFR", 6, period=[2000])
        yield file


def test_aligned_births_meet_the_total_and_keep_their_own_ages(country):
    put(country, "FERTDIST", np.arange(10, 50) >= 30, period=[2000])
    results = simulated(country, 2004, fertility="aligned", tables="fertility")
    assert_chance_explains(
        results["BIRTHSAGE"].sum(1), expected_births(country, results).sum(1), WEIGHT
    )
    assert results["BIRTHSAGE"][:, :20].sum() > results["BIRTHSAGE"][:, 20:].sum()


def test_births_aligned_by_age_meet_each_age_and_still_differ_by_schooling(country):
    results = simulated(country, 2004, fertility="aligned-age", tables="fertility")
    assert_chance_explains(
        results["BIRTHSAGE"].sum(0), expected_births(country, results).sum(0), WEIGHT
    )
    unschooled, _, graduates = results["FIRSTAGE"].mean(axis=0)
    assert graduates > unschooled + 1


def refined(**options):
    """Women of 20 to 29, who all graduate and marry young."""
    file = plain(last=2003, fertility="micro", persons=60_000, tables="fertility", **options)
    put(
        file, "POP", [[0], [1000]] * ((np.arange(101) >= 20) & (np.arange(101) < 30)), period=[2000]
    )
    file.set("LEXP", 90, period=2000)
    values = {"ENTERPROB": 1, "GRADPROB": 1, "MARFIRST": 6, "MARMEAN": 7, "MAREVER": 1}
    for name, value in (values | {"FIRSTBIRTH": 0, "NEXTBIRTH": 0}).items():
        file.set(name, value)
    return file


def test_first_births_follow_the_hazard_of_the_married_and_its_trend():
    with refined() as file:
        file.set("MAREVER", 0.5)
        put(file, "FIRSTBIRTH", np.array([0, 0.1])[:, None] * (np.arange(10, 50) >= 20))
        put(file, "BIRTHTREND", np.array([1, 3])[:, None], period=[2000, 2001])
        born = simulated(file)["FIRSTBORN"].sum(axis=1)
    # On 1 January, half of those aged 20 have had one year at the rates of that age.
    childless = 500 * ((np.exp(-0.1 * np.arange(10)) + np.exp(-0.1 * np.arange(1, 11))) / 2).sum()
    left = childless * np.exp(-np.array([0, 0.1, 0.4, 0.7, 1.0]))
    assert_chance_explains(born, -np.diff(left), 1 / 6)


def test_later_births_follow_spacing_age_and_schooling(tmp_path):
    """Each had her first child in mid-December 1999."""
    rows = (f"{birth},Female,2,1,1999.99" for birth in (1975.5, 1962.5))
    (tmp_path / "women.csv").write_text("\n".join(["birth,sex,educ,parity,last birth", *rows]))
    with refined() as file:
        file.tool("import-population", file="women.csv")
        file.set("REALPOP", 10_000)
        file.set("NEXTBIRTH", 0.6, spacing="1-2 years", nextorder=2)
        put(file, "NEXTAGE", 0.25)
        put(file, "NEXTEDUC", np.array([1, 1, 0.5])[:, None])
        born = simulated(file)["BIRTHSAGE"]
    for ages, hazard in ((slice(0, 25), 0.3), (slice(25, 40), 0.075)):
        left = 5000 * np.exp(-hazard * np.array([0, 1 / 24, 25 / 24, 2, 2]))
        assert_chance_explains(born[:, ages].sum(axis=1), -np.diff(left), 1 / 6)


def under_five(file, mode, until=2003):
    results = simulated(file, until, child_mortality=mode, fertility="macro", tables="mortality")
    return results["CHILDDEATHS"].sum(axis=1), results["CHILDYEARS"].sum(axis=1)


def test_unaligned_child_deaths_are_baseline_times_risk_times_trend(country):
    put(country, "CHILDBASE", [0.05, 0.04, 0.03, 0.02, 0.01])
    put(country, "CHILDRISK", 2)
    put(country, "CHILDTREND", np.array([1, 0.25])[:, None], period=[2000, 2003])
    deaths, years = under_five(country, "unaligned")
    hazards = np.array([1, 0.75, 0.5, 0.25])[:, None] * [0.1, 0.08, 0.06, 0.04, 0.02]
    assert_chance_explains(deaths, hazards * years, WEIGHT)


@pytest.mark.parametrize(("mode", "later"), [("aligned", 0.5), ("aligned-trend", 1.5)])
def test_aligned_child_deaths_start_at_the_life_table_and_follow_their_trend(country, mode, later):
    put(country, "HAZARD", 0.05)
    put(country, "LEXP", np.array([20, 40])[:, None], period=[2000, 2001])
    put(country, "CHILDTREND", np.array([2, 3])[:, None], period=[2000, 2001])
    deaths, years = under_five(country, mode, 2002)
    hazards = 0.05 * np.array([1, later, later])[:, None]
    assert_chance_explains(deaths, hazards * years, WEIGHT)
    assert_chance_explains(deaths.sum(axis=1), (hazards * years).sum(axis=1), WEIGHT)


def test_the_children_of_unschooled_mothers_die_more_often(country):
    put(country, "CHILDBASE", 0.02)
    put(country, "CHILDRISK", [4, 1, 1])
    results = simulated(country, 2002, child_mortality="unaligned", tables="mortality fertility")
    mothers = results["BIRTHSEDUC"].sum(axis=0)
    survivors = (results["SURVIVAL"] * results["BIRTHS"]).sum(axis=(0, 2))
    expected = mothers @ -np.expm1(-5 * 0.02 * np.array([4, 1, 1]))
    assert_chance_explains(mothers.sum(axis=1) - survivors, expected, WEIGHT)
