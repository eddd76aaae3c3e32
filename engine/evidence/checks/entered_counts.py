"""What a check is given: the counts that were entered, and how each fits those around it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.methods import grade_spans, outliers
from engine.methods.outliers import Slips
from engine.progress import Progress
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension
from labels.messages import say

READING_SHARE = 0.9  # Of the time that Check takes.
GRAVE_EXCESS = 2.0  # A slip of this many times the most that is let pass can hardly be right.


class EnteredCounts(NamedTuple):
    """Every count by year for which something was entered, by the name of its variable."""

    file: Projection
    entered: Mapping[str, Array]
    slips: Mapping[str, Slips]

    def is_slip(self, name: str) -> Mask:
        """Mark the counts that do not fit those around them."""
        return self.slips[name].excess > 1

    def is_grave_slip(self, name: str) -> Mask:
        return self.slips[name].excess > GRAVE_EXCESS

    def without_slips(self, name: str) -> Array:
        """Copy a variable with each slip put right, so that no check reports it a second time.

        A variable with no entered counts is read from the file as it stands.
        """
        if name not in self.entered:
            return self.file.read(self.file.variables[name])
        return np.where(self.is_slip(name), self.slips[name].expected, self.entered[name])

    def label(self, dimension_name: str, position: int) -> str:
        """Name the level at a position, as a sentence would."""
        dimension = self.file.dimensions[dimension_name]
        return dimension.mention(dimension.levels[position])


def read_counts(file: Projection, progress: Progress) -> EnteredCounts:
    """Read the entered counts, and compare each with those around it."""
    variables = [
        variable
        for variable in file.variables.values()
        if variable.is_count_by_year and ENTERED in file.layers(variable)
    ]
    entered: dict[str, Array] = {}
    slips: dict[str, Slips] = {}
    for number, variable in enumerate(variables):
        done = READING_SHARE * number / len(variables)
        progress(say("Checking {variable}", variable=variable.name), done)
        values = without_untaught(variable, file.read(variable, layers=[ENTERED]))
        if known(values).any():
            entered[variable.name] = values
            slips[variable.name] = slips_in(values, file.dimensions_of(variable))
    return EnteredCounts(file, entered, slips)


def without_untaught(variable: Variable, values: Array) -> Array:
    """Empty the zeros in the grades that a school does not teach."""
    if variable.sparse and variable.dimensions[1:] == ("REGION", "SEX", "GRADE"):
        return grade_spans.taught(values)
    return values


def slips_in(values: Array, dimensions: list[Dimension]) -> Slips:
    """Arrange any variable by year, series, sex and level, find its slips, and arrange them back.

    A level is a grade or an age. In a variable that has both, each pair of them is a series.
    """
    sex_axes = [axis for axis, dimension in enumerate(dimensions) if dimension.kind == "sex"]
    level_axes = [axis for axis, dimension in enumerate(dimensions) if _is_grade_or_age(dimension)]
    sex_axis = sex_axes[0] if sex_axes else None
    level_axis = level_axes[0] if len(level_axes) == 1 else None
    last_axes = [axis for axis in (sex_axis, level_axis) if axis is not None]
    order = [axis for axis in range(values.ndim) if axis not in last_axes] + last_axes

    filled_years = np.flatnonzero(any_along(known(values), tuple(range(1, values.ndim))))
    years = slice(filled_years[0], filled_years[-1] + 1)
    arranged = values[years].transpose(order)
    sexes = 1 if sex_axis is None else dimensions[sex_axis].count
    level = None if level_axis is None else dimensions[level_axis]
    found = outliers.slips(
        arranged.reshape(len(arranged), -1, sexes, 1 if level is None else level.count),
        cohorts=level is not None and level.increment == dimensions[0].years_per_level,
        grades=level is not None and level.name == "GRADE",
    )

    def arranged_back(part: Array) -> Array:
        all_years = np.full_like(values, np.nan)
        all_years[years] = part.reshape(arranged.shape).transpose(np.argsort(order))
        return all_years

    return Slips(arranged_back(found.expected), arranged_back(found.excess))


def _is_grade_or_age(dimension: Dimension) -> bool:
    return dimension.kind == "age" or dimension.name == "GRADE"
