"""What holds for both: their libraries are whole, and no entry ends in anything but a result or a
refusal."""

import tempfile
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hostui
from engine import shipped
from engine.models.pop import POP
from engine.models.step.cost import COST

both = pytest.mark.parametrize(
    ("part", "module"), [("pop", POP), ("step.cost", COST)], ids=["pop", "cost"]
)

ENOUGH_TO_RUN = {
    "POP": {"POP5": 500, "TFR": 3, "LEXP": 60},
    "COST": {"TOTENROL": 900, "SYGRAD2": 7},
}
NEVER_NEGATIVE = {"POP": ("POP", "BIRTHS", "INTMIG"), "COST": ("SPENDING", "PURCHASE", "RECRUIT")}


def shipped_part(topic, part):
    model, *rest = part.split(".")
    return shipped.definitions("models", model, ".".join([topic, *rest, "toml"]))


@both
def test_every_output_has_a_table_and_the_sample_fills_them_all(part, module, sample_of, cli):
    tables = shipped_part("tables", part).values()
    assert {*module.outputs} <= {name for table in tables for name in table["variables"]}
    path = sample_of(part.partition(".")[0])
    for kind in ("table", "graph", "report"):
        for name in shipped_part(f"{kind}s", part):
            assert max(map(len, cli(kind, path, name).stdout.splitlines())) <= 80


@both
@given(data=st.data())
def test_any_entries_end_in_a_refusal_or_in_counts_that_are_not_negative(part, module, data):
    model = part.partition(".")[0]
    with tempfile.TemporaryDirectory() as folder, hostui.new(Path(folder, "f"), model) as file:
        file.set_dimension("PERIOD", first=2001, last=2001)
        file.set_dimension("REGION", add=["North", "South"])
        for name, value in ENOUGH_TO_RUN[module.name].items():
            file.set(name, value)
        if module is COST:
            file.set("TOTENROL", 700, period=2002)
            file.set("UNITCOST", 10, period=2001, restype="Teachers", costtyp="Type 1")
            file.set("RESCOEF", 1, restype="Teachers", coeftyp="Pupils, base")
        info = file.info()
        for name in data.draw(st.lists(st.sampled_from(module.inputs), max_size=6)):
            cell = {
                each: data.draw(st.sampled_from(info["dimensions"][each]["levels"]))
                for each in info["variables"][name]["dimensions"]
                if each != "RESTYPE" and data.draw(st.booleans())
            }
            value = data.draw(st.sampled_from([0, 0.05, 1, 40, -3000, 1e12, None]))
            with suppress(hostui.Refusal):
                file.clear(name, **cell) if value is None else file.set(name, value, **cell)
        before = file.history()
        try:
            file.run(until=2004)
        except hostui.Refusal:
            assert file.history() == before
        else:
            assert all((file.read(name).value >= 0).all() for name in NEVER_NEGATIVE[module.name])
