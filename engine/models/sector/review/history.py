"""Warnings about the past years that a projection rests on."""

from collections.abc import Callable

import numpy as np

from engine.arrays import Mask, any_along
from engine.methods.grades import odd_years
from engine.methods.grades.historic_years import by_cell
from engine.models.sector.drivers import BY_LEVEL, REGION_AND_LEVEL
from engine.models.sector.methods.by_grade import GradeProjection
from engine.models.sector.methods.system import LevelProjection
from engine.models.sector.review.levels import BY_GRADE, LevelReview, base_year, of_grades
from engine.running.run_warning import Harm, Remedy
from engine.running.year_marks import mark_unusual

USE_LAST = Remedy("Use the latest rates", {"pupils.method": "last"})


def review_history(looking: LevelReview) -> None:
    run, method = looking.run, looking.run.options["method"]
    found = {
        id(each.by_grade): odd_years.find(each.by_grade.history, method)
        for each in looking.system.values()
        if each.by_grade
    }

    def warn_of_years(
        find: Callable[[GradeProjection], Mask], problem: str, then: str, harm: Harm
    ) -> None:
        where = looking.marks(of_grades(find), 2)
        if where.any():
            remedy = mark_unusual(run, any_along(where, 2))
            run.warn_at(where, BY_LEVEL, problem, then, harm=harm, grid="UNUSUAL", remedy=remedy)

    warn_of_years(
        lambda level: odd_years.with_all_if_most(found[id(level)].odd, level.history),
        "The projection leans on an unusual year",
        "If schools were shut, or not the same schools reported, mark the year in UNUSUAL. If the "
        "latest year began a lasting change, use the method last. Check lists any slips.",
        Harm.WRONG,
    )
    warn_of_years(
        lambda level: found[id(level)].new_level,
        "A sudden change in the rates was taken to last",
        "That is right after a reform. If the change will pass, mark those years in UNUSUAL.",
        Harm.ASSUMED,
    )
    looking.warn(
        of_grades(lambda level: found[id(level)].gains),
        BY_LEVEL,
        "Most grades gained pupils, as if more schools reported next year",
        "If the same schools were not counted in both years, these rates are wrong.",
        harm=Harm.WRONG,
        grid="DROPRT",
    )

    def set_aside(level: GradeProjection) -> Mask:
        years = found[id(level)]
        is_named = years.odd | years.new_level
        is_named |= np.roll(is_named, -1, axis=0) | years.gains
        odd = odd_years.odd_latest(level.history, "dropout") | by_cell(years.odd_dropout)
        return odd_years.set_aside(level.history, odd) & ~by_cell(is_named)

    if method == "auto":
        looking.warn(
            of_grades(set_aside),
            BY_GRADE,
            "A recent dropout rate is odd, and was set aside",
            "The years around it count instead. If the change will last, use the latest rates.",
            grid="DROPRT",
            remedy=USE_LAST,
        )
    looking.warn(
        _has_one_year,
        REGION_AND_LEVEL,
        "The history is a single year, so its shape was held",
        "Each grade keeps its share of the level. Enter two years in a row to have real rates.",
        grid="ENROL",
    )
    looking.warn(
        _boundary_years,
        BY_LEVEL,
        "Regions were taken to split, merge or exchange pupils",
        "That year's rates are those of all of them together.",
        grid="TOTENROL",
    )
    looking.warn(
        lambda level: (
            of_grades(lambda each: each.history.grades.opens)(level) & by_cell(base_year(level))
        ),
        BY_GRADE,
        "A grade has just opened, and has no rates of its own",
        "It takes those of the grade below. Enter REPEATRT or DROPRT to change that.",
        grid="ENROL",
    )


def _has_one_year(level: LevelProjection) -> Mask:
    figures = level.figures
    is_single = ~figures.has_grades & (figures.years.with_data.sum(axis=0) == 1)
    is_single &= any_along(figures.total > 0, (0, 2))
    if level.by_grade:
        is_single |= any_along(level.by_grade.is_shape_held, 1)
    marks: Mask = is_single & any_along(figures.years.ahead, 0)
    return marks


def _boundary_years(level: LevelProjection) -> Mask:
    marks = np.zeros(level.total.shape[:2], bool)
    for change in level.figures.boundary_changes:
        marks[change.year] |= change.regions
    return marks
