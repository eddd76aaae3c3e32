import numpy as np
import pytest

import hostui
from engine.running.run_warning import Harm
from tests.support.schools import district, run, values

STEADY = [(200,) * 6] * 10


def with_lasting_loss(year):
    """Every class loses a fifth in one year, and stays so small until it leaves."""
    return [
        tuple(160 if 0 <= now - year <= grade else 200 for grade in range(6)) for now in range(10)
    ]


@pytest.mark.parametrize("method", ["auto", "mean", "last"])
def test_steady_schools_get_no_warning(method):
    assert run(district({"A": STEADY, "B": STEADY}, until=2050), method=method) == ""


def test_the_sample_gets_no_warning(sample_of):
    with hostui.open(sample_of("ratios")) as file:
        assert run(file) == ""


def test_chance_and_a_steady_trend_get_no_warning():
    chance = np.random.default_rng(0)
    entrants = chance.poisson(80 * 1.03 ** np.arange(15), (5, 15))
    schools = {
        f"S{n}": [
            (cohorts[year : year + 6][::-1] + chance.integers(-3, 4, 6)).tolist()
            for year in range(10)
        ]
        for n, cohorts in enumerate(entrants)
    }
    assert run(district(schools, until=2050)) == ""


@pytest.mark.parametrize("method", ["auto", "mean"])
@pytest.mark.parametrize("year", [6, 9])
def test_a_pandemic_year_is_named_and_one_key_leaves_it_out(apply_remedy, year, method):
    file = district({"A": with_lasting_loss(year), "B": with_lasting_loss(year)}, until=2037)
    (warning,) = file.run(options={"ratios.method": method})[0].warnings
    assert warning.startswith(f"The projection leans on an unusual year: {2021 + year}.")
    assert not apply_remedy(file, warning)
    assert values(file, "RATIO") == pytest.approx([1] * 10)
    assert values(file, "ENTRY")[-14:] == pytest.approx([200] * 14)
    assert values(file, "ALLENROL")[-1] == pytest.approx(2400)


def test_a_year_that_is_left_out_does_not_widen_the_range():
    files = [
        district({"A": [*STEADY[:6], (pupils,) * 6, *STEADY[7:]]}, until=2033)
        for pupils in (200, 100)
    ]
    for file in files:
        file.set("INCLUDE", "n", period=2027)
        file.run()
    assert values(files[0], "TOTENROL_HI") == values(files[1], "TOTENROL_HI")


def test_a_small_entry_grade_alone_makes_a_year_unusual():
    assert "unusual year: 2030" in run(
        district({"A": [*STEADY[:9], (140, *[200] * 5)]}, until=2035)
    )


def test_a_dip_is_named_without_its_rebound():
    file = district({"A": [*STEADY[:8], (160,) * 6, STEADY[9]]}, until=2035)
    assert "an unusual year: 2029." in run(file)


def test_a_closure_is_given_as_the_likely_cause():
    schools = {name: [(48,) * 6] * 7 + [(60,) * 6] for name in "ABCD"}
    file = district({**schools, "E": [(48,) * 6] * 7}, until=2034)
    assert "2028. A school closed or opened then" in run(file)


def test_one_schools_odd_year_is_named_among_many(apply_remedy):
    file = district({"Big": [(9000,) * 6] * 10, "A": with_lasting_loss(9)}, until=2035)
    (warning,) = file.run()[0].warnings
    assert warning.startswith("A school's ratios lean on one unusual year: 2030, A.")
    assert not apply_remedy(file, warning)
    assert values(file, "RATIO", region="A") == [1] * 5


def test_a_kindergarten_that_doubles_with_its_pre_kindergarten_is_named():
    file = district({"A": [(18, 60, 60, 60)] * 7 + [(36, 60, 60, 60)]}, lowest=-1, until=2032)
    assert "far beyond its history: 2029, Kinder. The likely cause is a RATIO" in run(
        file, method="mean"
    )


@pytest.mark.parametrize(
    ("name", "value", "at", "words"),
    [
        ("ENTRY", 2000, {"period": 2031}, "beyond its history: 2031, Kinder. It was entered in"),
        ("RATIO", 0.095, {"grade": 2}, "collapses to under half of its history: 2031, Second."),
        ("BIRTHS", 20, {"period": 2026}, "2031, Kinder. It comes from BIRTHS"),
        ("BIRTHRT", 1.2, {}, "more pupils than children were born: 2031"),
    ],
)
def test_a_result_far_from_its_history_is_named_with_its_cause(name, value, at, words):
    file = district({"A": STEADY}, until=2033)
    file.set("BIRTHS", 200)
    file.set(name, value, **at)
    warnings = list(file.run()[0].warnings)
    if name == "BIRTHS":  # A slip goes before what it causes.
        assert "BIRTHS looks mistyped: 2026" in warnings.pop(0)
    assert words in warnings[0]
    assert warnings[0].harm == Harm.WRONG


def test_an_entry_grade_that_is_held_against_its_trend_is_named(apply_remedy):
    file = district({"A": [(100 + 10 * year, 90 + 10 * year) for year in range(8)]}, until=2030)
    (warning,) = file.run(options={"ratios.method": "mean"})[0].warnings
    assert not apply_remedy(file, warning)
