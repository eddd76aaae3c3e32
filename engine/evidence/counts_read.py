"""The entered counts that a run has read, and a quick look at whether they need checking."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, any_along, known
from engine.methods import misplaced_years, screening, timeline
from engine.running.run import Run
from engine.store.contents import ENTERED
from engine.store.model import Model
from engine.store.variable import Variable

YEAR_AND_REGION = ("PERIOD", "REGION")
BY_GRADE = (*YEAR_AND_REGION, "SEX", "GRADE")


class CountsRead(NamedTuple):
    """One variable's entries, and the first module that read them."""

    run: Run
    variable: Variable
    values: Array
    rough_regions: Integers | None  # Those that could hide a grave slip. None if it has no regions.

    @property
    def is_enrolment(self) -> bool:
        """Whether it is the model's enrolment, by year, region, sex and grade."""
        return is_by_grade(self.variable) and self.variable.name == enrolment_of(
            self.run.file.model
        )

    @property
    def is_rough(self) -> bool:
        return self.rough_regions is None or bool(self.rough_regions.size)

    @property
    def years(self) -> slice:
        """The years up to the last that has a figure."""
        has_figures = any_along(known(self.values), tuple(range(1, self.values.ndim)))
        return slice(max(int(timeline.last_position(has_figures)), 0) + 1)

    def needs_checking(self) -> bool:
        """Tell whether to go on. The whole check takes longer than a run."""
        if self.is_rough:
            return True
        if not self.is_enrolment:
            return False
        past = grades_in_a_row(self.values[self.years])
        return bool((misplaced_years.copied(past) | misplaced_years.sexes_swapped(past)).any())


def counts_read(runs: Iterable[Run]) -> list[CountsRead]:
    """Gather the counts by year that were entered, and that some module read."""
    found: dict[str, CountsRead] = {}
    for run in runs:
        variables, digests = run.file.variables, run.file.digests
        for name in sorted(run.values_read - found.keys()):
            variable = variables.get(name)
            is_entered = (name, ENTERED) in digests and name not in run.file.model.drivers
            if variable and variable.is_count_by_year and is_entered:
                found[name] = _counts_of(run, variable)
        run.entered_counts.clear()
    return list(found.values())


def enrolment_of(model: Model) -> str | None:
    """Name a model's enrolment, which is the first count by sex and grade that it declares."""
    for variable in model.variables.values():
        if variable.is_count and (
            variable.dimensions[-2:] == BY_GRADE[-2:] or is_by_grade(variable)
        ):
            return variable.name
    return None


def is_by_grade(variable: Variable) -> bool:
    """Tell whether a variable is by year, region, sex and grade, and at most by level too."""
    return tuple(name for name in variable.dimensions if name != "LEVEL") == BY_GRADE


def grades_in_a_row(enrolment: Array) -> Array:
    """Put the grades of all the levels, if there are any, along one axis."""
    return enrolment.reshape(*enrolment.shape[:3], -1)


def _counts_of(run: Run, variable: Variable) -> CountsRead:
    values = run.entered_counts.get(variable.name)
    if values is None:
        values = run.entered(variable.name)
    if variable.dimensions[:2] != YEAR_AND_REGION:
        return CountsRead(run, variable, values, None)
    return CountsRead(run, variable, values, np.flatnonzero(screening.has_sharp_change(values)))
