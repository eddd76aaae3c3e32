"""Which counts a replicate keeps, and the variables that follow from them."""

from collections.abc import Collection, Mapping

import numpy as np

from engine.arrays import Array, fill_missing, ratio
from engine.models.microsim.methods.fertility import AGES, YOUNGEST
from engine.models.microsim.methods.migration import AGE_GROUPS
from engine.models.microsim.methods.mortality import CHILD_AGES, observed_expectancy
from engine.models.microsim.methods.people import FEMALE
from engine.models.microsim.methods.simulation import Setup
from engine.models.microsim.reading import Inputs
from engine.running.run import Run

Counts = Mapping[str, Array]  # By replicate, then year.

# By group of tables: the counts that are variables as they stand.
COUNTED = {
    "always": {"population": "POP", "births": "BIRTHS", "deaths": "DEATHS"},
    "fertility": {"births_by_age": "BIRTHSAGE", "births_by_age_group": "BIRTHSTEEN"},
    "mothers": {"births_by_education": "BIRTHSEDUC", "first_births": "FIRSTBORN"},
    "mortality": {"deaths_by_age": "DEATHSAGE", "child_deaths": "CHILDDEATHS"},
    "marriage": {"marriages": "MARRIAGES", "single_years": "SINGLEYEARS"},
    "migration": {
        "immigrants": "IMMIGRANTS",
        "emigrants": "EMIGRANTS",
        "moves_in": "MOVESIN",
        "moves_out": "MOVESOUT",
        "stayers_years": "STAYYEARS",
    },
    "ethnicity": {"by_ethnicity": "POPETH"},
    "education": {
        "by_education": "POPEDUC",
        "fates": "FATE",
        "aged_15": "AGED15",
        "aged_15_native": "AGED15BORN",
        "aged_15_foreign": "AGED15ABROAD",
    },
    "school": {
        "pupils": "ENROL",
        "repeaters": "REPEATERS",
        "entrants": "ENTRANTS",
        "graduates": "GRADUATES",
        "aged_9_to_11": "AGED9TO11",
        "out_of_school": "OUTOFSCHOOL",
    },
    "secondary": {"secondary_pupils": "SECENROL", "secondary_attainment": "SECATTAIN"},
    "health": {"newborn": "NEWBORN", "immunised": "IMMUNISED"},
    "hci": {"reach_15": "REACH15"},
}
# By group: sums that only serve other results, each with a variable of its shape.
SUMMED = {
    "fertility": {"years": "POP"},
    "mothers": {"mothers_ages": "BIRTHAGE", "first_mothers_ages": "FIRSTAGE"},
    "mortality": {"years": "POP", "reach_5": "BIRTHS"},
    "marriage": {"brides_ages": "MARRYAGE"},
    "migration": {"years": "POP"},
    "stunting": {"stunted": "BIRTHS"},
    "hci": dict.fromkeys(
        ("reach_5", "reach_60", "preschool_years", "school_years", "school_quality", "own_capital"),
        "BIRTHS",
    ),
}
# Means over a birth cohort: a sum, and the count that it is divided by.
COHORT_MEANS = {
    "SURVIVAL": ("reach_5", "births"),
    "STUNTED": ("stunted", "births"),
    "ADULTSURV": ("reach_60", "reach_15"),
    "PREYEARS": ("preschool_years", "births"),
    "SCHYEARS": ("school_years", "births"),
    "SCHQUALITY": ("school_quality", "births"),
    "OWNHCI": ("own_capital", "births"),
}
OUTPUTS = (
    *(name for group in COUNTED.values() for name in group.values()),
    *("POPREG", "BIRTHSREG", "WOMENYEARS", "BIRTHAGE", "FIRSTAGE", "YEARSAGE", "CHILDYEARS"),
    *("SIMLEXP", "MARRYAGE", "MIGYEARS", "TEACHERS", "CLASSROOMS", "REACH15REG", "HCINAT"),
    *("ALLBIRTHS", "BRIDES"),
    *(name + level for level in ("", "REG") for name in (*COHORT_MEANS, "HCI")),
)


def shapes(run: Run, groups: Collection[str]) -> dict[str, tuple[int, ...]]:
    found = {}
    for group in ("always", *sorted(groups)):
        for count, name in (COUNTED.get(group, {}) | SUMMED.get(group, {})).items():
            dimensions = run.file.variables[name].dimensions
            found[count] = tuple(run.dimensions[each].count for each in dimensions)
            run.file.check_size(name, found[count], dimensions)
    return found


def variables_of(run: Run, setup: Setup, counts: Counts) -> dict[str, Array]:
    membership = np.eye(run.dimensions["REGION"].count)[setup.regions]

    def by_region(values: Array) -> Array:
        return np.asarray(np.einsum("ryd...,dg->ryg...", values, membership))

    found = {
        name: counts[count]
        for group in COUNTED.values()
        for count, name in group.items()
        if count in counts
    }
    found |= {"POPREG": by_region(counts["population"]), "BIRTHSREG": by_region(counts["births"])}
    found |= _demography(counts)
    if "pupils" in counts:
        inputs, pupils = Inputs(run), counts["pupils"].sum(axis=3)
        for name, target in {"TEACHERS": "PTR", "CLASSROOMS": "PCR"}.items():
            each = inputs.figures(target, np.nan)
            run.warn_at(
                np.isnan(each[0]), ["DISTRICT"], f"There are no {name}, as {target} is empty"
            )
            found[name] = pupils / each[..., None]

    cohort = {
        name: counts[name] for pair in COHORT_MEANS.values() for name in pair if name in counts
    }
    regional = {name: by_region(values) for name, values in cohort.items()}
    found |= _cohort_means(setup, cohort)
    found |= {f"{name}REG": values for name, values in _cohort_means(setup, regional).items()}
    if setup.capital:
        national = {name: values.sum(axis=(2, 3)) for name, values in cohort.items()}
        found |= {
            "REACH15REG": regional["reach_15"],
            "HCINAT": _cohort_means(setup, national)["HCI"],
        }
    return found


def _demography(counts: Counts) -> dict[str, Array]:
    found = {}
    if "births_by_age" in counts:
        found["WOMENYEARS"] = counts["years"][..., FEMALE, YOUNGEST : YOUNGEST + AGES].sum(axis=2)
    if "first_births" in counts:
        found["ALLBIRTHS"] = counts["births_by_education"].sum(axis=2)
        found["BIRTHAGE"] = ratio(counts["mothers_ages"], found["ALLBIRTHS"])
        found["FIRSTAGE"] = ratio(counts["first_mothers_ages"], counts["first_births"])
    if "deaths_by_age" in counts:
        found["YEARSAGE"] = counts["years"].sum(axis=2)
        found["CHILDYEARS"] = counts["years"][..., :CHILD_AGES].sum(axis=3)
        found["SIMLEXP"] = observed_expectancy(counts["deaths_by_age"], found["YEARSAGE"])
    if "marriages" in counts:
        found["BRIDES"] = counts["marriages"].sum(axis=-1)
        found["MARRYAGE"] = ratio(counts["brides_ages"], found["BRIDES"])
    if "emigrants" in counts:
        found["MIGYEARS"] = np.add.reduceat(counts["years"], 5 * np.arange(AGE_GROUPS), axis=-1)
    return found


def _cohort_means(setup: Setup, sums: Counts) -> dict[str, Array]:
    means = {
        name: ratio(sums[total], sums[count])
        for name, (total, count) in COHORT_MEANS.items()
        if total in sums
    }
    if setup.capital:
        parts = (means[name] for name in ("SURVIVAL", "SCHYEARS", "SCHQUALITY", "ADULTSURV"))
        survival, years, quality, adults = parts
        # Where no child reaches 15, the nation's figure keeps the totals from going missing.
        places = tuple(range(2, adults.ndim))
        adults = fill_missing(
            adults, ratio(*(sums[n].sum(places, keepdims=True) for n in COHORT_MEANS["ADULTSURV"]))
        )
        stunted = means.get("STUNTED", np.array(np.nan))
        means["HCI"] = setup.capital.returns.index(survival, years, quality, adults, stunted)
    return means
