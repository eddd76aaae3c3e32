"""Text as words, and the label library's words for a dimension."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

LONGEST_LABEL = 400  # Longer text is prose, and only its start is looked at.

# Only the accents of Latin, Greek and Cyrillic: in other scripts a mark makes another word.
_ACCENTS = re.compile("[\u0300-\u036f]")
_RAISED = re.compile("[\u00b9\u00b2\u00b3\u2070-\u207e]|-\r?\n")
_BETWEEN_NUMBERS = re.compile(r"(?<=[0-9]) ?[-/_\u2010-\u2014\u2212] ?(?=[0-9])")
_SHORT_YEARS = re.compile("([0-9]{2})/([0-9]{2})")  # A school year. With a dash it may be ages.
_WORD = re.compile(r"[0-9]+|[^\W\d_]+|[~+%<>#]|(?<![^ ])-(?=[0-9])")


def fold(text: str) -> str:
    """Text without the case, accents and spacing that people do not keep constant."""
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return " ".join(text.casefold().split())


@lru_cache(2**15)
def spaced(text: str) -> str:
    """Folded words and numbers, a space apart. ~ stands for a dash or stroke between numbers."""
    text = fold(_RAISED.sub("", text[:LONGEST_LABEL]).replace("\u00b0", "o"))
    if (years := _SHORT_YEARS.fullmatch(text)) and (int(years[1]) + 1) % 100 == int(years[2]):
        return f"{19 if int(years[1]) > 59 else 20}{years[1]} ~ {years[2]}"
    return " ".join(_WORD.findall(_BETWEEN_NUMBERS.sub("~", text)))


def any_of(phrases: Iterable[str]) -> str:
    """A pattern for any of these in spaced text, the longest first."""
    ordered = sorted({spaced(phrase) for phrase in phrases} - {""}, key=lambda p: (-len(p), p))
    return f"(?:{'|'.join(map(re.escape, ordered)) or '(?!)'})"


def whole_words(pattern: str) -> re.Pattern[str]:
    return re.compile(f"(?<![^ ])(?:{pattern})(?![^ ])")


class Series(NamedTuple):
    """Words whose meaning depends on their company, as M does beside H or beside F."""

    levels: Mapping[int, Sequence[str]]
    needs: Sequence[str] = ()
    unless: Sequence[str] = ()

    def holds_among(self, labels: Iterable[str]) -> bool:
        text = f" {' | '.join(map(spaced, labels))} "

        def has(words: Sequence[str]) -> bool:
            return any(f" {spaced(word)} " in text for word in words)

        enough = sum(map(has, self.levels.values())) > 1
        return enough and (has(self.needs) or not self.needs) and not has(self.unless)


@dataclass(frozen=True)
class Vocabulary:
    """Other words for a dimension (`headings`) and for its levels."""

    headings: Sequence[str] = ()
    levels: Mapping[int, Sequence[str]] = field(default_factory=dict)
    beside: Sequence[str] = ()  # May stand beside a level's number, as the headings may.
    series: Sequence[Series] = ()
    general: Mapping[str, Sequence[str]] = field(default_factory=dict)  # Of no one dimension.

    def numbered(self, kind: str) -> dict[str, int]:
        """The words for 1, 2, ... in a list such as the months."""
        rows = enumerate(self.general.get(kind, ()), 1)
        return {word: number for number, words in rows for word in spaced(words).split()}
