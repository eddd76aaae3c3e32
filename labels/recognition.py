"""Recognising the level that a person means by a typed or imported label."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from labels.dimension import Dimension

# Only the accents of Latin, Greek and Cyrillic: in other scripts a mark makes another word.
_ACCENTS = re.compile("[\u0300-\u036f]")
_WHOLE_NUMBER = re.compile(r"(-?[0-9]{1,9})(?:[.,]0{1,2})?")
_SCHOOL_YEAR = re.compile(r"([0-9]{4}) ?[/\-\u2013] ?([0-9]{2}|[0-9]{4})")
_MONTH = re.compile(r"([0-9]{4})[-/m]([0-9]{1,2})|([a-z]{3})[a-z]*[ -]([0-9]{4})")
_AGE_GROUP = re.compile(r"([0-9]{1,3}) ?(?:\+|- ?([0-9]{1,3}))")

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def fold(text: str) -> str:
    """Text without the case, accents and spacing that people do not keep constant."""
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return " ".join(text.casefold().split())


@dataclass(frozen=True)
class Vocabulary:
    """Other words for a dimension (`headings`) and for its levels."""

    headings: Sequence[str] = ()
    levels: Mapping[int, Sequence[str]] = field(default_factory=dict)


class Recogniser:
    """Finds levels of one dimension, whether they are current or not."""

    def __init__(self, dimension: "Dimension", vocabulary: Vocabulary) -> None:
        self._dimension = dimension
        self._headings = [fold(word) for word in (dimension.name, *vocabulary.headings)]
        self._words = {
            fold(word): level for level, words in vocabulary.levels.items() for word in words
        }
        for lower, upper, label in dimension.labels.bands:
            if lower == upper and isinstance(label, str):
                self._words[fold(label)] = lower

    def level(self, text: str) -> int | None:
        """The level meant, or None. A named level is never found by its number."""
        folded = fold(text)
        if folded in self._words or not self._dimension.is_numeric:
            return self._words.get(folded)
        if self._dimension.monthly:
            return _month(folded)
        if self._dimension.kind == "age" and (group := _AGE_GROUP.fullmatch(folded)):
            first = int(group[1])
            return first if self._dimension.label(first) == folded.replace(" ", "") else None
        for heading in self._headings:
            folded = folded.removeprefix(heading + " ")
        if number := _WHOLE_NUMBER.fullmatch(folded):
            return int(number[1])
        if self._dimension.kind == "time" and (years := _SCHOOL_YEAR.fullmatch(folded)):
            first = int(years[1])
            return first if str(first + 1).endswith(years[2]) else None
        return self._words.get(folded)


def _month(folded: str) -> int | None:
    """From 2021-03 or Mar 2021."""
    if not (match := _MONTH.fullmatch(folded)):
        return None
    numbers = {name.lower(): number for number, name in enumerate(MONTHS, 1)}
    year, month = int(match[1] or match[4]), int(match[2] or numbers.get(match[3], 0))
    return 12 * year + month - 1 if 1 <= month <= 12 else None
