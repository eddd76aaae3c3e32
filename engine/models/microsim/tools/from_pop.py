"""The tool from-pop: the starting population, fertility and mortality of a pop file."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Array, Integers, known, ratio
from engine.models.microsim.methods.people import FEMALE
from engine.models.microsim.tools.answers import RequiredFile
from engine.models.microsim.tools.entering import (
    current_levels,
    name_levels,
    replace_all,
    span_levels,
)
from engine.models.microsim.tools.paired_dimensions import level_names
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.declaration import Tool
from engine.running.states import states
from engine.store.change import Change
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from labels import Dimension, fold
from labels.messages import say

MIGRATION = ("EXTMIG", "NATLMIG", "MIGRATE")
# The pop model has fertility for these ages, in groups. FERTAGE begins some years earlier.
MOTHERS_AGES = slice(15, 50)
AGES_IN_GROUP = 5
YOUNGER_AGES = 5
LEAST_WEIGHT = 1e-9  # Where no region has anybody, the regions count equally.


class PopFigures(NamedTuple):
    """What is taken from a pop file."""

    name: str
    years: range
    regions: Dimension
    ages: range
    population: Array  # In the first year, by region, sex and age.
    rates: dict[str, Array]  # The nation's, by our variable. They stop before the last year.
    life_table: str
    has_migration: bool


def from_pop(file: Projection, answers: Mapping[str, Any], _progress: Progress) -> str:
    with Projection(answers["file"]) as source, source.reading():
        pop = _read_pop(source)
    has_own_tables = pop.life_table == "user"
    with file.change(say("Take the population and rates of {file}", file=pop.name)) as change:
        _adopt_levels(file, change, pop)
        _enter_figures(file, change, pop)
        life_table = "auto" if has_own_tables else pop.life_table
        options = {"microsim.start": "pop", "microsim.life_table": life_table}
        Batch.of(file, options).remember(change)

    notes = [
        say(
            "Took POP of {year}, TFR, FERTDIST, LEXP and SEXRATIO from {file}.",
            year=pop.years[0],
            file=pop.name,
        )
    ]
    if pop.regions.count > 1:
        notes.append("Its regions are districts here, and all have the nation's rates.")
    if has_own_tables:
        notes.append("Its own life tables were not taken: enter HAZARD, or West serves.")
    if pop.has_migration:
        notes.append("Its net migration was not taken: enter IMMTOTAL, EMIGRISK and MOVEPROB.")
    return "\n".join(notes)


def _read_pop(source: Projection) -> PopFigures:
    """Read a pop file. Refuse one whose projection is out of date, or has a gap."""
    if source.model.name != "pop":
        raise Refusal(
            say(
                "{path} is for the model {model}. Name one for pop.",
                path=source.path,
                model=source.model.name,
            )
        )
    population = source.read(source.variables["POP"])
    complete = np.flatnonzero(known(population).all(axis=(1, 2, 3)))
    is_unbroken = len(complete) >= 2 and (np.diff(complete) == 1).all()
    if states(source)[-1].state != "done" or not is_unbroken:
        raise Refusal(
            say("{path} has no complete and current projection. Run it first.", path=source.path)
        )
    first, last = complete[0], complete[-1]
    return PopFigures(
        name=source.path.name,
        years=source.dimensions["PERIOD"].levels[first : last + 1],
        regions=source.dimensions["REGION"],
        ages=source.dimensions["AGE"].levels,
        population=population[first],
        # There a year's rates lead up to it, and here they start from it.
        rates=_national_rates(source, population[complete[:-1]], rate_years=complete[1:]),
        life_table=str(Batch.of(source).answer("pop.mortality")),
        has_migration=any((name, ENTERED) in source.digests for name in MIGRATION),
    )


def _national_rates(
    source: Projection, population: Array, rate_years: Integers
) -> dict[str, Array]:
    """Average the regions' rates of the years at some positions, over the population at risk."""
    fertility = source.read(source.variables["ASFR"])[rate_years]
    expectancy = source.read(source.variables["LEXP"])[rate_years]
    births = source.read(source.variables["BIRTHS"])[rate_years]
    sex_ratio = source.read(source.variables["SEXRATIO"])  # It is the same in every year.

    women = population[..., FEMALE, MOTHERS_AGES]
    fertility_by_age = _mean_over_regions(fertility.repeat(AGES_IN_GROUP, axis=-1), women)
    return {
        "TFR": fertility_by_age.sum(axis=-1),
        "FERTDIST": np.pad(fertility_by_age, ((0, 0), (YOUNGER_AGES, 0))),
        "LEXP": _mean_over_regions(expectancy, population.sum(axis=-1)),
        "SEXRATIO": _mean_over_regions(sex_ratio[np.newaxis], births.sum(axis=-1)),
    }


def _mean_over_regions(rates: Array, persons: Array) -> Array:
    """Take the mean along the second axis, weighted by persons."""
    weights = persons + LEAST_WEIGHT
    return ratio((rates * weights).sum(axis=1), weights.sum(axis=1))


def _adopt_levels(file: Projection, change: Change, pop: PopFigures) -> None:
    """Take the pop file's regions as districts, and its ages and years."""
    districts = file.dimensions["DISTRICT"]
    if not file.is_entered_along("DISTRICT"):
        name_levels(file, change, "DISTRICT", level_names(pop.regions))
    elif _folded_names(districts) != _folded_names(pop.regions):
        raise Refusal(
            say(
                "The regions of {file} are {regions}, and this file has figures for the "
                "districts {districts}. Give them the same names in the same order.",
                file=pop.name,
                regions=pop.regions.outline(),
                districts=districts.outline(),
            )
        )
    span_levels(file, change, "AGE", pop.ages, pop.name)
    if file.dimensions["PERIOD"].start != pop.years[0] or not file.is_entered_along("PERIOD"):
        span_levels(file, change, "PERIOD", pop.years, pop.name)


def _folded_names(dimension: Dimension) -> list[str]:
    return [fold(name) for name in level_names(dimension)]


def _enter_figures(file: Projection, change: Change, pop: PopFigures) -> None:
    levels = current_levels(file, "POP") | {"PERIOD": pop.years[:1]}
    replace_all(file, change, "POP", levels, pop.population[np.newaxis])
    for name, rates in pop.rates.items():
        levels = current_levels(file, name) | {"PERIOD": pop.years}
        with_last_held = np.concatenate([rates, rates[-1:]])
        replace_all(file, change, name, levels, with_last_held)


FROM_POP = Tool(
    "from-pop",
    "Take the population and rates of a pop file",
    options=(RequiredFile("file", "Which file of the pop model?", endings=(".host",)),),
    perform=from_pop,
)
