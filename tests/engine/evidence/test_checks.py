import json

import pytest

from engine.evidence import checks
from engine.evidence.checks.slips import likely_slip
from engine.store.model import model_names
from tests.support.evidence import only_finding, scaled
from tests.support.schools import district, values

CELL = {"period": 2019, "sex": "Male", "grade": 3}


@pytest.mark.parametrize("model", model_names())
def test_the_samples_are_clean_and_an_empty_file_is_no_trouble(cli, model):
    cli("new", "sample.host", "--model", model, "--sample")
    cli("new", "empty.host", "--model", model)
    assert "Nothing looks wrong" in cli("check", "sample.host").stderr
    assert "no figures to check" in cli("check", "empty.host").stderr


@pytest.mark.parametrize(
    ("typed", "expected", "words"),
    [
        (128_146, 218_000, "218,146 with two digits swapped"),
        (318_146, 218_000, "218,146 with its first digit wrong"),
        (278_146, 218_000, "218,146 with its second digit wrong"),
        (2_181_146, 218_140, "218,146 with a digit too many"),
        (21_846, 218_000, "left out"),
        (218.146, 218_000, "218,146 meant"),
    ],
)
def test_the_likely_slip_is_named(typed, expected, words):
    assert words in likely_slip(typed, expected)


@pytest.mark.parametrize(
    ("name", "at"),
    [
        ("ENROL", CELL),
        ("ENROL", {"period": 2015, "sex": "Female", "grade": 6}),
        ("ENROL", {"period": 2024, "sex": "Female", "grade": 1}),
        ("NREPEAT", CELL),
        ("POP", {"period": 2020, "sex": "Male", "age": 6}),
        ("POP", {"period": 2033, "sex": "Male", "age": 10}),
    ],
)
@pytest.mark.parametrize("factor", [0.1, 2])
def test_a_slip_is_found_once_at_its_own_cell(sample, name, at, factor):
    sample.set(name, round(values(sample, name, **at)[0] * factor), **at)
    finding = only_finding(sample)
    assert (finding["kind"], finding["variable"]) == ("slip", name)
    assert at.items() <= finding["at"].items()


def test_a_dropped_digit_is_found_in_a_single_year():
    finding = only_finding(district({"A": [(310, 295, 28, 280)]}))
    assert finding["at"]["grade"] == 2


@pytest.mark.parametrize("years", ["period > 0", "period == 2020"])
def test_age_heaping(sample, years):
    scaled(sample, "POP", 1.25, f"age % 5 == 0 and {years}")
    found = sample.check()
    assert list(found["kind"]) == ["age heaping"] * 2
    assert "25% more people" in found["reason"][0]


def test_the_worst_comes_first_and_nothing_is_changed(cli, sample, monkeypatch):
    sample.set("ENROL", 60_000, **CELL)
    sample.set("ENROL", 900_000, period=2022, sex="Female", grade=5)
    before = sample.path.read_bytes()
    lines = cli("check", sample.path).stdout.splitlines()
    places = ["ENROL (2022, Female, Fifth)", "ENROL (2019, Male, Third)"]
    assert [line.partition(":")[0] for line in lines] == places
    assert [
        each["place"] for each in json.loads(cli("check", sample.path, "--json").stdout)
    ] == places
    assert sample.path.read_bytes() == before
    monkeypatch.setattr(checks, "MOST_FINDINGS", 1)
    assert "2 findings" in cli("check", sample.path).stderr
    assert list(sample.check()["place"]) == places[:1]


def test_enter_goes_to_the_cell_and_a_correction_clears_the_finding(menus, sample):
    right = values(sample, "ENROL", **CELL)[0]
    sample.set("ENROL", 9_810, **CELL)
    screen = menus(sample.path)
    screen.type("rc")
    assert "A digit may have been left out" in screen.words
    assert "Third, 2019: 9,810" in screen.type("<enter>")
    assert "Nothing looks wrong" in screen.type(f"{right:.0f}<enter><esc>")
