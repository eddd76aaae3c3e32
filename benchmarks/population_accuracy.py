"""The model life tables against the UN's, and POP against World Population Prospects 2019."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import hostui
from benchmarks.measure import SHARED, report
from engine.arrays import Array
from engine.coefficients import FAMILIES, SEXES, abridged
from engine.methods.interpolation import between
from engine.methods.life_tables import ABRIDGED_AGES

UN_NAMES = {name: f"CD_{name.title()}" for name in ("north", "south", "west", "east")} | {
    "un-general": "UN_General",
    "un-latin-america": "UN_Latin_American",
    "un-far-east": "UN_Far_Eastern",
    "un-south-asia": "UN_South_Asian",
    "un-chile": "UN_Chilean",
}
COMPARED_AGES = [5, 15, 60]


def life_table_gaps(published: pd.DataFrame, family: str, lowest: float, highest: float) -> Array:
    """The largest differences in l5, l15 and l60, over both sexes and these life expectancies."""
    gaps = []
    rows = published[(published.family == UN_NAMES[family]) & published.e0.between(lowest, highest)]
    for sex in SEXES:
        theirs = rows[rows.sex == sex].pivot(index="e0", columns="age", values="lx")[COMPARED_AGES]
        tables = abridged(family, sex)
        ours = between(theirs.index.to_numpy(), tables.person_years.sum(axis=1), tables.survivors)
        gaps.append(ours[:, np.isin(ABRIDGED_AGES, COMPARED_AGES)] - theirs.to_numpy() / 100_000)
    return np.asarray(np.abs(np.vstack(gaps)).max(axis=0))


def enter_prospects(file: hostui.File, folder: Path, base: int, country: str = "") -> None:
    """The base year's population and the rates to 2050, with each country as a region."""
    people = pd.read_csv(folder / "population_5yr.csv").query(f"year == {base}")
    rates = pd.read_csv(folder / "rates_annual.csv").query(f"year >= {base}")
    if country:
        people, rates = people[people.country == country], rates[rates.country == country]
    rates = rates.set_index(["country", "year"])
    file.write("POP5", people)
    file.write("EXTMIG", rates["net_migrants"])
    file.write("SEXRATIO", rates["srb"].groupby("country").mean())
    for sex in SEXES:
        file.write("LEXP", rates[f"e0_{sex}"].rename("value"), at={"sex": sex})
    for age in range(15, 50, 5):
        births = rates["tfr"] * rates[f"pct_{age}_{age + 4}"] / 100 / 5
        file.write("ASFR", births.rename("value"), at={"asfr": age})


def errors(ours: pd.DataFrame, folder: Path, year: int, ages: range) -> "pd.Series[float]":
    """By country, the absolute error in percent."""
    theirs = pd.read_csv(folder / "population_5yr.csv")
    expected = theirs[(theirs.year == year) & theirs.age.isin(ages)].groupby("country").population
    found = ours[(ours.period == year) & ours.age.isin(ages)].groupby("region", observed=True).value
    return 100 * (found.sum() / expected.sum() - 1).abs()


def main() -> None:
    published = pd.read_csv(SHARED / "model_life_tables.csv")
    for family in FAMILIES:
        spans = (life_table_gaps(published, family, *at) for at in ((40, 70), (71, 80), (81, 90)))
        print(f"{family:<18}", *(" ".join(f"{gap:.4f}" for gap in at) for at in spans), sep=" | ")
    with tempfile.TemporaryDirectory() as folder, hostui.new(Path(folder, "un"), "pop") as file:
        enter_prospects(file, SHARED / "wpp", 2020)
        for equations in ("standard", "step"):
            file.run(options={"pop.equations": equations})
            ours = file.read("POP")
            for year in (2030, 2050):
                for ages, limit in ((range(121), 0.8), (range(5, 15), 1.9)):
                    found = errors(ours, SHARED / "wpp", year, ages)
                    worst = f"{found.idxmax()} {found.max():.1f}"
                    what = f"{equations}, {year}, ages {ages[0]}-{ages[-1]}, % (worst: {worst})"
                    report(what, found.mean(), most=limit if equations == "standard" else None)


if __name__ == "__main__":
    main()
