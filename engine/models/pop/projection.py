"""POP: the population by sex and age, year by year."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.methods import population, timeline
from engine.methods.population import FERTILE, SEX_AND_AGE, Assumptions
from engine.models.pop import fertility, indicators, migration, mortality
from engine.models.pop.ages import check_ages, warn_of_overridden_groups
from engine.models.pop.assumptions import YEAR_AND_REGION
from engine.models.pop.review import review
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice
from engine.running.run import Run
from engine.running.run_warning import Harm


def calculate(run: Run) -> Results:
    """Project each region from its base year, which is its first with any POP."""
    check_ages(run, "POP", "AGE", youngest_open_age=FERTILE.stop)
    people = run.read("POP")
    given = known(people)
    from_base = timeline.since(any_along(given, SEX_AND_AGE))
    projected = np.zeros_like(from_base)
    projected[1:] = from_base[:-1]
    _warn_about_base_year(run, given, from_base, projected)
    warn_of_overridden_groups(run, people)
    letters = np.where(timeline.years_with_data(people), float(ord("h")), float(ord("p")))

    fertility_rates = fertility.read_fertility(run, projected)
    deaths = mortality.read_mortality(run, projected)
    moves = migration.read_migration(run, projected)
    flows = _project(run, people, projected, fertility_rates["ASFR"], deaths, moves)
    total = people.sum(SEX_AND_AGE)
    is_standard = run.options["equations"] == "standard"
    nation = indicators.national_fertility(people, fertility_rates["ASFR"], mean_women=is_standard)
    people[given] = np.nan  # Those cells are not this module's.

    run.summary = _summary(run, from_base)
    results = {
        "POP": people,
        "LEXP": deaths.expectancy,
        "HISTORIC": np.where(from_base, letters, np.nan),
        **fertility_rates,
        **moves.assumed,
        **flows,
        **indicators.results(total, flows),
        **nation,
    }
    review(run, results, projected)
    return results


def _summary(run: Run, from_base: Mask) -> str:
    years = run.levels("PERIOD")[any_along(from_base, 1)]
    span = f"{years[0]}-{years[-1]}" if years.size else "no years"
    return f"{span}, {fertility.chosen_pattern(run)}, {run.options['mortality']}"


def _warn_about_base_year(run: Run, given: Mask, from_base: Mask, projected: Mask) -> None:
    run.warn_at(~from_base[-1], ["REGION"], "No POP to project from", harm=Harm.MISSING, grid="POP")
    if from_base.any() and not projected.any():
        run.warn(
            "No year follows the base year, so nothing was projected. Run until a later year.",
            Harm.MISSING,
        )
    base_year = from_base & ~projected
    run.warn_at(
        base_year[..., None, None] & ~given,
        "POP",
        "POP is empty in the base year",
        "All that follows from it is missing. Enter 0 where there is nobody.",
        harm=Harm.MISSING,
    )
    run.warn_at(
        projected & any_along(given, SEX_AND_AGE),
        YEAR_AND_REGION,
        "POP or POP5 was entered after the base year",
        "It was kept, and later years follow from it. ADJUST has the difference that it makes.",
        grid="ADJUST",
    )


def _project(
    run: Run,
    people: Array,
    projected: Mask,
    birth_rates: Array,
    deaths: mortality.Mortality,
    moves: migration.Migration,
) -> dict[str, Array]:
    """Fill the empty cells of `people`, and return each year's flows."""
    has_internal_migration = bool((moves.assumed["MIGRATE"] > 0).any())
    flows = _empty_flows(people.shape)
    if has_internal_migration:
        flows["INTMIG"] = np.full(people.shape, np.nan)
    boys_per_girl = run.read("SEXRATIO")
    is_standard = run.options["equations"] == "standard"

    for year in np.flatnonzero(any_along(projected, 1)).tolist():
        run.progress("Running POP", year / len(people))
        start = people[year - 1]
        assumed = Assumptions(
            survival=deaths.survival(year),
            fertility=birth_rates[year],
            boys_per_girl=boys_per_girl,
            from_abroad=moves.from_abroad(year, start.sum(SEX_AND_AGE)),
            leaving=moves.leaving(year),
        )
        step = population.advance(
            start, assumed, moves.schedule, moves.destinations, mean_women=is_standard
        )
        _refuse_impossible_migration(run, year, start, assumed, step)
        people[year] = fill_missing(people[year], step.population)
        flows["BIRTHS"][year] = step.births
        flows["DEATHS"][year] = step.deaths
        flows["INMIG"][year] = step.arrivals.sum(axis=-1)
        flows["OUTMIG"][year] = step.leavers.sum(SEX_AND_AGE)
        flows["NETEXT"][year] = assumed.from_abroad
        flows["ADJUST"][year] = (people[year] - step.population).sum(SEX_AND_AGE)
        if has_internal_migration:
            flows["INTMIG"][year] = step.leavers

    for values in flows.values():
        values[~projected] = np.nan
    return flows | {"NETINT": flows["INMIG"] - flows["OUTMIG"]}


def _empty_flows(shape: tuple[int, ...]) -> dict[str, Array]:
    """Make the flows of a population of this shape, with every cell missing."""
    years, regions, sexes, _ages = shape
    by_sex = {name: np.full((years, regions, sexes), np.nan) for name in ("BIRTHS", "DEATHS")}
    by_region = {
        name: np.full((years, regions), np.nan) for name in ("INMIG", "OUTMIG", "NETEXT", "ADJUST")
    }
    return by_sex | by_region


def _refuse_impossible_migration(
    run: Run, year: int, start: Array, assumed: Assumptions, step: population.ProjectedYear
) -> None:
    def refuse(regions: Mask, problem: str, advice: str) -> None:
        if regions.any():
            this_year = np.arange(run.dimensions["PERIOD"].count)[:, None] == year
            run.refuse_at(this_year & regions, YEAR_AND_REGION, problem, advice)

    sizes = start.sum(SEX_AND_AGE)
    regions_are_tied = assumed.leaving.any() or np.isnan(assumed.from_abroad).any()
    if regions_are_tied:
        all_inputs = sizes + assumed.survival.sum(SEX_AND_AGE) + assumed.fertility.sum(axis=-1)
        refuse(
            np.isnan(all_inputs),
            "MIGRATE and NATLMIG tie the regions together, but POP of the year before, fertility "
            "or LEXP has an empty cell",
            "Fill it in, or clear them.",
        )
        refuse(
            step.overdrawn,
            "MIGRATE would take more young adults from a region than it has",
            "Lower it: it is the share who leave in one year.",
        )
    leave_empty_region = (assumed.from_abroad < 0) & ~any_along(start != 0, SEX_AND_AGE)
    refuse(
        any_along(step.population < 0, SEX_AND_AGE) | leave_empty_region,
        "Emigration in EXTMIG or NATLMIG is larger than the population",
        "Lower it, or enter 0 in the year when it ends: its last value is held. Check too "
        "that the census is in persons, and not in thousands.",
    )
    refuse(
        (assumed.from_abroad > 0) & (sizes + step.arrivals.sum(axis=-1) == 0),
        "EXTMIG brings people to an empty region, so their ages are unknown",
        "Enter them in POP instead.",
    )


POP = Module(
    name="POP",
    purpose="Project the population by sex and age",
    inputs=(
        "POP",
        "TFR",
        "ASFR",
        "MODFERT",
        "LEXP",
        "LT",
        "SEXRATIO",
        *migration.ASSUMPTIONS,
        "MIGDEST",
    ),
    needs=(
        need("POP"),
        need("ASFR", when=lambda run: fertility.chosen_pattern(run) == "asfr"),
        need("TFR", when=lambda run: fertility.chosen_pattern(run) != "asfr"),
        need("MODFERT", when=lambda run: fertility.chosen_pattern(run) == "user"),
        need("LEXP"),
        need("LT", when=lambda run: run.options["mortality"] == "user"),
    ),
    outputs=(
        "POP",
        "TOTPOP",
        "TOTALPOP",
        "MIDPOP",
        "BIRTHS",
        "DEATHS",
        "ADJUST",
        "HISTORIC",
        "INTMIG",
        "INMIG",
        "OUTMIG",
        "NETINT",
        "NETEXT",
        "TFR",
        "ASFR",
        "NATLASFR",
        "NATLTFR",
        "LEXP",
        *migration.ASSUMPTIONS,
        *indicators.RATES,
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
    switches=(fertility.SWITCH, mortality.SWITCH),
    corrections=(
        "An assumption now heads for its next entry, even one after the last year of PERIOD.",
    ),
)
