"""The shipped tables show every output, and the samples fill every table, graph and report."""

import pytest

from engine import shipped
from engine.models.pop import POP
from engine.models.step.cost import COST
from engine.reports.library import defined
from engine.running.catalogue import modules_of
from engine.store.model import load_model

KINDS = ("table", "graph", "report")

each_model = pytest.mark.parametrize("model", ["demand", "caseload"])


def widest_line(result):
    return max(map(len, result.stdout.splitlines()))


@each_model
def test_every_output_has_a_table_and_every_variable_has_help(model):
    declared = load_model(model)
    tabled = {name for table in defined(model, "table").values() for name in table.variables}
    assert {name for module in modules_of(declared).values() for name in module.outputs} <= tabled
    assert all(variable.help for variable in declared.variables.values())


@each_model
def test_the_sample_fills_every_table_graph_and_report(model, sample_of, cli):
    path = sample_of(model)
    for kind in KINDS:
        for name in shipped.of_model(f"{kind}s", model):
            assert widest_line(cli(kind, path, name)) <= 80


@pytest.mark.parametrize(
    ("model", "module", "ending"),
    [("pop", POP, ".toml"), ("step", COST, ".cost.toml")],
    ids=["pop", "cost"],
)
def test_a_modules_own_tables_show_its_outputs_and_the_sample_fills_them_all(
    model, module, ending, sample_of, cli
):
    tables = shipped.definitions("models", model, f"tables{ending}").values()
    shown = {name for table in tables for name in table["variables"]}
    assert set(module.outputs) - shown <= {"LASTGRADE"}  # That is shown as a note.
    path = sample_of(model)
    for kind in KINDS:
        for name in shipped.definitions("models", model, f"{kind}s{ending}"):
            assert widest_line(cli(kind, path, name)) <= 80
