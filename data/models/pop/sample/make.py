"""Write the `pop` sample: a census of Marenda, an invented country, in three regions.

Run `python -m data.models.pop.sample.make`. Its children are about those of the `step` sample.
"""

import csv
import math
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

CENSUS = 2015
YEARS = range(CENSUS, 2041)
GROUPS = range(0, 85, 5)
SEXES = {"Male": 0.512, "Female": 0.488}

# Share of children, how much older than the nation, TFR, life expectancy, share who leave a year.
REGIONS = {
    "Capital": (0.22, 0.008, 2.5, 69.0, 0.006),
    "Coast": (0.33, 0.000, 3.35, 66.0, 0.009),
    "Highlands": (0.45, -0.005, 4.1, 62.5, 0.013),
}
DESTINATIONS = {
    "Capital": {"Coast": 0.65, "Highlands": 0.35},
    "Coast": {"Capital": 0.80, "Highlands": 0.20},
    "Highlands": {"Capital": 0.60, "Coast": 0.40},
}


def people(sex: str, age: int) -> float:
    """Each cohort was smaller at birth than the next, and has lost more since."""
    births = 219_000 * math.exp(-0.014 * age - 0.00012 * age**2)
    frailty = 1.15 if sex == "Male" else 0.85
    return SEXES[sex] * births * math.exp(-frailty * 0.0012 * math.expm1(0.088 * age))


def census(region: str, sex: str, group: int) -> int:
    share, ageing = REGIONS[region][:2]
    ages = range(group, 105 if group == GROUPS[-1] else group + 5)
    return round(sum(share * math.exp(ageing * (age - 8)) * people(sex, age) for age in ages))


def write(folder: Path, name: str, headings: str, rows: Iterable[Sequence[object]]) -> None:
    with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream, lineterminator="\n").writerows([[*headings.split(), "value"], *rows])


def main(folder: Path) -> None:
    counts = [(CENSUS, r, s, g, census(r, s, g)) for r in REGIONS for s in SEXES for g in GROUPS]
    write(folder, "POP5", "period region sex age5", counts)
    fertility, expectancy, leaving = [], [], []
    for year in (YEARS[0], 2025, YEARS[-1]):
        since = year - CENSUS
        for region, (_, _, children, years, share) in REGIONS.items():
            fertility.append((year, region, round(1.8 + (children - 1.8) * 0.965**since, 2)))
            leaving.append((year, region, share))
            for sex, gap in zip(SEXES, (-2, 2), strict=True):
                expectancy.append((year, region, sex, round(years + gap + 0.3 * since, 1)))
    write(folder, "TFR", "period region", fertility)
    write(folder, "LEXP", "period region sex", expectancy)
    write(folder, "MIGRATE", "period region", leaving)
    write(folder, "NATLMIG", "period", [(YEARS[0], -15_000), (YEARS[-1], -5_000)])
    shares = [(origin, *to) for origin, each in DESTINATIONS.items() for to in each.items()]
    write(folder, "MIGDEST", "region destination", sorted(shares, key=lambda row: row[1]))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
