"""Reading and showing one number. A number that cannot be read raises ValueError."""

import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Literal

from labels.messages import say
from labels.text import excerpt

DecimalMark = Literal[".", ","]

_SPACES_AND_APOSTROPHES = " \u00a0\u202f\u2009'\u2019"  # They part thousands in either style.
_MINUS_SIGNS = ("-", "\u2212")
_DOUBTFUL = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MARK_BETWEEN_DIGITS = re.compile(r"(?<=[0-9])[.,](?=[0-9])")
_DIGITS_AND_MARKS = re.compile(r"[0-9.,]+")
_SWAP_MARKS = str.maketrans(".,", ",.")

_ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)  # Digits enough for the largest float.
_NEAR_A_HALF = 1e-3  # Of the last digit shown.
_LARGEST_QUICKLY_ROUNDED = 1e11  # Above it, a float's error comes close to _NEAR_A_HALF.


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    """Compile the pattern of a number in one style. All its thousands have the same separator."""
    separator = f"[{thousands}{_SPACES_AND_APOSTROPHES}]"
    grouped = rf"[1-9][0-9]{{0,2}}(?P<separator>{separator})[0-9]{{3}}(?:(?P=separator)[0-9]{{3}})*"
    return re.compile(
        r"(?P<sign>[+\-\u2212]?)"
        rf"(?=[{decimal}]?[0-9])"  # There is a digit, before the decimal mark or just after it.
        rf"(?P<whole>{grouped}|[0-9]*)"
        rf"(?:[{decimal}](?P<fraction>[0-9]*))?"
        r"(?:[eE](?P<power>[+-]?[0-9]{1,3}))?"
        r"\s?(?P<percent>%?)"
    )


_NUMBER_PATTERNS = {
    ".": _number_pattern(decimal=".", thousands=","),
    ",": _number_pattern(decimal=",", thousands="."),
}


def is_number(text: str, decimal: DecimalMark = ".") -> bool:
    return _NUMBER_PATTERNS[decimal].fullmatch(text) is not None


def is_doubtful(text: str) -> bool:
    """Tell whether a text, like 1.234, is 1,000 times larger in one style than in the other."""
    return _DOUBTFUL.fullmatch(text) is not None


def parse_number(text: str, decimal: DecimalMark = ".", *, percent: bool = False) -> float:
    """Read 1234.5, 1,234.5, 1 234 or 12.5%. With `percent` the % may be left out."""
    match = _NUMBER_PATTERNS[decimal].fullmatch(text.strip())
    if match is None:
        example = "1234.5" if decimal == "." else "1234,5"
        grouped = "1,234.5" if decimal == "." else "1.234,5"
        raise ValueError(
            say(
                "{text!r} is not a number such as {example} or {grouped}",
                text=excerpt(text),
                example=example,
                grouped=grouped,
            )
        )
    whole = match["whole"]
    if match["separator"]:
        whole = whole.replace(match["separator"], "")
    power = int(match["power"] or 0)
    if percent or match["percent"]:
        power -= 2  # Shifting the exponent is exact, where dividing by 100 is not.
    value = float(f"0{whole}.{match['fraction'] or 0}e{power}")
    if math.isinf(value):
        raise ValueError(say("{text!r} is too large", text=excerpt(text)))
    if match["sign"] in _MINUS_SIGNS and value != 0:
        return -value
    return value


def show_number(value: float, decimals: int, *, percent: bool = False) -> str:
    """Write a number as 1,234.5, with halves rounded up as on paper, and never a minus zero."""
    shown = value * 100 if percent else value
    scaled = abs(shown) * 10**decimals  # The last digit shown is now the units.
    if 1 <= scaled < _LARGEST_QUICKLY_ROUNDED and abs(scaled % 1 - 0.5) > _NEAR_A_HALF:
        return f"{shown:,.{decimals}f}"  # Quicker, and the same where there is no half to round.
    exact = Decimal(f"{value:.15g}").scaleb(2 if percent else 0)
    last_digit = Decimal(1).scaleb(-decimals)
    rounded = exact.quantize(last_digit, context=_ROUNDING)
    if rounded.is_zero():
        rounded = abs(rounded)
    return f"{rounded:,f}"


def full_precision(value: float) -> str:
    """Write the shortest text that reads back as the same number.

    1.234 becomes 1.2340, so that it cannot be taken for 1,234 in the other style.
    """
    text = repr(value).removesuffix(".0")
    return text + "0" if is_doubtful(text) else text


def restyled(text: str, decimal: DecimalMark) -> str:
    """Rewrite the numbers of a text from the style 1,234.5 to the style of this decimal mark."""
    if decimal == ".":
        return text
    return _MARK_BETWEEN_DIGITS.sub(lambda mark: mark[0].translate(_SWAP_MARKS), text)


def in_point_style(typed: str, decimal: DecimalMark) -> str:
    """Rewrite typed numbers from the style of this decimal mark to the style 1,234.5.

    A number pad's 12.5 can mean only one thing, so it stays.
    """
    if decimal == ".":
        return typed

    def rewrite(match: re.Match[str]) -> str:
        number = match[0]
        if is_number(number, ".") and not is_number(number, ","):
            return number
        return number.translate(_SWAP_MARKS)

    return _DIGITS_AND_MARKS.sub(rewrite, typed)
