"""Write the `demand` sample: Cali, from the note's figures in the folder source.

Run `python -m data.models.demand.sample.make`.
"""

from pathlib import Path

import pandas as pd

from data.models.sample_making import output_folder, write

SOURCE = Path(__file__).parent / "source"
BASE_YEAR = 2018
AGE_BEFORE_FIRST_GRADE = 5

# Invented: each commune's share of the people, of the centres' children and of each level's pupils.
COMMUNES = {
    "Invented Centre": (0.12, 0.10, 0.16, 0.17, 0.22, 0.26),
    "Invented North": (0.20, 0.15, 0.18, 0.18, 0.19, 0.20),
    "Invented East": (0.36, 0.42, 0.31, 0.30, 0.26, 0.22),
    "Invented South": (0.22, 0.20, 0.24, 0.24, 0.24, 0.25),
    "Invented Hills": (0.10, 0.13, 0.11, 0.11, 0.09, 0.07),
}
PEOPLE = 1_900_000
CHILDREN_IN_CENTRES = 12_000


def read_source(name: str) -> pd.DataFrame:
    return pd.read_csv(SOURCE / f"{name}.csv")


def write_rounded(folder: Path, variable: str, values: "pd.Series[float]") -> None:
    """Write a variable as whole numbers. The names in the index are its dimensions."""
    rows = values.round().astype(int).reset_index().itertuples(index=False)
    write(folder, variable, " ".join(map(str, values.index.names)), rows)


def public_enrolment(totals: "pd.Series[float]") -> "pd.Series[float]":
    """Estimate public enrolment by year, location and grade, from each level's total for 2018.

    Only urban schools are published by grade. The rest of each level's total is spread over its
    grades in proportion, and the same proportion is assumed for the years before.
    """
    urban = read_source("public_urban_enrolment")
    urban_totals = urban[urban.year == BASE_YEAR].groupby("level").enrolment.sum()
    rural_per_urban = totals / urban_totals - 1
    unrounded = urban.enrolment * urban.level.map(rural_per_urban)
    # Rounding the running total keeps each level's sum exact.
    year_and_level = [urban.year, urban.level]
    running = unrounded.groupby(year_and_level).cumsum().round()
    rural = urban.assign(enrolment=running - running.groupby(year_and_level).shift(fill_value=0))
    both = pd.concat([urban.assign(location="Urban"), rural.assign(location="Rural")])
    return both.set_index(["year", "location", "grade"]).enrolment


def main(folder: Path) -> None:
    levels = read_source("levels").set_index("level")
    totals = levels.public_enrolment_2018
    private = read_source("private_enrolment").set_index(["year", "grade"]).enrolment
    write_rounded(folder, "PUBENROL", public_enrolment(totals))
    write_rounded(folder, "PRVENROL", private)
    write_rounded(folder, "FIRSTGR", levels.first_age - AGE_BEFORE_FIRST_GRADE)

    shares = pd.DataFrame(COMMUNES, index=["people", "centres", *levels.index]).T
    shares = shares.rename_axis("commune")
    pupils = {level: shares[level] * totals[level] for level in levels.index}
    in_base_year = {
        "OUTSCHL": levels.out_of_school_2018,
        "COMPOP": shares.people * PEOPLE,
        "COMCDC": shares.centres * CHILDREN_IN_CENTRES,
        "COMENROL": pd.concat(pupils, names=["level"]),
    }
    for variable, values in in_base_year.items():
        write_rounded(folder, variable, pd.concat({BASE_YEAR: values}, names=["year"]))
    write(folder, "CDCENROL", "year", [(BASE_YEAR, CHILDREN_IN_CENTRES)])


if __name__ == "__main__":
    main(output_folder(__file__))
