"""RATIOS on New Hampshire beside a pandas loop over schools, and on up to 20,000 invented ones."""

import shutil
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import hostui
from benchmarks.measure import HOSTUI, SHARED, Cost, cost, report, side_by_side

SOURCE = SHARED / "districts" / "nh_schools.csv"
HORIZON = 10
SIZES = (5000, 20_000)
YEARS, GRADES = range(2015, 2025), range(1, 9)


def pandas_loop(counts: pd.DataFrame) -> pd.DataFrame:
    """Mean ratios with the entry grade held, as one would write it for a single school."""
    base, projections = counts["year"].max(), []
    for unit, rows in counts.groupby("unit"):
        wide = rows.pivot(index="year", columns="grade", values="enrolment")
        if base not in wide.index:
            continue
        wide = wide.reindex(range(wide.index.min(), base + 1))
        pupils = wide.iloc[-1].dropna()
        ratios = (wide / wide.shift(1).shift(1, axis=1)).mean().reindex(pupils.index).fillna(1)
        entrants = pupils.iloc[0]
        for year in range(base + 1, base + HORIZON + 1):
            pupils = pupils.shift(1) * ratios
            pupils.iloc[0] = entrants
            projections.append(pupils.reset_index(name="value").assign(unit=unit, year=year))
    return pd.concat(projections)


def timed(action: Callable[[], object]) -> Cost:
    cpu, wall = time.process_time(), time.perf_counter()
    action()
    return Cost(time.process_time() - cpu, 0, time.perf_counter() - wall)


def new_hampshire(folder: Path) -> None:
    counts = pd.read_csv(SOURCE, dtype={"grade": str})
    counts["grade"] = counts["grade"].replace("K", "0").astype(int)
    with hostui.new(folder / "schools.host", "ratios") as file:
        file.import_file("ENROL", SOURCE)
    until = int(counts["year"].max()) + HORIZON

    def run(method: str) -> Cost:
        with hostui.open(shutil.copy(file.path, folder / "copy.host")) as copy:
            return timed(lambda: copy.run(until=until, options={"ratios.method": method}))

    trials = [
        partial(timed, partial(pandas_loop, counts)),
        partial(run, "mean"),
        partial(run, "auto"),
    ]
    loop, *ours = side_by_side(trials)
    report("pandas loop over 534 schools, CPU seconds", loop.cpu)
    for method, each in zip(("mean", "auto"), ours, strict=True):
        report(f"a run with {method}, its ranges and saving, CPU seconds", each.cpu)
        report("    times as fast", loop.cpu / each.cpu, least=20)


def invented(path: Path, schools: int) -> Path:
    chance = np.random.default_rng(schools)
    cells = pd.MultiIndex.from_product(
        [YEARS, [f"School {n}" for n in range(schools)], GRADES], names=["year", "school", "grade"]
    )
    sizes = np.tile(np.repeat(chance.uniform(8, 120, schools), len(GRADES)), len(YEARS))
    with hostui.new(path, "ratios") as file:
        file.write("ENROL", pd.Series(chance.poisson(sizes).astype(float), cells))
    return path


def many_schools(folder: Path) -> None:
    def run(path: Path) -> Cost:
        copy = shutil.copy(path, folder / "copy.host")
        return cost(*HOSTUI, "run", copy, "--until", str(YEARS[-1] + HORIZON))

    paths = [invented(folder / f"{size}.host", size) for size in SIZES]
    few, many = side_by_side([partial(run, path) for path in paths], rounds=3)
    report(f"hostui run, {SIZES[1]:,} schools, CPU seconds", many.cpu)
    report("    MB", many.megabytes, most=500)
    report(
        f"    CPU over that of {SIZES[0]:,}", many.cpu / few.cpu, most=1.25 * SIZES[1] / SIZES[0]
    )
    for command in ("check", "backtest"):
        used = cost(*HOSTUI, command, paths[1])
        report(f"hostui {command}, {SIZES[1]:,} schools, CPU seconds", used.cpu)
        report("    MB", used.megabytes, most=500)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        new_hampshire(Path(name))
        many_schools(Path(name))
