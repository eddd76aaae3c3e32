"""`ratios` and `step` at a usual size and at ten times it, on invented figures."""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import hostui
from benchmarks.measure import HOSTUI, Cost, cost, report, side_by_side
from benchmarks.wire import home_screen
from engine.arrays import Array
from hostui.app.desk import Desk
from hostui.app.menus.home import open_shell
from hostui.app.shell import Shell

PAST, SEXES = range(2015, 2025), ("Male", "Female")
COST_INPUTS = ("RESCOEF", "UNITCOST", "COSTINCR", "QUALDIST", "ATTRIT", "LIFETIME")
USUAL = {"ratios": 2000, "step": 200}
UNTIL = {"ratios": "2034", "step": "2044"}


class Files(NamedTuple):
    enrolment: Path
    empty: Path
    filled: Path
    run: Path


def invented(least: int, most: int, **levels: Sequence[object]) -> "pd.Series[float]":
    index = pd.MultiIndex.from_product([list(each) for each in levels.values()], names=list(levels))
    return pd.Series(
        np.random.default_rng(0).integers(least, most, len(index)), index, name="value"
    )


def prepare(folder: Path, model: str, size: int) -> Files:
    files = Files(*(folder / f"{size}{end}" for end in (".csv", "a.host", "b.host", "c.host")))
    regions = [f"Place {number}" for number in range(size)]
    levels: dict[str, Sequence[object]] = {"period": PAST, "region": regions}
    levels |= {"sex": SEXES, "grade": range(1, 7)} if model == "step" else {"grade": range(1, 9)}
    invented(90, 110, **levels).to_csv(files.enrolment)
    with hostui.new(files.empty, model) as empty, empty.save_as(files.filled) as file:
        file.import_file("ENROL", files.enrolment)
        if model == "step":
            file.write("NREPEAT", invented(0, 10, **levels))
            ages = range(6, 12)
            years = range(PAST.start, int(UNTIL[model]) + 1)
            file.write("POP", invented(90, 110, period=years, region=regions, sex=SEXES, age=ages))
            with hostui.new(folder / f"{size}sample.host", sample=True) as sample:
                for name in COST_INPUTS:
                    every = pd.Series(regions, name="region")
                    file.write(name, sample.read(name).drop(columns="region").merge(every, "cross"))
            file.set_options({"cost.target_year": 2035})
        with file.save_as(files.run) as run:
            assert {state.state for state in run.run(until=UNTIL[model])} == {"done"}
    return files


def command(start: Path, verb: str, *words: str | Path) -> Callable[[], Cost]:
    return lambda: cost(*HOSTUI, verb, shutil.copy(start, start.with_name("copy.host")), *words)


def starting(path: Path) -> Cost:
    _, cpu, megabytes = home_screen(path)
    return Cost(cpu, megabytes, 0)


def in_the_menus(paths: Sequence[Path]) -> Array:
    """For each file, the seconds to store a cell and show it, and to show the home screen after
    that change. The files take turns."""

    def keyed(shell: Shell, *keys: str) -> float:
        start = time.perf_counter()
        shell.press(*keys)
        shell.finish()
        shell.draw(80, 24)
        return time.perf_counter() - start

    def entry(shell: Shell, value: int) -> tuple[float, float]:
        keyed(shell, *"eENROL", "enter", *str(value))
        return keyed(shell, "enter"), keyed(shell, "escape")

    shells = [open_shell(Desk(), str(path)) for path in paths]
    times = [[entry(shell, value) for shell in shells] for value in range(100, 131)]
    return np.asarray(np.median(times, axis=0))


def measure(folder: Path, model: str) -> None:
    sizes = USUAL[model], 10 * USUAL[model]
    both = [prepare(folder, model, size) for size in sizes]
    trials: dict[str, list[Callable[[], Cost]]] = {
        "import": [command(at.empty, "import", "ENROL", at.enrolment) for at in both],
        "run": [command(at.filled, "run", "--until", UNTIL[model]) for at in both],
        "run again, changed": [command(at.run, "run", "--until", "2033") for at in both],
        "table": [command(at.run, "table", "PROJECTION") for at in both],
        "start the menus": [partial(starting, at.run) for at in both],
        "export": [command(at.run, "export", "ENROL") for at in both],
    }
    for name, pair in trials.items():
        small, large = side_by_side(pair, rounds=1 if name in ("table", "export") else 3)
        what = f"{model}, {name}: {small.cpu:.1f} s and {large.cpu:.1f} s of CPU"
        report(f"{what}, ratio", large.cpu / small.cpu, most=2 if "menus" in name else 11)
        report(f"{model}, {name}: MB with {sizes[1]:,}", large.megabytes, most=500)
    moments = in_the_menus([at.run for at in both]).T
    for name, (quick, slow) in zip(
        ("store a cell", "back to the home screen"), moments, strict=True
    ):
        report(
            f"{model}, {name}: {1000 * quick:.0f} and {1000 * slow:.0f} ms", slow / quick, most=2
        )


def main() -> None:
    for model in sys.argv[1:] or USUAL:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["HOME"] = folder
            measure(Path(folder), model)


if __name__ == "__main__":
    main()
