"""Boundaries that move, regions and grades that close, and a population that is counted anew."""

import numpy as np
import pytest
from pytest import approx

from engine.methods.grades import boundaries
from engine.running.run_warning import Harm
from tests.support.evidence import assert_adds_up
from tests.support.figures import enter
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


@pytest.mark.parametrize(("year", "children"), [(2020, "move"), (2019, "stay")])
def test_pupils_who_move_between_regions_neither_drop_out_nor_arrive(year, children):
    small, large = share_of(1, year, 1, 1.2), share_of(1, year, 4, 3.8)
    if children == "stay":
        small, large = (*small[:2], 1000), (*large[:2], 4000)
    file = system(Small=small, Large=large, Far=share_of(2, 0, 1, 1))
    for method in ("last", "auto"):
        (warning,) = warnings_after(file, method)
        assert f"boundary changes: {year}, Small; {year}, Large." in warning
        assert ahead(file) == always(1.2 * STEADY)
        assert ahead(file, region=1) == always(3.8 * STEADY)
    assert "together" in str(
        assert_adds_up(file, "PROMRT", period=year - 1, region="Small", grade=2)
    )


def test_gains_and_losses_in_other_grades_or_among_many_regions_are_no_boundary_change():
    pupils = np.full((8, 40, 1, 4), 1000.0)
    in_other_grades = pupils.copy()
    in_other_grades[-1, 0, 0, 1] += 500
    in_other_grades[-1, 1, 0, 3] -= 500
    assert boundaries.find_changes(in_other_grades) == []
    pupils[-1] *= np.resize([1.2, 0.8], 40)[:, None, None]
    assert boundaries.find_changes(pupils) == []


@pytest.mark.parametrize(("pupils", "children"), [(0, 0), (0, np.nan), (np.nan, np.nan)])
def test_a_region_that_closed_is_named_and_counts_as_nobody(pupils, children):
    closed = (*share_of(1, 2019, 1, pupils)[:2], share_of(1, 2019, 1, children)[2])
    file = system(Closed=closed, Open=share_of(2, 0, 1, 1))
    (warning,) = warnings_after(file)
    assert "taken to have closed: 2019, Closed." in warning
    assert national(file, "TOTENROL")[YEARS - 2 :] == approx(2 * STEADY.sum())
    assert national(file, "GER") == approx(STEADY.sum() / 4000)
    assert national(file, "GIRLG") == approx(0.9 * STEADY[-1] / 1000)


def test_a_region_that_stops_reporting_is_asked_about_and_one_key_closes_it():
    file = system(Silent=(*share_of(1, 2019, 1, np.nan)[:2], 1000), Open=share_of(2, 0, 1, 1))
    (warning,) = warnings_after(file)
    assert "not yet reported?" in warning and "2019, Silent." in warning
    assert national(file, "TOTENROL") == approx(3 * STEADY.sum())
    (warning,) = apply(file, warning.remedy)
    assert "taken to have closed" in warning
    assert national(file, "TOTENROL")[YEARS - 2 :] == approx(2 * STEADY.sum())


def test_a_region_that_merged_is_not_said_to_run_away():
    file = system(Kept=share_of(1, 2019, 0.6, 1), Gone=share_of(1, 2019, 0.4, 0))
    file.run()
    assert [warning.harm for warning in file.warnings()] == [Harm.ASSUMED]


def test_an_abolished_last_grade_is_named_with_the_step_that_gives_graduates_again():
    enrolment, repeaters = steady()
    enrolment[-3:, 3] = repeaters[-3:, 3] = 0
    file = system(A=(enrolment, repeaters, 1000))
    (warning,) = warnings_after(file)
    assert "nobody graduates" in warning and "end GRADE at 3" in warning
    file.set_dimension("GRADE", last=3)
    assert warnings_after(file) == []
    assert ahead(file, "GRADUATES") == approx(0.9 * STEADY[2])


@pytest.mark.parametrize("keyed", [[BASE], range(2010, BASE + 1)])
def test_a_census_keyed_over_a_linked_population_leaves_the_entrants_steady(keyed):
    file = system(A=(*steady(), 1000))
    file.save_as("people").close()
    file.clear("POP")
    file.link("POP", "people.host")
    enter(file, "POP", 800, period=keyed, age=range(6, 10))
    warning = opening_with("POP jumps", warnings_after(file))
    assert "linked file" in warning and warning.harm == Harm.ASSUMED
    assert ahead(file) == always(STEADY)
    assert "POP jumps" in str(assert_adds_up(file, "ENTRT", period=2025))

    warning = opening_with("POP jumps", warnings_after(file, "last"))
    assert warning.harm == Harm.WRONG
    assert ahead(file, "ENTRT") == approx(1000 / 800)
    apply(file, warning.remedy)
    assert ahead(file) == always(STEADY)


def test_a_census_that_later_years_follow_leaves_the_entrants_steady():
    file = system(A=(*steady(), share_of(1, BASE, 1, 1.2)[2]))
    (warning,) = warnings_after(file)
    assert "entrants were taken not to: 2020." in warning
    assert ahead(file) == always(STEADY)
    assert changed_by_a_longer_run(file, LAST, LAST + 5) == []


@pytest.mark.parametrize("year", [2021, 2025])
def test_a_jump_in_the_population_ahead_is_followed_and_named(year):
    file = system(A=(*steady(), share_of(1, year, 1, 1.2)[2]))
    (warning,) = warnings_after(file)
    assert f"entrants jump with it: {year}." in warning
    assert ahead(file, "ENTRANTS")[-1] == approx(1200)
