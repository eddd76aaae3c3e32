import tempfile
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hostui
from engine import shipped
from engine.reports.library import defined
from engine.running.catalogue import modules_of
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


NEEDED = {
    "demand": {"BIRTHS": 100, "DEATHS": 1, "PUBENROL": 40, "ENTAGE": 1, "CDCLAST": 1},
    "caseload": {"ACCEPTORS": 100, "DROPRT": 0.2},
}
SPANS = {"demand": {"AGE": 3, "GRADE": 2}, "caseload": {"DURATION": 2}}


@given(data=st.data())
def test_any_entries_end_in_results_or_a_refusal_and_a_second_run_changes_nothing(model, data):
    declared = load_model(model)
    modules = modules_of(declared).values()
    inputs = sorted({name for module in modules for name in module.inputs} - {"HISTORIC"})
    years = st.sampled_from([None, 2001, 2002, 2004])
    entries = st.tuples(st.sampled_from(inputs), st.sampled_from([0, 0.5, 1, 2, 90, None]), years)
    with tempfile.TemporaryDirectory() as folder, hostui.new(Path(folder, "f"), model) as file:
        file.set_dimension("PERIOD", first=2001, last=2002)
        file.set_dimension("REGION", add=["North", "South"])
        for name, last in SPANS[model].items():
            file.set_dimension(name, last=last)
        for name, value in NEEDED[model].items():
            file.set(name, value)
        for name, value, year in data.draw(st.lists(entries, max_size=10)):
            at = (
                {"period": year} if year and "PERIOD" in declared.variables[name].dimensions else {}
            )
            with suppress(hostui.Refusal):
                file.clear(name, **at) if value is None else file.set(name, value, **at)
        before = file.history()
        try:
            states = file.run(until=2005)
        except hostui.Refusal:
            assert file.history() == before
        else:
            before = file.history()
            assert file.run() == states
            assert file.history() == before
