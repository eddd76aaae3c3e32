"""A definition's axes over one file or several, and the figures that fill them."""

from collections.abc import Mapping
from contextlib import ExitStack

import numpy as np

from engine.arrays import Array, Mask, known, ratio
from engine.refusal import Refusal, look_up
from engine.reports.axes import (
    Grouping,
    complete_layout,
    group_levels,
    shared_axis,
    with_years_of_plan,
)
from engine.reports.figures import figures_of
from engine.reports.library import FILE, VARIABLE, Definition
from engine.reports.table import PERCENT_MARK, TOTAL, Axis, Heading
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import say


class Crosstab:
    """The axes of a table, shared by all its files. The first file gives the variables."""

    def __init__(
        self, files: list[Projection], definition: Definition, at: Mapping[str, str]
    ) -> None:
        check_one_model(files)
        self.files = files
        self.variables = [files[0].variable(name) for name in definition.variables]
        self._dimensions = list(
            dict.fromkeys(name for variable in self.variables for name in variable.dimensions)
        )
        self.at = with_years_of_plan(
            files[0], _choices_by_dimension(definition, at, self._dimensions)
        )
        self.definition = complete_layout(definition, self.variables, self.at)
        self._groupings = [self._groupings_of(file) for file in files]
        self.axes = {name: self._axis(name) for name in self.definition.placed}
        # What the values of text variables stand for. It is filled as the figures are read.
        self.texts: dict[float, str] = {}

    def figures(self) -> tuple[Array, Mask]:
        """Read the values, and which of them are projected, with the files as one more axis."""
        axis_names = [*self.axes, FILE]
        shape = [*(len(axis.headings) for axis in self.axes.values()), len(self.files)]
        Projection.check_size(self.definition.name, shape, self._dimensions)
        values = np.full(shape, np.nan)
        projected = np.zeros(shape, bool)
        for file_number, file in enumerate(self.files):
            groupings = self._groupings[file_number]
            positions = self._heading_positions(groupings)
            positions[FILE] = [file_number]
            with file.reading():
                for variable_number, ours in enumerate(self.variables):
                    variable = _same_variable_in(file, ours)
                    positions[VARIABLE] = [variable_number]
                    box = np.ix_(*(positions[name] for name in axis_names))
                    values[box], projected[box] = figures_of(file, variable, groupings, axis_names)
                    if variable.is_text:
                        self._remember_texts(file, variable, values[box])
        if self.definition.percent:
            values = self._shares(values)
        return values, projected

    def replicates(self) -> Array:
        """Read the values of each replicate, along a new first axis.

        They are missing for a file that has fewer replicates than another.
        """
        counts = np.array([self._replicate_count(file) for file in self.files])
        if not counts.any():
            return np.empty((0, *[1] * len(self.axes), len(self.files)))
        replicates = []
        for number in range(1, counts.max() + 1):
            with ExitStack() as stack:
                for file in self.files:
                    stack.enter_context(file.replicate(number))
                values, _ = self.figures()
            replicates.append(np.where(number <= counts, values, np.nan))
        return np.array(replicates)

    def _groupings_of(self, file: Projection) -> dict[str, Grouping]:
        return {
            name: group_levels(file.dimension(name), self.definition, self.at)
            for name in self._dimensions
        }

    def _axis(self, name: str) -> Axis:
        if name == VARIABLE:
            return _variable_axis(self.variables, self.definition)
        dimensions = [file.dimensions[name] for file in self.files]
        groupings = [by_dimension[name] for by_dimension in self._groupings]
        return shared_axis(dimensions, groupings, self.definition, self.at)

    def _heading_positions(self, groupings: Mapping[str, Grouping]) -> dict[str, list[int]]:
        """Find where one file's headings stand along each of the shared axes."""
        positions = {}
        for name, grouping in groupings.items():
            if name in self.axes:
                by_key = self.axes[name].positions()
                positions[name] = [by_key[heading.key] for heading in grouping.headings]
        return positions

    def _remember_texts(self, file: Projection, variable: Variable, values: Array) -> None:
        for value in set(values[known(values)].tolist()):
            self.texts[value] = file.show(variable, value)

    def _replicate_count(self, file: Projection) -> int:
        return max(file.replicates(_same_variable_in(file, ours)) for ours in self.variables)

    def _shares(self, values: Array) -> Array:
        """Divide each figure by its total over the dimension that the definition names."""
        name = self.definition.percent
        are_counts = all(variable.is_count for variable in self.variables)
        if name not in self.axes or name in self.at or not are_counts:
            raise Refusal(
                say(
                    "{definition} cannot be shown as percentages of {dimension}. That needs "
                    "counts, with every level of {dimension} in the rows, columns or pages.",
                    definition=self.definition.name,
                    dimension=name,
                )
            )
        axis = list(self.axes).index(name)
        total_position = self.axes[name].positions().get(TOTAL)
        if total_position is None:
            whole = values.sum(axis, keepdims=True)
        else:
            whole = values.take([total_position], axis)
        return ratio(values, whole)


def check_one_model(files: list[Projection]) -> None:
    file, *others = files
    for other in others:
        if other.model.name != file.model.name:
            raise Refusal(
                say(
                    "{other} is for the model {other_model}, and {path} for {model}. "
                    "Compare files of one model.",
                    other=other.path,
                    other_model=other.model.name,
                    path=file.path,
                    model=file.model.name,
                )
            )


def _choices_by_dimension(
    definition: Definition, at: Mapping[str, str], dimensions: list[str]
) -> dict[str, str]:
    """Merge the levels that the definition and the user choose, under their dimensions' names."""
    names = {name: name for name in dimensions}
    choices = {}
    for typed_name, choice in (*definition.at.items(), *at.items()):
        missing = say(
            "There is no dimension in {definition} called {name!r}.",
            definition=definition.name,
            name=typed_name,
        )
        choices[look_up(typed_name, names, missing)] = choice
    return choices


def _same_variable_in(file: Projection, ours: Variable) -> Variable:
    """Find a file's own definition of a variable. Refuse one that cannot be compared with ours."""
    theirs = file.variables.get(ours.name)
    if (
        theirs is None
        or theirs.dimensions != ours.dimensions
        or theirs.is_rate != ours.is_rate
        or theirs.is_text != ours.is_text
    ):
        raise Refusal(
            say(
                "{path} has no variable {variable} like this file's. Define it there too.",
                path=file.path,
                variable=ours.name,
            )
        )
    return theirs


def _variable_axis(variables: list[Variable], definition: Definition) -> Axis:
    """Give each variable a heading. Where the units differ, that of a rate ends in (%)."""
    units_differ = len({variable.unit for variable in variables}) > 1
    headings = []
    for variable in variables:
        label = definition.headings.get(variable.name, variable.description)
        if units_differ and variable.is_rate and "%" not in label:
            label += PERCENT_MARK
        headings.append(Heading(variable.name, label))
    return Axis(VARIABLE, "", headings, shown=len(headings) > 1)
