"""The years ahead: the ratios of a history, carried forward under the planner's decisions."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.methods import grade_spans
from engine.models.ratios import plans
from engine.models.ratios.history import SchoolHistory
from engine.models.ratios.methods import schools
from engine.models.ratios.methods.schools import Averaging, Fit, Plan
from engine.models.ratios.plans import Pins
from engine.running.run import Run


class Outlook(NamedTuple):
    """A projection, and what it rests on."""

    pins: Pins
    averaging: Averaging
    fitted: Fit
    birth_ratio: Array  # By school and sex.
    births: Array  # Of each year's entrants. This and the next two are by year, school and sex.
    entrants: Array  # From ENTRY or BIRTHS. Missing where the entry grade is carried on.
    in_swing: Mask
    enrolment: Array  # Missing in the history.


def outlook_of(run: Run, history: SchoolHistory, pins: Pins) -> Outlook:
    """Project enrolment in the years after the base year."""
    base = history.base
    averaging = history.averaging(run.options["method"])
    fitted = _fit_with_plans(run, history, averaging, pins)
    span = fitted.span
    birth_ratio = fill_missing(pins.birth_ratio, history.birth_ratio(base, averaging, span))
    births = history.births_of_entrants(span, history.births)
    entrants = fill_missing(pins.entry, births * birth_ratio)

    years = range(base + 1, len(history.enrolment))
    swings = plans.read_swings(run, is_open=any_along(span, (1, 2)), horizon=len(years))
    yearly_plans = (
        Plan(
            ratios=pins.yearly_ratios[year],
            entrants=grade_spans.into_entry_grade(entrants[year], span),
            multipliers=swings.multipliers(year - base)[:, None],
            enrolment=history.enrolment[year],
        )
        for year in years
    )
    enrolment = np.full_like(history.enrolment, np.nan)
    enrolment[base + 1 :] = schools.project(fitted, yearly_plans)

    years_ahead = np.arange(len(enrolment))[:, None, None] - base
    in_swing = (years_ahead > 0) & (years_ahead <= swings.length[:, None])
    return Outlook(pins, averaging, fitted, birth_ratio, births, entrants, in_swing, enrolment)


def follows_ratios(history: SchoolHistory, outlook: Outlook) -> Mask:
    """Mark, by year, school and sex, the projected years outside a swing."""
    return history.ahead[:, None, None] & ~outlook.in_swing & any_along(outlook.fitted.span, 2)


def carried_entry(history: SchoolHistory, outlook: Outlook) -> Mask:
    """Mark, by year, school and sex, the entry grades that no entry and no births give."""
    typed = grade_spans.in_entry_grade(history.enrolment, outlook.fitted.span)
    return follows_ratios(history, outlook) & np.isnan(outlook.entrants) & np.isnan(typed)


def _fit_with_plans(run: Run, history: SchoolHistory, averaging: Averaging, pins: Pins) -> Fit:
    """Fit the ratios, and lay the grades and ratios that the planner entered over them."""
    span = plans.span_ahead(run, history.span, pins.top_grade)
    is_added = span & ~history.span
    fitted = history.fit(history.base, averaging, history.span | span)
    pinned = np.where(known(fitted.ratios), pins.ratios, np.nan)
    return fitted._replace(
        span=span,
        base=np.where(is_added, 0, fitted.base),  # A grade that is added starts empty.
        ratios=np.where(span, fill_missing(pinned, fitted.ratios), np.nan),
        borrowed=fitted.borrowed & span & np.isnan(pinned),
    )
