"""The official ages, and a population that is entered as a total."""

import pytest
from pytest import approx

from tests.support.evidence import assert_adds_up
from tests.support.figures import cells, warnings_of
from tests.support.steady import steady, warning_that


@pytest.fixture
def secondary(empty):
    steady(empty, [(0, 0)], grades=range(7, 13))
    for age in range(12, 19):
        empty.set("POP", 2000, age=age)
    return empty


def ages(file):
    return [file.read(name)["value"].item() for name in ("ENTAGE", "ENDAGE")]


def test_the_ages_follow_from_the_grades(secondary):
    assert not warnings_of(secondary.run())
    assert ages(secondary) == [12, 17]
    assert [cells(secondary, name, "period")[2030] for name in ("ENTRT", "GER")] == [0.5, 0.5]
    assert "POP (2030, age 12)" in str(assert_adds_up(secondary, "ENTRANTS", period=2030))
    secondary.set("ENTAGE", 13)
    assert ages(secondary) == [13, 18]
    secondary.run()
    assert "POP (2030, age 13)" in str(assert_adds_up(secondary, "ENTRANTS", period=2030))


def test_the_ages_that_will_hold_are_shown_before_any_run(empty, menus):
    empty.set_dimension("GRADE", first=7, last=9)
    assert ages(empty) == [12, 14]
    assert empty.explain("ENDAGE").value == 14
    assert "14]" in menus(empty.path).type("eENDAGE<enter>")


@pytest.mark.parametrize(
    ("name", "age", "opening"),
    [("ENTAGE", 6, "ENTAGE is 6, too young for grade 7"), ("ENDAGE", 14, "ENTAGE and ENDAGE span")],
)
def test_ages_that_cannot_fit_are_named_and_mended(secondary, name, age, opening):
    secondary.set(name, age)
    for entry in warning_that(secondary.run(), opening).remedy.entries:
        secondary.set(entry.variable, entry.value)
    assert not warnings_of(secondary.run())
    assert ages(secondary) == [12, 17]


def test_an_entered_school_age_population_gives_the_ratio(school):
    school.clear("POP", age=7)
    school.set("SCHLPOP", 3200)
    assert "There is no GER" not in warnings_of(school.run())
    assert cells(school, "GER", "period")[2020] == approx(2400 / 3200)


def test_an_entered_entrance_age_population_does_without_pop(empty):
    steady(empty, [(0, 0)]).clear("POP")
    empty.set("ENTPOP", 1250)
    empty.set("ENTPOP", 1500, period=2025)
    empty.run()
    assert assert_adds_up(empty, "ENTRANTS", period=2025).value == approx(0.8 * 1500)
