"""PROJRATE's look at the history: the years that a projection leans on, or sets aside."""

import numpy as np

from engine.arrays import Mask, any_along, known
from engine.methods import timeline
from engine.methods.grades import odd_years, rate_projection
from engine.methods.grades.historic_years import by_cell
from engine.methods.grades.odd_years import SEX_AND_GRADE, OddYears
from engine.methods.grades.rate_history import RateHistory
from engine.models.step import population_steps, remedies
from engine.models.step.historic_years import YEAR_AND_REGION, unusual_years
from engine.models.step.methods import grave_counts
from engine.models.step.rates import PROJECTED_RATES
from engine.running.run import Run
from engine.running.run_warning import Harm
from engine.running.year_marks import mark_unusual
from labels.messages import say


def review_history(run: Run, history: RateHistory) -> None:
    """Name the odd years and rates, the grades that opened or shut, and marks with no effect."""
    found = odd_years.find(history, run.options["method"])
    _warn_of_odd_years(run, history, found)
    _warn_of_gains(run, found.gains, found.gains_are_usual, found.has_dropout)
    named_years = found.odd | found.new_level
    is_named = named_years | np.roll(named_years, -1, axis=0) | found.gains
    misfits = _warn_of_misfit_classes(run, history, is_named)
    is_named |= np.roll(any_along(misfits, SEX_AND_GRADE), -1, axis=0)
    _warn_of_latest_rates(run, history, is_named, found.odd_dropout)
    population_steps.warn_of_steps(run, history.population_steps, found.entry_weighs)
    _warn_of_grades(run, history)
    _warn_of_idle_marks(run, history)


def years_used(history: RateHistory) -> Mask:
    """Mark, by year and region, where any rate goes into the projection."""
    rates = history.estimates
    of_grades = known(rates["repetition"]) | known(rates["dropout"])
    return any_along(of_grades, SEX_AND_GRADE) | any_along(known(rates["entry"]), 2)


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


def _warn_of_odd_years(run: Run, history: RateHistory, found: OddYears) -> None:
    run.warn_at(
        found.odd,
        YEAR_AND_REGION,
        "The projection leans on an unusual year",
        "If schools were shut, or not the same schools reported, mark the year in UNUSUAL. If the "
        "latest year began a lasting change, use the method last. Check lists any slips.",
        harm=Harm.WRONG,
        grid="UNUSUAL",
        remedy=mark_unusual(run, odd_years.with_all_if_most(found.odd, history)),
    )
    run.warn_at(
        found.new_level,
        YEAR_AND_REGION,
        "A sudden change in the rates was taken to last",
        "That is right after a reform. If the change will pass, mark those years in UNUSUAL.",
        grid="UNUSUAL",
        remedy=mark_unusual(run, odd_years.with_all_if_most(found.new_level, history)),
    )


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
        odd = odd_years.odd_latest(history, rate.flow)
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


def _warn_of_tempering(run: Run, history: RateHistory, odd: Mask, is_named: Mask) -> None:
    """Name the dropout rates that auto drew back: the odd ones, and the latest if by much."""
    run.warn_at(
        odd_years.set_aside(history, odd) & ~by_cell(is_named),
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
        remedy=mark_unusual(run, any_along(has_shut, SEX_AND_GRADE)),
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
