"""The columns of figures: which levels their headings give, and which of them are wanted."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.importing.choices import HEADINGS, MOST_OFFERED, SKIP, quoted
from engine.importing.layout.columns import SourceColumn, is_range_of_columns
from engine.importing.layout.heading_levels import label_bare_numbers, label_names
from engine.importing.layout.headings import (
    ColumnHeading,
    headings_called,
    label_total_columns,
    read_headings,
)
from engine.importing.layout.labelling import Labelling
from engine.importing.layout.request import ImportRequest
from engine.importing.layout.siblings import check_columns_left_out
from engine.importing.layout.which_column import which_column
from engine.importing.meaning.measures import is_other_measure, is_own_measure, measures_in
from engine.importing.meaning.parsed_cells import NUMBER
from engine.importing.questions import NoSuchColumn, Question, answer
from engine.refusal import Refusal
from labels import Dimension
from labels.messages import say
from labels.words import spaced


class ValueColumns(NamedTuple):
    """The columns that hold the variable, and the labels that their headings give."""

    columns: list[SourceColumn]  # The totals too.
    details: list[SourceColumn]
    labellings: dict[str, Labelling]
    only_used: set[str]  # The labels of --only that chose columns.


class ValueColumnChooser:
    """The choice of one table's columns of figures.

    `dimensions` are those that may run across the top. `hints` are the words around the table
    that may name one, and `place` is that of the headings.
    """

    def __init__(
        self, request: ImportRequest, dimensions: Sequence[Dimension], *, hints: str, place: str
    ) -> None:
        self._request = request
        self._lexicon = request.lexicon
        self._dimensions = dimensions
        self._hints = hints
        self._place = place
        self._only_used: set[str] = set()

    def choose(self, columns: Sequence[SourceColumn]) -> ValueColumns:
        """Choose among the columns that are not known to hold labels."""
        candidates = self._candidates(read_headings(columns, self._dimensions, self._lexicon))
        self._label_further(candidates)
        details = self._one_series(self._of_own_measure(candidates, _most_detailed(candidates)))
        totals = (
            label_total_columns(candidates, details, self._lexicon) if details[0].labels else []
        )
        check_columns_left_out(candidates, details, totals, self._request, self._place)
        chosen = details + totals
        chosen.sort(key=lambda heading: heading.column.index)
        codes = np.arange(len(chosen), dtype=np.int32)
        labellings = {}
        for name in details[0].labels:
            labels = [heading.labels[name] for heading in chosen]
            labellings[name] = Labelling(HEADINGS, "the headings", labels, codes, is_across=True)
        return ValueColumns(
            columns=[heading.column for heading in chosen],
            details=[heading.column for heading in details],
            labellings=labellings,
            only_used=self._only_used,
        )

    def _candidates(self, headings: list[ColumnHeading]) -> list[ColumnHeading]:
        """Keep the columns that could hold the variable."""
        variable = self._request.variable
        headings = [heading for heading in headings if SKIP not in heading.words.split()]
        if (name := self._request.choices.value) is not None:
            return self._named_by_user(headings, name)
        if not headings:
            raise Refusal(
                say(
                    "{place}: no column is left for the values of {variable}. Add one.",
                    place=self._place,
                    variable=variable.name,
                )
            )
        if named := list(filter(self._is_named_as_values, headings)):
            return named
        # Each reason drops columns only while it leaves some.
        for is_unlikely in (
            self._holds_text,
            self._is_headed_as_labels,
            self._is_headed_as_codes,
            self._has_no_heading,
            self._is_empty_and_no_level,
            self._is_derived_from_counts,
        ):
            headings = [heading for heading in headings if not is_unlikely(heading)] or headings
        return headings

    def _named_by_user(self, headings: list[ColumnHeading], name: str) -> list[ColumnHeading]:
        if found := headings_called(headings, name):
            return [heading for heading in found if not heading.column.is_text] or found
        offers = [heading.column.title for heading in headings if not heading.column.is_text]
        message = say(
            "{place}: there is no column {name!r}. Choose {columns}.",
            place=self._place,
            name=name,
            columns=quoted(offers, "or", MOST_OFFERED),
        )
        raise NoSuchColumn(Question(message, [answer("", value=offer) for offer in offers]))

    def _is_named_as_values(self, heading: ColumnHeading) -> bool:
        if heading.labels:
            return False
        words = heading.words
        return self._lexicon.is_only(words, "value") or words == spaced(self._request.variable.name)

    def _holds_text(self, heading: ColumnHeading) -> bool:
        if heading.labels and (heading.column.counts[NUMBER] or not heading.words):
            return False
        return heading.column.is_text and not self._request.variable.is_text

    def _is_headed_as_labels(self, heading: ColumnHeading) -> bool:
        lexicon = self._lexicon
        is_heading = lexicon.is_heading(heading.column.heading)
        return not heading.labels and (is_heading or lexicon.has(heading.words, "multiplier"))

    def _is_headed_as_codes(self, heading: ColumnHeading) -> bool:
        return not heading.labels and self._lexicon.heads_codes(heading.words)

    def _has_no_heading(self, heading: ColumnHeading) -> bool:
        return not heading.column.title

    def _is_empty_and_no_level(self, heading: ColumnHeading) -> bool:
        if heading.labels or heading.words.isdigit() or not heading.column.is_empty:
            return False
        text = heading.column.heading
        return not any(self._lexicon.is_level(dimension, text) for dimension in self._dimensions)

    def _is_derived_from_counts(self, heading: ColumnHeading) -> bool:
        is_derived = self._lexicon.has(heading.words, "percent", "summary")
        return is_derived and self._request.variable.is_count

    def _of_own_measure(
        self, candidates: list[ColumnHeading], details: list[ColumnHeading]
    ) -> list[ColumnHeading]:
        """Take the variable's own column instead, if the details are parts of another measure.

        Of Enrolment, Boys and Repeaters, the boys are among those enrolled.
        """
        lexicon = self._lexicon
        if not details[0].labels or measures_in(details[0].words, lexicon):
            return details
        wholes = [
            heading
            for heading in candidates
            if heading.labels.keys() < details[0].labels.keys()
            and measures_in(heading.words, lexicon)
        ]
        own = [heading for heading in wholes if is_own_measure(heading.words, lexicon)]
        if not own or len(own) == len(wholes):
            return details
        figures = np.sum([heading.figures for heading in details], axis=0)
        start = details[0].column.index
        # The nearest column before them that can hold them, or else the nearest after.
        wholes.sort(key=lambda each: (each.column.index > start, abs(each.column.index - start)))
        owners = [heading for heading in wholes if heading.is_near(figures)] or [
            heading for heading in wholes if heading.figures.sum() >= figures.sum()
        ]
        return own if owners and is_other_measure(owners[0].words, lexicon) else details

    def _label_further(self, headings: list[ColumnHeading]) -> None:
        """Add the labels that only show when the headings are seen together."""
        label_bare_numbers(
            headings, self._dimensions, self._request, hints=self._hints, place=self._place
        )
        labelled = [heading for heading in headings if heading.labels]
        if len(labelled) == 1:
            title = labelled[0].column.title
            is_said = bool(self._lexicon.relabelling.within(*labelled[0].labels))
            if len(title) == 1 and title.isalpha() and not is_said:
                labelled[0].labels.clear()  # A lone "f" is more likely a name for the values.
                labelled[0].tier_words[-1] = spaced(title)
        for dimension in self._dimensions:
            if dimension.kind == "named":
                label_names(headings, dimension, self._request, hints=self._hints)

    def _one_series(self, details: list[ColumnHeading]) -> list[ColumnHeading]:
        """Choose among columns that give the same cells or different measures, tier by tier."""
        lexicon = self._lexicon
        if self._are_to_be_added():
            return [
                heading for heading in details if not lexicon.has(heading.words, "total")
            ] or details
        for tier in range(len(details[0].tier_words)):
            columns_for = Counter(heading.levels for heading in details)
            rivals = {
                heading.tier_words[tier] for heading in details if columns_for[heading.levels] > 1
            }
            measures = {
                lexicon.find_all(heading.tier_words[tier], "measure", "percent")
                for heading in details
            }
            measures.discard(frozenset())
            if len(rivals) > 1 or len(measures) > 1:
                details = self._preferred(details, tier)
        return details

    def _are_to_be_added(self) -> bool:
        """Tell whether --sum is meant for the columns."""
        request, choices = self._request, self._request.choices
        is_mapped = HEADINGS in map(request.mapped_place, request.mapped)
        return choices.adds_up and (is_mapped or is_range_of_columns(choices.value or ""))

    def _preferred(self, details: list[ColumnHeading], tier: int) -> list[ColumnHeading]:
        """Keep the columns that --only or the variable's own words point to, or ask."""
        lexicon = self._lexicon
        for label in self._request.choices.only:
            if found := headings_called(details, label.removeprefix(f"{HEADINGS}=")):
                self._only_used.add(label)
                details = found
        details = [
            heading for heading in details if lexicon.is_variable(heading.tier_words[tier])
        ] or details
        if any(is_other_measure(heading.tier_words[tier], lexicon) for heading in details):
            details = [
                heading for heading in details if is_own_measure(heading.tier_words[tier], lexicon)
            ] or details
        if lexicon.variable.is_rate and details[0].labels:
            details = [
                heading for heading in details if lexicon.has(heading.words, "percent")
            ] or details
        if len({heading.tier_words[tier] for heading in details}) > 1:
            raise which_column(details, tier, self._dimensions, self._request, self._place)
        return details


def _most_detailed(headings: list[ColumnHeading]) -> list[ColumnHeading]:
    """Group the columns by the dimensions that they give, and keep the group with most cells."""
    groups: dict[frozenset[str], list[ColumnHeading]] = {}
    for heading in headings:
        groups.setdefault(frozenset(heading.labels), []).append(heading)

    def detail(group: list[ColumnHeading]) -> tuple[int, int]:
        return len({heading.levels for heading in group}), len(group[0].labels)

    return max(groups.values(), key=detail)
