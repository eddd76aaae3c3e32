import numpy as np
import pytest

import hostui
from tests.support.country import country, simulated
from tests.support.evidence import only_finding, scaled
from tests.support.schools import values
from tests.support.shared import shared

CELL = {"period": 2019, "sex": "Male", "grade": 3}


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


def test_a_cell_that_was_left_empty(sample):
    sample.clear("ENROL", **CELL)
    finding = only_finding(sample)
    assert (finding["kind"], finding["place"]) == ("empty", "ENROL (2019, Male, Third)")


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


def test_a_slip_names_its_cohort_only_in_enrolment(sample):
    for name in ("ENROL", "NREPEAT"):
        sample.set(name, values(sample, name, **CELL)[0] * 2, **CELL)
    reasons = sample.check().set_index("variable")["reason"]
    assert "Its cohort had" in reasons["ENROL"]
    assert "Its cohort had" not in reasons["NREPEAT"]
