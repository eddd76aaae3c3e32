"""The warnings of RATIOS: what it assumed, left out or could not work out."""

import numpy as np

from engine.arrays import any_along, known, ratio
from engine.methods import grade_spans, timeline
from engine.models.ratios.history import SchoolHistory
from engine.models.ratios.outlook import Outlook, carried_entry
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from labels.messages import listing, say

SCHOOL = ["REGION"]
YEAR_AND_SCHOOL = ["PERIOD", "REGION"]
SCHOOL_SEX_AND_GRADE = ["REGION", "SEX", "GRADE"]
STEADY = 0.1  # An entry grade that moves by less in two years has no clear trend.


def warn_of_empty_cells(run: Run, history: SchoolHistory) -> None:
    """Say how the years, grades and cells of the history that have no figure were taken."""
    past = history.past
    years = run.levels("PERIOD")[: len(past)]
    has_figures = history.has_figures
    if (skipped := timeline.since(has_figures) & ~has_figures).any():
        gaps = listing(map(str, years[skipped]))
        run.warn(say("ENROL has a gap at {years}. No ratio spans it.", years=gaps))
    run.warn_at(
        history.gaps[-1],
        SCHOOL_SEX_AND_GRADE,
        say("ENROL is empty in {year}, the base year", year=history.base_year),
        "That class is missing in later years, and so are the totals that hold it. Enter the "
        "figure, or 0.",
        harm=Harm.MISSING,
        grid="ENROL",
    )
    run.warn_at(
        any_along(history.gaps[:-1], (2, 3)),
        YEAR_AND_SCHOOL,
        "Some earlier ENROL is empty, so the year has no total and its ratios were skipped",
        "Check lists the cells.",
        harm=Harm.MISSING,
        grid="ENROL",
    )
    run.warn_at(
        grade_spans.without_a_class(past[-1], history.span),
        SCHOOL_SEX_AND_GRADE,
        say(
            "ENROL is empty in {year} beside a very small class, and was taken as no class",
            year=history.base_year,
        ),
        "If there is one, enter it.",
        grid="ENROL",
    )
    run.warn_at(
        any_along(history.lapses[:-1], (2, 3)),
        YEAR_AND_SCHOOL,
        "A grade or a school has no pupils for one year, and that year's totals leave it out",
        "If it was open, enter its figures.",
        harm=Harm.MISSING,
        grid="ENROL",
    )


def warn_of_spans(run: Run, history: SchoolHistory) -> None:
    """Name the schools that have a break in their grades, or have one sex only."""
    span = history.span
    run.warn_at(
        grade_spans.entry_grades(span) & ~grade_spans.lowest(span),
        SCHOOL_SEX_AND_GRADE,
        "The grade below has never had a figure, so this one is projected as an entry grade",
        grid="ENROL",
    )
    has_sex = any_along(span, 2)
    is_open = any_along(has_sex, 1)
    run.warn_at(
        is_open & any_along(~has_sex, 1), SCHOOL, "ENROL has figures for one sex only", grid="ENROL"
    )


def warn_of_ratios(run: Run, outlook: Outlook) -> None:
    """Name the ratios that were borrowed, or taken as 1."""
    fitted = outlook.fitted
    is_planned_to_grow = known(outlook.pins.top_grade)  # Its new grades can have no ratio.
    run.warn_at(
        any_along(fitted.borrowed & known(fitted.pooled.ratios), (1, 2)) & ~is_planned_to_grow,
        SCHOOL,
        "Too new for a ratio of its own in some grade, so it borrows that of all schools",
        "See the table SPANS, and enter RATIO if you know better.",
        grid="RATIO",
    )
    run.warn_at(
        any_along(fitted.borrowed & np.isnan(fitted.pooled.ratios), (0, 1)),
        ["GRADE"],
        "No school has a ratio into these grades, so it was taken as 1",
        "Enter RATIO if you know better.",
        grid="RATIO",
    )


def warn_of_years_ahead(run: Run, history: SchoolHistory, outlook: Outlook) -> None:
    """Say if no year was projected, ENROL was typed into one, or a trend was passed over."""
    if not history.ahead.any():
        run.warn(
            "No year follows the history, so nothing was projected. Run until a later year.",
            Harm.MISSING,
            Remedy("Project five years", {"run.until": str(history.base_year + 5)}),
        )
    is_chosen = run.options["base_year"] is not None
    run.warn_at(
        history.ahead[:, None, None, None] & known(history.enrolment),
        "ENROL",
        "ENROL was entered after the base year",
        "It was kept. If that year is history, enter the rest of it, or set ratios.base_year.",
        remedy=Remedy("Project from the last full year", {"ratios.base_year": "auto"})
        if is_chosen
        else None,
    )
    if run.options["method"] != "auto" and history.base >= 2:
        past = history.usable_until(history.base)[-3:]
        first, second, last = grade_spans.in_entry_grade(past, outlook.fitted.span)
        has_trend = ((last - second) * (second - first) > 0) & (
            np.abs(ratio(last, first) - 1) > STEADY
        )
        run.warn_at(
            any_along(carried_entry(history, outlook) & has_trend, (0, 2)),
            SCHOOL,
            "The entry grade was held, although it has been rising or falling",
            "Enter ENTRY or BIRTHS, if you have the figures.",
            grid="ENTRY",
            remedy=Remedy("Follow the trend, with auto", {"ratios.method": "auto"}),
        )
