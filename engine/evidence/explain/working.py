"""The cells that an equation takes, and the lines that show it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from engine.notation.numbers import show_number
from engine.store.contents import ENTERED, FORMULA, LINKED
from engine.store.projection import Projection
from engine.store.variable import Variable

Cell = tuple[int, ...]
SOURCES = {ENTERED: "entered", LINKED: "linked", FORMULA: "from its formula"}


def number(value: float, decimals: int = 6, *, percent: bool = False) -> str:
    """With enough decimals to check the sum on a calculator, and no idle zeros."""
    text = show_number(float(value), decimals, percent=percent).rstrip("0").rstrip(".")
    return text + "%" * percent


def percent(value: float) -> str:
    return number(value, 4, percent=True)


def is_close(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)


@dataclass(frozen=True)
class Term:
    variable: Variable
    cell: Cell
    place: str
    value: float
    origin: str  # The layer that holds it, or the empty string.
    shown: str

    @classmethod
    def at(
        cls, file: Projection, variable: Variable, cell: Cell, layers: Sequence[str] | None = None
    ) -> "Term":
        window = {name: [level] for name, level in zip(variable.dimensions, cell, strict=True)}
        value, origin = variable.default, ""
        for layer in file.layers(variable) if layers is None else layers:
            if not math.isnan(held := file.read(variable, window, [layer]).item()):
                value, origin = held, layer
        if math.isnan(value) or variable.is_text or variable.type == "integer":
            shown = file.show(variable, value) or "empty"
        elif variable.is_rate:
            shown = percent(value)
        else:
            shown = number(value, 2 if abs(value) >= 100 else 4 if variable.is_count else 6)
        return cls(variable, cell, file.place(variable, cell), value, origin, shown)

    def __str__(self) -> str:
        return self.shown

    @property
    def source(self) -> str:
        if not self.origin:
            return "" if math.isnan(self.value) else "default"
        return SOURCES.get(self.origin, f"computed by {self.origin}")


@dataclass
class Working:
    """An equation asks for cells by the levels in which they differ from its subject."""

    file: Projection
    subject: Term
    options: Mapping[str, Any]
    lines: list[str] = field(default_factory=list)
    inputs: list[Term] = field(default_factory=list)

    @property
    def at(self) -> dict[str, int]:
        return dict(zip(self.subject.variable.dimensions, self.subject.cell, strict=True))

    @property
    def year(self) -> int:
        return self.at["PERIOD"]

    def levels(self, dimension: str) -> range:
        return self.file.dimensions[dimension].levels

    def peek(self, name: str, **levels: int) -> Term:
        variable = self.file.variables[name]
        cell = tuple((self.at | levels)[dimension] for dimension in variable.dimensions)
        return Term.at(self.file, variable, cell)

    def take(self, name: str, **levels: int) -> Term:
        """As `peek`, and it is listed as an input."""
        term = self.peek(name, **levels)
        if term.place not in (each.place for each in self.inputs):
            self.inputs.append(term)
        return term

    def take_own(self, name: str) -> Term:
        """The same cell of another variable, as the subject's module computed it."""
        variable, subject = self.file.variables[name], self.subject
        self.inputs.append(Term.at(self.file, variable, subject.cell, [subject.origin]))
        return self.inputs[-1]

    def take_along(self, name: str, dimension: str, **levels: int) -> list[Term]:
        """The cells along a dimension that have a value."""
        each = ({dimension: level} | levels for level in self.levels(dimension))
        return [self.take(name, **at) for at in each if self.peek(name, **at).origin]

    def show(self, words: str, numbers: str, *remarks: str) -> None:
        name = self.subject.variable.name
        steps = dict.fromkeys([numbers, self.subject.shown])
        indent = " " * len(name)
        self.lines = [f"{name} = {words}", *(f"{indent} = {step}" for step in steps), *remarks]

    def show_sum(self, words: str, terms: Sequence[Term]) -> None:
        self.show(words, " + ".join(map(str, terms)))


Equation = Callable[[Working], None]
