"""Write the `ratios` sample: Alder Valley, an invented district.

Run `python -m data.models.ratios.sample.make`.

One school grows, one is away from its building, one has closed and one has just opened.
"""

import random
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from data.models.sample_making import SampleRow, noise, output_folder, write

SEED = 1970
HISTORY = range(2015, 2025)
BIRTH_YEARS = range(2010, 2025)
WARM_UP = 6  # Years simulated before the history, to fill the grades.
ENTRY_AGE = 5
ENTRANTS_PER_BIRTH = 0.9

ELEMENTARY = range(6)
EARLY_GRADES = range(3)
AWAY = "Mill Lane Elementary"  # It moved out in the last year, and lost pupils.
KEPT_IN_MOVE = 0.82


class SampleSchool(NamedTuple):
    grades: range
    entrants: int  # In the first year of the history.
    growth: float  # Of the entrants, in a year.
    progression: float
    capacity: int | None
    years_open: range = HISTORY


SCHOOLS = {
    "Birch Hill Elementary": SampleSchool(
        ELEMENTARY, entrants=62, growth=0.022, progression=1.015, capacity=470
    ),
    AWAY: SampleSchool(ELEMENTARY, entrants=74, growth=-0.004, progression=0.99, capacity=480),
    "Riverside Elementary": SampleSchool(
        ELEMENTARY, entrants=88, growth=-0.012, progression=0.985, capacity=560
    ),
    "Old Quarry Primary": SampleSchool(
        EARLY_GRADES,
        entrants=19,
        growth=-0.05,
        progression=0.96,
        capacity=None,
        years_open=range(2015, 2020),
    ),
    "Meadow Academy": SampleSchool(
        EARLY_GRADES,
        entrants=24,
        growth=0.0,
        progression=1.0,
        capacity=130,
        years_open=range(2024, 2025),
    ),
    "Valley Middle": SampleSchool(
        range(6, 9), entrants=226, growth=0.002, progression=1.005, capacity=740
    ),
    "Valley High": SampleSchool(
        range(9, 13), entrants=232, growth=0.004, progression=0.975, capacity=980
    ),
}


def entrants_by_year(school: SampleSchool, generator: random.Random) -> dict[int, float]:
    """Draw a school's entrants, until the children of the last year of births enter."""
    entrants = {}
    for year in range(HISTORY.start - WARM_UP, BIRTH_YEARS.stop + ENTRY_AGE):
        trend = school.entrants * (1 + school.growth) ** (year - HISTORY.start)
        entrants[year] = trend * (1 + noise(generator, 0.08))
    return entrants


def simulate(
    name: str, entrants: dict[int, float], generator: random.Random
) -> Iterator[SampleRow]:
    """Move a school's pupils through its grades. Yield the rows of ENROL for its open years."""
    school = SCHOOLS[name]
    pupils = [school.entrants] * len(school.grades)
    for year in range(HISTORY.start - WARM_UP, HISTORY.stop):
        expected = [entrants[year], *(count * school.progression for count in pupils[:-1])]
        kept = KEPT_IN_MOVE if name == AWAY and year == HISTORY[-1] else 1
        # A small grade varies more, in proportion to its size.
        pupils = [
            round(kept * count * (1 + noise(generator, 0.6 / count**0.5))) for count in expected
        ]
        if year in school.years_open:
            for grade, count in zip(school.grades, pupils, strict=True):
                yield year, name, grade, count


def main(folder: Path) -> None:
    generator = random.Random(SEED)
    enrolment: list[SampleRow] = []
    births = []
    for name, school in SCHOOLS.items():
        entrants = entrants_by_year(school, generator)
        enrolment.extend(simulate(name, entrants, generator))
        if school.grades == ELEMENTARY:
            for year in BIRTH_YEARS:
                births.append((year, name, round(entrants[year + ENTRY_AGE] / ENTRANTS_PER_BIRTH)))
    write(folder, "ENROL", "period region grade", enrolment)
    write(folder, "BIRTHS", "period region", births)
    capacities = [(name, school.capacity) for name, school in SCHOOLS.items() if school.capacity]
    write(folder, "CAPACITY", "region", capacities)
    write(folder, "SWING", "region", [(AWAY, 1)])
    write(folder, "RECOVERY", "stage region", [(1, AWAY, 1.1), (2, AWAY, 1.08)])
    write(folder, "TOPGRADE", "region", [("Meadow Academy", 5)])


if __name__ == "__main__":
    main(output_folder(__file__))
