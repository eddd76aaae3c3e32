"""The dimensions of DYNAMIS-POP 3.06, and giving a projection file the same levels.

A parameter file does not hold the sizes of its dimensions. These are those of the imaginary country
that comes with the program (Spielauer, github.com/Spielauer/dynamis-pop).
"""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from engine.editing.dimension_changes import check_and_store_dimension
from engine.editing.levels import is_placeholder
from engine.models.microsim.tools.entering import (
    LevelsByDimension,
    current_levels,
    name_levels,
    replace_all,
    span_levels,
)
from engine.models.microsim.tools.paired_dimensions import PAIRED_WITH, level_names
from engine.refusal import Refusal, look_up, refusing
from engine.store.change import Change
from engine.store.projection import Projection
from labels import Dimension, fold
from labels.dimension import FEMALE, MALE
from labels.messages import listing, say

REGIONS = ("Far-West", "West", "Central", "Capital", "East")
REGION_OF_DISTRICT = {
    "Far-West-Mountains": "Far-West",
    "Far-West-Hills": "Far-West",
    "Far-West-Lowlands": "Far-West",
    "West-Mountains": "West",
    "West-Hills": "West",
    "West-Lowlands": "West",
    "Central-Mountains": "Central",
    "Central-Hills": "Central",
    "Central-Lowlands": "Central",
    "East-Mountains": "East",
    "Capital": "Capital",
    "East-Lowlands": "East",
}
ETHNICITIES = (
    "Ethnicity 0",
    "Ethnicity 1",
    "Ethnicity 2",
    "Ethnicity 3",
    "Ethnicity 4",
    "Ethnicity 5",
    "Ethnicity 6",
    "Ethnicity 7",
    "Ethnicity 8",
    "Ethnicity 9",
)
VACCINATION_GROUPS = (0, 4, 2, 0, 1, 3, 4, 5, 6, 6)  # Those ten share seven odds ratios.

# The ranges that a user may change, for another country.
RANGES = {
    "SIM_YEAR_RANGE": range(2000, 2151),
    "CHILD_MORTALITY_YEARS": range(2005, 2151),
    "YOB_UNION": range(1951, 2038),
    "YOB_EDUC_TRANS1": range(1988, 2051),
    "YOB_EDUC_TRANS2": range(1984, 2051),
    "AGE_RANGE": range(101),
    "FERTILE_AGE_RANGE": range(12, 50),
    "EDUC_ONE_ENTRY_AGE": range(5, 9),
    "EDUC_ONE_GRADE": range(1, 7),
    "EDUC_TWO_GRADE": range(1, 7),
}
RANGE_OF_DIMENSION = {
    "AGE": "AGE_RANGE",
    "ENTAGE": "EDUC_ONE_ENTRY_AGE",
    "GRADE": "EDUC_ONE_GRADE",
    "SECGRADE": "EDUC_TWO_GRADE",
}
# The dimensions that are the same in every country.
FIXED_LEVELS: LevelsByDimension = {
    "SEX": (FEMALE, MALE),
    "AGE_MIG": range(0, 65, 5),
    "CHILD_MORTALITY_AGE": range(5),
    "CHILD_MORTALITY_GROUP": range(9),
    "PARITY_RANGE1": range(1, 16),
    "PARITY_RANGE2": range(2, 16),
    "HIGHER_BIRTHS_PARA": range(11),
    "EDUC_ONE_LEVEL": (1, 2, 3),
    "EDUC1_GROUP": (1, 2, 3),
    "BIRTH1_GROUP": (1, 2, 3),
    "UNION1_GROUP": (1, 2, 3),
    "UNION1_PARA": (1, 2, 3),
    "HCI_COEF": (1, 2, 3),
    "EVER_UNION": (1, 2),
    "GOT_PRENAT_CARE": (1, 2),
    "SCHOOL_INFRA": (1, 2),
    "SCHOOL_QUALITY_PARA": (1, 2),
    "PRE_SCHOOL_PARA": (1, 2),
    "EDUC_ONE_GEO": (1,),
    "EDUC_ONE_GROUP": (1,),
    "EDUC_TWO_GEO": (1,),
    "EDUC_TWO_GROUP": (1,),
}
# The years of birth on both sides of each step between the regressions' four cohorts of mothers.
MOTHER_COHORT_EDGES = (1969, 1970, 1974, 1975, 1979, 1980)
YEARS_SHOWN = 50  # After the first. The figures of later years are kept, but hidden.


def ranges_with(changes: str) -> dict[str, range]:
    """Return the imaginary country's ranges, with changes such as "YOB_UNION=1960..2050"."""
    ranges = dict(RANGES)
    names = {name: name for name in RANGES}
    for text in changes.replace(",", " ").split():
        match = re.fullmatch(r"(?P<name>\w+)=(?P<first>[0-9]{1,4})\.\.(?P<last>[0-9]{1,4})", text)
        if not match or int(match["first"]) > int(match["last"]):
            raise Refusal(
                say("ranges: {text!r} is no range. Write one as YOB_UNION=1960..2050.", text=text)
            )
        name = look_up(match["name"], names, say("There is no range {name!r}.", name=match["name"]))
        ranges[name] = range(int(match["first"]), int(match["last"]) + 1)
    return ranges


def vaccination_groups(ethnicities: int) -> Sequence[int]:
    """List each ethnicity's group in the odds of vaccination. In another country each is one."""
    return VACCINATION_GROUPS if ethnicities == len(ETHNICITIES) else range(ethnicities)


def dynamis_levels(
    dimensions: Mapping[str, Dimension], ranges: Mapping[str, range]
) -> LevelsByDimension:
    """List the levels of every dimension of DYNAMIS-POP, for a projection file's country."""
    regions = dimensions["REGION"].count
    districts = dimensions["DISTRICT"].count
    ethnicities = dimensions["ETHNIC"].count
    groups = max(vaccination_groups(ethnicities)) + 1
    # A regression has a constant, two terms for schooling, three for the mother's cohort and one
    # for her youth, and one for each region but the first.
    care_terms = 1 + 2 + 3 + 1 + (regions - 1)
    # That of vaccination adds one for boys, and one for each group but the first.
    vaccination_terms = care_terms + 1 + (groups - 1)
    return {
        **FIXED_LEVELS,
        **ranges,
        "PRENATCARE_PARA": range(care_terms),
        "VACCINATION_PARA": range(vaccination_terms),
        "REGION_NAT": range(1, regions + 1),
        "BIRTH1_LOC": range(1, regions + 1),
        "GEO_NAT": range(1, districts + 1),
        "GEO": range(1, districts + 2),  # The last is abroad.
        "ETHNICITY": range(1, ethnicities + 1),
    }


def adopt_names(file: Projection, change: Change) -> list[str]:
    """Give the imaginary country's names to the dimensions that have none. List those."""
    names = {"REGION": REGIONS, "DISTRICT": tuple(REGION_OF_DISTRICT), "ETHNIC": ETHNICITIES}
    unnamed = [name for name in names if is_placeholder(file, file.dimensions[name])]
    for dimension in unnamed:
        if file.is_entered_along(dimension):
            raise Refusal(
                say(
                    "This file has figures for its one level of {dimension}. Start a new file.",
                    dimension=dimension,
                )
            )
        name_levels(file, change, dimension, names[dimension])
    # A parameter lists both dimensions of a pair in the same order.
    for dimension, paired in PAIRED_WITH.items():
        same_names = level_names(file.dimensions[dimension])
        _check_paired_order(file, paired, same_names)
        check_and_store_dimension(file, change, file.dimensions[paired].with_names(same_names))
    if "REGION" in unnamed and "DISTRICT" in unnamed:
        regions = [REGIONS.index(region) + 1 for region in REGION_OF_DISTRICT.values()]
        districts = current_levels(file, "INREGION")
        replace_all(file, change, "INREGION", districts, np.array(regions, float))
    return unnamed


def _check_paired_order(file: Projection, paired: str, names: list[str]) -> None:
    """Refuse names that would move a paired dimension's figures from one level to another."""
    held = [fold(name) for name in file.dimensions[paired].names()]
    wanted = [fold(name) for name in names]
    if file.is_entered_along(paired) and held != wanted[: len(held)]:
        raise Refusal(
            say(
                "This file has figures by {dimension}, which is {held}, and the parameters are for "
                "{wanted}. Clear those figures, or start a new file.",
                dimension=paired,
                held=file.dimensions[paired].outline(),
                wanted=listing(names),
            )
        )


def adopt_ranges(
    file: Projection, change: Change, ranges: Mapping[str, range], source: str
) -> None:
    """Give a projection file the ages, grades, years and cohorts of the file called `source`."""
    for dimension, range_name in RANGE_OF_DIMENSION.items():
        span_levels(file, change, dimension, ranges[range_name], source)
    years = ranges["SIM_YEAR_RANGE"]
    if file.dimensions["PERIOD"].start != years[0]:
        span_levels(file, change, "PERIOD", years[: YEARS_SHOWN + 1], source)
    years_of_birth = [
        *ranges["YOB_UNION"],
        *ranges["YOB_EDUC_TRANS1"],
        *ranges["YOB_EDUC_TRANS2"],
        *MOTHER_COHORT_EDGES,
    ]
    with refusing(source):
        check_and_store_dimension(file, change, file.dimensions["BORN"].covering(years_of_birth))
