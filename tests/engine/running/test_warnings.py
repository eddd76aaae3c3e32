"""Warnings: their order, their cells, their remedies, and entries that had no effect."""

import json
import shlex
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hostui
from engine.evidence.checks.entered_counts import GRAVE_EXCESS
from engine.methods import outliers, screening
from engine.models import step
from tests.support.invariants import copy_of
from tests.support.schools import values

CELL = {"period": 2019, "region": "Region 1", "sex": "Male", "grade": 3}


def warnings_of(states):
    return [warning for state in states for warning in state.warnings]


def test_the_sample_is_clean_and_says_which_entries_it_keeps_unused(cli, sample):
    said = cli("run", sample.path).stderr
    assert "Warning" not in said
    assert "Kept for later, and not used: TARREP, TARDROP and TARENT." in said


def test_targets_that_no_run_uses_are_named_with_the_command_that_uses_them(cli, sample):
    sample.set("TARREP", "2%")
    (line,) = (line for line in cli("run", sample.path).stderr.splitlines() if "Warning" in line)
    assert line.startswith("Warning: TARREP was entered, but not used.")
    _, *command = shlex.split(line.partition("Use the targets: ")[2])
    assert "TARREP" not in cli(*command).stderr
    assert values(sample, "REPEATRT", **CELL | {"period": 2035}) == [0.02]


def test_a_remedy_needs_the_answers_that_only_the_planner_has(cli, school):
    school.set("TARREP", "2%")
    school.run()
    (warning,) = (warning for warning in school.warnings() if warning.unused)
    with pytest.raises(hostui.Refusal, match=r"needs projrate\.target_year"):
        school.remedy(warning)
    number = school.warnings().index(warning) + 1
    cli("warnings", school.path, number, "--apply", "-O", "projrate.target_year=2025")
    assert values(school, "REPEATRT", period=2025, grade=1) == [0.02]


def test_one_undo_takes_back_a_remedy_that_makes_entries_and_its_run(school):
    school.set("ENDAGE", 7)
    school.run()
    before = school.warnings()
    school.remedy(before[0])
    assert "Run of" in str(school.explain("GER", period=2025))
    school.undo()
    assert (values(school, "ENDAGE"), school.warnings()) == ([7], before)
    assert school.info()["modules"]["EDPROJ"]["state"] == "done"
    school.redo()
    assert values(school, "ENDAGE") == [8]
    assert values(school, "GER", period=2020) == [2400 / 3000]


def test_an_entry_that_is_kept_unused_is_named_again_when_it_changes(cli, sample):
    sample.set("TARREP", "2%")
    sample.run()
    cli("warnings", sample.path, 1, "--keep")
    assert warnings_of(sample.run()) == []
    sample.set("TARREP", "3%", grade=1)
    assert [warning.unused for warning in warnings_of(sample.run())] == [("TARREP",)]
    sample.keep_unused("tarrep")
    assert warnings_of(sample.run()) == []


def test_a_pinned_result_that_nothing_follows_from_is_named(sample):
    sample.set("GRADUATES", 5, period=2030)
    (warning,) = warnings_of(sample.run())
    assert warning.startswith("GRADUATES was entered, but not used.")
    assert "in place of the result" in warning


def test_an_input_of_a_waiting_module_is_named_with_what_it_waits_for(school):
    school.set("BUDGET", 1000)
    (warning,) = (warning for warning in warnings_of(school.run()) if warning.unused)
    assert warning.startswith("BUDGET was entered, but not used. COST cannot run: UNITCOST")


def test_a_run_of_one_module_leaves_the_inputs_of_the_others_alone(sample):
    sample.set("TARREP", "2%")
    assert warnings_of(sample.run("ESTIMATE")) == []


def test_a_grave_slip_comes_first_with_its_cell(cli, sample):
    sample.set("TARREP", "2%")
    (pupils,) = values(sample, "ENROL", **CELL)
    sample.set("ENROL", pupils * 10, **CELL)
    sample.run()
    listed = json.loads(cli("warnings", sample.path, "--json").stdout)
    (slip,) = (each for each in listed if each["text"].startswith("ENROL looks mistyped"))
    assert (slip["harm"], slip["variable"], slip["cells"]) == ("wrong", "ENROL", [CELL])
    order = ["wrong", "ignored", "missing", "assumed"]
    harms = [each["harm"] for each in listed]
    assert harms == sorted(harms, key=order.index)
    assert listed == [sample.warning_details(warning) for warning in sample.warnings()]
    assert "\n  2019, Male, Third" in cli("warnings", sample.path, listed.index(slip) + 1).stdout


@given(st.integers(0, 1000), st.floats(-0.04, 0.04), st.sampled_from([30, 400, 90_000]))
def test_screening_lets_no_grave_slip_through(seed, growth, size):
    chance = np.random.default_rng(seed)
    counts = chance.poisson(
        size * np.exp(growth * np.arange(8))[:, None, None, None], (8, 40, 2, 6)
    )
    counts = counts.astype(float)
    counts[chance.integers(0, 8, 40), np.arange(40), 1, 2] *= np.exp(chance.normal(0, 0.8, 40))
    is_grave = outliers.slips(counts, cohorts=True, grades=True).excess > GRAVE_EXCESS
    assert screening.has_sharp_change(counts)[is_grave.any(axis=(0, 2, 3))].all()


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        (["7"], 1, "There is no warning 7"),
        (["--apply"], 2, "Give the NUMBER"),
        (["1", "-O", "a=b"], 2, "-O goes with --apply"),
    ],
)
def test_a_wrong_call_of_warnings(cli, sample, words, status, said):
    assert said in cli("warnings", sample.path, *words, status=status).stderr


def test_a_corrected_method_is_announced_once_and_only_if_figures_change(sample, monkeypatch):
    def correct(note, factor):
        *earlier, cost = step.MODULES
        corrected = replace(
            cost,
            corrections=(*cost.corrections, note),
            calculate=lambda run: {
                name: factor * each for name, each in cost.calculate(run).items()
            },
        )
        monkeypatch.setattr(step, "MODULES", (*earlier, corrected))

    correct("Nothing here changes.", 1)
    assert warnings_of(sample.run()) == []
    correct("Everything is dearer.", 1.01)
    (notice,) = warnings_of(sample.run())
    assert notice.startswith("COST has been corrected")
    assert notice.endswith("printed. Everything is dearer.")
    assert warnings_of(sample.run()) == []


@pytest.mark.parametrize(
    ("model", "name", "at"),
    [
        ("ratios", "NEWPLACES", {"region": "Valley High"}),
        ("demand", "CAPACITY", {}),
        ("caseload", "LOST", {}),
    ],
)
def test_an_entry_after_the_last_year_is_named_and_one_key_reaches_it(sample_of, model, name, at):
    with copy_of(sample_of(model)) as file:
        last = file._file.dimensions["PERIOD"].last
        file.set(name, 10, period=last + 3, **at)
        file.set_dimension("PERIOD", last=last)
        (warning,) = (each for each in warnings_of(file.run()) if each.unused)
        assert warning.startswith(f"{name} was entered for {last + 3}, but not used.")
        assert not any(each.unused for each in warnings_of(file.remedy(warning)))


def test_series_that_merely_reach_further_than_the_plan_are_not_named(sample):
    sample.set_dimension("PERIOD", last=2035)
    assert warnings_of(sample.run()) == []


def test_entries_that_are_all_at_hidden_levels_are_named(sample_of):
    with copy_of(sample_of("caseload")) as file:
        file.set_dimension("PERIOD", first=1972)
        (warning,) = warnings_of(file.run())
        assert warning.startswith("LOST was entered, but not used. The entries are all at hidden")
