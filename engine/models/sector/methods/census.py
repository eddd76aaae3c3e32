"""The population from a census, by the cohort-component method with no migration."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known
from engine.methods import age_groups, life_tables, population
from engine.methods.life_tables import Family
from engine.methods.population import Assumptions, Destinations

BOYS_PER_GIRL = 1.05


class Coefficients(NamedTuple):
    multipliers: Array  # They split five-year groups.
    families: Sequence[Family]  # Of life tables, by sex.
    patterns: Array  # Of fertility.


def yearly_population(
    groups: Array, fertility: Array, expectancy: Array, coefficients: Coefficients
) -> Iterator[Array]:
    """Give each year's people by region, sex and single age, from the first census on.

    `groups` is by year, region, sex and five-year group, of which the last is open. A later census
    takes the place of the projection. Both sexes together are taken as half of each.
    """
    years, regions, sexes, count = groups.shape
    open_age = 5 * (count - 1)
    people = np.full((regions, 2, open_age + 1), np.nan)
    nobody = np.zeros(regions)
    nowhere = Destinations(np.zeros(0, int), np.zeros((regions, 0)))
    for year in range(years):
        if known(people).any():
            by_sex = np.broadcast_to(expectancy[year], (regions, 2))
            tables = [family.at(by_sex[:, sex]) for sex, family in enumerate(coefficients.families)]
            assumed = Assumptions(
                survival=life_tables.survival_ratios(np.stack(tables, 1), open_age, pooled=True),
                fertility=population.age_pattern(fertility[year], coefficients.patterns),
                boys_per_girl=np.full(regions, BOYS_PER_GIRL),
                from_abroad=nobody,
                leaving=nobody,
            )
            people = population.advance(
                people, assumed, nobody, nowhere, mean_women=True
            ).population
        if any_along(known(groups[year]), (0, 1, 2)):
            counted, _ = age_groups.single_years(groups[year], open_age, coefficients.multipliers)
            people = fill_missing(counted * sexes / 2, people)
        yield people if sexes == 2 else people.sum(axis=1, keepdims=True)
