"""The back-test of the ways to average progression ratios."""

from contextlib import suppress

from engine.evidence.backtest.setup import BackTestSetup, nothing_to_test
from engine.models.ratios.history import SchoolHistory
from engine.models.ratios.projection import METHODS, RATIOS
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.states import why_waiting


def set_up_backtest(batch: Batch) -> BackTestSetup:
    """Give the schools' history, and a forecast for each way to average."""
    run = batch.run_of(RATIOS)
    if cause := why_waiting(RATIOS, run):
        raise nothing_to_test(cause)
    history = SchoolHistory.of(run)
    forecasts = {}
    for method in METHODS:
        with suppress(Refusal):  # The weighted mean takes part only if it has its weights.
            forecasts[method] = history.forecast(method)
    return BackTestSetup(
        history=history.for_backtest(),
        forecasts=forecasts,
        method_option="ratios.method",
        caveat="ENTRY, swings and pinned ratios are plans, and were not used.",
    )
