"""What the levels cost, and what there is to spend. Year is the first axis."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio, times_rate
from engine.methods import timeline, trends
from engine.methods.interpolation import filled_in

YEARS_OF_GROWTH = 5  # A population goes on at the median of so many yearly changes.


class Provision(NamedTuple):
    """What has to be paid for, by year, region and level."""

    public: Array
    private: Array
    teachers: Array
    rooms_built: Array


class Prices(NamedTuple):
    """By year, region and level. One that is missing, other than the pay, counts as none."""

    mean_pay: Array
    other_share: Array  # Of recurrent spending on pay and other things together.
    books_per_pupil: Array  # Their yearly cost.
    subsidy: Array
    fixed_programmes: Array
    programmes_per_pupil: Array
    per_student: Array  # Where there is one, it stands for all the above.
    per_room: Array


class Costs(NamedTuple):
    """Each part is missing where it does not apply."""

    pay: Array
    other: Array
    books: Array
    subsidies: Array
    programmes: Array
    by_student: Array
    recurrent: Array
    capital: Array


def costs(provision: Provision, prices: Prices, known_pay: Array) -> Costs:
    """Price the provision. `known_pay` stands in place of the teachers times their pay."""
    public = provision.public
    by_student = public * prices.per_student
    is_itemised = known(public) & np.isnan(by_student)
    pay = fill_missing(known_pay, times_rate(provision.teachers, prices.mean_pay))
    pay = np.where(np.isnan(pay) & (public == 0), 0, pay)
    parts = (
        pay * prices.other_share / (1 - prices.other_share),
        public * prices.books_per_pupil,
        provision.private * prices.subsidy,
        sum_of_known(np.stack([prices.fixed_programmes, public * prices.programmes_per_pupil], -1)),
    )
    pay, other, books, subsidies, programmes = (
        np.where(is_itemised, part, np.nan) for part in (pay, *parts)
    )
    itemised = pay + np.nansum([other, books, subsidies, programmes], axis=0)
    capital = fill_missing(provision.rooms_built * prices.per_room, 0)
    return Costs(
        pay=pay,
        other=other,
        books=books,
        subsidies=subsidies,
        programmes=programmes,
        by_student=by_student,
        recurrent=fill_missing(by_student, itemised),
        capital=np.where(known(public), capital, np.nan),
    )


def sum_of_known(values: Array) -> Array:
    """Add up the last axis. The sum is missing only where every part is."""
    return np.where(any_along(known(values), -1), np.nansum(values, axis=-1), np.nan)


def mean_pay(salaries: Array, shares: Array) -> Array:
    """Weigh the last axis by its shares. With no shares, a salary that stands alone is all's."""
    alone = np.where(known(salaries).sum(axis=-1) == 1, np.nansum(salaries, axis=-1), np.nan)
    weighted = times_rate(shares, salaries).sum(axis=-1)
    return np.where(any_along(known(shares), -1), weighted, alone)


def grown(entries: Array, growth: Array) -> Array:
    """Go straight from one entry to the next, and after the last grow by each year's rate.

    The entries may go on past the last year of the rates.
    """
    years = len(growth)
    is_after = ~timeline.up_to(known(entries))[:years]
    factors = np.cumprod(np.where(is_after, 1 + fill_missing(growth, 0), 1), axis=0)
    return np.asarray(filled_in(entries)[:years] * factors)


def usual_growth(counts: Array) -> Array:
    """Find each series' recent yearly growth."""
    yearly = np.where(timeline.up_to(known(counts)), filled_in(counts), np.nan)
    changes = ratio(yearly, timeline.last_year(yearly)) - 1
    return trends.median(trends.latest(changes, YEARS_OF_GROWTH))
