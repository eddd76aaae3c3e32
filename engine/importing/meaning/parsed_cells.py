"""What each distinct cell of a source is: empty, a number, a mark for no figure, or text."""

import re
from contextlib import suppress
from functools import cached_property
from itertools import compress, repeat

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Array, Mask, fill_missing
from engine.editing.word_library import missing_marks
from engine.importing.choices import SKIP
from engine.importing.meaning.relabelling import Relabelling
from engine.importing.source.cells import Source
from engine.notation.numbers import DecimalMark, parse_number
from labels.words import with_plain_digits

# The kinds of cell. They are plain integers, since arrays of bytes are compared with them.
EMPTY, NUMBER, MISSING_MARK, TEXT = range(4)
LONGEST_NUMBER = 60

_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,30})?")
_SUPPRESSED = re.compile(r"[<>\u2264\u2265]=? ?[0-9][0-9.,]* ?%?|: ?[bcdemuz]{1,3}")
_CURRENCY = r"\s?[$\u20ac\u00a3]\s?"
_FOOTNOTE = r"\s?(?:[*\u2020\u2021\u00b9\u00b2\u00b3\u2070-\u207e]+|[(\[][a-z][)\]]| [bdepru]{1,3})"
_AROUND_A_NUMBER = re.compile(rf"^(?:{_CURRENCY}|'(?=[0-9]))|(?:{_CURRENCY}|{_FOOTNOTE})$")
# A spreadsheet's errors, such as #N/A, #DIV/0! and #NAME?, in any language.
SPREADSHEET_ERROR = re.compile(r"#(?:N/[ADV]|NV|[\u00a1\u00bf]?[^\W_][\w/]*[!?])", re.IGNORECASE)
_LAKHS = re.compile(r"[0-9]{1,2}(?:,[0-9]{2})+,[0-9]{3}(?:\.[0-9]+)?")  # As in 12,34,567.


def is_missing_mark(text: str, marks: frozenset[str]) -> bool:
    """Tell whether a text says that there is no figure."""
    return bool(
        text.lower() in marks or _SUPPRESSED.fullmatch(text) or SPREADSHEET_ERROR.fullmatch(text)
    )


class ParsedCells:
    """The kind and the value of each distinct cell, in arrays by its code.

    A number is read both with a decimal point and with a decimal comma, and is NaN where that
    fails.
    """

    def __init__(self, source: Source, relabelling: Relabelling) -> None:
        self.source = source
        size = len(source.cells) + len(source.fractions)
        self.kinds = np.full(size, NUMBER, np.uint8)
        self.by_point: Array = np.full(size, np.nan)
        self.by_comma: Array = np.full(size, np.nan)
        self.has_percent_sign: Mask = np.zeros(size, bool)
        self._new_texts: dict[int, str] = {}
        marks = missing_marks() | {SKIP}
        is_plain = self._parse_plain_numbers()
        for code in np.flatnonzero(~is_plain).tolist():
            if relabelling and (new := relabelling.of_cell(self.text(code))) is not None:
                self._new_texts[code] = new
            self.kinds[code] = self._parse(code, marks)

    @cached_property
    def written_kinds(self) -> NDArray[np.uint8]:
        """The kinds for finding headings: a word that the user says means 3 is still a word."""
        kinds = self.kinds.copy()
        kinds[[code for code in self._new_texts if self.source.text(code)[:1].isalnum()]] = TEXT
        return kinds

    @cached_property
    def rough_values(self) -> Array:
        """Values good enough to tell years and sums by, before the decimal mark is settled."""
        return fill_missing(self.by_point, self.by_comma)

    def read_as(self, code: int, meaning: str) -> None:
        """Read a cell as another text from now on."""
        self._new_texts[code] = meaning
        self.by_point[code] = self.by_comma[code] = np.nan
        self.kinds[code] = self._parse(code, missing_marks() | {SKIP})

    def values(self, mark: DecimalMark) -> Array:
        """Give the values as they are read with one decimal mark."""
        return self.by_point if mark == "." else self.by_comma

    def text(self, code: int) -> str:
        """Give a cell's text, or what the user says it means."""
        return self._new_texts.get(code) or self.source.text(code)

    def texts(self) -> list[str]:
        """List the distinct cells that are text."""
        return [self.text(code) for code in np.flatnonzero(self.kinds == TEXT).tolist()]

    def _parse_plain_numbers(self) -> Mask:
        """Read cells such as 12 or 12.5 in bulk, and mark them. A large file has few others."""
        cells = self.source.cells
        is_string = np.fromiter(map(isinstance, cells, repeat(str)), bool)
        is_plain = ~is_string
        floats = np.fromiter(compress(cells, is_plain.tobytes()), float)
        for numbers in (self.by_point, self.by_comma):
            numbers[: len(cells)][is_plain] = floats
            numbers[len(cells) :] = self.source.fractions

        texts: list[str] = list(compress(cells, is_string.tobytes()))  # type: ignore[arg-type]
        matches = np.fromiter(map(bool, map(_PLAIN_NUMBER.fullmatch, texts)), bool)
        texts = list(compress(texts, matches.tobytes()))
        codes = np.flatnonzero(is_string)[matches]
        values = np.fromiter(map(float, texts), float)
        self.by_point[codes] = values

        # With a decimal comma, a point can only part thousands, as in 1.234.
        point = np.fromiter(map(str.find, texts, repeat(".")), np.int8)
        decimals = np.fromiter(map(len, texts), np.int8) - point - 1
        may_be_thousands = (point > 0) & (decimals == 3) & (abs(values) >= 1) & (abs(values) < 1000)
        self.by_comma[codes] = np.select(
            [point < 0, may_be_thousands], [values, np.round(values * 1000)], np.nan
        )
        is_plain[codes] = True
        return is_plain

    def _parse(self, code: int, marks: frozenset[str]) -> int:
        """Read one cell, and keep its values if it is a number. Return its kind."""
        text = self.text(code)
        if not text:
            return EMPTY
        if is_missing_mark(text, marks):
            return MISSING_MARK
        if len(text) > LONGEST_NUMBER or text[0].isalpha():
            return TEXT
        text = _AROUND_A_NUMBER.sub("", with_plain_digits(text))
        if _LAKHS.fullmatch(text):
            self.by_point[code] = float(text.replace(",", ""))
            return NUMBER
        kind = TEXT
        with suppress(ValueError):
            self.by_point[code] = parse_number(text, ".")
            kind = NUMBER
        with suppress(ValueError):
            self.by_comma[code] = parse_number(text, ",")
            kind = NUMBER
        self.has_percent_sign[code] = kind == NUMBER and text.endswith("%")
        return kind
