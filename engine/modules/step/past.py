"""What STEP would have projected from any historic year, and the ranges that follow from it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.arrays import Array, known, prefer, share_of, some
from engine.methods import flows, hindsight, outlook, timeline
from engine.methods.hindsight import COUNTRIES
from engine.methods.outlook import Flow
from engine.modules.run import Run
from engine.modules.step.history import History, left_out, only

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

    def record(self, most_origins: int | None = None) -> hindsight.Record:
        has_data = some(known(self.enrolment.sum(axis=-1)), 2)
        return hindsight.Record(self.enrolment, hindsight.origins_of(has_data, most_origins))

    def forecast(self, method: str) -> hindsight.Forecast:
        """From the rates that were known at the origin, and the population as it is known now."""

        def from_origin(origin: int, horizon: int) -> Array:
            end, ahead = origin + 1 + horizon, {}
            for flow, rates in self.rates.items():
                then = rates[:end].copy()
                then[origin + (flow == "entry") :] = np.nan  # The others need next year's count.
                ahead[flow] = outlook.carried(method, flow, self.years_for(flow)[:end], then)
            unpinned = flows.Rates(*[np.array(np.nan)] * 3)
            moving = flows.settle(ahead["repetition"][origin:], ahead["dropout"][origin:], unpinned)
            given = np.full_like(self.enrolment[origin:end], np.nan)
            given[0] = self.enrolment[origin]
            entrants = share_of(self.entrance[origin:end], ahead["entry"][origin:])
            always = np.ones(len(given), bool)
            return flows.project(given, moving.repetition, moving.promotion, entrants, always)[1:]

        return from_origin

    def margin(self, method: str) -> Array:
        """The top of the range over the projection, less 1, where there is history enough."""
        totals = hindsight.past_totals(self.record(hindsight.RANGE_ORIGINS), self.forecast(method))
        stretch = hindsight.own_stretch(totals, COUNTRIES)
        return np.expm1(_margins(self.history, self.enrolment.sum(axis=-1), stretch))


def range_of(history: History, total: Array, margin: Array) -> tuple[Array, Array]:
    """The low and high ends. Where there is no margin, the general figures give one."""
    general = _margins(history, total, np.ones((1, *total.shape[1:])))
    return hindsight.bounds(total, prefer(only(history.ahead, np.log1p(margin)), general))


def _margins(history: History, total: Array, stretch: Array) -> Array:
    base = timeline.last_position(history.historic)
    size = np.take_along_axis(total, base[None, :, None], axis=0)[0]
    ahead = np.arange(len(total))[:, None, None] - base[:, None]
    return hindsight.margins(stretch, ahead, size, COUNTRIES)
