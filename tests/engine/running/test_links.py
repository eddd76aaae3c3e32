import os
import shutil
from pathlib import Path

import numpy as np
import pytest

import hostui
from benchmarks.population_accuracy import enter_prospects
from engine.store.projection import Projection
from tests.support.figures import array, cells, enter, warnings_of
from tests.support.shared import shared


@pytest.fixture
def people(sample_of):
    with hostui.open(sample_of("pop", "people.host")) as file:
        yield file


@pytest.fixture
def linked(school, people):
    school.clear("POP")
    assert "people" not in warnings_of(school.run(options={"run.popfile": "people"}))
    return school


def state(file, module="EDPROJ"):
    found = file.info()["modules"][module]
    return found["state"], found["detail"]


def aged(people, age, year, region=None):
    rows = people.read("POP").query(f"age == {age} and period == {year}")
    return (rows[rows.region == region] if region else rows).value.sum()


def test_regions_and_sexes_are_summed_where_there_is_one(linked, people):
    assert cells(linked, "ENTPOP", "period")[2025] == pytest.approx(aged(people, 6, 2025))
    assert state(linked)[0] == "done"


def test_a_lone_region_takes_its_namesake_and_a_stranger_is_told(linked, people):
    linked.set_dimension("REGION", rename={"Region 1": "coast"})
    assert "people" not in warnings_of(linked.run())
    expected = aged(people, 6, 2025, region="Coast")
    assert cells(linked, "ENTPOP", "period")[2025] == pytest.approx(expected)
    linked.set_dimension("REGION", rename={"coast": "Cost"})
    assert "has no REGION Cost, so the total of its 3 was taken" in warnings_of(linked.run())


def test_the_shipped_name_does_not_take_one_region_of_several_unnoticed(empty, people):
    people.set_dimension("REGION", rename={"Coast": "Region 1"})
    assert "Only Region 1 was taken, of the 3" in empty.link("POP", "people")


def test_regions_are_matched_by_name(empty, people):
    empty.set_dimension("REGION", add=["Highlands", "Isles", "Capital"])
    assert "no REGION Isles" in empty.link("POP", "people")
    taken = array(empty, "POP")[0, :, 0, 1]
    expected = [aged(people, 6, 2020, region=name) for name in ("Highlands", "Capital")]
    assert taken[[0, 2]] == pytest.approx(expected) and np.isnan(taken[1])


def test_a_changed_source_makes_the_run_out_of_date(linked, people):
    before = cells(linked, "ENTPOP", "period")[2030]
    people.describe("No figure changes")
    assert state(linked)[0] == "done"
    people.set("TFR", 6, period=2020)
    assert state(linked, "ESTIMATE") == ("out of date", "POP of people.host changed")
    assert "people.host is out of date. Run POP there" in warnings_of(linked.run())
    people.run()
    assert state(linked)[0] == "out of date"
    assert "people" not in warnings_of(linked.run()) and state(linked)[0] == "done"
    assert cells(linked, "ENTPOP", "period")[2030] > before


@pytest.mark.parametrize(("first", "last"), [(2010, 2030), (2000, 2010)])
def test_a_source_that_starts_too_late_is_refused_with_both_years(empty, people, first, last):
    empty.set_dimension("PERIOD", first=first, last=last)
    with pytest.raises(hostui.Refusal, match=f"starts in 2015, and this file starts in {first}"):
        empty.link("POP", "people")


def test_a_late_source_may_continue_entered_years_and_an_early_end_is_named(empty, people):
    empty.set_dimension("PERIOD", first=2014, last=2045)
    empty.set("POP", 7, period=2014)
    assert "ends in 2040. Run that file until 2045" in empty.link("POP", "people")


def test_an_absent_source_falls_back_to_the_copy(linked, people):
    before = linked.read("ENROL")
    people.close()
    os.remove("people.host")
    assert state(linked)[0] == "done"
    said = warnings_of(linked.run(options={"run.popfile": "people.host"}))
    assert "people.host is not there, so the copy of POP from the last run was used" in said
    assert linked.read("ENROL").equals(before)


def test_entered_cells_win_and_the_run_says_so(linked):
    linked.set("POP", 5, period=2025, age=6)
    assert "POP has 1 entered cell, used in place of" in warnings_of(linked.run())
    assert cells(linked, "ENTPOP", "period")[2025] == 5


def test_the_link_ends_with_none_and_undo_brings_it_back(linked):
    linked.set_options({"run.popfile": "none"})
    assert linked.read("POP").empty
    linked.undo()
    assert state(linked)[0] == "done"


def test_both_files_can_move_together_or_be_reached_another_way(linked, people):
    Path("work/plans").mkdir(parents=True)
    people.save_as("work/census").close()
    linked.link("POP", "work/census")
    linked.save_as("work/plans/plan").close()
    shutil.move("work", "moved")
    Path("shortcut").symlink_to("moved/plans")
    with hostui.open("shortcut/plan") as moved:
        assert moved.info()["options"]["run.popfile"] == "moved/census.host"
        assert "census" not in warnings_of(moved.run())


@pytest.mark.parametrize(
    ("source", "message"), [("nowhere", "There is no file"), ("empty", "is this file itself")]
)
def test_a_wrong_source_is_refused(school, source, message):
    with pytest.raises(hostui.Refusal, match=message):
        school.run(options={"run.popfile": source})


def test_a_source_that_was_never_run_is_refused(school):
    hostui.new("census", "pop", sample=True).close()
    with pytest.raises(hostui.Refusal, match="no figures for this file's levels"):
        school.run(options={"run.popfile": "census"})


def test_two_sexes_cannot_be_had_from_one(sample, school):
    with pytest.raises(hostui.Refusal, match="it has both sexes together"):
        sample.link("POP", school.path)


def test_an_open_age_group_is_not_taken_for_one_age(empty, people):
    empty.set_dimension("AGE", first=78, last=81)
    empty.link("POP", "people")
    assert {*empty.read("POP").age} == {78, 79}


def test_a_stored_path_to_another_computer_is_never_followed(linked):
    with Projection(linked.path) as file, file.change("Craft") as change:
        record = {"path": "/" + os.path.abspath("people.host"), "variable": "POP"}
        change.put_record("link", "POP", record)
    assert linked.info()["options"]["run.popfile"] is None


def test_files_that_follow_each_other_still_run(school):
    school.run()
    with school.save_as("twin") as twin:
        twin.link("POP", school.path)
        school.link("POP", "twin")
        assert {each.state for each in (*twin.run(), *school.run())} <= {"done", "waiting"}


def test_another_variable_can_be_linked_and_outlives_runs_question(school, sample):
    sample.define("variable", "CHILDREN", like="POP")
    sample.set("CHILDREN", 600)
    school.clear("POP")
    school.link("POP", sample.path, theirs="CHILDREN")
    school.run(options={"run.popfile": sample.path})
    assert cells(school, "ENTPOP", "period")[2025] == 1200
    with pytest.raises(hostui.Refusal, match="another kind of value"):
        school.link("ENROL", sample.path, theirs="REPEATRT")
    with pytest.raises(hostui.Refusal, match="is negative"):
        school.link("BUDGET", sample.path, theirs="FINGAP")


def price_teachers(file, year):
    file.set("RESCOEF", 30, restype="Teachers", coeftyp="Pupils, base")
    file.set("UNITCOST", 6000, restype="Teachers", costtyp="Type 1", period=year)


def test_edfile_gives_cost_the_enrolment_of_another_file(empty, sample):
    price_teachers(empty, 2020)
    empty.run(options={"run.edfile": sample.path})
    pupils = array(sample, "TOTENROL")[5:16].sum(axis=-1, keepdims=True)
    assert array(empty, "TOTCOST") == pytest.approx(200 * pupils)
    graduates = array(sample, "ENTRANTS") * array(sample, "GRADRATE")
    years = (graduates * array(sample, "SYGRAD2")).sum(-1) / graduates.sum(-1)
    assert array(empty, "SYGRAD2")[..., 0] == pytest.approx(years[5:16])
    sample.set("BUDGET", 1)
    assert state(empty, "COST")[0] == "done"
    sample.set("NREPEAT", 1, period=2024)
    assert state(empty, "COST")[0] == "out of date"


def test_edfile_with_other_grades_is_pointed_out(empty, sample):
    price_teachers(empty, 2020)
    empty.set_dimension("GRADE", last=9)
    said = warnings_of(empty.run(options={"run.edfile": sample.path}))
    assert "GRADE is 1 to 6 in" in said
    assert "and 1 to 9 here" in said


def test_edfile_does_without_cohort(empty):
    with hostui.new("pupils") as source:
        enter(source, "TOTENROL", 900, period=range(2020, 2031))
    price_teachers(empty, 2020)
    assert "SYGRAD2 is empty" in warnings_of(empty.run(options={"run.edfile": "pupils"}))
    os.remove("pupils.host")
    assert "the copy of TOTENROL" in warnings_of(empty.run())
    assert {*cells(empty, "TOTCOST", "period").values()} == {180_000}


def test_the_menus_ask_for_the_file_and_remember_it(menus, school, people):
    school.clear("POP")
    app = menus(school.path)
    assert "Take the population from which file?" in app.type("ri<enter>")
    assert "enrolment for COST" not in app.type("people<enter>")
    while "Finished" not in app.type("<enter>"):
        assert "RUN" in app.screen
    assert "people.host" in app.type("<enter>ePOPFILE") and state(school)[0] == "done"


def test_guatemala_goes_from_its_census_to_a_budget(cli):
    """The unit costs are invented: 30 pupils to a teacher at 6,000, and 35 to a room at 20,000."""
    with hostui.new("people", "pop") as people:
        enter_prospects(people, shared("wpp"), 2000, "Guatemala")
        people.run(options={"pop.mortality": "un-latin-america"})
    cli("new", "plan")
    for variable, name in (("ENROL", "enrolment"), ("NREPEAT", "repeaters")):
        cli("import", "plan", variable, shared("guatemala", f"{name}.csv"))
    with hostui.open("plan") as plan:
        plan.set("ENTAGE", 7)
        plan.set("ENDAGE", 12)
        price_teachers(plan, 2014)
        plan.set("RESCOEF", 35, restype="Classrooms", coeftyp="Pupils, base")
        plan.set("RESCOEF", 1, restype="Classrooms", coeftyp="Capital")
        plan.set("UNITCOST", 20_000, restype="Classrooms", costtyp="Type 1", period=2014)
        cli("run", "plan", "--until", 2030, "-O", "run.popfile=people")
        assert {each["state"] for each in plan.info()["modules"].values()} == {"done"}

        # The UN's own population gives the same children within 5%, by another route.
        with plan.save_as("published") as published:
            published.import_file("POP", shared("guatemala", "population.csv"))
            published.run()
            assert array(plan, "SCHLPOP") == pytest.approx(array(published, "SCHLPOP"), rel=0.05)
        pupils = array(plan, "TOTENROL")[10:].sum(axis=(1, 2))
        assert pupils[0] == 2_417_429
        expected = pupils[:-1] * 200 + np.maximum(np.diff(pupils), 0) / 35 * 20_000
        assert array(plan, "TOTCOST")[10:-1].sum(axis=(1, 2)) == pytest.approx(expected)
    assert f"{expected[-1]:,.0f}" in cli("table", "plan", "COSTS").stdout


@pytest.mark.parametrize("way", ["../private/draft.host", "shortcut.host"])
def test_a_source_outside_the_folder_is_named_before_a_run_and_by_it(
    cli, menus, linked, people, way
):
    assert "POP from people.host" in cli("run", "empty").stderr
    people.set("POP", 7, period=2025)
    for folder in ("private", "inbox"):
        Path(folder).mkdir()
    private = Path(shutil.copy("people.host", "private/draft.host")).absolute()
    Path("inbox/shortcut.host").symlink_to(private)
    with Projection(shutil.copy("empty.host", "inbox")) as file, file.change("Forge") as change:
        change.put_record("link", "POP", {"path": way, "variable": "POP"})
    assert "outside this folder" in menus("inbox/empty").words
    with hostui.open("inbox/empty") as received:
        assert f"from {private}, outside its folder" in warnings_of(received.run())
        again = received.run()
        assert Path(way).name in again[0].detail and "outside its" not in warnings_of(again)
