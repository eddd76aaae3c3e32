"""Projecting all the levels, each after its feeder: from today, or from a year of the past."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.methods import backtesting, timeline
from engine.methods.backtesting import GeneralMargin
from engine.methods.grades import boundaries, ranges
from engine.methods.grades.historic_years import only_in
from engine.models.sector.methods.by_grade import GradeProjection, project_grades
from engine.models.sector.methods.by_total import TotalProjection, project_total
from engine.models.sector.methods.figures import LevelFigures

# Fitted to the errors of auto in half of the countries of benchmarks/sector_accuracy.py.
GRADES_FROM_CHILDREN = GeneralMargin(least=0.004, chance=0.16, size_power=0.2, growth=0.7)
GRADES_FROM_FEEDER = GeneralMargin(least=0.015, chance=0.12, size_power=0.2, growth=0.8)
TOTAL_FROM_FEEDER = GeneralMargin(least=0.05, chance=0.12, size_power=0.2, growth=0.9)
# Wider than such a fit, which was too narrow for tertiary education in the other half.
TOTAL_FROM_CHILDREN = GeneralMargin(least=0.07, chance=0.24, size_power=0.2, growth=0.7)


class LevelProjection(NamedTuple):
    """A level in every year. It may have grades in some regions, and totals only in others."""

    figures: LevelFigures
    by_grade: GradeProjection | None
    by_total: TotalProjection | None
    total: Array  # By year, region and sex.


System = Mapping[int, LevelProjection]  # By the position of the level.


def project(levels: Sequence[LevelFigures], method: str) -> System:
    """Project the levels, which come after their feeders."""
    system: dict[int, LevelProjection] = {}
    for figures in levels:
        feeder = figures.level.feeder
        feeding = None if feeder is None else system[feeder].by_grade
        total = nobody = np.full(figures.total.shape, np.nan)
        by_grade = by_total = None
        if figures.has_grades.any():
            by_grade = project_grades(figures, feeding.leavers if feeding else nobody, method)
            total = by_grade.enrolment.sum(axis=-1)
        if not figures.has_grades.all():
            last_grade = feeding.enrolment[..., -1] if feeding else nobody
            by_total = project_total(figures, last_grade, method)
            total = fill_missing(by_total.total, total)
        system[figures.level.position] = LevelProjection(figures, by_grade, by_total, total)
    return system


def past_record(figures: LevelFigures, most_origins: int | None = None) -> backtesting.PastRecord:
    """Give a level's totals to score against, as one grade, and the origins of each region."""
    total = figures.past_total
    has_data = any_along(known(total), 2) & ~figures.is_unusual
    has_data &= ~boundaries.absent(figures.boundary_changes, has_data.shape)
    return backtesting.PastRecord(total[..., None], backtesting.origins_of(has_data, most_origins))


def forecasts(
    levels: Sequence[LevelFigures], method: str, longest: int
) -> list[backtesting.Forecast]:
    """Make each level's forecast of its total, for at most `longest` years ahead.

    It stops at an unusual year or a change of boundaries, which say nothing of the method.
    """
    years_of_history = max(int(each.years.historic.sum(axis=0).max()) for each in levels)

    @cache
    def from_origin(origin: int) -> dict[int, Array]:
        end = min(origin + 1 + longest, years_of_history)
        system = project([figures.as_known_at(origin, end) for figures in levels], method)
        return {position: each.total[origin + 1 :].copy() for position, each in system.items()}

    def of_level(figures: LevelFigures) -> backtesting.Forecast:
        is_break = figures.is_unusual.copy()
        for change in figures.boundary_changes:
            is_break[change.year] |= change.regions

        def forecast(origin: int, horizon: int) -> Array:
            is_sound = ~timeline.since(is_break[origin + 1 : origin + 1 + horizon])
            total = from_origin(origin)[figures.level.position][:horizon]
            return only_in(is_sound, total)[..., None]

        return forecast

    return [of_level(figures) for figures in levels]


def log_margins(system: System, method: str) -> dict[int, tuple[Array, Mask]]:
    """Find half the width of each level's 80% range, and the series that have no record for it."""
    levels = [each.figures for each in system.values()]
    found = {}
    for each, forecast in zip(
        system.values(), forecasts(levels, method, backtesting.RANGE_HORIZON), strict=True
    ):
        figures = each.figures
        past = backtesting.past_totals(past_record(figures, backtesting.RANGE_ORIGINS), forecast)
        margin = np.full(each.total.shape, np.nan)
        is_general = np.zeros(each.total.shape[1:], bool)
        for general, applies in _general_margins(each):
            if applies.any():
                scale = backtesting.own_error_scale(past, general)
                is_general |= applies & np.isnan(scale[0])
                width = ranges.log_margins(
                    figures.years, each.total, fill_missing(scale, 1), general
                )
                margin = np.where(applies, width, margin)
        found[figures.level.position] = margin, is_general
    return found


def _general_margins(projection: LevelProjection) -> list[tuple[GeneralMargin, Mask]]:
    """Pair each way of projecting with the series, by region and sex, that it was used for."""
    has_grades = projection.figures.has_grades[:, None]
    is_fed = np.zeros(projection.total.shape[1:], bool)
    if projection.by_grade:
        is_fed |= has_grades & any_along(known(projection.by_grade.candidates), 0)
    if projection.by_total:
        is_fed |= any_along(known(projection.by_total.feed_sum), 0)
    return [
        (GRADES_FROM_CHILDREN, has_grades & ~is_fed),
        (GRADES_FROM_FEEDER, has_grades & is_fed),
        (TOTAL_FROM_FEEDER, ~has_grades & is_fed),
        (TOTAL_FROM_CHILDREN, ~has_grades & ~is_fed),
    ]
