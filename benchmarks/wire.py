"""What the grid costs at 80x24, beside VisiData (`vd`) and `sc` where they are installed.

Each shows the same 40 columns of six-digit figures. Times are CPU time.
"""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np
import pandas as pd

import hostui
from benchmarks.measure import HOSTUI, python, report
from tests.support.terminal import Terminal

YEARS = range(2001, 2041)
ROUNDS = 5
OPEN_GRID = "eENTPOP<enter>"  # Regions run down, and years across.


class Program(NamedTuple):
    command: Sequence[object]
    opening: str = ""
    editing: str = ""  # What starts an entry.
    down: bytes = b"\x1bOB"


class Measured(NamedTuple):
    first_screen: float
    arrow: float
    digit: float
    scroll: float
    idle: float
    idle_cpu: float
    start_cpu: float  # Until the grid shows.
    opening_cpu: float  # From the home screen to the grid.
    moving_cpu: float
    megabytes: float


def figures(rows: int) -> pd.DataFrame:
    values = np.random.default_rng(0).integers(100_000, 1_000_000, (rows, len(YEARS)))
    values[0, 0] = 654_321
    names = pd.Index([f"School {number}" for number in range(1, rows + 1)], name="region")
    return pd.DataFrame(values, names, pd.Index(YEARS, name="period"))


def ours(folder: Path, rows: int) -> Program:
    table = figures(rows)
    with hostui.new(folder / f"{rows}.host") as file:
        file.write("ENTPOP", table.melt(ignore_index=False).reset_index())
    return Program([*HOSTUI, file.path], OPEN_GRID)


def others(folder: Path) -> dict[str, Program]:
    table = figures(100)
    table.to_csv(folder / "grid.csv")
    columns = [f"{'A' * (at >= 26)}{chr(65 + at % 26)}" for at in range(len(YEARS))]
    cells = (f"let {columns[x]}{y} = {value}\n" for (y, x), value in np.ndenumerate(table))
    (folder / "grid.sc").write_text("".join(cells) + "goto A0\n")
    programs = {
        # Its message of the day would be fetched from the network.
        "vd": Program(["vd", "--motd-url=", "-N", folder / "grid.csv"], editing="e"),
        "sc": Program(["sc", folder / "grid.sc"], editing="="),
    }
    return {name: program for name, program in programs.items() if shutil.which(name)}


def measure(program: Program) -> Measured:
    def sizes(key: bytes, times: int) -> list[int]:
        return [len(terminal.send(key).read(0.12)) for _ in range(times)]

    with tempfile.TemporaryDirectory() as home, Terminal(*program.command, HOME=home) as terminal:
        at_home = 0.0
        if program.opening:
            terminal.wait_for("D)efine")
            terminal.read()
            terminal.received, at_home = b"", terminal.cpu
            terminal.send(program.opening)
        terminal.wait_for("321")
        start_cpu = terminal.cpu
        terminal.read(0.5)
        first_screen, before = len(terminal.received), terminal.cpu
        arrows = sizes(program.down, 10)
        scrolls = sizes(program.down, 30)[-15:]
        moving_cpu = terminal.cpu - before
        terminal.send(program.editing).read()
        digits = [size for digit in b"123456" for size in sizes(bytes([digit]), 1)]
        terminal.read(1)
        before, heard = terminal.cpu, len(terminal.received)
        time.sleep(3)
        terminal.read(0)
        idle, idle_cpu = len(terminal.received) - heard, terminal.cpu - before
        keys = (median(arrows), median(digits), median(scrolls))
        times = (idle_cpu, start_cpu, start_cpu - at_home, moving_cpu)
        return Measured(first_screen, *keys, idle, *times, terminal.megabytes)


def home_screen(path: Path) -> tuple[float, float, float]:
    """The bytes, CPU and memory that it takes to show."""
    with Terminal(*HOSTUI, path) as terminal:
        terminal.wait_for("Esc: back")
        terminal.read()
        return len(terminal.received), terminal.cpu, terminal.megabytes


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["HOME"] = name
        with hostui.new(folder / "sample.host", sample=True) as sample:
            sample.run()
        programs = {"hostui": ours(folder, 100), "100,000 rows": ours(folder, 100_000)}
        programs |= others(folder)
        rounds = [[measure(program) for program in programs.values()] for _ in range(3)]
        found = [Measured(*np.median(each, axis=0)) for each in zip(*rounds, strict=True)]
        starts = [
            (*home_screen(sample.path), python("import textual.app, numpy").cpu)
            for _ in range(ROUNDS)
        ]
    pd.DataFrame(found, list(programs)).T.round(3).to_string(sys.stdout)
    print("\n")
    (small, large, *_), (size, cpu, megabytes, bare) = found, np.median(starts, axis=0)
    report("arrow key, bytes", small.arrow, most=95)
    report("typed digit, bytes", small.digit, most=40)
    report("scrolling a row, bytes", small.scroll, most=250)
    report("first screen of the grid, bytes", small.first_screen, most=3000)
    report("home screen of the sample, bytes", size, most=3000)
    report("idle for 3 s, bytes", small.idle, most=0)
    report("idle for 3 s, CPU milliseconds", 1000 * small.idle_cpu, most=0)
    report("start-up CPU over importing textual.app and numpy", cpu / bare, most=1.6)
    report("start-up, MB", megabytes, most=70)
    report(
        "100,000 rows over 100: CPU to start and open", large.start_cpu / small.start_cpu, most=2
    )
    report("100,000 rows over 100: CPU to open", large.opening_cpu / small.opening_cpu, most=2)
    report("100,000 rows over 100: CPU to move", large.moving_cpu / small.moving_cpu, most=2)


if __name__ == "__main__":
    main()
