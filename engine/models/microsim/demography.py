"""The inputs of births, deaths, marriage and migration, as the methods take them."""

import numpy as np

from engine import coefficients
from engine.arrays import Array
from engine.models.microsim.methods import mortality
from engine.models.microsim.methods.child_mortality import ChildMortality
from engine.models.microsim.methods.fertility import AGES, YOUNGEST, Fertility, Refined
from engine.models.microsim.methods.immigration import Immigration
from engine.models.microsim.methods.marriage import Marriage
from engine.models.microsim.methods.migration import AGE_GROUPS, Moves
from engine.models.microsim.methods.people import Column
from engine.models.microsim.methods.random_streams import Lottery
from engine.models.microsim.options import life_table_of
from engine.models.microsim.reading import Inputs

USUAL_SEX_RATIO = 1.05
HIGHEST_RATE = 0.95  # A woman has at most one birth a year.
LATE_AGES = (35, 40, 45)


def fertility(inputs: Inputs, regions: Column) -> Fertility:
    mode, ratio = inputs.run.options["fertility"], inputs.figures("SEXRATIO", USUAL_SEX_RATIO)
    rates = np.zeros((inputs.size("PERIOD"), AGES))
    if mode != "micro":
        rates = inputs.figures("TFR")[:, None] * inputs.shares("FERTDIST")
        problem = f"TFR and FERTDIST give a woman more than {HIGHEST_RATE} births in one year"
        then = "Spread FERTDIST over more ages."
        inputs.refuse(rates > HIGHEST_RATE, ("PERIOD", "FERTAGE"), problem, then)
    refined = None if mode == "macro" else _refined(inputs, regions)
    return Fertility(mode, rates, refined, ratio / (1 + ratio))


def _refined(inputs: Inputs, regions: Column) -> Refined:
    late = np.vstack([np.ones(inputs.size("NEXTORDER")), inputs.ratios("NEXTAGE")])
    by_age = late[np.searchsorted(LATE_AGES, YOUNGEST + np.arange(AGES), "right")]
    return Refined(
        first=np.ascontiguousarray(inputs.figures("FIRSTBIRTH")[regions].transpose(2, 1, 3, 0)),
        baseline=inputs.figures("NEXTBIRTH").T,
        relative=np.ascontiguousarray(by_age.T[..., None] * inputs.ratios("NEXTEDUC").T[:, None]),
        trend=np.ascontiguousarray(inputs.ratios("BIRTHTREND")),
    )


def death_hazards(inputs: Inputs) -> tuple[Array, Array]:
    """And the share of the first year's that falls at birth, which only a model table tells."""
    run, expectancy, table = inputs.run, inputs.figures("LEXP"), life_table_of(inputs.run)
    if table == "own":
        standard, neonatal = inputs.figures("HAZARD"), np.zeros_like(expectancy)
        then = "Enter a hazard there: the last age stands for all older ones."
        run.refuse_at(standard[:, -1] == 0, ["SEX"], "HAZARD is 0 at the last age", then)
    else:
        outside = (expectancy < coefficients.LOWEST) | (expectancy > coefficients.HIGHEST)
        lowest, highest = coefficients.LOWEST, coefficients.HIGHEST
        problem = f"LEXP is outside the model life tables, {lowest} to {highest}"
        inputs.refuse(outside, ("PERIOD", "SEX"), problem, "Correct it, or enter HAZARD.")
        tables = (
            coefficients.model_family(table, sex, by_beers=False) for sex in coefficients.SEXES
        )
        lived = np.stack([each.at(expectancy[:, sex]) for sex, each in enumerate(tables)], axis=1)
        standard = mortality.hazards_of(lived, inputs.size("AGE"))
        neonatal = mortality.neonatal_share(lived, standard)
    hazards = mortality.scaled(standard, expectancy)
    missed = np.abs(mortality.life_expectancy(hazards) - expectancy) > 0.01
    then = "Give HAZARD a figure above 0 at every age."
    inputs.refuse(missed, ("PERIOD", "SEX"), "No multiple of HAZARD gives LEXP", then)
    return hazards, neonatal


def child_mortality(inputs: Inputs) -> ChildMortality | None:
    mode = inputs.run.options["child_mortality"]
    if mode == "off":
        return None
    baseline = inputs.figures("CHILDBASE", None if mode == "unaligned" else 0)
    relative = np.moveaxis(inputs.ratios("CHILDRISK"), 0, -1)
    return ChildMortality(mode, baseline, relative, inputs.ratios("CHILDTREND"))


def marriage(inputs: Inputs) -> Marriage:
    early = inputs.series("MARMEAN") <= inputs.series("MARFIRST")
    inputs.refuse(early, ("BORN", "EDUC"), "MARMEAN is not above MARFIRST", "Correct one of them.")
    return Marriage(*map(inputs.figures, ("MARFIRST", "MARMEAN", "MAREVER")))


def immigration(inputs: Inputs) -> Immigration:
    numbers = inputs.figures("IMMTOTAL")
    ages = inputs.shares("IMMAGE", numbers.any(axis=0))
    arriving = np.add.reduceat(ages, 5 * np.arange(AGE_GROUPS), axis=1) > 0
    districts = inputs.shares("IMMDEST", arriving)
    settling = (districts * arriving[..., None]).any(axis=1).T
    return Immigration(
        numbers, Lottery(ages), Lottery(districts), inputs.lottery("IMMETH", settling)
    )


def moves(inputs: Inputs) -> Moves | None:
    count = inputs.size("DISTRICT")
    if count == 1:
        return None
    chances = inputs.figures("MOVEPROB")
    weights = inputs.mirrored("MOVEDEST", "DEST", "DISTRICT")
    weights[np.arange(count), :, :, np.arange(count)] = 0
    dimensions = ("DISTRICT", "SEX", "MIGAGE", "DISTRICT")
    return Moves(chances, Lottery(inputs.shares("MOVEDEST", chances > 0, weights, dimensions)))


def ethnicity(inputs: Inputs) -> Lottery:
    count = inputs.size("ETHNIC")
    if count == 1 or not inputs.run.has("ETHTRANS"):
        return Lottery(np.stack([np.eye(count)] * 2))
    weights = inputs.mirrored("ETHTRANS", "MOTHETH", "ETHNIC")
    return Lottery(inputs.shares("ETHTRANS", True, weights, ("SEX", "ETHNIC", "ETHNIC")))
