import numpy as np
import pytest
from pytest import approx

from engine.models.microsim.methods.child_mortality import ChildMortality, risk_group
from tests.support.persons import uneven

GENERAL, BASELINE, RISKS, TREND = uneven(3, 2, 7), uneven(2, 5), 3 * uneven(3, 3, 5), uneven(3, 5)


def test_risk_groups_part_mothers_at_15_and_17_and_then_by_education():
    assert risk_group(np.array([14, 15, 16, 17]), np.array([0, 0, 2, 1])).tolist() == [1, 4, 6, 8]


@pytest.mark.parametrize("mode", ["unaligned", "aligned", "aligned-trend"])
def test_hazards_keep_the_relative_risks_and_aligned_ones_average_to_the_level(mode):
    births = np.array([0, 1, 0, 3, 9, 4, 2, 30, 20, 50.0])
    hazards = ChildMortality(mode, BASELINE, RISKS, TREND).hazards(GENERAL, births)
    for year, sex, age in np.ndindex(3, 2, 5):
        risks = RISKS[:, :, age].ravel()
        survivors = births[1:] * np.exp(-hazards[0, 1:, sex, :age].sum(axis=1))
        mean_risk = np.average(risks, weights=survivors)
        level = {
            "unaligned": BASELINE[sex, age] * TREND[year, age],
            "aligned": GENERAL[year, sex, age] / mean_risk,
            "aligned-trend": GENERAL[0, sex, age] * TREND[year, age] / TREND[0, age] / mean_risk,
        }[mode]
        assert hazards[year, :, sex, age] == approx(level * np.array([mean_risk, *risks]))
    assert (hazards[..., 5:] == GENERAL[:, None, :, 5:]).all()


def test_with_no_births_expected_all_mothers_weigh_the_same():
    hazards = ChildMortality("aligned", BASELINE, RISKS, TREND).hazards(GENERAL, np.zeros(10))
    assert hazards[1, 1:, :, 0].mean(axis=0) == approx(GENERAL[1, :, 0])
