import re

import pytest

import hostui
from tests.support.evidence import assert_adds_up
from tests.support.schools import EXAMPLE, district, run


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
