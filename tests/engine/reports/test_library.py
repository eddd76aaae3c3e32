"""What every model ships."""

import pytest

import hostui
from engine.reports.library import defined
from engine.running.catalogue import modules_of
from engine.store.derived import variables_behind
from engine.store.model import load_model, model_names

each_model = pytest.mark.parametrize("model", model_names())


@each_model
def test_every_output_is_in_a_table(model):
    tables = defined(model, "table").values()
    outputs = {name for module in modules_of(load_model(model)).values() for name in module.outputs}
    variables = load_model(model).variables
    shown = [variables[name] for table in tables for name in table.variables]
    behind = ((*variables_behind(each, variables), *each.weight, each.gaps) for each in shown)
    assert outputs <= {name for names in behind for name in names}
    assert len(tables) >= {"step": 20, "pop": 8}.get(model, 2)


@each_model
def test_every_table_graph_and_report_prints_within_80_columns(sample_of, model):
    printed = 0
    with hostui.open(sample_of(model)) as file:
        assert file.definitions("report")
        for kind in ("table", "graph", "report"):
            for name in file.definitions(kind):
                try:
                    lines = str(getattr(file, kind)(name)).splitlines()
                except hostui.Refusal as refusal:
                    assert kind != "report" and "no figures" in str(refusal)
                else:
                    assert max(map(len, lines)) <= 80, name
                    printed += 1
    assert printed > 3
