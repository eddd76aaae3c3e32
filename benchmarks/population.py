"""A first `hostui run` of POP for 1,000 regions and 40 years, and for ten times the regions.

It starts from five-year groups, and every region has migration of both kinds.
"""

import shutil
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measure import HOSTUI, Cost, cost, python, report, side_by_side
from engine.editing.dimension_changes import set_dimension
from engine.files.samples import new_file
from engine.store.blocks import Cells

REGIONS, BASE, YEARS, CITIES = 1000, 2020, 40, 10


def make(path: Path, regions: int) -> Path:
    chance = np.random.default_rng(1987)
    names = [f"District {number}" for number in range(regions)]
    ages = np.arange(0, 85, 5)
    pyramid = chance.uniform(500, 5000, (regions, 1, 1)) * np.exp(-((ages / 50) ** 2))
    to_cities = chance.uniform(0, 1, (regions, CITIES)) * (1 - np.eye(regions, CITIES))
    yearly = (YEARS + 1, regions)
    inputs = {
        "POP5": pyramid * chance.uniform(0.95, 1.05, (1, regions, 2, len(ages))),
        "TFR": chance.uniform(1.5, 6, yearly),
        "LEXP": chance.uniform(55, 80, (*yearly, 2)),
        "EXTMIG": chance.uniform(-30, 30, yearly),
        "MIGRATE": chance.uniform(0, 0.02, yearly),
        "MIGDEST": to_cities / to_cities.sum(axis=1, keepdims=True),
    }
    with new_file(path, "pop") as file:
        set_dimension(file, "PERIOD", first=str(BASE), last=str(BASE + YEARS))
        set_dimension(file, "REGION", add=names)
        set_dimension(file, "DESTINATION", add=names[:CITIES])
        with file.change("Fill") as change:
            for name, values in inputs.items():
                variable = file.variables[name]
                axes = file.axes(variable, {"PERIOD": [BASE]} if name == "POP5" else None)
                change.enter(variable, Cells.filling(axes, values))
    return path


def run(path: Path) -> Cost:
    return cost(*HOSTUI, "run", shutil.copy(path, path.with_name("copy.host")))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        files = [make(Path(folder, f"{count}.host"), count) for count in (REGIONS, 10 * REGIONS)]
        trials = [partial(python, "import numpy"), *(partial(run, path) for path in files)]
        numpy, ours, larger = side_by_side(trials, rounds=3)
    report("import numpy, CPU seconds", numpy.cpu)
    report("1,000 regions, CPU seconds", ours.cpu)
    report("ratio", ours.cpu / numpy.cpu, most=20)
    report("1,000 regions, MB", ours.megabytes, most=400)
    report("10,000 regions, CPU seconds", larger.cpu)
    report("10,000 regions over 1,000", larger.cpu / ours.cpu, most=11)
    report("10,000 regions, MB", larger.megabytes)


if __name__ == "__main__":
    main()
