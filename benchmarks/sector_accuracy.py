"""PUPILS on past figures of whole systems: its error at each level, and how often its ranges hold.

Each projection has six years of history, in which primary and lower secondary school have all
their grades. An outcome counts while the ages of those two levels stay the same.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks.measure import SHARED, report
from benchmarks.uis_countries import LEVELS, WITH_GRADES, Country, countries, levels_in, planned

HISTORY, HORIZON = 6, 5
ORIGINS = range(2004, 2018)
LONGEST_UPPER_SECONDARY = 4
MOST_ERROR = {"pre": 8.95, "prim": 2.07, "lsec": 2.89, "usec": 6.17, "ter": 12.58}  # In percent.


def cases(country: Country, folder: Path) -> Iterator[dict[str, object]]:
    """Project from each origin. Give each level's projection, range and outcome in each year."""
    for origin in ORIGINS:
        history = range(origin - HISTORY + 1, origin + 1)
        levels = levels_in(country, history)
        years = [
            year
            for year in range(origin + 1, origin + HORIZON + 1)
            if _has_one_structure(country, range(history.start, year + 1))
        ]
        if not years or not {*WITH_GRADES.values()} <= {*levels}:
            continue
        with planned(folder / f"{country.code}{origin}", country, history, years[-1]) as file:
            file.run("PUPILS")
            projected, low, high = (
                file.read(name).set_index(["level", "period"])["value"]
                for name in ("TOTENROL", "TOTENROL_LO", "TOTENROL_HI")
            )
        for level, ages in levels.items():
            if level == "usec" and len(ages) > LONGEST_UPPER_SECONDARY:
                continue
            pupils, children = country.pupils(level, ages), country.children(ages)
            for year in (year for year in years if pupils[year] > 0):
                cell = LEVELS[level], year
                yield {
                    "country": country.code,
                    "level": level,
                    "origin": origin,
                    "year": year,
                    "outcome": pupils[year],
                    "projected": projected[cell],
                    "held": pupils[origin] / children[origin] * children[year],
                    "is_within": low[cell] <= pupils[year] <= high[cell],
                }


def _has_one_structure(country: Country, years: range) -> bool:
    structure = country.series[["age_prim", "dur_prim", "dur_lsec"]].reindex(years)
    return bool((structure.nunique() == 1).all())


def scores(found: pd.DataFrame) -> pd.DataFrame:
    """Sum up by level. The ranges were fitted to every second country, from the first."""
    fitted = sorted(found["country"].unique())[::2]
    percent = pd.DataFrame(
        {
            "GER held": (found["held"] / found["outcome"] - 1).abs(),
            "error": (found["projected"] / found["outcome"] - 1).abs(),
            "within": found["is_within"],
            "within, not fitted": found["is_within"].where(~found["country"].isin(fitted)),
        },
        dtype=float,
    )
    by_level = (100 * percent).groupby(found["level"])
    return by_level.mean().assign(cases=by_level.size()).reindex(list(LEVELS))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        found = pd.DataFrame(
            case
            for country in countries(SHARED / "sector")
            if not country.population.empty
            for case in cases(country, Path(folder))
        )
    table = scores(found)
    print(f"{found['country'].nunique()} countries, in percent:\n{table.round(2)}")
    for level, name in LEVELS.items():
        report(f"{name}: mean error, %", table["error"][level], most=MOST_ERROR[level])
        report(f"{name}: % within the range", table["within"][level], least=75, most=85)


if __name__ == "__main__":
    main()
