"""A variable's definition, and which values it accepts."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Array, Mask, known
from engine.notation.numbers import show_number
from labels.messages import listing, say

LARGEST = 1e15  # Beyond this a float no longer counts one by one.
EXACT_DECIMALS = 6


@dataclass(frozen=True)
class Variable:
    """What a variable means and may hold.

    Every cell is a float: a character is its code point, a string a key to the file's texts.
    """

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
    aggregate: Literal["sum", "mean", "ratio", "none"] = "none"
    # A mean is weighted by the product of these. A ratio may fall back on such a mean.
    weight: tuple[str, ...] = ()
    numerator: str = ""  # With the denominator, the formulas whose totals give those of a ratio.
    denominator: str = ""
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
        """Whether it is stored as a proportion and shown as a percentage."""
        return self.unit == "%"

    @property
    def is_text(self) -> bool:
        return self.type in ("character", "string")

    @property
    def is_count(self) -> bool:
        return self.aggregate == "sum"

    @property
    def is_count_by_year(self) -> bool:
        """Whether it counts people or things in each year, and so has a history to fit."""
        return self.is_count and self.minimum >= 0 and self.dimensions[:1] == ("PERIOD",)

    @property
    def is_average(self) -> bool:
        """Whether it is so much for each of something, and so its total is no sum."""
        return self.aggregate in ("mean", "ratio")

    def totals_over(self, dimension: str) -> bool:
        """Tell whether it has a total over a dimension."""
        return self.aggregate != "none" and dimension not in ("PERIOD", *self.no_total)

    def unacceptable(self, values: Array) -> Mask:
        """Mark the values that may not be entered. An empty cell always may."""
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
        """Return the value, or raise a ValueError that says why it may not be entered."""
        if not self.unacceptable(np.array(value)):
            return value
        if self.is_text and self.choices:
            choices = listing(self.choices, "or")
            raise ValueError(say("only {choices} can be entered", choices=choices))
        if self.is_text:
            raise ValueError("only text can be entered")
        if self.minimum <= value <= self.maximum:
            raise ValueError(say("{value:g} is not a whole number", value=value))
        raise ValueError(self._out_of_range(value))

    def entry_rule(self) -> str:
        """Say what may be entered, in a sentence."""
        if self.is_text and self.choices:
            return say("An entry is {choices}.", choices=listing(self.choices, "or"))
        if self.is_text:
            return "An entry is text."
        lowest, highest = self.exact(self.minimum), self.exact(self.maximum)
        if self.maximum < LARGEST:
            return say("An entry is from {lowest} to {highest}.", lowest=lowest, highest=highest)
        if self.minimum > -LARGEST:
            return say("An entry is {lowest} or more, in at most 15 digits.", lowest=lowest)
        return "An entry is a number of at most 15 digits."

    def show(self, value: float, decimals: int | None = None) -> str:
        """Show a number as tables do."""
        places = self.decimals if decimals is None else decimals
        text = show_number(value, places, percent=self.is_rate)
        return text.replace(",", "") if self.unit == "year" else text

    def exact(self, value: float) -> str:
        """Show a number with the decimals that it needs, and % if it is a rate."""
        if abs(value) > LARGEST:
            return f"{value:g}"
        text = self.show(value, EXACT_DECIMALS).rstrip("0").rstrip(".")
        return text + "%" if self.is_rate else text

    def _out_of_range(self, value: float) -> str:
        shown, lowest, highest = map(self.exact, (value, self.minimum, self.maximum))
        is_negative = value < 0 and self.minimum == 0
        if self.maximum < LARGEST and is_negative:
            return say(
                "{value} is negative, and must be from {lowest} to {highest}",
                value=shown,
                lowest=lowest,
                highest=highest,
            )
        if self.maximum < LARGEST:
            return say(
                "{value} is out of range, and must be from {lowest} to {highest}",
                value=shown,
                lowest=lowest,
                highest=highest,
            )
        if is_negative:
            return say(
                "{value} is negative, and must be {lowest} or more, in at most 15 digits",
                value=shown,
                lowest=lowest,
            )
        if self.minimum > -LARGEST:
            return say(
                "{value} is out of range, and must be {lowest} or more, in at most 15 digits",
                value=shown,
                lowest=lowest,
            )
        return say(
            "{value} is out of range, and must be a number of at most 15 digits", value=shown
        )
