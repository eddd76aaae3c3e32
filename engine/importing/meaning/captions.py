"""What one line of text around a table says: a title, a sheet's name or a section's row."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from engine.importing.meaning.lexicon import Label, Lexicon, Role
from labels.words import spaced

IN_A_PHRASE, A_PART, THE_LINE = range(3)  # How much of a line a level takes up.

_PARTS = re.compile(r",\s|;\s?|\s[-\u2013\u2014|]\s(?![0-9])|\n")
_PAGE = re.compile(r"\s*\bPage [0-9,]+ of [0-9,]+$")
_ASIDE = re.compile(r"\s*\(([^()]*)\)$")
_NOTE = re.compile(r"[*\u2020\u00a9]|\.\. |[_=\-]{3}|\(?[0-9a-z]\) ")


@dataclass
class Said:
    """What one line says."""

    labels: dict[str, tuple[int, Label]] = field(default_factory=dict)
    hinted: set[str] = field(default_factory=set)  # Dimensions that it may speak of.
    rest: str = ""
    is_total: bool = False


class Captions:
    def __init__(self, lexicon: Lexicon, given: Collection[str]) -> None:
        """A name that two dimensions share goes to the one that the table does not give."""
        self._lexicon = lexicon
        self._dimensions = sorted(
            lexicon.dimensions, key=lambda d: (d.name in given, d.kind != "named")
        )

    def bare(self, text: str) -> str:
        """A line without its page number and the like. A note or a date of printing is nothing."""
        lexicon, text = self._lexicon, _PAGE.sub("", text)
        words = spaced(text)
        if _NOTE.match(text) or lexicon.starts(words, "note") or lexicon.has(words, "stamp"):
            return ""
        if (aside := _ASIDE.search(text)) and lexicon.is_only(spaced(aside[1]), "continued"):
            text = text[: aside.start()]
        return text.rstrip("*:\\ ").lstrip("# ")

    def read(self, text: str) -> Said:
        said, rests = Said(), []
        if self._whole(text, said, THE_LINE) and said.labels:
            return said
        said.is_total = False
        for number, part in enumerate(filter(None, map(str.strip, _PARTS.split(text)))):
            rank = A_PART if number else THE_LINE
            if not self._whole(part, said, rank) and (rest := self._phrase(part, said)):
                rests.append(rest)
        said.rest = ", ".join(rests)
        if len(rests) > 1 and self._whole(said.rest, said, A_PART):  # A name with a comma.
            said.rest = ""
        return said

    def _whole(self, text: str, said: Said, rank: int) -> bool:
        """Takes a text that is just a level, or a heading and a level as in "District: North"."""
        lexicon = self._lexicon
        heading, _, label = (part.strip() for part in text.rpartition(":"))
        for dimension in (d for d in self._dimensions if d.name not in said.labels):
            is_headed = (
                bool(heading)
                and lexicon.is_heading(heading)
                and bool(lexicon.naming(dimension, heading))
            )
            if spaced(text) == spaced(dimension.total) != "total" or (
                is_headed and lexicon.role(label) == Role.TOTAL
            ):
                found = Label(text, None, Role.TOTAL)
            elif dimension.kind == "named":
                whole = lexicon.is_level(dimension, text)
                if not (whole or is_headed or lexicon.is_level(dimension, label)):
                    continue
                found = Label(text if whole else label)
            elif (
                is_headed or dimension.kind == "time" or not label.isdigit()
            ) and lexicon.is_level(dimension, label):
                found = Label(label, lexicon.span(dimension, label))
            else:
                continue
            said.labels[dimension.name] = rank, found
            return True
        sexes = [d for d in lexicon.dimensions if d.kind == "sex"]
        is_total = lexicon.role(label) == Role.TOTAL or any(lexicon.span(d, label) for d in sexes)
        said.is_total |= is_total
        return is_total

    def _phrase(self, text: str, said: Said) -> str:
        """What is left of a text. From "Girls enrolled in 2019" both levels are taken, and from
        "St Mary's Girls 2019" only the year."""
        lexicon, words = self._lexicon, [spaced(text)]
        spans = lexicon.mentions([words], lexicon.dimensions)[0]
        rest = lexicon.without(words[0], "filler", "sheet")
        is_plain = len(text) > 3 and not lexicon.without(
            rest, "measure", "kind", "whole", "heading"
        )
        taken = set(spaced(text).split()) - set(words[0].split())
        for dimension in (d for d in lexicon.dimensions if d.name in spans):
            if is_plain or dimension.kind == "time":
                is_sure = is_plain and not lexicon.has(rest, "heading")
                found = A_PART if is_sure else IN_A_PHRASE, Label(text, spans[dimension.name])
                said.labels.setdefault(dimension.name, found)
            elif dimension.kind == "sex" and any(len(w) > 2 and w.isalpha() for w in taken):
                said.hinted.add(dimension.name)
        return rest if said.labels.keys() & spans.keys() else text
