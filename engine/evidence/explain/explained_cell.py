"""What an equation is given: the cell to explain, with ways to read its inputs and show the sum.

A model that explains its cells has a file explanations.py with a function for each equation, and
a table of them by module and variable:

    def _area(cell: ExplainedCell) -> None:
        cell.show("width x height", f"{cell.use('WIDTH')} x {cell.use('HEIGHT')}")

    EQUATIONS: Equations = {"ROOMS": {"AREA": _area}}
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from engine.evidence.explain.terms import Term
from engine.store.projection import Projection


@dataclass
class ExplainedCell:
    """A computed cell, and its equation as far as it has been written.

    Other cells are named by the levels in which they differ from it, as in `PERIOD=cell.year - 1`.
    """

    file: Projection
    subject: Term
    module: str  # The one that computed it.
    options: Mapping[str, Any]  # As they were in that run, by full name.
    lines: list[str] = field(default_factory=list)
    inputs: list[Term] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The name of its variable."""
        return self.subject.variable.name

    @property
    def value(self) -> float:
        return self.subject.value

    @property
    def levels(self) -> dict[str, int]:
        """Its level in each of its dimensions."""
        return dict(zip(self.subject.variable.dimensions, self.subject.cell, strict=True))

    @property
    def year(self) -> int:
        return self.levels["PERIOD"]

    @property
    def grade(self) -> int:
        return self.levels["GRADE"]

    def all_levels(self, dimension: str) -> range:
        """List the levels that a dimension has in the file."""
        return self.file.dimensions[dimension].levels

    def peek(self, name: str, **levels: int) -> Term:
        """Read a cell without listing it as an input."""
        variable = self.file.variables[name]
        levels = self.levels | levels
        cell = tuple(levels[dimension] for dimension in variable.dimensions)
        return Term.read(self.file, variable, cell)

    def use(self, name: str, **levels: int) -> Term:
        """Read a cell, and list it as an input."""
        term = self.peek(name, **levels)
        if all(term.place != listed.place for listed in self.inputs):
            self.inputs.append(term)
        return term

    def use_as_computed(self, name: str) -> Term:
        """Use the same cell of another variable as this module computed it, even if typed over."""
        term = Term.read(self.file, self.file.variables[name], self.subject.cell, [self.module])
        self.inputs.append(term)
        return term

    def use_along(self, name: str, dimension: str, **levels: int) -> list[Term]:
        """Use each cell along a dimension that has a value."""
        cells = [{dimension: level} | levels for level in self.all_levels(dimension)]
        return [self.use(name, **cell) for cell in cells if self.peek(name, **cell).is_stored]

    def show(self, words: str, numbers: str, remark: str = "") -> None:
        """Write the equation in words, then in numbers, then its result."""
        indent = " " * len(self.name)
        self.lines = [f"{self.name} = {words}", f"{indent} = {numbers}"]
        if numbers != self.subject.shown:
            self.lines.append(f"{indent} = {self.subject}")
        if remark:
            self.remark(remark)

    def show_sum(self, words: str, terms: Sequence[Term]) -> None:
        self.show(words, " + ".join(map(str, terms)))

    def remark(self, sentence: str) -> None:
        """Add a line under the equation."""
        self.lines.append(sentence)


Equation = Callable[[ExplainedCell], None]
Equations = Mapping[str, Mapping[str, Equation]]  # By module, and then by variable.
