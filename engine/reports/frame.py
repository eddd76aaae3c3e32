"""A definition's axes over one file or several, and the figures that fill them."""

from collections.abc import Mapping
from contextlib import ExitStack

import numpy as np

from engine.arrays import Array, Mask, known, ratio
from engine.refusal import Refusal, look_up
from engine.reports.axes import axis_of, completed, cut, positions
from engine.reports.figures import figures_of
from engine.reports.library import FILE, VARIABLE, Definition
from engine.reports.table import TOTAL, Axis, Heading
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import say


class Frame:
    def __init__(
        self, files: list[Projection], definition: Definition, at: Mapping[str, str]
    ) -> None:
        file, self.files = files[0], files
        for other in files:
            if other.model.name != file.model.name:
                raise Refusal(
                    f"{other.path} is for the model {other.model.name}, and {file.path} for "
                    f"{file.model.name}. Compare files of one model."
                )
        self.variables = [file.variable(name) for name in definition.variables]
        used = {name: name for variable in self.variables for name in variable.dimensions}
        asked = [*definition.at.items(), *at.items()]
        self.at = {
            look_up(
                k,
                used,
                say(
                    "There is no dimension in {definition} called {name!r}.",
                    definition=definition.name,
                    name=k,
                ),
            ): v
            for k, v in asked
        }
        self.definition = definition = completed(definition, self.variables, self.at)
        self._cuts = [
            {n: cut(each.dimension(n), definition, self.at) for n in used} for each in files
        ]
        headings = _variable_headings(self.variables, definition)
        self.axes = {
            name: Axis(VARIABLE, "", headings, len(headings) > 1)
            if name == VARIABLE
            else axis_of(name, files, self._cuts, definition, self.at)
            for name in (*definition.pages, *definition.rows, *definition.columns)
        }
        self.texts: dict[float, str] = {}

    def figures(self) -> tuple[Array, Mask]:
        """The values and which are projected, with the files as one more axis."""
        names = [*self.axes, FILE]
        shape = [*(len(axis.headings) for axis in self.axes.values()), len(self.files)]
        Projection.check_size(self.definition.name, shape, list(self._cuts[0]))
        values, projected = np.full(shape, np.nan), np.zeros(shape, bool)
        for number, (file, cuts) in enumerate(zip(self.files, self._cuts, strict=True)):
            places = {n: positions(self.axes[n], cuts[n]) for n in cuts if n in self.axes}
            with file.reading():
                for which, ours in enumerate(self.variables):
                    variable = _counterpart(file, ours)
                    box = np.ix_(
                        *(({VARIABLE: [which], FILE: [number]} | places)[n] for n in names)
                    )
                    values[box], projected[box] = figures_of(file, variable, cuts, names)
                    if variable.is_text:
                        held = values[box][known(values[box])].tolist()
                        self.texts |= {value: file.show(variable, value) for value in {*held}}
        return (self._shares(values) if self.definition.percent else values), projected

    def replicates(self) -> Array:
        """The figures of each replicate. A file that lacks one has none there."""
        counts = np.array(
            [
                max(file.replicates(_counterpart(file, v)) for v in self.variables)
                for file in self.files
            ]
        )
        each = []
        for number in range(1, counts.max() + 1):
            with ExitStack() as stack:
                for file in self.files:
                    stack.enter_context(file.replicate(number))
                each.append(np.where(number <= counts, self.figures()[0], np.nan))
        return np.array(each) if each else np.empty((0, *[1] * len(self.axes), len(self.files)))

    def _shares(self, values: Array) -> Array:
        name = self.definition.percent
        if name not in self.axes or name in self.at or not all(v.is_count for v in self.variables):
            raise Refusal(
                f"{self.definition.name} cannot be shown as percentages of {name}. That needs "
                f"counts, with every level of {name} in the rows, columns or pages."
            )
        axis = list(self.axes).index(name)
        parts = [at for at, heading in enumerate(self.axes[name].headings) if heading.key != TOTAL]
        whole = [at for at in range(values.shape[axis]) if at not in parts] or parts
        return ratio(values, values.take(whole, axis).sum(axis, keepdims=True))


def _counterpart(file: Projection, variable: Variable) -> Variable:
    theirs = file.variables.get(variable.name)
    if theirs is None or (theirs.dimensions, theirs.is_rate, theirs.is_text) != (
        variable.dimensions,
        variable.is_rate,
        variable.is_text,
    ):
        raise Refusal(
            f"{file.path} has no variable {variable.name} like this file's. Define it there too."
        )
    return theirs


def _variable_headings(variables: list[Variable], definition: Definition) -> list[Heading]:
    mixed = len({variable.unit for variable in variables}) > 1
    labels = (definition.headings.get(v.name, v.description) for v in variables)
    return [
        Heading(variable.name, label + " (%)" * (mixed and variable.is_rate and "%" not in label))
        for variable, label in zip(variables, labels, strict=True)
    ]
