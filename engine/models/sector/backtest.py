"""The back-test of PUPILS' methods. Each level stands where other models have a grade."""

import numpy as np

from engine.arrays import Array, any_along, ratio
from engine.evidence.backtest import LONGEST_HORIZON
from engine.evidence.backtest.setup import BackTestSetup, nothing_to_test
from engine.methods import backtesting, trends
from engine.methods.grades.historic_years import only_in
from engine.models.sector.level_figures import read_inputs
from engine.models.sector.methods import system
from engine.models.sector.pupils import METHODS, PUPILS
from engine.running.batch import Batch
from engine.running.states import why_waiting


def set_up_backtest(batch: Batch) -> BackTestSetup:
    """Give each level's history, a forecast for each method, and what a pupil costs."""
    run = batch.run_of(PUPILS)
    if cause := why_waiting(PUPILS, run):
        raise nothing_to_test(cause)
    levels = read_inputs(run).levels
    records = [system.past_record(figures) for figures in levels]
    order = np.argsort([figures.level.position for figures in levels]).tolist()

    def forecast_by(method: str) -> backtesting.Forecast:
        of_levels = system.forecasts(levels, method, LONGEST_HORIZON)

        def forecast(origin: int, horizon: int) -> Array:
            parts = [
                only_in(records[at].origins[[origin]], of_levels[at](origin, horizon))
                for at in order
            ]
            return np.concatenate(parts, axis=-1)

        return forecast

    positions = [levels[at].level.position for at in order]
    dimension = run.dimensions["LEVEL"]
    return BackTestSetup(
        history=backtesting.PastRecord(
            np.concatenate([records[at].actual for at in order], axis=-1),
            any_along(np.array([record.origins for record in records]), 0),
        ),
        forecasts={method: forecast_by(method) for method in METHODS},
        method_option="pupils.method",
        caveat="No target counts, and the population is taken as it is known now.",
        levels=[dimension.label(dimension.levels[position]) for position in positions],
        prices=_cost_of_a_pupil(batch)[:, positions],
    )


def _cost_of_a_pupil(batch: Batch) -> Array:
    """Find the recurrent cost for each pupil, public or private, by region and level."""
    file = batch.file
    cost, pupils, letters = (
        file.read(file.variables[name]) for name in ("RECCOST", "ALLENROL", "HISTORIC")
    )
    per_pupil = np.where(pupils == 0, 0 * cost, ratio(cost, pupils))
    in_history = trends.last(np.where(letters == ord("h"), per_pupil, np.nan))
    return np.where(np.isnan(in_history), trends.last(per_pupil[::-1]), in_history)
