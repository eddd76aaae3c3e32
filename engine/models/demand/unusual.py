"""Unusual years: leaving out those marked in UNUSUAL, and naming those that a run leans on."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.methods import timeline
from engine.models.demand import review
from engine.models.demand.methods import shocks
from engine.models.demand.years import UNUSUAL_LETTER, YEAR_AND_REGION, Years, entries_at
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from labels.messages import listing, say

LEAST_SHIFT = 0.02  # A share of the population must move by so much for its year to be odd.
MOST_YEARS_NAMED = 3


def left_out(run: Run, years: Years, name: str, values: Array, years_used: int = 1) -> Mask:
    """Mark the figures of a variable that UNUSUAL leaves out. A series never loses them all.

    Later years rest on the last `years_used` of the others, and a gap on the one before it.
    """
    if not years.unusual.any():
        return np.zeros(values.shape, bool)
    figures = known(values) & _like(years.usable, values)
    marked = figures & _like(years.unusual, values)
    usual_to_come = np.cumsum((figures & ~marked)[::-1], axis=0)[::-1]
    before_gap = timeline.up_to(~figures & timeline.up_to(figures))
    note_use(run, marked & ((usual_to_come < years_used) | before_gap))
    has_others = any_along(figures & ~marked, 0)
    run.warn_at(
        _by_year_and_region(marked & ~has_others),
        YEAR_AND_REGION,
        say("UNUSUAL cannot leave out the only years of {variable}", variable=name),
        "They were used. Enter the figures of a usual year too.",
        harm=Harm.IGNORED,
        grid=name,
    )
    return marked & has_others


def note_use(run: Run, marks: Mask) -> None:
    """Note marks in UNUSUAL that count, so that the run does not name them as unused."""
    assert run.marks_used is not None
    run.marks_used |= _by_year_and_region(marks)


def years_to_hold(run: Run, years: Years, name: str, counts: Array) -> Mask:
    """Mark the cells of a count whose share of the population may be held in later years."""
    return _like(years.usable, counts) & ~left_out(run, years, name, counts)


def latest(values: Array) -> Mask:
    """Mark each series' last figure."""
    up_to_last = timeline.up_to(known(values))
    return up_to_last & ~timeline.and_next_year(up_to_last)


def warn_of_odd_share(run: Run, years: Years, name: str, counts: Array, population: Array) -> None:
    """Name an odd year whose share of the population is held, and offer to leave it out."""
    history = np.where(_like(years.usable & ~years.unusual, counts), counts, np.nan)
    rows = any_along(known(history), tuple(range(1, history.ndim)))
    if rows.sum() < shocks.FEWEST_YEARS:
        return
    history, population = history[rows], population[rows]
    expected = shocks.expected_counts(history, population)
    found = shocks.find(history, expected).odd
    is_large = any_along(found & (np.abs(history - expected) > LEAST_SHIFT * population), 0)
    odd = np.zeros(counts.shape, bool)
    odd[rows] = _at_the_end(found, history) & is_large
    problem = say("The share held from {variable} is that of an odd year", variable=name)
    _offer_to_leave_out(run, years, name, odd, problem, Harm.WRONG)


def warn_of_odd_births(run: Run, years: Years, history: Array, leaned_on: Mask) -> None:
    """Name the odd years and the lasting steps that the trend of births rests on."""
    found = shocks.find(history, timeline.last_year(timeline.carried_forward(history)))
    problem = "The trend of BIRTHS rests on an odd year"
    _offer_to_leave_out(run, years, "BIRTHS", found.odd & leaned_on, problem, Harm.WRONG)

    fitted_across = np.roll(timeline.since(leaned_on), 1, axis=0) & leaned_on
    note_use(run, found.step & fitted_across & years.called_usual)
    run.warn_at(
        found.step & fitted_across & ~years.called_usual,
        "BIRTHS",
        "The trend of BIRTHS takes a single step for a yearly change",
        "Hold the last year, or fit the trend to the years since the step.",
        harm=Harm.WRONG,
        remedy=review.HOLD_BIRTHS,
    )


def warn_of_odd_deaths(
    run: Run, years: Years, rates: Array, exposed: Array, years_used: int
) -> None:
    """Name an odd year among the last of the death rates, which are by year, region and age."""
    rows = any_along(years.historic, 1)
    rates, exposed = rates[rows], exposed[rows]
    earlier = timeline.last_year(timeline.carried_forward(rates))
    comparable = known(rates + earlier + exposed)
    deaths, expected = (np.sum(each * exposed, -1, where=comparable) for each in (rates, earlier))
    deaths[~any_along(comparable, -1)] = np.nan
    if not known(deaths).any():
        return
    found = shocks.find(deaths, np.maximum(expected, 1)).odd  # Deaths may leap from none.
    recent = timeline.positions(deaths) > timeline.last_position(known(deaths)) - years_used
    odd = np.zeros_like(years.historic)
    odd[rows] = (found & recent) | _at_the_end(found, deaths)
    problem = "The projected death rates rest on an odd year of DEATHS"
    _offer_to_leave_out(run, years, "DEATHS", odd, problem, Harm.ASSUMED)


def _at_the_end(odd: Mask, values: Array) -> Mask:
    """Keep the odd years that no usual one follows."""
    return odd & ~timeline.up_to(known(values) & ~odd)


def _offer_to_leave_out(
    run: Run, years: Years, name: str, odd: Mask, problem: str, harm: Harm
) -> None:
    """Warn of odd cells, which are by year, region and perhaps the variable's last dimension."""
    note_use(run, odd & _like(years.called_usual, odd))
    odd = odd & _like(~years.called_usual & ~years.unusual, odd)
    if not odd.any():
        return
    marks = _by_year_and_region(odd)
    entries = entries_at(run, marks, "UNUSUAL", UNUSUAL_LETTER)
    odd_years = run.levels("PERIOD")[any_along(marks, 1)]
    label = "Leave out the odd years"
    if len(odd_years) <= MOST_YEARS_NAMED:
        label = say("Leave out {years}", years=listing([str(year) for year in odd_years]))
    last_dimension = run.file.variables[name].dimensions[-1]
    run.warn_at(
        odd,
        (*YEAR_AND_REGION, last_dimension)[: odd.ndim],
        problem,
        "It differs sharply from the years before. If it will not last, enter y in UNUSUAL for "
        "that year. If it will, enter n.",
        harm=harm,
        grid=name,
        remedy=Remedy(label, entries=entries),
    )


def _like(marks: Mask, values: Array | Mask) -> Mask:
    """Shape marks by year and region to broadcast against the values."""
    return marks.reshape(*marks.shape, *[1] * (values.ndim - marks.ndim))


def _by_year_and_region(marks: Mask) -> Mask:
    return any_along(marks, tuple(range(len(YEAR_AND_REGION), marks.ndim)))
