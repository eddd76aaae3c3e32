import pytest
from pytest import approx

import hostui

TOTAL = "Total coverage"


@pytest.fixture
def town(town):
    """1,000 children of each age until 2021, and then 2,000."""
    town.file.set("POP", 2000)
    town.enter("POP", {2020: 1000, 2021: 1000})
    town.write(
        "PUBENROL",
        "year location grade",
        *[(2020, "Urban", 1, 700), (2020, "Rural", 1, 200), (2020, "Urban", 2, 500)],
        *[(2020, "Rural", 2, 100), (2021, "Urban", 1, 600), (2021, "Rural", 1, 200)],
        *[(2021, "Urban", 2, 500), (2021, "Rural", 2, 0)],
    )
    town.enter("OUTSCHL", {2021: 260})
    return town


def test_coverage_is_held_by_grade_and_the_two_scenarios_follow(town):
    assert town.run() == ""
    assert town.values("DEMAND", period=2025) == approx([1600, 1000])
    assert town.values("TOTDEMAND", period=2025) == approx([2600 + 520])
    assert town.values("SURPLUS", period=2025) == approx([1500 - 2600, 1500 - 3120])
    assert town.values("LOCDEMAND", period=2025) == approx([2200, 400, 2640, 480])


def test_entered_shares_are_pinned_in_their_own_year(town):
    town.enter("COVERAGE", {2023: 1.0}, grade=1)
    assert "counts them twice" in town.run()
    town.enter("OUTSHARE", {2023: 0.03})
    assert town.run() == ""
    assert town.values("DEMAND", grade=1)[2:5] == approx([1600, 2000, 1600])
    assert town.values("OUTSCHL")[1:4] == approx([520, 120, 520])
    assert town.values("LOCDEMAND", period=2023)[:2] == approx([1500 + 1000, 500])


def test_a_part_of_a_new_year_moves_only_its_own_cells(town):
    town.enter("PUBENROL", {2022: 200}, location="Urban", grade=1)
    assert "empty in its latest year: 2022, Urban, Second" in town.run()
    assert town.values("DEMAND", period=2025) == approx([200 + 400, 1000])


def test_capacity_is_the_recent_peak_until_one_is_entered(town):
    town.enter("CAPACITY", {2024: 3000})
    town.run({"demand.capacity_years": 1})
    assert town.values("CAPACITY") == [1300, 1300, 1300, 3000, 3000]


def test_capacity_from_a_year_that_lacks_a_location_is_a_lower_bound(town):
    town.file.clear("PUBENROL", period=2020, location="Rural", grade=2)
    assert "CAPACITY may be too low" in town.run()


def test_an_age_table_gives_the_children_in_no_school_and_net_coverage(town):
    town.file.clear("OUTSCHL")
    town.file.set_dimension("LEVEL", add=["Lower", "Upper"])
    assert town.file.info()["modules"]["DEMAND"]["detail"] == "FIRSTGR is empty"
    town.file.set("FIRSTGR", 2, level="Upper")
    rows = [(2021, "Lower", 2, 700), (2021, "Lower", 3, 150), (2021, "Upper", 3, 600)]
    town.write("ENROLAGE", "year level age", *rows)
    town.enter("PRVENROL", {2021: 100})
    assert town.run() == ""
    assert town.values("OUTSCHL", period=2025) == approx([600, 500])
    assert town.values("NETCOV") == approx([0.7, 0.6])
    assert town.values("GROSSCOV", period=2025) == approx([0.9, 0.6])
    town.run({"demand.years_over": 2})
    assert town.values("NETCOV") == approx([0.85, 0.6])


def test_without_ages_the_children_in_no_school_come_from_the_grades(town):
    town.file.clear("OUTSCHL")
    assert "There is no total coverage" in town.run()
    assert town.values("TOTDEMAND") == []
    town.enter("PRVENROL", {2020: 300, 2021: 100})
    warnings = town.run()
    assert "less its pupils of any age" in warnings
    assert "more pupils than children of the level's ages: 2020" in warnings
    assert town.values("OUTSCHL")[:3] == approx([0, 500, 1000])


def test_centres_are_projected_apart_and_communes_share_on_two_keys(town):
    town.file.set("CDCLAST", 1)
    town.enter("CDCENROL", {2021: 200})
    town.write("COMENROL", "year commune", (2021, "East", 975), (2021, "West", 325))
    town.write("COMPOP", "year commune", (2020, "East", 5), (2020, "West", 5))
    town.write("COMCDC", "year commune", (2021, "East", 0), (2021, "West", 200))
    assert town.run() == ""
    assert town.values("TOTDEMAND", period=2025) == approx([3120])
    assert town.values("BYENROL", period=2025, scenario=TOTAL) == approx([2340, 780])
    assert town.values("OVERSUPPLY", period=2025) == approx([650, -650, 780, -780])
    assert town.values("CDCOVER", period=2025) == approx([-200, 200])


def test_a_commune_with_an_empty_key_is_not_taken_for_zero(town):
    town.write("COMPOP", "year commune", (2021, "East", 5), (2021, "West", 5))
    town.write("COMENROL", "year commune", (2021, "East", 975))
    assert "COMENROL is empty for a commune: 2021, West" in town.run()
    assert town.values("BYENROL") == []
    town.enter("COMENROL", {2021: 25}, commune="West")
    assert "Expected 1,300, and got 1,000" in town.run()


def test_the_population_can_come_from_another_file(town, cli):
    cli("new", "people")
    cli("dimension", "people", "PERIOD", "--first", 2020, "--last", 2025)
    cli("dimension", "people", "AGE", "--first", 0)
    cli("dimension", "people", "SEX", "--count", 2)
    cli("set", "people", "POP", 500)
    cli("set", "people", "POP", 250, "PERIOD=2025")
    town.file.clear("POP")
    town.run({"run.popfile": "people.host"})
    assert town.values("DEMAND", period=2025) == approx([400, 250])


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("OUTSCHL", 3000, "Expected at most 2,000, and got 3,000"),
        ("ENTAGE", 6, "need POP at ages 6 to 7, and AGE is 0 to 3"),
        ("GRADEAGE", 2, "it is 2 for First and 2 for Second"),
        ("FIRSTGR", 2, "must start at grade 1 .* It is 2 for All grades"),
        ("CDCENROL", 10, "need POP at ages 0 to 5"),
    ],
)
def test_bad_input_says_what_was_expected_and_what_came(town, name, value, message):
    town.file.set(name, value)
    with pytest.raises(hostui.Refusal, match=message):
        town.run()


def test_births_that_start_too_late_are_given_the_year_to_start_in(town):
    town.file.clear("POP")
    town.enter("BIRTHS", {2020: 100, 2021: 100})
    town.enter("DEATHRT", {2020: 0})
    said = town.run()
    assert "BIRTHS and DEATHS from 2018 on. First start PERIOD in 2018" in said
    assert "Enter 0 where there are no pupils" not in said
