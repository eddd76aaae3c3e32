"""What is simulated agrees with what was entered, within the error of the sample."""

import numpy as np
import pytest

import hostui
from engine.coefficients import model_family
from tests.support.microsim import (
    CLOSED,
    SIMPLEST,
    assert_chance_explains,
    figures,
    plain,
    put,
    simulated,
    tavoria,
)


def test_the_macro_model_agrees_with_pop_over_30_years():
    with hostui.new("pop.host", "pop", sample=True) as pop:
        pop.set_dimension("REGION", count=1)
        for name in ("EXTMIG", "NATLMIG", "MIGRATE", "MIGDEST"):
            pop.clear(name)
        first = pop.info()["dimensions"]["PERIOD"]["levels"][0]
        pop.run(until=first + 30)
        expected = figures(pop, "POP")[30].sum(axis=0)
    with hostui.new("micro.host", "microsim") as micro:
        micro.tool("from-pop", file="pop.host")
        persons = simulated(micro, first + 30, persons=200_000, tables="none")["POP"]
    weight = persons[0].sum() / 200_000
    assert_chance_explains(persons[30].sum(axis=0), expected, weight)
    assert persons[30].sum() == pytest.approx(expected.sum(), rel=0.005)


def test_equal_birth_and_death_rates_leave_the_population_level():
    """A hazard of 0.04 at every age, and births that just replace the women who die."""
    with plain(last=2030) as file:
        put(
            file,
            "POP",
            1e5 * np.r_[np.exp(-0.04 * np.arange(100)), np.exp(-4) / (1 - np.exp(-0.04))],
            period=[2000],
        )
        put(file, "HAZARD", 0.04)
        file.set("LEXP", 25, period=2000)
        file.set("SEXRATIO", 1)
        file.set("TFR", 2 * 20 / ((np.exp(-0.8) - np.exp(-1.6)) / 0.04), period=2000)
        results = simulated(file, persons=100_000, tables="none")
    totals = results["POP"].sum(axis=(1, 2, 3))
    assert totals == pytest.approx(totals[0], rel=0.015)
    assert results["DEATHS"].sum() / totals.sum() == pytest.approx(0.04, rel=0.01)


@pytest.fixture(scope="module")
def macro(tmp_path_factory):
    """The sample's inputs, and eleven years of results with every kind of migration."""
    with tavoria(tmp_path_factory.mktemp("macro") / "macro.host", **SIMPLEST) as file:
        put(file, "IMMTOTAL", [60_000, 40_000], period=[2000])
        groups = "fertility, mortality, migration, ethnicity"
        yield file, simulated(file, 2010, persons=200_000, tables=groups)


WEIGHT = 6_000_000 / 200_000


def test_the_sample_starts_from_pop_at_its_real_size(macro):
    file, results = macro
    assert results["POP"][0].sum() == pytest.approx(6_000_000)
    assert np.abs(results["POP"][0] - figures(file, "POP")[0]).max() < 2 * WEIGHT


def test_fertility_is_as_entered(macro):
    file, results = macro
    shares = figures(file, "FERTDIST")[0] / figures(file, "FERTDIST")[0].sum()
    total = 4.2 + (3.1 - 4.2) * np.arange(11) / 25
    expected = total[:, None] * shares * results["WOMENYEARS"]
    assert_chance_explains(results["BIRTHSAGE"].sum(axis=0), expected.sum(axis=0), WEIGHT)
    simulated_total = (results["BIRTHSAGE"] / results["WOMENYEARS"]).sum(axis=1)
    assert simulated_total.mean() == pytest.approx(total.mean(), rel=0.01)
    boys, girls = results["BIRTHS"].sum(axis=(0, 1))
    assert boys / girls == pytest.approx(1.05, abs=0.025)


def test_life_expectancy_is_as_entered(macro):
    entered = [60 + 12 * 5 / 50, 63 + 13 * 5 / 50]  # In 2005, the middle year.
    assert macro[1]["SIMLEXP"].mean(axis=0) == pytest.approx(entered, abs=0.5)


def test_every_district_balances_in_every_year(macro):
    results = macro[1]
    net = results["IMMIGRANTS"] - results["EMIGRANTS"] + results["MOVESIN"] - results["MOVESOUT"]
    change = results["BIRTHS"] - results["DEATHS"] + net.sum(axis=-1)
    assert np.diff(results["POP"].sum(axis=-1), axis=0) == pytest.approx(change[:-1], abs=1e-6)
    assert results["POPREG"][:, 0] == pytest.approx(results["POP"][:, :2].sum(axis=1))


def test_immigrants_come_in_the_numbers_ages_and_places_entered(macro):
    file, results = macro
    arrived = results["IMMIGRANTS"]
    assert np.abs(arrived.sum(axis=(1, 3)) - [60_000, 40_000]).max() <= WEIGHT
    ages = np.add.reduceat(figures(file, "IMMAGE")[0], np.arange(0, 65, 5))
    assert_chance_explains(arrived.sum(axis=(0, 1, 2)), 1.1e6 * ages / ages.sum(), WEIGHT)
    places = np.array([1, 1, 2, 2, 3, 3, 8]) / 20
    assert_chance_explains(arrived.sum(axis=(0, 2, 3)), 1.1e6 * places, WEIGHT)


def test_people_leave_and_move_at_the_rates_entered(macro):
    file, results = macro
    leaving = figures(file, "EMIGRISK") * results["MIGYEARS"].sum(axis=0)
    assert_chance_explains(results["EMIGRANTS"].sum(axis=(0, 1)), leaving.sum(axis=0), WEIGHT)
    moving = figures(file, "MOVEPROB") * results["STAYYEARS"].sum(axis=0)
    assert_chance_explains(results["MOVESOUT"].sum(axis=(0, 2)), moving.sum(axis=1), WEIGHT)
    goals = figures(file, "MOVEDEST")
    arriving = (moving[..., None] * goals / goals.sum(axis=-1, keepdims=True)).sum(axis=(0, 1, 2))
    assert_chance_explains(results["MOVESIN"].sum(axis=(0, 2, 3)), arriving, WEIGHT)


@pytest.mark.parametrize(
    ("switch", "count"),
    [("immigration", "IMMIGRANTS"), ("emigration", "EMIGRANTS"), ("moves", "MOVESOUT")],
)
def test_each_kind_of_migration_has_its_switch(switch, count):
    with tavoria(persons=5000, tables="migration", **SIMPLEST) as file:
        results = simulated(file, 2002, **{switch: "no"})
    flows = {name: results[name].sum() for name in ("IMMIGRANTS", "EMIGRANTS", "MOVESOUT")}
    assert [name for name, persons in flows.items() if not persons] == [count]


def test_destinations_are_matched_by_name():
    with tavoria(persons=5000, tables="migration", **SIMPLEST) as file:
        file.set_dimension("DEST", rename={"Arno": "Tavor", "Tavor": "Arno"})
        put(file, "MOVEDEST", [1, 1e-9, 0, 0, 0, 0, 0])
        results = simulated(file, 2002)
    moved_in, moved_out = (results[name].sum(axis=(0, 2, 3)) for name in ("MOVESIN", "MOVESOUT"))
    assert moved_in[-1] == moved_out[:-1].sum() > 0


def test_a_child_takes_its_ethnic_group_from_its_mother():
    with tavoria(persons=40_000, tables="ethnicity", **SIMPLEST, **CLOSED) as file:
        put(file, "ETHSHARE", [1, 0, 0, 0])
        put(file, "ETHTRANS", np.array([[0.5, 0.5, 0, 0], [0.8, 0, 0, 0.2]])[:, None])
        young = simulated(file, 2005)["POPETH"][5, :, 0]
    shares = young / young.sum(axis=1, keepdims=True)
    assert shares == pytest.approx(np.array([[0.5, 0.5, 0, 0], [0.8, 0, 0, 0.2]]), abs=0.03)


def test_the_mean_age_at_marriage_is_as_entered():
    """With cohorts of one size and no deaths, a year's brides are like a cohort's."""
    with plain(last=2007, persons=240_000, tables="marriage") as file:
        file.set("LEXP", 90, period=2000)
        for name, value in {
            "ENTERPROB": 0.7,
            "GRADPROB": 0.5,
            "MARFIRST": 13,
            "MAREVER": 0.9,
        }.items():
            file.set(name, value)
        put(file, "MARMEAN", [18, 20, 23])
        results = simulated(file)
    ages = np.average(results["MARRYAGE"], axis=0, weights=results["BRIDES"])
    assert ages == pytest.approx([18, 20, 23], abs=0.2)
    assert_chance_explains(
        results["BRIDES"].mean(axis=0), 900 * np.array([0.3, 0.35, 0.35]), 0.5 / 8
    )


def test_a_model_life_table_puts_infant_deaths_early():
    """Those counted at age 0 are births times L0, which an even hazard would exceed."""
    with plain(last=2002, persons=100_000, tables="none") as file:
        put(file, "POP", 1000 * (np.abs(np.arange(101) - 30) < 9), period=[2000])
        file.set("TFR", 12, period=2000)
        file.set("LEXP", 30, period=2000)
        results = simulated(file)
    surviving = results["POP"][1:, 0, 1, 0].sum() / results["BIRTHS"][:-1, 0, 1].sum()
    assert surviving == pytest.approx(
        model_family("west", "female").at(np.array(30.0))[0], abs=0.01
    )
