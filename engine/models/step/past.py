"""What STEP would have projected from any historic year, and the ranges that follow from it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, times_rate
from engine.methods import backtesting, flows, timeline
from engine.methods.backtesting import COUNTRIES
from engine.models.step.history import History, left_out, only
from engine.models.step.methods import rate_projection
from engine.models.step.methods.rate_projection import Flow
from engine.running.run import Run

RATES: dict[Flow, str] = {"repetition": "REPEATRT", "dropout": "DROPRT", "entry": "ENTRT"}


@dataclass(frozen=True)
class Past:
    """Each array has every year of the run."""

    years: Array
    history: History
    enrolment: Array
    entrance: Array  # The population of the entrance age.
    rates: dict[Flow, Array]  # In the years that may be used.

    @classmethod
    def of(cls, run: Run, history: History) -> Self:
        used = {flow: history.historic if flow == "entry" else history.moves for flow in RATES}
        return cls(
            run.levels("PERIOD").astype(float),
            history,
            only(history.historic, run.read("ENROL")),
            run.read("POP", AGE=[int(run.read("ENTAGE"))])[..., 0],
            {f: only(used[f] & ~left_out(run), run.read(name)) for f, name in RATES.items()},
        )

    def years_for(self, flow: Flow) -> Array:
        return self.years.reshape(-1, *[1] * (self.rates[flow].ndim - 1))

    def record(self, most_origins: int | None = None) -> backtesting.Record:
        has_data = any_along(known(self.enrolment.sum(axis=-1)), 2)
        return backtesting.Record(self.enrolment, backtesting.origins_of(has_data, most_origins))

    def forecast(self, method: str) -> backtesting.Forecast:
        """From the rates that were known at the origin, and the population as it is known now."""

        def from_origin(origin: int, horizon: int) -> Array:
            end, ahead = origin + 1 + horizon, {}
            for flow, rates in self.rates.items():
                then = rates[:end].copy()
                then[origin + (flow == "entry") :] = np.nan  # The others need next year's count.
                ahead[flow] = rate_projection.carried(
                    method, flow, self.years_for(flow)[:end], then
                )
            unpinned = flows.Rates(*[np.array(np.nan)] * 3)
            moving = flows.settle(ahead["repetition"][origin:], ahead["dropout"][origin:], unpinned)
            given = np.full_like(self.enrolment[origin:end], np.nan)
            given[0] = self.enrolment[origin]
            entrants = times_rate(self.entrance[origin:end], ahead["entry"][origin:])
            always = np.ones(len(given), bool)
            return flows.project(given, moving.repetition, moving.promotion, entrants, always)[1:]

        return from_origin

    def margin(self, method: str) -> Array:
        """The top of the range over the projection, less 1, where there is history enough."""
        totals = backtesting.past_totals(
            self.record(backtesting.RANGE_ORIGINS), self.forecast(method)
        )
        stretch = backtesting.own_stretch(totals, COUNTRIES)
        return np.expm1(_margins(self.history, self.enrolment.sum(axis=-1), stretch))


def range_of(history: History, total: Array, margin: Array) -> tuple[Array, Array]:
    """The low and high ends. Where there is no margin, the general figures give one."""
    general = _margins(history, total, np.ones((1, *total.shape[1:])))
    return backtesting.bounds(total, fill_missing(only(history.ahead, np.log1p(margin)), general))


def _margins(history: History, total: Array, stretch: Array) -> Array:
    base = timeline.last_position(history.historic)
    size = np.take_along_axis(total, base[None, :, None], axis=0)[0]
    ahead = np.arange(len(total))[:, None, None] - base[:, None]
    return backtesting.margins(stretch, ahead, size, COUNTRIES)
