"""A plan's figures do not depend on where it ends."""

import pytest
from pytest import approx

import hostui
from tests.support.figures import cells, warnings_of
from tests.support.steady import steady, warning_that, with_teachers


@pytest.fixture
def plan(empty):
    """6,000 pupils until 2034. In 2035, 200 more need five rooms at 10,000."""
    with_teachers(steady(empty, [(0, 0)])).set("POP", 1200, period=2035, age=6)
    empty.set("RESCOEF", 40, restype="Classrooms", coeftyp="Pupils, base")
    empty.set("UNITCOST", 10_000, period=2024, restype="Classrooms", costtyp="Type 1")
    empty.set("BUDGET", 640_000)
    return empty


def last_budget(file):
    return [cells(file, name, "period").get(2034) for name in ("CAPCOST", "TOTCOST", "FINGAP")]


@pytest.mark.parametrize("investment", ["growth", "stock"])
def test_a_run_that_stops_short_has_its_last_budget(plan, investment):
    assert not warnings_of(plan.run(until=2034, options={"cost.investment": investment}))
    assert last_budget(plan) == approx([50_000, 650_000, 10_000])


def test_so_has_a_file_that_ends_there_and_it_follows_the_next_years_population(plan):
    plan.set_dimension("PERIOD", last=2034)
    plan.run()
    assert last_budget(plan) == approx([50_000, 650_000, 10_000])
    plan.set("POP", 900, period=2020, age=18)
    assert plan.run("ESTIMATE", "PROJRATE", "EDPROJ", "COHORT")
    assert "out of date" in str(plan.table("COSTS")).lower()


def test_so_has_a_file_whose_population_is_linked(plan):
    with plan.save_as("linked.host") as linked:
        linked.clear("POP")
        linked.set_dimension("PERIOD", last=2034)
        linked.set_options({"run.popfile": plan.path})
        linked.run()
        assert last_budget(linked) == approx([50_000, 650_000, 10_000])


def test_a_last_year_with_no_total_is_explained(plan):
    assert "no total for 2035" in plan.run()[-1].detail
    assert "only if POP reaches a year further" in " ".join(str(plan.table("FINANCING")).split())


def test_targets_are_reached_in_ten_years_unless_a_year_is_set(plan):
    plan.set("RESCOEF", 30, restype="Teachers", coeftyp="Pupils, target")
    for until in (2030, 2035):
        states = plan.run(until=until)
        assert cells(plan, "PTR", "period")[2028] == approx(36)
    warning = warning_that(states, "The cost targets were taken to be reached in 2034")
    assert not warnings_of(plan.run(options=warning.remedy.options))
    assert cells(plan, "PTR", "period")[2028] == approx(36)


def test_a_region_borrows_prices_until_it_has_its_own():
    with hostui.new("two.host") as file:
        steady(file, [(0, 0), (0, 0)])
        file.set("RESCOEF", 40, restype="Teachers", coeftyp="Pupils, base")
        salary = {"restype": "Teachers", "costtyp": "Type 1"}
        file.set("UNITCOST", 4000, period=2024, region="Region B", **salary)
        file.set("UNITCOST", 6000, period=2032, region="Region A", **salary)
        file.run()
        costs = cells(file, "COSTCAP", "region", "period")
        assert [costs["Region A", year] for year in (2028, 2032)] == approx([100, 150])


def test_the_last_budget_follows_the_answers_of_this_very_run(plan):
    plan.set("TARENT", 0.9)
    plan.run(until=2034, options={"projrate.method": "target", "projrate.target_year": 2026})
    # 1,080 enter in 2035 and 900 leave: four and a half rooms.
    assert cells(plan, "CAPCOST", "period")[2034] == approx(45_000)
