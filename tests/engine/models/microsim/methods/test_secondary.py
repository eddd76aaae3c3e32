import numpy as np

from engine.models.microsim.methods.careers import Careers
from engine.models.microsim.methods.secondary import Secondary, SecondaryStart
from tests.support.persons import Draws, marks, persons


def attend(fails=(), waits=(), stays_out=(), step=2, passed=0, enrolled=False):
    """Take a pupil through three grades with one delay allowed. Step 2 is in year 0.

    The chances are 1 but in the cells given: by (moving up,) year and grade.
    """
    chances = np.ones((9, 3)), np.ones((2, 9, 3)), np.ones((2, 9, 3))
    for table, cells in zip(chances, (fails, waits, stays_out), strict=True):
        for cell in cells:
            table[cell] = 0
    careers = Careers(persons(born=-60), opening=0.7, years=9)
    careers.restart(np.array([0]), 4 + passed)
    start = SecondaryStart(np.array([step]), np.array([passed]), np.array([enrolled]))
    Secondary(*chances, most_delays=1).attend(careers, start, 4, Draws())
    return careers.marks()[0].tolist()


def test_a_pupil_goes_on_at_once_or_after_a_year_or_never():
    assert attend() == marks("..PPP", 4)
    assert attend(fails=[(1, 1)]) == marks("..PFPP", 4)
    assert attend(waits=[(1, 1, 1)]) == marks("..P.PP", 4)
    assert attend(waits=[(1, 1, 1)], stays_out=[(1, 2, 1)]) == marks("..P", 4)
    assert attend(stays_out=[(1, 1, 1)]) == marks("..PPP", 4)


def test_years_repeated_or_out_are_limited_but_a_wait_before_entry_is_free():
    assert attend(fails=[(0, 0), (1, 0)]) == marks("..FF", 4)
    assert attend(fails=[(0, 0)], waits=[(0, 1, 0)]) == marks("..F", 4)
    assert attend(waits=[(1, 1, 1), (1, 3, 2)]) == marks("..P.P", 4)
    assert attend(waits=[(1, 0, 0)], fails=[(1, 0)]) == marks("...FPPP", 4)


def test_one_who_is_enrolled_attends_for_certain_and_nobody_attends_at_the_last_step():
    assert attend(waits=[(1, 0, 1)], passed=1, enrolled=True) == marks("..PP", 5)
    assert attend(step=29) == marks("." * 29 + "PP", 4)
    assert attend(step=31) == marks("", 4)
