"""What EDPROJ and COST say of their own results."""

import numpy as np
import pytest

from engine.running.run_warning import Harm
from tests.support.figures import enter, warnings_of
from tests.support.steady import HISTORY, steady, warning_that, with_teachers

GRADES = range(1, 7)


@pytest.fixture
def clean(empty):
    return with_teachers(steady(empty))


@pytest.mark.parametrize("entry", [0.6, 1, 1.08])
def test_a_steady_system_gets_no_warning(empty, entry):
    assert not warnings_of(with_teachers(steady(empty, entry=entry)).run())


def test_a_population_in_thousands_is_named_as_the_cause(clean):
    enter(clean, "POP", 1, period=range(2028, 2036), age=range(5, 19))
    states = clean.run()
    assert "next: 2028." in warning_that(states, "The population jumps")
    warning = warning_that(states, "GER changes by more than a third")
    assert "in other units" in warning
    assert (warning.harm, warning.cells.variable) == (Harm.WRONG, "POP")


def test_a_population_that_falls_steadily_takes_the_grades_with_it_in_silence(clean):
    falling = 1000 * 0.96 ** np.maximum(np.arange(30)[:, None] - np.arange(14) + 1, 0)
    enter(clean, "POP", falling, period=range(2024, 2054), age=range(5, 19))
    assert not warnings_of(clean.run())


def test_a_trend_that_empties_the_grades_is_named_and_one_key_drops_it(empty):
    steady(empty, [(0, 0)], last=2040)
    pupils = np.full((len(HISTORY), 6), 1000.0)
    for year in range(1, len(HISTORY)):  # Dropout rises by a point a year.
        pupils[year, 1:] = pupils[year - 1, :-1] * (1 - 0.01 * year)
    enter(empty, "ENROL", pupils, period=HISTORY, grade=GRADES)
    states = empty.run(options={"projrate.method": "linear"})
    assert "A trend or a target" in warning_that(states, "DROPRT runs far outside")
    warning = warning_that(states, "A grade collapses")
    assert "cause is that DROPRT" in warning
    assert not warnings_of(empty.run(options=warning.remedy.options)[2:3])


def test_negative_dropout_that_swells_a_grade(clean):
    for year in range(2024, 2036):
        clean.set("DROPRT", -1, period=year, grade=1)
        clean.set("DROPRT", -0.3, period=year, grade=2)
    states = clean.run()
    assert "It was entered there" in warning_that(states, "DROPRT runs far outside")
    assert "2025, Second" in warning_that(states, "A grade gets more entrants than")
    assert warning_that(states, "A grade grows to more than twice").remedy is None


@pytest.mark.parametrize(
    ("entry", "opening", "harm"),
    [(1.25, "There are more entrants", Harm.ASSUMED), (2, "There are far more", Harm.WRONG)],
)
def test_more_entrants_than_children_for_ever(empty, entry, opening, harm):
    assert warning_that(steady(empty, entry=entry).run(), opening).harm == harm


def test_an_entry_rate_that_climbs_past_the_children_is_named_as_the_cause(clean):
    clean.set("TARENT", 1.3)
    states = clean.run(options={"projrate.method": "target", "projrate.target_year": 2034})
    assert warning_that(states, "A grade gets more entrants than").cells.variable == "ENTRT"


def test_late_starters_who_are_catching_up_are_no_fault(empty):
    steady(empty, entry=1.25).set("TARENT", 1)
    states = empty.run(options={"projrate.method": "target", "projrate.target_year": 2034})
    assert not warnings_of(states[2:])


@pytest.mark.parametrize(
    ("name", "value", "cell", "opening"),
    [
        ("UNITCOST", 4, {"period": 2030, "costtyp": "Type 1"}, "A unit cost jumps"),
        ("COSTINCR", 0.5, {}, "The cost per pupil runs far"),
        ("RESCOEF", 4, {"coeftyp": "Pupils, target"}, "The cost per pupil runs far"),
        ("RESCOEF", 0.025, {"coeftyp": "Pupils, base"}, "RESCOEF has a number of pupils"),
    ],
)
def test_an_absurd_cost_opens_the_grid_of_its_cause(clean, name, value, cell, opening):
    clean.set(name, value, restype="Teachers", **cell)
    assert warning_that(clean.run(), opening).cells.variable == name


def test_money_in_other_units(empty):
    with_teachers(steady(empty, [(0, 0)] * 3)).set("BUDGET", 600_000)
    empty.set("UNITCOST", 4, period=2024, region="Region C", restype="Teachers", costtyp="Type 1")
    states = empty.run()
    assert "regions: Region C, Teachers." in warning_that(states, "A unit cost is far")
    assert "BUDGET: 2024, Region C." in warning_that(states, "The total cost is many times")


@pytest.mark.parametrize(
    ("name", "value", "cell"),
    [
        ("NREPEAT", 5, {"period": 2030, "grade": 2}),
        ("MARGIN", 0.1, {"period": 2020}),
        ("LIFETIME", 30, {"restype": "Classrooms"}),
        ("COSTINCR", 0.02, {"restype": "Materials"}),
        ("LASTGRADE", 4, {}),
    ],
)
def test_a_cell_that_has_no_effect_is_named(clean, name, value, cell):
    clean.set(name, value, **cell)
    assert warning_that(clean.run()[2:], f"{name} was entered").harm == Harm.IGNORED
