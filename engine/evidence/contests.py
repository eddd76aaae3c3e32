"""What each model brings to a back-test: its history, and a forecast for each of its methods."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from engine.methods.hindsight import Forecast, Record
from engine.modules.batch import Batch
from engine.modules.catalogue import modules_of
from engine.modules.ratios.history import History
from engine.modules.ratios.projection import METHODS, RATIOS
from engine.modules.states import lacking
from engine.modules.step import projrate
from engine.refusal import Refusal


class Contest(NamedTuple):
    record: Record
    forecasts: dict[str, Forecast]
    option: str  # It chooses among the methods.
    caveat: str


def _step(batch: Batch) -> Contest:
    modules = modules_of(batch.file.model)
    estimate = modules["ESTIMATE"]
    run = batch.run_of(estimate)
    # Worked out afresh, so that the test needs no run and never rests on an old one.
    estimates = {} if (reason := lacking(estimate, run)) else estimate.calculate(run)
    run = batch.run_of(modules["PROJRATE"], {estimate.name: estimates})
    if not (run.has("ENROL") and run.has("REPEATRT") and run.has("POP")):
        raise Refusal(f"There is nothing to back-test: {reason or 'POP is empty'}. Enter it first.")
    past = projrate.past_of(run)
    forecasts = {method: past.forecast(method) for method in projrate.METHODS if method != "target"}
    caveat = "Only the population is taken as it is known now."
    return Contest(past.record(), forecasts, "projrate.method", caveat)


def _ratios(batch: Batch) -> Contest:
    run = batch.run_of(RATIOS)
    if reason := lacking(RATIOS, run):
        raise Refusal(f"There is nothing to back-test: {reason}. Enter it first.")
    history, forecasts = History.of(run), {}
    for method in METHODS:
        with suppress(Refusal):  # The weighted mean takes part only if it has its weights.
            forecasts[method] = history.forecast(method)
    caveat = "ENTRY, swings and pinned ratios are plans, and were not used."
    return Contest(history.record(), forecasts, "ratios.method", caveat)


CONTESTS: dict[str, Callable[[Batch], Contest]] = {"step": _step, "ratios": _ratios}
