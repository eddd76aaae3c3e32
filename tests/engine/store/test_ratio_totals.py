"""The total of a ratio is the ratio of the totals: in tables, the grid, comparisons and links."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import hostui
from tests.promises.test_promises import FORMAT_1
from tests.support.figures import enter, rows_of
from tests.support.invariants import copy_of, national

REGIONS = ["North", "South", "Island"]


@pytest.fixture
def staffed(empty):
    """The island has 60 pupils and no teacher of its own."""
    empty.set_dimension("PERIOD", first=2020, last=2021)
    empty.set_dimension("REGION", rename={"Region 1": "North"}, add=REGIONS[1:])
    for name, figures in (
        ("PUPILS", [[900, 240, 60], [990, 300, 30]]),
        ("TEACHERS", [[18, 12, 0], [20, 13, 0]]),
    ):
        empty.define("variable", name, dimensions="PERIOD, REGION")
        enter(empty, name, figures, period=[2020, 2021], region=REGIONS)
    empty.define("variable", "LOAD", formula="PUPILS / TEACHERS")
    return empty


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("PUPILS / TEACHERS", [1200 / 30, 1320 / 33]),
        ("TEACHERS / PUPILS * 1000", [25, 25]),
        ("100 * TEACHERS / (PUPILS + TEACHERS)", [3000 / 1230, 3300 / 1353]),
        ("growth(PUPILS)", [np.nan, 0.1]),
        ("LOAD - 35", [5, 5]),
        ("LOAD / lag(LOAD)", [np.nan, 1]),
        ("PUPILS / sum(PUPILS, REGION)", [1, 1]),
        ("LOAD / at(LOAD, REGION='South')", [40 / 20, 40 / (300 / 13)]),
        ("PUPILS * TEACHERS", [np.nan, np.nan]),
        ("min(LOAD, 45)", [np.nan, np.nan]),
    ],
)
def test_a_formula_is_worked_out_on_the_totals_if_that_keeps_its_meaning(
    staffed, formula, expected
):
    staffed.define("variable", "X", formula=formula)
    assert national(staffed, "X").ravel() == approx(expected, nan_ok=True)


def test_a_table_and_the_grid_show_that_total(staffed, menus):
    assert ["2020", "40.00"] in rows_of(str(staffed.table("LOAD", at={"REGION": "All regions"})))
    assert ["Total", "40.00", "40.00"] in rows_of(menus(staffed.path).type("eLOAD<enter>"))


def test_a_link_takes_the_ratio_of_the_totals(staffed):
    with hostui.new("nation.host") as nation:
        nation.set_dimension("PERIOD", first=2020, last=2021)
        nation.define("variable", "LOAD", dimensions="PERIOD, REGION", aggregate="none")
        nation.link("LOAD", staffed.path)
        assert list(nation.read("LOAD")["value"]) == approx([40, 40])


def test_a_figure_typed_over_a_ratio_counts_in_its_total(staffed):
    staffed.set("LOAD", 30, period=2020, region="South")
    assert national(staffed, "LOAD")[0] == approx((900 + 30 * 12 + 60) / 30)


def test_a_missing_part_leaves_no_total(staffed):
    staffed.clear("TEACHERS", period=2021, region="South")
    assert national(staffed, "LOAD").ravel() == approx([40, np.nan], nan_ok=True)


def test_an_entered_ratio_may_declare_its_parts(staffed):
    parts = {"numerator": "pupils", "denominator": "teachers"}
    staffed.define("variable", "REPORTED", dimensions="PERIOD, REGION", **parts)
    enter(staffed, "REPORTED", [[50, 20]], period=[2020], region=REGIONS[:2])
    assert national(staffed, "REPORTED").ravel() == approx([40, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"formula": "sum(LOAD, REGION)"}, "LOAD is a mean or a ratio, and is never summed"),
        ({"formula": "sum(2 * COSTCAP, SEX)"}, "COSTCAP is a mean or a ratio"),
        ({"numerator": "PUPILS"}, "needs a numerator and a denominator"),
        ({"numerator": "PUPILS", "denominator": "NOBODY"}, "no variable NOBODY"),
        ({"numerator": "X", "denominator": "PUPILS"}, "rest on themselves"),
        ({"numerator": "ENROL", "denominator": "TEACHERS"}, "a dimension that the variable lacks"),
        ({"numerator": "PUPILS", "denominator": "ENTAGE"}, "that are summed"),
    ],
)
def test_totals_that_would_be_untrue_are_refused(staffed, fields, cause):
    with pytest.raises(hostui.Refusal, match=cause):
        staffed.define("variable", "X", **{"dimensions": "PERIOD, REGION"} | fields)


@given(st.lists(st.tuples(st.integers(0, 5000), st.integers(0, 90)), min_size=3, max_size=3))
def test_the_total_is_the_same_however_the_counts_are_shared_out(staffed, counts):
    pupils, teachers = zip(*counts, strict=True)
    enter(staffed, "PUPILS", [pupils], period=[2020], region=REGIONS)
    enter(staffed, "TEACHERS", [teachers], period=[2020], region=REGIONS)
    expected = sum(pupils) / sum(teachers) if any(teachers) else np.nan
    assert national(staffed, "LOAD")[0].item() == approx(expected, nan_ok=True)


def test_a_table_of_older_results_says_which_totals_need_a_new_run():
    with copy_of(FORMAT_1 / "ratios.host") as file:
        assert "Run RATIOS again" in " ".join(str(file.table("OUTLOOK")).split())
        assert "older hostui" not in str(file.table("SCHOOLS"))
        file.run()
        assert "older hostui" not in str(file.table("OUTLOOK"))
        assert not np.isnan(national(file, "CHANGE")[-1]).any()


def test_older_results_keep_the_total_of_a_ratio_whose_parts_they_lack():
    with copy_of(FORMAT_1 / "demand.host") as file:
        coverage, children = (
            file.read(name).query("period == 2018").value for name in ("GROSSCOV", "LEVELPOP")
        )
        expected = 100 * np.average(coverage, weights=children)
        assert f"{expected:.1f}" in str(file.table("GROSSCOV", at={"LEVEL": "total"}))
