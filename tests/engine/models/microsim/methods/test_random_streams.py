import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from engine.models.microsim.methods.categorical import Categorical
from engine.models.microsim.methods.random_streams import RandomStreams, splitmix64

IDS = np.arange(200_000)


def test_the_hash_is_splitmix64():
    """The published outputs for the seed 1234567."""
    states = [(1234567 + step * 0x9E3779B97F4A7C15) % 2**64 for step in (1, 2, 3)]
    assert splitmix64(np.array(states, np.uint64)).tolist() == [
        6457827717110365317,
        3203168211198807973,
        9817491932198370423,
    ]


def test_draws_are_uniform_and_differ_by_seed_replicate_process_and_year():
    first = RandomStreams(1, 1).uniform(IDS, "birth", 3)
    others = [
        RandomStreams(2, 1).uniform(IDS, "birth", 3),
        RandomStreams(1, 2).uniform(IDS, "birth", 3),
        RandomStreams(1, 1).uniform(IDS, "move", 3),
        RandomStreams(1, 1).uniform(IDS, "birth", 4),
        np.roll(first, 1),
    ]
    assert np.abs(np.corrcoef([first, *others])[0, 1:]).max() < 4 / np.sqrt(len(IDS))
    counts = np.bincount((100 * first).astype(int))
    assert ((counts - 2000) ** 2 / 2000).sum() < 150  # Chi-square with 99 degrees: p = 0.001.


def test_a_draw_does_not_depend_on_who_else_draws():
    streams = RandomStreams(1, 1)
    assert (streams.uniform(IDS[::-7], "death") == streams.uniform(IDS, "death")[::-7]).all()


def test_normal_draws_have_unit_variance():
    draws = RandomStreams(1, 1).normal(IDS, "quality")
    assert abs(draws.mean()) < 0.01 and abs(draws.std() - 1) < 0.01


@given(st.lists(st.lists(st.integers(0, 9), min_size=4, max_size=4).filter(any), min_size=1))
def test_a_categorical_distribution_gives_each_outcome_its_share(weights):
    distribution = Categorical(np.array(weights, float))
    row = len(weights) - 1
    draws = 10 * sum(weights[row])
    chosen = distribution.choose((np.arange(draws) + 0.5) / draws, np.full(draws, row))
    assert np.bincount(chosen, minlength=4).tolist() == [10 * each for each in weights[row]]


def test_weights_may_add_up_to_less_than_1_and_a_row_of_none_gives_the_last_outcome():
    distribution = Categorical(np.array([[0, 0], [0.1, 0.3]]))
    assert distribution.choose(np.array([0.1, 0.24, 0.26]), np.array([0, 1, 1])).tolist() == [
        1,
        0,
        1,
    ]
