"""The examples of docs/developing.md are added to a copy of the product, and used."""

import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from tests.support.figures import rows_of
from tests.support.shared import ROOT
from tests.support.terminal import HOSTUI, Terminal

# A paragraph that names a file, and the block of code after it.
EXAMPLE = re.compile(
    r"^[^`\n]*`((?:data|engine)/\S+)`[^\n]*\n\n( *)```\w+\n(.*?)^\2```", re.S | re.M
)


def add_examples(heading):
    """Copy the product into the working folder, and write the files of one section there."""
    shutil.copytree(ROOT / "engine", "engine")
    shutil.copytree(ROOT / "data", "hostui_data")
    page = (ROOT / "docs/developing.md").read_text("utf-8")
    section = page.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    examples = EXAMPLE.findall(section)
    for name, _, code in examples:
        path = Path(re.sub("^data", "hostui_data", name))
        path.parent.mkdir(exist_ok=True)
        with path.open("x") as new_file:
            new_file.write(textwrap.dedent(code))
    return [Path(name) for name, _, _ in examples]


def command(*words):
    done = subprocess.run([*HOSTUI, *words], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def test_a_module_is_added_to_a_model(sample_of):
    add_examples("Adding a module")
    model = Path("hostui_data/models/step/model.toml")
    model.write_text(model.read_text().replace('"COST"]', '"COST", "CLASSES"]', 1))
    with Path("engine/models/step/__init__.py").open("a") as package:
        package.write("from .classes import CLASSES\nMODULES = (*MODULES, CLASSES)\n")
    command("run", sample_of(), "-O", "classes.size=100")
    # The sample has 221,042 pupils there.
    assert "2015,Region 1,1,2211\n" in command("export", "sample", "NCLASSES")


@pytest.fixture
def toy():
    """A file of the toy model, whose pupils grow by 10%, 10%, 10% and then not at all."""
    added = add_examples("Adding a model")
    assert {str(path.parent) for path in added} == {"data/models/growth", "engine/models/growth"}
    command("new", "toy", "--model", "growth")
    Path("pupils.csv").write_text(
        "year,pupils\n2020,1000\n2021,1100\n2022,1210\n2023,1331\n2024,1331\n"
    )
    command("import", "toy", "PUPILS", "pupils.csv")


@pytest.mark.usefixtures("toy")
def test_a_model_of_two_folders_is_run_checked_tested_and_printed():
    command("run", "toy", "--until", "2026")
    assert ["2026", "1,611"] in rows_of(command("table", "toy", "PUPILS"))  # 1,331 x 1.1 x 1.1
    assert "Was it copied?" in command("check", "toy")
    # A year ahead, the median is right from 2022 and 133.1 too high from 2023, of 2 x 1,331.
    assert ["median", "5.00", "10.00", "7.50"] in rows_of(command("backtest", "toy"))


@pytest.mark.usefixtures("toy")
def test_a_model_of_two_folders_works_in_python_and_the_menus():
    code = "import hostui; file = hostui.open('toy.host'); file.run(); print(file.check().kind[0])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "copied\n"
    with Terminal(*HOSTUI, "toy.host") as terminal:
        assert "GROW" in terminal.wait_for("Pupils by region")
        assert "copied" in terminal.send("rc").wait_for("PUPILS (2024)")
