from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from engine.models.microsim.methods.education import Education, EducationTransmission
from engine.models.microsim.methods.newborn import Newborn
from tests.support.persons import Draws, persons, uneven


def education(mode="base", entry=0.7, graduation=0.4):
    here = np.stack([np.full((124, 3, 2), entry), np.full((124, 3, 2), graduation)])
    odds_ratios = np.array([[[1, 9, 9], [1, 2, 3]], [[1, 7, 7], [1, 2, 4]]])
    return Education(mode, here, uneven(2, 124, 2), odds_ratios, 1, 10, graduates_before=14)


def assert_chances(draw_fates, entry, graduation):
    """Draws just under and just over the chances must give each of the three fates."""
    for fate, (first, second) in enumerate([(1e-5, -1e-5), (-1e-5, 1e-5), (-1e-5, -1e-5)]):
        draws = Draws(entry=np.add(entry, first), graduation=np.add(graduation, second))
        assert set(draw_fates(draws)) == {fate}


def test_chances_are_those_of_the_birthplace_or_failing_that_of_the_district():
    model = replace(education(), born_here=uneven(2, 124, 3, 2))
    model.born_abroad[:, 120, 0] = np.nan
    people = persons(born=[-13, -13, -1], birthplace=[1, -1, -1], district=2, sex=[1, 1, 0])
    chances = (
        model.born_here[:, 119, 1, 1],
        model.born_abroad[:, 119, 1],
        model.born_here[:, 120, 2, 0],
    )
    assert_chances(partial(model.fates, people), *np.transpose(chances))


@pytest.mark.parametrize(
    ("age", "recorded", "entry", "graduation"),
    [
        (5, [0, np.nan], [0.7, 0.7], 0.4),
        (9, [0, 0, 0, 1], [0.6, 0.6, 0.6, 1], 0.4),  # 1/4 + 3/4 * 0.6 = 0.7
        (10, [0, 1, 1, 1, 2], [0, 1, 1, 1, 1], [0.2, 0.2, 0.2, 0.2, 1]),  # 1/4 + 3/4 * 0.2 = 0.4
        (14, [1, 2, np.nan], [1, 1, 0.7], [0, 1, 0.4]),
    ],
)
def test_children_go_further_just_enough_to_meet_the_chances(age, recorded, entry, graduation):
    people = persons(born=[-12 * age - 6] * len(recorded))
    assert_chances(
        partial(education().starting_fates, people, np.array(recorded)), entry, graduation
    )


@pytest.mark.parametrize("mode", ["base", "aligned", "once"])
def test_fates_keep_the_mothers_odds_ratios_and_meet_the_cohorts_chances(mode):
    entry = [2 / 3, 6 / 7, 6 / 7]  # Odds of 1, 3 and 3, doubled.
    graduation = [1 / 3, 2 / 3, 2 / 3]  # Odds of 1, 4 and 4, halved.
    cohort = np.mean(entry), np.average(graduation, weights=entry)
    model = education(mode, *cohort)
    model.born_here[:, 121], model.born_here[:, 123] = 0.2, 0.3
    transmission = EducationTransmission(model)

    def born(year, district, mothers):
        children = persons(born=[12 * year] * len(mothers), district=district)
        return partial(transmission.fates, Newborn(children, persons(education=mothers), year))

    assert_chances(born(0, 1, [0, 2, 2]), 0.2, 0.2)
    assert_chances(born(1, 1, [0, 2, 2]), *(cohort if mode == "base" else (entry, graduation)))
    # A district that had no birth was aligned to the nation's mothers.
    assert_chances(born(2, 2, [2]), *((6 / 7, 2 / 3) if mode == "once" else (0.3, 0.3)))


def test_a_small_district_is_aligned_to_its_own_mothers():
    children = persons(born=12, district=[1] + [0] * 999)
    newborn = Newborn(children, persons(education=[2] + [0] * 999), year=1)
    assert_chances(partial(EducationTransmission(education("once")).fates, newborn), 0.7, 0.4)
