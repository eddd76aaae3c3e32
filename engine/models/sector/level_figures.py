"""Reading what is known of each level, and naming the entries that cannot be used."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Array, Kind, Mask, any_along, fill_missing, known
from engine.methods import timeline
from engine.methods.grades import boundaries, estimation
from engine.methods.grades.historic_years import HistoricYears, by_cell, only_in
from engine.models.sector import population
from engine.models.sector.drivers import entries
from engine.models.sector.methods.figures import (
    Drivers,
    Level,
    LevelFigures,
    LevelPopulation,
    with_unreported_as_none,
    years_of_absence,
    years_of_totals,
)
from engine.models.sector.population import Population
from engine.models.sector.structure import read_levels
from engine.running.run import Run, at_levels

DRIVERS = ("REPEATRT", "DROPRT", "ENTRT", "TRANSRT", "GER", "FEEDRATIO")  # In the order of Drivers.
INPUTS = (
    *("ENROL", "NREPEAT", "TOTENROL", "ENTAGE", "DURATION", "FEEDER", "HISTORIC", "UNUSUAL"),
    *DRIVERS,
    *population.INPUTS,
)


class Assumed(NamedTuple):
    """What was taken for granted in reading one level."""

    has_no_repeaters: Mask  # By region, sex and grade.
    is_lacking: Mask  # By region: other regions have the level, and this has no figure for it.


class Inputs(NamedTuple):
    levels: list[LevelFigures]  # Each after its feeder.
    assumed: dict[int, Assumed]  # By the position of the level.
    population: Population


class _Counts(NamedTuple):
    """The entries for all the levels together."""

    enrolment: Array
    repeaters: Array
    total: Array
    letters: Array  # Of HISTORIC.
    is_unusual: Mask
    has_any_grades: Mask  # By year and region.
    drivers: list[Array]


def read_inputs(run: Run) -> Inputs:
    """Read the levels that have pupils."""
    enrolment, total = run.read("ENROL"), run.read("TOTENROL")
    is_used = any_along(known(enrolment), (0, 1, 2, 4)) | any_along(known(total), (0, 1, 2))
    levels = read_levels(run, enrolment, is_used)
    if not levels:
        run.refuse_at(
            np.array(True),
            [],
            "ENROL and TOTENROL have no figure at the present levels",
            "Enter some, or bring the hidden years and levels back under Define.",
        )
    counts = _Counts(
        enrolment=enrolment,
        repeaters=run.read("NREPEAT"),
        total=total,
        letters=run.entered("HISTORIC"),
        is_unusual=run.entered("UNUSUAL") == ord("y"),
        has_any_grades=np.any(
            [timeline.years_with_data(enrolment[:, :, :, each.position]) for each in levels], axis=0
        ),
        drivers=[entries(run, name) for name in DRIVERS],
    )
    run.refuse_at(
        (counts.drivers[0][: len(total)] + counts.drivers[1][: len(total)]) > 1 + 1e-9,
        "DROPRT",
        "REPEATRT and DROPRT add up to more than 100%",
        "Lower one of them.",
    )
    people = population.read_population(run, levels)
    read = [
        _of_level(run, level, counts, children)
        for level, children in zip(levels, population.of_levels(run, people, levels), strict=True)
    ]
    assumed = {figures.level.position: each for figures, each in read}
    return Inputs([figures for figures, _ in read], assumed, people)


def along_levels(run: Run, parts: Mapping[int, Array], axis: int) -> Array:
    """Set the arrays of some levels side by side, along a new axis. Any grades come after it."""
    return _side_by_side(run, parts, axis, empty=np.float64(np.nan))


def marks_along_levels(run: Run, marks: Iterable[tuple[int, Mask]], axis: int) -> Mask:
    """Do as `along_levels` does, for marks of which there may be none."""
    parts = {position: part for position, part in marks if part.any()}
    return _side_by_side(run, parts, axis, empty=np.False_) if parts else np.array(False)


def _side_by_side(
    run: Run, parts: Mapping[int, NDArray[Kind]], axis: int, empty: Kind
) -> NDArray[Kind]:
    shape = next(iter(parts.values())).shape
    grades, has_grades = run.dimensions["GRADE"], len(shape) > axis
    grade_axis = (grades.count,) if has_grades else ()
    whole = np.full((*shape[:axis], run.dimensions["LEVEL"].count, *grade_axis), empty)
    for position, part in parts.items():
        if has_grades:
            shown = part[..., grades.start - 1 : grades.last]
            whole[..., position, : shown.shape[-1]] = shown
        else:
            whole[..., position] = part
    return whole


def _of_level(
    run: Run, level: Level, counts: _Counts, children: LevelPopulation
) -> tuple[LevelFigures, Assumed]:
    def own(values: Array) -> Array:
        part = values[:, :, :, level.position]
        held, wanted = run.dimensions["GRADE"].levels, range(1, level.duration + 1)
        if part.ndim < 4:
            return part
        is_within = held.start == 1 and len(held) >= len(wanted)
        part = part[..., : len(wanted)] if is_within else at_levels(part, 3, held, wanted)
        # Neither keeps the array of all levels in memory.
        return part.copy() if known(part).any() else np.broadcast_to(np.nan, part.shape)

    enrolment, total = own(counts.enrolment), own(counts.total)
    has_data = timeline.years_with_data(enrolment)
    has_grades = any_along(has_data, 0)
    has_data |= ~has_grades & years_of_totals(any_along(known(total), 2), counts.has_any_grades)
    letters = counts.letters[..., level.position]

    def history(with_data: Mask) -> HistoricYears:
        historic = timeline.historic_years(with_data, letters == ord("h"), letters == ord("p"))
        return HistoricYears(historic, with_data & historic)

    years = history(has_data)
    # A total stands as the first grade, so that splits and closures are found in either.
    pupils = np.where(has_grades[:, None, None], enrolment, np.nan)
    pupils[..., 0] = np.where(has_grades[:, None], pupils[..., 0], total)
    pupils = only_in(years.historic, pupils)
    changes = boundaries.find_changes(pupils)
    is_lacking = ~any_along(has_data, 0)
    is_absent = years_of_absence(pupils, years, changes)
    is_absent |= is_lacking & any_along(years.with_data, 1)[:, None]
    if is_absent.any():
        enrolment = fill_missing(enrolment, np.where(by_cell(is_absent & has_grades), 0, np.nan))
        total = fill_missing(total, np.where((is_absent & ~has_grades)[..., None], 0, np.nan))
        years = history(has_data | is_absent)

    past = only_in(years.with_data, enrolment)
    repeaters = estimation.with_none_in_new_grades(own(counts.repeaters), past)
    repeaters, has_no_repeaters = with_unreported_as_none(only_in(years.historic, repeaters), past)
    figures = LevelFigures(
        level=level,
        year_numbers=run.levels("PERIOD").astype(float),
        years=years,
        is_unusual=counts.is_unusual & years.historic,
        has_grades=has_grades,
        boundary_changes=changes,
        enrolment=enrolment,
        repeaters=repeaters,
        total=total,
        population=children,
        drivers=Drivers(*map(own, counts.drivers)),
    )
    return figures, Assumed(has_no_repeaters, is_lacking)
