"""The inputs of births, deaths, marriage and migration, as the methods take them."""

import numpy as np

from engine import coefficients
from engine.arrays import Array, with_axes
from engine.models.microsim.inputs.reader import InputReader
from engine.models.microsim.methods.categorical import Categorical
from engine.models.microsim.methods.child_mortality import ChildMortality
from engine.models.microsim.methods.death_hazards import (
    hazards_of_life_table,
    life_expectancy,
    neonatal_share,
    scaled_to_expectancy,
)
from engine.models.microsim.methods.fertility import (
    FERTILE_AGES,
    YOUNGEST_MOTHER,
    Fertility,
    MicroFertility,
)
from engine.models.microsim.methods.immigration import Immigration
from engine.models.microsim.methods.marriage import Marriage
from engine.models.microsim.methods.migration import InternalMigration, sum_by_age_group
from engine.models.microsim.methods.mortality import CHILD_AGES
from engine.models.microsim.methods.people import SEXES, Column
from engine.models.microsim.options import chosen_life_table
from engine.running.run_warning import Harm
from labels.messages import say

USUAL_SEX_RATIO = 1.05  # Boys born for each girl.
HIGHEST_BIRTH_RATE = 0.95  # A woman has at most one birth a year.
LATE_AGE_BOUNDS = (35, 40, 45)  # Where the groups of LATEAGE begin.
EXPECTANCY_TOLERANCE = 0.01  # Years.


def fertility(inputs: InputReader, regions: Column) -> Fertility:
    mode = inputs.run.options["fertility"]
    sex_ratio = inputs.figures("SEXRATIO", otherwise=USUAL_SEX_RATIO)
    if mode == "micro":
        rates = np.zeros((inputs.size("PERIOD"), FERTILE_AGES))
    else:
        rates = _birth_rates(inputs)
    micro = None if mode == "macro" else _micro_fertility(inputs, regions)
    return Fertility(mode, rates, micro, share_of_boys=sex_ratio / (1 + sex_ratio))


def _birth_rates(inputs: InputReader) -> Array:
    """Spread TFR over the ages. The rates are by year and age."""
    rates = inputs.figures("TFR")[:, None] * inputs.shares("FERTDIST")
    inputs.refuse_at(
        rates > HIGHEST_BIRTH_RATE,
        ("PERIOD", "FERTAGE"),
        say(
            "TFR and FERTDIST give a woman more than {rate} births in one year",
            rate=HIGHEST_BIRTH_RATE,
        ),
        "Spread FERTDIST over more ages.",
    )
    return rates


def _micro_fertility(inputs: InputReader, regions: Column) -> MicroFertility:
    under_35 = np.ones(inputs.size("NEXTORDER"))
    risk_by_age_group = np.vstack([under_35, inputs.ratios("NEXTAGE")])
    ages = YOUNGEST_MOTHER + np.arange(FERTILE_AGES)
    risk_by_age = risk_by_age_group[np.searchsorted(LATE_AGE_BOUNDS, ages, "right")]
    first_birth = with_axes(
        inputs.figures("FIRSTBIRTH")[regions],
        ("DISTRICT", "EDUC", "UNION", "FERTAGE"),
        ("UNION", "EDUC", "FERTAGE", "DISTRICT"),
    )
    baseline = inputs.figures("NEXTBIRTH").T
    risk_by_education = inputs.ratios("NEXTEDUC")
    relative_risks = risk_by_age.T[:, :, None] * risk_by_education.T[:, None, :]
    # Persons' values are taken from flattened tables, which would otherwise be copied each time.
    return MicroFertility(
        first_birth=np.ascontiguousarray(first_birth),
        baseline=baseline,
        relative_risks=np.ascontiguousarray(relative_risks),
        trend=np.ascontiguousarray(inputs.ratios("BIRTHTREND")),
    )


def death_hazards(inputs: InputReader) -> tuple[Array, Array]:
    """Scale a life table to LEXP. Return hazards by year, sex and age, and the neonatal share.

    Only a model life table tells what share of the hazard at age 0 falls at birth.
    """
    expectancy = inputs.figures("LEXP")
    life_table = chosen_life_table(inputs.run)
    if life_table == "own":
        standard = _own_hazards(inputs)
        neonatal = np.zeros_like(expectancy)
    else:
        lived = _model_years_lived(inputs, life_table, expectancy)
        standard = hazards_of_life_table(lived, inputs.size("AGE"))
        neonatal = neonatal_share(lived, standard)
    hazards = scaled_to_expectancy(standard, expectancy)
    inputs.refuse_at(
        np.abs(life_expectancy(hazards) - expectancy) > EXPECTANCY_TOLERANCE,
        ("PERIOD", "SEX"),
        "No multiple of HAZARD gives LEXP",
        "Give HAZARD a figure above 0 at every age.",
    )
    return hazards, neonatal


def _own_hazards(inputs: InputReader) -> Array:
    hazards = inputs.figures("HAZARD")
    inputs.refuse_at(
        hazards[:, -1] == 0,
        ("SEX",),
        "HAZARD is 0 at the last age",
        "Enter a hazard there: the last age stands for all older ones.",
    )
    return hazards


def _model_years_lived(inputs: InputReader, family: str, expectancy: Array) -> Array:
    """Find a model life table's L at each life expectancy, by year, sex and age."""
    lowest, highest = coefficients.LOWEST, coefficients.HIGHEST
    inputs.refuse_at(
        (expectancy < lowest) | (expectancy > highest),
        ("PERIOD", "SEX"),
        say(
            "LEXP is outside the model life tables, {lowest} to {highest}",
            lowest=lowest,
            highest=highest,
        ),
        "Correct it, or enter HAZARD.",
    )
    by_sex = [
        coefficients.model_family(family, sex, by_beers=False).at(expectancy[:, position])
        for position, sex in enumerate(coefficients.SEXES)
    ]
    return np.stack(by_sex, axis=1)


def child_mortality(inputs: InputReader) -> ChildMortality | None:
    mode = inputs.run.options["child_mortality"]
    if mode == "off":
        return None
    # In the aligned models, the life table takes the place of the baseline, and may give the trend.
    baseline = inputs.figures("CHILDBASE") if mode == "unaligned" else np.zeros((SEXES, CHILD_AGES))
    trend = np.ones((1, CHILD_AGES)) if mode == "aligned" else inputs.ratios("CHILDTREND")
    return ChildMortality(
        mode=mode,
        baseline=baseline,
        relative_risks=np.moveaxis(inputs.ratios("CHILDRISK"), 0, -1),
        trend=trend,
    )


def marriage(inputs: InputReader) -> Marriage:
    inputs.refuse_at(
        inputs.series("MARMEAN") <= inputs.series("MARFIRST"),
        ("BORN", "EDUC"),
        "MARMEAN is not above MARFIRST",
        "Correct one of them.",
    )
    return Marriage(
        first_age=inputs.figures("MARFIRST"),
        mean_age=inputs.figures("MARMEAN"),
        ever=inputs.figures("MAREVER"),
    )


def immigration(inputs: InputReader) -> Immigration:
    """Read who arrives. Shares are needed only for the sexes, ages and districts that get any."""
    numbers = inputs.figures("IMMTOTAL")
    ages = inputs.shares("IMMAGE", needed=numbers.any(axis=0))
    any_arrive = sum_by_age_group(ages) > 0  # By sex and age group.
    districts = inputs.shares("IMMDEST", needed=any_arrive)
    any_settle = (districts * any_arrive[..., None]).any(axis=1).T  # By district and sex.
    return Immigration(
        numbers=numbers,
        ages=Categorical(ages),
        districts=Categorical(districts),
        ethnicities=inputs.categorical("IMMETH", needed=any_settle),
    )


def moves(inputs: InputReader) -> InternalMigration | None:
    """Read the moves between districts. There are none with one district."""
    districts = np.arange(inputs.size("DISTRICT"))
    if len(districts) == 1:
        return None
    chances = inputs.figures("MOVEPROB")
    weights = inputs.matched_by_name("MOVEDEST", paired="DEST", dimension="DISTRICT")
    inputs.run.warn_at(
        weights[districts, :, :, districts] > 0,
        ("DISTRICT", "SEX", "MIGAGE"),
        "MOVEDEST was not used for moves within a district",
        "Enter 0 for the district itself. MOVEPROB counts only those who leave it.",
        harm=Harm.IGNORED,
        grid="MOVEDEST",
    )
    weights[districts, :, :, districts] = 0
    dimensions = ("DISTRICT", "SEX", "MIGAGE", "DISTRICT")
    destinations = inputs.shares_of("MOVEDEST", weights, dimensions, needed=chances > 0)
    return InternalMigration(chances, Categorical(destinations))


def ethnicity(inputs: InputReader) -> Categorical:
    """Read a child's ethnic group, by its sex and its mother's group. By default it is hers."""
    groups = inputs.size("ETHNIC")
    if groups == 1 or not inputs.run.has("ETHTRANS"):
        return Categorical(np.tile(np.eye(groups), (SEXES, 1, 1)))
    weights = inputs.matched_by_name("ETHTRANS", paired="MOTHETH", dimension="ETHNIC")
    return Categorical(inputs.shares_of("ETHTRANS", weights, ("SEX", "ETHNIC", "ETHNIC")))
