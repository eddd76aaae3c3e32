"""PROJRATE's look at the history: the years that a projection leans on, or sets aside."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, known, ratio
from engine.methods import outliers, timeline, trends
from engine.models.step import population_steps, remedies
from engine.models.step.historic_years import YEAR_AND_REGION, by_cell, unusual_years
from engine.models.step.methods import grave_counts, odd_rates, rate_projection
from engine.models.step.methods.rate_projection import Flow
from engine.models.step.rate_history import RateHistory
from engine.models.step.rates import PROJECTED_RATES
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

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


def review_history(run: Run, history: RateHistory) -> None:
    """Name the odd years and rates, the grades that opened or shut, and marks with no effect."""
    count = YEARS_THAT_WEIGH.get(run.options["method"], odd_rates.YEARS_JUDGED)
    overall = _overall_rates(history)
    gains, is_rule = _years_of_gain(history, *overall["dropout"], count)
    found = _find_odd_years(history, overall, count, gains, run.options["method"])
    gains &= ~found.odd  # Those are the pupils who came back.
    _warn_of_odd_years(run, history, found)
    _warn_of_gains(run, gains, is_rule, known(overall["dropout"][0]))
    named_years = found.odd | found.new_level
    is_named = named_years | np.roll(named_years, -1, axis=0) | gains
    misfits = _warn_of_misfit_classes(run, history, is_named)
    is_named |= np.roll(any_along(misfits, SEX_AND_GRADE), -1, axis=0)
    _warn_of_latest_rates(run, history, is_named, found.odd_dropout)
    population_steps.warn_of_steps(
        run, history.population_steps, _latest_years(overall["entry"][0], count)
    )
    _warn_of_grades(run, history)
    _warn_of_idle_marks(run, history)


def years_used(history: RateHistory) -> Mask:
    """Mark, by year and region, where any rate goes into the projection."""
    rates = history.estimates
    of_grades = known(rates["repetition"]) | known(rates["dropout"])
    return any_along(of_grades, SEX_AND_GRADE) | any_along(known(rates["entry"]), 2)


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


def _warn_of_gains(run: Run, gains: Mask, is_rule: Mask, has_rate: Mask) -> None:
    """Name the gains. Where they are the rule, leaving out a year is no cure."""
    has_few_rates = has_rate.sum(axis=0) < rate_projection.USUAL_YEARS
    is_set_aside = run.options["method"] == "auto" and not (gains & has_few_rates).any()
    run.warn_at(
        gains & is_rule,
        YEAR_AND_REGION,
        "Most grades gain pupils, as if more schools reported each year",
        "The gain is projected for every year. That is right only if families keep moving in. "
        "Otherwise enter figures for the same schools in each year.",
        harm=Harm.WRONG,
        grid="DROPRT",
        remedy=remedies.NO_NEGATIVE_DROPOUT,
    )
    run.warn_at(
        gains & ~is_rule,
        YEAR_AND_REGION,
        "Most grades gained pupils, as if more schools reported next year",
        "If the same schools were not counted in both years, these rates are wrong.",
        harm=Harm.ASSUMED if is_set_aside else Harm.WRONG,
        grid="DROPRT",
        remedy=remedies.leave_out_rates(run, gains & ~is_rule),
    )


def _find_odd_years(
    history: RateHistory,
    overall: dict[Flow, tuple[Array, Array]],
    count: int,
    gains: Mask,
    method: str,
) -> OddYears:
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
    return OddYears(years, new_level, np.roll(by_dropout, -1, axis=0))


def _warn_of_odd_years(run: Run, history: RateHistory, found: OddYears) -> None:
    run.warn_at(
        found.odd,
        YEAR_AND_REGION,
        "The projection leans on an unusual year",
        "If schools were shut, or not the same schools reported, mark the year in UNUSUAL. If the "
        "latest year began a lasting change, use the method last. Check lists any slips.",
        harm=Harm.WRONG,
        grid="UNUSUAL",
        remedy=remedies.mark_unusual(run, _with_all_if_most(found.odd, history)),
    )
    run.warn_at(
        found.new_level,
        YEAR_AND_REGION,
        "A sudden change in the rates was taken to last",
        "That is right after a reform. If the change will pass, mark those years in UNUSUAL.",
        grid="UNUSUAL",
        remedy=remedies.mark_unusual(run, _with_all_if_most(found.new_level, history)),
    )


def _with_all_if_most(years: Mask, history: RateHistory) -> Mask:
    """Extend a year that is odd in most regions to all: the small ones hide it in their scatter."""
    counted = history.years.with_data
    is_general = 2 * years.sum(axis=1, keepdims=True) > counted.sum(axis=1, keepdims=True)
    extended: Mask = years | (
        is_general & counted & (counted.sum(axis=1, keepdims=True) >= MANY_REGIONS)
    )
    return extended


def _warn_of_misfit_classes(run: Run, history: RateHistory, is_named: Mask) -> Mask:
    """Name the counts of the base year that do not follow from the year before. Return them."""
    dropout = np.where(history.is_pre_primary, np.nan, history.rates["dropout"])
    misfits = grave_counts.misfit_classes(dropout, history.enrolment) & ~by_cell(is_named)
    run.warn_at(
        misfits,
        "ENROL",
        "A class of the base year is far from its size a year before",
        "The projection starts from this count. Unless so many came or left, correct it.",
        harm=Harm.WRONG,
    )
    return misfits


def _warn_of_latest_rates(
    run: Run, history: RateHistory, is_named: Mask, odd_dropout: Mask
) -> None:
    """Name the single rates that are odd, in years that are not named as a whole."""
    method = run.options["method"]
    for rate in PROJECTED_RATES:
        odd = _odd_latest(history, rate.flow)
        if (method, rate.flow) == ("auto", "dropout"):
            _warn_of_tempering(run, history, odd | by_cell(odd_dropout), is_named)
            continue
        odd[is_named] = False
        years = any_along(odd, tuple(range(2, odd.ndim)))
        run.warn_at(
            odd,
            rate.name,
            say("The projection leans on an odd latest value of {rate}", rate=rate.name),
            "Check the figures behind it. If it will not last, leave it out or type over it.",
            harm=Harm.WRONG,
            remedy=remedies.leave_out_rates(run, years),
        )


def _odd_latest(history: RateHistory, flow: Flow) -> Mask:
    sizes = history.entrance_age if flow == "entry" else history.enrolment
    odd = odd_rates.recent_rates(history.rates[flow], sizes, LEAST_OF_CELL[flow]).odd(1)
    odd &= _is_open(history, flow)
    if flow == "dropout":
        odd &= ~(history.feeds_in_part | history.comparable.is_top)
    if flow in history.comparable.is_borrowed:
        odd &= ~history.comparable.is_borrowed[flow]
    return odd


def _warn_of_tempering(run: Run, history: RateHistory, odd: Mask, is_named: Mask) -> None:
    """Name the dropout rates that auto drew back: the odd ones, and the latest if by much."""
    dropout = history.rates["dropout"]
    lowest, highest = rate_projection.usual_band(trends.latest(dropout, rate_projection.AUTO_YEARS))
    drawn_back = np.maximum(lowest - dropout, dropout - highest)
    is_set_aside = odd & (drawn_back > LEAST_SET_ASIDE)
    if (is_far := drawn_back > MUCH_SET_ASIDE).any():
        is_latest = timeline.positions(dropout) == timeline.last_position(known(dropout))
        is_beyond_chance = drawn_back > outliers.chance_scatter(history.enrolment) / 2
        is_set_aside |= is_far & is_latest & is_beyond_chance
    is_set_aside &= ~(history.feeds_in_part | history.comparable.is_top)
    run.warn_at(
        is_set_aside & ~by_cell(is_named),
        "DROPRT",
        "A recent dropout rate is odd, and was set aside",
        "The years around it count instead. Check that the same schools reported in both years. "
        "If the change will last, use the latest rates, or type over the projected ones.",
        remedy=remedies.USE_LAST,
    )


def _warn_of_grades(run: Run, history: RateHistory) -> None:
    """Name the grades that opened or shut in the base year."""
    is_base_year = by_cell(history.years.historic & ~history.years.transitions)
    run.warn_at(
        is_base_year & history.grades.opens,
        "ENROL",
        "A grade has just opened, and has no rates of its own",
        "It takes those of the grade below, and its pupils go on to any grade above. Type over "
        "REPEATRT or DROPRT to change that.",
    )
    had_pupils = timeline.last_year(history.enrolment) > 0
    has_shut = is_base_year & history.grades.is_shut & had_pupils & ~by_cell(history.is_unusual)
    has_shut &= (history.enrolment > 0).any(axis=SEX_AND_GRADE, keepdims=True)
    run.warn_at(
        has_shut,
        "ENROL",
        "A grade has no pupils now, and was taken to have closed",
        "If it was only not counted, enter its pupils.",
        remedy=remedies.mark_unusual(run, any_along(has_shut, SEX_AND_GRADE)),
    )


def _warn_of_idle_marks(run: Run, history: RateHistory) -> None:
    """Name the entries of UNUSUAL and INCLUDE that cannot do what they say."""
    run.warn_at(
        unusual_years(run) & ~history.years.historic.any(axis=1, keepdims=True),
        "UNUSUAL",
        "UNUSUAL has no effect outside the history",
        "To plan for an unusual year, type over its rates.",
        harm=Harm.IGNORED,
    )
    run.warn_at(
        (run.entered("INCLUDE") == ord("y")) & ~years_used(history),
        "INCLUDE",
        "INCLUDE is y, but the year has no rate that can be used",
        "It lacks the figures, or is marked in UNUSUAL.",
        harm=Harm.IGNORED,
    )
