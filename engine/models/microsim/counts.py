"""Which counts a replicate keeps, for each group of tables and each optional part of one."""

from collections.abc import Collection

from engine.running.run import Run

# The counts that are variables as they stand, each with its variable.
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
# The sums that only serve other results, each with a variable of its shape.
SUMMED = {
    "fertility": {"years": "POP"},
    "mothers": {"mothers_ages": "BIRTHAGE", "first_mothers_ages": "FIRSTAGE"},
    "mortality": {"years": "POP", "reach_5": "BIRTHS"},
    "marriage": {"brides_ages": "MARRYAGE"},
    "migration": {"years": "POP"},
    "stunting": {"stunted": "BIRTHS"},
    "hci": {
        "reach_5": "BIRTHS",
        "reach_60": "BIRTHS",
        "preschool_years": "BIRTHS",
        "school_years": "BIRTHS",
        "school_quality": "BIRTHS",
        "own_capital": "BIRTHS",
    },
}


def count_shapes(run: Run, groups: Collection[str]) -> dict[str, tuple[int, ...]]:
    """Find the shape of each count that these groups need. Refuse one too large for the file."""
    shapes = {}
    for group in ("always", *sorted(groups)):
        variables = COUNTED.get(group, {}) | SUMMED.get(group, {})
        for count, variable in variables.items():
            dimensions = run.file.variables[variable].dimensions
            shapes[count] = tuple(run.dimensions[name].count for name in dimensions)
            run.file.check_size(variable, shapes[count], dimensions)
    return shapes
