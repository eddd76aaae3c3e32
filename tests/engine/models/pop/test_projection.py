import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hostui
from benchmarks.population_accuracy import enter_prospects, errors
from engine.coefficients import SEXES, model_family
from engine.methods import population
from tests.support.figures import array, cells, enter, warnings_of
from tests.support.shared import shared

ASIAN_AT_4 = np.array([3.8, 20.8, 27.9, 24.6, 15.7, 6.3, 0.8]) / 99.9
GROUPS = [f"{age}-{age + 4}" for age in range(15, 50, 5)]


def life_table(sex, expectancy, **how):
    return model_family("west", SEXES[sex], **how).at(np.array(float(expectancy)))


def test_twelve_countries_come_close_to_the_uns_projection_for_2050():
    with hostui.new("un", "pop") as file:
        enter_prospects(file, shared("wpp"), 2020)
        file.run()
        ours = file.read("POP")
    total, children = (errors(ours, shared("wpp"), 2050, at) for at in (range(121), range(5, 15)))
    assert total.count() == children.count() == 12
    assert total.mean() <= 0.8 and children.mean() <= 1.9


@pytest.mark.parametrize("equations", ["standard", "step"])
def test_one_year_matches_the_equations_written_out_by_cell(country, equations):
    file, as_in_step = country(last=2021), equations == "step"
    file.set("LEXP", 64, period=2021)
    file.set("EXTMIG", -500)
    file.run(options={"pop.equations": equations, "pop.fertility": "asian"})

    start = [1000 - 10 * age for age in range(81)]
    migrants = [-500 * count / (2 * sum(start)) for count in start]
    expected = []
    for sex in (0, 1):
        years = life_table(sex, 60 if as_in_step else 64, by_beers=as_in_step)
        aged = [start[age - 1] * years[age] / years[age - 1] for age in range(1, 80)]
        old = years[80] / years[79] if as_in_step else sum(years[80:]) / sum(years[79:])
        expected.append(np.add([0, *aged, (start[79] + start[80]) * old], migrants))
    women = start if as_in_step else (start + expected[1]) / 2
    births = sum(4 * ASIAN_AT_4[(age - 15) // 5] / 5 * women[age] for age in range(15, 50))
    for sex, share in enumerate((1.05 / 2.05, 1 / 2.05)):
        expected[sex][0] += births * share * life_table(sex, 64, by_beers=as_in_step)[0]
    assert array(file, "POP")[1, 0] == pytest.approx(np.array(expected))

    before, after = 2 * sum(start), np.sum(expected)
    mean, deaths = (before + after) / 2, before + births - 500 - after
    rates = {"CBR": 1000 * births, "CDR": 1000 * deaths, "EMR": -500_000, "IMR": 0}
    for name, events in (rates | {"NG": births - deaths, "OG": after - before}).items():
        for level in (name, f"NATL{name}"):
            assert cells(file, level, "period") == pytest.approx({2021: events / mean})


@pytest.mark.parametrize("equations", ["standard", "step"])
def test_the_sample_balances_in_every_year_and_region(sample_of, equations):
    with hostui.open(sample_of("pop")) as file:
        file.set("POP", 9999, period=2030, region="Coast", age=7)
        assert "entered after the base year: 2030, Coast" in warnings_of(
            file.run(options={"pop.equations": equations})
        )
        total, internal = array(file, "POP").sum(axis=(2, 3)), array(file, "NETINT")[1:]
        natural = (array(file, "BIRTHS") - array(file, "DEATHS")).sum(axis=-1)
        others = array(file, "NETEXT") + array(file, "ADJUST")
        assert np.diff(total, axis=0) == pytest.approx((natural + others)[1:] + internal)
        assert array(file, "TOTPOP") == pytest.approx(total)
        assert internal.sum(axis=1) == pytest.approx(0, abs=1e-6) and np.abs(internal).min() > 100
        assert array(file, "NETEXT")[1:].sum(axis=1) == pytest.approx(array(file, "NATLMIG")[1:])
        assert np.count_nonzero(array(file, "ADJUST")[1:]) == 1


def test_a_constant_schedule_converges_to_lotkas_growth_rate(country):
    file = country(last=2270)
    file.run(options={"pop.fertility": "asian"})
    daughters = np.repeat(4 * ASIAN_AT_4 / 5, 5) / 2.05 * life_table(1, 60)[15:50]
    low, high = 0.0, 0.1
    for _ in range(50):
        rate = (low + high) / 2
        is_too_low = daughters @ np.exp(-rate * np.arange(15.5, 50)) > 1
        low, high = (rate, high) if is_too_low else (low, rate)
    total = cells(file, "TOTALPOP", "period")
    assert math.log(total[2270] / total[2269]) == pytest.approx(rate, abs=1e-5)


@pytest.mark.parametrize(
    ("pattern", "total", "percents"),
    [
        ("sub-saharan", 6.5, [15.55, 24.1, 22.0, 17.6, 12.25, 6.7, 1.75]),
        ("arab", 4, [7.55, 26.1, 27.35, 20.85, 12.3, 5.05, 0.8]),
        ("asian", 1.3, [2.8, 31.1, 38.4, 21.1, 5.9, 0.7, 0.0]),
        ("user", 3, [15, 25, 25, 15, 10, 7.5, 2.5]),
    ],
)
def test_a_pattern_spreads_the_total_over_the_ages(country, pattern, total, percents):
    file = country()
    own = [[6, 30, 10, 10, 15, 10, 15, 10], [2, 10, 30, 30, 15, 10, 5, 0]]
    enter(file, "MODFERT", own, mfrows=["High", "Low"], mfcols=["TFR", *GROUPS])
    file.set("TFR", total)
    file.run(options={"pop.fertility": pattern})
    assert array(file, "ASFR")[1, 0] == pytest.approx(
        total * np.divide(percents, sum(percents)) / 5
    )


def test_rates_by_age_give_the_total_and_are_preferred_once_entered(country):
    file = country()
    file.set("ASFR", 0.1)
    assert "TFR was entered, but with pop.fertility asfr" in warnings_of(file.run())
    file.clear("TFR")
    assert not warnings_of(file.run())
    assert array(file, "TFR") == pytest.approx(3.5)


def test_years_between_entries_are_interpolated_and_the_last_is_held(country):
    file = country(last=2026)
    file.clear("TFR")
    enter(file, "TFR", [5, 3], period=[2020, 2024])
    assert "TFR stops in 2024, and was held" in warnings_of(file.run())
    assert array(file, "TFR")[:, 0].tolist() == [5, 4.5, 4, 3.5, 3, 3, 3]


def test_an_empty_cell_makes_missing_only_what_follows_from_it(country):
    file = country("A", "B")
    file.clear("POP", region="B", sex="Male", age=60)
    file.set("EXTMIG", 10, region="A")
    assert "POP is empty in the base year: 2020, B, Male, age 60" in warnings_of(file.run())
    assert np.argwhere(np.isnan(array(file, "POP"))).tolist() == [
        [year, 1, 0, 60 + year] for year in range(4)
    ]


def test_fertility_that_starts_late_is_named(country):
    file = country()
    file.clear("TFR")
    file.set("TFR", 3, period=2022)
    assert "TFR is empty: 2021." in warnings_of(file.run())
    assert [*cells(file, "TOTPOP", "period")] == [2020]


def test_running_twice_changes_nothing(sample_of):
    with hostui.open(sample_of("pop")) as file:
        before = file.history()
        assert [state.state for state in file.run()] == ["done", "done"]
        assert file.history() == before


@given(st.integers(0, 2**32), st.floats(-0.6, 0.6), st.floats(0, 0.3), st.booleans())
def test_a_ragged_village_balances_and_is_never_negative(seed, abroad, leaving, mean_women):
    chance = np.random.default_rng(seed)
    start = chance.poisson(1.0, (3, 2, 81)).astype(float)
    assumed = population.Assumptions(
        chance.uniform(0.95, 1, start.shape),
        np.full((3, 7), 0.1),
        np.full(3, 1.05),
        abroad * start.sum(axis=(1, 2)),
        leaving * chance.uniform(0, 1, 3),
    )
    anywhere = population.Destinations(np.arange(0), np.zeros((3, 0)))
    step = population.advance(start, assumed, np.ones((2, 81)), anywhere, mean_women=mean_women)
    change = (step.births - step.deaths + step.arrivals - step.leavers.sum(-1)).sum(-1)
    assert step.population.min() >= 0
    assert (step.population - start).sum(axis=(1, 2)) == pytest.approx(change + assumed.from_abroad)
