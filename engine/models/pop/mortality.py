"""Survival from life expectancy, by a model family or the user's own life tables."""

from typing import NamedTuple

import numpy as np

from engine import coefficients
from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.coefficients import FAMILIES, SEXES
from engine.methods import life_tables
from engine.methods.life_tables import Family
from engine.models.pop.yearly import every_year, warn_if_late
from engine.running.options import Choice
from engine.running.run import Run

OPTION = Choice(
    "mortality",
    "Which life tables give the deaths by age?",
    {**FAMILIES, "user": "your own, in LT"},
    default="west",
)
ROUNDING = 0.01  # How far a table's L values may be from giving its life expectancy.
TABLE = ("SEX", "LTCOLS")


class Mortality(NamedTuple):
    expectancy: Array  # By year, region and sex.
    families: list[Family]  # By sex.
    open_age: int
    as_in_step: bool

    def survival(self, year: int) -> Array:
        """For the step to the year at this position: by region, sex and the age reached."""
        ratios = self._ratios(self.expectancy[year])
        if self.as_in_step:
            earlier = fill_missing(self.expectancy[year - 1], self.expectancy[year])
            ratios[..., 1:] = self._ratios(earlier)[..., 1:]
        return ratios

    def _ratios(self, expectancy: Array) -> Array:
        tables = [family.at(expectancy[:, sex]) for sex, family in enumerate(self.families)]
        return life_tables.survival_ratios(
            np.stack(tables, axis=1), self.open_age, pooled=not self.as_in_step
        )


def mortality(run: Run, steps: Mask) -> Mortality:
    name, as_in_step = run.options["mortality"], run.options["equations"] == "step"
    if name == "user":
        tables = _own_families(run, by_beers=as_in_step)
        lowest, highest = np.transpose([family.expectancies[[0, -1]] for family in tables])
        covered = " and ".join(
            f"{low:g} to {high:g} for {sex}s"
            for sex, low, high in zip(SEXES, lowest, highest, strict=True)
        )
        then = "Correct it, or add a table to LT."
    else:
        tables = [coefficients.model_family(name, sex, by_beers=as_in_step) for sex in SEXES]
        lowest, highest = coefficients.LOWEST, coefficients.HIGHEST
        covered, then = f"{lowest} to {highest}", "Correct it, or enter your own tables in LT."
    expectancy = every_year(run, "LEXP")
    problem = f"LEXP is outside the life tables, which cover {covered}"
    for values in (run.read("LEXP"), expectancy):  # A cell that was typed is named first.
        run.refuse_at((values < lowest) | (values > highest), "LEXP", problem, then)
    warn_if_late(run, "LEXP", expectancy, steps, "The survivors that follow from it are missing.")
    return Mortality(expectancy, tables, run.dimensions["AGE"].last, as_in_step)


def _own_families(run: Run, *, by_beers: bool) -> list[Family]:
    given = run.read("LT")
    used = any_along(known(given), -1)
    run.refuse_at(~any_along(used, 1), ["SEX"], "LT has no table", "Enter one for each sex.")
    lacking = used[..., None] & ~(given > 0)
    run.refuse_at(lacking, "LT", "LT is empty or zero", "Fill in the table, or clear it.")
    expectancies, sums = given[..., 0], given[..., 1:].sum(axis=-1)
    radix = 10 ** np.round(np.log10(sums / expectancies))
    run.refuse_at(
        np.abs(sums / radix / expectancies - 1) > ROUNDING,
        TABLE,
        "The L values in LT do not add up to the life expectancy times a radix such as 100,000",
        "Check that they are L, not l, and that 0-4 holds both age 0 and ages 1-4.",
    )
    years = given[..., 1:] / radix[..., None]
    rising = np.zeros(given.shape, bool)
    rising[..., 1:-1] = np.diff(years[..., :-1], prepend=5) > 0
    run.refuse_at(rising, "LT", "L rises with age in LT", "Correct it, or the row above it.")
    repeated = (expectancies[:, None] == expectancies[..., None]).sum(axis=-1) > 1
    run.refuse_at(repeated, TABLE, "Tables in LT have the same life expectancy", "Keep one.")

    found = []
    for sex in range(len(SEXES)):
        order = np.argsort(expectancies[sex])[: used[sex].sum()]
        tables = life_tables.from_person_years(years[sex, order])
        single = coefficients.single_years(tables, by_beers=by_beers)
        found.append(Family(expectancies[sex, order], single))
    return found
