import numpy as np

from engine.models.microsim.methods.exposure import Exposure
from engine.models.microsim.methods.pupils import count_pupils
from tests.support.persons import counted, marks, persons, school, tally_of

BY_LEVEL = ["pupils", "repeaters", "secondary_pupils", "secondary_attainment"]
OTHERS = ["entrants", "aged_9_to_11", "out_of_school", "graduates"]


def counts(career, closing=0.5, **columns):
    """Count a girl of each age with this career. Return each count's ages, with any level."""
    ages = np.roll(range(40), 5)  # The last row is at the last step of a career.
    people = persons(born=12 - 12 * ages, district=ages, **columns)
    people.career = np.array([marks(career)] * 40)
    tally = tally_of(**dict.fromkeys(BY_LEVEL, (40, 2, 3)), **dict.fromkeys(OTHERS, (40, 2)))
    count_pupils(tally, Exposure.of(people, 1), school(closing))
    by_level = {name: {age: level for age, _, level in counted(tally, name)} for name in BY_LEVEL}
    return by_level | {name: [age for age, _ in counted(tally, name)] for name in OTHERS}


def test_each_year_of_a_career_is_counted_at_its_age_and_grade():
    assert counts(".PF...PP.PP") == {
        "entrants": [4],
        "pupils": {4: 0, 5: 1, 9: 1, 10: 2},
        "repeaters": {9: 1},
        "graduates": [11],
        "secondary_pupils": {12: 0, 13: 1},
        "aged_9_to_11": [9, 10, 11],
        "out_of_school": [],
        "secondary_attainment": dict.fromkeys(range(20, 25), 2),
    }


def test_those_who_left_are_out_of_school_or_short_of_completing_it():
    assert counts("....P.P")["out_of_school"] == [10, 11]
    assert counts("...PPP")["secondary_attainment"][20] == 0
    assert counts("...PPPF")["secondary_attainment"][20] == 1
    assert counts("...PPPPF")["secondary_attainment"][20] == 1


def test_pupils_must_be_here_as_school_opens_and_graduates_as_it_closes():
    assert counts("...PPP", closing=0.9)["graduates"] == [8]
    assert counts("...PPP", closing=0.9, death=1.8)["graduates"] == []
    assert counts("." * 28 + "PPP")["graduates"] == [34]
    assert counts("." * 28 + "PPP", closing=0.9)["graduates"] == [33]
    assert [name for name, ages in counts("...PPP", death=1.6).items() if ages] == ["graduates"]
