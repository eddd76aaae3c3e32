"""A census and the births, where they disagree."""

import pytest
from pytest import approx

import hostui
from engine.running.run_warning import Harm
from tests.engine.models.demand.conftest import demand_of, warning_with, warnings_in

SCHOOL_AGES = range(6, 11)


def count(file, year, children, ages=range(13)):
    for age in ages:
        file.set("POP", children, period=year, age=age)


@pytest.mark.parametrize("ages", [range(13), SCHOOL_AGES])
@pytest.mark.parametrize("year", [2012, 2017, 2020, 2021])
def test_a_census_that_finds_fewer_children_leaves_a_steady_demand_steady(steady, year, ages):
    count(steady, year, 900, ages)
    (warning,) = warnings_in(steady)
    assert warning.startswith(f"POP has 10% fewer children than BIRTHS gives: {year}.")
    assert demand_of(steady) == approx([4500] * 16)
    assert steady.read("LEVELPOP").value.tail(16).tolist() == approx([4500] * 16)


def test_the_scale_goes_in_a_straight_line_between_two_censuses(steady):
    count(steady, 2011, 1000)
    count(steady, 2021, 800)
    steady.run()
    # In 2020 the scale is 0.82, nine tenths of the way from 1 to 0.8.
    assert demand_of(steady)[1:] == approx([4500 * 0.8 / 0.82] * 15)


def test_deaths_do_not_disturb_the_scale(steady):
    steady.set("DEATHRT", 0.01)
    for age in range(13):
        count(steady, 2020, 900 * 0.99 ** (age + 1), [age])
    steady.run()
    assert demand_of(steady) == approx([4500] * 16)


def test_a_census_that_agrees_gets_no_warning(steady):
    count(steady, 2020, 1000)
    assert warnings_in(steady) == []


def test_a_large_cohort_in_the_census_moves_up_the_grades_and_is_named(steady):
    count(steady, 2020, 900)
    count(steady, 2020, 1200, [5])
    assert "2020, age 5" in warning_with(steady, "more at some ages")
    assert demand_of(steady)[:7] == approx([4500, *[4800] * 5, 4500])


def test_only_the_counted_cohorts_follow_if_asked_and_one_key_puts_it_right(steady):
    count(steady, 2020, 900)
    steady.set_options({"vital.census": "counted"})
    warning = warning_with(steady, "10% fewer")
    assert (warning.harm, demand_of(steady)[-1]) == (Harm.WRONG, approx(5000))
    steady.run(options=warning.remedy.options)
    assert demand_of(steady)[-1] == approx(4500)


def test_a_count_for_a_year_far_ahead_is_an_assumption(steady):
    count(steady, 2030, 1200)
    assert "That year is projected" in warning_with(steady, "20% more")
    assert demand_of(steady) == approx([4500] * 10 + [5400] * 6)


def test_a_census_in_thousands_is_wrong_twice_over(steady):
    count(steady, 2020, 1)
    said = [warning for warning in warnings_in(steady) if warning.harm == Harm.WRONG]
    assert "fewer children than BIRTHS" in said[0] and "far more pupils than children" in said[1]


def test_sources_that_share_no_cohort_are_named(steady):
    for year in range(2000, 2017):
        steady.clear("BIRTHS", period=year)
    count(steady, 2020, 900, range(4, 13))
    warning_with(steady, "share no cohort")


def test_a_census_typed_over_a_linked_population_is_named(steady):
    with hostui.new("people.host", "demand") as people:
        people.set_dimension("PERIOD", first=2000, last=2035)
        people.set("POP", 1000)
    steady.set_options({"run.popfile": "people.host"})
    assert warning_with(steady, "BIRTHS was entered, but not used").harm == Harm.IGNORED
    count(steady, 2020, 900)
    assert warning_with(steady, "POP jumps by +11%").harm == Harm.WRONG
