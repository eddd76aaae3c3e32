"""Writes the Cali sample's CSV files from the note's figures in demand/source."""

from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).parent
BASE_YEAR, AGE_BEFORE_FIRST_GRADE = 2018, 5

# Invented: each commune's share of the people, of the centres' children and of each level's pupils.
COMMUNES = {
    "Invented Centre": (0.12, 0.10, 0.16, 0.17, 0.22, 0.26),
    "Invented North": (0.20, 0.15, 0.18, 0.18, 0.19, 0.20),
    "Invented East": (0.36, 0.42, 0.31, 0.30, 0.26, 0.22),
    "Invented South": (0.22, 0.20, 0.24, 0.24, 0.24, 0.25),
    "Invented Hills": (0.10, 0.13, 0.11, 0.11, 0.09, 0.07),
}
PEOPLE, IN_CENTRES = 1_900_000, 12_000


def read(name: str) -> pd.DataFrame:
    return pd.read_csv(FOLDER / "source" / f"{name}.csv")


def write(name: str, values: "pd.Series[float]") -> None:
    values.round().astype(int).rename("value").to_csv(FOLDER / f"{name}.csv", lineterminator="\n")


def public_enrolment(totals: "pd.Series[float]") -> "pd.Series[float]":
    """Only urban schools are published by grade. The rest of each level's total for 2018 is spread
    over its grades in proportion, and the same proportion is assumed for the years before."""
    urban = read("public_urban_enrolment")
    in_base_year = urban[urban.year == BASE_YEAR].groupby("level").enrolment.sum()
    rest = urban.enrolment * urban.level.map(totals / in_base_year - 1)
    # Rounding the running total keeps each level's sum exact.
    by_level = [urban.year, urban.level]
    running = rest.groupby(by_level).cumsum().round()
    rural = urban.assign(enrolment=running - running.groupby(by_level).shift(fill_value=0))
    both = pd.concat([urban.assign(location="Urban"), rural.assign(location="Rural")])
    return both.set_index(["year", "location", "grade"]).enrolment


def main() -> None:
    levels = read("levels").set_index("level")
    totals = levels.public_enrolment_2018
    write("PUBENROL", public_enrolment(totals))
    write("PRVENROL", read("private_enrolment").set_index(["year", "grade"]).enrolment)
    write("FIRSTGR", levels.first_age - AGE_BEFORE_FIRST_GRADE)

    shares = pd.DataFrame(COMMUNES, ["people", "centres", *levels.index]).T.rename_axis("commune")
    pupils = shares[levels.index].mul(totals).rename_axis(columns="level")
    in_base_year = {
        "OUTSCHL": levels.out_of_school_2018,
        "COMPOP": shares.people * PEOPLE,
        "COMCDC": shares.centres * IN_CENTRES,
        "COMENROL": pd.concat({name: pupils[name] for name in levels.index}, names=["level"]),
    }
    for name, values in in_base_year.items():
        write(name, pd.concat({BASE_YEAR: values}, names=["year"]))
    write("CDCENROL", pd.Series({BASE_YEAR: float(IN_CENTRES)}).rename_axis("year"))


if __name__ == "__main__":
    main()
