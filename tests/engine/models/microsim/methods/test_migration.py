import numpy as np
from pytest import approx

from engine.models.microsim.methods import migration
from engine.models.microsim.methods.exposure import Exposure
from tests.support.persons import Draws, certain, counted, persons, tally_of, uneven


def test_age_groups_are_of_five_years_and_open_from_60():
    assert migration.sum_by_age_group(np.ones((1, 2, 68)))[0, 1].tolist() == [5] * 12 + [8]


def test_an_emigrant_leaves_after_an_exponential_wait_unless_death_or_the_new_year_is_first():
    people = persons(district=2, arrival=[0, 1.5, 1.5, 0, 0], death=[9, 9, 9, 1.2, 9])
    exposure, hazards, tally = (
        Exposure.of(people, 1),
        uneven(3, 2, 13),
        tally_of(emigrants=(3, 2, 13)),
    )
    draws = Draws(emigration=1 - np.exp(-hazards[2, 1, 5] * np.array([0.9, 0.3, 0.6, 0.3, 1.1])))
    rows = migration.emigrate(hazards, exposure, migration.cells_of(exposure, 3), draws, tally)
    assert rows.tolist() == [0, 1] and exposure.until == approx([0.9, 0.8, 1, 0.2, 1])
    assert counted(tally, "emigrants") == {(2, 1, 5): 2}


def test_the_chance_of_a_move_is_for_the_part_of_the_year_since_arrival_and_only_for_survivors():
    people = persons(district=2, arrival=[0, 0, 1.75, 1.75, 0], death=[9, 9, 9, 9, 1.9])
    exposure, chances = Exposure.of(people, 1), uneven(3, 2, 13)
    destinations = np.zeros((3, 2, 13), int)
    destinations[2, 1, 5] = 1
    tally = tally_of(**dict.fromkeys(["stayers_years", "moves_out", "moves_in"], (3, 2, 13)))
    draws = Draws(move=chances[2, 1, 5] * np.array([0.99, 1.01, 0.24, 0.26, 0.01]))
    moves = migration.InternalMigration(chances, certain(destinations))
    moves.move(exposure, migration.cells_of(exposure, 3), draws, tally)
    assert people.district.tolist() == [1, 2, 1, 2, 2]
    assert counted(tally, "stayers_years") == {(2, 1, 5): 2.5}
    assert counted(tally, "moves_out") == {(2, 1, 5): 2}
    assert counted(tally, "moves_in") == {(1, 1, 5): 2}
