"""Reading and showing one number. A number that cannot be read raises ValueError."""

import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Literal

DecimalMark = Literal[".", ","]

_SPACES = " \u00a0\u202f\u2009'\u2019"
_DOUBTFUL = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MARK = re.compile(r"(?<=[0-9])[.,](?=[0-9])")
_SWAPPED = str.maketrans(".,", ",.")
_ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = (
        rf"[1-9][0-9]{{0,2}}(?P<mark>[{thousands}{_SPACES}])[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*"
    )
    return re.compile(
        rf"(?P<sign>[+\-\u2212]?)(?=[{decimal}]?[0-9])(?P<whole>{grouped}|[0-9]*)"
        rf"(?:[{decimal}](?P<fraction>[0-9]*))?(?:[eE](?P<power>[+-]?[0-9]{{1,3}}))?"
        r"\s?(?P<percent>%?)"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def is_number(text: str, decimal: DecimalMark = ".") -> bool:
    return _PATTERNS[decimal].fullmatch(text) is not None


def is_doubtful(text: str) -> bool:
    """Whether the text is a thousand times larger in one number style than in the other."""
    return _DOUBTFUL.fullmatch(text) is not None


def parse_number(text: str, decimal: DecimalMark = ".", *, percent: bool = False) -> float:
    """Read 1234.5, 1,234.5, 1 234 or 12.5%. With `percent` the % may be left out."""
    match = _PATTERNS[decimal].fullmatch(text.strip())
    if match is None:
        example = "1234.5 or 1,234.5" if decimal == "." else "1234,5 or 1.234,5"
        raise ValueError(f"{text[:40]!r} is not a number such as {example}")
    whole = match["whole"].replace(match["mark"], "") if match["mark"] else match["whole"]
    # Shifting the exponent is exact, where dividing by 100 is not.
    power = int(match["power"] or 0) - (2 if percent or match["percent"] else 0)
    value = float(f"0{whole}.{match['fraction'] or 0}e{power}")
    if math.isinf(value):
        raise ValueError(f"{text[:40]!r} is too large")
    return -value if match["sign"] in ("-", "\u2212") and value else value


def show_number(value: float, decimals: int, *, percent: bool = False) -> str:
    """1,234.5, with halves rounded up as on paper, and never a minus zero."""
    shown = value * 100 if percent else value
    digits = abs(shown) * 10**decimals
    if 1 <= digits < 1e11 and abs(digits % 1 - 0.5) > 1e-3:  # No half in sight: the quick way.
        return f"{shown:,.{decimals}f}"
    exact = Decimal(f"{value:.15g}").scaleb(2 if percent else 0)
    rounded = exact.quantize(Decimal(1).scaleb(-decimals), context=_ROUNDING)
    return f"{rounded or abs(rounded):,f}"


def full_precision(value: float) -> str:
    """The shortest text that reads back as the same number in any number style's doubt."""
    text = repr(value).removesuffix(".0")
    return text + "0" if is_doubtful(text) else text


def restyled(text: str, decimal: DecimalMark) -> str:
    """Text whose numbers are written as 1,234.5, with them in the style of this mark."""
    return text if decimal == "." else _MARK.sub(lambda mark: mark[0].translate(_SWAPPED), text)


def in_point_style(typed: str, decimal: DecimalMark) -> str:
    """What was typed in the style of this mark. A number pad's 12.5 can mean only one thing."""

    def number(match: re.Match[str]) -> str:
        is_plain = is_number(match[0], ".") and not is_number(match[0], ",")
        return match[0] if is_plain else match[0].translate(_SWAPPED)

    return typed if decimal == "." else re.sub(r"[0-9.,]+", number, typed)
