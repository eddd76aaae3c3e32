import numpy as np
import pytest

from tests.support.country import country, simulated, until
from tests.support.evidence import BOUNDED, GENERAL, in_year, width
from tests.support.schools import values


def test_auto_is_the_default_says_what_it_chose_and_conserves_pupils(sample):
    assert "auto: smoothed, entry toward 100%" in sample.run()[1].detail
    total, new, left, graduated = (
        sample.read(name).groupby("period")["value"].sum().loc[2024:]
        for name in ("TOTENROL", "ENTRANTS", "DROPOUTS", "GRADUATES")
    )
    assert np.allclose((total - left - graduated)[:-1], (total - new)[1:], rtol=1e-12)
    assert np.allclose(sample.read("ENROL").groupby("period")["value"].sum().loc[2024:], total)


def test_step_ranges_follow_each_regions_own_record_and_widen():
    regions = {"Calm": simulated(12, wobble=0.002), "Wild": simulated(14, 1, wobble=0.06)}
    together = country(**regions)
    assert GENERAL not in str(together.run())
    assert values(together, "TOTENROL_LO", period=2011) == []
    assert width(together, 2014, region="Wild") > 1.5 * width(together, 2012, region="Calm")
    assert (np.diff([width(together, year, region="Calm") for year in range(2012, 2022)]) > 0).all()
    for name, arrays in regions.items():
        alone = country(**{name: arrays})
        alone.run()
        for variable in (*BOUNDED, "ENROL"):
            ours = values(alone, variable)
            assert values(together, variable, region=name)[: len(ours)] == pytest.approx(
                ours, 1e-12
            )
    before = together.history()
    together.run()
    assert together.history() == before


def test_a_short_history_falls_back_on_the_stated_figures_and_says_so():
    file = country(Short=simulated(5), Long=simulated(6))
    (warning,) = (text for text in file.run()[2].warnings if GENERAL in text)
    assert ": Short." in warning
    pupils = values(file, "TOTENROL", period=2004, region="Short")[0]
    expected = 3 * np.hypot(0.008, 0.24 / pupils**0.2)
    assert width(file, 2007, region="Short") == pytest.approx(expected)


def test_a_margin_can_be_entered(sample):
    sample.set("MARGIN", "25%", period=2030)
    sample.run()
    low, middle, high = in_year(sample, 2030)
    assert np.allclose([low, high], [middle / 1.25, middle * 1.25])


def test_about_eight_in_ten_simulated_regions_fall_within_their_range():
    regions = {f"R{seed}": simulated(15, seed, wobble=0.04) for seed in range(150)}
    file = country(**{name: until(arrays, 2011) for name, arrays in regions.items()})
    file.run("ESTIMATE", "PROJRATE", "EDPROJ")
    for year in (2012, 2014):
        low, _, high = in_year(file, year)
        outcomes = np.array([arrays[0][year - 2000].sum() for arrays in regions.values()])
        assert 0.7 < ((low < outcomes) & (outcomes < high)).mean() < 0.93
