"""The children of each level's ages: by single age, from a census, or as entered for the level."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine import coefficients
from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.methods import timeline
from engine.methods.population import FERTILE
from engine.models.sector.drivers import driver
from engine.models.sector.methods import census, money
from engine.models.sector.methods.figures import Level, LevelPopulation, held_back
from engine.running.options import Choice
from engine.running.run import Run, at_levels
from engine.running.run_warning import Harm
from labels.messages import say

INPUTS = ("POP", "POP5", "TFR", "LEXP", "SCHLPOP", "ENTPOP", "LASTPOP", "TOTPOP")
WHOLE_LIFE = 70  # A POP that reaches this age is taken for the whole population.
SEX_AND_AGE = (2, 3)


def _has_census(run: Run) -> bool:
    return run.has("POP5")


OPTIONS = (
    Choice(
        "fertility",
        "At which ages do women give birth?",
        coefficients.FERTILITY_PATTERNS,
        default="sub-saharan",
        when=_has_census,
    ),
    Choice(
        "mortality",
        "Which life tables give the deaths by age?",
        coefficients.FAMILIES,
        default="west",
        when=_has_census,
    ),
)


class Population(NamedTuple):
    """The people of the file."""

    by_age: Array  # By year, region, sex and age from 0.
    from_census: Array  # The same, where the census gave it.
    total: Array  # By year and region.


def read_population(run: Run, levels: Sequence[Level]) -> Population:
    """Read POP, and fill its empty cells from the census."""
    ages = run.dimensions["AGE"]
    count = max(ages.last + 1, *(level.ages.stop for level in levels))
    given = run.read("POP")
    by_age = at_levels(given, 3, ages.levels, range(count))
    total = run.read("TOTPOP")
    if ages.start == 0 and ages.last >= WHOLE_LIFE:
        total = fill_missing(total, given.sum(axis=SEX_AND_AGE))
    projected = np.broadcast_to(np.nan, by_age.shape)
    if _has_census(run):
        projected, of_census = _from_census(run, count)
        by_age = fill_missing(by_age, projected) if run.has("POP") else projected
        total = _joined(total, of_census)
    else:
        for name in ("TFR", "LEXP"):
            run.pass_over(name, "It carries a census forward, and POP5 is empty.")
    return Population(by_age, projected, money.grown(total, _growth_in_every_year(total)))


def of_levels(run: Run, population: Population, levels: Sequence[Level]) -> list[LevelPopulation]:
    """Take each level's ages. What was entered for the level stands in their place."""
    entrance, all_ages, last = (run.read(name) for name in ("ENTPOP", "SCHLPOP", "LASTPOP"))
    found = []
    for level in levels:
        by_age = population.by_age[..., level.ages.start : level.ages.stop]
        entered = all_ages[..., level.position]
        an_age = np.where(any_along(known(by_age), (0, 3)), np.nan, entered / level.duration)
        found.append(
            LevelPopulation(
                entrance_age=fill_missing(
                    entrance[..., level.position], fill_missing(by_age[..., 0], an_age)
                ),
                all_ages=fill_missing(entered, by_age.sum(axis=-1)),
                last_grade_age=fill_missing(last[..., level.position], by_age[..., -1]),
                by_age=by_age,
            )
        )
    return found


def _growth_in_every_year(total: Array) -> Array:
    return np.broadcast_to(money.usual_growth(total), total.shape)


def _joined(entered: Array, of_census: Array) -> Array:
    """Let entered totals go on at the growth of the census's."""
    return fill_missing(
        of_census * timeline.carried_forward(entered / of_census), fill_missing(entered, of_census)
    )


def _from_census(run: Run, age_count: int) -> tuple[Array, Array]:
    """Project the census. Return the youngest ages, and the total by year and region."""
    groups = _whole_censuses(run)
    young = np.full((*groups.shape[:3], age_count), np.nan)
    total = np.full(groups.shape[:2], np.nan)
    if not known(groups).any():
        return young, total
    is_projected = np.roll(timeline.since(any_along(known(groups), SEX_AND_AGE)), 1, axis=0)
    is_projected[0] = False
    fertility = _assumption(run, "TFR", is_projected, "Those born after the census are missing.")
    expectancy = _assumption(run, "LEXP", is_projected[..., None], "The census goes no further.")
    # The trials of a seek or a sweep seldom change the census, and it is slow to project.
    given = (groups, fertility, expectancy)
    if run.is_trial and "census" in run.memory:
        earlier, projected = run.memory["census"]
        if all(np.array_equal(*pair, equal_nan=True) for pair in zip(given, earlier, strict=True)):
            return projected[0], projected[1]
    published = census.Coefficients(
        coefficients.multipliers("beers"),
        [coefficients.model_family(run.options["mortality"], sex) for sex in coefficients.SEXES],
        coefficients.fertility_patterns(run.options["fertility"]),
    )
    for year, people in enumerate(census.yearly_population(*given, published)):
        closed = people[..., :-1][..., :age_count]
        young[year, ..., : closed.shape[-1]] = closed
        total[year] = people.sum(axis=(1, 2))
    if run.is_trial:
        run.memory["census"] = given, (young, total)
    return young, total


def _whole_censuses(run: Run) -> Array:
    """Read POP5 up to its last group with a figure, which is open. Drop a census with gaps."""
    groups = run.read("POP5", AGE5=range(0, run.dimensions["AGE5"].last + 1, 5))
    count = (
        max(int(timeline.last_position(any_along(known(groups), (0, 1, 2)))), FERTILE.stop // 5) + 1
    )
    groups = at_levels(groups, 3, range(groups.shape[3]), range(count))
    has_gaps = any_along(known(groups), SEX_AND_AGE) & any_along(np.isnan(groups), SEX_AND_AGE)
    run.warn_at(
        has_gaps,
        ("PERIOD", "REGION"),
        "POP5 has empty cells, so that census was not used",
        "It needs every age group, up to 50 and over at least. Enter 0 where there is nobody.",
        harm=Harm.IGNORED,
        grid="POP5",
    )
    groups[has_gaps] = np.nan
    return groups


def _assumption(run: Run, name: str, is_needed: Mask, without_it: str) -> Array:
    """Read TFR or LEXP. Its first entry holds from the census on."""
    values = held_back(driver(run, name))
    run.warn_at(
        any_along(is_needed & np.isnan(values), 0),
        run.file.model.variables[name].dimensions[1:],
        say("{variable} is empty", variable=name),
        without_it,
        harm=Harm.MISSING,
        grid=name,
    )
    return values
