"""Write the `step` sample: Marenda, an invented country.

Run `python -m data.models.step.sample.make`.

Pupils are simulated by age and grade, with rates that improve slowly and wobble from year to year.
"""

import csv
import random
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

HISTORY = range(2015, 2025)
LAST_YEAR = 2040
WARM_UP = 20  # Years simulated before the history, to fill the grades.
GRADES, AGES = range(1, 7), range(5, 19)
SEXES = {"Male": 0.512, "Female": 0.488}

REPETITION = (0.150, 0.105, 0.088, 0.072, 0.058, 0.030)
DROPOUT = (0.052, 0.034, 0.037, 0.042, 0.050, 0.0)
ENTRY_BY_AGE = {5: 0.04, 6: 0.74, 7: 0.17, 8: 0.04, 9: 0.01}

# By resource: the row of RESCOEF, and for each cost grade its name, unit cost and two shares.
COEFFICIENTS = (
    "Pupils, base",
    "Pupils, target",
    "Shifts, base",
    "Shifts, target",
    "Minimum",
    "Capital",
    "Proportion",
)
RESOURCES = {
    "Teachers": (38, 32, 1, 1, 0, 0, 0),
    "Office staff": (600, 600, 1, 1, 250, 0, 0),
    "Other costs": (0, 0, 0, 0, 0, 0, 0.06),
    "Materials": (2, 1, 1, 1, 0, 0, 0),
    "Classrooms": (36, 34, 1.25, 1.1, 0, 1, 0),
    "Laboratories": (900, 600, 1, 1, 0, 1, 0),
    "Land": (450, 450, 1, 1, 0, 1, 0),
    "Furniture": (2, 2, 1.25, 1.1, 0, 1, 0),
}
GRADES_OF_COST: dict[str, list[tuple[str, float, float, float]]] = {
    "Teachers": [
        ("Untrained", 3600, 0.25, 0.05),
        ("Certificate", 5200, 0.55, 0.55),
        ("Degree", 7400, 0.20, 0.40),
    ],
    "Office staff": [("Clerk", 4200, 0.6, 0.6), ("Inspector", 9000, 0.4, 0.4)],
    "Materials": [("Set of books", 14, 1, 1)],
    "Classrooms": [("Rural", 11_000, 0.6, 0.5), ("Urban", 16_000, 0.4, 0.5)],
    "Laboratories": [("Science room", 24_000, 1, 1)],
    "Land": [("Hectare", 8000, 1, 1)],
    "Furniture": [("Double desk", 60, 1, 1)],
}

Pupils = dict[tuple[int, int], int]  # By grade and age.


def population(year: int, sex: str, age: int) -> int:
    """Births grow ever more slowly, and peak about 2030."""
    born = year - age - 2010
    return round(SEXES[sex] * 205_000 * (1 + 0.014 * born - 0.00035 * born**2) * 0.9985**age)


def simulate(sex: str, chance: random.Random) -> Iterator[tuple[int, Pupils, list[int]]]:
    """For each historic year, the pupils and each grade's repeaters."""
    girls = sex == "Female"
    pupils: Pupils = {}
    for year in range(HISTORY.start - WARM_UP, HISTORY.stop):
        since = max(year - HISTORY.start, -5)
        intake = (0.925 + 0.0075 * since if girls else 0.965 + 0.003 * since) + wobble(
            chance, 0.008
        )
        following = dict.fromkeys(((grade, age) for grade in GRADES for age in AGES), 0)
        for age, share in ENTRY_BY_AGE.items():
            following[1, age] = round(intake * share * population(year, sex, age))
        repeaters = []
        for grade in GRADES:
            repeat = REPETITION[grade - 1] * (0.88 if girls else 1.06) * 0.972**since
            drop = DROPOUT[grade - 1] * (1.05 * 0.945**since if girls else 0.965**since)
            repeat, drop = repeat * (1 + wobble(chance, 0.05)), drop * (1 + wobble(chance, 0.12))
            repeaters.append(0)
            for age in AGES[:-1]:
                count = pupils.get((grade, age), 0)
                repeaters[-1] += round(count * repeat)
                following[grade, age + 1] += round(count * repeat)
                if grade < GRADES[-1]:
                    following[grade + 1, age + 1] += round(count * (1 - repeat - drop))
        pupils = following
        if year in HISTORY:
            yield year, pupils, repeaters


def wobble(chance: random.Random, size: float) -> float:
    return size * (2 * chance.random() - 1)


def write(folder: Path, name: str, headings: str, rows: Iterable[Sequence[object]]) -> None:
    with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream, lineterminator="\n").writerows([[*headings.split(), "value"], *rows])


def write_costs(folder: Path) -> None:
    sex = "Male"  # What is entered for one sex serves both, so there is one place to change it.
    coefficients = [
        (sex, resource, *cell)
        for resource, row in RESOURCES.items()
        for cell in zip(COEFFICIENTS, row, strict=True)
    ]
    write(folder, "RESCOEF", "sex restype coeftyp", coefficients)
    names, prices, shares, increases = [], [], [], []
    for resource, grades in GRADES_OF_COST.items():
        for number, (name, price, base, target) in enumerate(grades, 1):
            cell = (resource, f"Type {number}")
            names.append((*cell, name))
            increases.append((*cell, 0.015 if resource in ("Teachers", "Office staff") else 0))
            prices.append((HISTORY[-1], sex, *cell, price))
            shares += [(sex, *cell, "Base", base), (sex, *cell, "Target", target)]
    write(folder, "COSTTYPE", "restype costtyp", names)
    write(folder, "UNITCOST", "period sex restype costtyp", prices)
    write(folder, "COSTINCR", "restype costtyp", increases)
    write(folder, "QUALDIST", "sex restype costtyp qualtyp", shares)
    write(folder, "ATTRIT", "restype", [("Teachers", 0.045), ("Office staff", 0.04)])
    lifetimes = [("Classrooms", 40), ("Laboratories", 30), ("Furniture", 12)]
    write(folder, "LIFETIME", "restype", lifetimes)
    years = range(HISTORY[-1], LAST_YEAR + 1)
    budget = [(year, round(240e6 * 1.035 ** (year - years[0]), -5)) for year in years]
    write(folder, "BUDGET", "period", budget)


def main(folder: Path) -> None:
    chance = random.Random(1987)
    enrolment, repeaters, by_age = [], [], []
    for sex in SEXES:
        for year, pupils, repeating in simulate(sex, chance):
            for grade in GRADES:
                enrolment.append((year, sex, grade, sum(pupils[grade, age] for age in AGES)))
                repeaters.append((year, sex, grade, repeating[grade - 1]))
                by_age += [(year, sex, grade, age, pupils[grade, age]) for age in AGES]
    write(folder, "ENROL", "period sex grade", enrolment)
    write(folder, "NREPEAT", "period sex grade", repeaters)
    write(folder, "ENROLAGE", "period sex grade enage", by_age)
    years = range(HISTORY.start, LAST_YEAR + 1)
    people = [
        (y, sex, age, population(y, sex, age)) for y in years for sex in SEXES for age in AGES
    ]
    write(folder, "POP", "period sex age", people)
    for name, rates in (("TARREP", REPETITION), ("TARDROP", DROPOUT)):
        targets = [(sex, g, round(rates[g - 1] / 3, 3)) for sex in SEXES for g in GRADES]
        write(folder, name, "sex grade", targets)
    write_costs(folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
