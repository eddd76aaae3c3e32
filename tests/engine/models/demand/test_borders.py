"""Regions that split or merge. Throughout, 1,000 are born a year and 90% go to school."""

import numpy as np
import pytest
from pytest import approx

import hostui
from engine.running.run_warning import Harm
from tests.engine.models.demand.conftest import warning_with, warnings_in
from tests.support.figures import array, enter
from tests.support.invariants import national

NONE = np.nan


def country(before, after, year):
    """Each region's births before a year, and from it on. Pupils and deaths are shared alike."""
    file = hostui.new("country.host", "demand")
    file.set_dimension("PERIOD", first=2000, last=2030)
    file.set_dimension("AGE", last=12)
    file.set_dimension("GRADE", last=5)
    births = np.array([before if each < year else after for each in range(2000, 2021)], float)
    at = {"period": range(2000, 2021), "region": ["A", "B", "C"][: len(before)]}
    enter(file, "BIRTHS", births, **at)
    enter(file, "DEATHS", births[..., None] * 0.1 * (np.arange(13) == 0), **at, age=range(13))
    at["period"] = range(2012, 2021)
    enter(file, "PUBENROL", 0.81 * births[12:, :, None], **at, grade=range(1, 6))
    file.set("OUTSHARE", 0)
    return file


@pytest.mark.parametrize(
    ("before", "after", "year"),
    [
        ([1000, NONE], [600, 400], 2014),
        ([1000, 0], [850, 150], 2018),
        ([1000, NONE], [600, 400], 2020),
        ([1000, NONE, NONE], [NONE, 700, 300], 2017),
        ([500, 500, NONE], [300, 350, 350], 2019),
        ([600, 400], [1000, NONE], 2018),
    ],
)
def test_each_region_gets_the_children_and_places_of_its_new_borders(before, after, year):
    with country(before, after, year) as file:
        (warning,) = warnings_in(file)
        assert warning.startswith(f"Regions were taken to split or merge: {year}")
        pupils = np.nan_to_num(after) * 0.81 * 5
        for name in ("LVLDEMAND", "CAPACITY"):
            assert array(file, name)[20:, :, 0] == approx(np.tile(pupils, (11, 1))), name
        assert array(file, "POP")[year - 2001, :, 5] == approx(np.nan_to_num(before) * 0.9)
        assert national(file, "BIRTHS").ravel() == approx(1000)
        assert national(file, "LVLDEMAND")[12:].ravel() == approx(4050)


def test_a_new_region_takes_on_the_earlier_census_and_death_rates():
    with country([1000, NONE], [600, 400], 2016) as file:
        file.clear("DEATHS")
        file.set("DEATHRT", 0, period=2000, region="A")
        enter(file, "POP", 900, period=[2013], region=["A"], age=range(13))
        file.run()
        assert array(file, "POP")[[16, 30]] == approx(np.tile([[540], [360]], (2, 1, 13)))


def test_one_key_keeps_the_children_where_they_were_born():
    with country([1000, NONE], [600, 400], 2018) as file:
        file.remedy(warning_with(file, "taken to split"))
        assert array(file, "POP")[20, 0, 5] == approx(900)
        assert not any("split" in warning for warning in file.warnings())


def test_a_split_whose_numbers_do_not_match_is_named_until_it_is_entered():
    with country([1000, NONE], [600, 250], 2014) as file:
        assert warning_with(file, "seems to have split").harm == Harm.WRONG
        file.set("NEWBORDER", "y", period=2014)
        assert not any("split" in warning for warning in warnings_in(file))
        assert array(file, "POP")[14, :, 5] == approx([900 * 600 / 850, 900 * 250 / 850])


def test_a_region_whose_figures_merely_start_late_takes_nobody():
    with country([1000, NONE], [990, 400], 2005) as file:
        assert not any("split" in warning for warning in warnings_in(file))
        assert array(file, "POP")[5, 0, 5] == approx(900)


def test_places_that_were_entered_for_the_old_borders_are_named():
    with country([1000, NONE], [600, 400], 2018) as file:
        file.set("CAPACITY", 5000, period=2015, region="A")
        assert "2018, A" in warning_with(file, "CAPACITY is held from before")
