import numpy as np

from engine.models.microsim.methods.preschool import Preschool
from tests.support.persons import Draws, marks, persons


def test_preschool_has_the_chances_of_the_year_of_entry_and_is_only_for_those_who_enter():
    children = persons(born=[-60, -60, -60, -60, 0], education=[1, 1, 1, 0, 2])
    children.career = np.array([marks("...P")] * 5)  # They enter in year 1, and the last in year 6.
    first, second = np.zeros((2, 5, 2, 2))
    first[1:, 1, 1], second[1, 1, 1] = 0.6, 0.3
    draws = Draws(pre_school={0: [0.59, 0.59, 0.61, 0, 0.59], 1: [0.29, 0.31, 0, 0, 0.29]})
    years = Preschool(first, second).years(children, np.ones(5, int), 0.7, draws)
    assert years.tolist() == [2, 1, 0, 0, 1]
