import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from engine.models.microsim.methods.cells import values_at
from engine.models.microsim.methods.people import BLOCK, People, Population, in_blocks


def numbered(ids):
    ids = np.array(ids, np.uint64)
    return People.new(ids, ids % 1000, ids % 2, ids % 7, 0)


@given(st.lists(st.tuples(st.sets(st.integers(0, 40)), st.integers(0, 30)), max_size=8))
def test_a_population_keeps_each_person_whole_as_others_come_and_go(years):
    population, expected = Population(numbered(range(20))), set(range(20))
    for year, (rows, count) in enumerate(years, 1):
        gone = np.array(sorted(row for row in rows if row < len(expected)), int)
        newcomers = range(100 * year, 100 * year + count)
        expected = expected - set(population.people.id[gone].tolist()) | set(newcomers)
        population.exchange(gone, numbered(newcomers))
        people = population.people
        assert sorted(people.id.tolist()) == sorted(expected)
        assert (people.born == people.id % 1000).all() and (people.district == people.id % 7).all()


@given(st.integers(0, 5 * BLOCK))
def test_blocks_cover_everybody_once(count):
    blocks = in_blocks(count)
    assert [each.start for each in blocks] == [0, *(each.stop for each in blocks[:-1])]
    assert blocks[-1].stop == count and all(each.stop - each.start <= BLOCK for each in blocks)


def test_small_integers_reach_the_far_end_of_a_large_table():
    table = np.arange(1000 * 2 * 101.0).reshape(1000, 2, 101)
    positions = np.array([999], np.int16), np.array([1], np.int8), np.array([100], np.int8)
    assert values_at(table, *positions) == table[999, 1, 100]


def test_ages_turn_on_the_birthday():
    born_in_june_and_july = People.new(*[np.array([-7, -6])] * 2, np.zeros(2), np.zeros(2), 0)
    assert born_in_june_and_july.age_on_1_january(10).tolist() == [10, 10]
    assert born_in_june_and_july.age_at_midyear(10).tolist() == [11, 10]


def test_a_population_shrinks_when_its_last_rows_leave():
    population = Population(People.joined([numbered(range(5))]))
    population.exchange(np.array([0, 1, 2]), numbered([]))
    assert population.people.id.tolist() == [3, 4]


def test_a_table_just_too_large_for_16_bits_is_read_to_its_end():
    assert values_at(np.arange(40_000).reshape(200, 200), np.array([199]), 199) == 39_999
