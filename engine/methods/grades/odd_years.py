"""The years of a history that a projection leans on, or sets aside."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, known, ratio
from engine.methods import outliers, timeline, trends
from engine.methods.grades import odd_rates, rate_projection
from engine.methods.grades.rate_history import RateHistory
from engine.methods.grades.rate_projection import Flow

SEX_AND_GRADE = (2, 3)
# The least by which a rate must stray to be named: of a whole region, and of one cell.
LEAST_OF_REGION: dict[Flow, float] = {"repetition": 0.02, "dropout": 0.03, "entry": 0.08}
LEAST_OF_CELL: dict[Flow, float] = {"repetition": 0.04, "dropout": 0.02, "entry": 0.1}
LEAST_GAIN = 0.01  # Of a region's pupils, to suggest that other schools were counted.
LEAST_SET_ASIDE, MUCH_SET_ASIDE = 0.01, 0.03  # Of a dropout rate.
MANY_REGIONS = 10
# How many of the latest rates weigh much with a method. With the others, all do.
YEARS_THAT_WEIGH = {"last": 1, "target": 1, "auto": 3, "smooth": 3}


class OddYears(NamedTuple):
    """The years that stand out. Each mask is by year and region."""

    odd: Mask
    new_level: Mask  # The last two years, which agree with each other.
    odd_dropout: Mask  # By the year of the rate, which is the one before the count.
    gains: Mask  # Most grades gained pupils in the move to the next year.
    gains_are_usual: Mask  # By region alone.
    has_dropout: Mask  # The year gave a dropout rate.
    entry_weighs: Mask  # The year's entry rate counts for much with the method.


def find(history: RateHistory, method: str) -> OddYears:
    """Find the years that a method leans on, and that stand out."""
    count = YEARS_THAT_WEIGH.get(method, odd_rates.YEARS_JUDGED)
    overall = _overall_rates(history)
    gains, is_rule = _years_of_gain(history, *overall["dropout"], count)
    odd, new_level, odd_dropout = _find_odd_years(history, overall, count, gains, method)
    return OddYears(
        odd=odd,
        new_level=new_level,
        odd_dropout=odd_dropout,
        gains=gains & ~odd,  # In an odd year, those are the pupils who came back.
        gains_are_usual=is_rule,
        has_dropout=known(overall["dropout"][0]),
        entry_weighs=_latest_years(overall["entry"][0], count),
    )


def with_all_if_most(years: Mask, history: RateHistory) -> Mask:
    """Extend a year that is odd in most regions to all: the small ones hide it in their scatter."""
    counted = history.years.with_data
    is_general = 2 * years.sum(axis=1, keepdims=True) > counted.sum(axis=1, keepdims=True)
    extended: Mask = years | (
        is_general & counted & (counted.sum(axis=1, keepdims=True) >= MANY_REGIONS)
    )
    return extended


def odd_latest(history: RateHistory, flow: Flow) -> Mask:
    """Mark the single rates that are their series' latest, and odd."""
    sizes = history.entrance_age if flow == "entry" else history.enrolment
    odd = odd_rates.recent_rates(history.rates[flow], sizes, LEAST_OF_CELL[flow]).odd(1)
    odd &= _is_open(history, flow)
    if flow == "dropout":
        odd &= ~(history.feeds_in_part | history.comparable.is_top)
    if flow in history.comparable.is_borrowed:
        odd &= ~history.comparable.is_borrowed[flow]
    return odd


def set_aside(history: RateHistory, odd: Mask) -> Mask:
    """Mark the dropout rates that auto drew back: the `odd` ones, and the latest if by much."""
    dropout = history.rates["dropout"]
    lowest, highest = rate_projection.usual_band(trends.latest(dropout, rate_projection.AUTO_YEARS))
    drawn_back = np.maximum(lowest - dropout, dropout - highest)
    is_set_aside = odd & (drawn_back > LEAST_SET_ASIDE)
    if (is_far := drawn_back > MUCH_SET_ASIDE).any():
        is_latest = timeline.positions(dropout) == timeline.last_position(known(dropout))
        is_beyond_chance = drawn_back > outliers.chance_scatter(history.enrolment) / 2
        is_set_aside |= is_far & is_latest & is_beyond_chance
    is_set_aside &= ~(history.feeds_in_part | history.comparable.is_top)
    marks: Mask = is_set_aside
    return marks


def _latest_years(rates: Array, count: int) -> Mask:
    """Mark so many of each series' last rates."""
    return known(rates) & (np.cumsum(known(rates)[::-1], axis=0)[::-1] <= count)


def _overall_rates(history: RateHistory) -> dict[Flow, tuple[Array, Array]]:
    """Work out each region's rates over all sexes and grades, and the persons behind them."""
    overall: dict[Flow, tuple[Array, Array]] = {}
    for flow in ("repetition", "dropout", "entry"):
        rates = history.rates[flow]
        sizes = history.entrance_age if flow == "entry" else history.enrolment
        is_counted = known(rates) & known(sizes)
        is_counted &= _is_open(history, flow)
        if flow == "dropout":
            is_counted &= ~(history.feeds_in_part | history.comparable.is_top)
            is_counted[..., -1] = False
        axes = tuple(range(2, rates.ndim))
        size = sizes.sum(axis=axes, where=is_counted)
        overall[flow] = ratio((rates * sizes).sum(axis=axes, where=is_counted), size), size
    return overall


def _is_open(history: RateHistory, flow: Flow) -> Mask:
    """Mark the series that still have pupils. The last rates of one that closed weigh nothing."""
    is_open: Mask = history.latest_enrolment != 0
    return any_along(is_open, -1) if flow == "entry" else is_open


def _years_of_gain(
    history: RateHistory, dropout: Array, size: Array, count: int
) -> tuple[Mask, Mask]:
    """Mark the recent years after which most grades gained, and the regions where that is usual."""
    rates = history.rates["dropout"][..., :-1]
    gaining = (rates < 0).sum(axis=SEX_AND_GRADE)
    is_widespread = 2 * gaining > np.maximum(known(rates).sum(axis=SEX_AND_GRADE), rates.shape[2])
    least = np.maximum(LEAST_GAIN, outliers.chance_scatter(size) / outliers.CHANCE_SPREADS)
    is_gain = is_widespread & (dropout < -least)
    is_recent = _latest_years(dropout, count)
    gains: Mask = is_gain & is_recent
    is_rule = 2 * gains.sum(axis=0) > is_recent.sum(axis=0)
    is_rule &= 2 * is_gain.sum(axis=0) > known(dropout).sum(axis=0)
    return gains, is_rule


def _find_odd_years(
    history: RateHistory,
    overall: dict[Flow, tuple[Array, Array]],
    count: int,
    gains: Mask,
    method: str,
) -> tuple[Mask, Mask, Mask]:
    """Find the years whose count gave a region odd rates, or a new level of them."""
    odd, new_level = {}, np.zeros_like(gains)
    for flow, (rates, sizes) in overall.items():
        recent = odd_rates.recent_rates(rates, sizes, LEAST_OF_REGION[flow])
        lag = 0 if flow == "entry" else 1  # The other rates show in the next year's count.
        odd[flow] = np.roll(recent.odd(count), lag, axis=0)
        new_level |= np.roll(recent.new_level(), lag, axis=0)
    # After a year that was counted short, the rates swing back. That is no second odd year.
    repetition, _ = overall["repetition"]
    side = np.roll(np.sign(repetition - trends.median(repetition)), 1, axis=0)
    swings_back = side * timeline.last_year(side) < 0
    odd["repetition"] &= ~(swings_back & np.roll(odd["repetition"] | odd["entry"], 1, axis=0))
    follows_one = np.roll(odd["repetition"] | odd["entry"] | odd["dropout"], 1, axis=0)
    by_dropout = odd["dropout"] & ~follows_one & ~np.roll(gains, 1, axis=0)
    years = odd["repetition"] | odd["entry"]
    if method != "auto":
        years |= by_dropout
    elif by_dropout.any():
        # Auto sets odd dropout aside, but not the entry rate of a year that was counted short.
        entry, _ = overall["entry"]
        years |= by_dropout & (entry < timeline.last_year(entry) - LEAST_OF_REGION["dropout"])
    years &= ~(np.roll(gains, 1, axis=0) & ~odd["repetition"])
    years &= ~history.grades.opens.any(axis=SEX_AND_GRADE)
    years |= new_level & (years & new_level).any(axis=0)  # A shock may last two years.
    new_level &= ~years.any(axis=0) & ~gains.any(axis=0)
    return years, new_level, np.roll(by_dropout, -1, axis=0)
