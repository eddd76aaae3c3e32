import numpy as np
import pytest

from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.school import RecordedSchooling
from tests.support.persons import Draws, marks, persons, school


@pytest.mark.parametrize(
    ("age", "grade", "attending", "closing", "career"),
    [
        (9, np.nan, np.nan, 0.5, marks("...PPPPP")),
        (12, 1, 1, 0.5, marks(".........PP", 3)),
        (12, 0, 1, 0.9, marks("", 3)),
        (7, 1, 0, 0.9, marks("", 4)),
        # Graduates sooner than drawn go on if they are under 8 and have not yet had the chance.
        (7, np.nan, np.nan, 0.5, marks(".....PP", 3)),
        (8, np.nan, np.nan, 0.5, marks("", 3)),
        (7, 0, 0, 0.5, marks("", 3)),
        (7, 0, 0, 0.9, marks(".....PP", 3)),
    ],
)
def test_a_graduates_record_replaces_what_was_drawn(age, grade, attending, closing, career):
    graduate = persons(born=-12 * (age + 1), education=2)
    recorded = RecordedSchooling(*np.array([[2], [grade], [attending]]))
    assert school(closing).careers(graduate, Draws(), recorded)[0].tolist() == career


@pytest.mark.parametrize(("age", "closing"), [(8, 0.9), (9, 0.5)])
def test_one_recorded_as_not_yet_a_graduate_graduates_only_after_the_start(age, closing):
    child, system = persons(born=-12 * (age + 1), education=2), school(closing, repetition=0.3)
    recorded = RecordedSchooling(*np.array([[1], [np.nan], [np.nan]]))
    careers = [system.careers(child, RandomStreams(seed, 1), recorded)[0] for seed in range(12)]
    assert (np.max(careers, axis=0)[6:8] // 4).tolist() == [2, 3]  # Grades passed at 9 and 10.
    assert child.id == 0


def test_an_adult_graduate_keeps_the_career_drawn():
    adult, system, streams = persons(education=2), school(repetition=0.3), RandomStreams(1, 1)
    recorded = RecordedSchooling(*np.array([[2], [np.nan], [np.nan]]))
    assert (system.careers(adult, streams, recorded) == system.careers(adult, streams)).all()


def test_the_mark_at_a_time_is_of_the_year_that_opened_last_by_age_on_that_day():
    people = persons(born=[7, 8, 7, 7, 7])  # Mid-August is before the opening, mid-September after.
    people.career = np.tile(np.arange(32), (5, 1))
    assert school().marks_at(people, np.array([6.8, 6.8, 6.6, 1, 90])).tolist() == [3, 2, 2, 0, 31]
