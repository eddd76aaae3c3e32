import pytest

from engine import shipped
from engine.modules.catalogue import modules_of
from engine.reports.library import defined
from engine.store.model import load_model

pytestmark = pytest.mark.parametrize("model", ["demand", "caseload"])


def test_every_output_has_a_table_and_every_variable_has_help(model):
    declared = load_model(model)
    tabled = {name for table in defined(model, "table").values() for name in table.variables}
    assert {name for module in modules_of(declared).values() for name in module.outputs} <= tabled
    assert all(variable.help for variable in declared.variables.values())


def test_the_sample_fills_every_table_graph_and_report(model, sample_of, cli):
    path = sample_of(model)
    for kind in ("table", "graph", "report"):
        for name in shipped.of_model(f"{kind}s", model):
            assert max(map(len, cli(kind, path, name).stdout.splitlines())) <= 80
