"""EDPROJ's look at its own results: what cannot be believed, and the likely cause."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import plausibility, timeline
from engine.methods.flows import Rates
from engine.methods.grades.historic_years import HistoricYears, by_cell
from engine.methods.plausibility import base_of, first_only
from engine.models.step.school_ages import SchoolAgePopulation
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from labels.messages import say

GER_CHANGE = 1 / 3  # Of the base year's ratio.
GRADE_FACTOR = 2  # A grade collapses if it is divided by this, and explodes if multiplied.
FEWEST_PUPILS = 30  # In fewer, chance alone can do that.
POPULATION_JUMP = 1.5  # From one year to the next, either way,
CHANCE = 5  # and by so many standard deviations of a count.

# A rate is far from its history when it passes its record by a share of that, and by a leeway.
FLOW_SHARE, ENTRY_SHARE, RATE_LEEWAY = 1 / 2, 1 / 3, 0.05

# Late starters can lift the entrants well above the children of one age, but only for some years.
NOTABLE_EXCESS = 1.1
MOST_ENTRY = 1.5
CATCH_UP_YEARS = 5
EXCESS_LEFT = 0.9  # An excess that keeps this much of itself over those years is not fading.

NOTABLE_CHANGE = 0.1  # A change that is large enough to be named as a cause.
NOTABLE_ARRIVALS = -0.02  # The same, for a dropout rate.

HOLD_THE_RATES = Remedy("Use the auto method", {"projrate.method": "auto"})


class Cause(NamedTuple):
    """What may lie behind a doubtful result, and the variable in which to look."""

    where: Mask  # By region and sex.
    text: str
    grid: str
    remedy: Remedy | None = None


@dataclass(frozen=True)
class Review:
    """A projection, with the checks on it. Each names a series once, in its first doubtful year."""

    run: Run
    years: HistoricYears
    population: SchoolAgePopulation
    rates: Rates
    entry_rate: Array
    enrolment: Array
    new_pupils: Array  # By grade: those who are not repeating it.
    gross_ratio: Array

    def warn(self) -> None:
        """Warn of each result that cannot be believed."""
        self.run.warn_at(
            self._population_jumps,
            "ENTPOP",
            "The population jumps from one year to the next",
            "Check that POP is in persons, and for the same area, in every year.",
            harm=Harm.WRONG,
            grid="POP",
        )
        self._warn_with_cause(
            plausibility.far_from_base(self.gross_ratio, self._is_past, GER_CHANGE),
            "GER",
            "GER changes by more than a third from the base year",
        )
        self._warn_of_entrants()
        self._warn_of_grades()
        self._warn_of_rates()

    @property
    def _is_past(self) -> Mask:
        """The years that were not projected, shaped for figures by year, region and sex."""
        return ~self.years.ahead[..., None]

    def _warn_of_entrants(self) -> None:
        """Warn where a grade takes in more pupils than there are children, or ever were."""
        children = self.population.entrance_age
        entry = ratio(self.new_pupils[..., 0], children)
        is_excess = ~self._is_past & (self.new_pupils[..., 0] - children > np.sqrt(children))
        is_impossible = is_excess & (entry > MOST_ENTRY)
        self.run.warn_at(
            first_only(is_impossible),
            "ENTRT",
            "There are far more entrants than children of the entrance age",
            "Late starters cannot explain so many. Check that POP is in persons and for the same "
            "area, and check ENTAGE, NREPEAT and any ENTRT that you entered.",
            harm=Harm.WRONG,
        )
        is_named = any_along(is_impossible, 0)

        # Later grades hold the children of earlier years, so the most so far stand for them.
        intake = ratio(self.new_pupils, np.fmax.accumulate(children)[..., None])
        intake[..., 0] = entry
        record = np.fmax.reduce(np.where(self._is_past[..., None], intake, np.nan), axis=(0, 3))
        is_rising = intake > NOTABLE_EXCESS * np.fmax(record, 1)[..., None]
        is_rising &= (self.new_pupils >= FEWEST_PUPILS) & ~is_named[..., None]
        self._warn_with_cause(
            first_only(is_rising), "ENROL", "A grade gets more entrants than there are children"
        )
        is_named |= any_along(is_rising, (0, 3))

        is_late = (self.years.ahead.cumsum(axis=0) > CATCH_UP_YEARS)[..., None]
        before = np.roll(entry, CATCH_UP_YEARS, axis=0)
        is_lasting = (entry > NOTABLE_EXCESS) & (entry - 1 > EXCESS_LEFT * (before - 1))
        self.run.warn_at(
            first_only(is_excess & is_late & is_lasting & ~is_named),
            "ENTRT",
            "There are more entrants than children, year after year",
            "That can last only if pupils come from outside the area, or POP is too low. If they "
            "are late starters, enter a TARENT of 100% and use the targets.",
        )

    def _warn_of_grades(self) -> None:
        """Warn of grades that shrink or grow far more than the population does."""
        is_past = self._is_past[..., None]
        children = self.population.entrance_age
        growth = ratio(children, base_of(children, self._is_past))
        growth = np.where(self._is_past, 1, fill_missing(growth, 1))[..., None]
        base = base_of(self.enrolment, is_past)
        # Measured against the other grades too, so that one that fills up, or that loses a bulge,
        # does not count.
        usual = np.minimum(base, np.mean(base, axis=-1, keepdims=True))
        usual = np.where(usual >= FEWEST_PUPILS, usual, 0)
        largest = np.maximum(np.max(base, axis=-1, keepdims=True), FEWEST_PUPILS)
        fewest = np.minimum.accumulate(growth) * (usual / GRADE_FACTOR)
        most = np.maximum.accumulate(growth) * (largest * GRADE_FACTOR)
        self._warn_with_cause(
            first_only(~is_past & (self.enrolment < fewest)),
            "ENROL",
            "A grade collapses to less than half of its pupils",
        )
        self._warn_with_cause(
            first_only(~is_past & (self.enrolment > most)),
            "ENROL",
            "A grade grows to more than twice the size of any in the base year",
        )

    def _warn_of_rates(self) -> None:
        for name, is_far in self._far_rates.items():
            if not is_far.any():
                continue
            problem = say("{rate} runs far outside its history", rate=name)
            is_entered = known(self.run.entered(name))
            self.run.warn_at(
                is_far & is_entered,
                name,
                problem,
                "It was entered there. Check the figure.",
                harm=Harm.WRONG,
            )
            self.run.warn_at(
                is_far & ~is_entered,
                name,
                problem,
                "A trend or a target takes it there. Check that this can happen.",
                harm=Harm.WRONG,
                remedy=None if name == "ENTRT" else HOLD_THE_RATES,
            )

    def _warn_with_cause(self, where: Mask, like: str, problem: str) -> None:
        """Warn once for each cause, of the cells for which it is the likeliest."""
        if not where.any():
            return
        for cause in self._causes:
            is_explained = cause.where if where.ndim == 3 else cause.where[..., None]
            self.run.warn_at(
                where & is_explained,
                like,
                problem,
                cause.text,
                harm=Harm.WRONG,
                grid=cause.grid,
                remedy=cause.remedy,
            )
            where = where & ~is_explained

    @cached_property
    def _population_jumps(self) -> Mask:
        jumps = np.zeros(self.gross_ratio.shape, bool)
        for counts in (self.population.entrance_age, self.population.all_ages):
            before = timeline.last_year(counts)
            low, high = np.minimum(before, counts), np.maximum(before, counts)
            jumps |= (high > POPULATION_JUMP * low) & (high - low > CHANCE * np.sqrt(high))
        return first_only(jumps & ~self._is_past)

    @cached_property
    def _far_rates(self) -> dict[str, Mask]:
        is_estimated = by_cell(self.years.transitions)
        far = {
            name: plausibility.far_from_history(rate, is_estimated, FLOW_SHARE, RATE_LEEWAY)
            for name, rate in (("REPEATRT", self.rates.repetition), ("DROPRT", self.rates.dropout))
        }
        far = {name: is_far & (self.enrolment != 0) for name, is_far in far.items()}
        far["ENTRT"] = plausibility.far_from_history(
            self.entry_rate, self._is_past, ENTRY_SHARE, RATE_LEEWAY
        )
        return far

    @cached_property
    def _causes(self) -> list[Cause]:
        """The causes, likeliest first. The last fits any series."""
        ahead = by_cell(self.years.ahead)
        is_far = {name: any_along(self._far_rates[name], (0, 3)) for name in ("DROPRT", "REPEATRT")}
        is_entered = any_along(ahead & known(self.run.entered("ENROL")), (0, 3))
        entry_moves = plausibility.far_from_base(self.entry_rate, self._is_past, NOTABLE_CHANGE)
        return [
            Cause(
                any_along(self._population_jumps, 0),
                "The likely cause is that the population jumps, or is in other units.",
                "POP",
            ),
            Cause(is_entered, "The likely cause is ENROL entered in a projected year.", "ENROL"),
            *(
                Cause(
                    where,
                    say("The likely cause is that {rate} runs far outside its history.", rate=name),
                    name,
                    None if known(self.run.entered(name)).any() else HOLD_THE_RATES,
                )
                for name, where in is_far.items()
            ),
            Cause(
                any_along(entry_moves, 0),
                "The likely cause is the entry rate, which moves far from the base year's.",
                "ENTRT",
            ),
            Cause(
                any_along(ahead & (self.rates.dropout < NOTABLE_ARRIVALS), (0, 3)),
                "The likely cause is negative dropout, which adds pupils every year.",
                "DROPRT",
            ),
            Cause(
                np.ones(is_entered.shape, bool),
                "The likely cause is that the base year's grades do not fit its rates, as after an "
                "odd year or a recent change in entry.",
                "ENROL",
            ),
        ]
