"""A first `hostui run` of the sample, beside a process that only imports numpy."""

import shutil
import tempfile
from pathlib import Path

from benchmarks.measure import HOSTUI, Cost, cost, python, report, side_by_side


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        sample, copy = Path(folder, "sample.host"), Path(folder, "copy.host")
        cost(*HOSTUI, "new", sample, "--sample")

        def run() -> Cost:
            return cost(*HOSTUI, "run", shutil.copy(sample, copy))

        numpy, ours = side_by_side([lambda: python("import numpy"), run], rounds=11)
    report("import numpy, CPU seconds", numpy.cpu)
    report("hostui run, CPU seconds", ours.cpu)
    report("ratio", ours.cpu / numpy.cpu, most=3)
    report("hostui run, MB", ours.megabytes, most=60)


if __name__ == "__main__":
    main()
