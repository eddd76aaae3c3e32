import numpy as np
from pytest import approx

from engine.models.microsim.methods.immigration import Immigration, count_immigrants
from tests.support.persons import Draws, certain, counted, tally_of


def test_immigrants_are_rounded_at_random_and_have_their_age_on_arrival():
    districts = certain([[0] * 13, [1] * 4 + [2] * 9])
    model = Immigration(
        np.array([[0, 0], [23, 16], [0, 10]]),
        certain([7, 21]),
        districts,
        certain([[3, 0], [0, 0], [0, 1]]),
    )
    draws = Draws(
        immigrants=[0.6, 0.5], arrival=[0.01, 0.5, 0.5, 0.99], birthday=[0.01, 0.3, 0.3, 0.99]
    )
    people, tally = model.arrivals(1, 10, draws), tally_of(immigrants=(3, 2, 13))
    assert people.sex.tolist() == [0, 0, 1, 1] and len(set(people.id)) == 4  # 2.3 + 0.6, 1.6 + 0.5
    assert 12 * people.arrival == approx([12.5, 18.5, 18.5, 23.5])
    assert people.born.tolist() == [12 - 84, 18 - 84 - 4, 18 - 252 - 4, 23 - 252 - 12]
    assert people.ethnicity.tolist() == [3, 3, 1, 1] and set(people.birthplace) == {-1}
    count_immigrants(tally, people, 1)
    assert counted(tally, "immigrants") == {(0, 0, 1): 2, (2, 1, 4): 2}
    assert 12 * model.arrivals(2, 10, Draws()).arrival == approx([30.5])
