import gc
import os
import shutil

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import hostui
from hostui.cli import OBJECTS_BETWEEN_COLLECTIONS
from hostui.cli.commands import hostui as commands
from tests.support.figures import enter
from tests.support.menus import Menus

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=20,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Spare the collector from looking through all that is loaded, again and again."""
    gc.freeze()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    """Each test has its own working folder, settings and libraries."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / ".home"))
    for kind in ("CONFIG", "DATA", "STATE", "CACHE"):
        monkeypatch.delenv(f"XDG_{kind}_HOME", raising=False)


@pytest.fixture
def cli():
    """Runs a command line, checks its exit status, and returns its stdout and stderr."""

    def run(*words, status=0):
        result = CliRunner().invoke(commands, [str(word) for word in words], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def menus():
    """Opens the menus on a file, with no terminal."""
    opened = []

    def open_menus(path=None, **options):
        opened.append(Menus(path, **options))
        return opened[-1]

    yield open_menus
    for each in opened:
        each.desk.close()


@pytest.fixture(scope="session")
def sample_of(tmp_path_factory):
    """Copies a model's sample, already run, into the working folder, and returns its path."""
    own = tmp_path_factory.mktemp("samples")
    folder = own.parent.parent if "PYTEST_XDIST_WORKER" in os.environ else own  # Workers share it.

    def copy(model="step", name="sample.host"):
        original = folder / f"{model}.host"
        if not original.exists():
            with hostui.new(own / f"new-{model}.host", model, sample=True) as file:
                file.run()
            os.replace(file.path, original)
        return shutil.copy(original, name)

    return copy


@pytest.fixture
def sample(sample_of):
    with hostui.open(sample_of()) as file:
        yield file


@pytest.fixture
def empty():
    with hostui.new("empty.host") as file:
        file.set_dimension("PERIOD", first=2020, last=2030)
        yield file


@pytest.fixture
def school(empty):
    """Three grades and two years. Repetition is 20%, 12.5% and 10%, promotion from the first two
    grades 75% and 80%, and entry 100%."""
    grades = [1, 2, 3]
    enter(empty, "ENROL", [[1000, 800, 600], [1100, 850, 700]], period=[2020, 2021], grade=grades)
    enter(empty, "NREPEAT", [[200, 100, 60]], period=[2021], grade=grades)
    enter(empty, "POP", 1000, period=range(2020, 2031), age=[6, 7, 8])
    empty.set("POP", 900, period=2021, age=6)
    empty.set("ENDAGE", 8)
    return empty
