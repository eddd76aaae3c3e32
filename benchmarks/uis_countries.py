"""UIS's figures for whole school systems, and `sector` files made from them."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

import hostui

# By UIS's short names. Lower secondary has grades for its general stream only.
LEVELS = {
    "pre": "Pre-primary",
    "prim": "Primary",
    "lsec": "Lower secondary",
    "usec": "Upper secondary",
    "ter": "Tertiary",
}
WITH_GRADES = {"primary": "prim", "lower_secondary_general": "lsec"}
TERTIARY_AGES = 5
YEARS = range(1999, 2024)


@dataclass(frozen=True)
class Country:
    """One country's figures."""

    code: str
    series: pd.DataFrame  # By year and indicator.
    grades: pd.DataFrame  # Rows of year, sex, level, grade, enrolment and repeaters.
    population: pd.DataFrame  # The UN's: rows of year, sex, age and population.

    def ages(self, level: str, year: int) -> range | None:
        """Give a level's official ages in a year, if they are known."""
        row = self.series.loc[year].to_dict()
        if level == "ter":
            first, count = row["age_usec"] + row["dur_usec"], TERTIARY_AGES
        else:
            first, count = row[f"age_{level}"], row[f"dur_{level}"]
        return range(int(first), int(first + count)) if first + count > 0 else None

    def by_grade(self, level: str, column: str, count: int, sex: str = "both") -> pd.DataFrame:
        """Give the pupils or the repeaters, by year and grade."""
        rows = self.grades[(self.grades["level"] == level) & (self.grades["sex"] == sex)]
        table = rows.pivot(index="year", columns="grade", values=column)
        return table.reindex(index=YEARS, columns=range(1, count + 1))

    def pupils(self, level: str, ages: range) -> "pd.Series[float]":
        """Give a level's pupils by year: the sum of its grades, if it is one that has them."""
        if level in WITH_GRADES.values():
            return self.by_grade(level, "enrolment", len(ages)).sum(axis=1, skipna=False)
        return self.series[f"enrol_{level}"]

    def children(self, ages: range) -> "pd.Series[float]":
        rows = self.population[self.population["age"].isin(ages)]
        return rows.groupby("year")["population"].sum()


def countries(data: Path) -> Iterator[Country]:
    """Read the countries that have figures by grade."""
    series = pd.read_csv(data / "sector_by_year.csv").pivot(
        index=["country", "year"], columns="indicator", values="value"
    )
    grades = pd.read_csv(data / "sector_by_grade.csv").query("grade != 'unknown'")
    grades = grades.astype({"grade": int}).replace({"level": WITH_GRADES})
    population = pd.read_csv(data / "population.csv")
    for code, rows in grades.groupby("country"):
        people = population[population["country"] == code]
        yield Country(str(code), pd.DataFrame(series.loc[code]).reindex(YEARS), rows, people)


def enter(
    file: hostui.File, name: str, values: "pd.Series[float] | pd.DataFrame", **levels: str
) -> None:
    """Enter figures whose index is the year, and whose columns, if any, are grades."""
    if isinstance(values, pd.DataFrame):
        values = values.melt(ignore_index=False).set_index("grade", append=True)["value"]
    frame = values.dropna().rename("value").reset_index().assign(**levels)
    if not frame.empty:
        file.write(name, frame.rename(columns={"year": "period"}))


def enter_ages(file: hostui.File, level: str, ages: range) -> None:
    file.set("ENTAGE", ages.start, level=LEVELS[level])
    file.set("DURATION", len(ages), level=LEVELS[level])


def planned(path: Path, country: Country, history: range, last: int) -> hostui.File:
    """Make a file of both sexes together, with every level that has pupils in all the history.

    Blank repeaters are taken as none. The population is the UN's.
    """
    file = hostui.new(path, "sector")
    file.set_dimension("PERIOD", first=history.start, last=last)
    people = country.population[country.population["year"].between(history.start, last)]
    enter(file, "POP", people.groupby(["year", "age"])["population"].sum())
    for level, ages in levels_in(country, history).items():
        enter_ages(file, level, ages)
        if level in WITH_GRADES.values():
            for name, column in (("ENROL", "enrolment"), ("NREPEAT", "repeaters")):
                counts = country.by_grade(level, column, len(ages)).reindex(history).fillna(0)
                enter(file, name, counts, level=LEVELS[level])
        else:
            enter(
                file, "TOTENROL", country.pupils(level, ages).reindex(history), level=LEVELS[level]
            )
    return file


def levels_in(country: Country, history: range) -> dict[str, range]:
    """List the levels that have pupils in every year of a history, with their latest ages."""
    ages = {level: country.ages(level, history[-1]) for level in LEVELS}
    return {
        level: each
        for level, each in ages.items()
        if each and country.pupils(level, each).reindex(history).notna().all()
    }
