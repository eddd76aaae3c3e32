from math import exp, log

import numpy as np
from pytest import approx

from engine.models.microsim.methods.alignment import hazard_factors, odds_shift, solve_log_factor


def test_bisection_inverts_a_rising_function_up_to_a_log_factor_of_25():
    found = solve_log_factor(np.exp, np.array([0.5, 3, 1e30]))
    assert found == approx([log(0.5), log(3), 25], abs=1e-7)


def test_one_factor_on_the_odds_meets_each_rows_mean():
    # Odds of 1 and 3, doubled, are chances of 2/3 and 6/7. Quartered, they are 1/5 and 3/7.
    targets = np.array([(2 / 3 + 3 * 6 / 7) / 4, (5 / 5 + 2 * 3 / 7) / 7])
    shift = odds_shift(np.log([1, 3]), np.array([[1, 3], [5, 2]]), targets)
    assert np.exp(shift) == approx([2, 0.25])


def test_each_group_has_its_own_factor_on_the_hazards_and_an_empty_one_has_0():
    events = np.array([2 - exp(-3 * 0.1) - exp(-3 * 0.9), 0, 1 - exp(-0.5 * 0.2), 0])
    factors = hazard_factors(np.array([0.1, 0.2, 0.9]), np.array([0, 2, 0]), events)
    assert factors == approx([3, 0, 0.5, 0], rel=1e-4)
