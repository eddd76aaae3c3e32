"""The warnings of RATIOS: what it assumed, left out or could not work out."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.methods import grade_spans, timeline
from engine.models.ratios.history import SchoolHistory
from engine.models.ratios.methods.schools import Fit
from engine.running.run import Run
from labels.messages import listing, say

SCHOOL = ["REGION"]
YEAR_AND_SCHOOL = ["PERIOD", "REGION"]
SCHOOL_SEX_AND_GRADE = ["REGION", "SEX", "GRADE"]


def warn_of_empty_cells(run: Run, history: SchoolHistory) -> None:
    """Say how the years, grades and cells of the history that have no figure were taken."""
    past = history.past
    years = run.levels("PERIOD")[: len(past)]
    has_figures = any_along(known(past), (1, 2, 3))
    if (skipped := timeline.since(has_figures) & ~has_figures).any():
        gaps = listing(map(str, years[skipped]))
        run.warn(say("ENROL has a gap at {years}. No ratio spans it.", years=gaps))
    run.warn_at(
        history.gaps[-1],
        SCHOOL_SEX_AND_GRADE,
        say("ENROL is empty in {year}, the base year", year=history.base_year),
        "That class is missing in later years, and so are the totals that hold it. Enter the "
        "figure, or 0.",
    )
    run.warn_at(
        any_along(history.gaps[:-1], (2, 3)),
        YEAR_AND_SCHOOL,
        "Some earlier ENROL is empty, so the year has no total and its ratios were skipped",
        "Check lists the cells.",
    )
    run.warn_at(
        grade_spans.without_a_class(past[-1], history.span),
        SCHOOL_SEX_AND_GRADE,
        say(
            "ENROL is empty in {year} beside a very small class, and was taken as no class",
            year=history.base_year,
        ),
        "If there is one, enter it.",
    )
    run.warn_at(
        history.lapses[-1],
        SCHOOL_SEX_AND_GRADE,
        say(
            "A grade had pupils in {year_before} but none in {year}, so it is no longer projected",
            year_before=years[-2],
            year=history.base_year,
        ),
        "If it is still taught, enter its figure.",
    )
    run.warn_at(
        any_along(history.lapses[:-1], (2, 3)),
        YEAR_AND_SCHOOL,
        "A grade or a school has no pupils for one year, and that year's totals leave it out",
        "If it was open, enter its figures.",
    )


def warn_of_spans(run: Run, history: SchoolHistory) -> None:
    """Name the schools that have a break in their grades, have one sex only, or are closed."""
    span = history.span
    run.warn_at(
        grade_spans.entry_grades(span) & ~grade_spans.lowest(span),
        SCHOOL_SEX_AND_GRADE,
        "The grade below has never had a figure, so this one is projected as an entry grade",
    )
    has_sex = any_along(span, 2)
    is_open = any_along(has_sex, 1)
    run.warn_at(is_open & any_along(~has_sex, 1), SCHOOL, "ENROL has figures for one sex only")
    is_closed = ~is_open
    run.warn_at(
        is_closed,
        SCHOOL,
        say("Closed, with no pupils in {year}, and not projected", year=history.base_year),
        "The table SPANS lists them all." if is_closed.sum() > 1 else "",
    )


def warn_of_ratios(run: Run, fitted: Fit) -> None:
    """Name the ratios that were borrowed, taken as 1, or entered and not used."""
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


def warn_of_plans(
    run: Run, history: SchoolHistory, span: Mask, entrants: Array, in_swing: Mask
) -> None:
    """Say where no plan gives the entry grade, and which entries were not used as plans.

    `entrants` and `in_swing` are by year, school and sex.
    """
    ahead = history.ahead[:, None, None]
    if not ahead.any():
        run.warn("No year follows the history, so nothing was projected. Run until a later year.")
    in_entry_grade = grade_spans.in_entry_grade(history.enrolment, span)
    has_no_figure = np.isnan(fill_missing(entrants, in_entry_grade))
    unplanned = ahead & ~in_swing & any_along(span, 2) & has_no_figure
    if run.options["method"] == "auto":
        problem = (
            "The entry grade was carried on with its trend in the years for which neither ENTRY "
            "nor BIRTHS gives it"
        )
    else:
        problem = (
            "The entry grade was held in the years for which neither ENTRY nor BIRTHS gives it"
        )
    run.warn_at(
        any_along(unplanned, (0, 2)), SCHOOL, problem, "Enter either, if you have the figures."
    )

    entry = run.entered("ENTRY")
    run.warn_at(in_swing & known(entry), "ENTRY", "ENTRY is not used during a swing")
    run.warn_at(
        ~ahead & (np.abs(entry - in_entry_grade) > 0),
        "ENTRY",
        "ENTRY is not used in a historic year",
        "Correct ENROL there.",
    )
    run.warn_at(
        ahead[..., None] & known(history.enrolment),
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
