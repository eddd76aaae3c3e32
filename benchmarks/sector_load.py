"""A first run of `sector`: the sample beside importing numpy, and 2,000 regions beside 200."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

import hostui
from benchmarks.measure import HOSTUI, Cost, cost, python, report, side_by_side

FIRST_YEAR, YEARS = 2019, 30


def enlarged(sample: Path, count: int) -> Path:
    """Make a file of so many regions, each a copy of one of the sample's at another size."""
    path = sample.with_name(f"{count}.host")
    sizes = np.random.default_rng(0).uniform(0.2, 1, count)
    with hostui.open(sample) as small, hostui.new(path, "sector") as large:
        info = small.info()
        names = info["dimensions"]["REGION"]["levels"]
        copies = pd.DataFrame({"region": np.resize(names, count), "size": sizes})
        copies["place"] = [f"Place {number}" for number in range(count)]
        large.set_dimension("PERIOD", first=FIRST_YEAR, last=FIRST_YEAR + YEARS - 1)
        for name, variable in info["variables"].items():
            if (frame := small.read(name, entered=True)).empty:
                continue
            if "region" in frame:
                frame = frame.merge(copies)
                if variable["unit"] in ("pupils", "persons", "teachers", "rooms") or name == "GDP":
                    frame["value"] = (frame["value"] * frame["size"]).round()
                frame = frame.assign(region=frame["place"]).drop(columns=["place", "size"])
            large.write(name, frame, add_levels=True)
    return path


def first_run(path: Path) -> Callable[[], Cost]:
    return lambda: cost(*HOSTUI, "run", shutil.copy(path, path.with_name("copy.host")))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        sample = Path(folder, "sample.host")
        cost(*HOSTUI, "new", sample, "--model", "sector", "--sample")
        numpy, ours = side_by_side([lambda: python("import numpy"), first_run(sample)], rounds=15)
        report("the sample: CPU over that of importing numpy", ours.cpu / numpy.cpu, most=2)
        report("the sample: MB", ours.megabytes, most=60)
        runs = [first_run(enlarged(sample, count)) for count in (200, 2000)]
        usual, large = side_by_side(runs, rounds=3)
    report("2,000 regions: seconds", large.wall)
    report("2,000 regions: time over that of 200", large.wall / usual.wall, most=11)
    report("2,000 regions: MB", large.megabytes, most=600)


if __name__ == "__main__":
    main()
