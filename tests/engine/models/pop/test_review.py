"""Entries that have no effect, and results that run away."""

import pytest

import hostui
from engine.running.run_warning import Harm
from tests.engine.models.pop.test_inputs import PATTERN, SEXES, own_tables
from tests.support.figures import array, enter, warnings_of


def warning_with(file, words):
    (warning,) = [each for state in file.run() for each in state.warnings if words in each]
    return warning


def test_fertility_given_twice_is_named_only_where_it_differs(country):
    file = country()
    file.set("ASFR", 4 / 35)
    assert not warnings_of(file.run())
    file.set("ASFR", 0.1)
    warning = warning_with(file, "TFR was entered")
    assert warning.harm == Harm.IGNORED
    births = array(file, "BIRTHS")[1].sum()
    file.run(options=warning.remedy.options)
    assert array(file, "BIRTHS")[1].sum() > 1.1 * births
    assert warning_with(file, "ASFR was entered").remedy.options == {"pop.fertility": "asfr"}


def test_own_patterns_and_tables_are_one_key_away(country):
    file = country()
    own_tables(file, 0.02, 0.0125)
    enter(file, "MODFERT", [10, 30, 30, 15, 10, 5, 0], mfrows=["Pattern 1"], mfcols=PATTERN[1:])
    file.set_options({"pop.mortality": "west", "pop.fertility": "arab"})
    for name in ("LT", "MODFERT"):
        said = warnings_of(file.run(options=warning_with(file, f"{name} was").remedy.options))
    assert not said


def test_destinations_of_a_region_that_nobody_leaves_are_named(country):
    file = country("A", "B")
    enter(file, "MIGDEST", 1, region=["A"], destination=["B"])
    assert warning_with(file, "MIGDEST was entered, but not used").harm == Harm.IGNORED
    file.set("MIGRATE", 0.01, region="B")
    assert warning_with(file, "nobody leaving: A.").harm == Harm.IGNORED


def test_a_census_given_twice_is_named_where_the_two_differ():
    with hostui.new("census", "pop") as file:
        enter(file, "POP5", 500, period=[2020], sex=SEXES, age5=range(0, 85, 5))
        file.set_dimension("PERIOD", last=2021)
        file.set("TFR", 3)
        file.set("LEXP", 70)
        file.set("POP", 100, period=2020, age=7)
        assert not warnings_of(file.run())
        file.set("POP", 150, period=2020, age=7, sex="Male")
        assert "2020, Male, age 5-9." in warning_with(file, "POP5 gives way")
        enter(file, "POP5", [1500, 0, 0, 0], period=[2020], sex=SEXES, age5=range(65, 85, 5))
        assert "age 65-69" in warning_with(file, "all older ages in one group")


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"EXTMIG": 20_000}, "Migration abroad is over 5% of the people in a year: 2021, A"),
        ({"MIGRATE": 0.06}, "takes away more than half of a region's people"),
        ({"TFR": 0.3}, "TFR is outside 0.5 to 9: 2021, A."),
        ({"EXTMIG": 300, "NATLMIG": 300}, "NATLMIG is about the sum of EXTMIG"),
    ],
)
def test_assumptions_that_run_away_are_named(country, entries, words):
    file = country("A", "B", last=2035)
    for name, value in entries.items():
        file.set(name, value, **({} if name == "NATLMIG" else {"region": "A"}))
    assert warning_with(file, words).harm == Harm.WRONG


def test_a_slip_in_a_later_census_or_a_life_expectancy_is_named(country):
    file = country()
    file.set("POP", 1, period=2022)
    file.set("LEXP", 26, period=2023, sex="Male")
    assert warning_with(file, "far from the projection: 2022").harm == Harm.WRONG
    assert "2023, Male" in warning_with(file, "LEXP changes by more")


def test_migration_that_has_ended_gets_no_warning(country):
    file = country()
    enter(file, "EXTMIG", [100, 0], period=[2021, 2022])
    assert not warnings_of(file.run())


def test_one_bad_year_that_lowers_the_years_beside_it_is_named(country):
    file = country(last=2026)
    file.clear("LEXP")
    enter(file, "LEXP", [60, 55, 62], sex=SEXES, period=[2020, 2023, 2026])
    assert "2023" in warning_with(file, "LEXP dips")
    enter(file, "LEXP", 61, sex=SEXES, period=[2022, 2024])
    assert not warnings_of(file.run())
