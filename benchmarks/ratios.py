"""RATIOS on New Hampshire beside a pandas loop over schools."""

import shutil
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

import hostui
from benchmarks.measure import SHARED, Cost, report, side_by_side

SOURCE = SHARED / "districts" / "nh_schools.csv"
HORIZON = 10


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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        new_hampshire(Path(name))
