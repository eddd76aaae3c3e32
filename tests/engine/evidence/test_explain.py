import math
import re

import pytest

import hostui
from engine.notation.arithmetic import calculate
from tests.support.country import country, simulated
from tests.support.schools import EXAMPLE, district, run

RATES = ("REPEATRT", "DROPRT", "PROMRT")


def worked_out(explanation):
    """What a calculator makes of the line of numbers."""
    numbers = explanation.equation[1].partition("= ")[2].replace(" x ", " * ")
    numbers = numbers.replace("exp", f"{math.e} ^ ")
    terms = [numbers] if "(" in numbers else re.split(r" (?=[-+] )", numbers)
    return sum(map(calculate, terms))


def assert_adds_up(file, name, **at):
    explanation = file.explain(name, **at)
    assert worked_out(explanation) == pytest.approx(explanation.value, rel=1e-4, abs=2e-6), (
        explanation
    )
    return explanation


@pytest.mark.parametrize("year", [2020, 2030])
def test_each_equation_gives_its_cell(sample, year):
    at = {"period": year, "sex": "Female"}
    for grade in (1, 6):
        for name in (*RATES, "REPEATERS", "DROPOUTS", *["ENROL"] * (year > 2024)):
            assert_adds_up(sample, name, grade=grade, **at)
    for name in ("ENTRT", "TOTENROL", "GER", "SCHLPOP", "ENTPOP", "ENTRANTS", "GRADUATES"):
        assert_adds_up(sample, name, **at)
    for name in ("TOTENROL_LO", "TOTENROL_HI") * (year > 2024):
        assert_adds_up(sample, name, **at)
    assert_adds_up(sample, "GPI", period=year)


@pytest.mark.parametrize("method", ["last", "mean", "smooth", "linear", "logistic", "target"])
def test_each_method_of_projrate(sample, method):
    sample.set("INCLUDE", "n", period=2018)
    sample.run("ESTIMATE", "PROJRATE", options={"projrate.method": method})
    for year in (2027, 2036):
        assert_adds_up(sample, "ENTRT", period=year, sex="Male")
        assert_adds_up(sample, "DROPRT", period=year, sex="Male", grade=6)
        explanation = assert_adds_up(sample, "REPEATRT", period=year, sex="Male", grade=2)
        assert explanation.options["projrate.method"] == method
        assert "100% - DROPRT" not in str(explanation)
        assert "(2023," in str(explanation)
        assert "(2018," not in str(explanation)


def test_a_rate_that_gave_way_to_a_pinned_one(sample):
    at = {"period": 2030, "sex": "Male", "grade": 2}
    sample.set("PROMRT", 0.8, **at)
    sample.run()
    assert "100% - REPEATRT - PROMRT" in str(assert_adds_up(sample, "DROPRT", **at))
    assert "Entered. No run changes it." in str(sample.explain("PROMRT", **at))


def test_the_uis_rule_and_schiefelbein(sample):
    enrolment, repeaters, children = simulated(4)
    enrolment[2, 2] *= 1.3
    file = country(A=(enrolment, repeaters, children))
    file.run(options={"estimate.negative_dropout": "uis"})
    for name in RATES[::2]:
        assert "/ k" in str(assert_adds_up(file, name, period=2001, grade=2))

    sample.run("ESTIMATE", options={"estimate.method": "schiefelbein"})
    for name in RATES:
        assert_adds_up(sample, name, period=2020, sex="Male", grade=2)
    assert "ENROLAGE (2020" in str(assert_adds_up(sample, "ENTRT", period=2020, sex="Male"))


def test_stepping_through_the_inputs_ends_at_what_was_entered(sample):
    explanation, places = sample.explain("ENROL", period=2027, sex="Male", grade=3), []
    while explanation.inputs:
        explanation = explanation.inputs[0]
        places.append(explanation.place)
    assert places == [f"ENROL ({year}, Male, Third)" for year in (2026, 2025, 2024)]
    assert explanation.source == "entered"


def test_any_computed_cell_names_its_module_run_and_options(cli, sample):
    text = cli("explain", sample.path, "gradrate", "year=2020", "sex=Male").stdout
    assert re.search(r"Computed by COHORT.*\nRun of \d{4}-.*\nIt read .*\nOptions: .*=fixed", text)
    sample.set_options({"cohort.method": "varying"})
    text = cli("explain", sample.path, "gradrate", "year=2020", "sex=Male").stdout
    assert "OUT OF DATE: cohort.method changed" in text
    assert "cohort.method=fixed" in text


def test_cells_that_were_not_computed(cli, empty):
    assert "Nothing was entered or computed" in str(empty.explain("ENROL", period=2020, grade=1))
    assert "The default" in str(empty.explain("ENDAGE"))
    assert "give PERIOD and GRADE too" in cli("explain", empty.path, "ENROL", status=1).stderr


@pytest.mark.parametrize(
    ("school", "year", "grade", "words"),
    [
        ("Valley High", 2026, 10, "the ratio into this grade"),
        ("Valley High", 2026, 9, "carried on"),
        ("Birch Hill Elementary", 2026, 0, "births in 2021"),
        ("Mill Lane Elementary", 2026, 2, "recovery"),
    ],
)
def test_a_schools_enrolment(sample_of, school, year, grade, words):
    with hostui.open(sample_of("ratios")) as file:
        at = {"region": school, "period": year}
        assert words in str(assert_adds_up(file, "ENROL", grade=grade, **at))
        assert_adds_up(file, "TOTENROL", **at)
        assert_adds_up(file, "TOTENROL_LO", **at)


@pytest.mark.parametrize("method", ["auto", "mean", "last", "pooled", "weighted"])
def test_a_ratio_lists_only_the_years_that_made_it(method):
    years = [*EXAMPLE, (118, 126, 97), (1, 1, 1), (90, 80, 70), (95, 85, 75)]
    file = district({"A": years, "B": [(50, 40, 30)] * 7}, until=2028)
    file.set("INCLUDE", "n", period=2025)
    run(file, method=method, years=3, weights="5,2,1")
    text = str(assert_adds_up(file, "RATIO", region="A", grade=1))
    used = ["2027"] if method == "last" else ["2027", "2024", "2023"]
    assert re.findall(r"YEARRATIO \((\d+)", text) == used


def test_one_key_in_the_grid_and_enter_steps_to_an_input(menus, sample):
    screen = menus(sample.path)
    assert "^E: explain" in screen.type("eENROL<enter><end>")
    first = screen.type("\x05")
    assert "Computed by EDPROJ" in first
    assert "projrate.method=auto" in screen.type("<down><enter>")
    assert "> REPEATRT (2015, Male, Sixth)" in screen.type("<end>")
    assert "next year's repeaters" in screen.type("<enter>")
    assert "Sixth, 2015:" in screen.type("e")
    for _ in range(3):
        screen.type("<esc>")
    assert screen.type("<up>") == first
    screen.type("<esc>")
    assert screen.type("/e") == first


def test_a_year_with_no_children_counted_keeps_its_entrants():
    enrolment, repeaters, children = simulated(4)
    children[1] = 0
    file = country(A=(enrolment, repeaters, children))
    file.run()
    entrants = assert_adds_up(file, "ENTRANTS", period=2001)
    assert entrants.value == pytest.approx(enrolment[1, 0] - repeaters[1, 0])
