"""What each distinct cell of a source is: empty, a number, a mark for no figure, or text."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from itertools import compress, repeat

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Array, Mask, fill_missing
from engine.editing.words import missing_marks
from engine.importing.choices import SKIP
from engine.importing.source.cells import Source, as_text
from engine.notation.numbers import parse_number
from labels import fold

EMPTY, NUMBER, MARK, TEXT = range(4)

_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,30})?")
_SUPPRESSED = re.compile(r"[<>\u2264\u2265]=? ?[0-9][0-9.,]* ?%?|: ?[bcdemuz]{1,3}")
_CURRENCY = r"\s?[$\u20ac\u00a3]\s?"
_FOOTNOTE = r"\s?(?:[*\u2020\u2021\u00b9\u00b2\u00b3\u2070-\u207e]+|[(\[][a-z][)\]]| [bdepru]{1,3})"
_ORNAMENTS = re.compile(rf"^(?:{_CURRENCY}|'(?=[0-9]))|(?:{_CURRENCY}|{_FOOTNOTE})$")
_DIGIT = re.compile(r"[^\D0-9]")  # Of another script.
_LAKHS = re.compile(r"[0-9]{1,2}(?:,[0-9]{2})+,[0-9]{3}(?:\.[0-9]+)?")


class Content:
    """Arrays by the code of a cell. A number is read in both styles, and NaN where one fails."""

    def __init__(self, source: Source, relabelled: Mapping[str, str]) -> None:
        self.source = source
        size = len(source.cells)
        self.kinds = np.full(size, NUMBER, np.uint8)
        self.by_point: Array = np.full(size, np.nan)
        self.by_comma: Array = np.full(size, np.nan)
        self.percent: Mask = np.zeros(size, bool)
        self.relabelled: dict[int, str] = {}
        wanted = {fold(old): new for old, new in relabelled.items()}
        marks = missing_marks() | {SKIP}
        for code in np.flatnonzero(~self._read_plain()).tolist():
            if wanted and (new := wanted.get(fold(self.text(code)))) is not None:
                self.relabelled[code] = new
            self.kinds[code] = self._read(code, marks)

    @cached_property
    def written_kinds(self) -> NDArray[np.uint8]:
        """A heading that the user says means 3 is still a word, where headings are looked for."""
        kinds = self.kinds.copy()
        kinds[[code for code in self.relabelled if self.source.text(code)[:1].isalnum()]] = TEXT
        return kinds

    @cached_property
    def roughly(self) -> Array:
        """Good enough to tell years and sums by, before the style is settled."""
        return fill_missing(self.by_point, self.by_comma)

    def text(self, code: int) -> str:
        return self.relabelled.get(code) or as_text(self.source.cells[code])

    def _read_plain(self) -> Mask:
        """Nearly all cells of a large file are such as 12 or 12.5, and are read in bulk."""
        cells = self.source.cells
        is_text = np.fromiter(map(isinstance, cells, repeat(str)), bool)
        numbers = np.fromiter(compress(cells, (~is_text).tobytes()), float)
        self.by_point[~is_text] = self.by_comma[~is_text] = numbers
        texts: list[str] = list(compress(cells, is_text.tobytes()))  # type: ignore[arg-type]
        matches = np.fromiter(map(bool, map(_PLAIN.fullmatch, texts)), bool)
        texts = list(compress(texts, matches.tobytes()))
        values = np.fromiter(map(float, texts), float)
        point = np.fromiter(map(str.find, texts, repeat(".")), np.int8)
        thousands = (np.fromiter(map(len, texts), np.int8) - point == 4) & (point > 0)
        thousands &= (abs(values) >= 1) & (abs(values) < 1000)
        codes = np.flatnonzero(is_text)[matches]
        self.by_point[codes] = values
        self.by_comma[codes] = np.select(
            [point < 0, thousands], [values, np.round(values * 1000)], np.nan
        )
        is_text[codes] = False
        return ~is_text

    def _read(self, code: int, marks: frozenset[str]) -> int:
        text = self.text(code)
        if not text:
            return EMPTY
        if text.lower() in marks or _SUPPRESSED.fullmatch(text):
            return MARK
        if len(text) > 60 or text[0].isalpha():
            return TEXT
        text = _DIGIT.sub(lambda digit: str(int(digit[0])), _ORNAMENTS.sub("", text))
        if _LAKHS.fullmatch(text):
            self.by_point[code] = float(text.replace(",", ""))
            return NUMBER
        kind = TEXT
        with suppress(ValueError):
            self.by_point[code], kind = parse_number(text, "."), NUMBER
        with suppress(ValueError):
            self.by_comma[code], kind = parse_number(text, ","), NUMBER
        self.percent[code] = kind == NUMBER and text.endswith("%")
        return kind
