"""Write the `step` sample: Marenda, an invented country.

Run `python -m data.models.step.sample.make`.

Pupils are simulated by age and grade, with rates that improve slowly and vary from year to year.
"""

import random
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

from data.models.sample_making import noise, output_folder, write

SEED = 1987
HISTORY = range(2015, 2025)
LAST_YEAR = 2040
WARM_UP = 20  # Years simulated before the history, to fill the grades.
EARLY_TREND = 5  # The rates begin to improve so many years before the history.
GRADES = range(1, 7)
AGES = range(5, 19)
SHARE_OF_BIRTHS = {"Male": 0.512, "Female": 0.488}

# By grade, in the first year of the history.
REPETITION = {1: 0.150, 2: 0.105, 3: 0.088, 4: 0.072, 5: 0.058, 6: 0.030}
DROPOUT = {1: 0.052, 2: 0.034, 3: 0.037, 4: 0.042, 5: 0.050, 6: 0.0}
ENTRY_BY_AGE = {5: 0.04, 6: 0.74, 7: 0.17, 8: 0.04, 9: 0.01}


class RatesOfSex(NamedTuple):
    """A sex's rates in the first year of the history, and how they change in a year."""

    intake: float
    intake_gain: float
    repetition: float  # As a multiple of REPETITION.
    dropout: float  # As a multiple of DROPOUT.
    dropout_trend: float


RATES = {
    "Male": RatesOfSex(
        intake=0.965, intake_gain=0.003, repetition=1.06, dropout=1, dropout_trend=0.965
    ),
    "Female": RatesOfSex(
        intake=0.925, intake_gain=0.0075, repetition=0.88, dropout=1.05, dropout_trend=0.945
    ),
}
REPETITION_TREND = 0.972

# The columns of RESCOEF, and each resource's row.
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
YEARLY_PAY_RISE = {"Teachers": 0.015, "Office staff": 0.015}
FIRST_BUDGET = 240e6
BUDGET_GROWTH = 1.035


class CostType(NamedTuple):
    """One quality of a resource, with its share of the resource now and at the target."""

    name: str
    unit_cost: float
    base_share: float = 1
    target_share: float = 1


COST_LEVELS = ("Type 1", "Type 2", "Type 3")  # A resource takes as many as it has cost types.
COST_TYPES = {
    "Teachers": [
        CostType("Untrained", 3600, base_share=0.25, target_share=0.05),
        CostType("Certificate", 5200, base_share=0.55, target_share=0.55),
        CostType("Degree", 7400, base_share=0.20, target_share=0.40),
    ],
    "Office staff": [
        CostType("Clerk", 4200, base_share=0.6, target_share=0.6),
        CostType("Inspector", 9000, base_share=0.4, target_share=0.4),
    ],
    "Materials": [CostType("Set of books", 14)],
    "Classrooms": [
        CostType("Rural", 11_000, base_share=0.6, target_share=0.5),
        CostType("Urban", 16_000, base_share=0.4, target_share=0.5),
    ],
    "Laboratories": [CostType("Science room", 24_000)],
    "Land": [CostType("Hectare", 8000)],
    "Furniture": [CostType("Double desk", 60)],
}


class SimulatedYear(NamedTuple):
    year: int
    pupils: dict[tuple[int, int], int]  # By grade and age.
    repeaters: dict[int, int]  # By grade.


def population(year: int, sex: str, age: int) -> int:
    """Count the persons of an age. Births grow ever more slowly, and peak about 2030."""
    born_after_2010 = year - age - 2010
    growth = 1 + 0.014 * born_after_2010 - 0.00035 * born_after_2010**2
    survival = 0.9985**age
    return round(SHARE_OF_BIRTHS[sex] * 205_000 * growth * survival)


def simulate(sex: str, generator: random.Random) -> Iterator[SimulatedYear]:
    """Move one sex's pupils through the grades, and yield each year of the history."""
    rates = RATES[sex]
    pupils = dict.fromkeys(product(GRADES, AGES), 0)
    for year in range(HISTORY.start - WARM_UP, HISTORY.stop):
        elapsed = max(year - HISTORY.start, -EARLY_TREND)
        intake = rates.intake + rates.intake_gain * elapsed + noise(generator, 0.008)
        following = dict.fromkeys(pupils, 0)
        for age, share in ENTRY_BY_AGE.items():
            following[GRADES[0], age] = round(intake * share * population(year, sex, age))
        repeaters = dict.fromkeys(GRADES, 0)
        for grade in GRADES:
            repetition = REPETITION[grade] * rates.repetition * REPETITION_TREND**elapsed
            repetition *= 1 + noise(generator, 0.05)
            dropout = DROPOUT[grade] * rates.dropout * rates.dropout_trend**elapsed
            dropout *= 1 + noise(generator, 0.12)
            promotion = 1 - repetition - dropout
            for age in AGES[:-1]:
                repeating = round(pupils[grade, age] * repetition)
                repeaters[grade] += repeating
                following[grade, age + 1] += repeating
                if grade < GRADES[-1]:
                    following[grade + 1, age + 1] += round(pupils[grade, age] * promotion)
        pupils = following
        if year in HISTORY:
            yield SimulatedYear(year, pupils, repeaters)


def write_pupils(folder: Path) -> None:
    generator = random.Random(SEED)
    enrolment_rows, repeater_rows, age_rows = [], [], []
    for sex in RATES:
        for year, pupils, repeaters in simulate(sex, generator):
            for grade in GRADES:
                enrolment_rows.append((year, sex, grade, sum(pupils[grade, age] for age in AGES)))
                repeater_rows.append((year, sex, grade, repeaters[grade]))
                age_rows += [(year, sex, grade, age, pupils[grade, age]) for age in AGES]
    write(folder, "ENROL", "period sex grade", enrolment_rows)
    write(folder, "NREPEAT", "period sex grade", repeater_rows)
    write(folder, "ENROLAGE", "period sex grade enage", age_rows)


def write_population(folder: Path) -> None:
    years = range(HISTORY.start, LAST_YEAR + 1)
    rows = [
        (year, sex, age, population(year, sex, age))
        for year, sex, age in product(years, SHARE_OF_BIRTHS, AGES)
    ]
    write(folder, "POP", "period sex age", rows)


def write_targets(folder: Path) -> None:
    """Aim at a third of the first year's repetition and dropout."""
    for variable, rates in (("TARREP", REPETITION), ("TARDROP", DROPOUT)):
        rows = [(sex, grade, round(rates[grade] / 3, 3)) for sex, grade in product(RATES, GRADES)]
        write(folder, variable, "sex grade", rows)


def write_costs(folder: Path) -> None:
    sex = "Male"  # What is entered for one sex serves both, so there is one place to change it.
    coefficients = [
        (sex, resource, coefficient, value)
        for resource, row in RESOURCES.items()
        for coefficient, value in zip(COEFFICIENTS, row, strict=True)
    ]
    write(folder, "RESCOEF", "sex restype coeftyp", coefficients)

    names, unit_costs, increases, shares = [], [], [], []
    for resource, cost_types in COST_TYPES.items():
        for level, cost_type in zip(COST_LEVELS, cost_types, strict=False):
            names.append((resource, level, cost_type.name))
            unit_costs.append((HISTORY[-1], sex, resource, level, cost_type.unit_cost))
            increases.append((resource, level, YEARLY_PAY_RISE.get(resource, 0)))
            shares.append((sex, resource, level, "Base", cost_type.base_share))
            shares.append((sex, resource, level, "Target", cost_type.target_share))
    write(folder, "COSTTYPE", "restype costtyp", names)
    write(folder, "UNITCOST", "period sex restype costtyp", unit_costs)
    write(folder, "COSTINCR", "restype costtyp", increases)
    write(folder, "QUALDIST", "sex restype costtyp qualtyp", shares)

    write(folder, "ATTRIT", "restype", [("Teachers", 0.045), ("Office staff", 0.04)])
    lifetimes = [("Classrooms", 40), ("Laboratories", 30), ("Furniture", 12)]
    write(folder, "LIFETIME", "restype", lifetimes)
    budget = [
        (year, round(FIRST_BUDGET * BUDGET_GROWTH**elapsed, -5))
        for elapsed, year in enumerate(range(HISTORY[-1], LAST_YEAR + 1))
    ]
    write(folder, "BUDGET", "period", budget)


def main(folder: Path) -> None:
    write_pupils(folder)
    write_population(folder)
    write_targets(folder)
    write_costs(folder)


if __name__ == "__main__":
    main(output_folder(__file__))
