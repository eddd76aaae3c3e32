from pathlib import Path

import pandas as pd
import pytest

import hostui
from tests.support.keys import keyed


def made(name):
    with hostui.open("north") as file:
        return file.read(name)["value"].item()


def levels(name):
    with hostui.open("north") as file:
        return file.definitions("dimension")[name].partition(": ")[2]


@pytest.mark.parametrize(("age", "first", "last"), [("", 12, 17), (15, 15, 20)])
def test_the_ages_follow_from_the_grades_or_the_answer(menus, age, first, last):
    app = menus()
    assert "Entrance age? [12]" in app.type("n" + keyed("north", "step", 2020, 2030, 7, 12))
    assert "Type an age from 0 to 30" in app.type(keyed(31)) + app.type("<^U>")
    app.type(keyed(age, "", ""))
    assert (made("ENTAGE"), made("ENDAGE")) == (first, last)
    assert levels("AGE") == levels("ENAGE") == f"5 to {max(last, 18)}"


def test_demand_keeps_the_age_of_grade_one(menus):
    app = menus()
    assert "Entrance age? [5]" in app.type("n" + keyed("north", "demand", "", "", 0, 11))
    app.type(keyed(6, "", ""))
    assert made("ENTAGE") == 7


def test_escape_goes_back_one_question_and_keeps_the_answers(menus):
    app = menus()
    app.type("n" + keyed("north", "step", 2020, 2030, 7, 12))
    for question in ("Last grade? [12]", "[7]", "[2030]", "[2020]", "[step]", "[north]"):
        assert question in app.type("<esc>")
    assert "Entrance age? [13]" in app.type(keyed("", "", "", "", 8, ""))
    assert "Welcome" in app.type("<esc>" * 7) and not Path("north.host").exists()


def test_levels_that_were_typed_stay_and_the_others_follow_an_import(menus):
    menus().type("n" + keyed("north", "step", 2020, 2050, "", "", "", "", ""))
    with hostui.open("north") as file:
        file.write("ENROL", pd.DataFrame({"year": 2020, "grade": [1, 2], "value": 50}))
    assert (levels("PERIOD"), levels("GRADE")) == ("2020 to 2050", "1 to 2")
