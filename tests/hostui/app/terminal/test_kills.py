"""The program is ended at seeded moments. KILLS=240 in the environment makes the long trial."""

import os
import random
import re
import shutil
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

import hostui
from engine.store.projection import Projection
from tests.support.figures import cells, enter
from tests.support.keys import keyed
from tests.support.terminal import HOSTUI, PATIENCE, Terminal

ENDINGS = ("SIGKILL", "SIGHUP", "SIGKILL", "end of input")
each_kill = pytest.mark.parametrize("seed", range(int(os.environ.get("KILLS", 12)) // 3))


def ending_of(seed):
    return ENDINGS[seed % len(ENDINGS)]


def started(path, seed):
    terminal = Terminal(*HOSTUI, path, controlling=ending_of(seed) != "end of input")
    terminal.wait_for("D)efine")
    return terminal


def end(terminal, seed):
    """The last screen that it drew. Its exit shows that no process is left spinning."""
    terminal.read(0)
    screen = terminal.screen
    terminal.drop_link() if ending_of(seed) == "end of input" else terminal.signal(ending_of(seed))
    terminal.wait_for_exit()
    return terminal.screen if ending_of(seed) == "SIGKILL" else screen


def end_while_writing(terminal, path, seed):
    journal, deadline = Path(f"{path}-journal"), time.monotonic() + PATIENCE
    size = Path(path).stat().st_size
    while not journal.exists() and Path(path).stat().st_size == size:
        assert time.monotonic() < deadline, terminal.screen
        terminal.read(0.001)
    time.sleep(random.Random(seed).uniform(0, 0.4) ** 2)
    return end(terminal, seed)


def contents(path):
    with Projection(path) as file:
        file.verify_whole()
        return file.digests, file.dimensions, file.records("run").keys()


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """A file that takes a while to write, the same once run, and once more imported into."""
    folder, chance = tmp_path_factory.mktemp("large"), np.random.default_rng(0)
    places = {"region": [f"School {n}" for n in range(400)], "sex": ["Male", "Female"]}
    with hostui.new(folder / "before.host") as file:
        for name, least in (("ENROL", 80), ("NREPEAT", 0)):
            counts = least + chance.integers(0, 20, (5, 400, 2, 6))
            enter(file, name, counts, period=range(2020, 2025), **places, grade=range(1, 7))
        enter(file, "POP", 90, period=range(2020, 2045), **places, age=[6])
        file.read("POP").assign(age=7).to_csv(folder / "more.csv", index=False)
        with file.save_as(folder / "run.host") as other:
            other.run()
        with file.save_as(folder / "import.host") as other:
            other.import_file("POP", folder / "more.csv")
    return folder


@each_kill
def test_every_entry_that_the_screen_showed_is_in_the_file(empty, seed):
    chance, values = random.Random(seed), range(1001, 1037)
    with started(empty.path, seed) as terminal:
        terminal.send("eENROL<enter>" + keyed(values[0])).wait_for("saved")
        for value in values[1 : chance.randrange(2, 36)]:
            terminal.send(keyed(value))
            time.sleep(chance.uniform(0, 0.015))
        shown = re.findall(r"1,(0[0-9]{2})", end(terminal, seed).partition("Total")[0])
    held = cells(empty, "ENROL", "period", "grade")
    assert len(held) >= max(map(int, shown))
    assert held == {(2020 + n // 6, 1 + n % 6): values[n] for n in range(len(held))}


@each_kill
@pytest.mark.parametrize("work", ["run", "import"])
def test_work_is_stored_whole_or_not_at_all(large, work, seed):
    path = shutil.copy(large / "before.host", "a.host")
    shutil.copy(large / "more.csv", ".")
    with started(path, seed) as terminal:
        terminal.send("rb" if work == "run" else "fiPOP<enter>more.csv<enter>s")
        confirmed = re.search("Finished|Imported", end_while_writing(terminal, path, seed))
    may_be_lost = ending_of(seed) == "SIGKILL" and not confirmed
    outcomes = [large / f"{work}.host", *[large / "before.host"] * may_be_lost]
    assert contents(path) in [*map(contents, outcomes)]


@contextmanager
def long_run(path):
    """It cannot end inside the block, since another writer has the file."""
    with Projection(path) as other, other.change("Wait"):
        yield


def test_a_run_finishes_and_is_saved_when_the_link_drops(large):
    path = shutil.copy(large / "before.host", "a.host")
    with started(path, 0) as terminal:
        with long_run(path):
            terminal.send("rb").wait_for("Esc: cancel")
            terminal.drop_link()
        assert terminal.wait_for_exit() == 0
    assert contents(path) == contents(large / "run.host")


@pytest.mark.parametrize("key", ["<^C>", "<esc>"])
def test_a_run_is_cancelled_with_nothing_written(large, key):
    path = shutil.copy(large / "before.host", "a.host")
    with started(path, 0) as terminal:
        with long_run(path):
            terminal.send("rb").wait_for("Esc: cancel")
            terminal.send(key).wait_for("Cancel")
        terminal.wait_for("Cancelled. Nothing was changed.")
    assert contents(path) == contents(large / "before.host")
