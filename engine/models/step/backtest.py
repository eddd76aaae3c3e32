"""The back-test of PROJRATE's methods."""

from engine.evidence.backtest_methods import BackTestMethods
from engine.models.step import projrate
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.catalogue import modules_of
from engine.running.states import lacking


def methods(batch: Batch) -> BackTestMethods:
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
    return BackTestMethods(past.record(), forecasts, "projrate.method", caveat)
