"""The public places available: as entered, or as many as were filled lately."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.methods import timeline
from engine.models.demand import unusual
from engine.models.demand.methods import places
from engine.models.demand.school_structure import SchoolStructure
from engine.models.demand.years import Years
from engine.running.run import Run
from engine.running.run_warning import Harm

LOCATION_AXIS, GRADE_AXIS = 2, 3  # Of PUBENROL, after year and region.


def places_available(
    run: Run, years: Years, structure: SchoolStructure, public: Array, new_borders: Mask
) -> Array:
    """Hold each entered CAPACITY until the next. Before any, take the highest recent enrolment.

    Enrolment from before a region's `new_borders` is that of other schools, and does not count.
    """
    enrolled = structure.by_level(_with_unopened_grades(public))
    given = run.read("CAPACITY")
    entered = timeline.carried_forward(given)
    run.warn_at(
        new_borders[..., None] & (entered > 0) & ~timeline.up_to(known(given)),
        "CAPACITY",
        "CAPACITY is held from before a region split or merged",
        "Enter the places that each region has had since.",
        harm=Harm.WRONG,
    )
    from_base = years.from_base[..., None]
    recent = places.recent_years(years.historic, run.options["capacity_years"])[..., None]
    recent &= (np.arange(len(recent))[:, None] >= timeline.last_position(new_borders))[..., None]
    # A year that lacks a location still shows that the schools held at least the rest.
    counted = recent & any_along(known(enrolled), LOCATION_AXIS)
    usual = counted & ~years.unusual[..., None]
    counted = np.where(any_along(usual, 0), usual, counted)
    lacks_location = any_along(np.isnan(enrolled), LOCATION_AXIS)
    rests_on_enrolment = any_along(from_base & np.isnan(entered), 0)
    run.warn_at(
        counted & lacks_location & rests_on_enrolment,
        "CAPACITY",
        "PUBENROL lacks a location in a year that sets CAPACITY",
        "CAPACITY may be too low. Complete the year, or enter CAPACITY.",
        grid="PUBENROL",
    )
    pupils = np.nansum(enrolled, axis=LOCATION_AXIS)
    highest = places.highest(pupils, counted)
    unusual.note_use(run, recent & rests_on_enrolment & (pupils > highest))
    return fill_missing(entered, np.where(from_base, highest, np.nan))


def _with_unopened_grades(public: Array) -> Array:
    """Put 0 in a grade for the years before its first figure, where other grades have theirs."""
    has_figure = any_along(known(public), LOCATION_AXIS)
    opens_later = ~timeline.since(has_figure) & any_along(has_figure, 0)
    is_unopened = opens_later & any_along(has_figure, -1)[..., None]
    return np.where(is_unopened[:, :, None], 0, public)
