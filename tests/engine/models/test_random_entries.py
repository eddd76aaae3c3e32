"""Whatever is entered, a run ends in results, or in a refusal that changes nothing."""

import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hostui
from engine.models.pop import POP
from engine.models.step.cost import COST
from engine.running.catalogue import modules_of
from engine.store.model import load_model

ENOUGH_TO_RUN = {
    "demand": {"BIRTHS": 100, "DEATHS": 1, "PUBENROL": 40, "ENTAGE": 1, "CDCLAST": 1},
    "caseload": {"ACCEPTORS": 100, "DROPRT": 0.2},
    "pop": {"POP5": 500, "TFR": 3, "LEXP": 60},
    "step": {"TOTENROL": 900, "SYGRAD2": 7},
}
LAST_LEVELS = {"demand": {"AGE": 3, "GRADE": 2}, "caseload": {"DURATION": 2}}
NEVER_NEGATIVE = {"POP": ("POP", "BIRTHS", "INTMIG"), "COST": ("SPENDING", "PURCHASE", "RECRUIT")}


@contextmanager
def runnable_file(model, last_year):
    """Make a file of two regions from 2001 on, with just enough entered to run."""
    with tempfile.TemporaryDirectory() as folder, hostui.new(Path(folder, "f"), model) as file:
        file.set_dimension("PERIOD", first=2001, last=last_year)
        file.set_dimension("REGION", add=["North", "South"])
        for dimension, last in LAST_LEVELS.get(model, {}).items():
            file.set_dimension(dimension, last=last)
        for name, value in ENOUGH_TO_RUN[model].items():
            file.set(name, value)
        yield file


def try_to_enter(file, name, value, levels):
    """Set some cells, or with None clear them. The entry may be refused."""
    with suppress(hostui.Refusal):
        if value is None:
            file.clear(name, **levels)
        else:
            file.set(name, value, **levels)


@pytest.mark.parametrize("model", ["demand", "caseload"])
@given(data=st.data())
def test_any_entries_end_in_results_or_a_refusal_and_a_second_run_changes_nothing(model, data):
    declared = load_model(model)
    modules = modules_of(declared).values()
    inputs = sorted({name for module in modules for name in module.inputs} - {"HISTORIC"})
    years = st.sampled_from([None, 2001, 2002, 2004])
    entries = st.tuples(st.sampled_from(inputs), st.sampled_from([0, 0.5, 1, 2, 90, None]), years)
    with runnable_file(model, last_year=2002) as file:
        for name, value, year in data.draw(st.lists(entries, max_size=10)):
            is_by_year = "PERIOD" in declared.variables[name].dimensions
            try_to_enter(file, name, value, {"period": year} if year and is_by_year else {})
        before = file.history()
        try:
            states = file.run(until=2005)
        except hostui.Refusal:
            assert file.history() == before
        else:
            before = file.history()
            assert file.run() == states
            assert file.history() == before


@pytest.mark.parametrize(("model", "module"), [("pop", POP), ("step", COST)], ids=["pop", "cost"])
@given(data=st.data())
def test_any_entries_end_in_a_refusal_or_in_counts_that_are_not_negative(model, module, data):
    with runnable_file(model, last_year=2001) as file:
        if module is COST:
            file.set("TOTENROL", 700, period=2002)
            file.set("UNITCOST", 10, period=2001, restype="Teachers", costtyp="Type 1")
            file.set("RESCOEF", 1, restype="Teachers", coeftyp="Pupils, base")
        info = file.info()
        for name in data.draw(st.lists(st.sampled_from(module.inputs), max_size=6)):
            levels = {
                dimension: data.draw(st.sampled_from(info["dimensions"][dimension]["levels"]))
                for dimension in info["variables"][name]["dimensions"]
                if dimension != "RESTYPE" and data.draw(st.booleans())
            }
            value = data.draw(st.sampled_from([0, 0.05, 1, 40, -3000, 1e12, None]))
            try_to_enter(file, name, value, levels)
        before = file.history()
        try:
            file.run(until=2004)
        except hostui.Refusal:
            assert file.history() == before
        else:
            assert all((file.read(name).value >= 0).all() for name in NEVER_NEGATIVE[module.name])
