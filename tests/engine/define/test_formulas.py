import pytest
from pytest import approx

import hostui
from tests.support.figures import array, cells, rows_of


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("sum(ENROL, GRADE)", {2020: 2400, 2021: 2650}),
        ("growth(sum(enrol, grade))", {2021: 2650 / 2400 - 1}),
        ("lag(at(ENROL, GRADE='Second')) * 50%", {2021: 400, 2022: 425}),
        ("at(ENROL, GRADE=(2, 3)) / at(POP, AGE=6)", {2020: 1.4, 2021: 1550 / 900}),
        ("max(mean(ENROL, GRADE) - 850, 0) ^ 2", {2020: 0, 2021: (100 / 3) ** 2}),
        ("sum(ENROL, GRADE) / (ENTAGE - 6)", {}),
    ],
)
def test_a_formula_is_worked_out(school, formula, expected):
    school.define("variable", "MINE", formula=formula)
    assert cells(school, "MINE", "period") == approx(expected)


def test_variables_are_aligned_by_dimension_name(school):
    school.define("variable", "MINE", formula="POP / ENROL")
    assert school.info()["variables"]["MINE"]["dimensions"][-2:] == ["GRADE", "AGE"]
    assert cells(school, "MINE", "period", "grade", "age")[2021, 3, 6] == approx(900 / 700)


def test_it_follows_its_inputs_and_a_ratio_is_totalled_by_weight(school):
    school.define("variable", "SHARE", formula="NREPEAT / ENROL", unit="%")
    school.set("NREPEAT", 370, period=2021, grade=1)
    assert array(school, "SHARE")[1].ravel()[0] == approx(370 / 1100)
    assert ["2021", "33.6", "11.8", "8.6", "20.0"] in rows_of(school.table("SHARE"))


def test_a_cycle_is_refused_by_name(school):
    school.define("variable", "A", formula="ENROL")
    school.define("variable", "B", formula="A + 1")
    with pytest.raises(hostui.Refusal, match="A -> B -> A"):
        school.define("variable", "A", formula="B * 2")


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("__import__('os').system('touch made')", "is not a formula"),
        ("ENROL.real", "is not a formula"),
        ("(" * 240 + "1" + ")" * 240, "is not a formula"),
        ("ENROLL * 2", "no variable ENROLL"),
        ("sum(ENROL, AGE)", "ENROL is not by AGE"),
        ("sum(REPEATRT, GRADE)", "never summed"),
        ("at(POP, AGE=99)", "no level '99'"),
        ("SOURCE + 1", "holds text"),
    ],
)
def test_a_bad_formula_is_refused(school, formula, message):
    with pytest.raises(hostui.Refusal, match=message):
        school.define("variable", "MINE", formula=formula)
    assert "MINE" not in school.definitions("variable")
