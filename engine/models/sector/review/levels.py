"""One warning for what is found in any of the levels."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Mask
from engine.models.sector.level_figures import marks_along_levels
from engine.models.sector.methods.by_grade import GradeProjection
from engine.models.sector.methods.system import LevelProjection, System
from engine.running.run import Run

BY_GRADE = ("PERIOD", "REGION", "SEX", "LEVEL", "GRADE")


@dataclass(frozen=True)
class LevelReview:
    """A run with its projection. It gathers the marks of each level into one warning."""

    run: Run
    system: System

    def marks(self, find: Callable[[LevelProjection], Mask], axis: int = 1) -> Mask:
        found = ((position, find(each)) for position, each in self.system.items())
        return marks_along_levels(self.run, found, axis)

    def warn(
        self,
        find: Callable[[LevelProjection], Mask],
        dimensions: tuple[str, ...],
        problem: str,
        then: str,
        **how: Any,
    ) -> None:
        """Warn of the cells that `find` marks in any level. It leaves LEVEL out of its marks."""
        where = self.marks(find, dimensions.index("LEVEL"))
        self.run.warn_at(where, dimensions, problem, then, **how)


def of_grades(find: Callable[[GradeProjection], Mask]) -> Callable[[LevelProjection], Mask]:
    return lambda level: find(level.by_grade) if level.by_grade else np.array(False)


def base_year(level: LevelProjection) -> Mask:
    years = level.figures.years
    return years.historic & ~years.transitions
