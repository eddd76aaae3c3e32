"""The historic rates, and what would have been projected from them in any past year."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.arrays import Array, any_along, known, times_rate
from engine.methods import backtesting, flows, timeline
from engine.models.step.historic_years import HistoricYears, historic_years, only_in, years_left_out
from engine.models.step.methods import rate_projection
from engine.models.step.methods.rate_projection import Flow
from engine.models.step.rates import PROJECTED_RATES
from engine.running.run import Run

NONE_PINNED = flows.Rates(np.array(np.nan), np.array(np.nan), np.array(np.nan))


@dataclass(frozen=True)
class RateHistory:
    """What PROJRATE projects from. Each array has every year of the run."""

    year_numbers: Array
    years: HistoricYears
    enrolment: Array  # In the historic years.
    entrance_age: Array  # The population of that age.
    rates: dict[Flow, Array]  # In the years that may be used.

    @classmethod
    def of(cls, run: Run) -> Self:
        years = _years_of_enrolment_or_rates(run)
        included = ~years_left_out(run)
        return cls(
            year_numbers=run.levels("PERIOD").astype(float),
            years=years,
            enrolment=only_in(years.historic, run.read("ENROL")),
            entrance_age=run.read("POP", AGE=[int(run.read("ENTAGE"))])[..., 0],
            rates={
                rate.flow: only_in(years.of_rate(rate.flow) & included, run.read(rate.name))
                for rate in PROJECTED_RATES
            },
        )

    def year_numbers_for(self, flow: Flow) -> Array:
        """Shape the year numbers to broadcast against a rate."""
        return self.year_numbers.reshape(-1, *[1] * (self.rates[flow].ndim - 1))

    def for_backtest(self, most_origins: int | None = None) -> backtesting.PastRecord:
        """Give the outcomes to score against, and the origins of each region."""
        has_data = any_along(known(self.enrolment.sum(axis=-1)), 2)
        return backtesting.PastRecord(
            self.enrolment, backtesting.origins_of(has_data, most_origins)
        )

    def forecast(self, method: str) -> backtesting.Forecast:
        """Make a forecast from the rates known at an origin, and the population as known now."""

        def from_origin(origin: int, horizon: int) -> Array:
            end = origin + 1 + horizon
            repetition = self._projected_rate(method, "repetition", origin, end)
            dropout = self._projected_rate(method, "dropout", origin, end)
            entry = self._projected_rate(method, "entry", origin, end)
            rates = flows.settle(repetition, dropout, NONE_PINNED)
            entrants = times_rate(self.entrance_age[origin:end], entry)
            given = np.full_like(self.enrolment[origin:end], np.nan)
            given[0] = self.enrolment[origin]
            every_year = np.ones(len(given), bool)
            return flows.project(given, rates.repetition, rates.promotion, entrants, every_year)[1:]

        return from_origin

    def _projected_rate(self, method: str, flow: Flow, origin: int, end: int) -> Array:
        """Project one rate from an origin to just before `end`. Both are positions of years."""
        first_unknown = origin + 1 if flow == "entry" else origin  # The others need next year.
        known_then = self.rates[flow][:end].copy()
        known_then[first_unknown:] = np.nan
        years = self.year_numbers_for(flow)[:end]
        return rate_projection.project_rate(method, flow, years, known_then)[origin:]


def _years_of_enrolment_or_rates(run: Run) -> HistoricYears:
    """Find the history. With rates but no enrolment, it ends the year after the last rate."""
    with_enrolment = timeline.years_with_data(run.read("ENROL"))
    with_rates = timeline.years_with_data(run.read("REPEATRT"))
    with_rates[1:] |= with_rates[:-1].copy()
    return historic_years(run, np.where(with_enrolment.any(axis=0), with_enrolment, with_rates))
