"""What the heading over a column of figures says: some levels, and some other words."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from engine.arrays import Array
from engine.importing.layout.columns import Column, called
from engine.importing.meaning.lexicon import Label, Lexicon, Role
from labels import Dimension
from labels.words import spaced


@dataclass(eq=False)
class Heading:
    column: Column
    labels: dict[str, Label]
    rests: list[str]  # For each tier, the spaced words that are no level.

    @property
    def words(self) -> str:
        return " ".join(filter(None, self.rests))

    @property
    def key(self) -> tuple[object, ...]:
        return tuple(label.span or label.text for _, label in sorted(self.labels.items()))

    def written(self, tier: int) -> str:
        """The rest of a tier, as the source spells it."""
        text, rest = self.column.tiers[tier], set(self.rests[tier].split())
        if spaced(text) == self.rests[tier]:
            return text
        kept = (word for word in text.split() if spaced(word) and set(spaced(word).split()) <= rest)
        return " ".join(kept).strip(" ,;") or self.rests[tier]

    @property
    def figures(self) -> Array:
        return np.nan_to_num(self.column.content.roughly[self.column.codes])


def read_headings(
    columns: Sequence[Column], dimensions: Sequence[Dimension], lexicon: Lexicon
) -> list[Heading]:
    rests = [[spaced(text) for text in column.tiers] for column in columns]
    found = lexicon.mentions(rests, dimensions)
    return [
        Heading(column, {name: Label(column.title, span) for name, span in spans.items()}, rest)
        for column, spans, rest in zip(columns, found, rests, strict=True)
    ]


def matching(headings: list[Heading], name: str) -> list[Heading]:
    """By a whole heading or by letters, or else by what is left of one, or else by some words."""
    columns, words = called([heading.column for heading in headings], name), spaced(name)
    return (
        [h for h in headings if h.column in columns]
        or [h for h in headings if words and words in h.rests]
        or [
            h
            for h in headings
            if words and set(words.split()) <= set(spaced(h.column.title).split())
        ]
    )


def totals_among(pool: list[Heading], details: list[Heading], lexicon: Lexicon) -> list[Heading]:
    """Columns that add up the others, and those that are parts of them but no levels."""
    names = details[0].labels.keys()
    ours = " ".join(heading.words for heading in details)
    measures = lexicon.among(ours, "measure") - lexicon.among(ours, "count")
    runs = [list(run) for is_detail, run in groupby(pool, details.__contains__) if is_detail]
    sums = [sum(h.figures for h in run) for run in (details, *runs) if len(run) > 1]
    roles = {}
    for heading in (h for h in pool if h.labels.keys() < names and h.column.title):
        # "All classes" is a total, and "Total number of classes" is something else.
        over = () if lexicon.has(heading.words, "count") else names
        rest = lexicon.without(heading.words, "total", "measure", "filler", "whole", *over)
        theirs = lexicon.among(heading.words, "measure") - lexicon.among(heading.words, "count")
        is_ours = set(rest.split()) <= set(ours.split()) and not (measures and theirs - measures)
        is_total = lexicon.has(heading.words, "total") or heading.words == details[0].words
        is_sum = any(np.any(each) and np.array_equal(heading.figures, each) for each in sums)
        roles[heading] = Role.TOTAL if (is_ours and is_total) or is_sum else Role.OTHER
    totals = [heading for heading, role in roles.items() if role == Role.TOTAL]
    places = [heading.column.index for heading in (*details, *totals)]
    others = [
        heading
        for heading, role in roles.items()
        if role == Role.OTHER
        and totals
        and len(heading.labels) == len(names) - 1
        and (
            min(places) < heading.column.index < max(places) or lexicon.has(heading.words, "other")
        )
    ]
    for heading in (*totals, *others):
        for name in names - heading.labels.keys():
            heading.labels[name] = Label(heading.column.heading, None, roles[heading])
    return totals + others
