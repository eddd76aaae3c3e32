"""Invent the sample of the sector model: a country of three regions, with five levels.

Run it from the root of the project: `python -m data.models.sector.sample.make`.
"""

import random
from collections import defaultdict
from typing import NamedTuple

from data.models.sample_making import SampleRow, noise, output_folder, write

CENSUS, FIRST, BASE, TARGET = 2019, 2019, 2025, 2035
SEXES = ("Male", "Female")
PRE, PRIMARY, LOWER, UPPER, TERTIARY = (
    "Pre-primary",
    "Primary",
    "Lower secondary",
    "Upper secondary",
    "Tertiary",
)
YEARS_TO_SETTLE = 15  # The flows begin so long before the first year.


class Region(NamedTuple):
    births: float  # Of each sex, in the year of the census.
    growth: float  # Of births, until then.
    fertility: float
    expectancy: float
    repetition: float
    dropout: float
    transition: float
    private: float
    pupils_per_teacher: float


REGIONS = {
    "Coast": Region(9_000, 0.012, 3.0, 70, 0.05, 0.02, 0.86, 0.20, 34),
    "Highlands": Region(6_000, 0.020, 3.9, 64, 0.10, 0.05, 0.70, 0.05, 46),
    "Plains": Region(7_500, 0.016, 3.4, 67, 0.08, 0.035, 0.78, 0.10, 41),
}
# By level: the pupils to a teacher against primary school, and the pay of a qualified teacher.
STAFFING = {PRE: (0.7, 3_600), PRIMARY: (1, 4_800), LOWER: (0.75, 6_000), UPPER: (0.6, 7_200)}


def people(region: Region, age: float, year: int = CENSUS) -> float:
    """Count those of one sex and one year of age."""
    surviving = 0.96 * (1 - (age / 95) ** 4)
    return float(region.births * (1 + region.growth) ** (year - CENSUS - age) * surviving)


def advanced(pupils: list[float], entrants: float, repeating: float, leaving: float) -> list[float]:
    promoted = [entrants, *(count * (1 - repeating - leaving) for count in pupils[:-1])]
    return [new + count * repeating for new, count in zip(promoted, pupils, strict=True)]


def pupils_of(
    generator: random.Random, name: str, sex: str, rows: dict[str, list[SampleRow]]
) -> dict[str, float]:
    """Add one series' pupils to the rows. Return each level's total in the base year."""
    region, is_girls = REGIONS[name], sex == "Female"
    grades = {PRIMARY: [0.0] * 6, LOWER: [0.0] * 3}
    last_grades: list[float] = []
    for year in range(FIRST - YEARS_TO_SETTLE, BASE + 1):
        repeating = region.repetition * (0.9 if is_girls else 1.1) * (1 + noise(generator, 0.06))
        leaving = region.dropout * (1.1 if is_girls else 0.9) * (1 + noise(generator, 0.1))
        transition = region.transition * (1 + noise(generator, 0.015))
        entrants = {
            PRIMARY: people(region, 6, year) * (0.97 + noise(generator, 0.012)),
            LOWER: grades[PRIMARY][-1] * (1 - repeating) * transition,
        }
        for level, before in grades.items():
            grades[level] = advanced(before, entrants[level], repeating, leaving)
            for grade, count in enumerate(grades[level] if year >= FIRST else (), 1):
                rows["ENROL"].append((year, name, sex, level, grade, round(count)))
                repeaters = round(before[grade - 1] * repeating)
                rows["NREPEAT"].append((year, name, sex, level, grade, repeaters))
        reach = (region.transition - 0.5) * (1 + 0.02 * (year - FIRST))
        totals = {
            PRE: 3 * people(region, 4, year) * 1.2 * reach,
            UPPER: sum(last_grades[-3:]) * region.transition * 0.8,
            TERTIARY: 5 * people(region, 20, year) * 0.4 * reach,
        }
        for level, count in totals.items() if year >= FIRST else ():
            totals[level] = round(count * (1 + noise(generator, 0.01)))
            rows["TOTENROL"].append((year, name, sex, level, totals[level]))
        last_grades.append(grades[LOWER][-1])
    return totals | {level: sum(pupils) for level, pupils in grades.items()}


def add_region(generator: random.Random, name: str, rows: dict[str, list[SampleRow]]) -> None:
    region = REGIONS[name]
    for sex in SEXES:
        for age in range(0, 85, 5):
            rows["POP5"].append((CENSUS, name, sex, age, round(5 * people(region, age + 2))))
        expectancy = region.expectancy + (2 if sex == "Female" else -2)
        rows["LEXP"] += [(CENSUS, name, sex, expectancy), (TARGET, name, sex, expectancy + 4)]
    rows["TFR"] += [(CENSUS, name, region.fertility), (TARGET, name, region.fertility - 0.5)]
    boys, girls = (pupils_of(generator, name, sex, rows) for sex in SEXES)
    for level in (PRE, PRIMARY, LOWER, UPPER, TERTIARY):
        pupils = boys[level] + girls[level]
        private = round(pupils * region.private * (2 if level in (PRE, TERTIARY) else 1))
        rows["PRVENROL"].append((BASE, name, level, private))
        if level not in STAFFING:
            continue
        spread, pay = STAFFING[level]
        teachers = (pupils - private) / (region.pupils_per_teacher * spread)
        for category, share, of_pay in (("Qualified", 0.75, 1), ("Assistant", 0.25, 0.6)):
            rows["STAFFCOUNT"].append((BASE, name, level, category, round(teachers * share)))
            rows["SALARY"].append((BASE, name, level, category, round(pay * of_pay)))
            rows["SALARY"].append((TARGET, name, level, category, round(pay * of_pay * 1.25)))
        rows["ROOMS"].append((BASE, name, level, round(teachers * 0.85)))
    rows["PTR"].append((TARGET, name, PRIMARY, min(region.pupils_per_teacher, 38)))
    rows["GDP"].append((BASE, name, round(region.births * region.transition * 0.16) * 10**6))


DIMENSIONS = {
    **dict.fromkeys(("ENROL", "NREPEAT"), "period region sex level grade"),
    "TOTENROL": "period region sex level",
    "POP5": "period region sex age5",
    "LEXP": "period region sex",
    **dict.fromkeys(("TFR", "GDP"), "period region"),
    **dict.fromkeys(("PRVENROL", "ROOMS", "PTR"), "period region level"),
    **dict.fromkeys(("STAFFCOUNT", "SALARY"), "period region level staff"),
}


def main() -> None:
    generator = random.Random(16)
    rows: dict[str, list[SampleRow]] = defaultdict(list)
    for name in REGIONS:
        add_region(generator, name, rows)
    for variable, dimensions in DIMENSIONS.items():
        write(output_folder(__file__), variable, dimensions, rows[variable])


if __name__ == "__main__":
    main()
