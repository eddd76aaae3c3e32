"""The expected figures were worked out on paper, and the working is beside them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hostui
from engine.methods.stocks import keep_up
from tests.support.figures import array, cells, enter, warnings_of

YEARS = range(2020, 2025)
TEACHERS, ADMINISTRATORS, OTHER, CLASSROOMS = 0, 1, 2, 4
NONE = np.nan


def coefficients(file, resource, **values):
    for name, value in values.items():
        file.set("RESCOEF", value, restype=resource, coeftyp=name.replace("_", ", "))


@pytest.fixture
def plan(empty):
    """Two grades. Enrolment rises for two years and falls for two. Targets are met in 2022."""
    empty.set_dimension("PERIOD", last=2024)
    empty.set_dimension("GRADE", last=2)
    enter(empty, "TOTENROL", [4000, 4200, 4800, 3600, 3540], period=YEARS)
    empty.set("SYGRAD2", 2.5)
    coefficients(empty, "Teachers", pupils_base=40, pupils_target=30)
    coefficients(empty, "Office staff", pupils_base=400, minimum=10)
    coefficients(empty, "Classrooms", pupils_base=25, shifts_base=2, shifts_target=4, capital=1)
    coefficients(empty, "Other costs", proportion=0.2)
    two = {"restype": ["Teachers"], "costtyp": ["Type 1", "Type 2"]}
    enter(empty, "UNITCOST", [100, 200], period=[2020], **two)
    enter(empty, "QUALDIST", [[0.8, 0.4], [0.2, 0.6]], **two, qualtyp=["Base", "Target"])
    empty.set("COSTINCR", 0.1, restype="Teachers", costtyp="Type 2")
    for resource, price in (("Office staff", 300), ("Classrooms", 1000)):
        empty.set("UNITCOST", price, period=2020, restype=resource, costtyp="Type 1")
    empty.set_options({"cost.target_year": 2022})
    return empty


def of(file, name, resource=None):
    values = array(file, name)[:, 0]
    values = values[:, 0] if "SEX" in file.info()["variables"][name]["dimensions"] else values
    return values if resource is None else values[:, resource]


def close(values):
    return pytest.approx(np.array(values, float), nan_ok=True)


def test_rising_and_falling_enrolment(plan):
    assert not warnings_of(plan.run("COST"))
    # 40, 35, then 30 pupils a teacher.
    assert of(plan, "RESUSE", TEACHERS) == close([100, 120, 160, 120, 118])
    # The second grade holds 20%, 40%, then 60%, and is paid 200, 220, 242, 266.2 and 292.82.
    assert of(plan, "AVCOST", TEACHERS) == close([120, 148, 185.2, 199.72, 215.692])
    assert of(plan, "RESGRADE", TEACHERS)[:3, :2] == close([[80, 20], [72, 48], [64, 96]])
    assert of(plan, "RESCOST", TEACHERS) == close([12_000, 17_760, 29_632, 23_966.4, 25_451.656])
    # One to 400 pupils, but never fewer than ten.
    assert of(plan, "RESUSE", ADMINISTRATORS) == close([10, 10.5, 12, 10, 10])
    # 200, 600, -1,200 and -60 more pupils, at 50, 75, then 100 a room.
    assert of(plan, "RESUSE", CLASSROOMS) == close([4, 8, -12, -0.6, NONE])
    assert of(plan, "RESCOST", CLASSROOMS) == close([4000, 8000, -12_000, -600, NONE])
    assert of(plan, "CAPCOST") == close([4000, 8000, 0, 0, NONE])
    # A quarter of 19,000, 28,910, 33,232 and 26,966.4 is a fifth of the total.
    assert of(plan, "RESCOST", OTHER) == close([4750, 7227.5, 8308, 6741.6, NONE])
    assert of(plan, "TOTCOST") == close([23_750, 36_137.5, 41_540, 33_708, NONE])
    assert of(plan, "RECCOST") == close([19_750, 28_137.5, 41_540, 33_708, NONE])
    assert of(plan, "COSTCAP") == close([5.9375, 8.604167, 8.654167, 9.363333, NONE])
    # 2.5 times the mean of two years.
    assert of(plan, "COSTGRA") == close([18.177083, 21.572917, 22.521875, NONE, NONE])
    assert all(plan.read(name).empty for name in ("RECRUIT", "REPLACE", "FINGAP"))


def test_recruits_replacement_and_the_gap(plan):
    plan.set("ATTRIT", 0.1, restype="Teachers")
    plan.set("LIFETIME", 20, restype="Classrooms")
    plan.set("BUDGET", 40_000)
    plan.run("COST")
    # 120 - 90 and 160 - 108. Then 144 are left for 120 posts, and 129.6 for 118.
    assert of(plan, "RECRUIT", TEACHERS) == close([NONE, 30, 52, 0, 0])
    # A twentieth of 80, 56, 48, 36 and 35.4 rooms.
    assert of(plan, "REPLACE", CLASSROOMS) == close([4, 2.8, 2.4, 1.8, 1.77])
    assert of(plan, "PURCHASE", CLASSROOMS) == close([8, 10.8, 0, 1.2, NONE])
    # The totals grow by 1,250 for each room more than before.
    assert of(plan, "FINGAP") == close([-11_250, -362.5, 1540, -4792, NONE])


def test_buying_for_the_stock_pays_for_smaller_classes_and_uses_slack_first(plan):
    coefficients(plan, "Classrooms", shifts_target=1)
    plan.set("TOTENROL", 5000, period=2024)
    assert "set cost.investment to stock" in warnings_of(plan.run("COST"))
    assert not warnings_of(plan.run("COST", options={"cost.investment": "stock"}))
    assert of(plan, "RESNEED", CLASSROOMS) == close([80, 112, 192, 144, 200])
    assert of(plan, "PURCHASE", CLASSROOMS) == close([32, 80, 0, 8, NONE])


def test_an_entered_unit_cost_is_kept_and_grown_from(plan):
    plan.set("UNITCOST", 300, period=2022, restype="Teachers", costtyp="Type 2")
    plan.run("COST", options={"cost.base_year": 2021})
    assert of(plan, "UNITCOST", TEACHERS)[:, 1] == close([200, 220, 300, 330, 363])
    assert of(plan, "RESUSE", TEACHERS) == close([NONE, 105, 160, 120, 118])
    assert np.isnan(of(plan, "TOTCOST")[0])


def test_the_sexes_share_a_minimum_and_their_rooms_and_one_entry_serves_all(empty):
    pupils = [[[300, 100], [600, 200]], [[200, 240], [600, 200]]]
    levels = {"period": [2020, 2021], "region": ["A", "B"], "sex": ["Male", "Female"]}
    enter(empty, "TOTENROL", pupils, **levels)
    boys = {"region": "A", "sex": "Male"}
    for resource, name, value in (
        ("Office staff", "Minimum", 8),
        ("Classrooms", "Pupils, base", 20),
        ("Classrooms", "Capital", 1),
    ):
        empty.set("RESCOEF", value, restype=resource, coeftyp=name, **boys)
        empty.set("UNITCOST", 10, restype=resource, costtyp="Type 1", period=2020, **boys)
    assert "RESCOEF is empty: B. That of A was used." in warnings_of(empty.run("COST"))
    use = array(empty, "RESUSE")[0]
    assert use[..., ADMINISTRATORS] == close([[6, 2], [6, 2]])
    assert use[0, :, CLASSROOMS] == close([-5, 7])
    assert array(empty, "CAPCOST")[0] == close([[0, 20], [0, 0]])


@pytest.mark.parametrize(
    ("name", "value", "cell", "message"),
    [
        (
            "QUALDIST",
            0.5,
            {"qualtyp": "Target", "costtyp": "Type 1"},
            "110%, not 100%: Teachers, T",
        ),
        ("QUALDIST", None, {}, "no shares for the base year: Teachers"),
        (
            "RESCOEF",
            0,
            {"coeftyp": "Pupils, target"},
            "0 pupils per unit: Teachers, Pupils, target",
        ),
        ("RESCOEF", 0, {"coeftyp": "Shifts, base"}, "0 shifts: Teachers, Shifts, base"),
        ("RESCOEF", 2, {"coeftyp": "Capital"}, "neither 0 nor 1: Teachers, Capital"),
        ("RESCOEF", 5, {"coeftyp": "Proportion"}, "whole of the total, or more: Teachers, Prop"),
    ],
)
def test_bad_input_is_refused_by_cell(plan, name, value, cell, message):
    cell = {"restype": "Teachers", **cell}
    plan.clear(name, **cell) if value is None else plan.set(name, value, **cell)
    with pytest.raises(hostui.Refusal, match=message):
        plan.run("COST")
    assert plan.read("RESUSE").empty


@pytest.mark.parametrize(
    ("option", "year", "message"),
    [("target_year", 2020, "not after the base year, 2020"), ("base_year", 2010, "2020 to 2024")],
)
def test_an_impossible_year_is_refused(plan, option, year, message):
    with pytest.raises(hostui.Refusal, match=message):
        plan.run("COST", options={f"cost.{option}": year})


@pytest.mark.parametrize(
    ("name", "cell", "message"),
    [
        ("UNITCOST", {"restype": "Teachers", "costtyp": "Type 2"}, "that is needed: Teachers"),
        ("UNITCOST", {"restype": "Classrooms"}, "that is needed: Classrooms"),
        ("RESCOEF", {"restype": "Teachers"}, "no pupils per unit for the base year: Teachers"),
        ("TOTENROL", {"period": 2020}, "TOTENROL is empty: 2020"),
    ],
)
def test_an_empty_input_leaves_the_total_missing_and_says_so(plan, name, cell, message):
    plan.clear(name, **cell)
    assert message in warnings_of(plan.run("COST"))
    assert 2020 not in cells(plan, "TOTCOST", "period")


def test_a_price_that_is_needed_only_for_the_target_is_asked_for(plan):
    enter(
        plan,
        "QUALDIST",
        [0.5, 0.5],
        restype=["Office staff"],
        qualtyp=["Target"],
        costtyp=["Type 1", "Type 2"],
    )
    assert "Office staff" in warnings_of(plan.run("COST"))


def test_inputs_that_have_no_effect_are_pointed_out(plan):
    plan.set("ATTRIT", 0.1, restype="Classrooms")
    plan.set("LIFETIME", 30, restype="Teachers")
    plan.set("UNITCOST", 200, restype="Teachers", costtyp="Type 2")
    said = warnings_of(plan.run("COST"))
    assert all(
        words in said for words in ("ATTRIT was", "LIFETIME was", "COSTINCR changes nothing")
    )


@given(st.lists(st.floats(0, 1e6), min_size=2, max_size=12), st.floats(0, 1))
def test_recruits_fill_every_post_and_none_is_hired_into_a_surplus(posts, loss):
    staff, recruits = posts[0], keep_up(np.array(posts), np.array(loss)).added
    for needed, hired in zip(posts[1:], recruits[1:], strict=True):
        staff = staff * (1 - loss) + hired
        assert hired >= 0 and (staff == pytest.approx(needed) or (staff > needed and hired == 0))


def test_a_figure_set_for_both_sexes_leaves_the_rest_shared(sample):
    sample.set("RESCOEF", 28, restype="Teachers", coeftyp="Pupils, target")
    sample.set("UNITCOST", 20, period=2030, restype="Materials", costtyp="Type 1")
    assert not sample.run("COST")[0].warnings
    teachers = array(sample, "RESUSE")[-1, ..., TEACHERS]
    assert teachers == pytest.approx(array(sample, "TOTENROL")[-1] / 28)
    assert array(sample, "AVCOST")[14:16, 0, :, 3] == close([[14, 14], [20, 20]])


def test_classrooms_last_unless_told_otherwise_and_an_unknown_good_is_queried(plan):
    plan.clear("RESCOEF", coeftyp="Capital")
    assert not warnings_of(plan.run("COST"))
    assert of(plan, "CAPCOST") == close([4000, 8000, 0, 0, NONE])
    plan.set_dimension("RESTYPE", rename={"Classrooms": "Aulas"})
    assert "is a capital good: Aulas" in warnings_of(plan.run("COST"))
    assert of(plan, "SPENDING", CLASSROOMS)[0] == 80_000  # All 80 rooms.


def test_a_region_with_norms_of_its_own_is_told_what_it_lacks(plan):
    plan.set_dimension("REGION", add=["Isles"])
    plan.set("RESCOEF", 20, region="Isles", restype="Teachers", coeftyp="Pupils, base")
    assert "other regions have: Isles, Other costs." in warnings_of(plan.run("COST"))


def test_a_run_that_stops_short_keeps_the_pace_toward_the_targets(plan):
    plan.run("COST", until=2021, options={"cost.target_year": "auto"})
    assert of(plan, "RESUSE", TEACHERS)[1] == pytest.approx(4200 / 39)  # A tenth of the way.


def test_a_run_that_ends_before_the_first_price_says_so(plan):
    plan.set_dimension("PERIOD", first=2018)
    assert "UNITCOST has no figure in this run's years" in warnings_of(plan.run("COST", until=2019))
