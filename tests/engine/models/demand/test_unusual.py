"""A pandemic year is named where the run leans on it, and one mark leaves it out whole."""

import pytest
from pytest import approx

from engine.running.run_warning import Harm, RunWarning
from tests.engine.models.demand.conftest import demand_of, warning_with, warnings_in
from tests.support.figures import cells, enter

GRADES = range(1, 6)


def apply(file, remedy):
    states = file.remedy(RunWarning("", remedy=remedy))
    return [warning for state in states for warning in state.warnings]


def test_steady_figures_get_no_warning(steady):
    assert warnings_in(steady) == []
    assert demand_of(steady) == approx([4500] * 16)


@pytest.mark.parametrize("years", [[2020], [2019], [2017], [2018, 2019], [2019, 2020]])
def test_odd_births_in_the_trend_are_named_and_left_out(steady, years):
    enter(steady, "BIRTHS", 750, period=years)
    warning = warning_with(steady, "rests on an odd year")
    assert (warning.harm, warning.cells.total) == (Harm.WRONG, len(years))
    assert apply(steady, warning.remedy) == []
    births = cells(steady, "BIRTHS", "period")
    assert (births[years[0]], births[2021], births[2035]) == approx((750, 1000, 1000))
    assert cells(steady, "DEMAND", "period", "grade")[years[0] + 6, 1] == approx(675)


def test_odd_years_that_nothing_rests_on_are_not_named(steady):
    steady.set("BIRTHS", 750, period=2016)
    steady.set("PUBENROL", 600, period=2018)
    assert [warning for warning in warnings_in(steady) if "looks mistyped" not in warning] == []


def test_a_lasting_step_in_births_is_no_trend(steady):
    enter(steady, "BIRTHS", 750, period=[2018, 2019, 2020])
    assert apply(steady, warning_with(steady, "a single step").remedy) == []
    assert cells(steady, "BIRTHS", "period")[2035] == 750


@pytest.mark.parametrize("years", [[2020], [2019, 2020]])
def test_coverage_held_from_an_odd_year_is_named_and_left_out(steady, years):
    enter(steady, "PUBENROL", 630, period=years, grade=[1])
    warning = warning_with(steady, "held from PUBENROL")
    assert warning.remedy.label.startswith(f"Leave out {years[0]}")
    assert apply(steady, warning.remedy) == []
    assert demand_of(steady)[:3] == approx([4230, 4500, 4500])


def test_a_year_called_usual_is_kept_without_a_warning(steady):
    steady.set("PUBENROL", 630, period=2020)
    steady.set("UNUSUAL", "n", period=2020)
    assert warnings_in(steady) == []
    assert demand_of(steady)[-1] == approx(3150)


def test_one_mark_covers_everything_that_is_held(steady):
    steady.clear("DEATHRT")
    steady.clear("OUTSHARE")
    history = range(2015, 2021)
    enter(steady, "DEATHS", 0, period=range(2000, 2021), age=range(13))
    steady.set("DEATHS", 100, period=2020, age=0)
    enter(steady, "PUBENROL", 1100, period=[2020], grade=GRADES)
    enter(steady, "PRVENROL", [[80]] * 5 + [[10]], period=history, grade=GRADES)
    enter(steady, "OUTSCHL", [100] * 5 + [600], period=history)
    enter(steady, "CDCENROL", [600] * 5 + [60], period=history)
    enter(steady, "COMPOP", [[1, 1], [1, 9]], period=[2019, 2020], commune=["East", "West"])
    named = [warning.cells.variable for warning in warnings_in(steady) if warning.remedy]
    assert sorted(named) == ["CDCENROL", "DEATHS", "OUTSCHL", "PRVENROL", "PUBENROL"]
    steady.set("UNUSUAL", "y", period=2020)
    assert warnings_in(steady) == []
    expected = {"POP": 13_000, "DEMAND": 4500, "PRVDEMAND": 400, "OUTSCHL": 100}
    for name, value in (expected | {"CDCDEMAND": 600, "CAPACITY": 4500}).items():
        assert steady.read(name).query("period == 2035").value.sum() == approx(value), name
    assert steady.read("BYPOP").query("period == 2035").value.tolist()[:2] == approx([2250, 2250])


def test_marks_that_cannot_work_are_named(steady):
    steady.set("CDCENROL", 600, period=2020)
    steady.set("UNUSUAL", "y", period=2020)
    steady.set("UNUSUAL", "y", period=2025)
    said = warnings_in(steady)
    assert [warning.harm for warning in said] == [Harm.IGNORED] * 2
    assert "marks a projected year: 2025" in said[0] and "only years of CDCENROL" in said[1]
    assert cells(steady, "CDCDEMAND", "period")[2035] == approx(600)


def test_a_mark_that_nothing_would_rest_on_is_named_beside_one_that_counts(steady):
    steady.set("BIRTHS", 750, period=2017)
    for year in (2010, 2017):
        steady.mark_unusual(year)
    (warning,) = warnings_in(steady)
    assert warning.startswith("UNUSUAL was entered for 2010, but not used.")
    steady.keep_unused("UNUSUAL")
    assert warnings_in(steady) == []


@pytest.mark.parametrize(("pupils", "is_named"), [(1000, False), (800, True)])
def test_a_mark_counts_if_its_year_would_have_set_the_capacity(steady, pupils, is_named):
    steady.set("PUBENROL", pupils, period=2016)
    steady.mark_unusual(2016)
    assert [warning.unused for warning in warnings_in(steady)] == [("UNUSUAL",)] * is_named
