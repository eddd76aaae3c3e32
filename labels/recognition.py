"""Recognising the level that a person means by a typed or imported label."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from labels.dimension import MONTH_NAMES, Dimension
from labels.words import Vocabulary, any_of, fold, spaced, whole_words

OLDEST = 999  # The end of an open group of ages.

_WHOLE_NUMBER = re.compile(r"(-?[0-9]{1,9})(?:[.,]0{1,2})?")
_YEAR = "(?:1[89]|2[0-3])[0-9]{2}"
_DAY = "(?:0?[1-9]|[12][0-9]|3[01])"
_MONTH = "(?:0?[1-9]|1[0-2])"
_APART = " (?:~ )?"


class Span(NamedTuple):
    """One level, or for ages a group."""

    first: int
    last: int


class Mention(NamedTuple):
    span: Span
    rest: str  # The other words of the text.


Rule: TypeAlias = tuple[str, Callable[..., int | Span | None]]  # A pattern; what its groups mean.


class Recogniser:
    """Finds levels of one dimension, whether they are current or not."""

    def __init__(self, dimension: Dimension, vocabulary: Vocabulary) -> None:
        self._dimension, self._vocabulary = dimension, vocabulary
        self._headings = [fold(word) for word in (dimension.name, *vocabulary.headings)]
        self._words = {
            fold(word): level for level, words in vocabulary.levels.items() for word in words
        }
        for lower, upper, label in dimension.labels.bands:
            if lower == upper and isinstance(label, str):
                self._words[fold(label)] = lower

    def among(self, labels: Collection[str]) -> "Recogniser":
        """The recogniser for a table that has these labels."""
        recogniser = self
        for series in self._vocabulary.series:
            if series.holds_among(labels):
                recogniser = Recogniser(self._dimension, replace(self._vocabulary, series=()))
                recogniser._words |= {
                    fold(word): level for level, words in series.levels.items() for word in words
                }
        return recogniser

    def level(self, text: str) -> int | None:
        """The level meant, or None. A named level is never found by its number."""
        span = self.span(text)
        if span is None or span.first == span.last:
            return span and span.first
        dimension = self._dimension
        if dimension.open_ended and span.first == dimension.last:
            return span.first if span.last == OLDEST else None
        return span.first if span.last == span.first + dimension.increment - 1 else None

    def span(self, text: str) -> Span | None:
        """What the whole of a text means."""
        folded = fold(text)
        if (level := self._words.get(folded)) is not None:
            return Span(level, level)
        if self._dimension.kind == "named":
            return None
        for heading in self._headings:
            folded = folded.removeprefix(heading + " ")
        if self._dimension.is_numeric and (number := _WHOLE_NUMBER.fullmatch(folded)):
            return None if self._dimension.monthly else Span(int(number[1]), int(number[1]))
        mention = self.find(spaced(text))
        return mention.span if mention and not mention.rest else None

    def find(self, words: str) -> Mention | None:
        """The one level that some spaced words speak of. A bare number is none, except a year."""
        spans = set()
        for pattern, meaning in self._rules:
            for match in reversed(list(pattern.finditer(words))):
                if (found := meaning(*match.groups())) is not None:
                    spans.add(Span(found, found) if isinstance(found, int) else found)
                    words = f"{words[: match.start()]}|{words[match.end() :]}"
        if len(spans) != 1:
            return None
        rest = self._heading.sub("", words).replace("|", "")
        return Mention(spans.pop(), " ".join(rest.split()))

    @cached_property
    def _heading(self) -> re.Pattern[str]:
        return whole_words(any_of(self._headings))

    @cached_property
    def _rules(self) -> list[tuple[re.Pattern[str], Callable[..., int | Span | None]]]:
        beside = any_of((*self._headings, *self._vocabulary.beside))
        match self._dimension.kind:
            case "named":
                rules = []
            case "time":
                rules = self._month_rules() if self._dimension.monthly else self._year_rules(beside)
            case "age":
                rules = self._age_rules(beside)
            case "numbered":
                rules = self._grade_rules(beside)
            case "sex":
                # "Persons" is a level when it stands alone, but in a phrase it is a unit.
                words = {spaced(word): level for word, level in self._words.items() if level}
                rules = [(f"({any_of(words)})", words.get)]
        # A number next to ~ is one end of a range that no rule understood.
        return [(whole_words(f"(?<!~ )(?:{rule})(?! ~)"), meaning) for rule, meaning in rules]

    def _year_rules(self, beside: str) -> list[Rule]:
        def school_year(first: str, second: str) -> int | None:
            return int(first) if str(int(first) + 1).endswith(second) else None

        month, before = any_of(self._vocabulary.numbered("months")), f"(?:{beside} )?"
        return [
            (f"({_YEAR}) ~ {_MONTH} ~ {_DAY}(?: (?:t )?00 00 00)?", int),
            (f"{_DAY}{_APART}{_DAY}{_APART}({_YEAR})", int),
            (f"(?:{_DAY} (?:de )?{month}|{month} {_DAY}) (?:de )?({_YEAR})", int),
            (f"{before}({_YEAR}) ~ ([0-9]{{2}}|{_YEAR})", school_year),
            (f"{before}({_YEAR})", int),
        ]

    def _month_rules(self) -> list[Rule]:
        names = self._vocabulary.numbered("months") or {
            fold(word): number
            for number, name in enumerate(MONTH_NAMES, 1)
            for word in (name, name[:3])
        }

        def level(year: str, month: str) -> int:
            return 12 * int(year) + (names.get(month) or int(month)) - 1

        def either_order(one: str, other: str, year: str) -> int | None:
            months = {int(number) for number in (one, other) if int(number) <= 12}
            return level(year, str(months.pop())) if len(months) == 1 else None

        month = f"{_MONTH}|{any_of(names)}"
        return [
            (f"({_DAY}){_APART}({_DAY}){_APART}({_YEAR})", either_order),
            (f"({_YEAR}) (?:[~m] )?({month})(?: ~ {_DAY}(?: (?:t )?00 00 00)?)?", level),
            (f"({month}) (?:~ |de )?({_YEAR})", lambda month, year: level(year, month)),
        ]

    def _age_rules(self, beside: str) -> list[Rule]:
        def group(first: str, below: str | None, last: str) -> Span | None:
            span = Span(int(first), int(last) - bool(below))
            return span if span.first <= span.last else None

        general = self._vocabulary.general
        under, over, to = (any_of(general.get(kind, ())) for kind in ("under", "over", "to"))
        age, before, unit = "([0-9]{1,3})", f"(?:(?:{beside}|de) )?", f"(?: {beside})?"
        return [
            (f"{before}{age} (?:~|{to}) ({under} )?{age}{unit}", group),
            (f"{before}(?:{under}|<) {age}{unit}", lambda end: group("0", "under", end)),
            (f"{before}{age}{unit} (?:\\+|{over}){unit}", lambda first: Span(int(first), OLDEST)),
            (f"{beside} {age}{unit}", int),
            (f"{age} {beside}", int),
        ]

    def _grade_rules(self, beside: str) -> list[Rule]:
        words = {spaced(word): level for word, level in self._words.items()}
        numbers = self._vocabulary.numbered("numbers")
        ordinal = any_of(self._vocabulary.general.get("ordinal", ()))
        before, after = f"(?:{beside} )?", f"(?: (?:de )?{beside})*"
        return [
            (f"{before}({any_of(words)}){after}", words.get),
            (f"{before}([0-9]{{1,2}}) {ordinal}(?<! a){after}", int),
            (f"{beside} ([0-9]{{1,2}})", int),
            (f"([0-9]{{1,2}})(?: a)? {beside}", int),  # 1a alone is a class, and no ordinal.
            (f"{beside} ({any_of(numbers)})", numbers.get),
            (f"^({any_of(numbers)})$", numbers.get),
        ]
