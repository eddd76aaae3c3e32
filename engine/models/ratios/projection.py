"""RATIOS: each school's enrolment, from the ratios by which its grades have moved up."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import grade_spans, timeline, trends
from engine.models.ratios import plans, run_warnings
from engine.models.ratios.capacity import against_capacity
from engine.models.ratios.history import SchoolHistory
from engine.models.ratios.methods import progression, schools
from engine.models.ratios.methods.progression import Moves
from engine.models.ratios.methods.schools import Fit
from engine.models.ratios.outlook import Outlook, carried_entry, outlook_of
from engine.models.ratios.ranges import ranges
from engine.models.ratios.review import review
from engine.models.ratios.structure import warn_of_structure
from engine.models.ratios.unused_entries import warn_of_unused_entries
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, Numbers, WholeNumber
from engine.running.run import Run
from labels.messages import plural, say

METHODS = {
    "auto": "recent years count most, and schools lean on each other",
    "mean": "the mean of the yearly ratios",
    "geometric": "their geometric mean",
    "median": "their median, which ignores an odd year",
    "last": "the latest ratio",
    "weighted": "their mean under your weights",
    "pooled": "all who arrived over all who were in the grade below",
}


def calculate(run: Run) -> Results:
    """Project each school, and work out its totals, ranges and use of places."""
    history = SchoolHistory.of(run)
    outlook = outlook_of(run, history, plans.read_pins(run))
    fitted, span, projected = outlook.fitted, outlook.fitted.span, outlook.enrolment
    warn_of_structure(run, history, outlook.pins)
    run_warnings.warn_of_empty_cells(run, history)
    run_warnings.warn_of_spans(run, history)
    run_warnings.warn_of_ratios(run, outlook)
    run_warnings.warn_of_years_ahead(run, history, outlook)
    warn_of_unused_entries(run, history, outlook)

    all_years = fill_missing(history.enrolment, projected)
    gaps = np.concatenate([history.gaps, span & np.isnan(all_years[history.base + 1 :])])
    by_sex = grade_spans.total(all_years, gaps)
    by_school = grade_spans.total(by_sex, any_along(gaps, 3))
    of_all = grade_spans.total(by_school, any_along(gaps, (2, 3)))
    change = ratio(by_sex, by_sex[history.base]) - 1
    has_gap = any_along(gaps[history.base], 2)
    feeders = progression.from_below(fitted.base)
    lowest_grade, highest_grade = plans.lowest_and_highest_grade(run, span)
    results = {
        "ENROL": projected,
        "TOTENROL": by_sex,
        "ALLENROL": of_all,
        "ENTRY": _entry_grade(history, span, all_years),
        "RATIO": fitted.ratios,
        **_yearly_ratios(all_years),
        "BASEFEEDER": np.where(known(fitted.ratios), feeders, np.nan),
        "POOLRATIO": fitted.pooled.ratios[0],
        "POOLFEEDER": fitted.pooled.feeder[0],
        "BIRTHRT": outlook.birth_ratio,
        "BASEBIRTHS": trends.last(outlook.births[: history.base + 2]),
        "BASEENROL": np.where(has_gap, np.nan, fill_missing(by_sex[history.base], 0)),
        "CHANGE": np.where(history.ahead[:, None, None], change, np.nan),
        "HISTORIC": np.where(history.ahead, float(ord("p")), float(ord("h"))),
        "STATUS": _status(fitted),
        "LOWGRADE": lowest_grade,
        "TOPGRADE": highest_grade,
    }
    del all_years, change  # With many schools, memory is short.
    run.summary = _summary(history, outlook)
    results |= against_capacity(run, by_school, history.base)
    results |= ranges(run, history, by_sex, of_all)
    if gaps.any():
        results["MISSING"] = np.where(gaps, 1, np.nan)
    review(run, history, outlook)
    return results


def _yearly_ratios(enrolment: Array) -> dict[str, Array]:
    """Find each year's ratios, and the FEEDER of a ratio of 0, which its formula cannot give."""
    moves = Moves.between(timeline.last_year(enrolment), enrolment)
    results = {"YEARRATIO": moves.ratios}
    if (nobody_arrived := moves.arrived == 0).any():
        results["FEEDER"] = np.where(nobody_arrived, moves.feeder, np.nan)
    return results


def _entry_grade(history: SchoolHistory, span: Mask, enrolment: Array) -> Array:
    """Pick each school's lowest grade. For a closed school, it is the lowest that it ever had."""
    is_closed = ~any_along(span, 2)[..., None]
    ever_taught = any_along(known(history.past), 0)
    return grade_spans.in_entry_grade(enrolment, span | (is_closed & ever_taught))


def _status(fitted: Fit) -> Array:
    """Give each school a letter: c if it is closed, b if it borrows a ratio, and otherwise o."""
    is_closed = ~any_along(fitted.span, (1, 2))
    borrows = any_along(fitted.borrowed, (1, 2))
    return np.select([is_closed, borrows], [ord("c"), ord("b")], ord("o")).astype(float)


def _summary(history: SchoolHistory, outlook: Outlook) -> str:
    """Say how the ratios were averaged, from which year, for how many schools, and on what."""
    averaging, fitted = outlook.averaging, outlook.fitted
    if averaging.method == "auto":
        pupils = np.nansum(fitted.base, axis=(1, 2), keepdims=True)
        growth = (fitted.growth * pupils).sum() / pupils.sum()
        summary = say(
            "auto: smoothed, trend {growth:+.1%}, from {year}",
            growth=growth,
            year=history.base_year,
        )
    else:
        summary = plural(
            len(progression.transitions(history.has_data, averaging.most)),
            "{method} of {count:,} ratio, from {year}",
            "{method} of {count:,} ratios, from {year}",
            method=averaging.method,
            year=history.base_year,
        )
    parts = [summary]
    is_open = any_along(fitted.span, (1, 2))
    if (open_schools := int(is_open.sum())) > 1:
        parts.append(plural(open_schools, "{count:,} school", "{count:,} schools"))
    if closed := int((~is_open).sum()):
        parts.append(say("{count:,} closed", count=closed))
    if not history.included[history.base]:
        parts.append(say("only the pupils of {year} used", year=history.base_year))
    if carried_entry(history, outlook).any():
        parts.append("entry carried on" if averaging.method == "auto" else "entry held")
    return ", ".join(parts)


RATIOS = Module(
    name="RATIOS",
    purpose="Project each school by the ratios at which its grades move up",
    inputs=(
        "ENROL",
        "INCLUDE",
        "ENTRY",
        "BIRTHS",
        "BIRTHRT",
        "RATIO",
        "YEARRATIO",
        "TOPGRADE",
        "SWING",
        "RECOVERY",
        "RECOVERYG",
        "CAPACITY",
        "NEWPLACES",
    ),
    needs=(need("ENROL"),),
    outputs=(
        "ENROL",
        "TOTENROL",
        "TOTENROL_LO",
        "TOTENROL_HI",
        "CHANGE",
        "ENTRY",
        "BIRTHRT",
        "ALLENROL",
        "ALLENROL_LO",
        "ALLENROL_HI",
        "RATIO",
        "YEARRATIO",
        "FEEDER",
        "POOLRATIO",
        "POOLFEEDER",
        "BASEFEEDER",
        "BASEBIRTHS",
        "BASEENROL",
        "LOWGRADE",
        "TOPGRADE",
        "PLACES",
        "SPARE",
        "UTILISATION",
        "FIRSTOVER",
        "STATUS",
        "HISTORIC",
        "MISSING",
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
            lowest=1,
            highest=300,
            help=say(
                "Keep auto for all of them; the auto method takes the last {years}.",
                years=schools.AUTO_YEARS,
            ),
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
            lowest=1,
            highest=30,
            help="With auto, it follows each school's entry grade: 5 for kindergarten, 6 for the "
            "first grade, and so on.",
            when=lambda run: run.has("BIRTHS"),
        ),
        WholeNumber(
            "base_year",
            "Project from which year?",
            lowest=1800,
            highest=2300,
            help="Keep auto for the last year in which ENROL is filled in.",
        ),
    ),
    calculate=calculate,
    corrections=(
        "A year that INCLUDE leaves out no longer sets the entry grade, or bends its trend.",
    ),
)
