"""RATIOS: each school's enrolment, from the ratios by which its grades have moved up."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.methods import grade_spans, timeline
from engine.models.ratios import cautions, plans
from engine.models.ratios.capacity import against_capacity
from engine.models.ratios.history import History
from engine.models.ratios.methods import progression, schools
from engine.models.ratios.methods.progression import Moves
from engine.models.ratios.methods.schools import Averaging, Fit, Plan
from engine.models.ratios.ranges import ranges
from engine.refusal import counted
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, Numbers, WholeNumber
from engine.running.run import Run

METHODS = {"auto": "recent years count most, and schools lean on each other"} | progression.AVERAGES


def calculate(run: Run) -> Results:
    history = History.of(run)
    base, ahead = history.base, history.ahead
    averaging = history.averaging(run.options["method"])
    fitted = _fitted(run, history, averaging)
    span, is_open = fitted.span, any_along(fitted.span, 2)[..., None]
    cautions.of_history(run, history)
    cautions.of_ratios(run, fitted)

    birth_ratio = fill_missing(run.entered("BIRTHRT"), history.birth_ratio(base, averaging, span))
    entrants = fill_missing(run.entered("ENTRY"), history.born(span, history.births) * birth_ratio)
    enrolment = _projected(run, history, fitted, entrants)
    whole = fill_missing(history.enrolment, enrolment)
    gaps = np.concatenate([history.gaps, span & np.isnan(whole[base + 1 :])])
    by_sex = grade_spans.total(whole, gaps)
    by_school = grade_spans.total(by_sex, any_along(gaps, 3))
    results = {
        "ENROL": enrolment,
        "TOTENROL": by_sex,
        "ALLENROL": grade_spans.total(by_school, any_along(gaps, (2, 3))),
        "ENTRY": grade_spans.in_entry_grade(
            whole, span | (~is_open & any_along(known(history.past), 0))
        ),
        "RATIO": fitted.ratios,
        "YEARRATIO": Moves.between(timeline.last_year(whole), whole).ratios,
        "POOLRATIO": fitted.pooled[0],
        "BIRTHRT": birth_ratio,
        "CHANGE": np.where(ahead[:, None, None], ratio(by_sex, by_sex[base]) - 1, np.nan),
        "HISTORIC": np.where(ahead, float(ord("p")), float(ord("h"))),
        "STATUS": _status(fitted),
    }
    del whole  # With many schools, memory is short.
    results["LOWGRADE"], results["TOPGRADE"] = plans.ends(run, span)
    run.summary = _summary(run, history, fitted)
    results |= against_capacity(run, by_school, base)
    results |= ranges(run, history, by_sex, results["ALLENROL"])
    if gaps.any():
        results["MISSING"] = np.where(gaps, 1, np.nan)
    return results


def _fitted(run: Run, history: History, averaging: Averaging) -> Fit:
    """With the grades and ratios that the planner entered. A grade that is added starts empty."""
    now = history.span
    span = plans.span_ahead(run, now)
    fitted = history.fit(history.base, averaging, now | span)
    pinned = np.where(known(fitted.ratios), run.entered("RATIO"), np.nan)
    return fitted._replace(
        span=span,
        base=np.where(span & ~now, 0, fitted.base),
        ratios=np.where(span, fill_missing(pinned, fitted.ratios), np.nan),
        borrowed=fitted.borrowed & span & np.isnan(pinned),
    )


def _status(fitted: Fit) -> Array:
    cases = [~any_along(fitted.span, (1, 2)), any_along(fitted.borrowed, (1, 2))]
    return np.select(cases, [ord("c"), ord("b")], ord("o")).astype(float)


def _projected(run: Run, history: History, fitted: Fit, entrants: Array) -> Array:
    """Enrolment in the years after the base year, with the planner's decisions."""
    base, given, span = history.base, history.enrolment, fitted.span
    years = range(base + 1, len(given))
    swings, pinned = (
        plans.swings(run, any_along(span, (1, 2)), len(years)),
        run.entered("YEARRATIO"),
    )
    decided = (
        Plan(
            pinned[year],
            grade_spans.into_entry_grade(entrants[year], span),
            swings.multipliers(year - base)[:, None],
            given[year],
        )
        for year in years
    )
    enrolment = np.full_like(given, np.nan)
    enrolment[base + 1 :] = schools.project(fitted, decided)
    after = np.arange(len(given))[:, None, None] - base
    cautions.of_plans(run, history, span, entrants, (after > 0) & (after <= swings.length[:, None]))
    return enrolment


def _summary(run: Run, history: History, fitted: Fit) -> str:
    method, open_schools = run.options["method"], int(any_along(fitted.span, (1, 2)).sum())
    used = len(progression.transitions(history.has_data, history.averaging(method).most))
    chose = f"{method} of {counted(used, 'ratio')}"
    if method == "auto":
        pupils = np.nansum(fitted.base, axis=(1, 2), keepdims=True)
        growth = (fitted.growth * pupils).sum() / pupils.sum()
        chose = f"auto: smoothed, trend {growth:+.1%}"
    many = f", {open_schools:,} schools" * (open_schools > 1)
    return f"{chose}, from {run.levels('PERIOD')[history.base]}{many}"


RATIOS = Module(
    name="RATIOS",
    purpose="Project each school by the ratios at which its grades move up",
    inputs=(
        *("ENROL", "INCLUDE", "ENTRY", "BIRTHS", "BIRTHRT", "RATIO", "YEARRATIO", "TOPGRADE"),
        *("SWING", "RECOVERY", "RECOVERYG", "CAPACITY", "NEWPLACES"),
    ),
    needs=(need("ENROL"),),
    outputs=(
        *("ENROL", "TOTENROL", "TOTENROL_LO", "TOTENROL_HI", "CHANGE", "ENTRY", "BIRTHRT"),
        *("ALLENROL", "ALLENROL_LO", "ALLENROL_HI", "RATIO", "YEARRATIO", "POOLRATIO"),
        *("LOWGRADE", "TOPGRADE", "PLACES", "SPARE", "UTILISATION", "FIRSTOVER"),
        *("STATUS", "HISTORIC", "MISSING"),
    ),
    options=(
        Choice(
            "method",
            "Average the yearly ratios in which way?",
            METHODS,
            default="auto",
            help="auto was the most accurate on past figures. Back-test compares them on yours.",
        ),
        WholeNumber(
            "years",
            "How many of the latest yearly ratios are used?",
            1,
            300,
            help=f"Keep auto for all of them; the auto method takes the last {schools.AUTO_YEARS}.",
        ),
        Numbers(
            "weights",
            "What weights, from the latest ratio to the oldest?",
            help="One for each pair of adjacent years: four years need three, as in 3,2,1.",
            when=lambda run: run.options["method"] == "weighted",
        ),
        WholeNumber(
            "birth_lag",
            "How many years lie between birth and the entry grade?",
            1,
            30,
            help="With auto, it follows each school's entry grade: 5 for kindergarten, 6 for the "
            "first grade, and so on.",
            when=lambda run: run.has("BIRTHS"),
        ),
        WholeNumber(
            "base_year",
            "Project from which year?",
            1800,
            2300,
            help="Keep auto for the last year in which ENROL is filled in.",
        ),
    ),
    calculate=calculate,
)
