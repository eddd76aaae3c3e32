"""Odd years, reforms, runaway trends and idle entries: what is named, and what one key does."""

import numpy as np
import pytest
from pytest import approx

from engine.running.run_warning import Harm
from tests.support.evidence import assert_adds_up
from tests.support.figures import array, cells, enter
from tests.support.step_histories import (
    YEARS,
    ahead,
    apply,
    opening_with,
    steady,
    system,
    warnings_after,
)


def with_rates(repetition=0.12, dropout=0.05, entry=1.0):
    """A system that starts steady, with rates by year, or by year and grade, into each year."""
    repetition, dropout = (
        np.broadcast_to(np.c_[rate] if np.ndim(rate) else rate, (YEARS, 4))
        for rate in (repetition, dropout)
    )
    enrolment, repeaters = steady(repetition[0, 0], dropout[0, 0])
    for year in range(1, YEARS):
        repeaters[year] = enrolment[year - 1] * repetition[year]
        promoted = enrolment[year - 1] * (1 - repetition[year] - dropout[year])
        entrants = 1000 * np.broadcast_to(entry, YEARS)[year]
        enrolment[year] = repeaters[year] + [entrants, *promoted[:-1]]
    return enrolment, repeaters, 1000


def ending(usual, *latest):
    return [usual] * (YEARS - len(latest)) + [*latest]


def test_steady_figures_and_an_empty_region_get_no_warning():
    file = system(A=with_rates(), Empty=(*np.zeros((2, YEARS, 4)), 0))
    for method in ("auto", "last", "mean", "smooth", "linear", "logistic"):
        assert warnings_after(file, method) == []


def test_chance_in_many_small_regions_gets_no_warning_of_harm():
    chance = np.random.default_rng(0)
    pupils, enrolment, repeaters = np.full((60, 4), 40), [], []
    for _ in range(YEARS):
        again, moved, _ = np.moveaxis(chance.multinomial(pupils, [0.1, 0.85, 0.05]), -1, 0)
        pupils = again + np.c_[chance.poisson(40, 60), moved[:, :-1]]
        enrolment.append(pupils)
        repeaters.append(again)
    counts = zip(np.swapaxes(enrolment, 0, 1), np.swapaxes(repeaters, 0, 1), strict=True)
    assert warnings_after(system(**{f"R{at}": (*each, 40) for at, each in enumerate(counts)})) == []


@pytest.mark.parametrize("years_since", [0, 1])
def test_a_pandemic_year_is_named_and_one_key_leaves_it_out_whole(years_since):
    repetition = ending(0.12, 0, *[0.12] * years_since)
    entry = ending(1, 0.7, *[1] * years_since)
    file = system(Hit=with_rates(repetition, entry=entry), Spared=with_rates())
    (warning,) = (each for each in warnings_after(file) if each.remedy)
    year = 2020 - years_since
    assert f"unusual year: {year}, Hit." in warning and warning.harm == Harm.WRONG
    assert apply(file, warning.remedy) == []
    assert ahead(file, "REPEATRT") == approx(0.12)
    assert ahead(file, "ENTRT") == approx(1)
    assert ahead(file, "MARGIN") == approx(ahead(file, "MARGIN", region=1), rel=0.25)
    assert cells(file, "INCLUDE", "period", "region")[year, "Hit"] == "n"


@pytest.mark.parametrize("repetition", [0, 0.12])
def test_a_pandemic_of_two_years_is_left_out_by_one_key(repetition):
    file = system(A=with_rates(ending(0.12, *[repetition] * 2), entry=ending(1, 0.7, 0.82)))
    warning = opening_with(
        "The projection leans on an unusual year: 2019; 2020.", warnings_after(file)
    )
    assert apply(file, warning.remedy) == []
    assert ahead(file, "ENTRT") == approx(1)


@pytest.mark.parametrize("share", [0.94, 0.7])
@pytest.mark.parametrize("year", [2019, 2020])
def test_a_year_in_which_fewer_schools_reported_is_named(year, share):
    enrolment, repeaters = steady()
    enrolment[year - 2021] *= share
    repeaters[year - 2021] *= share
    file = system(A=(enrolment, repeaters, 1000))
    warning = opening_with(
        f"The projection leans on an unusual year: {year}.", warnings_after(file)
    )
    assert apply(file, warning.remedy) == []
    assert ahead(file)[-1] == approx(enrolment[0])


def test_a_reform_is_followed():
    file = system(A=with_rates(ending(0.12, 0, 0, 0), ending(0.05, 0.01, 0.01, 0.01)))
    assert warnings_after(file) == []
    assert ahead(file, "REPEATRT") == approx(0)
    assert assert_adds_up(file, "REPEATRT", period=2025, grade=1).value == 0
    assert ahead(file, "DROPRT")[:, :3] == approx(0.01)


def test_two_years_at_a_new_level_are_followed_and_can_be_left_out():
    file = system(A=with_rates(ending(0.12, 0, 0)))
    (warning,) = warnings_after(file)
    assert "taken to last: 2019; 2020." in warning and warning.harm == Harm.ASSUMED
    assert ahead(file, "REPEATRT").max() < 0.011
    assert apply(file, warning.remedy) == []
    assert ahead(file, "REPEATRT") == approx(0.12)


def test_a_dropout_rate_that_is_set_aside_is_named_and_can_be_used():
    dropout = np.full((YEARS, 4), 0.05)
    dropout[-1, 1] = 0.11
    file = system(A=with_rates(dropout=dropout))
    (warning,) = warnings_after(file)
    assert "set aside: 2019, Second." in warning
    assert ahead(file, "DROPRT")[:, 1] == approx(0.05)
    apply(file, warning.remedy)
    assert ahead(file, "DROPRT")[:, 1] == approx(0.11)


def test_one_odd_repetition_rate_is_named_and_can_be_left_out():
    repetition = np.full((YEARS, 4), 0.12)
    repetition[-1, 2] = 0.19
    file = system(A=with_rates(repetition))
    (warning,) = warnings_after(file)
    assert "odd latest value of REPEATRT: 2019, Third." in warning
    assert apply(file, warning.remedy) == []
    assert ahead(file, "REPEATRT") == approx(0.12)


def test_schools_that_begin_to_report_are_named():
    enrolment, repeaters = steady(0, 0)
    enrolment[-1] *= 1.1
    file = system(A=(enrolment, repeaters, 1000))
    warning = opening_with("Most grades gained pupils", warnings_after(file, "last"))
    apply(file, warning.remedy)
    assert ahead(file, "DROPRT") == approx(0)

    warning = opening_with(
        "Most grades gained", warnings_after(system(A=(enrolment[-3:], repeaters[-3:], 1000)))
    )
    assert warning.harm == Harm.WRONG

    enrolment[-1] *= 1.048 / 1.1
    file = system(A=(enrolment[-2:], repeaters[-2:], 1000))
    warning = opening_with("Most grades gain pupils", warnings_after(file))
    assert warning.harm == Harm.WRONG
    apply(file, warning.remedy)
    assert ahead(file, "DROPRT") == approx(0)


def test_typing_the_letters_that_include_shows_changes_nothing():
    file = system(A=with_rates(entry=ending(1, 0.95)))
    warnings_after(file)
    before = array(file, "ENROL")
    assert cells(file, "INCLUDE", "period")[2020] == "y"
    file.write("INCLUDE", file.read("INCLUDE"))
    assert warnings_after(file) == []
    assert array(file, "ENROL") == approx(before)


def test_a_logistic_on_rates_about_zero_stays_near_the_line():
    rates = np.array([0.05, -0.07, -0.5, 0.4, 0.55, 0.6, 1.33, 1.64, 1.55]) / 100
    enrolment, repeaters, _ = with_rates(dropout=[0, 0, *rates])
    file = system(A=(enrolment[1:], repeaters[1:], 1000))
    warnings_after(file, "logistic")
    line = np.polyval(np.polyfit(range(2011, 2020), rates, 1), 2034)
    assert ahead(file, "DROPRT")[-2, 0] == approx(line) == approx(0.056, abs=0.003)


def test_a_trend_that_runs_away_is_named():
    file = system(A=with_rates(dropout=0.0003 * 1.5 ** np.arange(YEARS)))
    warning = opening_with("The trend takes DROPRT far", warnings_after(file, "logistic"))
    assert warning.harm == Harm.WRONG
    assert apply(file, warning.remedy) == []


def test_entries_with_no_effect_are_named():
    file = system(A=with_rates())
    file.set("TARREP", "5%")
    unused = opening_with("TARREP was entered, but not used", warnings_after(file))
    assert unused.remedy.asks == ["projrate.target_year"]

    enter(file, "REPEATRT", 0.08, period=range(2020, 2036), grade=[2])
    file.set("UNUSUAL", "y", period=2025)
    file.set("INCLUDE", "y", period=2026)
    file.set("NREPEAT", 50, period=2027, grade=1)
    file.set("AGGENROL", 5, period=2020, grade=1)
    warnings = warnings_after(file, "target", **{"projrate.target_year": 2030})
    assert {warning.harm for warning in warnings} == {Harm.IGNORED}
    assert "cells: Second." in opening_with("TARREP has no effect", warnings)
    for name in ("UNUSUAL", "INCLUDE", "NREPEAT", "AGGENROL"):
        assert opening_with(name, warnings)
