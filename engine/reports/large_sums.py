"""Large sums of money, in thousands, millions or billions."""

from dataclasses import replace
from typing import NamedTuple

from engine.store.variable import Variable
from labels.messages import say

UNNAMED = "money"  # The unit of money whose currency has no name.
DUST = 0.5  # A sum below this is what is left of rounding.


class Multiple(NamedTuple):
    size: int
    worth_using_from: float  # For the largest sum of a table.
    decimals: int

    @property
    def name(self) -> str:
        return {10**3: "thousands", 10**6: "millions", 10**9: "billions"}.get(self.size, "")

    def unit(self, currency: str) -> str:
        """Name the unit, as in "millions of pesos"."""
        if self.size == 1 or currency == UNNAMED:
            return self.name or currency
        return say("{multiple} of {currency}", multiple=self.name, currency=currency)

    def applied_to(self, variable: Variable) -> Variable:
        """Give a variable the unit and the decimals of its figures, once they are divided."""
        if self.size == 1:
            return variable
        return replace(variable, unit=self.unit(variable.unit), decimals=self.decimals)


ONES = Multiple(1, 0, 0)
MULTIPLES = (Multiple(10**9, 1e11, 1), Multiple(10**6, 1e7, 1), Multiple(10**3, 1e6, 0))


def multiple_for(least: float, largest: float) -> Multiple:
    """Choose the largest multiple in which neither of these sums would show as nothing."""
    for multiple in MULTIPLES:
        last_digit = multiple.size / 10**multiple.decimals
        if largest >= multiple.worth_using_from and least >= last_digit:
            return multiple
    return ONES


def is_sum_of_money(variable: Variable) -> bool:
    return variable.unit == UNNAMED and variable.aggregate == "sum"


def sum_in_words(variable: Variable, value: float, currency: str) -> str:
    """Write a sum for a sentence, as in "74.3 million pesos"."""
    if abs(value) >= 1e9:
        text = say("{sum} billion", sum=variable.show(value / 1e9, 2 if abs(value) < 1e10 else 1))
    elif abs(value) >= 1e6:
        text = say("{sum} million", sum=variable.show(value / 1e6, 2 if abs(value) < 1e7 else 1))
    else:
        text = variable.show(value)
    return _with_currency(text, currency)


def figure_in_words(variable: Variable, value: float, currency: str = UNNAMED) -> str:
    """Write a figure in full for a sentence. A rate gets its %, and money the currency given."""
    text = variable.show(value)
    return f"{text}%" if variable.is_rate else _with_currency(text, currency)


def _with_currency(text: str, currency: str) -> str:
    return text if currency == UNNAMED else f"{text} {currency}"
