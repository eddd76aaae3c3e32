"""POP: the population year by year, and the indicators that follow from it."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.models.pop import fertility, migration, mortality
from engine.models.pop.ages import check_ages
from engine.models.pop.methods import population
from engine.models.pop.methods.population import FERTILE, PEOPLE, Assumptions
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice
from engine.running.run import Run

YEAR_AND_REGION = ("PERIOD", "REGION")
PER = {"CBR": 1000, "CDR": 1000, "EMR": 1000, "IMR": 1000, "NG": 1, "OG": 1}


def calculate(run: Run) -> Results:
    check_ages(run, "POP", "AGE", FERTILE.stop)
    people = run.read("POP")
    given = known(people)
    started = timeline.since(any_along(given, PEOPLE))
    steps = np.roll(started, 1, axis=0)
    steps[0] = False
    _explain_base(run, given, started, steps)
    counted = timeline.years_with_data(people)

    births = fertility.fertility(run, steps)
    deaths = mortality.mortality(run, steps)
    moves = migration.migration(run, steps)
    flows = _project(run, people, steps, births["ASFR"], deaths, moves)
    indicators = _indicators(people.sum(PEOPLE), flows)
    people[given] = np.nan  # Those cells are not this module's.

    years = run.levels("PERIOD")[any_along(started, 1)]
    span = f"{years[0]}-{years[-1]}" if years.size else "no years"
    run.summary = f"{span}, {fertility.choice(run)}, {run.options['mortality']}"
    return {
        "POP": people,
        "LEXP": deaths.expectancy,
        "HISTORIC": np.where(started, np.where(counted, float(ord("h")), ord("p")), np.nan),
        **births,
        **moves.assumed,
        **flows,
        **indicators,
    }


def _explain_base(run: Run, given: Mask, started: Mask, steps: Mask) -> None:
    run.warn_at(~started[-1], ["REGION"], "No POP to project from")
    if started.any() and not steps.any():
        run.warn("No year follows the base year, so nothing was projected. Run until a later year.")
    run.warn_at(
        (started & ~steps)[..., None, None] & ~given,
        "POP",
        "POP is empty in the base year",
        "All that follows from it is missing. Enter 0 where there is nobody.",
    )
    run.warn_at(
        steps & any_along(given, PEOPLE),
        YEAR_AND_REGION,
        "POP or POP5 was entered after the base year",
        "It was kept, and later years follow from it. ADJUST has the difference that it makes.",
    )


def _project(
    run: Run,
    people: Array,
    steps: Mask,
    birth_rates: Array,
    deaths: mortality.Mortality,
    moves: migration.Migration,
) -> dict[str, Array]:
    """Fill the empty cells of `people`, and return each year's flows."""
    is_internal = bool((moves.assumed["MIGRATE"] > 0).any())
    flows = {name: np.full(people.shape[:3], np.nan) for name in ("BIRTHS", "DEATHS")}
    flows |= {n: np.full(steps.shape, np.nan) for n in ("INMIG", "OUTMIG", "NETEXT", "ADJUST")}
    if is_internal:
        flows["INTMIG"] = np.full(people.shape, np.nan)
    boys, standard = run.read("SEXRATIO"), run.options["equations"] == "standard"
    for year in np.flatnonzero(any_along(steps, 1)).tolist():
        run.progress("Running POP", year / len(people))
        start = people[year - 1]
        abroad = moves.from_abroad(year, start.sum(PEOPLE))
        given = Assumptions(
            deaths.survival(year), birth_rates[year], boys, abroad, moves.leaving(year)
        )
        step = population.advance(
            start, given, moves.schedule, moves.destinations, mean_women=standard
        )
        _check_migration(run, year, start, given, step)
        people[year] = fill_missing(people[year], step.population)
        flows["BIRTHS"][year], flows["DEATHS"][year] = step.births, step.deaths
        flows["INMIG"][year] = step.arrivals.sum(axis=-1)
        flows["OUTMIG"][year] = step.leavers.sum(PEOPLE)
        flows["NETEXT"][year] = abroad
        flows["ADJUST"][year] = (people[year] - step.population).sum(PEOPLE)
        if is_internal:
            flows["INTMIG"][year] = step.leavers
    for values in flows.values():
        values[~steps] = np.nan
    return flows | {"NETINT": flows["INMIG"] - flows["OUTMIG"]}


def _check_migration(
    run: Run, year: int, start: Array, given: Assumptions, step: population.Step
) -> None:
    def refuse(regions: Mask, problem: str, then: str) -> None:
        if regions.any():
            this_year = np.arange(run.dimensions["PERIOD"].count)[:, None] == year
            run.refuse_at(this_year & regions, YEAR_AND_REGION, problem, then)

    if given.leaving.any() or np.isnan(given.from_abroad).any():
        inputs = start.sum(PEOPLE) + given.survival.sum(PEOPLE) + given.fertility.sum(axis=-1)
        refuse(
            np.isnan(inputs),
            "MIGRATE and NATLMIG tie the regions together, but POP of the year before, fertility "
            "or LEXP has an empty cell",
            "Fill it in, or clear them.",
        )
        refuse(
            step.overdrawn,
            "MIGRATE would take more young adults from a region than it has",
            "Lower it: it is the share who leave in one year.",
        )
    refuse(
        any_along(step.population < 0, PEOPLE)
        | ((given.from_abroad < 0) & ~any_along(start != 0, PEOPLE)),
        "Emigration in EXTMIG or NATLMIG is larger than the population",
        "Lower it, or enter 0 in the year when it ends: its last value is held.",
    )
    refuse(
        (given.from_abroad > 0) & (start.sum(PEOPLE) + step.arrivals.sum(axis=-1) == 0),
        "EXTMIG brings people to an empty region, so their ages are unknown",
        "Enter them in POP instead.",
    )


def _indicators(total: Array, flows: dict[str, Array]) -> dict[str, Array]:
    mean = (total + np.roll(total, 1, axis=0)) / 2
    mean[0] = np.nan
    births, deaths = flows["BIRTHS"].sum(axis=-1), flows["DEATHS"].sum(axis=-1)
    events = {
        "CBR": births,
        "CDR": deaths,
        "EMR": flows["NETEXT"],
        "IMR": flows["NETINT"],
        "NG": births - deaths,
        "OG": births - deaths + flows["NETEXT"] + flows["NETINT"],
    }
    results = {"TOTPOP": total, "MIDPOP": mean, "TOTALPOP": total.sum(axis=1)}
    for name, per in PER.items():
        national = flows["OUTMIG"] if name == "IMR" else events[name]
        results[name] = per * ratio(events[name], mean)
        results[f"NATL{name}"] = per * ratio(national.sum(axis=1), mean.sum(axis=1))
    return results


POP = Module(
    name="POP",
    purpose="Project the population by sex and age",
    inputs=("POP", "TFR", "ASFR", "MODFERT", "LEXP", "LT", "SEXRATIO", *migration.NAMES, "MIGDEST"),
    needs=(
        need("POP"),
        need("ASFR", when=lambda run: fertility.choice(run) == "asfr"),
        need("TFR", when=lambda run: fertility.choice(run) != "asfr"),
        need("MODFERT", when=lambda run: fertility.choice(run) == "user"),
        need("LEXP"),
        need("LT", when=lambda run: run.options["mortality"] == "user"),
    ),
    outputs=(
        *("POP", "TOTPOP", "TOTALPOP", "MIDPOP", "BIRTHS", "DEATHS", "ADJUST", "HISTORIC"),
        *("INTMIG", "INMIG", "OUTMIG", "NETINT", "NETEXT", "TFR", "ASFR", "LEXP"),
        *migration.NAMES,
        *PER,
        *(f"NATL{name}" for name in PER),
    ),
    options=(
        fertility.OPTION,
        mortality.OPTION,
        Choice(
            "equations",
            "Which equations?",
            {
                "standard": "those of the textbooks, which come closer to the UN's projections",
                "step": "those of the STEP manual, to repeat an old projection",
            },
            default="standard",
        ),
    ),
    calculate=calculate,
)
