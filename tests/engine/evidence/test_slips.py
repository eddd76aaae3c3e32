import numpy as np
import pytest

import hostui
from engine.methods import outliers
from tests.support.figures import enter

YEARS = range(2015, 2023)


def slips_in(kindergarten, model="step"):
    """Check a district with 10,000 in each of grades 1 to 3, and this kindergarten."""
    with hostui.new("district.host", model) as file:
        rows = [[pupils, 10_000, 10_000, 10_000] for pupils in kindergarten]
        enter(file, "ENROL", rows, period=YEARS, grade=range(4))
        found = file.check()
    return [at["period"] for at in found[found["kind"] == "slip"]["at"]]


@pytest.mark.parametrize("model", ["step", "ratios"])
@pytest.mark.parametrize(
    "kindergarten",
    [
        [5000] * 7 + [6500],
        [5000] * 6 + [8000] * 2,
        [5000] * 4 + [8000] * 4,
        [5000] * 5 + [6000, 7500, 9000],
        [2000, 3000, 4000] + [5000] * 5,
        [0] * 7 + [2000],
        [0] * 6 + [2000, 4000],
    ],
)
def test_a_kindergarten_that_expands_is_no_slip(kindergarten, model):
    assert slips_in(kindergarten, model) == []


@pytest.mark.parametrize(
    ("kindergarten", "year"),
    [([5000] * 4 + [8000] + [5000] * 3, 2019), ([5000] * 7 + [50_000], 2022)],
)
def test_a_slip_in_kindergarten_is_still_found(kindergarten, year):
    assert slips_in(kindergarten) == [year]


def test_a_change_in_both_sexes_is_no_grave_slip():
    counts = np.full((8, 1, 2, 6), 5000.0)
    counts[3, ..., 2] = 9000
    assert np.nanmax(outliers.slips(counts, cohorts=True, grades=True).excess) < 2


def test_a_grade_that_has_just_opened_is_no_slip():
    counts = np.full((8, 1, 1, 4), 1000.0)
    counts[..., 3] = 0
    counts[-1, ..., 3] = 936
    assert np.nanmax(outliers.slips(counts, cohorts=True, grades=True).excess) <= 1
