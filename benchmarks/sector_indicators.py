"""PUPILS on UIS's counts and population, beside the indicators that UIS published from them."""

import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import pandas as pd

import hostui
from benchmarks.measure import SHARED, report
from benchmarks.uis_countries import LEVELS, YEARS, Country, countries, enter

WITHIN_POINTS = 0.01
SEXES = ("Male", "Female")


def agreement(chosen: Iterable[Country], folder: Path) -> pd.DataFrame:
    """List the published values whose counts are there, and whether ours is `close` to each."""
    rows = pd.concat(
        part for country in chosen for part in _compared(country, folder) if not part.empty
    )
    return rows.assign(close=(100 * rows["ours"] - rows["theirs"]).abs() <= WITHIN_POINTS)


def _compared(country: Country, folder: Path) -> Iterator[pd.DataFrame]:
    yield from _gross_ratios(country, folder / country.code)
    durations = country.series[["dur_prim", "dur_lsec"]].dropna().drop_duplicates()
    for primary, lower in durations.astype(int).to_numpy().tolist():
        yield from _of_grades(country, folder, primary, lower)


def _new(path: Path) -> hostui.File:
    file = hostui.new(path, "sector")
    file.set_dimension("PERIOD", first=YEARS[0], last=YEARS[-1])
    file.set_dimension("SEX", count=2)
    return file


def _enter_by_sex(file: hostui.File, name: str, country: Country, series: str, level: str) -> None:
    """Boys are the total less girls."""
    both, girls = country.series[series], country.series[f"{series}_f"]
    for sex, counts in zip(SEXES, (both - girls, girls), strict=True):
        enter(file, name, counts.where(both >= girls), sex=sex, level=LEVELS[level])


def _beside(
    file: hostui.File, name: str, level: str, sex: str, theirs: "pd.Series[float]"
) -> pd.DataFrame:
    """Set a table's figures beside published ones. One that we lack counts as different."""
    ours = pd.Series(dtype=float)
    if theirs.notna().any():
        at = {"LEVEL": LEVELS[level], "SEX": sex}
        table = file.table(name, at=at).to_frame()
        ours = table.iloc[:, 0].set_axis(table.index.get_level_values("period").astype(int))
    return theirs.dropna().to_frame("theirs").assign(ours=ours, variable=name, level=level, sex=sex)


def _gross_ratios(country: Country, path: Path) -> Iterator[pd.DataFrame]:
    series = country.series
    with _new(path) as file:
        for level in LEVELS:
            _enter_by_sex(file, "TOTENROL", country, f"enrol_{level}", level)
            _enter_by_sex(file, "SCHLPOP", country, f"pop_{level}", level)
        if file.read("TOTENROL").empty:
            return
        file.run()
        for level in LEVELS:
            counts = [f"{each}_{level}{end}" for each in ("enrol", "pop") for end in ("", "_f")]
            published = series[series[counts].notna().all(axis=1)]
            for sex, end in (("total", ""), ("Female", "_f")):
                yield _beside(file, "GER", level, sex, published[f"ger_{level}{end}"])


def _of_grades(country: Country, folder: Path, primary: int, lower: int) -> Iterator[pd.DataFrame]:
    """Compare GIRLG and the transition in the years in which the two levels were so long."""
    series = country.series
    applies = (series["dur_prim"] == primary) & (series["dur_lsec"] == lower)
    counts = {}
    with _new(folder / f"{country.code}-{primary}-{lower}") as file:
        for level, years in (("prim", primary), ("lsec", lower)):
            file.set("DURATION", years, level=LEVELS[level])
            for name, column in (("ENROL", "enrolment"), ("NREPEAT", "repeaters")):
                by_sex = [country.by_grade(level, column, years, sex.lower()) for sex in SEXES]
                counts[name, level] = (by_sex[0] + by_sex[1])[applies].reindex(YEARS).notna()
                for sex, table in zip(SEXES, by_sex, strict=True):
                    enter(file, name, table[applies], sex=sex, level=LEVELS[level])
        if file.read("ENROL").empty:
            return
        _enter_by_sex(file, "LASTPOP", country, "pop_prim_last", "prim")
        file.run()
        pupils, repeaters = (counts[name, "prim"][primary] for name in ("ENROL", "NREPEAT"))
        has_intake = pupils & repeaters & series["pop_prim_last_f"].notna()
        next_year = repeaters & counts["ENROL", "lsec"][1] & counts["NREPEAT", "lsec"][1]
        has_transition = pupils & next_year.shift(-1, fill_value=False)
        for sex, end in (("total", ""), ("Female", "_f")):
            yield _beside(file, "GIRLG", "prim", sex, series[f"girlg_prim{end}"][has_intake])
        for sex, end in (("total", ""), ("Female", "_f"), ("Male", "_m")):
            yield _beside(file, "ETR", "lsec", sex, series[f"etr{end}"][has_transition])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rows = agreement(countries(SHARED / "sector"), Path(folder))
    for name, close in rows.groupby("variable")["close"]:
        report(f"{name}: % of {len(close):,} within 0.01 points", 100 * close.mean(), least=99)


if __name__ == "__main__":
    main()
