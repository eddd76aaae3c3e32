import pytest
from pytest import approx

import hostui

CONSTANT = {"vital.birth_trend": "constant"}
LINEAR = {"vital.birth_trend": "linear", "vital.birth_years": 2}


@pytest.fixture
def town(town):
    town.enter("BIRTHS", {2020: 1000, 2021: 900})
    town.enter("DEATHS", {2020: 100, 2021: 45}, age=0)
    town.enter("DEATHS", {2021: 9}, age=1)
    return town


def test_cohorts_lose_their_deaths_and_then_keep_the_last_rates(town):
    assert "nearest younger age" in town.run(CONSTANT)
    assert town.values("POP", period=2021) == [855, 891]
    assert town.values("POP", period=2022) == approx([855, 855 * 0.99, 891 * 0.99])
    assert town.values("DEATHS", period=2022) == approx([45, 8.55, 8.91])


def test_migration_applies_to_the_survivors_in_its_own_year(town):
    town.enter("MIGRATRT", {2021: 0.1}, age=1)
    town.run(CONSTANT)
    assert town.values("MIGRANTS", age=1)[:2] == approx([89.1, 0])
    assert town.values("POP", period=2022, age=2) == approx([891 * 1.1 * 0.99])


def test_a_census_count_starts_a_cohort_and_gives_its_death_rate(town):
    town.enter("POP", {2021: 490}, age=2)
    town.enter("DEATHS", {2021: 10}, age=2)
    town.run(CONSTANT)
    assert town.values("POP", period=2022)[2:] == approx([891 * 0.98, 490 * 0.98])


def test_an_entered_growth_rate_or_figure_shifts_the_trend_from_then_on(town):
    town.enter("BIRTHGR", {2022: 0})
    town.enter("BIRTHS", {2024: 60})
    assert "entered in a projected year: 2024" in town.run(LINEAR)
    assert town.values("BIRTHS") == approx([1000, 900, 900, 900 * 7 / 8, 60, 50])


def test_a_year_called_projected_ends_the_history(town):
    town.enter("BIRTHS", {2022: 400})
    town.enter("HISTORIC", {2022: "p"})
    town.run(LINEAR)
    assert town.values("BIRTHS", period=2023) == approx([350])


def test_death_rates_follow_a_trend_down_to_zero_unless_pinned(town):
    town.enter("DEATHRT", {2024: 0.5}, age=0)
    town.run(CONSTANT | {"vital.death_trend": "linear"})
    assert town.values("POP", age=0) == approx([900, 855, 900, 900, 450, 900])
    town.run({"vital.death_trend": "exponential"})
    assert town.values("DEATHRT", period=2022, age=0) == approx([0.025])


def test_births_never_go_below_zero(town):
    town.enter("BIRTHS", {2021: 600})
    assert "falls below zero" in town.run(LINEAR)
    assert town.values("BIRTHS") == approx([1000, 600, 200, 0, 0, 0])


def test_an_empty_cell_of_the_history_loses_one_cohort_and_is_named(town):
    town.file.clear("DEATHS", period=2020)
    assert "DEATHS is empty: 2020, age 0" in town.run(CONSTANT)
    assert town.values("POP", period=2021) == [855]


def test_each_region_has_its_own_base_year():
    with hostui.new("two.host", "demand") as file:
        file.set_dimension("PERIOD", first=2020, last=2023)
        file.set_dimension("REGION", add=["North", "South"])
        file.set("DEATHRT", 0)
        for region, births in {"North": [10, 20], "South": [50, 50, 40]}.items():
            for year, value in enumerate(births, 2020):
                file.set("BIRTHS", value, period=year, region=region)
        assert file.run(options=LINEAR)[0].detail.startswith("base years 2021-2022")
        assert file.read("BIRTHS").query("period == 2023").value.tolist() == approx([40, 30])


def test_deaths_above_the_cohort_are_refused(town):
    town.enter("DEATHS", {2021: 901}, age=1)
    message = "2021, age 1. Expected at most the 900 children alive, and got 901"
    with pytest.raises(hostui.Refusal, match=message):
        town.run()
    assert town.values("POP") == []


def test_a_negative_count_and_ages_that_miss_birth_are_refused(town):
    with pytest.raises(hostui.Refusal, match="-5 is negative, and must be 0 or more"):
        town.enter("BIRTHS", {2020: -5})
    town.file.set_dimension("AGE", first=1)
    with pytest.raises(hostui.Refusal, match="AGE must start at 0, and it is 1 to 3"):
        town.run()


def test_an_entered_rate_holds_until_deaths_are_registered(town):
    town.file.clear("DEATHS")
    town.enter("BIRTHS", dict.fromkeys(range(2020, 2024), 1000))
    town.enter("DEATHRT", {2020: 0.1})
    town.enter("DEATHS", {2023: 9})
    assert "DEATHS is empty" not in town.run()
    assert town.values("POP", period=2023) == pytest.approx([991, 891, 801, 720])
