import numpy as np
import pytest

from tests.support.country import country, simulated, until
from tests.support.schools import EXAMPLE, district, run, values

BOUNDED = ("TOTENROL_LO", "TOTENROL", "TOTENROL_HI")
GENERAL = "rests on general figures"


def in_year(file, year, **at):
    return [np.array(values(file, name, period=year, **at)) for name in BOUNDED]


def width(file, year, **at):
    low, _, high = in_year(file, year, **at)
    return np.log(high / low).item() / 2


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

    file = district({"A": EXAMPLE})
    assert GENERAL in run(file)
    assert width(file, 2026) == pytest.approx(3**0.55 * np.hypot(0.018, 1.2 / 310**0.5))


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


@pytest.mark.parametrize("noise", [1, 3])
def test_school_ranges_follow_size_and_hold_however_noisy_the_schools(noise):
    chance, sizes = np.random.default_rng(0), np.repeat([25, 225], 200)
    counts = noise**2 * chance.poisson(sizes[:, None, None] / noise**2, (400, 11, 3))
    file = district({f"S{n}": each[:10].tolist() for n, each in enumerate(counts)}, until=2031)
    assert GENERAL not in run(file)
    low, _, high = in_year(file, 2031)
    outcomes, spans = counts[:, 10].sum(axis=1), np.log(high / low)
    assert 0.72 < ((low <= outcomes) & (outcomes <= high)).mean() < 0.88
    assert np.median(spans[:200]) > 2 * np.median(spans[200:])
    all_low, all_high = (values(file, f"ALLENROL_{end}")[0] for end in ("LO", "HI"))
    assert all_high - all_low < (high - low).sum() / 3


@pytest.mark.parametrize("model", ["step", "ratios"])
def test_the_range_has_a_table_and_a_graph(cli, sample_of, model):
    path = sample_of(model)
    assert "High" in cli("table", path, "RANGE").stdout
    assert "x Low   + High" in cli("graph", path, "RANGE").stdout
