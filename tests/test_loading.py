"""Start-up stays light: nothing is loaded before it is needed."""

import subprocess
import sys
from pathlib import Path

import pytest

from engine.store.model import model_names

LIST_MODULES_AT_EXIT = """
import atexit, runpy, sys
atexit.register(lambda: print(*sys.modules, file=open("loaded.txt", "w"), flush=True))
runpy.run_module("hostui", run_name="__main__")
"""
SHORT_RUN = ("--until", "2002", "-O", "microsim.persons=1000")


def loaded_by(*words):
    subprocess.run([sys.executable, "-c", LIST_MODULES_AT_EXIT, *words], check=True)
    with open("loaded.txt") as listed:
        return set(listed.read().split())


@pytest.mark.parametrize("model", model_names())
def test_a_run_loads_its_own_model_alone_and_none_of_its_other_parts(model, sample_of):
    loaded = loaded_by("run", sample_of(model), *(SHORT_RUN if model == "microsim" else ()))
    others = {f"engine.models.{name}" for name in model_names() if name != model}
    parts = {
        f"engine.models.{model}.{part}" for part in ("checks", "backtest", "explanations", "tools")
    }
    assert f"engine.models.{model}" in loaded
    assert not loaded & {*others, *parts}


@pytest.mark.parametrize("name", ["labels.py", "engine.py", "engine/__init__.py"])
def test_a_users_file_with_the_name_of_our_package_is_named_and_not_run(name):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text("print('It was run')")
    done = subprocess.run([sys.executable, "-c", "import hostui; hostui.open"], capture_output=True)
    assert f"ImportError: {Path(name.removesuffix('/__init__.py')).absolute()} has the name" in (
        done.stderr.decode()
    )
    assert not done.stdout
