import numpy as np
import pytest

from tests.support.evidence import from_origin
from tests.support.schools import district, run, values


def schools(seed, years=10):
    chance = np.random.default_rng(seed)
    return {
        name: chance.poisson(size, (years, 4)).tolist() for name, size in (("A", 30), ("B", 90))
    }


def with_births(file, later=1):
    for year in range(2016, 2031):
        file.set("BIRTHS", (100 + 7 * (year % 4)) * (later if year > 2025 else 1), period=year)
    return file


def test_ratios_data_after_an_origin_does_not_change_the_forecast_from_it():
    ours, other = schools(0), schools(1)
    spliced = {name: ours[name][:5] + other[name][5:] for name in ours}
    first = with_births(district(ours, until=2031))
    second = with_births(district(spliced, until=2031), later=3)
    second.set("ENTRY", 999)
    second.set("RATIO", 2)
    assert np.allclose(from_origin(first, 2025), from_origin(second, 2025), rtol=1e-12)
    assert not np.allclose(from_origin(first, 2026), from_origin(second, 2026))


def test_a_schools_past_projection_is_what_a_run_would_have_given_then():
    tested = from_origin(district(schools(0), until=2030), 2025)
    then = district({name: years[:5] for name, years in schools(0).items()}, until=2030)
    for method in ("auto", "mean", "geometric", "median", "last", "pooled"):
        run(then, method=method)
        assert values(then, "ALLENROL")[5:] == pytest.approx(list(tested[method]))


def test_weighted_takes_part_once_it_has_weights():
    file = district(schools(0), until=2030)
    assert "weighted" not in str(file.backtest())
    file.set_options({"ratios.years": 3, "ratios.weights": "1,0,0"})
    errors = file.backtest().to_frame().loc["Error in each total"]
    assert list(errors.loc["weighted"]) == pytest.approx(list(errors.loc["last"]))
