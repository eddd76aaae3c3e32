import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.methods import trends
from engine.models.step.methods import rate_projection

AHEAD = 10
RATES = st.lists(st.floats(0, 1.4) | st.just(np.nan), min_size=1, max_size=14)


def carried(method, flow, rates):
    history = np.array([*rates, *[np.nan] * AHEAD])
    return rate_projection.carried(method, flow, np.arange(2000.0, 2000 + len(history)), history)[
        -AHEAD:
    ]


@given(RATES)
def test_smoothing_and_the_median_agree_with_pandas(rates):
    series = pd.Series(rates)
    smoothed = series.ewm(alpha=0.5, adjust=False, ignore_na=True).mean().iloc[-1]
    assert carried("smooth", "dropout", rates)[0] == pytest.approx(smoothed, nan_ok=True)
    median = series.dropna().median() if series.count() else np.nan
    assert trends.median(np.array(rates)) == pytest.approx(median, nan_ok=True)


@pytest.mark.parametrize("flow", ["repetition", "dropout", "entry"])
@pytest.mark.parametrize("years", [1, 2, 12])
def test_auto_holds_a_steady_rate(flow, years):
    assert carried("auto", flow, [0.4] * years) == pytest.approx(0.4)


def test_auto_discounts_one_odd_year_of_dropout_but_follows_a_lasting_change():
    assert carried("auto", "dropout", [0.05, 0.06, 0.05, 0.06, 0.05, 0.30])[0] < 0.07
    assert carried("auto", "dropout", [0.05, 0.06, 0.05, 0.06, 0.30, 0.30])[0] > 0.29


def test_a_rising_entry_rate_closes_seven_percent_of_its_gap_a_year():
    level = 0.5 * 0.9 + 0.25 * 0.8 + 0.25 * 0.7
    expected = 1 - (1 - level) * 0.93 ** np.arange(1, AHEAD + 1)
    assert carried("auto", "entry", [0.7, 0.8, 0.9]) == pytest.approx(expected)


def test_an_entry_rate_that_serves_half_an_area_stays_near_half():
    assert carried("auto", "entry", [0.52, 0.48] * 5)[-1] < 0.52
    assert carried("auto", "entry", [0.48, 0.52])[-1] < 0.53  # Two years make no trend.


@given(RATES)
def test_the_entry_rate_never_passes_100_percent_on_its_way(rates):
    gaps = 1 - carried("auto", "entry", rates)
    assert np.isnan(gaps).all() == np.isnan(rates).all()
    assert not (np.diff(np.abs(gaps)) > 1e-12).any()
    assert not (gaps[0] * gaps[-1] < -1e-12)
