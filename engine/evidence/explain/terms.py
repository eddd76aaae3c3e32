"""The terms of an equation: cells with their values, and numbers as an equation shows them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from engine.notation.numbers import show_number
from engine.store.contents import ENTERED, FORMULA, LINKED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import say

SOURCES = {ENTERED: "entered", LINKED: "linked", FORMULA: "from its formula"}


def number(value: float, decimals: int = 6) -> str:
    """Show a number with enough decimals to check the sum on a calculator, and no idle zeros."""
    return _without_idle_zeros(show_number(float(value), decimals))


def percent(value: float, decimals: int = 4) -> str:
    """Show a proportion as a percentage, as `number` would."""
    return _without_idle_zeros(show_number(float(value), decimals, percent=True)) + "%"


def is_close(first: float, second: float) -> bool:
    """Tell whether two numbers differ by no more than the rounding of floats."""
    return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)


@dataclass(frozen=True)
class Term:
    """One cell and its value. `str()` gives the value as an equation shows it."""

    variable: Variable
    cell: tuple[int, ...]  # A level for each of its dimensions.
    place: str
    value: float
    layer: str | None  # The one that holds the value. None if it is empty, or the default.
    shown: str

    @classmethod
    def read(
        cls,
        file: Projection,
        variable: Variable,
        cell: tuple[int, ...],
        layers: Sequence[str] | None = None,
    ) -> Self:
        """Read a cell from the last of the layers that has it. By default, all are looked in."""
        window = {name: [level] for name, level in zip(variable.dimensions, cell, strict=True)}
        value = file.default_of(variable)
        found_in = None
        for layer in file.layers(variable) if layers is None else layers:
            if not math.isnan(held := file.read(variable, window, [layer]).item()):
                value = held
                found_in = layer
        return cls(
            variable=variable,
            cell=cell,
            place=file.place(variable, cell),
            value=value,
            layer=found_in,
            shown=_show(file, variable, value),
        )

    def __str__(self) -> str:
        return self.shown

    @property
    def is_stored(self) -> bool:
        """Whether the value was entered, linked or computed."""
        return self.layer is not None

    @property
    def is_entered(self) -> bool:
        return self.layer == ENTERED

    @property
    def source(self) -> str:
        """A few words on where the value came from."""
        if self.layer is None:
            return "" if math.isnan(self.value) else "default"
        if self.layer in SOURCES:
            return SOURCES[self.layer]
        return say("computed by {module}", module=self.layer)


def _show(file: Projection, variable: Variable, value: float) -> str:
    if math.isnan(value) or variable.is_text or variable.type == "integer":
        return file.show(variable, value) or "empty"
    if variable.is_rate:
        return percent(value)
    if abs(value) >= 100:
        return number(value, decimals=2)
    if variable.is_count:
        return number(value, decimals=4)
    return number(value)


def _without_idle_zeros(text: str) -> str:
    return text.rstrip("0").rstrip(".")
