"""ESTIMATE and COHORT on UNESCO's counts, beside the rates that UNESCO UIS published from them."""

import tempfile
from pathlib import Path

import pandas as pd

import hostui
from benchmarks.measure import SHARED, report

FIRST_YEAR = 1998  # Before it, UIS worked its rates out from one year's figures.
WITHIN_POINTS = 0.01
CELL = ["region", "period", "sex", "grade"]
PUBLISHED = {
    "REPEATRT": "uis_repetition_pct",
    "DROPRT": "uis_dropout_pct",
    "SURVIVAL": "uis_survival_last_pct",
}


def agreement(data: Path, folder: Path) -> dict[str, pd.DataFrame]:
    """For each published value: whether ours is `close`, and whether the data has its `counts`."""
    grades, years = (_by_sex(data / name) for name in ("by_grade.csv", "by_year.csv"))
    years = years.assign(grade=years["duration"]).dropna(subset="grade").astype({"grade": int})
    ours = pd.concat(
        _rates(folder / f"{length}.host", int(length), grades, years)
        for length in years["grade"].unique()
    )
    pupils, repeaters = (
        {*grades.dropna(subset=column)[CELL].itertuples(index=False, name=None)}
        for column in ("enrolment", "repeaters")
    )

    def has_counts(name: str, country: str, year: int, sex: str, grade: int) -> bool:
        if name == "SURVIVAL":
            return all(has_counts("DROPRT", country, year, sex, g) for g in range(1, grade))
        above = {(country, year + 1, sex, grade + 1)} if name == "DROPRT" else set()
        needed = {(country, year + 1, sex, grade), *above}
        return {(country, year, sex, grade), *above} <= pupils and needed <= repeaters

    found = {}
    for name, column in PUBLISHED.items():
        theirs = (years if name == "SURVIVAL" else grades).dropna(subset=column)
        both = theirs.merge(ours[ours["variable"] == name], "left", CELL)
        found[name] = both.assign(
            close=(100 * both["value"] - both[column]).abs() <= WITHIN_POINTS,
            counts=[has_counts(name, *cell) for cell in both[CELL].itertuples(index=False)],
        )
    return found


def _by_sex(path: Path) -> pd.DataFrame:
    rows = pd.read_csv(path).rename(columns={"iso3": "region", "year": "period"})
    return rows[(rows["period"] >= FIRST_YEAR) & rows["sex"].isin(["Male", "Female"])]


def _rates(path: Path, length: int, grades: pd.DataFrame, years: pd.DataFrame) -> pd.DataFrame:
    """Of the countries and years in which primary school had this many grades."""
    when = years.loc[years["grade"] == length, CELL[:3]]
    counts = grades[grades["region"].isin(when["region"]) & (grades["grade"] <= length)]
    with hostui.new(path) as file:
        for name, column in (("ENROL", "enrolment"), ("NREPEAT", "repeaters")):
            file.write(name, counts[[*CELL, column]].dropna(), add_levels=True)
        file.run("ESTIMATE", "COHORT", options={"estimate.negative_dropout": "uis"})
        rates = pd.concat(file.read(name).assign(variable=name) for name in PUBLISHED)
    return rates.astype({"region": str, "sex": str}).merge(when)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, values in agreement(SHARED / "uis", Path(folder)).items():
            close = values.loc[values["counts"], "close"]
            report(f"{name}: % of {len(close):,} that have counts", 100 * close.mean(), least=97)
            report(f"{name}: % of all {len(values):,} published", 100 * values["close"].mean())


if __name__ == "__main__":
    main()
