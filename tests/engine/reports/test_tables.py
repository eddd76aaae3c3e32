"""The figures of tables, alone and across files."""

import pytest
from pytest import approx

import hostui
from tests.support.figures import enter, rows_of


def test_a_total_of_rates_is_weighted(school):
    school.run()
    rates = school.table("REPEATRT", at={"PERIOD": 2020}).to_frame()
    assert rates["Total"].item() == approx((200 + 100 + 60) / 2400)


def test_a_total_is_missing_if_a_part_is(school):
    school.clear("ENROL", period=2020, grade=2)
    assert ["2020", "1,000", "..", "600", ".."] in rows_of(school.table("ENROL"))


def test_a_level_or_a_run_of_levels_is_chosen_and_grouped(cli, school):
    words = ("--at", "PERIOD=2021..2022", "--at", "AGE=6..8", "--group", "AGE=AGE5")
    assert ["6-8", "2,900", "3,000"] in rows_of(cli("table", "empty", "POP", *words).stdout)


def test_every_so_many_years_include_the_last(empty):
    enter(empty, "TOTENROL", [1, 2, 3, 4, 5, 6], period=range(2020, 2026))
    empty.set_dimension("PERIOD", first=2020, last=2025)
    table = empty.table("TOTENROL", at={"PERIOD": "every 2"})
    assert table.to_frame().to_numpy().ravel().tolist() == [1, 3, 5, 6]


@pytest.fixture
def two(empty):
    """The other file has its regions in another order, one more, and other years."""
    enter(empty, "TOTENROL", [[100, 200]], period=[2020, 2021], region=["North", "South"])
    with hostui.new("other") as other:
        regions = ["East", "SOUTH", "North"]
        enter(other, "TOTENROL", [[5, 150, 110]], period=[2021, 2022], region=regions)
    return empty


@pytest.mark.parametrize(
    ("measure", "south"),
    [("side", ["200", "150"]), ("difference", ["-50"]), ("percent", ["-25.0"])],
)
def test_files_are_aligned_by_level(cli, two, measure, south):
    words = ("--compare", "other", "--as", measure, "--at", "PERIOD=2021")
    assert ["South", *south] in rows_of(cli("table", "empty", "BYREGION", *words).stdout)


def test_the_inputs_and_options_in_which_files_differ(cli, school):
    with school.save_as("other") as other:
        other.set("NREPEAT", 150, period=2021, grade=1)
        other.set_options({"cohort.method": "varying"})
    listed = cli("differences", "empty", "other").stdout
    assert "cohort.method: fixed -> varying" in listed and "2021, First: 200 -> 150" in listed
    assert "POP" not in listed


def test_files_of_two_models_are_not_compared(cli, school):
    cli("new", "other", "--model", "pop")
    assert "one model" in cli("table", "empty", "POP", "--compare", "other", status=1).stderr


def test_a_report_for_each_region(cli, sample):
    sample.set_dimension("REGION", add=["South"], rename={"Region 1": "North"})
    sample.write("ENROL", sample.read("ENROL").assign(region="South"))
    sample.define("report", "MINE", items=["table PROJECTION", "table TARGETS", "graph ENROL"])
    out = cli("report", sample.path, "MINE", "--each-region").stdout
    assert (
        0
        < out.rindex("All regions")
        < out.index("North")
        < out.rindex("North")
        < out.index("South")
    )
    assert "South" not in cli("report", sample.path, "MINE").stdout
