"""What a model gives the back-test.

A model that can be back-tested has a file backtest.py with this function:

    def set_up_backtest(batch: Batch) -> BackTestSetup
"""

from collections.abc import Sequence
from typing import NamedTuple

from engine.arrays import Array
from engine.methods import backtesting
from engine.refusal import Refusal
from labels.messages import say


class BackTestSetup(NamedTuple):
    """A model's history, and the methods to try on it."""

    history: backtesting.PastRecord
    forecasts: dict[str, backtesting.Forecast]  # By the name of the method.
    method_option: str  # The full name of the option that chooses among the methods.
    caveat: str  # A sentence on how the test differs from a real projection.
    levels: Sequence[str] = ()  # If the last axis is of levels of school and not of grades.
    prices: Array | None = None  # With those: the cost of a pupil, by region and level.


def nothing_to_test(cause: str) -> Refusal:
    """Make the refusal for an input that is lacking. `cause` is a whole clause."""
    return Refusal(say("There is nothing to back-test: {cause}. Enter it first.", cause=cause))
