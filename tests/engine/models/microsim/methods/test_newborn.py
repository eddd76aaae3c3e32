import numpy as np
from pytest import approx

from engine.models.microsim.methods.newborn import Newborn, count_births
from tests.support.persons import Draws, counted, persons, tally_of


def test_a_child_is_born_in_its_mothers_district_and_counted_by_her_age_and_education():
    mothers = persons(
        born=[-180, -300], last_birth=[15, 21], parity=[1, 2], education=[1, 2], district=3
    )
    newborn = Newborn.of(mothers, 1, 0.52, Draws(sex=[0.51, 0.53]))
    assert 12 * newborn.children.arrival == approx([15.5, 21.5])
    newborn.children.death[:] = 6.5  # At the ages of 5.2 and 4.7.
    expected = {
        "births": {(3, 0): 1, (3, 1): 1},
        "fates": {(3, 0, 1, 0): 1, (3, 1, 2, 0): 1},
        "reach_5": {(3, 0): 1},
        "births_by_age": {(16 - 10,): 1, (26 - 10,): 1},
        "births_by_education": {(3, 1): 1, (3, 2): 1},
        "births_by_age_group": {(3, 1): 1, (3, 2): 1},
        "mothers_ages": {(1,): 16.25, (2,): 26.75},
        "first_births": {(1,): 1},
        "first_mothers_ages": {(1,): 16.25},
    }
    tally = tally_of(**{name: np.max(list(cells), axis=0) + 2 for name, cells in expected.items()})
    count_births(tally, newborn)
    assert {name: counted(tally, name) for name in expected} == expected
