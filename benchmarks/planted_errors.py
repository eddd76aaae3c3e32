"""What Check finds in published enrolment as it is, and when slips are planted one at a time."""

import random
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean
from typing import Any

import pandas as pd

import hostui
from benchmarks.measure import SHARED, report

Cell = dict[str, Any]
SOURCES = {"ENROL": "enrolment", "NREPEAT": "repeaters", "POP": "population"}


def nearest_first_digit(digits: str, _: random.Random) -> str:
    """The hardest to see."""
    return str(int(digits[0]) + (1 if digits[0] != "9" else -1)) + digits[1:]


def any_first_digit(digits: str, chance: random.Random) -> str:
    return chance.choice([n for n in "123456789" if n != digits[0]]) + digits[1:]


def dropped_digit(digits: str, chance: random.Random) -> str:
    at = chance.randrange(len(digits))
    return digits[:at] + digits[at + 1 :]


def swapped(at: int) -> Callable[[str, random.Random], str]:
    return lambda digits, _: digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :]


SLIPS = {
    "any wrong first digit": (any_first_digit, 90),
    "a first digit wrong by one": (nearest_first_digit, 90),
    "a dropped digit": (dropped_digit, 90),
    "the first two digits swapped": (swapped(0), None),
    "the second and third swapped": (swapped(1), None),
}


def plant(file: hostui.File, cell: Cell, typed: int) -> list[bool]:
    """For each finding, whether it is at the cell."""
    at = {key: level for key, level in cell.items() if key != "value"}
    file.set("ENROL", typed, **at)
    found = [at.items() <= where.items() for where in file.check()["at"]]
    file.undo()
    return found


def cells_of(file: hostui.File) -> list[Cell]:
    frame = file.read("ENROL")
    rows = frame.loc[:, frame.nunique() > 1].to_dict("records")
    return [{str(key): level for key, level in row.items()} for row in rows]


def guatemala(folder: Path) -> None:
    chance = random.Random(0)
    with hostui.new(folder / "guatemala") as file:
        file.set("ENTAGE", 7)
        file.set("ENDAGE", 12)
        for name, source in SOURCES.items():
            file.import_file(name, SHARED / "guatemala" / f"{source}.csv")
        report("Guatemala: findings on the clean files", len(file.check()), most=5)
        cells = cells_of(file)
        for what, (slip, least) in SLIPS.items():
            typed = [(cell, int(slip(f"{cell['value']:.0f}", chance))) for cell in cells]
            found = [plant(file, cell, value) for cell, value in typed if value != cell["value"]]
            share = 100 * mean(any(each[:1]) for each in found)
            report(f"{what}: % of {len(found)} at the top of the list", share, least=least)
            report("    other findings for each", mean(each.count(False) for each in found))


def countries(folder: Path) -> Iterator[hostui.File]:
    """A file for each unbroken run of years."""
    grades, people, runs = (
        pd.read_csv(SHARED / "uis" / f"{name}.csv")
        for name in ("by_grade", "by_year", "complete_runs")
    )
    for number, run in enumerate(runs.to_dict("records")):
        sexes = ["Male", "Female"] if run["sex"] == "By sex" else [run["sex"]]
        chosen = (
            f"iso3 == '{run['iso3']}' and sex in {sexes} "
            f"and {run['first_year']} <= year <= {run['last_year']}"
        )
        counts = grades.query(f"{chosen} and grade <= {run['duration']}")
        with hostui.new(folder / f"run{number}") as file:
            file.write("ENROL", counts[["year", "sex", "grade", "enrolment"]])
            file.write("NREPEAT", counts[["year", "sex", "grade", "repeaters"]])
            children = people.query(chosen)[["year", "sex", "pop_entrance_age"]]
            file.write("POP", children, at={"AGE": 6})
            yield file


def new_hampshire(folder: Path) -> Iterator[hostui.File]:
    with hostui.new(folder / "schools", "ratios") as file:
        file.import_file("ENROL", SHARED / "districts" / "nh_schools.csv")
        yield file


def elsewhere(name: str, files: Iterator[hostui.File], planted_in_each: int) -> None:
    chance, findings, counts = random.Random(0), 0, 0
    found: dict[str, list[bool]] = {"any wrong first digit": [], "a dropped digit": []}
    for file in files:
        cells = cells_of(file)
        findings, counts = findings + len(file.check()), counts + len(cells)
        for cell in chance.sample([each for each in cells if each["value"] > 9], planted_in_each):
            for what, outcomes in found.items():
                typed = int(SLIPS[what][0](f"{cell['value']:.0f}", chance))
                outcomes.append(any(plant(file, cell, typed)))
    report(f"{name}: findings among {counts:,} counts of enrolment, as published", findings)
    for what, outcomes in found.items():
        report(f"{what}: % of {len(outcomes)} in the list", 100 * mean(outcomes))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        guatemala(Path(scratch))
        elsewhere("61 countries", countries(Path(scratch)), 2)
        elsewhere("New Hampshire's schools", new_hampshire(Path(scratch)), 100)
