import pandas as pd
import pytest

import hostui

FIRST = pd.DataFrame({"year": 2020, "region": "North", "grade": [1, 2], "value": [50, 40]})


def levels(file, name):
    return file.definitions("dimension")[name].split(": ")[1]


@pytest.fixture
def new():
    with hostui.new("new.host") as file:
        yield file


def test_levels_that_were_set_stay_through_a_first_import(new):
    new.set_dimension("PERIOD", first=2020, last=2050)
    new.set_dimension("GRADE", first=1, last=6)
    new.define("dimension", "REGION", names="South; East")
    report = new.write("ENROL", FIRST)
    assert levels(new, "PERIOD") == "2020 to 2050"
    assert levels(new, "GRADE") == "1 to 6"
    assert levels(new, "REGION") == "South, East, North"
    assert "GRADE keeps 4 levels" in str(report)


def test_a_dimension_left_as_shipped_takes_the_levels_of_the_source(new):
    new.define("dimension", "GRADE", total="All grades")
    new.write("ENROL", FIRST)
    found = [levels(new, name) for name in ("PERIOD", "GRADE", "REGION")]
    assert found == ["2020", "1 to 2", "North"]


def test_the_end_of_a_run_stays():
    with hostui.new("new.host") as file:
        file.set_options({"run.until": 2120})
        file.write("ENROL", FIRST)
        assert levels(file, "PERIOD").endswith("to 2120")


def test_two_sexes_that_were_set_are_not_put_together(new):
    new.set_dimension("SEX", count=2)
    with pytest.raises(hostui.Refusal, match="was set to Male and Female"):
        new.set("ENROL", 5, sex="Both sexes")


def test_years_that_were_set_stay_when_months_are_imported():
    with hostui.new("clinic.host", "caseload") as file:
        file.set_dimension("PERIOD", first=2020, last=2022)
        file.write("ACCEPTORS", pd.DataFrame({"period": ["2020-01", "2020-02"], "value": 5}))
        assert levels(file, "PERIOD") == "2020-01 to 2022-12"


def test_an_open_group_is_not_taken_for_one_of_the_ages_that_were_set():
    with hostui.new("people.host", "pop") as file:
        file.set_dimension("AGE", last=100)
        census = pd.DataFrame({"year": 2020, "sex": "Male", "age": ["78", "79", "80+"], "value": 5})
        with pytest.raises(hostui.Refusal, match="80"):
            file.write("POP", census)
