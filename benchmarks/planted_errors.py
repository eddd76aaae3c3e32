"""How many slips Check finds when they are planted, one at a time, in Guatemala's enrolment."""

import random
import tempfile
from collections.abc import Callable
from pathlib import Path

import hostui
from benchmarks.measure import SHARED, report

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


def main() -> None:
    chance = random.Random(0)
    with tempfile.TemporaryDirectory() as folder, hostui.new(Path(folder, "guatemala")) as file:
        file.set("ENTAGE", 7)
        file.set("ENDAGE", 12)
        for name, source in SOURCES.items():
            file.import_file(name, SHARED / "guatemala" / f"{source}.csv")
        report("findings on the clean files", len(file.check()), most=5)
        rows = file.read("ENROL").drop(columns="region").to_dict("records")
        cells = [{str(key): level for key, level in row.items()} for row in rows]
        for what, (slip, least) in SLIPS.items():
            first, others = [], 0
            for cell in cells:
                at = {key: level for key, level in cell.items() if key != "value"}
                if (typed := int(slip(f"{cell['value']:.0f}", chance))) != cell["value"]:
                    file.set("ENROL", typed, **at)
                    found = [at.items() <= where.items() for where in file.check()["at"]]
                    first.append(any(found[:1]))
                    others += len(found) - sum(found)
                    file.undo()
            share = 100 * sum(first) / len(first)
            report(f"{what}: % of {len(first)} at the top of the list", share, least=least)
            report("    other findings for each", others / len(first))


if __name__ == "__main__":
    main()
