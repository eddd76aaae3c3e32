"""Sweep and the ranking, against cases that are worked by hand."""

import csv
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import hostui
from engine.what_if.trials import Trials
from tests.support.figures import rows_of
from tests.support.sector import costed_system


@pytest.fixture
def plan():
    with costed_system() as file:
        yield file


def test_two_inputs_give_a_table_and_a_graph(plan):
    before = Path("plan.host").read_bytes()
    ratios, salaries = np.array([27, 30, 45]), np.array([800, 1000])
    swept = plan.sweep("FINGAP PERIOD=2030", {"PTR LEVEL=Primary": ratios, "SALARY": salaries})
    assert swept.to_frame().to_numpy() == approx(np.outer(2700 / ratios + 35, salaries) - 100_000)
    assert "# SALARY 800" in str(swept) and Path("plan.host").read_bytes() == before


def test_several_results_and_factors_from_the_command_line(cli, plan):
    results = ("--result", "ALLCOST", "--result", "FINGAP PERIOD=2030")
    cli("sweep", "plan", *results, "--vary", "SALARY", "--values", "x0.5,x2", "-o", "a.csv")
    _, *rows = csv.reader(Path("a.csv").read_text().splitlines())
    figures = [[float(cell) for cell in row[1:]] for row in rows]
    assert figures == [approx([312_500, -37_500]), approx([1_250_000, 150_000])]


def test_assumptions_are_ranked_by_how_far_each_moves_the_result(plan):
    changes = plan.sweep("FINGAP").to_frame()
    by_name = {label.split(":")[0]: list(row) for label, row in changes.iterrows()}
    cost = 5 * 125_000
    assert by_name["PTR"] == approx([cost / 0.9 - cost, cost / 1.1 - cost])
    assert by_name["SALARY"] == approx([-cost / 10, cost / 10])
    assert by_name["BUDGET"] == approx([50_000, -50_000])
    assert [name for name in by_name if name in ("PTR", "SALARY", "BUDGET")] == [
        "PTR",
        "SALARY",
        "BUDGET",
    ]


@pytest.mark.parametrize(
    ("model", "name", "at", "value", "result"),
    [
        ("step", "REPEATRT", {"grade": 1, "period": 2030}, 0.2, "TOTCOST PERIOD=2032"),
        ("sector", "TFR", {"period": 2027}, 2.0, "ALLCOST PERIOD=2035"),
        ("pop", "TFR", {"period": 2025}, 2.0, "TOTPOP PERIOD=2040"),
        ("ratios", "RATIO", {"grade": 3}, 1.1, "ALLENROL PERIOD=2030"),
        ("demand", "BIRTHS", {"period": 2022}, 20_000, "TOTDEMAND PERIOD=2030"),
        ("caseload", "DROPRT", {"period": 1975}, 0.3, "VISITS PERIOD=1980"),
        ("microsim", "REPEATRT", {"period": 2000}, 0.3, "ENROL PERIOD=2010"),
    ],
)
def test_a_trial_is_what_a_run_would_give(sample_of, model, name, at, value, result):
    """For the microsimulation, that needs the same random numbers in every trial."""
    cells = " ".join([name, *(f"{key}={level}" for key, level in at.items())])
    variable, year = result.split(" PERIOD=")
    with hostui.open(sample_of(model)) as file:
        if model == "microsim":
            file.set_options({"microsim.persons": "2000"})
            file.set_dimension("PERIOD", last=2010)
        tried = (
            file.sweep(result, {cells: [value, value / 2, value]}).to_frame().iloc[:, 0].tolist()
        )
        file.set(name, value, **at)
        file.run()
        expected = file.read(variable).query(f"period == {year}")["value"].sum()
    assert tried[0] == tried[2] == approx(expected) and tried[1] != tried[0]


def test_only_the_modules_between_the_input_and_the_result_run_again(plan):
    def modules(name, result):
        trials = Trials(plan._file, [result], lambda *_: None)
        return [module.name for module in trials.following([name])]

    assert modules("SALARY", "FINGAP") == ["FINANCE"]
    assert modules("PTR", "FINGAP") == ["RESOURCES", "FINANCE"]
    assert modules("ENTRT", "TOTENROL") == ["PUPILS"]


def test_wrong_calls(cli, plan):
    sweep = ("sweep", "plan", "--result", "FINGAP", "--vary", "SALARY")
    cli(*sweep, status=2)
    assert "unclear" in cli(*sweep, "--values", "1,000,2,000", status=1).stderr
    assert "negative" in cli(*sweep, "--values", "5,-5", status=1).stderr
    with pytest.raises(hostui.Refusal, match="1,000 trials"):
        plan.sweep("FINGAP", {"SALARY": range(40), "BUDGET": range(40)})


def test_from_the_menus(plan, menus):
    opened = menus("plan.host")
    opened.type("rpBUDGET<enter><enter>125000 150000<enter>NONE<enter>FINGAP<enter><enter>")
    assert ["150,000", "-125,000"] in rows_of(opened.screen)
    assert "GRAPH" in opened.type("d")
