"""What the heading over a column of figures says: some levels, and some other words."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from engine.arrays import Array
from engine.importing.layout.columns import SourceColumn, columns_called
from engine.importing.meaning.lexicon import Label, Lexicon, Role
from engine.importing.meaning.measures import is_own_measure
from engine.importing.meaning.mentions import take_levels
from labels import Dimension
from labels.words import spaced

NEAR = 0.02  # How far from the sum of its parts a column of totals may be, as a share of it.


@dataclass(eq=False)
class ColumnHeading:
    """The headings of one column, divided into labels by dimension and the words that are left."""

    column: SourceColumn
    labels: dict[str, Label]
    tier_words: list[str]  # For each tier, the words that are no level.

    @property
    def words(self) -> str:
        """The words of all tiers that are no level."""
        return " ".join(filter(None, self.tier_words))

    @property
    def levels(self) -> tuple[object, ...]:
        """What two columns have in common if they give the same cells."""
        return tuple(self.labels[name].identity for name in sorted(self.labels))

    @property
    def figures(self) -> Array:
        """The column's rough values, with 0 where it has none."""
        return np.nan_to_num(self.column.parsed.rough_values[self.column.codes])

    def is_band(self, dimensions: Sequence[Dimension]) -> bool:
        """Tell whether the column is for several grades together, as Grades 1-6 is."""
        numbered = [dimension.name for dimension in dimensions if dimension.kind == "numbered"]
        spans = [label.span for name, label in self.labels.items() if name in numbered]
        return any(span and span.first != span.last for span in spans)

    def is_near(self, figures: Array) -> bool:
        """Tell whether the column has these figures, but for some slips or rounding."""
        own = self.figures
        return bool(abs(own - figures).sum() <= NEAR * abs(figures).sum())

    def as_written(self, tier: int) -> str:
        """Give the words that are left of a tier, as the source spells them."""
        text, words = self.column.tiers[tier], self.tier_words[tier]
        if spaced(text) == words:
            return text
        left = set(words.split())
        kept = [
            part
            for part in text.replace("_", " ").split()
            if spaced(part) and left.issuperset(spaced(part).split())
        ]
        return " ".join(kept).strip(" ,;") or words


def read_headings(
    columns: Sequence[SourceColumn], dimensions: Sequence[Dimension], lexicon: Lexicon
) -> list[ColumnHeading]:
    """Find the years, grades, ages and sexes that each column's headings speak of."""
    words_by_column = [[spaced(text) for text in column.tiers] for column in columns]
    spans_by_column = take_levels(words_by_column, dimensions, lexicon)
    headings = []
    for column, spans, words in zip(columns, spans_by_column, words_by_column, strict=True):
        labels = {name: Label(column.title, span) for name, span in spans.items()}
        headings.append(ColumnHeading(column, labels, words))
    return headings


def headings_called(headings: list[ColumnHeading], name: str) -> list[ColumnHeading]:
    """Find by a whole heading or by letters, or else by what is left of one, or by some words."""
    if columns := columns_called([heading.column for heading in headings], name):
        return [heading for heading in headings if heading.column in columns]
    if not (words := spaced(name)):
        return []
    if found := [heading for heading in headings if words in heading.tier_words]:
        return found
    wanted = set(words.split())
    return [
        heading for heading in headings if wanted.issubset(spaced(heading.column.title).split())
    ]


def label_total_columns(
    candidates: list[ColumnHeading], details: list[ColumnHeading], lexicon: Lexicon
) -> list[ColumnHeading]:
    """Find the columns that add up the details, and those that are parts of them but no levels.

    Each is given a label, with its role, for the dimensions that it has no level of.
    """
    dimensions = details[0].labels.keys()
    coarser = [
        heading
        for heading in candidates
        if heading.labels.keys() < dimensions and heading.column.title
    ]
    sums = _sums_of_details(candidates, details)
    totals = [
        heading
        for heading in coarser
        if _is_worded_as_total(heading, details, lexicon)
        or any(heading.is_near(figures) for figures in sums)
    ]
    if not totals:
        return []
    indexes = [heading.column.index for heading in details + totals]
    other_parts = [
        heading
        for heading in coarser
        if heading not in totals
        and len(heading.labels) == len(dimensions) - 1
        and (
            min(indexes) < heading.column.index < max(indexes)
            or lexicon.has(heading.words, "other")
        )
    ]
    for headings, role in ((totals, Role.TOTAL), (other_parts, Role.LEFT_OUT)):
        for heading in headings:
            for name in dimensions - heading.labels.keys():
                heading.labels[name] = Label(heading.column.heading, role=role)
    return totals + other_parts


def _sums_of_details(candidates: list[ColumnHeading], details: list[ColumnHeading]) -> list[Array]:
    """Add up all the details, and each unbroken run of them. Sums of only zeros are left out."""
    by_kind = groupby(candidates, lambda heading: heading in details)
    runs = [list(run) for are_details, run in by_kind if are_details]
    sums = [
        np.asarray(sum(heading.figures for heading in run))
        for run in (details, *runs)
        if len(run) > 1
    ]
    return [figures for figures in sums if figures.any()]


def _is_worded_as_total(
    heading: ColumnHeading, details: list[ColumnHeading], lexicon: Lexicon
) -> bool:
    """Tell whether a heading speaks of a total of the same thing as the details."""
    if lexicon.has(heading.words, "of_which"):
        return False
    is_only_measure = lexicon.is_only(heading.words, "measure", "filler")
    if is_only_measure and not details[0].words and is_own_measure(heading.words, lexicon):
        return True  # As Enrolment is, beside Boys.
    if not (lexicon.has(heading.words, "total") or heading.words == details[0].words):
        return False
    detail_words = " ".join(detail.words for detail in details)
    # "All classes" is a total, and "Total number of classes" is something else.
    dimensions = [] if lexicon.has(heading.words, "count") else list(details[0].labels)
    rest = lexicon.without(heading.words, "total", "measure", "filler", "whole", *dimensions)
    if not set(rest.split()) <= set(detail_words.split()):
        return False
    detail_measures = _measures(detail_words, lexicon)
    return not detail_measures or _measures(heading.words, lexicon) <= detail_measures


def _measures(words: str, lexicon: Lexicon) -> frozenset[str]:
    """Find the words that say what is measured, other than those that only say "number"."""
    return lexicon.find_all(words, "measure") - lexicon.find_all(words, "count")
