"""The further measures of a model that has levels of school: each level's error, and the cost's."""

from collections.abc import Mapping

import numpy as np

from engine.arrays import Array, known
from engine.evidence.backtest.scoring import score
from engine.evidence.backtest.setup import BackTestSetup
from engine.methods.backtesting import Forecast
from engine.progress import silently
from labels.messages import say


def errors_by_level(
    setup: BackTestSetup, forecasts: Mapping[str, Forecast], horizon: int, years: range
) -> dict[str, Array]:
    """Score each level by itself, and all of them at their prices, by method and horizon."""
    count = len(setup.levels)
    weights = {
        say("Error in the total of {level}", level=name): np.where(
            np.arange(count) == at, 1, np.nan
        )
        for at, name in enumerate(setup.levels)
        if count > 1
    }
    if setup.prices is not None and known(setup.prices).any():
        weights["Error in recurrent cost, at the base year's cost of a pupil"] = setup.prices[
            :, None
        ]
    found = {}
    for title, weight in weights.items():
        history = setup.history._replace(actual=setup.history.actual * weight)
        weighted = {method: _weighted(forecast, weight) for method, forecast in forecasts.items()}
        in_totals = score(history, weighted, horizon, years, silently, are_levels=True).errors[0]
        found[title] = np.full((len(forecasts), horizon), np.nan)
        found[title][:, : in_totals.shape[1]] = in_totals
    return found


def _weighted(forecast: Forecast, weight: Array) -> Forecast:
    return lambda origin, horizon: forecast(origin, horizon) * weight
