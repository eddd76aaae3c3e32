"""What the words around a variable's figures mean."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from engine.editing.levels import headings_of, is_placeholder, recogniser
from engine.editing.words import general_words
from engine.importing.choices import SKIP
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension
from labels.recognition import Recogniser, Span
from labels.words import any_of, spaced, whole_words

_FOOTNOTE = re.compile(r"\s*(?:[*\u2020\u2021]+|[(\[]\w[)\]]|(?<=[^\W\d]| )[0-9]{1,2}\))$")
_KINDS_IN_ORDER = ("time", "numbered", "age", "sex", "named")  # G1 is a grade before G is a girl.


class Role(IntEnum):
    LEVEL = 0
    MAYBE = 1  # A total, if the figures bear it out.
    TOTAL = 2
    OTHER = 3  # Part of a total, and no level.


class Naming(IntEnum):
    """How well a heading names a dimension."""

    NOT = 0
    MENTIONS = 1
    NEARLY = 2
    WORD = 3
    NAME = 4


class Label(NamedTuple):
    text: str
    span: Span | None = None  # Where it was found already, inside a longer text.
    role: Role = Role.LEVEL


A_TOTAL = Label("Total", None, Role.TOTAL)


def unfootnoted(text: str) -> str:
    return _FOOTNOTE.sub("", text) or text


class Lexicon:
    """Methods that take `words` want spaced text. Those that take `text` want it as written."""

    def __init__(
        self, file: Projection, variable: Variable, dimensions: Sequence[Dimension]
    ) -> None:
        self.variable, self._file = variable, file
        self.dimensions = sorted(dimensions, key=lambda d: _KINDS_IN_ORDER.index(d.kind))
        self.recognisers = {dimension.name: recogniser(dimension) for dimension in dimensions}
        everywhere = [*file.dimensions.values(), *dimensions]
        self._headings = {
            d.name: {spaced(word) for word in (d.description, *headings_of(d, dimensions))}
            for d in everywhere
        }
        self._words = {kind: list(words) for kind, words in general_words().items()}
        self._words["total"] += [dimension.total for dimension in everywhere]
        self._words |= {name: list(words) for name, words in self._headings.items()}
        self._words["heading"] = [word for words in self._headings.values() for word in words]
        self._patterns: dict[tuple[str, ...], re.Pattern[str]] = {}

    def has(self, words: str, *kinds: str) -> bool:
        return self._pattern(kinds).search(words) is not None

    def starts(self, words: str, *kinds: str) -> bool:
        return self._pattern(kinds).match(words) is not None

    def among(self, words: str, *kinds: str) -> set[str]:
        return set(self._pattern(kinds).findall(words))

    def without(self, words: str, *kinds: str) -> str:
        return " ".join(self._pattern(kinds).sub("", words).split())

    def is_only(self, words: str, *kinds: str) -> bool:
        return bool(words) and not self.without(words, *kinds)

    def is_heading(self, text: str) -> bool:
        """Whether it heads a column of labels, or the one column of values."""
        words = spaced(text)
        plain = self.is_only(words, "heading", "value", "indicator", "code", "name", "filler")
        is_lettered = words[-2:-1] == " " and words[-1].isalpha()  # As School D is.
        return plain and not is_lettered and self.has(words, "heading", "value", "indicator")

    def naming(self, dimension: Dimension, text: str) -> Naming:
        words = spaced(text)
        is_described = dimension.kind == "named" and words == spaced(dimension.description)
        if is_described or words == spaced(dimension.name):
            return Naming.NAME
        if words in self._headings[dimension.name]:
            return Naming.WORD
        if not self.has(words, dimension.name) or self.has(words, "measure", "percent", "total"):
            return Naming.NOT
        return Naming.NEARLY if self.is_heading(text) else Naming.MENTIONS

    def is_variable(self, text: str) -> bool:
        """Whether it is the variable's name, or how its description begins."""
        words, described = self.without(spaced(text), "percent"), spaced(self.variable.description)
        begins = f"{described} ".startswith(f"{words} ") and not self.is_only(words, "total")
        return bool(words) and (words == spaced(self.variable.name) or begins)

    def role(self, text: str) -> Role:
        """That of a label, as far as its words tell. All Saints is a school."""
        words = spaced(unfootnoted(text))
        if words == SKIP:
            return Role.OTHER
        if not self.has(words, "total", "whole", "summary", "percent"):
            return Role.LEVEL
        plain = self.without(words, "total", "whole", "heading", "measure", "filler")
        if self.is_only(plain, "summary", "percent"):
            return Role.OTHER
        if not plain:
            if self.has(words, "total"):
                return Role.TOTAL
            return Role.MAYBE
        at_an_end = any(
            self.has(word, "subtotal") for word in (words.split()[at] for at in (0, -1))
        )
        return Role.MAYBE if at_an_end else Role.LEVEL

    def span(
        self, dimension: Dimension, text: str, reader: Recogniser | None = None
    ) -> Span | None:
        """What a whole label means, with a footnote's mark or a word such as "revised"."""
        reader = reader or self.recognisers[dimension.name]
        bare = unfootnoted(text)
        span = reader.span(text) or (reader.span(bare) if bare != text else None)
        if span or dimension.kind == "named":
            return span
        mention = reader.find(spaced(bare))
        return mention.span if mention and not self.without(mention.rest, "filler") else None

    def is_level(self, dimension: Dimension, text: str, reader: Recogniser | None = None) -> bool:
        """Whether it could be a level, and is no total."""
        span = self.span(dimension, text, reader)
        if span is None or (dimension.kind == "sex" and not span.first):
            return False
        return dimension.lowest <= span.first <= dimension.highest

    def could_be_names(self, dimension: Dimension, texts: Iterable[str]) -> bool:
        """Whether texts that nothing else explains may become the levels of a dimension."""
        names = {spaced(text) for text in texts if self.role(text) == Role.LEVEL}
        measures = any(self.has(words, "measure", "percent", "category") for words in names)
        return dimension.name in self._open and len(names) > 1 and all(names) and not measures

    def is_placeholder(self, dimension: Dimension) -> bool:
        return is_placeholder(self._file, dimension) and dimension.name not in self._open

    def mentions(
        self, rows: Sequence[list[str]], dimensions: Iterable[Dimension]
    ) -> list[dict[str, Span]]:
        """The levels that each row of spaced texts speaks of. Their words are taken out of it."""
        found: list[dict[str, Span]] = [{} for _ in rows]
        for dimension in (d for d in dimensions if d.kind != "named"):
            reader = self.recognisers[dimension.name].among({w for row in rows for w in row})
            for row, spans in zip(rows, found, strict=True):
                for at in reversed(range(len(row))):
                    if dimension.kind == "sex" and reader.level(row[at]) == 0:
                        row[at] = "total"
                    elif row[at] and (mention := reader.find(row[at])):
                        spans[dimension.name], row[at] = mention
                        break
        return found

    @cached_property
    def _open(self) -> set[str]:
        named = (d for d in self.dimensions if d.kind == "named" and not d.fixed)
        return {d.name for d in named if not self._file.is_entered_along(d.name)}

    def _pattern(self, kinds: tuple[str, ...]) -> re.Pattern[str]:
        if kinds not in self._patterns:
            words = (word for kind in kinds for word in self._words.get(kind, ()))
            self._patterns[kinds] = whole_words(any_of(words))
        return self._patterns[kinds]
