"""The questions of RATIOS about schools that close, add grades or lose their entry grade."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.methods import grade_spans
from engine.models.ratios.history import SchoolHistory
from engine.models.ratios.methods import growing_schools, progression
from engine.models.ratios.plans import Pins
from engine.running.run import Run
from engine.running.run_warning import Entry, Harm, Remedy
from labels.messages import plural, say

SCHOOL = ["REGION"]
SCHOOL_SEX_AND_GRADE = ["REGION", "SEX", "GRADE"]


def warn_of_structure(run: Run, history: SchoolHistory, pins: Pins) -> None:
    """Name the schools whose grades have just changed, since the history cannot tell the rest."""
    _warn_of_absent_schools(run, history)
    _warn_of_ended_grades(run, history, pins.entry)
    _warn_of_growing_schools(run, history, pins.top_grade)


def _warn_of_absent_schools(run: Run, history: SchoolHistory) -> None:
    """Name the schools that had pupils until the base year. An entered 0 says that one closed."""
    before = int(np.flatnonzero(history.has_figures)[-2])
    is_absent = any_along(history.past[before] > 0, (1, 2)) & ~any_along(history.span, (1, 2))
    remedy = None
    if progression.transitions(history.has_data[: before + 1]):
        year = run.levels("PERIOD")[before]
        label = say("Project from {year}, and keep the later figures", year=year)
        remedy = Remedy(label, {"ratios.base_year": str(year)})
    run.warn_at(
        is_absent & ~history.has_reported,
        SCHOOL,
        say(
            "Closed, or not yet reported for {year}? With no ENROL, it is not projected",
            year=history.base_year,
        ),
        "If it has closed, enter 0 in that year. If it is open, enter its figures, or project "
        "from the year before.",
        harm=Harm.WRONG,
        grid="ENROL",
        remedy=remedy,
    )
    run.warn_at(
        is_absent & history.has_reported,
        SCHOOL,
        say("Closed, with 0 pupils in {year}, and not projected", year=history.base_year),
        grid="ENROL",
    )


def _warn_of_ended_grades(run: Run, history: SchoolHistory, entry: Array) -> None:
    """Name the grades that end in the base year. Below the others, that moves the entry grade."""
    problem = say(
        "A grade had pupils in {year_before} but none in {year}, so it is no longer projected",
        year_before=history.base_year - 1,
        year=history.base_year,
    )
    ended = history.lapses[-1]
    was_entry_grade = ended & ~np.logical_or.accumulate(history.span, axis=-1)
    has_plan = any_along(known(entry[history.ahead]), 0)
    in_doubt = was_entry_grade & ~has_plan[..., None]
    run.warn_at(
        in_doubt,
        SCHOOL_SEX_AND_GRADE,
        problem,
        "The grade above now takes a new class every year. If the school takes no more, enter 0 "
        "in ENTRY. If the grade is still taught, enter its figure.",
        harm=Harm.WRONG,
        grid="ENTRY",
        remedy=_no_more_entrants(run, history, any_along(in_doubt, (1, 2))),
    )
    run.warn_at(
        ended & ~was_entry_grade,
        SCHOOL_SEX_AND_GRADE,
        problem,
        "If it is still taught, enter its figure.",
        grid="ENROL",
    )


def _no_more_entrants(run: Run, history: SchoolHistory, schools: Mask) -> Remedy | None:
    """Offer to wind one school down. Several are unlikely to have the same cause."""
    if schools.sum() != 1 or not history.ahead.any():
        return None
    at = {
        "PERIOD": run.levels("PERIOD")[history.ahead].tolist(),
        "REGION": run.levels("REGION")[schools].tolist(),
    }
    return Remedy("Give the school no more entrants", entries=[Entry("ENTRY", 0, at)])


def _warn_of_growing_schools(run: Run, history: SchoolHistory, top_grade: Array) -> None:
    """Name the schools that are adding grades and have no TOPGRADE."""
    grades = run.levels("GRADE")
    taught = any_along(history.span, 1)
    pupils = grade_spans.total(np.moveaxis(history.past[-2:], 2, -1))
    is_new = ~any_along(known(history.past[:-1]), (0, 2, 3)) & any_along(taught, 1)
    has_added = growing_schools.has_added_a_grade(pupils[0], pupils[1])
    top = growing_schools.highest(taught)
    usual_top = growing_schools.usual_highest(taught[~(is_new | has_added)])[top]
    has_no_like = np.isnan(usual_top)
    is_growing = ((is_new | has_added) & (usual_top > top)) | (has_added & has_no_like)
    is_growing &= np.isnan(top_grade)

    if not is_growing.any():
        return

    has_room = grades[top] < grades[-1]
    final_grade = np.where(has_no_like, grades[-1], grades[0] + usual_top)
    problem = "TOPGRADE is empty for a school that may add a grade each year"
    run.warn_at(
        is_growing & has_room,
        "TOPGRADE",
        problem,
        "It was projected with no more grades. Enter the highest grade that it will teach.",
        harm=Harm.WRONG,
        remedy=_grow_until(run, np.where(is_growing & has_room, final_grade, np.nan)),
    )
    run.warn_at(
        is_growing & ~has_room,
        "TOPGRADE",
        problem,
        "It was projected with no more grades. Enter the highest grade that it will teach, and "
        "widen GRADE if that is higher.",
        harm=Harm.WRONG,
    )


def _grow_until(run: Run, final_grade: Array) -> Remedy | None:
    """Offer to enter TOPGRADE for the schools that have a figure in `final_grade`."""
    schools = run.levels("REGION")
    entries = [
        Entry("TOPGRADE", grade, {"REGION": schools[final_grade == grade].tolist()})
        for grade in sorted(set(final_grade[known(final_grade)].tolist()))
    ]
    if not entries:
        return None
    label = plural(
        len(entries),
        "Add a grade each year, up to grade {grade:g}",
        "Add a grade each year, as far as the other schools go",
        grade=entries[0].value,
    )
    return Remedy(label, entries=entries)
