"""What the words around a variable's figures mean."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from engine.editing.levels import has_settled_levels, headings_of, is_placeholder, recogniser
from engine.editing.word_library import general_words
from engine.importing.choices import SKIP
from engine.importing.meaning.relabelling import FIGURES, Meaning, Relabelling
from engine.store.projection import Projection
from engine.store.school_levels import has_grades_in_levels
from engine.store.variable import Variable
from labels import Dimension
from labels.dimension import BOTH_SEXES
from labels.recognition import LevelSpan, Recogniser
from labels.words import any_of, spaced, whole_words

_FOOTNOTE = re.compile(r"\s*(?:[*\u2020\u2021]+|[(\[]\w[)\]]|(?<=[^\W\d]| )[0-9]{1,2}\))$")
_KINDS_IN_ORDER = ("time", "numbered", "age", "sex", "named")  # G1 is a grade before G is a girl.
# Lists of words.toml, each for one thing that may be counted.
KINDS_OF_PUPILS = ("enrolment", "repeaters", "dropouts", "graduates", "entrants", "promoted")
MEASURES = (*KINDS_OF_PUPILS, "teachers", "population", "births", "deaths")


class Role(IntEnum):
    """What a label stands for."""

    LEVEL = 0
    MAYBE_TOTAL = 1  # A total if the figures bear it out, and otherwise a level.
    TOTAL = 2
    LEFT_OUT = 3  # No level, though it may be part of a total.


class Naming(IntEnum):
    """How well a heading names a dimension."""

    NONE = 0
    AMONG_OTHER_WORDS = 1  # "School type"
    AMONG_HEADING_WORDS = 2  # "School name"
    SYNONYM = 3  # "School"
    OWN_NAME = 4  # "Region"


class Label(NamedTuple):
    """The text that a row or a column has for one dimension."""

    text: str
    span: LevelSpan | None = None  # Its levels, if they were found already inside a longer text.
    role: Role = Role.LEVEL

    @property
    def identity(self) -> LevelSpan | str:
        """What two labels have in common if they mean the same."""
        return self.span or self.text


TOTAL_LABEL = Label("Total", role=Role.TOTAL)


def without_footnote(text: str) -> str:
    """Take a footnote's mark, such as * or (a), off the end of a label."""
    return _FOOTNOTE.sub("", text) or text


class Lexicon:
    """The words that may stand around one variable's figures.

    Methods that take `words` want spaced text. Those that take `text` want it as written. A kind
    of word is a list in the label library's words.toml, such as "total" or "measure"; or a
    dimension's name, for the words that head it; or "heading", for those that head any dimension.
    """

    def __init__(
        self,
        file: Projection,
        variable: Variable,
        dimensions: Sequence[Dimension],
        relabelling: Relabelling,
    ) -> None:
        self._file = file
        self.variable = variable
        self.has_grades_in_levels = has_grades_in_levels(file.model, variable)
        self.dimensions = sorted(
            dimensions, key=lambda dimension: _KINDS_IN_ORDER.index(dimension.kind)
        )
        self.recognisers = {dimension.name: recogniser(dimension) for dimension in dimensions}
        self._words = {kind: list(words) for kind, words in general_words().items()}
        self._headings: dict[str, set[str]] = {}
        for dimension in (*file.dimensions.values(), *dimensions):
            headings = (dimension.description, *headings_of(dimension, dimensions))
            self._headings[dimension.name] = set(map(spaced, headings))
            self._words["total"].append(dimension.total)
        self._words |= {name: list(words) for name, words in self._headings.items()}
        self._words["heading"] = [word for words in self._headings.values() for word in words]
        for measure in (*MEASURES, "pupils"):
            self._words["measure"] += self._words[measure]
        self._patterns: dict[tuple[str, ...], re.Pattern[str]] = {}
        self.relabelling = relabelling
        relabelling.go_on_with(self._scoped(*pair) for pair in relabelling.unmet().items())

    def has(self, words: str, *kinds: str) -> bool:
        """Tell whether any of the words is of these kinds."""
        return self._pattern(kinds).search(words) is not None

    def starts_with(self, words: str, *kinds: str) -> bool:
        """Tell whether the first word is of these kinds."""
        return self._pattern(kinds).match(words) is not None

    def find_all(self, words: str, *kinds: str) -> frozenset[str]:
        """Find the words of these kinds."""
        return frozenset(self._pattern(kinds).findall(words))

    def without(self, words: str, *kinds: str) -> str:
        """Take out the words of these kinds."""
        return " ".join(self._pattern(kinds).sub("", words).split())

    def split_at(self, words: str, *kinds: str) -> list[str]:
        """Cut some words wherever one of these kinds stands."""
        return [part.strip() for part in self._pattern(kinds).split(words)]

    def is_only(self, words: str, *kinds: str) -> bool:
        """Tell whether there are words, and all are of these kinds."""
        return bool(words) and not self.without(words, *kinds)

    def is_heading(self, text: str) -> bool:
        """Tell whether a text heads a column of labels, or the one column of values."""
        words = spaced(text)
        is_plain = self.is_only(words, "heading", "value", "indicator", "code", "name", "filler")
        is_lettered = words[-2:-1] == " " and words[-1].isalpha()  # As School D is.
        return is_plain and not is_lettered and self.has(words, "heading", "value", "indicator")

    def heads_codes(self, words: str) -> bool:
        """Tell whether a heading is such as "Post code", and not such as "Number of classes"."""
        if self.has(words, "measure", "total") or self.is_only(words, "count", "filler"):
            return False
        return self.has(words, "code") and not self.starts_with(words, "count")

    def naming(self, dimension: Dimension, text: str) -> Naming:
        """Judge how well a heading names a dimension."""
        words = spaced(text)
        is_description = dimension.kind == "named" and words == spaced(dimension.description)
        if is_description or words == spaced(dimension.name):
            return Naming.OWN_NAME
        if words in self._headings[dimension.name]:
            return Naming.SYNONYM
        if not self.has(words, dimension.name) or self.has(words, "measure", "percent", "total"):
            return Naming.NONE
        return Naming.AMONG_HEADING_WORDS if self.is_heading(text) else Naming.AMONG_OTHER_WORDS

    def is_variable(self, text: str) -> bool:
        """Tell whether a text is the variable's name, or how its description begins."""
        words = self.without(spaced(text), "percent")
        if not words:
            return False
        if words == spaced(self.variable.name):
            return True
        description = spaced(self.variable.description)
        return f"{description} ".startswith(f"{words} ") and not self.is_only(words, "total")

    def role(self, text: str) -> Role:
        """Judge what a label stands for, as far as its words tell. All Saints is a school."""
        words = spaced(without_footnote(text))
        if words == SKIP:
            return Role.LEFT_OUT
        if not self.has(words, "total", "whole", "summary", "percent"):
            return Role.LEVEL
        rest = self.without(words, "total", "whole", "heading", "measure", "filler")
        if self.is_only(rest, "summary", "percent"):
            return Role.LEFT_OUT
        if not rest:
            return Role.TOTAL if self.has(words, "total") else Role.MAYBE_TOTAL
        split = words.split()
        if self.has(split[0], "subtotal") or self.has(split[-1], "subtotal"):
            return Role.MAYBE_TOTAL
        return Role.LEVEL

    def span(
        self, dimension: Dimension, text: str, reader: Recogniser | None = None
    ) -> LevelSpan | None:
        """Find the levels that a whole label means, even with a footnote's mark or "revised".

        `reader` is a recogniser that knows the labels beside this one.
        """
        reader = reader or self.recognisers[dimension.name]
        bare = without_footnote(text)
        span = reader.span(text)
        if span is None and bare != text:
            span = reader.span(bare)
        if span or dimension.kind == "named":
            return span
        mention = reader.find(spaced(bare))
        return mention.span if mention and not self.without(mention.rest, "filler") else None

    def is_level(self, dimension: Dimension, text: str, reader: Recogniser | None = None) -> bool:
        """Tell whether a text could be a level, and is no total."""
        span = self.span(dimension, text, reader)
        if span is None or (dimension.kind == "sex" and span.first == BOTH_SEXES):
            return False
        if dimension.kind == "numbered" and span.first != span.last:
            return False
        return dimension.lowest <= span.first <= dimension.highest

    def could_be_names(self, dimension: Dimension, texts: Iterable[str]) -> bool:
        """Tell whether texts that nothing else explains may become the levels of a dimension."""
        names = {spaced(text) for text in texts if self.role(text) == Role.LEVEL}
        if any(self.has(words, "measure", "percent", "category") for words in names):
            return False
        return dimension.name in self._open_to_names and len(names) > 1 and "" not in names

    def in_file(self, dimension: Dimension) -> Dimension:
        """Give a dimension as the file has it. A source may be searched for other levels."""
        return self._file.dimensions.get(dimension.name, dimension)

    def is_placeholder_in_use(self, dimension: Dimension) -> bool:
        """Tell whether a dimension has only the name it was shipped with, and can take no other."""
        return is_placeholder(self._file, dimension) and dimension.name not in self._open_to_names

    def _scoped(self, written: str, meaning: str) -> Meaning:
        """Find where a --label holds: by its DIM:, or by a meaning that fits one dimension."""
        prefix, colon, text = written.partition(":")
        if colon and spaced(prefix) in (FIGURES, spaced(self.variable.name)):
            return Meaning(written, FIGURES, text.strip(), meaning)
        for dimension in self.dimensions:
            if colon and self.naming(dimension, prefix) >= Naming.SYNONYM:
                return Meaning(written, dimension.name, text.strip(), meaning)
        for dimension in self.dimensions:
            if meaning[:1].isalpha() and self.is_level(dimension, meaning):
                return Meaning(written, dimension.name, written, meaning)
        return Meaning(written, "", written, meaning)

    @cached_property
    def _open_to_names(self) -> set[str]:
        """The named dimensions that may take a source's names, since nothing is entered on them."""
        return {
            dimension.name
            for dimension in self.dimensions
            if dimension.kind == "named" and not has_settled_levels(self._file, dimension)
        }

    def _pattern(self, kinds: tuple[str, ...]) -> re.Pattern[str]:
        if kinds not in self._patterns:
            words = (word for kind in kinds for word in self._words.get(kind, ()))
            self._patterns[kinds] = whole_words(any_of(words))
        return self._patterns[kinds]
