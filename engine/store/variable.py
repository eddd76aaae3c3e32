"""A variable's definition, and which values it accepts."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Array, Mask, known
from engine.notation.numbers import show_number

LARGEST = 1e15  # Beyond this a float no longer counts one by one.


@dataclass(frozen=True)
class Variable:
    """Every cell is a float: a character is its code point, a string a key to the file's texts."""

    name: str
    description: str
    dimensions: tuple[str, ...] = ()
    type: Literal["real", "integer", "character", "string"] = "real"
    unit: str = ""
    minimum: float = -LARGEST
    maximum: float = LARGEST
    choices: str = ""
    default: float = math.nan
    decimals: int = 0
    aggregate: Literal["sum", "mean", "none"] = "none"
    weight: tuple[str, ...] = ()  # A mean is weighted by the product of these.
    no_total: tuple[str, ...] = ()
    sparse: bool = False  # An empty cell does not apply, so totals leave it out.
    gaps: str = ""  # A variable that is filled in where such a cell does apply, and is missing.
    looks_ahead: bool = False  # A year's value describes the move to the next year.
    help: str = ""
    formula: str = ""

    def __post_init__(self) -> None:
        # TOML's 0 is an integer, and an array filled with one would cut off every fraction.
        object.__setattr__(self, "default", float(self.default))

    @property
    def is_rate(self) -> bool:
        """Stored as a proportion and shown as a percentage."""
        return self.unit == "%"

    @property
    def is_text(self) -> bool:
        return self.type in ("character", "string")

    @property
    def is_count(self) -> bool:
        return self.aggregate == "sum"

    def totals_over(self, dimension: str) -> bool:
        return self.aggregate != "none" and dimension not in ("PERIOD", *self.no_total)

    def unacceptable(self, values: Array) -> Mask:
        """The values that may not be entered. An empty cell always may."""
        if self.type == "character" and self.choices:
            allowed = np.isin(values, [ord(choice) for choice in self.choices])
        elif self.is_text:
            allowed = np.isfinite(values)
        else:
            allowed = (values >= self.minimum) & (values <= self.maximum)
            if self.type == "integer":
                allowed &= values == np.floor(values)
        return known(values) & ~allowed

    def check(self, value: float) -> float:
        """The value itself, or a ValueError that says why it may not be entered."""
        if not self.unacceptable(np.array(value)):
            return value
        if self.is_text:
            raise ValueError(f"only {self.allowed()} can be entered")
        if self.minimum <= value <= self.maximum:
            raise ValueError(f"{value:g} is not a whole number")
        if value < 0 == self.minimum:
            raise ValueError(f"{self.exact(value)} is negative, and must be {self.allowed()}")
        raise ValueError(f"{self.exact(value)} is out of range, and must be {self.allowed()}")

    def allowed(self) -> str:
        """What may be entered, in words."""
        if self.is_text:
            return " or ".join(self.choices) or "text"
        if self.maximum < LARGEST:
            return f"from {self.exact(self.minimum)} to {self.exact(self.maximum)}"
        if self.minimum > -LARGEST:
            return f"{self.exact(self.minimum)} or more, in at most 15 digits"
        return "a number of at most 15 digits"

    def show(self, value: float, decimals: int | None = None) -> str:
        """A number as tables show it."""
        places = self.decimals if decimals is None else decimals
        text = show_number(value, places, percent=self.is_rate)
        return text.replace(",", "") if self.unit == "year" else text

    def exact(self, value: float) -> str:
        """A number with the decimals that it needs, up to six, and % if it is a rate."""
        if abs(value) > LARGEST:
            return f"{value:g}"
        text = self.show(value, 6).rstrip("0").rstrip(".")
        return text + "%" if self.is_rate else text
