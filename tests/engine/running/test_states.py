"""Running modules, and what the home screen says of them."""

import pytest

import hostui
from engine.running.batch import Batch
from engine.running.runner import run_modules
from engine.store.projection import Projection
from tests.support.figures import cells


def states(file):
    return {name: (at["state"], at["detail"]) for name, at in file.info()["modules"].items()}


def test_an_empty_file_says_what_it_waits_for(empty):
    assert states(empty)["ESTIMATE"] == ("waiting", "ENROL and NREPEAT are empty")
    with pytest.raises(hostui.Refusal, match="ENROL and NREPEAT are empty"):
        empty.run()


def test_a_change_puts_only_its_readers_and_their_followers_out_of_date(sample):
    sample.run(options={"projrate.method": "target"})
    sample.set("TARREP", "1%", grade=1)
    now = states(sample)
    assert now["ESTIMATE"][0] == "done"
    assert now["PROJRATE"] == ("out of date", "TARREP changed")
    assert now["EDPROJ"] == now["COHORT"] == ("out of date", "follows PROJRATE")
    sample.undo()
    assert {state for state, _ in states(sample).values()} == {"done"}


def test_options_are_remembered_and_a_new_answer_needs_a_run(sample):
    sample.set_options({"COHORT.Method": "VARYING"})
    assert states(sample)["COHORT"] == ("out of date", "cohort.method changed")
    assert sample.run("cohort")[0].detail.startswith("varying rates")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cohort.method": "wavy"}, "'wavy' is not fixed or varying"),
        ({"cohort.metod": "fixed"}, "Did you mean cohort.method"),
        ({"estimate.dropout_share": 5}, "proportion from 0 to 1"),
        ({"cohort.last_grade": 9}, "the grades are 1 to 3"),
        ({"run.until": 1990}, "before 2020"),
        ({"run.until": 9999}, "can only run from 1800 to 2300"),
    ],
)
def test_a_bad_option_changes_nothing(school, options, message):
    before = school.path.read_bytes()
    with pytest.raises(hostui.Refusal, match=message):
        school.run(options=options)
    assert school.path.read_bytes() == before


def test_until_widens_the_years_and_never_narrows_them(school):
    school.run(until=2035)
    school.run(until=2025)
    assert school.info()["dimensions"]["PERIOD"]["levels"][-1] == 2035
    assert max(cells(school, "TOTENROL", "period")) == 2025


def test_results_go_when_their_inputs_do(school):
    school.run()
    school.clear("POP")
    school.run()
    assert max(year for year, _ in cells(school, "ENROL", "period", "grade")) == 2021


def test_an_edit_made_during_a_run_leaves_the_results_out_of_date(school):
    def meanwhile(doing, _share):
        if "COHORT" in doing:
            school.set("NREPEAT", 300, period=2021, grade=1)

    with Projection(school.path) as file:
        run_modules(Batch.of(file), progress=meanwhile)
    assert states(school)["ESTIMATE"] == ("out of date", "NREPEAT changed")
