"""Seeks and sweeps on the `sector` sample, each beside one `hostui run`."""

import shutil
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measure import HOSTUI, Cost, cost, report, side_by_side

RATIO = "PTR LEVEL=Primary PERIOD=2035"
REPETITION = "REPEATRT LEVEL=Primary PERIOD=2030"
QUESTIONS = {
    "seek a ratio": ("seek", "--vary", RATIO, "--equals", "0"),
    "seek a factor on salaries": ("seek", "--vary", "SALARY", "--equals", "0"),
    "seek a rate, which reruns every module": ("seek", "--vary", "ENTRT", "--equals", "0"),
    "sweep 25 ratios": ("sweep", "--vary", RATIO, "--values", ",".join(map(str, range(26, 51)))),
    "sweep 5 rates by 5 ratios, which reruns every module": (
        *("sweep", "--vary", REPETITION, "--values", "1%,2%,3%,4%,5%"),
        *("--vary", RATIO, "--values", "30,35,40,45,50"),
    ),
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        fresh, plan = Path(folder, "fresh.host"), Path(folder, "plan.host")
        cost(*HOSTUI, "new", fresh, "--model", "sector", "--sample")

        def run() -> Cost:
            return cost(*HOSTUI, "run", shutil.copy(fresh, plan))

        asked = [
            partial(cost, *HOSTUI, command, plan, "--result", "FINGAP", *flags)
            for command, *flags in QUESTIONS.values()
        ]
        one_run, *costs = side_by_side([run, *asked], rounds=9)
    for name, each in zip(QUESTIONS, costs, strict=True):
        report(f"{name}: runs", each.cpu / one_run.cpu, most=3)


if __name__ == "__main__":
    main()
