"""What one line of text around a table says: a title, a sheet's name or a section's row."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from enum import Enum, auto

from engine.importing.meaning.lexicon import Label, Lexicon, Naming, Role
from engine.importing.meaning.mentions import take_levels
from labels import Dimension
from labels.words import spaced

SHORTEST_PHRASE = 4  # Letters. Anything shorter is more likely a code.

_BETWEEN_PARTS = re.compile(r",\s|;\s?|\s[-\u2013\u2014|]\s(?![0-9])|\n")
_PAGE_NUMBER = re.compile(r"\s*\bPage [0-9,]+ of [0-9,]+$")
_IN_BRACKETS = re.compile(r"\s*\(([^()]*)\)$")
_START_OF_NOTE = re.compile(r"[*\u2020\u00a9]|\.\. |[_=\-]{3}|\(?[0-9a-z]\) ")


class Prominence(Enum):
    """How much of a line a level takes up."""

    IN_A_PHRASE = auto()
    A_PART = auto()  # Between commas or dashes, or with only plain words beside it.
    THE_LINE = auto()  # All of it, or its first part.


@dataclass
class Caption:
    """What one line says. The labels and their prominence are by dimension."""

    labels: dict[str, Label] = field(default_factory=dict)
    prominence: dict[str, Prominence] = field(default_factory=dict)
    hinted: set[str] = field(default_factory=set)  # Dimensions that it may speak of.
    rest: str = ""  # The words that give no level.
    is_total: bool = False

    def add(self, dimension: Dimension, label: Label, prominence: Prominence) -> None:
        """Note a dimension's label, unless the line has given one already."""
        self.labels.setdefault(dimension.name, label)
        self.prominence.setdefault(dimension.name, prominence)


class CaptionReader:
    """A reader of the lines around a table whose rows and columns give the dimensions `given`.

    What a letter means may depend on the other `lines`, as L does on P.
    """

    def __init__(
        self, lexicon: Lexicon, given: Collection[str], lines: Collection[str] = ()
    ) -> None:
        self._lexicon = lexicon
        letters = {spaced(line) for line in lines if len(line) < SHORTEST_PHRASE}
        self._readers = {name: each.among(letters) for name, each in lexicon.recognisers.items()}
        # A name that two dimensions share goes to the one that the table does not give.
        self._dimensions = sorted(
            lexicon.dimensions,
            key=lambda dimension: (dimension.name in given, dimension.kind != "named"),
        )

    def clean(self, text: str) -> str:
        """Take off a page number and the like. Nothing is left of a note or a date of printing."""
        lexicon = self._lexicon
        text = _PAGE_NUMBER.sub("", text)
        words = spaced(text)
        if (
            _START_OF_NOTE.match(text)
            or lexicon.starts_with(words, "note")
            or lexicon.has(words, "stamp")
        ):
            return ""
        if (aside := _IN_BRACKETS.search(text)) and lexicon.is_only(spaced(aside[1]), "continued"):
            text = text[: aside.start()]
        return text.rstrip("*:\\ ").lstrip("# ")

    def read(self, text: str) -> Caption:
        """Read a line as one level, or else part by part."""
        whole = Caption()
        self._take_whole(text, whole, Prominence.THE_LINE)
        if whole.labels:
            return whole
        caption = Caption()
        rests = []
        parts = filter(None, map(str.strip, _BETWEEN_PARTS.split(text)))
        for position, part in enumerate(parts):
            prominence = Prominence.THE_LINE if position == 0 else Prominence.A_PART
            if self._take_whole(part, caption, prominence):
                continue
            if rest := self._take_from_phrase(part, caption):
                rests.append(rest)
        caption.rest = ", ".join(rests)
        # What is left may be one name with a comma in it.
        if len(rests) > 1 and self._take_whole(caption.rest, caption, Prominence.A_PART):
            caption.rest = ""
        return caption

    def _take_whole(self, text: str, caption: Caption, prominence: Prominence) -> bool:
        """Add a text to the caption if it is just a level or a total. Tell whether it was."""
        lexicon = self._lexicon
        for dimension in self._dimensions:
            if dimension.name not in caption.labels and (label := self._as_label(dimension, text)):
                caption.add(dimension, label, prominence)
                return True
        _, label_text = _heading_and_label(text)
        is_a_sex = any(
            lexicon.span(dimension, label_text)
            for dimension in lexicon.dimensions
            if dimension.kind == "sex"
        )
        is_total = is_a_sex or lexicon.role(label_text) == Role.TOTAL  # As "Both sexes" is.
        caption.is_total |= is_total
        return is_total

    def _as_label(self, dimension: Dimension, text: str) -> Label | None:
        """Read a text as a dimension's label: alone, or after a heading as in "District: North"."""
        lexicon = self._lexicon
        heading, label = _heading_and_label(text)
        is_headed = (
            bool(heading)
            and lexicon.is_heading(heading)
            and lexicon.naming(dimension, heading) != Naming.NONE
        )
        # A bare "Total" could be that of any dimension.
        is_its_own_total = spaced(text) == spaced(dimension.total) and spaced(text) != "total"
        if is_its_own_total or (is_headed and lexicon.role(label) == Role.TOTAL):
            return Label(text, role=Role.TOTAL)
        if dimension.kind == "named":
            if lexicon.is_level(dimension, text):
                return Label(text)
            return Label(label) if is_headed or lexicon.is_level(dimension, label) else None
        if label.isdigit() and not is_headed and dimension.kind != "time":
            return None
        reader = self._readers[dimension.name]
        if lexicon.is_level(dimension, label, reader):
            return Label(label, lexicon.span(dimension, label, reader))
        return None

    def _take_from_phrase(self, text: str, caption: Caption) -> str:
        """Add the levels that a phrase speaks of to the caption. Return what is left of it.

        From "Girls enrolled in 2019" both levels are taken, and from "St Mary's Girls 2019" only
        the year.
        """
        lexicon = self._lexicon
        group = [spaced(text)]
        (spans,) = take_levels([group], lexicon.dimensions, lexicon)
        (other_words,) = group
        level_words = set(spaced(text).split()) - set(other_words.split())
        has_whole_word = any(len(word) > 2 and word.isalpha() for word in level_words)
        rest = lexicon.without(other_words, "filler", "sheet")
        unexplained = lexicon.without(rest, "measure", "kind", "whole", "heading")
        is_plain = len(text) >= SHORTEST_PHRASE and not unexplained
        for dimension in lexicon.dimensions:
            if dimension.name not in spans:
                continue
            if is_plain or dimension.kind == "time":
                is_sure = is_plain and not lexicon.has(rest, "heading")
                prominence = Prominence.A_PART if is_sure else Prominence.IN_A_PHRASE
                caption.add(dimension, Label(text, spans[dimension.name]), prominence)
            elif dimension.kind == "sex" and has_whole_word:
                caption.hinted.add(dimension.name)
        return rest if caption.labels.keys() & spans.keys() else text


def _heading_and_label(text: str) -> tuple[str, str]:
    """Split "District: North" at its colon. With no colon, the heading is empty."""
    heading, _, label = text.rpartition(":")
    return heading.strip(), label.strip()
