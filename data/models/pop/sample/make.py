"""Write the `pop` sample: a census of Marenda, an invented country, in three regions.

Run `python -m data.models.pop.sample.make`. Its children are about those of the `step` sample.
"""

import math
from itertools import product
from pathlib import Path
from typing import NamedTuple

from data.models.sample_making import output_folder, write

CENSUS = 2015
LAST_YEAR = 2040
YEARS_WITH_RATES = (CENSUS, 2025, LAST_YEAR)
AGE_GROUPS = range(0, 85, 5)  # The first age of each. The last is open.
OLDEST = 104
SHARE_OF_BIRTHS = {"Male": 0.512, "Female": 0.488}
FRAILTY = {"Male": 1.15, "Female": 0.85}

FINAL_TFR = 1.8
TFR_GAP_KEPT = 0.965  # Of a region's distance from that, each year.
EXPECTANCY_OFFSET = {"Male": -2, "Female": 2}
EXPECTANCY_GAIN = 0.3  # In a year.


class SampleRegion(NamedTuple):
    """A region at the census."""

    share: float  # Of the nation's children aged 8.
    ageing: float  # How fast that share grows with age.
    tfr: float
    expectancy: float
    leaving: float  # The share who move to another region in a year.


REGIONS = {
    "Capital": SampleRegion(share=0.22, ageing=0.008, tfr=2.5, expectancy=69.0, leaving=0.006),
    "Coast": SampleRegion(share=0.33, ageing=0.000, tfr=3.35, expectancy=66.0, leaving=0.009),
    "Highlands": SampleRegion(share=0.45, ageing=-0.005, tfr=4.1, expectancy=62.5, leaving=0.013),
}
# The shares of those who leave each region.
DESTINATIONS = {
    "Capital": {"Coast": 0.65, "Highlands": 0.35},
    "Coast": {"Capital": 0.80, "Highlands": 0.20},
    "Highlands": {"Capital": 0.60, "Coast": 0.40},
}


def in_nation(sex: str, age: int) -> float:
    """Count the persons of an age. An older cohort was smaller at birth, and has lost more."""
    births = 219_000 * math.exp(-0.014 * age - 0.00012 * age**2)
    survival = math.exp(-FRAILTY[sex] * 0.0012 * math.expm1(0.088 * age))
    return SHARE_OF_BIRTHS[sex] * births * survival


def in_region(region: SampleRegion, sex: str, group: int) -> int:
    """Count a region's persons in the age group that begins at `group`."""
    last_age = OLDEST if group == AGE_GROUPS[-1] else group + AGE_GROUPS.step - 1
    persons = (
        region.share * math.exp(region.ageing * (age - 8)) * in_nation(sex, age)
        for age in range(group, last_age + 1)
    )
    return round(sum(persons))


def write_census(folder: Path) -> None:
    rows = [
        (CENSUS, name, sex, group, in_region(REGIONS[name], sex, group))
        for name, sex, group in product(REGIONS, SHARE_OF_BIRTHS, AGE_GROUPS)
    ]
    write(folder, "POP5", "period region sex age5", rows)


def write_vital_rates(folder: Path) -> None:
    fertility, expectancy = [], []
    for year in YEARS_WITH_RATES:
        elapsed = year - CENSUS
        for name, region in REGIONS.items():
            tfr = FINAL_TFR + (region.tfr - FINAL_TFR) * TFR_GAP_KEPT**elapsed
            fertility.append((year, name, round(tfr, 2)))
            for sex, offset in EXPECTANCY_OFFSET.items():
                years_of_life = region.expectancy + offset + EXPECTANCY_GAIN * elapsed
                expectancy.append((year, name, sex, round(years_of_life, 1)))
    write(folder, "TFR", "period region", fertility)
    write(folder, "LEXP", "period region sex", expectancy)


def write_migration(folder: Path) -> None:
    leaving = [
        (year, name, REGIONS[name].leaving) for year, name in product(YEARS_WITH_RATES, REGIONS)
    ]
    write(folder, "MIGRATE", "period region", leaving)
    write(folder, "NATLMIG", "period", [(CENSUS, -15_000), (LAST_YEAR, -5_000)])
    shares = [
        (origin, destination, DESTINATIONS[origin][destination])
        for destination, origin in product(REGIONS, REGIONS)
        if origin != destination
    ]
    write(folder, "MIGDEST", "region destination", shares)


def main(folder: Path) -> None:
    write_census(folder)
    write_vital_rates(folder)
    write_migration(folder)


if __name__ == "__main__":
    main(output_folder(__file__))
