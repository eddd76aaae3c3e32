"""Fill, grow and interpolate, from the command line, from Python and in the grid."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hostui
from tests.support.figures import cells, enter


def by_year(file, variable="BUDGET"):
    return cells(file, variable, "period", entered=True)


def test_fill_copies_each_rows_own_value_to_the_end(school):
    message = school.fill("ENROL", period=2021, grade="2..3")
    assert message == "Fill ENROL: 18 cells."
    held = cells(school, "ENROL", "period", "grade")
    assert [held[2030, 2], held[2030, 3], held[2020, 2]] == [850, 700, 800]
    assert (2022, 1) not in held


def test_growth_compounds_and_stops_at_the_end_of_the_range(empty, cli):
    empty.set("BUDGET", 1000, period=2022)
    said = cli("grow", "empty", "budget", "10%", "year=2022..2025").stderr
    assert said == "Grow BUDGET by 10%: 3 cells.\n"
    assert by_year(empty) == pytest.approx({2022: 1000, 2023: 1100, 2024: 1210, 2025: 1331})


def test_a_fall_is_no_flag_and_a_later_year_widens_the_file(empty, cli):
    empty.set("BUDGET", 1000, period=2030)
    cli("grow", "empty", "BUDGET", "-50%", "PERIOD=2030..2032")
    assert by_year(empty) == {2030: 1000, 2031: 500, 2032: 250}
    cli("undo", "empty")
    assert by_year(empty) == {2030: 1000}
    assert empty.info()["dimensions"]["PERIOD"]["levels"][-1] == 2030


def test_every_gap_between_entries_is_filled_and_nothing_outside_them(empty, cli):
    enter(empty, "BUDGET", [10, 30, 0], period=[2021, 2023, 2026])
    cli("interpolate", "empty", "BUDGET")
    expected = {2021: 10, 2022: 20, 2023: 30, 2024: 20, 2025: 10, 2026: 0}
    assert by_year(empty) == pytest.approx(expected)


def test_a_range_starts_from_a_computed_value_and_does_not_pin_it(school):
    school.run()
    school.set("REPEATRT", 0.05, period=2023, grade=1)
    school.interpolate("REPEATRT", period="2020..2023", grade=1)
    assert by_year(school, "REPEATRT") == pytest.approx({2021: 0.15, 2022: 0.10, 2023: 0.05})


def test_entries_are_replaced_only_by_force(empty, cli):
    enter(empty, "BUDGET", [5, 7], period=[2020, 2022])
    refusal = cli("fill", "empty", "BUDGET", "PERIOD=2020..2022", status=1).stderr
    assert "replaces 1 entered value of BUDGET. Add --force" in refusal
    assert by_year(empty) == {2020: 5, 2022: 7}
    cli("fill", "empty", "BUDGET", "PERIOD=2020..2022", "--force")
    assert by_year(empty) == {2020: 5, 2021: 5, 2022: 5}


def test_a_row_with_nothing_to_start_from_is_told_of(school):
    school.set("ENROL", 9, period=2029, grade=2)
    message = school.fill("ENROL", period=2029)
    assert message.startswith("Fill ENROL: 1 cell. 2 rows have no value to start from")


def test_along_another_dimension(school):
    school.set("TARREP", 0.08, grade=1)
    school.grow("TARREP", -0.5, along="grade", grade=1)
    assert cells(school, "TARREP", "grade") == {1: 0.08, 2: 0.04, 3: 0.02}


def test_text_is_copied_and_whole_numbers_are_rounded(empty):
    empty.set("INCLUDE", "n", period=2028)
    empty.fill("INCLUDE", period=2028)
    assert by_year(empty, "INCLUDE") == {2028: "n", 2029: "n", 2030: "n"}
    empty.define("variable", "ROOMS", description="Rooms", dimensions="PERIOD", type="integer")
    empty.set("ROOMS", 10, period=2028)
    empty.grow("ROOMS", "16%", period=2028)
    assert by_year(empty, "ROOMS") == {2028: 10, 2029: 12, 2030: 13}  # 11.6 and 13.456.


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("fill ENROL", "Give the level to start from, as in PERIOD=2020"),
        ("fill ENROL PERIOD=2025", "ENROL PERIOD=2025: this cell is empty"),
        ("fill POP PERIOD=2030 AGE=6", "no cell to the right"),
        ("fill ENROL PERIOD=2021..2020", "runs backwards"),
        ("fill ENROL PERIOD=2021..soon", "'soon' is no level of PERIOD"),
        ("fill ENROL PERIOD=2021 GRADE=9", "GRADE has no level '9'"),
        ("fill TARREP GRADE=1", "TARREP is not by PERIOD. Choose REGION, SEX or GRADE"),
        ("fill ENTAGE", "ENTAGE is a single value"),
        ("grow ENROL 3 PERIOD=2021", "write 3% or 300%"),
        ("grow ENROL -100% PERIOD=2021", "a fall must be less than 100%"),
        ("grow ENROL 9000% PERIOD=2021..2040", "ENROL (2028, First): "),
        ("grow INCLUDE 3% PERIOD=2021", "INCLUDE holds text"),
        ("interpolate ENROL", "ENROL has no gap there"),
        ("interpolate ENROL PERIOD=2021", "Give both ends of the line"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(school, cli, words, cause):
    before = school.history(), school.info()
    command, *rest = words.split()
    assert cause in cli(command, school.path, *rest, status=1).stderr
    assert (school.history(), school.info()) == before


def test_the_grid_and_the_commands_enter_the_same(empty, menus):
    empty.set("BUDGET", 100, period=2020)
    empty.set("BUDGET", 160, period=2023)
    with empty.save_as("keyed.host") as keyed:
        menus("keyed.host").type("e BUDGET<enter>/i<right*3>/o2.5<enter>")
        empty.interpolate("BUDGET")
        empty.grow("BUDGET", "2.5%", period=2023)
        assert by_year(keyed) == by_year(empty)
        assert by_year(keyed)[2025] == pytest.approx(168.1)


@given(st.dictionaries(st.integers(2020, 2030), st.integers(0, 10**6), min_size=2))
def test_interpolation_agrees_with_numpy(tmp_path_factory, entries):
    years = sorted(entries)
    with hostui.new(tmp_path_factory.mktemp("line") / "f") as file:
        enter(file, "BUDGET", [entries[year] for year in years], period=years)
        with suppress(hostui.Refusal):  # There may be no gap.
            file.interpolate("BUDGET")
        span = range(years[0], years[-1] + 1)
        expected = np.interp(span, years, [entries[year] for year in years])
        assert by_year(file) == pytest.approx(dict(zip(span, expected, strict=True)), abs=1e-6)
