import numpy as np
from pytest import approx

from engine.models.microsim.methods.exposure import Exposure
from engine.models.microsim.methods.marriage import Marriage, count_marriages
from engine.models.microsim.methods.people import NEVER
from tests.support.persons import Draws, counted, persons, tally_of, uneven


def schedule(first_age=13):
    """For graduates born 20 years before the start, at half the standard pace. 80% marry."""
    parameters = uneven(3, 122, 3)
    parameters[:, 121 - 20, 2] = first_age, first_age + 11.36 / 2, 0.8
    return Marriage(*parameters)


def married_by(month):
    """Integrate the density of Coale and McNeil (1972), for women born in month -240."""
    x = np.linspace(-10, ((month + 239.5) / 12 - 13) * 2, 2000)
    density = 0.19465 * np.exp(-0.174 * (x - 6.06) - np.exp(-0.2881 * (x - 6.06)))
    return 0.8 * np.trapezoid(density, x)


def test_a_woman_marries_when_the_share_married_reaches_her_draw():
    people = persons(born=-240, education=2, sex=[1, 1, 1, 1, 0])
    draws = Draws(marriage=[married_by(-69.9), married_by(-19.1), married_by(50.5), 0.81, 0.5])
    assert schedule().months(people, draws).tolist() == [-70, -20, 50, NEVER, NEVER]


def test_a_woman_single_at_the_start_draws_among_the_rest_of_her_cohort():
    of_the_single = (married_by(30.5) - married_by(0)) / (1 - married_by(0))
    draws = Draws(marriage=[of_the_single, 1e-4, married_by(-19.5)])
    people = persons(born=-240, education=[2, 2, 2])
    assert schedule().months(people, draws, np.array([True, True, False])).tolist() == [30, 0, -20]


def test_nobody_marries_before_she_is_born():
    assert schedule(0).months(persons(born=-240, education=2), Draws(marriage=1e-6)) == -240


def test_single_years_end_at_the_wedding_and_only_brides_who_are_here_count():
    people = persons(
        married=[12, 20, 20, 14, NEVER, 11, NEVER],
        arrival=[0, 0, 0, 1.5, 1.25, 0, 0],
        death=[9, 9, 1.5, 9, 9, 9, 9],
        education=[0, 1, 2, 2, 2, 2, 2],
        sex=[1, 1, 1, 1, 1, 1, 0],
    )
    tally = tally_of(single_years=(3, 30), marriages=(3, 21), brides_ages=(3,))
    count_marriages(tally, Exposure.of(people, 1))
    years = {(0, 26): 0.5 / 12, (1, 26): 8.5 / 12, (2, 26): 0.5 + 0.75}
    assert counted(tally, "single_years") == approx(years, abs=1e-6)
    assert counted(tally, "marriages") == {(0, 20): 1, (1, 20): 1}
    assert counted(tally, "brides_ages") == approx({(0,): 26, (1,): 26 + 8 / 12})
