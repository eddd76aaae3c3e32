"""Three districts with every kind of migration, beside a projection of totals month by month."""

import numpy as np

from engine.models.microsim.methods.death_hazards import life_expectancy
from tests.support.microsim import assert_chance_explains, plain, put, simulated

YEARS, PERSONS = 15, 60_000
AGES = np.arange(101)
DRAWS = np.random.default_rng(3)
START = np.array([3, 1, 2])[:, None, None] * np.array([[1000], [1100]]) * np.exp(-0.04 * AGES)
HAZARD = np.array([[1.3], [1]]) * (0.002 + 0.0001 * np.exp(0.08 * AGES) + 0.08 / (1 + AGES) ** 2)
BEARING = 0.3 * np.exp(-(((AGES - 27) / 8) ** 2)) * ((AGES >= 10) & (AGES < 50))
EMIGRATING, MOVING = DRAWS.uniform(0, 0.06, (3, 2, 13)), DRAWS.uniform(0, 0.15, (3, 2, 13))
GOALS = DRAWS.uniform(size=(3, 2, 13, 3)) * (1 - np.eye(3))[:, None, None]
ARRIVING = np.array([[250], [120]]) * np.exp(-(((AGES - 22) / 12) ** 2))
LANDING = DRAWS.uniform(size=(2, 13, 3))


def shares(weights):
    return weights / weights.sum(axis=-1, keepdims=True)


def projected():
    months = np.arange(12 * len(AGES))
    age, group = months // 12, np.minimum(months // 60, 12)
    midyear_group = np.clip((months - 6) // 60, 0, 12)
    immigrants = ARRIVING[:, age] / 144 * np.moveaxis(shares(LANDING)[:, group], -1, 0)
    staying = np.exp(-(HAZARD[:, age] + EMIGRATING[..., group]) / 12)
    persons = START.repeat(12, axis=-1) / 12
    for _ in range(YEARS):
        for _ in range(12):
            births = persons[:, 1] @ BEARING[age] / 12
            persons = np.roll(persons * staying, 1, axis=-1)
            persons[..., 0] = births[:, None] * shares(np.array([1.2, 1])) * staying[..., 0] ** 0.5
            persons += immigrants
        movers = persons * MOVING[..., midyear_group]
        persons += np.einsum("dsa,dsae->esa", movers, shares(GOALS)[:, :, midyear_group]) - movers
    return persons.reshape(3, 2, -1, 12).sum(axis=-1)


def test_every_district_sex_and_age_group_agrees():
    with plain(last=2000 + YEARS, persons=PERSONS, tables="none") as file:
        file.set_dimension("DISTRICT", rename={"District 1": "Zed"}, add=["Alp", "Mid"])
        file.set_dimension("DEST", add=["Mid", "Alp", "Zed"])
        first_year = {
            "POP": START,
            "TFR": BEARING.sum(),
            "FERTDIST": BEARING[10:50],
            "SEXRATIO": 1.2,
            "LEXP": life_expectancy(HAZARD),
            "IMMTOTAL": ARRIVING.sum(axis=1),
        }
        for name, values in first_year.items():
            put(file, name, values, period=[2000])
        lasting = {"HAZARD": HAZARD, "EMIGRISK": EMIGRATING, "IMMAGE": ARRIVING, "IMMDEST": LANDING}
        for name, values in (lasting | {"MOVEPROB": MOVING, "MOVEDEST": GOALS[..., ::-1]}).items():
            put(file, name, values)
        persons = simulated(file)["POP"][-1]
    ours, theirs = (each[..., :90].reshape(3, 2, 6, 15).sum(-1) for each in (persons, projected()))
    assert_chance_explains(ours, theirs, START.sum() / PERSONS)
