"""Colombia and Burkina Faso, from UIS's counts to a financing gap. Every price is invented."""

import tempfile
from pathlib import Path

import hostui
from benchmarks.measure import SHARED
from benchmarks.uis_countries import LEVELS, Country, countries, enter, levels_in, planned

HISTORY, LAST = range(2012, 2018), 2027
SHARED_BY_BOTH = {"ATTRIT": 0.04, "NONSALARY": 0.25, "ROOMLIFE": 40, "EDSHARE": 0.2}
INVENTED = {
    "COL": {"PAYGDP": 3, "PERROOM": 30, "ROOMCOST": 40_000, "UNITCOST": 2500}
    | {"GROWTH": 0.01, "REVENUE": 0.15},
    "BFA": {"PAYGDP": 6, "PERROOM": 60, "ROOMCOST": 12_000, "UNITCOST": 1200}
    | {"GROWTH": 0.05, "REVENUE": 0.17},
}


def costed(path: Path, country: Country) -> hostui.File:
    """Make a country's plan, and run it."""
    file, base = planned(path, country, HISTORY, LAST), HISTORY[-1]
    series = country.series.reindex(HISTORY)
    file.describe(f"{country.code}, on invented prices")
    file.set("CURRENCY", "US$")
    enter(file, "GDP", series["gdp_usd"])
    enter(file, "TOTPOP", series["pop_total"])
    schools = [level for level in levels_in(country, HISTORY) if level != "ter"]
    for level in (*schools, "ter"):
        name = LEVELS[level]
        enter(file, "PRIVATE", series[f"private_{level}"] / 100, level=name)
        if level in schools:  # UIS's ratio counts private schools too, and stands for the public.
            enter(file, "PTR", series[f"ptr_{level}"], level=name)
    for variable, value in (SHARED_BY_BOTH | INVENTED[country.code]).items():
        if variable in ("GROWTH", "REVENUE", "EDSHARE"):
            file.set(variable, value, period=base)
        else:
            for level in ("ter",) if variable == "UNITCOST" else schools:
                file.set(variable, value, period=base, level=LEVELS[level])
    file.run()
    return file


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for country in countries(SHARED / "sector"):
            if country.code in INVENTED:
                with costed(Path(folder, country.code), country) as file:
                    print(file.table("SUMMARY"), *file.warnings(), sep="\n")


if __name__ == "__main__":
    main()
