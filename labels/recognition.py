"""Recognising the level that a person means by a typed or imported label."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from labels.dimension import BOTH_SEXES, MONTH_NAMES, Dimension
from labels.messages import say
from labels.words import (
    LabelSeries,
    Vocabulary,
    any_of,
    fold,
    spaced,
    whole_words,
    with_plain_digits,
)

OLDEST = 999  # The end of an open group of ages.
LABELS_KEPT = 4096

_WHOLE_NUMBER = re.compile(r"(-?[0-9]{1,9})(?:[.,]0{1,2})?(?:e\+?00?)?")
_JOINED_YEARS = re.compile(r"((?:19|20)[0-9]{2})([0-9]{2}|[0-9]{4})")  # 202122 or 20212022

# Parts of the patterns for spaced text, in which ~ is a dash or stroke between numbers.
_YEAR = "(?:1[89]|2[0-3])[0-9]{2}"  # 1800 to 2399
_DAY = "(?:0?[1-9]|[12][0-9]|3[01])"
_MONTH = "(?:0?[1-9]|1[0-2])"
_SPACE_OR_DASH = " (?:~ )?"
_MIDNIGHT = "(?: (?:t )?00 00 00)?"  # Spreadsheets may add it to a date.


class LevelSpan(NamedTuple):
    """One level, or a group of ages or of grades."""

    first: int
    last: int


class Mention(NamedTuple):
    """A level that was found inside a longer text."""

    span: LevelSpan
    rest: str  # The other words of the text.


class LabelRule(NamedTuple):
    """One way to write a level, as a pattern for spaced text."""

    pattern: str
    # Takes the pattern's groups. None: it is no level.
    meaning: Callable[..., int | LevelSpan | None]


class Recogniser:
    """A reader of labels for one dimension. It finds levels whether they are current or not."""

    def __init__(self, dimension: Dimension, vocabulary: Vocabulary) -> None:
        self._dimension = dimension
        self._vocabulary = vocabulary
        self._headings = [fold(word) for word in (dimension.name, *vocabulary.headings)]
        self._level_of_word = _level_of_word(vocabulary.levels)
        for lower, upper, label in dimension.labels.bands:
            if lower == upper and isinstance(label, str):
                self._level_of_word[fold(label)] = lower
        # A table's labels are asked about many times.
        self.span = lru_cache(LABELS_KEPT)(self._span)
        self.find = lru_cache(LABELS_KEPT)(self._find)

    def among(self, labels: Collection[str]) -> "Recogniser":
        """Get the recogniser for a table with these labels.

        The last series that applies wins. An earlier one holds too, if it is for other levels.
        """
        chosen: list[LabelSeries] = []
        for series in reversed(self._vocabulary.series):
            is_apart = all(series.levels.keys().isdisjoint(each.levels) for each in chosen)
            if is_apart and series.applies_to(labels):
                chosen.append(series)
        if not chosen:
            return self
        recogniser = Recogniser(self._dimension, replace(self._vocabulary, series=()))
        for series in reversed(chosen):
            recogniser._level_of_word |= _level_of_word(series.levels)
        return recogniser

    def words_of_series(self) -> dict[str, int]:
        """Gather the spaced words whose level depends on a table's other labels.

        Each has the highest level that it may mean.
        """
        meanings = sorted(
            (level, spaced(word))
            for series in self._vocabulary.series
            for level, words in series.levels.items()
            for word in words
        )
        return {word: level for level, word in meanings}

    def level(self, text: str) -> int | None:
        """Find the level that a text means. A named level is never found by its number."""
        span = self.span(text)
        if span is None:
            return None
        if span.first == span.last:
            return span.first
        # A group of ages is a level only if the dimension has just that group.
        dimension = self._dimension
        if dimension.open_ended and span.first == dimension.last:
            end_of_group = OLDEST
        else:
            end_of_group = span.first + dimension.increment - 1
        return span.first if span.last == end_of_group else None

    def current_level(self, text: str) -> int:
        """Find the level that a text means. Raise ValueError unless it is a current one."""
        dimension, level = self._dimension, self.level(text)
        if level is None or level not in dimension.levels:
            raise ValueError(
                say(
                    "{dimension} has no level {text!r}; it has {levels}",
                    dimension=dimension.name,
                    text=text,
                    levels=dimension.outline(),
                )
            )
        return level

    def _span(self, text: str) -> LevelSpan | None:
        """Find the level, or the group of ages, that the whole of a text means."""
        folded = fold(text)
        if (level := self._level_of_word.get(folded)) is not None:
            return LevelSpan(level, level)
        if self._dimension.kind == "named":
            return None
        for heading in self._headings:
            folded = folded.removeprefix(heading + " ")
        number = _WHOLE_NUMBER.fullmatch(with_plain_digits(folded))
        if number and self._dimension.is_numeric:
            if self._dimension.monthly:
                return None
            level = int(number[1])
            if self._dimension.kind == "time" and (years := _JOINED_YEARS.fullmatch(number[1])):
                level = _school_year(*years.groups()) or level
            return LevelSpan(level, level)
        mention = self.find(spaced(text))
        if mention is None or mention.rest:
            return None
        return mention.span

    def _find(self, words: str) -> Mention | None:
        """Find the one level that spaced words speak of. A bare number is none, except a year."""
        spans = set()
        for pattern, meaning in self._compiled_rules:
            # From the right, so that cutting out one match does not move the others.
            for match in reversed(list(pattern.finditer(words))):
                if (found := meaning(*match.groups())) is not None:
                    spans.add(LevelSpan(found, found) if isinstance(found, int) else found)
                    # The bar keeps later rules from joining the words on its two sides.
                    words = f"{words[: match.start()]}|{words[match.end() :]}"
        if len(spans) != 1:
            return None
        rest = self._heading_pattern.sub("", words).replace("|", "")
        return Mention(spans.pop(), " ".join(rest.split()))

    @cached_property
    def _heading_pattern(self) -> re.Pattern[str]:
        return whole_words(any_of(self._headings))

    @cached_property
    def _compiled_rules(
        self,
    ) -> list[tuple[re.Pattern[str], Callable[..., int | LevelSpan | None]]]:
        # A number next to ~ is one end of a range that no rule understood.
        return [
            (whole_words(f"(?<!~ )(?:{pattern})(?! ~)"), meaning)
            for pattern, meaning in self._rules()
        ]

    def _rules(self) -> list[LabelRule]:
        """List the ways to write a level of this dimension, in the order that they are tried."""
        vocabulary = self._vocabulary
        beside = any_of((*self._headings, *vocabulary.beside))
        match self._dimension.kind:
            case "named":
                return []
            case "time":
                if self._dimension.monthly:
                    return _month_rules(vocabulary)
                return _year_rules(vocabulary, beside)
            case "age":
                return _age_rules(vocabulary, beside)
            case "numbered":
                return _grade_rules(vocabulary, beside, self._level_of_word)
            case "sex":
                return _sex_rules(self._level_of_word)


def _level_of_word(words_by_level: Mapping[int, Sequence[str]]) -> dict[str, int]:
    return {fold(word): level for level, words in words_by_level.items() for word in words}


# In the rules below, `beside` is the pattern for a word that may stand beside a level's number.


def _school_year(first: str, second: str) -> int | None:
    """Find the year in which a school year begins. In Arabic, that may be written second."""
    if int(second) == int(first) - 1:
        return int(second)
    return int(first) if str(int(first) + 1).endswith(second) else None


def _year_rules(vocabulary: Vocabulary, beside: str) -> list[LabelRule]:
    month = any_of(vocabulary.numbered("months"))
    before = f"(?:{beside} )?"
    return [
        # 2019-10-01
        LabelRule(rf"({_YEAR}) ~ {_MONTH} ~ {_DAY}{_MIDNIGHT}", int),
        # 31.12.2019
        LabelRule(rf"{_DAY}{_SPACE_OR_DASH}{_DAY}{_SPACE_OR_DASH}({_YEAR})", int),
        # 1 October 2019, October 1 2019
        LabelRule(rf"(?:{_DAY} (?:de )?{month}|{month} {_DAY}) (?:de )?({_YEAR})", int),
        # SY 2019-20, 2019/2020
        LabelRule(rf"{before}({_YEAR}) ~ ([0-9]{{2}}|{_YEAR})", _school_year),
        # Year 2019
        LabelRule(rf"{before}({_YEAR})", int),
    ]


def _month_rules(vocabulary: Vocabulary) -> list[LabelRule]:
    month_numbers = vocabulary.numbered("months") or _english_month_numbers()

    def year_first(year: str, month: str) -> int:
        number = month_numbers.get(month) or int(month)
        return 12 * int(year) + number - 1

    def month_first(month: str, year: str) -> int:
        return year_first(year, month)

    def day_and_month_in_either_order(one: str, other: str, year: str) -> int | None:
        possible_months = {int(number) for number in (one, other) if int(number) <= 12}
        if len(possible_months) != 1:
            return None
        return year_first(year, str(possible_months.pop()))

    month = f"{_MONTH}|{any_of(month_numbers)}"
    return [
        # 31/03/2021, 03/31/2021
        LabelRule(
            rf"({_DAY}){_SPACE_OR_DASH}({_DAY}){_SPACE_OR_DASH}({_YEAR})",
            day_and_month_in_either_order,
        ),
        # 2021-03, 2021M03, 2021-03-31
        LabelRule(rf"({_YEAR}) (?:[~m] )?({month})(?: ~ {_DAY}{_MIDNIGHT})?", year_first),
        # Mar 2021, 03/2021
        LabelRule(rf"({month}) (?:~ |de )?({_YEAR})", month_first),
    ]


def _english_month_numbers() -> dict[str, int]:
    return {
        fold(word): number
        for number, name in enumerate(MONTH_NAMES, 1)
        for word in (name, name[:3])
    }


def _age_rules(vocabulary: Vocabulary, beside: str) -> list[LabelRule]:
    def between(first: str, under: str | None, end: str) -> LevelSpan | None:
        last = int(end) - 1 if under else int(end)
        return LevelSpan(int(first), last) if int(first) <= last else None

    def younger_than(end: str) -> LevelSpan | None:
        return LevelSpan(0, int(end) - 1) if int(end) > 0 else None

    def and_older(first: str) -> LevelSpan:
        return LevelSpan(int(first), OLDEST)

    under = any_of(vocabulary.general.get("under", ()))
    over = any_of(vocabulary.general.get("over", ()))
    to = any_of(vocabulary.general.get("to", ()))
    age = "([0-9]{1,3})"
    before = f"(?:(?:{beside}|de) )?"
    unit = f"(?: {beside})?"
    return [
        # 5-9, 6 to under 7 years
        LabelRule(rf"{before}{age} (?:~|{to}) ({under} )?{age}{unit}", between),
        # Under 5, <1
        LabelRule(rf"{before}(?:{under}|<) {age}{unit}", younger_than),
        # 85+, 85 years and over
        LabelRule(rf"{before}{age}{unit} (?:\+|{over}){unit}", and_older),
        # Age 6
        LabelRule(rf"{beside} {age}{unit}", int),
        # 6 years
        LabelRule(rf"{age} {beside}", int),
    ]


def _grade_rules(
    vocabulary: Vocabulary, beside: str, level_of_word: Mapping[str, int]
) -> list[LabelRule]:
    grades = {spaced(word): level for word, level in level_of_word.items()}
    numbers = vocabulary.numbered("numbers")
    ordinal = any_of(vocabulary.general.get("ordinal", ()))
    to = any_of(vocabulary.general.get("to", ()))

    def band(first: str, last: str) -> LevelSpan | None:
        low = int(first) if first.isdigit() else grades[first]
        return LevelSpan(low, int(last)) if low < int(last) else None

    from_grade = f"([0-9]{{1,2}}|{any_of(grades)}) (?:~|{to})"
    before = f"(?:{beside} )?"
    after = rf"(?: (?:de )?{beside})*"
    return [
        # Grades 1-6, Grade K to Grade 5
        LabelRule(rf"{beside} {from_grade} {before}([0-9]{{1,2}})", band),
        # 1 to 6, 1-4 classes
        LabelRule(rf"^{from_grade} ([0-9]{{1,2}})(?: {beside}|$)", band),
        # First grade, Grade K
        LabelRule(rf"{before}({any_of(grades)}){after}", grades.get),
        # 1st grade. 1a alone is a class, and no ordinal.
        LabelRule(rf"{before}([0-9]{{1,2}}) {ordinal}(?<! a){after}", int),
        # Grade 1
        LabelRule(rf"{beside} ([0-9]{{1,2}})", int),
        # 2. Klasse, 1a classe
        LabelRule(rf"([0-9]{{1,2}})(?: a)? {beside}", int),
        # Grade One
        LabelRule(rf"{beside} ({any_of(numbers)})", numbers.get),
        # One, with no other word
        LabelRule(rf"^({any_of(numbers)})$", numbers.get),
    ]


def _sex_rules(level_of_word: Mapping[str, int]) -> list[LabelRule]:
    # "Persons" is a level when it stands alone, but in a phrase it is a unit.
    sexes = {spaced(word): level for word, level in level_of_word.items() if level != BOTH_SEXES}
    return [LabelRule(rf"({any_of(sexes)})", sexes.get)]
