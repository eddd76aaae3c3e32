import pytest

from tests.support.country import country, simulated
from tests.support.evidence import assert_adds_up

RATES = ("REPEATRT", "DROPRT", "PROMRT")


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


def test_a_year_with_no_children_counted_keeps_its_entrants():
    enrolment, repeaters, children = simulated(4)
    children[1] = 0
    file = country(A=(enrolment, repeaters, children))
    file.run()
    entrants = assert_adds_up(file, "ENTRANTS", period=2001)
    assert entrants.value == pytest.approx(enrolment[1, 0] - repeaters[1, 0])
