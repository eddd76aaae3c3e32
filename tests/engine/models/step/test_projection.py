"""PROJRATE's methods, EDPROJ and COHORT, on cases small enough to work out by hand."""

import math

import numpy as np
import pytest
from pytest import approx

import hostui
from tests.support.figures import array, cells, enter, warnings_of

YEARS, REPETITION = [2020, 2021, 2022, 2024, 2025], [0.30, 0.27, 0.28, 0.22, 0.20]


@pytest.fixture
def history(empty):
    """One grade. The rate of 2023 is an outlier, and is left out."""
    repeaters = 1000 * np.array([0.1, *REPETITION[:3], 0.9, *REPETITION[3:]])
    enter(empty, "ENROL", 1000, period=range(2020, 2027), grade=[1])
    enter(empty, "NREPEAT", repeaters[:, None], period=range(2020, 2027), grade=[1])
    empty.set_dimension("PERIOD", last=2050)
    empty.set("INCLUDE", "n", period=2023)
    return empty


def projected(file, method, **options):
    chosen = {f"projrate.{name}": value for name, value in {"method": method, **options}.items()}
    file.run("ESTIMATE", "PROJRATE", options=chosen)
    return cells(file, "REPEATRT", "period")


def test_last_and_mean(history):
    assert projected(history, "last")[2040] == approx(0.2)
    assert projected(history, "mean")[2026] == approx(sum(REPETITION) / 5)


def test_a_line_uses_the_true_years_and_stops_at_zero(history):
    (slope, level), covariance = np.polyfit(YEARS, REPETITION, 1, cov=True)
    rates = projected(history, "linear")
    assert rates[2030] == approx(level + slope * 2030)
    assert rates[2050] == 0
    assert array(history, "TREP").item() == approx(slope / math.sqrt(covariance[0, 0]))
    errors = REPETITION - (level + slope * np.array(YEARS))
    assert array(history, "DWREP").item() == approx(sum(np.diff(errors) ** 2) / sum(errors**2))


def test_a_logistic_is_a_line_in_the_log_odds(history):
    slope, level = np.polyfit(YEARS, [math.log(r / (1 - r)) for r in REPETITION], 1)
    assert projected(history, "logistic")[2050] == approx(1 / (1 + math.exp(-level - slope * 2050)))


def test_a_rate_of_zero_does_not_break_the_logistic(history):
    history.set("NREPEAT", 0, period=2026)
    assert 0 < projected(history, "logistic")[2030] < 0.2


def test_a_weak_trend_is_named(history):
    history.set("NREPEAT", 300, period=2026)
    states = history.run(options={"projrate.method": "linear"})
    assert "The trend in REPEATRT is weak" in warnings_of(states)


def test_a_target_is_reached_in_a_straight_line_and_held(history):
    history.set("TARREP", "10%")
    rates = projected(history, "target", target_year=2030)
    assert [rates[year] for year in (2026, 2028, 2030, 2050)] == approx([0.18, 0.14, 0.1, 0.1])
    with pytest.raises(hostui.Refusal, match=r"target_year is 2021.*after 2026"):
        projected(history, "target", target_year=2021)


def test_enrolment_and_its_indicators(school):
    school.run(options={"projrate.method": "last"})
    following = [1000 + 0.2 * 1100, 0.75 * 1100 + 0.125 * 850, 0.8 * 850 + 0.1 * 700]
    assert array(school, "ENROL")[2].ravel() == approx(following)
    assert cells(school, "GER", "period")[2022] == approx(sum(following) / 3000)
    assert cells(school, "TOTENROL", "period")[2020] == 2400
    assert cells(school, "GRADUATES", "period")[2021] == approx(0.9 * 700)
    assert array(school, "DROPOUTS")[1].ravel() == approx([55, 63.75, 0])
    assert array(school, "REPEATERS")[2].ravel() == approx([220, 106.25, 70])


def test_a_pinned_rate_outlives_runs_and_moves_the_enrolment(school):
    school.run(options={"projrate.method": "last"})
    school.set("REPEATRT", "50%", period=2021, grade=1)
    school.run()
    assert array(school, "REPEATRT")[1:3, 0, 0, 0] == approx([0.5, 0.2])
    assert array(school, "ENROL")[2].ravel()[:2] == approx([1550, 0.45 * 1100 + 106.25])


def test_the_entrance_age_alone_projects_but_gives_no_ratio(school):
    school.clear("POP", age=7)
    assert "There is no GER" in warnings_of(school.run())
    assert school.read("GER").empty and 2030 in cells(school, "TOTENROL", "period")


def test_parity_is_the_girls_ratio_over_the_boys(sample):
    ratio = array(sample, "TOTENROL") / array(sample, "SCHLPOP")
    assert array(sample, "GPI") == approx(ratio[..., 1] / ratio[..., 0])


def test_a_bad_region_stops_no_other(school):
    school.set_dimension("REGION", add=["Broken"])
    school.set("ENROL", 0, region="Broken", period=2020)
    school.set("ENROL", 10, region="Broken", period=2021)
    assert "Broken" in warnings_of(school.run(options={"projrate.method": "last"}))
    assert array(school, "ENROL")[2, 0, 0, 0] == approx(1220)


def test_a_cohort_with_no_wastage(empty):
    empty.set("REPEATRT", 0)
    empty.set("DROPRT", 0)
    empty.run("COHORT")
    names = ("GRADRATE", "ONTIME", "YRSSCHL", "SYGRAD", "SYGRAD2", "IORATE")
    assert [cells(empty, name, "period")[2020] for name in names] == [1000, 1000, 6, 6, 6, 1]


def test_survival_and_an_earlier_last_grade(school):
    school.run(options={"cohort.last_grade": 2})
    second = 0.75 / 0.8
    assert array(school, "SURVIVAL")[0].ravel()[:2] == approx([1, second])
    assert cells(school, "GRADRATE", "period")[2020] == approx(1000 * second * 0.8 / 0.875)


def test_repetition_of_everybody_is_a_warning(school):
    school.set("REPEATRT", "100%", period=2025, grade=2)
    assert "Repetition is 100% or more: 2025, Second" in warnings_of(school.run())
    assert {2024, 2025} & cells(school, "GRADRATE", "period").keys() == {2024}
