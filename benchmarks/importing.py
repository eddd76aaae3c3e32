"""Importing 1.6 million rows of long CSV, beside a process that only calls pandas.read_csv.

With --limits, also a table of 20,000 schools by 13 grades by 20 years, long and as a workbook.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from xlsxwriter import Workbook

from benchmarks.measure import HOSTUI, Cost, cost, python, report, side_by_side

GRADES = range(13)


def long_table(schools: int, years: int, sexes: list[str]) -> pd.DataFrame:
    names = [f"School {number}" for number in range(schools)]
    levels = {"year": range(2005, 2005 + years), "school": names, "sex": sexes, "grade": GRADES}
    index = pd.MultiIndex.from_product(list(levels.values()), names=list(levels))
    counts = np.random.default_rng(1).integers(0, 400, len(index))
    return pd.DataFrame({"value": counts}, index).reset_index()


def importing(source: Path) -> Cost:
    empty = source.with_name("empty.host")
    if not empty.exists():
        cost(*HOSTUI, "new", empty)
    return cost(*HOSTUI, "import", shutil.copy(empty, source.with_name("a.host")), "ENROL", source)


def against_pandas(what: str, table: pd.DataFrame, path: Path) -> None:
    table.to_csv(path, index=False)
    reading = f"import pandas; pandas.read_csv({str(path)!r})"
    theirs, ours = side_by_side([lambda: python(reading), lambda: importing(path)])
    print(f"{len(table):,} rows of {what}")
    report("pandas.read_csv, CPU seconds", theirs.cpu)
    report("hostui import, CPU seconds", ours.cpu)
    report("ratio", ours.cpu / theirs.cpu, most=3)
    report("hostui import, MB", ours.megabytes, most=350)


def at_the_limits(folder: Path) -> None:
    table = long_table(20_000, 20, ["Both sexes"])
    table.to_csv(folder / "long.csv", index=False)
    with Workbook(folder / "wide.xlsx", {"constant_memory": True}) as book:
        for year, rows in table.groupby("year"):
            sheet = book.add_worksheet(str(year))
            sheet.write_row(0, 0, ["School", *GRADES])
            for at, counts in enumerate(rows.value.to_numpy().reshape(-1, len(GRADES)).tolist()):
                sheet.write_row(at + 1, 0, [f"School {at}", *counts])
    for name in ("long.csv", "wide.xlsx"):
        spent = importing(folder / name)
        report(f"{len(table):,} figures from {name}, CPU seconds", spent.cpu)
        report(f"{len(table):,} figures from {name}, MB", spent.megabytes)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table, path = long_table(6_154, 10, ["Male", "Female"]), Path(folder, "long.csv")
        against_pandas("whole numbers", table, path)
        fractions = table.value + np.random.default_rng(2).random(len(table))
        against_pandas("fractions, all different", table.assign(value=fractions), path)
        if "--limits" in sys.argv:
            at_the_limits(Path(folder))


if __name__ == "__main__":
    main()
