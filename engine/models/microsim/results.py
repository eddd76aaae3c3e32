"""The variables that follow from the replicates' counts.

Every array is by replicate, then year, and then the other dimensions of its variable.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, fill_missing, ratio
from engine.models.microsim.counts import COUNTED
from engine.models.microsim.inputs.reader import InputReader
from engine.models.microsim.methods.death_hazards import observed_expectancy
from engine.models.microsim.methods.fertility import FERTILE_AGES, YOUNGEST_MOTHER
from engine.models.microsim.methods.migration import sum_by_age_group
from engine.models.microsim.methods.mortality import CHILD_AGES
from engine.models.microsim.methods.people import FEMALE
from engine.models.microsim.methods.setup import Setup
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

Counts = Mapping[str, Array]

# Where a count has these axes, after replicate and year.
DISTRICT_AXIS, SEX_AXIS = 2, 3


class CohortMean(NamedTuple):
    """A mean over a birth cohort, as the names of two counts."""

    numerator: str
    denominator: str


COHORT_MEANS = {
    "SURVIVAL": CohortMean("reach_5", "births"),
    "STUNTED": CohortMean("stunted", "births"),
    "ADULTSURV": CohortMean("reach_60", "reach_15"),
    "PREYEARS": CohortMean("preschool_years", "births"),
    "SCHYEARS": CohortMean("school_years", "births"),
    "SCHQUALITY": CohortMean("school_quality", "births"),
    "OWNHCI": CohortMean("own_capital", "births"),
}
COHORT_RESULTS = (*COHORT_MEANS, "HCI")  # Each is by district, and with REG in its name by region.
OUTPUTS = (
    *(variable for group in COUNTED.values() for variable in group.values()),
    "POPREG",
    "BIRTHSREG",
    "WOMENYEARS",
    "BIRTHAGE",
    "FIRSTAGE",
    "YEARSAGE",
    "CHILDYEARS",
    "SIMLEXP",
    "MARRYAGE",
    "MIGYEARS",
    "TEACHERS",
    "CLASSROOMS",
    "REACH15REG",
    "HCINAT",
    "ALLBIRTHS",
    "BRIDES",
    *COHORT_RESULTS,
    *(f"{variable}REG" for variable in COHORT_RESULTS),
)


def variables_of(run: Run, setup: Setup, counts: Counts) -> dict[str, Array]:
    """Work out every variable whose counts were kept."""
    in_region = np.eye(run.dimensions["REGION"].count)[setup.regions]  # By district and region.
    variables = {
        variable: counts[count]
        for group in COUNTED.values()
        for count, variable in group.items()
        if count in counts
    }
    variables["POPREG"] = _sum_by_region(counts["population"], in_region)
    variables["BIRTHSREG"] = _sum_by_region(counts["births"], in_region)
    variables |= _demography(counts)
    if "pupils" in counts:
        variables |= _teachers_and_classrooms(run, counts["pupils"])
    variables |= _cohort_results(setup, counts, in_region)
    return variables


def _sum_by_region(by_district: Array, in_region: Array) -> Array:
    # Replicate, year, district, and g for region.
    return np.asarray(np.einsum("ryd...,dg->ryg...", by_district, in_region))


def _demography(counts: Counts) -> dict[str, Array]:
    """Work out the years lived at risk of each event, the mean ages, and life expectancy."""
    variables = {}
    if "births_by_age" in counts:
        fertile = slice(YOUNGEST_MOTHER, YOUNGEST_MOTHER + FERTILE_AGES)
        variables["WOMENYEARS"] = counts["years"][..., FEMALE, fertile].sum(axis=DISTRICT_AXIS)
    if "first_births" in counts:
        variables["ALLBIRTHS"] = counts["births_by_education"].sum(axis=DISTRICT_AXIS)
        variables["BIRTHAGE"] = ratio(counts["mothers_ages"], variables["ALLBIRTHS"])
        variables["FIRSTAGE"] = ratio(counts["first_mothers_ages"], counts["first_births"])
    if "deaths_by_age" in counts:
        variables["YEARSAGE"] = counts["years"].sum(axis=DISTRICT_AXIS)
        variables["CHILDYEARS"] = counts["years"][..., :CHILD_AGES].sum(axis=SEX_AXIS)
        variables["SIMLEXP"] = observed_expectancy(counts["deaths_by_age"], variables["YEARSAGE"])
    if "marriages" in counts:
        variables["BRIDES"] = counts["marriages"].sum(axis=-1)
        variables["MARRYAGE"] = ratio(counts["brides_ages"], variables["BRIDES"])
    if "emigrants" in counts:
        variables["MIGYEARS"] = sum_by_age_group(counts["years"])
    return variables


def _teachers_and_classrooms(run: Run, pupils: Array) -> dict[str, Array]:
    """Divide the pupils of each grade by the pupils for each teacher, and for each classroom."""
    inputs = InputReader(run)
    by_grade = pupils.sum(axis=SEX_AXIS)
    variables = {}
    for variable, norm in {"TEACHERS": "PTR", "CLASSROOMS": "PCR"}.items():
        pupils_for_one = inputs.figures(norm, otherwise=np.nan)  # By year and district.
        problem = say(
            "There are no {result}, as {variable} is empty", result=variable, variable=norm
        )
        run.warn_at(
            np.isnan(pupils_for_one[0]), ["DISTRICT"], problem, harm=Harm.MISSING, grid=norm
        )
        variables[variable] = by_grade / pupils_for_one[..., None]
    return variables


def _cohort_results(setup: Setup, counts: Counts, in_region: Array) -> dict[str, Array]:
    """Work out the means over birth cohorts by district and by region, and the nation's index."""
    needed = {name for mean in COHORT_MEANS.values() for name in mean}
    by_district = {name: values for name, values in counts.items() if name in needed}
    by_region = {name: _sum_by_region(values, in_region) for name, values in by_district.items()}
    variables = _cohort_means(setup, by_district)
    for variable, values in _cohort_means(setup, by_region).items():
        variables[f"{variable}REG"] = values
    if setup.human_capital:
        national = {
            name: values.sum(axis=(DISTRICT_AXIS, SEX_AXIS)) for name, values in by_district.items()
        }
        variables["REACH15REG"] = by_region["reach_15"]
        variables["HCINAT"] = _cohort_means(setup, national)["HCI"]
    return variables


def _cohort_means(setup: Setup, sums: Counts) -> dict[str, Array]:
    """Divide the sums that were kept, and work out the Human Capital Index from the means."""
    means = {
        variable: ratio(sums[mean.numerator], sums[mean.denominator])
        for variable, mean in COHORT_MEANS.items()
        if mean.numerator in sums
    }
    if setup.human_capital:
        # Where no child reaches 15, the nation's figure keeps the totals from going missing.
        place_and_sex = tuple(range(DISTRICT_AXIS, sums["reach_15"].ndim))
        national_adult_survival = ratio(
            sums["reach_60"].sum(place_and_sex, keepdims=True),
            sums["reach_15"].sum(place_and_sex, keepdims=True),
        )
        means["HCI"] = setup.human_capital.returns.index(
            survival=means["SURVIVAL"],
            years=means["SCHYEARS"],
            quality=means["SCHQUALITY"],
            adult_survival=fill_missing(means["ADULTSURV"], national_adult_survival),
            stunted=means.get("STUNTED", np.array(np.nan)),
        )
    return means
