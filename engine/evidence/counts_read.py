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
        is_by_grade = self.variable.dimensions == BY_GRADE
        return is_by_grade and self.variable.name == enrolment_of(self.run.file.model)

    @property
    def is_rough(self) -> bool:
        return self.rough_regions is None or bool(self.rough_regions.size)

    def needs_checking(self) -> bool:
        """Tell whether to go on. The whole check takes longer than a run."""
        if self.is_rough:
            return True
        if not self.is_enrolment:
            return False
        last = timeline.last_position(any_along(known(self.values), (1, 2, 3)))
        past = self.values[: max(int(last), 0) + 1]
        return bool((misplaced_years.copied(past) | misplaced_years.sexes_swapped(past)).any())


def counts_read(runs: Iterable[Run]) -> list[CountsRead]:
    """Gather the counts by year that were entered, and that some module read."""
    found: dict[str, CountsRead] = {}
    for run in runs:
        for name in sorted(run.values_read - found.keys()):
            variable = run.file.variables.get(name)
            if variable and variable.is_count_by_year and (name, ENTERED) in run.file.digests:
                found[name] = _counts_of(run, variable)
        run.entered_counts.clear()
    return list(found.values())


def enrolment_of(model: Model) -> str | None:
    """Name a model's enrolment, which is the first count by sex and grade that it declares."""
    for variable in model.variables.values():
        if variable.is_count and variable.dimensions[-2:] == ("SEX", "GRADE"):
            return variable.name
    return None


def _counts_of(run: Run, variable: Variable) -> CountsRead:
    values = run.entered_counts.get(variable.name)
    if values is None:
        values = run.entered(variable.name)
    if variable.dimensions[:2] != YEAR_AND_REGION:
        return CountsRead(run, variable, values, None)
    return CountsRead(run, variable, values, np.flatnonzero(screening.has_sharp_change(values)))
