"""What RATIOS assumed, left out or could not work out."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.methods import grade_spans, timeline
from engine.models.ratios.history import History
from engine.models.ratios.methods.schools import Fit
from engine.models.ratios.plans import SCHOOL
from engine.running.run import Run
from labels.messages import listing

CELL = ["REGION", "SEX", "GRADE"]


def of_history(run: Run, history: History) -> None:
    past, span = history.past, history.span
    years, filled = run.levels("PERIOD")[: len(past)], any_along(known(past), (1, 2, 3))
    if (skipped := timeline.since(filled) & ~filled).any():
        run.warn(f"ENROL has a gap at {listing(map(str, years[skipped]))}. No ratio spans it.")
    run.warn_at(
        history.gaps[-1],
        CELL,
        f"ENROL is empty in {years[-1]}, the base year",
        "That class is missing in later years, and so are the totals that hold it. Enter the "
        "figure, or 0.",
    )
    run.warn_at(
        any_along(history.gaps[:-1], (2, 3)),
        ["PERIOD", "REGION"],
        "Some earlier ENROL is empty, so the year has no total and its ratios were skipped",
        "Check lists the cells.",
    )
    run.warn_at(
        grade_spans.without_a_class(past[-1], span),
        CELL,
        f"ENROL is empty in {years[-1]} beside a very small class, and was taken as no class",
        "If there is one, enter it.",
    )
    run.warn_at(
        history.lapses[-1],
        CELL,
        f"A grade had pupils in {years[-2]} but none in {years[-1]}, so it is no longer projected",
        "If it is still taught, enter its figure.",
    )
    run.warn_at(
        any_along(history.lapses[:-1], (2, 3)),
        ["PERIOD", "REGION"],
        "A grade or a school has no pupils for one year, and that year's totals leave it out",
        "If it was open, enter its figures.",
    )
    run.warn_at(
        grade_spans.entry_grades(span) & ~grade_spans.lowest(span),
        CELL,
        "The grade below has never had a figure, so this one is projected as an entry grade",
    )
    sexes = any_along(span, 2)
    run.warn_at(
        any_along(sexes, 1) & any_along(~sexes, 1), SCHOOL, "ENROL has figures for one sex only"
    )
    closed = ~any_along(sexes, 1)
    run.warn_at(
        closed,
        SCHOOL,
        f"Closed, with no pupils in {years[-1]}, and not projected",
        "The table SPANS lists them all." * bool(closed.sum() > 1),
    )


def of_ratios(run: Run, fitted: Fit) -> None:
    run.warn_at(
        any_along(fitted.borrowed & known(fitted.pooled), (1, 2)),
        SCHOOL,
        "Too new for a ratio of its own in some grade, so it borrows that of all schools",
        "See the table SPANS, and enter RATIO if you know better.",
    )
    run.warn_at(
        any_along(fitted.borrowed & np.isnan(fitted.pooled), (0, 1)),
        ["GRADE"],
        "No school has a ratio into these grades, so it was taken as 1",
        "Enter RATIO if you know better.",
    )
    run.warn_at(
        fitted.entry & known(run.entered("RATIO")),
        "RATIO",
        "RATIO is not used in an entry grade",
        "Enter its pupils in ENTRY.",
    )


def of_plans(run: Run, history: History, span: Mask, entrants: Array, swinging: Mask) -> None:
    """`swinging` is by year, school and sex."""
    given, ahead, entry = history.enrolment, history.ahead[:, None, None], run.entered("ENTRY")
    if not ahead.any():
        run.warn("No year follows the history, so nothing was projected. Run until a later year.")
    counted = grade_spans.in_entry_grade(given, span)
    unplanned = ahead & ~swinging & any_along(span, 2) & np.isnan(fill_missing(entrants, counted))
    how = "carried on with its trend" if run.options["method"] == "auto" else "held"
    run.warn_at(
        any_along(unplanned, (0, 2)),
        SCHOOL,
        f"The entry grade was {how} in the years for which neither ENTRY nor BIRTHS gives it",
        "Enter either, if you have the figures.",
    )
    run.warn_at(swinging & known(entry), "ENTRY", "ENTRY is not used during a swing")
    run.warn_at(
        ~ahead & (np.abs(entry - counted) > 0),
        "ENTRY",
        "ENTRY is not used in a historic year",
        "Correct ENROL there.",
    )
    run.warn_at(
        ahead[..., None] & known(given),
        "ENROL",
        "ENROL was entered after the base year",
        "It was kept. If that year is history, enter the rest of it, or set ratios.base_year.",
    )
    run.warn_at(
        ~ahead[..., None] & known(run.entered("YEARRATIO")),
        "YEARRATIO",
        "YEARRATIO is not used in a historic year",
        "Correct ENROL, enter RATIO, or leave the year out with INCLUDE.",
    )
