"""What a model brings to a back-test: its history, and a forecast for each of its methods."""

from typing import NamedTuple

from engine.methods.backtesting import Forecast, Record


class BackTestMethods(NamedTuple):
    record: Record
    forecasts: dict[str, Forecast]
    option: str  # It chooses among the methods.
    caveat: str
