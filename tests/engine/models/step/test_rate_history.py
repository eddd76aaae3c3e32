"""Histories in which grades open and close, kindergarten fills up, and regions split or merge."""

import numpy as np
import pytest
from pytest import approx

from engine.running.run_warning import Harm
from tests.support.evidence import assert_adds_up, from_origin
from tests.support.figures import array, cells
from tests.support.invariants import changed_by_a_longer_run, national
from tests.support.step_histories import (
    BASE,
    LAST,
    STEADY,
    YEARS,
    ahead,
    always,
    apply,
    opening_with,
    share_of,
    steady,
    system,
    warnings_after,
)


@pytest.mark.parametrize(("before", "repeaters_at_first"), [(0, 0), (0, 93.6), (np.nan, np.nan)])
def test_a_grade_that_opens_in_the_last_year_keeps_its_pupils(before, repeaters_at_first):
    enrolment, repeaters = steady()
    enrolment[:-1, 3] = repeaters[:-1, 3] = before
    repeaters[-1, 3] = repeaters_at_first
    file = system(A=(enrolment, repeaters, 1000))
    for method in ("mean", "auto"):
        assert "2020, Fourth" in opening_with("A grade has just", warnings_after(file, method))
        assert ahead(file)[:, 3] == approx(936, abs=0.5)
    assert "grade below" in str(assert_adds_up(file, "REPEATRT", period=2025, grade=4))


def test_a_school_that_adds_a_grade_a_year_goes_on_growing():
    enrolment, repeaters = steady(0, 0, grades=6)
    for grade in range(2, 6):
        enrolment[: YEARS - 4 + grade, grade] = 0
    file = system(A=(enrolment, repeaters, 1000))
    assert len(warnings_after(file)) == 1
    assert ahead(file).sum(axis=-1)[:3] == approx([5000, 6000, 6000])


def test_a_grade_that_closes_stays_closed():
    enrolment, repeaters = steady()
    enrolment[-1, 3] = repeaters[-1, 3] = np.nan
    file = system(A=(enrolment, repeaters, 1000))
    warnings = apply(file, opening_with("ENROL is empty", warnings_after(file)).remedy)
    assert "2020, Fourth" in opening_with("A grade has no pupils now", warnings)
    assert ahead(file) == always([*STEADY[:3], 0])


def kindergarten(coverage):
    enrolment, repeaters = steady(0, 0)
    enrolment[:, 0] *= coverage
    return system(first_grade=0, A=(enrolment, repeaters, 1000))


@pytest.mark.parametrize(
    "coverage",
    [np.linspace(0.5, 0.65, YEARS), np.linspace(0.9, 0.97, YEARS), [0] * (YEARS - 1) + [0.6]],
)
def test_first_grade_follows_the_children_as_kindergarten_fills(coverage):
    file = kindergarten(coverage)
    for method in ("linear", "logistic", "auto"):
        warnings_after(file, method)
        assert ahead(file)[:, 0].min() >= 600
        assert ahead(file)[:, 1] == approx(np.maximum(1000, array(file, "ENROL")[10:-1, 0, 0, 0]))
    assert ahead(file)[:, 1:] == always([1000] * 3)


@pytest.mark.parametrize("method", ["last", "mean", "smooth"])
def test_a_method_that_holds_kindergartens_promotion_says_so_and_offers_auto(method):
    coverage = np.linspace(0.5, 0.65, YEARS)
    file = kindergarten(coverage)
    warning = opening_with("Promotion above 100% is held", warnings_after(file, method))
    if method == "last":
        assert ahead(file)[:, 1] == approx(650 / coverage[-2])
    apply(file, warning.remedy)
    assert ahead(file)[:, 1] == approx(1000)
    assert warnings_after(kindergarten(0.6), method) == []


def test_a_plan_for_kindergarten_leaves_first_grade_alone_and_a_pin_wins():
    file = kindergarten(0.6)
    file.set("TARENT", "100%")
    file.set("DROPRT", "-10%", period=2033, grade=0)
    warnings = warnings_after(file, "target", **{"projrate.target_year": 2030})
    assert opening_with("The next grade follows the children", warnings)
    assert ahead(file)[:, 1] == approx([1000] * 13 + [1100, 1000])
    assert "outside school" in str(assert_adds_up(file, "DROPRT", period=2025, grade=0))
    file.set("TARDROP", 0)
    assert opening_with("TARDROP ends", warnings_after(file, "target")).harm == Harm.WRONG


def test_arrivals_are_in_the_back_test_and_a_longer_run_changes_none():
    file = kindergarten(np.linspace(0.5, 0.65, YEARS))
    past = from_origin(file, 2015)["auto"]
    assert list(past) == approx(3000 + np.linspace(590, 650, 5), rel=0.01)
    assert changed_by_a_longer_run(file, LAST, LAST + 5) == []


@pytest.mark.parametrize("first_grade", [0, 1])
def test_a_steady_negative_dropout_is_kept_by_every_method(first_grade):
    enrolment, repeaters = steady(0, 0)
    enrolment[:, 0] = 600
    file = system(first_grade, A=(enrolment, repeaters, 1000))
    for method in ("auto", "linear", "logistic"):
        assert len(warnings_after(file, method)) == first_grade
        assert ahead(file) == always([600, 1000, 1000, 1000])


@pytest.mark.parametrize(("year", "nothing"), [(2019, 0), (2020, np.nan)])
def test_a_split_takes_its_rates_from_both_parts(year, nothing):
    file = system(
        Old=share_of(1, year, 1, 0.6), New=share_of(1, year, nothing, 0.4), Far=share_of(2, 0, 1, 1)
    )
    (warning,) = warnings_after(file)
    assert f"split or merged: {year}, Old; {year}, New." in warning
    assert ahead(file) == always(0.6 * STEADY)
    assert ahead(file, region=1) == always(0.4 * STEADY)
    assert national(file, "TOTENROL") == approx(3 * STEADY.sum())
    assert national(file, "GER") == approx(STEADY.sum() / 4000)
    at = {"region": "New", "grade": 2}
    assert "together" in str(assert_adds_up(file, "PROMRT", period=year - 1, **at))
    assert "together" in str(assert_adds_up(file, "DROPRT", period=2030, **at))


def test_a_split_whose_population_is_by_the_new_boundaries_in_every_year():
    old, new = share_of(1, BASE, 1, 0.6), share_of(1, BASE, 0, 0.4)
    file = system(Old=(*old[:2], 600), New=(*new[:2], 400))
    assert len(warnings_after(file)) == 1
    assert ahead(file) == always(0.6 * STEADY)
    assert ahead(file, region=1) == always(0.4 * STEADY)


@pytest.mark.parametrize("nothing", [0, np.nan])
def test_a_merger_takes_its_rates_from_both_parts(nothing):
    file = system(Kept=share_of(1, BASE, 0.6, 1), Gone=share_of(1, BASE, 0.4, nothing))
    assert len(warnings_after(file)) == 1
    assert ahead(file) == always(STEADY)
    assert national(file, "TOTENROL") == approx(STEADY.sum())


def test_a_split_whose_population_keeps_the_old_boundaries():
    old, new = share_of(1, BASE, 1, 0.6), share_of(1, BASE, 0, 0.4)
    file = system(Old=(*old[:2], 1000), New=(*new[:2], np.nan))
    assert "2020, New" in opening_with("POP at age 6 is empty", warnings_after(file))
    assert ahead(file) == always(0.6 * STEADY)


def test_check_takes_neither_a_split_nor_a_fuller_kindergarten_for_a_mistake():
    assert system(Old=share_of(1, BASE, 1, 0.6), New=share_of(1, BASE, 0, 0.4)).check().empty
    (reason,) = kindergarten([0.5] * (YEARS - 1) + [0.8]).check()["reason"]
    assert "opened or expanded" in reason


def test_a_region_that_only_starts_to_report_is_no_split():
    file = system(Old=share_of(1, 0, 1, 1), Late=share_of(1, 2015, np.nan, 0.4))
    assert warnings_after(file) == []
    assert (2014, "Late") not in cells(file, "TOTENROL", "period", "region")
