"""Check's worst findings among a run's warnings: each cause is named, and only once."""

import numpy as np
import pytest

import hostui
from engine.methods import misplaced_years
from tests.support.evidence import scaled
from tests.support.figures import enter
from tests.support.step_histories import steady, system


def named(file):
    file.run()
    return " ".join(file.warnings())


def test_a_copied_year(sample):
    sample.write("ENROL", sample.read("ENROL").query("period == 2023").assign(period=2024))
    assert "same as the year before: 2024." in named(sample)
    assert sample.check()["kind"][0] == "copied"


def test_steady_or_capped_counts_are_no_copy():
    counts = np.tile([900.0, 800, 700, 600], (8, 1, 1, 1))
    assert not misplaced_years.copied(counts).any()
    counts *= np.linspace(1, 1.2, 8)[:, None, None, None]
    counts[-2:] = 120
    assert not misplaced_years.copied(counts).any()


def test_swapped_sexes_are_told_from_one_slip(sample):
    for name in ("ENROL", "NREPEAT"):
        scaled(sample, name, 0.85, "sex == 'Female' and period <= 2024")
    year = sample.read("ENROL").query("period == 2024")
    sample.write("ENROL", year.replace({"sex": {"Male": "Female", "Female": "Male"}}))
    assert "swapped: 2024." in (said := named(sample)) and "mistyped" not in said
    assert sample.check()["kind"][0] == "sexes"
    sample.write("ENROL", year)
    scaled(sample, "ENROL", 0.1, "period == 2024 and sex == 'Male' and grade <= 2")
    assert "mistyped" in (said := named(sample)) and "swapped:" not in said


def test_a_class_that_is_wrong_for_both_sexes(sample):
    scaled(sample, "ENROL", 0.5, "period == 2024 and grade == 6")
    assert "a year before: 2024, Male, Sixth; 2024, Female, Sixth." in named(sample)
    assert list(sample.check()["kind"][:2]) == ["class"] * 2


def test_a_population_with_a_digit_too_many():
    assert "far fewer entrants than children" in named(system(A=(*steady(), 10_000)))


def test_percentages_entered_as_repeaters():
    enrolment, repeaters = steady(0.105)
    file = system(A=(enrolment.round(), 100 * repeaters / enrolment, 1000))
    assert "NREPEAT looks like percentages" in named(file)


@pytest.mark.parametrize(
    ("shares", "repeating", "is_slip", "is_unusual"),
    [
        ([0.6, 1, 1, 1], 1, False, True),
        ([0.7, 1, 0.6, 1], 0, False, True),
        ([1.6, 1, 1, 1], 1, True, False),
        ([0.1, 1, 1, 1], 1, True, False),
        ([0.7, 1, 10, 1], 0, True, True),
    ],
)
def test_a_base_year_is_mistyped_or_unusual_and_both_only_for_two_causes(
    shares, repeating, is_slip, is_unusual
):
    enrolment, repeaters = steady(0.05, entrants=10_000)
    enrolment[-1] *= shares
    repeaters[-1] *= repeating
    said = named(system(A=(enrolment, repeaters, 10_000)))
    assert ("mistyped" in said, "leans on an unusual year" in said) == (is_slip, is_unusual)


def test_one_schools_slip_makes_no_unusual_year():
    pupils = np.full((2, 8, 4), 400.0)
    pupils[0, -1, 2] = 1400
    with hostui.new("schools", "ratios") as file:
        enter(file, "ENROL", pupils, region=["A", "B"], period=range(2015, 2023), grade=range(4))
        (state,) = file.run(until=2026)
    assert "mistyped: 2022, A, Second" in (said := " ".join(state.warnings))
    assert "leans on" not in said
