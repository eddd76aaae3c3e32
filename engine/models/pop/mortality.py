"""Survival from life expectancy, by a model family or the user's own life tables."""

from typing import NamedTuple

import numpy as np

from engine import coefficients
from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.coefficients import FAMILIES, SEXES
from engine.methods import life_tables
from engine.methods.life_tables import Family
from engine.models.pop.ages import GROUP_YEARS
from engine.models.pop.assumptions import read_for_every_year, warn_if_late
from engine.running.declaration import Switch
from engine.running.options import Choice
from engine.running.run import Run
from labels.messages import say

OPTION = Choice(
    "mortality",
    "Which life tables give the deaths by age?",
    {**FAMILIES, "user": "your own, in LT"},
    default="west",
)
SWITCH = Switch(("LT",), "mortality", ("user",), "Use your own life tables")
EXPECTANCY_TOLERANCE = 0.01  # How far a table's L values may be from giving its life expectancy.
SEX_AND_TABLE = ("SEX", "LTCOLS")


class Mortality(NamedTuple):
    """The assumptions about mortality. A year is given by its position in the run."""

    expectancy: Array  # By year, region and sex.
    families: list[Family]  # By sex.
    open_age: int
    as_in_step: bool  # Follow the equations of the STEP manual.

    def survival(self, year: int) -> Array:
        """Give the survival ratios into a year, by region, sex and the age reached."""
        ratios = self._survival_ratios(self.expectancy[year])
        if self.as_in_step:  # There, all but the newborn survive by last year's table.
            earlier = fill_missing(self.expectancy[year - 1], self.expectancy[year])
            ratios[..., 1:] = self._survival_ratios(earlier)[..., 1:]
        return ratios

    def _survival_ratios(self, expectancy: Array) -> Array:
        tables = [family.at(expectancy[:, sex]) for sex, family in enumerate(self.families)]
        return life_tables.survival_ratios(
            np.stack(tables, axis=1), self.open_age, pooled=not self.as_in_step
        )


class CoveredExpectancies(NamedTuple):
    """The life expectancies that the tables cover, and what to say of one outside them."""

    lowest: Array | float  # By sex, or for both.
    highest: Array | float
    problem: str
    advice: str

    def refuse_outside(self, run: Run, expectancy: Array) -> None:
        outside = (expectancy < self.lowest) | (expectancy > self.highest)
        run.refuse_at(outside, "LEXP", self.problem, self.advice)


def read_mortality(run: Run, projected: Mask) -> Mortality:
    """Read and check LEXP and the life tables. `projected` is by year and region."""
    name = run.options["mortality"]
    as_in_step = run.options["equations"] == "step"
    if name == "user":
        families = _own_families(run, by_beers=as_in_step)
        covered = _covered_by_own_tables(families)
    else:
        families = [coefficients.model_family(name, sex, by_beers=as_in_step) for sex in SEXES]
        covered = _covered_by_model_tables()

    expectancy = read_for_every_year(run, "LEXP")
    covered.refuse_outside(run, run.read("LEXP"))  # A cell that was typed is named first.
    covered.refuse_outside(run, expectancy)
    consequence = "The survivors that follow from it are missing."
    warn_if_late(run, "LEXP", expectancy, projected, consequence)
    return Mortality(
        expectancy, families, open_age=run.dimensions["AGE"].last, as_in_step=as_in_step
    )


def _covered_by_model_tables() -> CoveredExpectancies:
    lowest, highest = coefficients.LOWEST, coefficients.HIGHEST
    problem = say(
        "LEXP is outside the life tables, which cover {lowest} to {highest}",
        lowest=lowest,
        highest=highest,
    )
    advice = "Correct it, or enter your own tables in LT."
    return CoveredExpectancies(lowest, highest, problem, advice)


def _covered_by_own_tables(families: list[Family]) -> CoveredExpectancies:
    lowest = np.array([family.expectancies[0] for family in families])
    highest = np.array([family.expectancies[-1] for family in families])
    male, female = SEXES.index("male"), SEXES.index("female")
    problem = say(
        "LEXP is outside the life tables, which cover {lowest_male:g} to {highest_male:g} for "
        "males and {lowest_female:g} to {highest_female:g} for females",
        lowest_male=lowest[male],
        highest_male=highest[male],
        lowest_female=lowest[female],
        highest_female=highest[female],
    )
    return CoveredExpectancies(lowest, highest, problem, "Correct it, or add a table to LT.")


def _own_families(run: Run, *, by_beers: bool) -> list[Family]:
    """Read and check LT. Its last axis is a table: the life expectancy, then L by age group."""
    entered = run.read("LT")
    used = any_along(known(entered), -1)
    run.refuse_at(~any_along(used, 1), ["SEX"], "LT has no table", "Enter one for each sex.")
    lacking = used[..., None] & ~(entered > 0)
    run.refuse_at(lacking, "LT", "LT is empty or zero", "Fill in the table, or clear it.")

    expectancies = entered[..., 0]
    person_years = _person_years_per_birth(run, expectancies, entered[..., 1:])
    rising = np.zeros(entered.shape, bool)
    # The first group cannot hold more years than it is wide. The open group may hold any number.
    rising[..., 1:-1] = np.diff(person_years[..., :-1], prepend=GROUP_YEARS) > 0
    run.refuse_at(rising, "LT", "L rises with age in LT", "Correct it, or the row above it.")
    repeated = (expectancies[:, None] == expectancies[..., None]).sum(axis=-1) > 1
    problem = "Tables in LT have the same life expectancy"
    run.refuse_at(repeated, SEX_AND_TABLE, problem, "Keep one.")

    families = []
    for sex in range(len(SEXES)):
        order = np.argsort(expectancies[sex])[: used[sex].sum()]  # The empty tables come last.
        tables = life_tables.from_person_years(person_years[sex, order])
        single_years = coefficients.single_years(tables, by_beers=by_beers)
        families.append(Family(expectancies[sex, order], single_years))
    return families


def _person_years_per_birth(run: Run, expectancies: Array, person_years: Array) -> Array:
    """Divide each table's L by its radix: the power of ten that gives its life expectancy."""
    sums = person_years.sum(axis=-1)
    radix = 10 ** np.round(np.log10(sums / expectancies))
    run.refuse_at(
        np.abs(sums / radix / expectancies - 1) > EXPECTANCY_TOLERANCE,
        SEX_AND_TABLE,
        "The L values in LT do not add up to the life expectancy times a radix such as 100,000",
        "Check that they are L, not l, and that 0-4 holds both age 0 and ages 1-4.",
    )
    per_birth: Array = person_years / radix[..., None]
    return per_birth
