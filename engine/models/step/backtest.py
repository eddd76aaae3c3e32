"""The back-test of PROJRATE's methods."""

from engine.evidence.backtest.setup import BackTestSetup, nothing_to_test
from engine.models.step.estimate import ESTIMATE
from engine.models.step.historic_rates import read_history
from engine.models.step.projrate import METHODS, PROJRATE
from engine.running.batch import Batch
from engine.running.states import why_waiting


def set_up_backtest(batch: Batch) -> BackTestSetup:
    """Give the history of enrolment, and a forecast for each method that needs no target."""
    # The rates are estimated afresh, so that the test needs no run and never rests on an old one.
    estimate_run = batch.run_of(ESTIMATE)
    cannot_estimate = why_waiting(ESTIMATE, estimate_run)
    estimates = {} if cannot_estimate else ESTIMATE.calculate(estimate_run)
    run = batch.run_of(PROJRATE, {ESTIMATE.name: estimates})
    if not (run.has("ENROL") and run.has("REPEATRT") and (run.has("POP") or run.has("ENTPOP"))):
        raise nothing_to_test(cannot_estimate or "POP is empty")
    history = read_history(run)
    return BackTestSetup(
        history=history.for_backtest(),
        forecasts={method: history.forecast(method) for method in METHODS if method != "target"},
        method_option="projrate.method",
        caveat="Only the population is taken as it is known now.",
    )
