from engine.models.microsim.methods.exposure import Exposure
from tests.support.persons import persons


def test_a_person_is_here_from_the_moment_of_arrival_and_not_at_that_of_death():
    people = persons(arrival=[2.5, 2.75, 0, 0], death=[9, 9, 2.5, 2.75])
    assert Exposure.of(people, 2).covers(0.5).tolist() == [True, False, False, True]
