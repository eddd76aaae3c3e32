"""The back-test of the ways to average progression ratios."""

from contextlib import suppress

from engine.evidence.backtest_methods import BackTestMethods
from engine.models.ratios.history import History
from engine.models.ratios.projection import METHODS, RATIOS
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.states import lacking


def methods(batch: Batch) -> BackTestMethods:
    run = batch.run_of(RATIOS)
    if reason := lacking(RATIOS, run):
        raise Refusal(f"There is nothing to back-test: {reason}. Enter it first.")
    history, forecasts = History.of(run), {}
    for method in METHODS:
        with suppress(Refusal):  # The weighted mean takes part only if it has its weights.
            forecasts[method] = history.forecast(method)
    caveat = "ENTRY, swings and pinned ratios are plans, and were not used."
    return BackTestMethods(history.record(), forecasts, "ratios.method", caveat)
