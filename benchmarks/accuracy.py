"""How wrong `auto` has been, and how often its 80% range has held, on published enrolment.

Each projection is a real run of a file that holds nothing after its base year, but for STEP's
population. Sorted by their codes, the first, third, ... countries, districts and schools are the
half on which the methods were tuned. Run `python -m benchmarks.accuracy [countries] [districts]
[schools]`.
"""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

import hostui
from benchmarks.measure import SHARED, report

HORIZONS = [1, 3, 5]
HALVES = ("tuning half", "other half")
FEWEST_RATES, MOST_RATES = 5, 10
SAME_YEARS, FEWEST_GRADES, RATIOS_IN_MEAN = 4, 3, 5
RANGE = {"TOTENROL_LO": "low", "TOTENROL_HI": "high"}
PART_OF_AREA = "all, with three times the population, as if the schools served part of an area"
FEW_ENTER = "those with an entry rate under 70%"
LIMITS = {"districts": 0.85, "schools": 0.97}


@contextmanager
def scratch(model: str) -> Iterator[hostui.File]:
    with tempfile.TemporaryDirectory() as folder, hostui.new(Path(folder, "trial"), model) as file:
        yield file


def halves(codes: "pd.Series[str]") -> "pd.Series[str]":
    return codes.map({code: HALVES[at % 2] for at, code in enumerate(sorted(set(codes)))})


def read(file: hostui.File, name: str, *more: str) -> "pd.Series[float]":
    return file.read(name).set_index(["region", "period", *more])["value"]


def report_range(name: str, trials: pd.DataFrame, is_aim: bool = True) -> None:
    held = trials["outcome"].between(trials["low"], trials["high"]).groupby(trials["ahead"]).mean()
    each = " / ".join(f"{share:.0%}" for share in held)
    least, most = (72, 88) if is_aim else (None, None)
    report(f"{name}: % within the range ({each})", 100 * held.mean(), least=least, most=most)


def country_trials() -> tuple[pd.DataFrame, pd.DataFrame]:
    """For each run, sex and base year: the grades' counts, and the population of entrance age."""
    grades = pd.read_csv(SHARED / "uis" / "by_grade.csv")
    people = pd.read_csv(SHARED / "uis" / "by_year.csv")
    runs = pd.read_csv(SHARED / "uis" / "complete_runs.csv").to_dict("records")
    origins = pd.DataFrame(
        (run["iso3"], sex, run["duration"], max(first, base - MOST_RATES), base, last)
        for run in runs
        for first, last in [(run["first_year"], run["last_year"])]
        for sex in (["Male", "Female"] if run["sex"] == "By sex" else [run["sex"]])
        for base in range(first + FEWEST_RATES, last)
    ).set_axis(["iso3", "sex", "grades", "start", "base", "end"], axis=1)
    origins["region"] = origins["iso3"] + " " + origins["sex"] + " " + origins["base"].astype(str)
    origins["half"] = halves(origins["iso3"])

    def joined(frame: pd.DataFrame) -> pd.DataFrame:
        frame = origins.merge(frame, on=["iso3", "sex"]).query("start <= year <= end")
        frame = frame.assign(ahead=frame["year"] - frame["base"]).query(f"ahead <= {HORIZONS[-1]}")
        return frame.assign(period=2000 + frame["ahead"])  # One file then holds every trial.

    return joined(grades).query("grade <= grades"), joined(people)


def project_countries(counts: pd.DataFrame, people: pd.DataFrame) -> pd.DataFrame:
    found = {"outcome": counts.groupby(["region", "period"])["enrolment"].sum()}
    with scratch("step") as file:
        for name, column in (("ENROL", "enrolment"), ("NREPEAT", "repeaters")):
            file.write(name, counts.query("ahead <= 0")[["region", "period", "grade", column]])
        file.write("POP", people[["region", "period", "pop_entrance_age"]], at={"AGE": 6})
        for method in ("last", "smooth", "auto"):
            file.run("ESTIMATE", "PROJRATE", "EDPROJ", options={"projrate.method": method})
            found[method] = read(file, "TOTENROL")
        found |= {column: read(file, name) for name, column in RANGE.items()}
    return people[people["ahead"].isin(HORIZONS)].join(pd.DataFrame(found), on=["region", "period"])


def countries() -> None:
    counts, people = country_trials()

    def projected(times: int) -> pd.DataFrame:
        larger = people.assign(pop_entrance_age=times * people["pop_entrance_age"])
        return pd.concat(
            project_countries(part, larger[larger["grades"] == length])
            for length, part in counts.groupby("grades")
        )

    trials = projected(1)
    both = trials["sex"] == "Both sexes"
    parts = {half: trials[both & (trials["half"] == half)] for half in HALVES}
    parts |= {"all": trials[both], "all, by sex": trials[~both]}
    summed = ["outcome", "last", "smooth", "auto", *RANGE.values()]
    added = trials[~both].groupby(["iso3", "base", "ahead"])[summed].sum()
    parts["all, the two sexes added"] = added.reset_index()
    first = counts.query("ahead == 0 and grade == 1").set_index("region")
    children = people.query("ahead == 0").set_index("region")["pop_entrance_age"]
    entry_rates = (first["enrolment"] - first["repeaters"]) / children
    parts[FEW_ENTER] = trials[both & (trials["region"].map(entry_rates) < 0.7)]
    parts[PART_OF_AREA] = projected(3)[both]
    for name, part in parts.items():
        errors = part[["last", "smooth", "auto"]].div(part["outcome"], axis=0).sub(1).abs()
        means = 100 * errors.groupby(part["ahead"]).mean()
        print(f"\nCountries, {name}: mean error in %\n{means.T.round(2)}")
        is_aim = name not in (FEW_ENTER, PART_OF_AREA)
        most = 0.87 if is_aim else 1
        report("auto over last", means["auto"].mean() / means["last"].mean(), most=most)
        report_range("auto", part, is_aim)


def project_schools(counts: pd.DataFrame, base: int) -> pd.DataFrame:
    """By school, year and grade. Every school is projected; those with settled grades count."""
    recent = counts[counts["period"].between(base - SAME_YEARS + 1, base)]
    years = recent.groupby(["region", "grade"]).size().groupby("region").agg(["min", "size"])
    settled = years.index[(years["min"] == SAME_YEARS) & (years["size"] >= FEWEST_GRADES)]
    actual = counts.set_index(["region", "period", "grade"])["value"]
    unchanged = (counts[counts["period"] == base].assign(period=base + h) for h in HORIZONS)
    found = {
        "outcome": actual,
        "no change": pd.concat(unchanged).set_index(actual.index.names)["value"],
    }
    with scratch("ratios") as file:
        file.write("ENROL", counts[counts["period"] <= base])
        for method, years_used in (("mean", RATIOS_IN_MEAN), ("auto", None)):
            options = {"ratios.method": method, "ratios.years": years_used}
            file.run(until=base + HORIZONS[-1], options=options)
            found[method] = read(file, "ENROL", "grade")
        bounds = pd.DataFrame({column: read(file, name) for name, column in RANGE.items()})
    trials = pd.DataFrame(found).fillna(0).reset_index().join(bounds, on=["region", "period"])
    is_open = trials.groupby(["region", "period"])["outcome"].transform("sum") > 0
    trials = trials.assign(base=base, ahead=trials["period"] - base)
    return trials[is_open & trials["region"].isin(settled) & trials["ahead"].isin(HORIZONS)]


def weighted_errors(trials: pd.DataFrame) -> pd.DataFrame:
    errors = trials[["no change", "mean", "auto"]].sub(trials["outcome"], axis=0).abs()
    outcomes = trials.groupby("ahead")["outcome"].sum()
    return 100 * errors.groupby(trials["ahead"]).sum().div(outcomes, axis=0)


def new_hampshire(units: str) -> None:
    counts = pd.read_csv(SHARED / "districts" / f"nh_{units}.csv", dtype={"grade": str})
    counts = counts.set_axis(["region", "period", "grade", "value"], axis=1)
    half = halves(counts["region"])
    counts["grade"] = counts["grade"].replace("K", "0").astype(int)
    counts["region"] = counts["region"].astype(str)
    bases = range(counts["period"].min() + SAME_YEARS - 1, counts["period"].max())
    parts = {each: counts[half == each] for each in HALVES} | {"all": counts}
    # The state shrank in every year. With its years and grades turned round, it grows.
    ends = counts["period"].min() + counts["period"].max()
    parts["all, backwards"] = counts.assign(
        period=ends - counts["period"], grade=12 - counts["grade"]
    )
    for name, part in parts.items():
        grades = pd.concat(project_schools(part, base) for base in bases)
        each_trial = grades.groupby(["region", "base", "ahead"])
        totals = each_trial.sum().assign(**each_trial[[*RANGE.values()]].first()).reset_index()
        errors, by_grade = weighted_errors(totals), weighted_errors(grades).mean()
        print(f"\nNew Hampshire {units}, {name}: weighted error in %\n{errors.T.round(2)}")
        share = errors["auto"].mean() / errors[["no change", "mean"]].mean().min()
        report("auto over the better of mean and no change", share, most=LIMITS[units])
        report("auto over mean, by grade", by_grade["auto"] / by_grade["mean"], most=1)
        report_range("auto", totals)


if __name__ == "__main__":
    for chosen in sys.argv[1:] or ["countries", *LIMITS]:
        countries() if chosen == "countries" else new_hampshire(chosen)
