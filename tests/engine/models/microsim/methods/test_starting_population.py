from math import exp

import numpy as np
from pytest import approx

from engine.models.microsim.methods import starting_population as start
from engine.models.microsim.methods.people import NEVER
from tests.support.persons import Draws, certain, persons


def records(**columns):
    return start.WeightedRecords({name: np.array(each, float) for name, each in columns.items()})


def test_one_person_is_drawn_from_each_equal_part_of_the_sorted_weight():
    counts = np.zeros((2, 2, 4))
    counts[0, 0, 2], counts[0, 0, 3], counts[1, 1, 0] = 21, 14, 15  # Ends: 14 (oldest), 35 and 50.
    model = start.StartingPopulation(start.WeightedRecords.of_counts(counts), certain([2, 1]), None)
    [(people, _)] = model.sample(5, Draws(sample=[0.5, 0.3, 0.5, 0.6, 0.5], birthday=0.3))
    assert people.born.tolist() == [-48 + 3, -48 + 3, -36 + 3, -12 + 3, -12 + 3]
    assert people.sex.tolist() == [0, 0, 0, 1, 1] and not people.arrival.any()
    assert people.birthplace.tolist() == people.district.tolist() == [0, 0, 0, 1, 1]
    assert people.ethnicity.tolist() == [2, 2, 2, 1, 1]


def test_education_is_drawn_only_for_adults_with_no_record_of_it():
    people, known = persons(born=[-180, -181, -181]), records(education=[np.nan, np.nan, 1])
    model = start.StartingPopulation(known, None, certain([[[0] * 4, [0, 0, 0, 2]]]))
    assert model.education_so_far(people, known, 15, Draws()) == approx([np.nan, 2, 1], nan_ok=True)


def test_a_recorded_marriage_keeps_its_month_and_a_year_alone_has_one_drawn():
    people = persons(sex=[1, 1, 1, 1, 0])
    start.give_recorded_marriages(people, records(married=[-2.3, -3, 0, np.nan, -3]), Draws())
    assert people.married.tolist() == [-28, -36 + 6, NEVER, NEVER, NEVER]


def test_an_undated_last_birth_falls_between_14_plus_twice_the_parity_and_45_or_the_start():
    people = persons(born=[-720, -360, -240, -360, -360, -360], sex=[1, 1, 1, 1, 1, 0])
    known = records(parity=[3, 1, 5, 2, 0, 2], last_birth=[np.nan] * 3 + [-2.3] * 3)
    start.give_recorded_births(people, known, Draws(last_birth=0.25))
    assert people.parity.tolist() == [3, 1, 5, 2, 0, 0]
    # A quarter of the way from the age of 20 to 45, and from month -167.5 to the start.
    assert people.last_birth.tolist() == [-720 + 12 * 26.25, -126, -1, -28, NEVER, NEVER]


def test_the_open_age_is_spread_up_to_119_by_survival_to_the_middle_of_each_age():
    hazards = np.array([[[0.9, 0.1, 0.3]], [[0.9, 0.2, 0.2]]])
    spread = start.with_open_age_spread(np.array([[[7, 50.0]], [[8, 30]]]), hazards)[:, 0]
    assert spread[:, 0].tolist() == [7, 8] and spread[:, 1:].sum(axis=1) == approx([50, 30])
    assert spread[0, 2:] / spread[0, 1:-1] == approx([exp(-0.2)] + [exp(-0.3)] * 117)


def test_a_stable_population_solves_lotkas_equation():
    # Girls are 40% of births. They bear at the ages of 1.5 and 2.5, and none dies before 3.
    hazards = np.array([[0.1, 0.1, 0.1, 0.1], [0, 0, 0, 0.5]])
    rates = np.array([0.3 * exp(0.02 * 1.5), 0.7 * exp(0.02 * 2.5)]) / 0.4  # It grows by 2%.
    boys = [(exp(-0.1 * age) - exp(-0.1 * age - 0.1)) / 0.1 for age in range(3)] + [exp(-0.3) / 0.1]
    alive = np.array([0.6 * np.array(boys), [0.4, 0.4, 0.4, 0.8]]) * np.exp(-0.02 * np.arange(4))
    assert start.stable_population(hazards, rates, 1, 0.6) == approx(alive / alive.sum())
