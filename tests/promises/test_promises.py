"""What was released keeps working, and what was stored keeps opening.

The files of format-1/ are never written again. Each is its model's sample, run for a few years,
with a label, a formula and a last entry of its own. Beside it is what it held when it was made.
"""

import json
import math
import shutil
from pathlib import Path

import pytest

import hostui
from engine.store.model import model_names
from engine.store.projection import Projection
from tests.promises import interface

FORMAT_1 = Path(__file__).with_name("format-1")


def test_no_public_name_has_gone():
    assert sorted(interface.promised() - interface.offered()) == []


def test_every_public_name_is_on_the_list():
    new = sorted(interface.offered() - interface.promised())
    assert new == [], "If these are meant to last, run: python -m tests.promises.interface"


@pytest.mark.parametrize("model", model_names())
def test_a_file_of_format_1_opens_whole(model, monkeypatch):
    monkeypatch.setenv("LOGNAME", "planner")  # The login that its history was made under.
    path = shutil.copy(FORMAT_1 / f"{model}.host", "old.host")
    held = json.loads((FORMAT_1 / f"{model}.json").read_text("utf-8"))
    with Projection(path) as file:
        file.verify_whole()
    with hostui.open(path) as file:
        info = file.info()
        assert info["description"] == held["description"]
        assert held["options"].items() <= info["options"].items()
        for name, levels in held["dimensions"].items():
            assert info["dimensions"][name]["levels"] == levels
        for name, (count, last_row, total) in held["variables"].items():
            frame = file.read(name)
            assert [len(frame), frame.tail(1).to_numpy().tolist()[0]] == [count, last_row]
            assert total is None or math.fsum(frame["value"]) == pytest.approx(total, rel=1e-12)
        assert file.undo() == held["last change"]
        assert "done" in {state.state for state in file.run()}
