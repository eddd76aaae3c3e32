"""Changes of structure, entries that have no effect, and results that run away."""

import numpy as np
import pytest
from pytest import approx

from engine.running.run_warning import Harm
from tests.engine.models.demand.conftest import demand_of, warning_with, warnings_in
from tests.support.figures import cells, enter


def test_a_trend_that_runs_away_is_named_and_one_key_holds_births(steady):
    enter(steady, "BIRTHS", 1000 * 1.05 ** np.arange(4), period=range(2017, 2021))
    warning = warning_with(steady, "takes BIRTHS far", {"vital.birth_trend": "exponential"})
    assert warning.harm == Harm.WRONG
    assert warnings_in(steady, warning.remedy.options) == []


def test_death_rates_that_run_away_are_named(steady):
    steady.clear("DEATHRT")
    enter(steady, "DEATHS", 1, period=range(2000, 2021), age=range(13))
    steady.set("DEATHS", 2, period=2020, age=3)
    options = {"vital.death_trend": "exponential", "vital.death_years": 2}
    assert warnings_in(steady, warning_with(steady, "takes DEATHRT", options).remedy.options) == []


@pytest.mark.parametrize(
    ("name", "value", "year", "words", "harm"),
    [
        ("BIRTHGR", 0.9, 2025, "BIRTHS goes far outside its history: 2025", Harm.WRONG),
        ("BIRTHGR", 0.1, 2019, "BIRTHGR was not used: 2019", Harm.IGNORED),
        ("COVERAGE", 0.009, 2025, "coverage goes far outside its history: 2025", Harm.WRONG),
        ("COVERAGE", 0.009, 2025, "A grade loses most of its pupils: 2025", Harm.WRONG),
        ("COVERAGE", 2, 2025, "far more pupils than children of their ages: 2025", Harm.WRONG),
        ("COVERAGE", 0.95, 2020, "COVERAGE overrides PUBENROL in the same year", Harm.IGNORED),
        ("OUTSCHL", 500, 2020, "OUTSHARE overrides OUTSCHL in the same year", Harm.IGNORED),
        ("DEATHS", 5, 2020, "Both DEATHS and DEATHRT", Harm.IGNORED),
        ("COMCDC", 5, 2020, "COMCDC was entered, but not used", Harm.IGNORED),
    ],
)
def test_an_entry_that_is_ignored_or_absurd_is_named(steady, name, value, year, words, harm):
    steady.set(name, value, period=year)
    assert warning_with(steady, words).harm == harm


@pytest.mark.parametrize("before", [0, None])
def test_a_grade_that_opens_in_the_base_year_keeps_its_pupils(steady, before):
    for year in range(2015, 2020):
        at = {"period": year, "grade": 5}
        steady.clear("PUBENROL", **at) if before is None else steady.set("PUBENROL", 0, **at)
    assert warnings_in(steady) == []
    assert demand_of(steady) == approx([4500] * 16)


def test_the_grade_above_one_that_has_just_opened_is_named(steady):
    enter(steady, "PUBENROL", 0, period=range(2015, 2021), grade=[4, 5])
    steady.set("PUBENROL", 900, period=2020, grade=4)
    assert "Fifth" in warning_with(steady, "A grade stays empty")


def test_a_level_that_the_grades_only_partly_cover_is_named(steady):
    steady.set_dimension("GRADE", last=4)
    warning_with(steady, "only partly counted")
    steady.set_dimension("GRADE", first=2, last=5)
    steady.set("FIRSTGR", 1)
    warning_with(steady, "only partly counted")


def test_children_in_no_school_entered_as_a_goal_leave_the_years_before_it(steady):
    steady.clear("OUTSHARE")
    steady.set("PRVENROL", 0, period=2020)
    steady.set("OUTSCHL", 0, period=2030)
    steady.run()
    outside = cells(steady, "OUTSCHL", "period")
    assert (outside[2029], outside[2031]) == approx((500, 0))
