from dataclasses import replace

import numpy as np
from pytest import approx

from engine.models.microsim.methods.health import Immunisation, LogisticModel, draw_stunting
from engine.models.microsim.methods.newborn import Newborn
from tests.support.persons import Draws, persons, uneven

MOTHERS = persons(born=[-198, -199], education=[2, 1])  # Aged 17 and 18.
NEWBORN = Newborn(persons(born=14, sex=[0, 1], ethnicity=[3, 0]), MOTHERS, year=1)
REGION = np.array([1, 4])
MODEL = LogisticModel(*uneven(3, 2, 2), *(3 * uneven(2, 2, size) for size in (3, 122, 5, 4)))


def test_the_odds_are_the_constant_times_the_odds_ratios_that_apply():
    constant, boy, young, education, cohort, region, ethnicity = (
        each[1] for each in vars(MODEL).values()
    )
    first = constant[1] * education[1, 2] * cohort[1, 104] * region[1, 1] * ethnicity[1, 3]
    second = constant[0] * education[0, 1] * cohort[0, 104] * region[0, 4] * ethnicity[0, 0]
    chances = MODEL.chances(NEWBORN, REGION, care=np.array([1, 0]))
    assert chances / (1 - chances) == approx([first * boy[1] * young[1], second])


def test_vaccination_depends_on_the_prenatal_care_that_was_drawn():
    vaccination = replace(MODEL, constant=np.array([[1e9, 0]] * 2))
    draws = Draws(prenatal_care=[1e-6, 1 - 1e-6])
    care, immunised = Immunisation(MODEL, vaccination).draw(NEWBORN, REGION, draws)
    assert (care.tolist(), immunised.tolist()) == ([1, 0], [False, True])


def test_stunting_is_by_region_sex_and_mothers_education():
    shares = uneven(5, 2, 3)
    draws = Draws(stunting=[shares[1, 0, 2] - 1e-6, shares[4, 1, 1] + 1e-6])
    assert draw_stunting(shares, NEWBORN, REGION, draws).tolist() == [True, False]
