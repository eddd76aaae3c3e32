import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hostui
from engine.evidence import checks
from engine.evidence.checks.slips import likely_slip
from engine.store.model import model_names
from tests.support.country import country, simulated
from tests.support.schools import EXAMPLE, district, values
from tests.support.shared import shared

CELL = {"period": 2019, "sex": "Male", "grade": 3}


def only_finding(file):
    (finding,) = file.check().to_dict("records")
    return finding


def scaled(file, name, factor, where="period > 0"):
    frame = file.read(name, entered=True)
    frame.loc[frame.eval(where), "value"] *= factor
    file.write(name, frame.round())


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


def test_repeaters_above_last_years_enrolment(sample):
    before = values(sample, "ENROL", **CELL | {"period": 2018})[0]
    sample.set("NREPEAT", before + 1, **CELL)
    assert (
        f"repeaters, but the grade had only {before:,.0f} pupils in 2018"
        in only_finding(sample)["reason"]
    )


def test_a_cohort_that_grows_every_year_is_one_finding():
    enrolment, repeaters, children = simulated(6)
    enrolment[:, 3] *= 1.5
    finding = only_finding(country(A=(enrolment, repeaters, children)))
    assert (finding["kind"], finding["at"]["grade"]) == ("cohort grows", 4)
    assert "in Third in" in finding["reason"]
    assert "4 other years too" in finding["reason"]


def test_a_population_in_thousands_shows_in_the_intake(sample):
    scaled(sample, "POP", 0.001)
    found = sample.check()
    assert list(found["kind"]) == ["intake"] * 2
    assert "children of age 6" in found["reason"][0]


@pytest.mark.parametrize(("years", "turns"), [("period >= 2020", False), ("period == 2020", True)])
def test_a_year_in_which_coverage_jumps(sample, years, turns):
    for name in ("ENROL", "NREPEAT"):
        scaled(sample, name, 1.2, years)
    finding = only_finding(sample)
    assert (finding["kind"], finding["at"]["period"]) == ("coverage", 2020)
    assert ("turns back" in finding["reason"]) == turns


@pytest.mark.parametrize("years", ["period > 0", "period == 2020"])
def test_age_heaping(sample, years):
    scaled(sample, "POP", 1.25, f"age % 5 == 0 and {years}")
    found = sample.check()
    assert list(found["kind"]) == ["age heaping"] * 2
    assert "25% more people" in found["reason"][0]


def test_a_cell_that_was_left_empty(sample):
    sample.clear("ENROL", **CELL)
    finding = only_finding(sample)
    assert (finding["kind"], finding["place"]) == ("empty", "ENROL (2019, Male, Third)")
    for last, grade in (((120, None, 91), 1), ((120, 99, None), 2)):
        finding = only_finding(district({"A": [*EXAMPLE[:2], last]}))
        assert (finding["kind"], finding["at"]["grade"]) == ("empty", grade)


def test_schools_left_out_of_a_year():
    steady = [(100, 100, 100)] * 6
    absent = [*steady[:3], (), *steady[4:]]
    found = district({"A": steady, "B": steady, "C": absent, "D": absent}).check()
    assert {where["period"] for where in found["at"]} == {2024, 2025}
    assert "2 schools, against 4 the year before" in " ".join(found["reason"])


def test_a_schools_intake_against_births_and_its_untaught_grades():
    file = district({"A": [(200, 200, 0)] * 6, "B": [(0, 90, 90)] * 6})
    for year in range(2016, 2022):
        file.set("BIRTHS", 220 if year < 2020 else 600, period=year, region="A")
    assert "far from the 600 births" in " ".join(file.check()["reason"])
    assert {where["region"] for where in file.check()["at"]} == {"A"}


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


COUNT = st.none() | st.sampled_from([0, 1, 7.5, 300, 1e14])


@settings(max_examples=12)
@given(st.lists(st.lists(st.tuples(COUNT, COUNT, COUNT), max_size=5), min_size=2, max_size=2))
def test_any_figures_can_be_checked(schools):
    with district({"A": [EXAMPLE[0]], "B": schools[0], "C": schools[1]}) as file:
        found = file.check()
        assert np.isfinite(found["in_doubt"].astype(float)).all()
        assert not any(
            "nan" in reason.lower().split() or "inf" in reason for reason in found["reason"]
        )


def test_guatemala_is_clean_and_many_slips_at_once_are_all_found():
    with hostui.new("guatemala.host") as file:
        file.set("ENTAGE", 7)
        file.set("ENDAGE", 12)
        for name, source in (
            ("ENROL", "enrolment"),
            ("NREPEAT", "repeaters"),
            ("POP", "population"),
        ):
            file.import_file(name, shared("guatemala", f"{source}.csv"))
        assert len(file.check()) <= 5
        planted = file.read("ENROL").sample(12, random_state=0)
        planted["value"] = np.where(
            np.arange(12) % 2, planted["value"] + 1e5, planted["value"] // 10
        )
        file.write("ENROL", planted)
        found = list(file.check().query("variable == 'ENROL'")["at"])
        assert all(cell in found for cell in planted.drop(columns="value").to_dict("records"))
