"""Whether a projection that runs away is warned of, on the published enrolment of 61 countries.

Each unbroken run of a country's years is projected 15 years from its end, by every method that
needs no target. The population is the published one while that lasts, and then grows at the mean
rate of its last five years. Run `python -m benchmarks.runaway`.
"""

import numpy as np
import pandas as pd

from benchmarks.accuracy import read, scratch
from benchmarks.measure import SHARED, report
from engine.models.step.projrate import METHODS
from engine.running.run_warning import MOST_CELLS, Harm

BASE, AHEAD = 2000, 15  # Every history is moved to end in BASE, so that one file holds many.
GROWTH_YEARS = 5
POPULATIONS = {"ENTPOP": "pop_entrance_age", "SCHLPOP": "pop_school_age"}
GER_WARNING = "GER changes"


def histories() -> tuple[pd.DataFrame, pd.DataFrame]:
    """For each run of years and each sex: the grades' counts, and the population."""
    runs = pd.read_csv(SHARED / "uis" / "complete_runs.csv")
    runs["sex"] = [["Male", "Female"] if sex == "By sex" else [sex] for sex in runs["sex"]]
    runs = runs.explode("sex").rename(columns={"duration": "grades"})
    runs["region"] = runs["iso3"] + " " + runs["sex"] + " " + runs["last_year"].astype(str)

    def joined(name: str) -> pd.DataFrame:
        frame = runs.merge(pd.read_csv(SHARED / "uis" / name), on=["iso3", "sex"])
        frame["period"] = BASE + frame["year"] - frame["last_year"]
        return frame.query(f"year >= first_year and period <= {BASE + AHEAD}")

    counts = joined("by_grade.csv").query(f"grade <= grades and period <= {BASE}")
    # A later year counts only while the school ages are those of the base year.
    people = joined("by_year.csv")
    return counts, people.query(f"period <= {BASE} or duration == grades")


def carried_on(people: pd.DataFrame, column: str) -> pd.DataFrame:
    """Fill a population's gaps, and carry it on at its recent rate of growth."""
    wide = people.pivot_table(index="period", columns="region", values=column)
    logs = wide.reindex(range(wide.index.min(), BASE + AHEAD + 1)).apply(np.log)
    logs = logs.interpolate(limit_area="inside")
    growth = logs.diff().apply(lambda changes: changes.dropna().tail(GROWTH_YEARS).mean())
    years_beyond = (logs.isna() & logs.ffill().notna()).cumsum()
    filled: pd.DataFrame = (logs.ffill() + years_beyond * growth).apply(np.exp)
    return filled.melt(ignore_index=False).reset_index().dropna()


def project(counts: pd.DataFrame, people: pd.DataFrame) -> pd.DataFrame:
    """By method and region: whether its GER runs away, and which warnings name it."""
    found = []
    with scratch("step") as file:
        for name, column in (("ENROL", "enrolment"), ("NREPEAT", "repeaters")):
            file.write(name, counts[["region", "period", "grade"]].assign(value=counts[column]))
        for name, column in POPULATIONS.items():
            file.write(name, carried_on(people, column), add_levels=True)
        regions = pd.Index(file.info()["dimensions"]["REGION"]["levels"])
        for method in [method for method in METHODS if method != "target"]:
            options = {"projrate.method": method}
            states = file.run("ESTIMATE", "PROJRATE", "EDPROJ", until=BASE + AHEAD, options=options)
            ratios = read(file, "GER").unstack().loc[:, BASE:]
            change = ratios.div(ratios[BASE], axis=0).sub(1).abs().max(axis=1).dropna()
            trials = pd.DataFrame({"method": method, "runs away": change > 1 / 3})
            trials["GER warning"] = trials["any warning"] = False
            for warning in states[-1].warnings:
                if warning.harm == Harm.WRONG and (cells := warning.cells):
                    is_of_ger = warning.startswith(GER_WARNING)
                    assert cells.total <= MOST_CELLS or not is_of_ger
                    named = regions[[cell[1] - 1 for cell in cells.levels]]
                    trials["any warning"] |= trials.index.isin(named)
                    trials["GER warning"] |= trials.index.isin(named) & is_of_ger
            found.append(trials)
    return pd.concat(found)


def main() -> None:
    counts, people = histories()
    trials = pd.concat(
        project(part, people[people["region"].isin(part["region"])])
        for _, part in counts.groupby("grades")
    )
    default = trials[trials["method"] == "auto"]
    print(f"{len(default)} series of {default.index.str[:3].nunique()} countries, % of them:")
    print((100 * trials.groupby("method").mean()).round(1))
    silent = trials["runs away"] & ~trials["GER warning"]
    report("GERs that change by more than a third with no warning", silent.sum(), most=0)
    report("% of default runs with that warning", 100 * default["GER warning"].mean(), most=10)
    report("% of default runs with any result called wrong", 100 * default["any warning"].mean())


if __name__ == "__main__":
    main()
