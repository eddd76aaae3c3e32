"""RATIOS: each school's enrolment, from the ratios by which its grades have moved up."""

import numpy as np

from engine.arrays import Array, Mask, known, prefer, ratio, some
from engine.methods import flows, progression, schools, timeline
from engine.methods.progression import Moves
from engine.methods.schools import Fit, Plan
from engine.modules.declaration import Module, Results, need
from engine.modules.options import Choice, Numbers, WholeNumber
from engine.modules.ratios import plans
from engine.modules.ratios.capacity import against_capacity
from engine.modules.ratios.history import History, into_lowest
from engine.modules.ratios.plans import SCHOOL
from engine.modules.ratios.ranges import ranges
from engine.modules.run import Run
from engine.refusal import counted, listing

METHODS = {"auto": "recent years count most, and schools lean on each other"} | progression.AVERAGES


def calculate(run: Run) -> Results:
    history = History.of(run)
    base, given = history.base, history.enrolment
    averaging = history.averaging(run.options["method"])
    now, span = plans.spans(run, history)
    fitted = history.fit(base, averaging, now | span)
    pinned = np.where(known(fitted.ratios), run.entered("RATIO"), np.nan)
    fitted = fitted._replace(
        span=span,
        base=np.where(now, fitted.base, np.where(span, 0, np.nan)),
        ratios=np.where(span, prefer(pinned, fitted.ratios), np.nan),
        borrowed=fitted.borrowed & span & np.isnan(pinned),
    )
    _warn_of_history(run, history, fitted, now)

    birth_ratio = prefer(run.entered("BIRTHRT"), history.birth_ratio(base, averaging, span))
    entrants = prefer(run.entered("ENTRY"), history.born(span, history.births) * birth_ratio)
    enrolment = _projected(run, history, fitted, entrants)
    enrolment[base] = np.where(now & np.isnan(given[base]), fitted.base, np.nan)
    whole = prefer(given, enrolment)
    totals = schools.total(whole)
    results = {
        "ENROL": enrolment,
        "TOTENROL": totals,
        "ENTRY": schools.in_entry_grade(whole, span),
        "RATIO": fitted.ratios,
        "YEARRATIO": Moves.between(flows.last_year(whole), whole).ratios,
        "POOLRATIO": fitted.pooled[0],
        "BIRTHRT": birth_ratio,
        "CHANGE": ratio(totals, totals[base]) - np.where(_ahead(history), 1, np.nan)[:, None, None],
        "HISTORIC": np.where(_ahead(history), float(ord("p")), float(ord("h"))),
        "STATUS": _status(fitted),
    }
    del whole  # With many schools, memory is short.
    results["LOWGRADE"], results["TOPGRADE"] = plans.ends(run, span)
    run.summary = _summary(run, history, fitted)
    return {
        **results,
        **against_capacity(run, schools.total(totals), base),
        **ranges(run, history, totals),
    }


def _ahead(history: History) -> Mask:
    return np.arange(len(history.enrolment)) > history.base


def _status(fitted: Fit) -> Array:
    cases = [~some(fitted.span, (1, 2)), some(fitted.borrowed, (1, 2))]
    return np.select(cases, [ord("c"), ord("b")], ord("o")).astype(float)


def _projected(run: Run, history: History, fitted: Fit, entrants: Array) -> Array:
    """Enrolment in the years after the base year, with the planner's decisions."""
    base, given, is_open = history.base, history.enrolment, some(fitted.span, (1, 2))
    years = range(base + 1, len(given))
    swings, pinned = plans.swings(run, is_open, len(years)), run.entered("YEARRATIO")
    decided = (
        Plan(
            pinned[t], into_lowest(entrants[t], fitted.span), swings.multipliers(t - base), given[t]
        )
        for t in years
    )
    enrolment = np.full_like(given, np.nan)
    enrolment[base + 1 :] = schools.project(fitted, decided)

    ahead = _ahead(history)[:, None, None]
    swinging = ahead & (np.arange(len(given))[:, None] - base <= swings.length)[..., None]
    if not years:
        run.warn("No year follows the history, so nothing was projected. Run until a later year.")
    unplanned = ahead & ~swinging & is_open[:, None]
    unplanned = unplanned & np.isnan(prefer(entrants, schools.in_entry_grade(given, fitted.span)))
    how = "carried on with its trend" if run.options["method"] == "auto" else "held"
    run.warn_at(
        some(unplanned, (0, 2)),
        SCHOOL,
        f"The entry grade was {how} in the years for which neither ENTRY nor BIRTHS gives it",
    )
    run.warn_at(swinging & known(run.entered("ENTRY")), "ENTRY", "ENTRY is not used during a swing")
    run.warn_at(
        ahead[..., None] & known(given),
        "ENROL",
        "ENROL was entered after the base year",
        "It was kept. If that year is history, enter the rest of it, or set ratios.base_year.",
    )
    run.warn_at(
        ~ahead[..., None] & known(pinned),
        "YEARRATIO",
        "YEARRATIO is not used in a historic year",
        "Correct ENROL, enter RATIO, or leave the year out with INCLUDE.",
    )
    return enrolment


def _warn_of_history(run: Run, history: History, fitted: Fit, now: Mask) -> None:
    years, given = run.levels("PERIOD")[: history.base + 1], history.enrolment[history.base]
    filled = some(known(history.enrolment[: history.base + 1]), (1, 2, 3))
    if (gaps := timeline.since(filled) & ~filled).any():
        run.warn(f"ENROL has a gap at {listing(map(str, years[gaps]))}. No ratio spans it.")
    closed = ~some(now, (1, 2))
    run.warn_at(
        closed,
        SCHOOL,
        f"Closed, with no pupils in {years[-1]}, and not projected",
        "The table SPANS lists them all." * bool(closed.sum() > 1),
    )
    run.warn_at(
        some(fitted.borrowed & known(fitted.pooled), (1, 2)),
        SCHOOL,
        "Too new for a ratio of its own in some grade, so it borrows that of all schools",
        "See the table SPANS, and enter RATIO if you know better.",
    )
    run.warn_at(
        some(fitted.borrowed & np.isnan(fitted.pooled), (0, 1)),
        ["GRADE"],
        "No school has a ratio into these grades, so it was taken as 1",
        "Enter RATIO if you know better.",
    )
    run.warn_at(
        now & np.isnan(given),
        "RATIO",
        f"ENROL is empty in {years[-1]}, between grades that have pupils",
        "It was estimated from the year before. Enter the figure, or 0.",
    )


def _summary(run: Run, history: History, fitted: Fit) -> str:
    method, open_schools = run.options["method"], int(some(fitted.span, (1, 2)).sum())
    used = len(progression.transitions(history.has_data, history.averaging(method).most))
    chose = f"{method} of {counted(used, 'ratio')}"
    if method == "auto":
        pupils = np.nansum(fitted.base, axis=(1, 2), keepdims=True)
        growth = (fitted.growth * pupils).sum() / pupils.sum()
        chose = f"auto: smoothed, entry trend {growth:+.1%} a year"
    return f"{chose}, {counted(open_schools, 'school')}, from {run.levels('PERIOD')[history.base]}"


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
        *("STATUS", "HISTORIC"),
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
            help=f"With auto, all of them, or {schools.AUTO_YEARS} for the auto method.",
        ),
        Numbers(
            "weights",
            "What weights, from the latest ratio to the oldest?",
            help="One for each yearly ratio that is used.",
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
            help="With auto, the last year for which ENROL is filled in.",
        ),
    ),
    calculate=calculate,
)
