from engine.models.microsim.methods.census import count_on_1_january, count_years_lived
from engine.models.microsim.methods.exposure import Exposure
from tests.support.persons import counted, persons, tally_of


def test_the_census_is_by_age_on_1_january_and_parts_those_aged_15_by_birthplace():
    people = persons(
        born=[-168, -169, -180, -1300],
        birthplace=[0, 1, -1, 0],
        district=2,
        education=[0, 1, 2, 0],
        ethnicity=3,
        sex=[1, 1, 0, 1],
    )
    tally = tally_of(
        population=(3, 2, 31),
        by_ethnicity=(2, 21, 4),
        by_education=(3, 2, 21, 3),
        aged_15=(3, 2, 3),
        aged_15_native=(3, 2, 3),
        aged_15_foreign=(2, 3),
    )
    count_on_1_january(tally, people, 1)
    assert counted(tally, "population") == {
        (2, 1, 14): 1,
        (2, 1, 15): 1,
        (2, 0, 15): 1,
        (2, 1, 30): 1,
    }
    assert counted(tally, "by_ethnicity") == {
        (1, 2, 3): 1,
        (1, 3, 3): 1,
        (0, 3, 3): 1,
        (1, 20, 3): 1,
    }
    assert list(counted(tally, "by_education")) == [
        (2, 0, 3, 2),
        (2, 1, 2, 0),
        (2, 1, 3, 1),
        (2, 1, 20, 0),
    ]
    assert counted(tally, "aged_15") == {(2, 1, 1): 1, (2, 0, 2): 1}
    assert counted(tally, "aged_15_native") == {(1, 1, 1): 1}
    assert counted(tally, "aged_15_foreign") == {(0, 2): 1}


def test_years_lived_run_from_arrival_to_death_at_the_age_at_midyear():
    people = persons(born=[20, -7, -300], arrival=[1.75, 1.25, 0], death=[9, 1.75, 9], district=2)
    tally = tally_of(years=(3, 2, 9))
    count_years_lived(tally, Exposure.of(people, 1))
    assert counted(tally, "years") == {(2, 1, 0): 0.25, (2, 1, 2): 0.5, (2, 1, 8): 1}
