"""Text as words, and the label library's words for a dimension."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

LONGEST_LABEL = 400  # Longer text is prose, and only its start is looked at.
FIRST_SHORT_YEAR_OF_1900S = 60  # 60/61 is 1960/61, and 59/60 is 2059/60.

# Only the accents of Latin, Greek and Cyrillic: in other scripts a mark makes another word.
_ACCENTS = re.compile("[\u0300-\u036f]")
_FOOTNOTE_MARK_OR_LINE_HYPHEN = re.compile("[\u00b9\u00b2\u00b3\u2070-\u207e]|-\r?\n")
_DIGIT_OF_ANOTHER_SCRIPT = re.compile(r"[^\D0-9]")
# The Arabic decimal mark, mark of thousands and per cent sign.
_ARABIC_SIGNS = str.maketrans("\u066b\u066c\u066a", ". %")
# Arabic is written with or without vowel marks, hamza and stretching, and ends words in two ways.
_ARABIC_SPELLING = str.maketrans(
    "\u0629\u0649", "\u0647\u064a", "\u0640" + "".join(map(chr, range(0x064B, 0x0656)))
)
_MATCHES_NOTHING = "(?!)"
_DEGREE_SIGN = "\u00b0"  # People type it for the raised o of an ordinal number.
_DASH_BETWEEN_NUMBERS = re.compile(r"(?<=[0-9]) ?[-/_\u2010-\u2014\u2212] ?(?=[0-9])")
_SHORT_SCHOOL_YEAR = re.compile("([0-9]{2})/([0-9]{2})")  # With a dash it may be ages.
# A number, a run of letters, a sign that has a meaning, or the minus of a negative number.
_WORD = re.compile(r"[0-9]+|[^\W\d_]+|[~+%<>#\u2030]|(?<![^ ])-(?=[0-9])")


def fold(text: str) -> str:
    """Drop the case, accents and spacing that people do not keep constant."""
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return " ".join(text.casefold().split())


def with_plain_digits(text: str) -> str:
    """Write the digits of any script, and the Arabic signs among them, in ASCII."""
    if text.isascii():
        return text
    return _DIGIT_OF_ANOTHER_SCRIPT.sub(
        lambda digit: str(int(digit[0])), text.translate(_ARABIC_SIGNS)
    )


@lru_cache(2**15)
def spaced(text: str) -> str:
    """Fold a text, and set its words and numbers one space apart.

    ~ stands for a dash or stroke between numbers: "SY2019/20" becomes "sy 2019 ~ 20".
    """
    text = _FOOTNOTE_MARK_OR_LINE_HYPHEN.sub("", text[:LONGEST_LABEL])
    text = fold(text.replace(_DEGREE_SIGN, "o"))
    if not text.isascii():
        text = with_plain_digits(text).translate(_ARABIC_SPELLING)
    if school_year := _SHORT_SCHOOL_YEAR.fullmatch(text):
        first, second = school_year.groups()
        if (int(first) + 1) % 100 == int(second):
            century = 19 if int(first) >= FIRST_SHORT_YEAR_OF_1900S else 20
            return f"{century}{first} ~ {second}"
    return " ".join(_WORD.findall(_DASH_BETWEEN_NUMBERS.sub("~", text)))


def any_of(phrases: Iterable[str]) -> str:
    """Write a pattern for any of these phrases in spaced text. It tries the longest first."""
    return _any_of(tuple(phrases))


@lru_cache(512)
def _any_of(phrases: tuple[str, ...]) -> str:
    distinct = {spaced(phrase) for phrase in phrases} - {""}
    longest_first = sorted(distinct, key=lambda phrase: (-len(phrase), phrase))
    choices = "|".join(map(re.escape, longest_first))
    return f"(?:{choices or _MATCHES_NOTHING})"


def whole_words(pattern: str) -> re.Pattern[str]:
    """Compile a pattern so that it matches only whole words of spaced text."""
    return re.compile(f"(?<![^ ])(?:{pattern})(?![^ ])")


class LabelSeries(NamedTuple):
    """Words whose level depends on a table's other labels: M is male beside F, female beside H."""

    levels: Mapping[int, Sequence[str]]
    needs: Sequence[str] = ()  # If there are any, the table must have one of these words.
    unless: Sequence[str] = ()  # The table must have none of these.

    def applies_to(self, labels: Iterable[str]) -> bool:
        """Tell whether a table with these labels uses the series. It needs two of the levels."""
        text = f" {' | '.join(map(spaced, labels))} "

        def has_any(words: Sequence[str]) -> bool:
            return any(f" {spaced(word)} " in text for word in words)

        if has_any(self.unless) or (self.needs and not has_any(self.needs)):
            return False
        return sum(map(has_any, self.levels.values())) >= 2


@dataclass(frozen=True)
class Vocabulary:
    """Other words for a dimension (`headings`) and for its levels."""

    headings: Sequence[str] = ()
    levels: Mapping[int, Sequence[str]] = field(default_factory=dict)
    beside: Sequence[str] = ()  # May stand beside a level's number, as the headings may.
    series: Sequence[LabelSeries] = ()
    general: Mapping[str, Sequence[str]] = field(default_factory=dict)  # Of no one dimension.

    def numbered(self, kind: str) -> dict[str, int]:
        """Give each word its number, in a general list that counts from 1, such as the months."""
        rows = enumerate(self.general.get(kind, ()), 1)
        return {word: number for number, words in rows for word in spaced(words).split()}
