import statistics
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.methods import trends
from engine.methods.grades import rate_projection

AHEAD = 10
RATES = st.lists(st.floats(0, 1.4) | st.just(np.nan), min_size=1, max_size=14)


def carried(method, flow, rates):
    history = np.array([*rates, *[np.nan] * AHEAD])
    return rate_projection.project_rate(
        method, flow, np.arange(2000.0, 2000 + len(history)), history
    )[-AHEAD:]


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


def smoothed(rates, weight):
    return pd.Series(rates).ewm(alpha=weight, adjust=False).mean().iloc[-1]


def test_last_and_mean_skip_a_gap():
    assert carried("last", "dropout", [0.1, 0.5, 0.3, np.nan]) == pytest.approx(0.3)
    assert carried("mean", "dropout", [0.1, np.nan, 0.2, 0.6]) == pytest.approx(0.3)


def test_a_line_stops_at_0_and_100_percent_but_an_entry_rate_may_pass_100():
    assert carried("linear", "dropout", [0.25, 0.15])[:3] == pytest.approx([0.05, 0, 0])
    assert carried("linear", "repetition", [0.75, 0.85])[:3] == pytest.approx([0.95, 1, 1])
    assert carried("linear", "entry", [0.75, 0.85])[:3] == pytest.approx([0.95, 1.05, 1.15])


@pytest.mark.parametrize(
    ("flow", "rates", "ceiling"),
    [("dropout", [0.2, 0.5], 1), ("entry", [0.9, 1.2], 1.5), ("entry", [2.0, 1.6], 1.1 * 2)],
)
def test_a_logistic_multiplies_the_odds_under_its_ceiling(flow, rates, ceiling):
    first, second = (rate / (ceiling - rate) for rate in rates)
    odds = second * second / first
    assert carried("logistic", flow, rates)[0] == pytest.approx(ceiling * odds / (1 + odds))


def test_auto_smooths_the_last_ten_repetition_rates_with_70_percent_on_the_latest():
    rates = [0.3, 0.12, 0.1, 0.15, 0.11, 0.09, 0.13, 0.08, 0.07, 0.2]
    expected = smoothed(rates, 0.7)
    assert carried("auto", "repetition", [0.9, *rates]) == pytest.approx(expected, rel=1e-12)


def test_auto_keeps_dropout_within_a_median_change_of_the_median_of_the_last_three():
    # The changes are 1, 2, 6, 4 and 22 points, so rates are kept within 4 points of 12%.
    rates = [0.03, 0.04, 0.06, 0.12, 0.08, 0.30]
    expected = smoothed([0.08, 0.08, 0.08, 0.12, 0.08, 0.16], 0.5)
    assert carried("auto", "dropout", rates) == pytest.approx(expected)


@pytest.mark.parametrize(
    "rates",
    [
        pytest.param([0.40, 0.41, np.nan, 0.405, 0.42, 0.415], id="rising"),
        pytest.param([0.40, 0.412, 0.41], id="three years"),
        pytest.param([0.45, 0.43, 0.44, 0.41], id="moving away"),
        pytest.param([1.62, 1.60, 1.61, 1.59, 1.60], id="falling from above"),
        pytest.param([0.95, 0.99, 0.93, 0.97], id="near 100"),
    ],
)
def test_the_entry_rate_drifts_by_the_equation_in_the_docs(rates):
    years = [year for year, rate in enumerate(rates) if not np.isnan(rate)]
    seen = [rates[year] for year in years]
    level = smoothed(seen, 0.5)
    d, direction = abs(1 - level), 1 if level < 1 else -1
    w = 4 * statistics.mean(abs(later - earlier) for earlier, later in pairwise(seen))
    b = max(direction * statistics.linear_regression(years, seen).slope, 0)
    r2 = statistics.correlation(years, seen) ** 2
    t2 = (len(seen) - 2) * r2 / (1 - r2)
    for h, rate in enumerate(carried("auto", "entry", rates), 1):
        c = 1 - 0.93**h
        moved = min(c * d, c * w * min(1, w / d) + 1.5 * h * b * t2 / (t2 + 4))
        assert rate == pytest.approx(level + direction * moved)


def test_an_exact_trend_counts_in_full_and_two_years_count_for_nothing():
    history = np.array([[0.25, np.nan], [0.375, 0.25], [0.5, 0.375]])
    drift = rate_projection.drift(np.arange(2000.0, 2003)[:, None], history)
    assert drift.slope == pytest.approx([0.125, 0])
    assert drift.yearly_change == pytest.approx([0.125, 0.125])


def test_an_entry_rate_of_100_percent_stays_there():
    assert carried("auto", "entry", [1.0, 1.0, 1.0]) == pytest.approx(1)


def test_the_entry_rate_has_not_yet_drifted_in_the_last_historic_year():
    rates = rate_projection.project_rate("auto", "entry", np.arange(3.0), np.array([0.7, 0.8, 0.9]))
    assert rates[-1] == pytest.approx(0.5 * 0.9 + 0.25 * 0.8 + 0.25 * 0.7)
