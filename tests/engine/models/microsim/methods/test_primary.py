import numpy as np

from engine.models.microsim.methods.careers import Careers
from engine.models.microsim.methods.primary import Primary
from tests.support.persons import Draws, certain, marks, persons


def attend(education, last_grade=1, fails_in=(), pauses_after=()):
    """Take a child who enters at 6, in year 1, through three grades."""
    by_year = [np.isin(range(9), years).astype(float) for years in (fails_in, pauses_after)]
    primary = Primary(
        3, 5, certain([0] * 116 + [1]), certain([0] * 116 + [last_grade - 1]), *by_year
    )
    careers = Careers(persons(born=-60, education=education), opening=0.7, years=9)
    after_graduation = primary.attend(careers, Draws())
    return careers.marks()[0].tolist(), after_graduation[0]


def test_a_graduate_repeats_and_pauses_by_the_rates_of_each_year():
    assert attend(2) == (marks("...PPP"), 6)
    assert attend(2, fails_in=[2]) == (marks("...PFPP"), 7)
    assert attend(2, fails_in=range(8)) == (marks("...FFFFFFFPPP"), 13)
    assert attend(2, pauses_after=[1, 4]) == (marks("...P.PP"), 7)


def test_a_dropout_leaves_after_one_year_in_the_grade_drawn_and_never_passes_the_last():
    assert attend(0) == (marks(""), 31)
    assert attend(1, last_grade=2) == (marks("...PP"), 31)
    assert attend(1, last_grade=2, fails_in=[1, 3]) == (marks("...FPF"), 31)
    assert attend(1, last_grade=3) == (marks("...PPF"), 31)


def test_a_graduate_who_runs_out_of_time_still_ends_with_every_grade():
    assert attend(2, fails_in=range(9)) == ([*marks("..." + "F" * 28)[:31], 4 * 3], 31)
