from math import exp

import numpy as np
from pytest import approx

from engine.models.microsim.methods.human_capital import HumanCapital, Returns
from engine.models.microsim.methods.newborn import Newborn
from engine.models.microsim.methods.preschool import Preschool
from tests.support.persons import Draws, marks, persons, school, tally_of

RETURNS = Returns(0.08, 0.65, 0.35)


def test_the_index_is_survival_times_the_returns_to_school_and_health():
    index = RETURNS.index(0.9, 10, 0.6, 0.8, np.array([0.3, np.nan]))
    health = [exp((0.65 * -0.2 + 0.35 * -0.3) / 2), exp(0.65 * -0.2)]
    assert index == approx(0.9 * exp(0.08 * (6 - 14)) * np.array(health))


def test_a_childs_own_index_has_the_grades_passed_by_death_and_at_most_14_years():
    lives = np.array([4.9, 5.1, 8.9, 15.1, 59.9, 60.1])
    children = persons(born=12, death=1 + 0.5 / 12 + lives, district=range(6), education=2)
    children.career = np.array([marks("...PPPP")] * 5 + [marks("..." + "P" * 13)])
    preschool = Preschool(np.ones((1, 2, 2)), np.ones((1, 2, 2)))
    model = HumanCapital(RETURNS, np.array([0.1, 0.6]), np.array([0.3, 0.1]), preschool)
    # Box-Muller turns these draws into -2, so quality is 0.6 - 0.2, or 0 in the first region.
    draws, region = Draws(quality={0: exp(-2)}), np.array([1, 1, 1, 1, 0, 1])
    own = [0.08 * (years * 0.4 - 14) - 0.65 for years in (2, 4, 6, 0)] + [0.08 * (14 * 0.4 - 14)]
    expected = {
        "reach_15": [0, 0, 0, 1, 1, 1],
        "reach_60": [0, 0, 0, 0, 0, 1],
        "preschool_years": [2] * 6,
        "school_years": [6, 6, 6, 6, 6, 14],
        "school_quality": [0.4, 0.4, 0.4, 0.4, 0, 0.4],
        "own_capital": [0, *np.exp(own)],
    }
    tally = tally_of(**dict.fromkeys(expected, (6, 2)))
    model.count(tally, Newborn(children, None, 1), region, np.full(6, np.nan), school(), draws)
    for name, amounts in expected.items():
        assert tally.counts[name][1, :, 1] == approx(amounts), name
