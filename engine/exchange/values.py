"""A column of a source read as the values of a variable, in one number style."""

import math
from collections.abc import Sequence

import numpy as np

from engine.arrays import Array
from engine.exchange.columns import as_text
from engine.exchange.formulas import unguarded
from engine.exchange.sources import Cell
from engine.exchange.typed import checked, read_text
from engine.notation.numbers import DecimalMark, is_doubtful, is_number, parse_number
from engine.refusal import BadItem
from engine.store.projection import Projection
from engine.store.variable import Variable

MISSING = {"", "..", "...", "\u2026", "-", "--", "\u2013", "\u2014", "*"}
MISSING |= {"n/a", "n.a.", "na", "#n/a"}


def read_values(
    file: Projection,
    variable: Variable,
    cells: Sequence[Cell],
    decimal: DecimalMark | None,
    delimiter: str,
) -> Array:
    """NaN where a cell is blank or marked as missing."""
    if decimal is None:
        texts = [] if variable.is_text else [c.strip() if isinstance(c, str) else "" for c in cells]
        decimal = _decimal_mark(variable, texts, delimiter)
    values = np.empty(len(cells))
    percent = np.zeros(len(cells), bool)
    position = 0
    try:
        for position, cell in enumerate(cells):
            values[position] = _value(file, variable, cell, decimal)
            percent[position] = isinstance(cell, str) and not variable.is_text and "%" in cell
        suspect = variable.unacceptable(values) | (percent & variable.is_count)
        for position in np.flatnonzero(suspect)[:1].tolist():
            checked(variable, values[position], marked_percent=percent[position])
    except ValueError as error:
        raise BadItem(position, f"{error}. Correct it and import again") from None
    return values


def _value(file: Projection, variable: Variable, cell: Cell, decimal: DecimalMark) -> float:
    if variable.is_text:
        text = unguarded(as_text(cell))
        return read_text(file, variable, text) if text else math.nan
    if not isinstance(cell, str):
        return cell
    return math.nan if cell.strip().lower() in MISSING else parse_number(cell, decimal)


def _decimal_mark(variable: Variable, texts: Sequence[str], delimiter: str) -> DecimalMark:
    """Taken from any number that can be read only one way. 1.234 alone is not guessed at."""
    doubtful = []
    clues: dict[DecimalMark, int] = {}
    for position, text in enumerate(texts):
        if is_doubtful(text):
            doubtful.append(position)
        elif "," in text or "." in text:
            with_point, with_comma = is_number(text, "."), is_number(text, ",")
            if with_point != with_comma:
                clues.setdefault("." if with_point else ",", position)
    if len(clues) == 2:
        first, second = sorted(clues.values())
        raise BadItem(
            second,
            f"{texts[second]!r} and {texts[first]!r}, above it, are in different number styles. "
            "Write all with a decimal point, or all with a decimal comma",
        )
    mark: DecimalMark = next(iter(clues), ".")
    if clues and not _is_lone_clue(variable, texts, mark):
        return mark
    if delimiter == "," and mark == ".":
        # Commas between columns imply a decimal point, and only a count has thousands.
        doubtful = [at for at in doubtful if variable.is_count != ("," in texts[at])]
    if not doubtful:
        return mark
    text = texts[doubtful[0]]
    raise BadItem(
        doubtful[0],
        f"{text!r} could be {text.replace('.', '').replace(',', '')} or a little over "
        f"{text[:-4]}. Say which mark is the decimal one, with --decimal point or --decimal comma",
    )


def _is_lone_clue(variable: Variable, texts: Sequence[str], mark: DecimalMark) -> bool:
    """Whether a few slips such as 12.34 would turn a column of thousands into fractions."""
    marked = [text for text in texts if mark in text]
    return variable.is_count and 4 * sum(map(is_doubtful, marked)) > 3 * len(marked) > 12
