"""Write the `ratios` sample: Alder Valley, an invented district.

Run `python -m data.models.ratios.sample.make`.
One school grows, one is away from its building, one has
closed and one has just opened.
"""

import random
import sys
from pathlib import Path
from typing import NamedTuple

from data.models.step.sample.make import wobble, write

HISTORY = range(2015, 2025)
BIRTH_YEARS = range(2010, 2025)
WARM_UP = 6  # Years simulated before the history, to fill the grades.
AWAY, LOSS = "Mill Lane Elementary", 0.82  # It moved out in the last year, and lost pupils.


class School(NamedTuple):
    grades: range
    entrants: int  # In the first year of the history.
    growth: float
    progression: float
    capacity: int | None
    years: range = HISTORY


SCHOOLS = {
    "Birch Hill Elementary": School(range(6), 62, 0.022, 1.015, 470),
    AWAY: School(range(6), 74, -0.004, 0.99, 480),
    "Riverside Elementary": School(range(6), 88, -0.012, 0.985, 560),
    "Old Quarry Primary": School(range(3), 19, -0.05, 0.96, None, range(2015, 2020)),
    "Meadow Academy": School(range(3), 24, 0.0, 1.0, 130, range(2024, 2025)),
    "Valley Middle": School(range(6, 9), 226, 0.002, 1.005, 740),
    "Valley High": School(range(9, 13), 232, 0.004, 0.975, 980),
}


def main(folder: Path) -> None:
    chance = random.Random(1970)
    enrolment, births = [], []
    for name, school in SCHOOLS.items():
        years = range(HISTORY.start - WARM_UP, HISTORY.stop + 5)
        cohorts = {
            year: school.entrants * (1 + school.growth) ** (year - HISTORY.start)
            * (1 + wobble(chance, 0.08))
            for year in years
        }  # fmt: skip
        if school.grades == range(6):
            births += [(year, name, round(cohorts[year + 5] / 0.9)) for year in BIRTH_YEARS]
        pupils = [float(school.entrants)] * len(school.grades)
        for year in range(years.start, HISTORY.stop):
            arriving = [cohorts[year], *(count * school.progression for count in pupils[:-1])]
            kept = LOSS if (name, year) == (AWAY, HISTORY[-1]) else 1
            pupils = [round(kept * n * (1 + wobble(chance, 0.6 / n**0.5))) for n in arriving]
            if year in school.years:
                enrolment += [
                    (year, name, *pair) for pair in zip(school.grades, pupils, strict=True)
                ]
    write(folder, "ENROL", "period region grade", enrolment)
    write(folder, "BIRTHS", "period region", births)
    places = [(name, school.capacity) for name, school in SCHOOLS.items() if school.capacity]
    write(folder, "CAPACITY", "region", places)
    write(folder, "SWING", "region", [(AWAY, 1)])
    write(folder, "RECOVERY", "stage region", [(1, AWAY, 1.1), (2, AWAY, 1.08)])
    write(folder, "TOPGRADE", "region", [("Meadow Academy", 5)])


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
