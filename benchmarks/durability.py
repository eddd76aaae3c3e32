"""Flipped bits give no wrong value, and kills lose no confirmed entry.

python -m benchmarks.durability [FLIPS [KILLS]]
"""

import itertools
import os
import random
import signal
import sys
import tempfile
import time
import zlib
from collections import Counter
from pathlib import Path
from typing import NoReturn

import numpy as np

import hostui
from benchmarks.measure import report
from engine.refusal import Refusal
from engine.store.blocks import Cells
from engine.store.contents import ENTERED
from engine.store.journals import journal_of
from engine.store.projection import Projection
from hostui.app.grid.ledger import Ledger

REGIONS_IN_50_MB = 5000
PAGE = 4096
INDEX_PAGE_TYPES = (2, 10)  # The first byte of a page, in SQLite's file format.
LATEST_KILL = 0.06  # Seconds after the first entry is begun.
KILLS_IN_A_FILE = 50
KILLED_REGIONS = 200


def invented_file(path: Path, regions: int) -> Path:
    """Make a file of invented figures, in several layers and with a history."""
    chance = np.random.default_rng(0)
    with hostui.new(path) as made:
        made.set_dimension("PERIOD", first=2015, last=2044)
        made.set_dimension("SEX", count=2)
        made.set_dimension("REGION", add=[f"Place {number}" for number in range(regions)])
        made.set("SOURCE", "Invented")
    with Projection(path) as file:
        for name in ("ENROL", "NREPEAT", "ENROL"):
            variable = file.variable(name)
            axes = file.axes(variable, {"PERIOD": range(2015, 2025)})
            values = chance.integers(1, 999, [len(axis) for axis in axes]).astype(float)
            with file.change(f"Enter {name}") as change:
                change.enter(variable, Cells.filling(axes, values))
        for name, module in (("ENROL", "EDPROJ"), ("REPEATRT", "PROJRATE")):
            axes = file.axes(file.variable(name))
            with file.change(f"Run {module}") as change:
                change.put_results(name, module, axes, chance.random([len(axis) for axis in axes]))
    return path


def everything_in(path: Path) -> object:
    """Read every value, label and text, and which changes there are."""
    with Projection(path) as file, file.reading():
        values = {
            (name, layer): zlib.crc32(file.read(file.variables[name], layers=[layer]).tobytes())
            for name, layer in file.digests
        }
        return values, file.dimensions, file.records("text"), len(file.history.entries())


def flip(path: Path, bit: int) -> None:
    with path.open("r+b") as stream:
        (byte,) = os.pread(stream.fileno(), 1, bit // 8)
        os.pwrite(stream.fileno(), bytes([byte ^ 1 << bit % 8]), bit // 8)


def flip_bits(path: Path, count: int) -> Counter[str]:
    """Flip one bit at a time, every second one in an index. Count what reading then gives."""
    chance, expected = random.Random(1), everything_in(path)
    page_types = path.read_bytes()[::PAGE]
    index_pages = [page for page, kind in enumerate(page_types) if kind in INDEX_PAGE_TYPES]
    outcomes: Counter[str] = Counter()
    for number in range(count):
        page = chance.choice(index_pages) if number % 2 else chance.randrange(len(page_types))
        bit = page * PAGE * 8 + chance.randrange(PAGE * 8)
        flip(path, bit)
        try:
            outcomes["same" if everything_in(path) == expected else "wrong"] += 1
        except Refusal:
            outcomes["refused"] += 1
        flip(path, bit)
    assert everything_in(path) == expected
    return outcomes


def key_entries(path: Path, first: int, confirmations: int) -> NoReturn:
    """Enter 1, 2, 3 and so on as the grid does, each in its own cell. Confirm each with a byte."""
    try:
        file = Projection(path)
        variable = file.variable("ENROL")
        ledger = Ledger(file, variable, ".")
        cells = itertools.islice(itertools.product(*file.axes(variable)), first, None)
        os.write(confirmations, b"!")
        for value, cell in enumerate(cells, first + 1):
            assert ledger.enter(cell, str(value))
            os.write(confirmations, b".")
    finally:
        os._exit(1)


def kill_while_keying(path: Path, first: int, seconds: float) -> int:
    """Kill a process that is making entries, and count those that it had confirmed."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        key_entries(path, first, writer)
    os.close(writer)
    with open(reader, "rb") as confirmations:
        confirmations.read(1)
        time.sleep(seconds)
        os.kill(child, signal.SIGKILL)
        assert os.WIFSIGNALED(os.waitpid(child, 0)[1]), "It ended before it was killed"
        return len(confirmations.read())


def kill_often(folder: Path, count: int) -> Counter[str]:
    """Kill at seeded moments. Each time, open the file and compare it with what was confirmed."""
    chance = random.Random(1)
    outcomes: Counter[str] = Counter()
    for number in range(count):
        if number % KILLS_IN_A_FILE == 0:
            path, held = folder / f"killed{number}.host", 0
            with hostui.new(path) as made:
                made.set_dimension("REGION", add=[f"Place {n}" for n in range(KILLED_REGIONS)])
        confirmed = kill_while_keying(path, held, chance.uniform(0, LATEST_KILL))
        outcomes["confirmed"] += confirmed
        outcomes["left a journal"] += journal_of(path).exists()
        with Projection(path) as file:
            values = file.read(file.variable("ENROL"), layers=[ENTERED]).ravel()
        is_right = values == np.arange(1, len(values) + 1)
        outcomes["lost"] += int((~is_right[: held + confirmed]).sum())
        outcomes["wrong"] += int((~is_right & ~np.isnan(values)).sum())
        held = int(is_right.sum())
    return outcomes


def seconds_to_open(path: Path) -> float:
    start = time.process_time()
    Projection(path).close()
    return time.process_time() - start


def main(flips: int = 1000, kills: int = 1000) -> None:
    with tempfile.TemporaryDirectory() as folder:
        killed = kill_often(Path(folder), kills)
        report("kills", kills)
        report("  that left a journal", killed["left a journal"])
        report("  entries confirmed", killed["confirmed"])
        report("  confirmed entries lost", killed["lost"], most=0)
        report("  wrong values", killed["wrong"], most=0)

        path = invented_file(Path(folder, "large.host"), REGIONS_IN_50_MB)
        report("MB in the file", path.stat().st_size / 1e6, least=50)
        report("CPU seconds to open and check it", min(seconds_to_open(path) for _ in range(5)))
        flipped = flip_bits(path, flips)
        report("bits flipped, half of them in indexes", flips)
        report("  refused", flipped["refused"])
        report("  every value read the same", flipped["same"])
        report("  a wrong value", flipped["wrong"], most=0)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
