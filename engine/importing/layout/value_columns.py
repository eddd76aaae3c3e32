"""The columns of figures: which levels their headings give, and which of them are wanted."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.importing.choices import HEADINGS, MOST_OFFERED, SKIP, Doubt, NoSuchColumn, quoted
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
from engine.importing.meaning.lexicon import Role
from engine.refusal import Refusal
from labels import Dimension
from labels.messages import say, sentences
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
        details = self._one_series(_most_detailed(candidates))
        self._check_gaps(candidates, details)
        if details[0].labels:
            chosen = details + label_total_columns(candidates, details, self._lexicon)
        else:
            chosen = details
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
        if (name := self._request.choices.value) is not None:
            return self._named_by_user(headings, name)
        headings = [heading for heading in headings if SKIP not in heading.tier_words]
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
            self._holds_percentages_of_a_count,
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
        raise NoSuchColumn(message, choice="value", offers=offers)

    def _is_named_as_values(self, heading: ColumnHeading) -> bool:
        if heading.labels:
            return False
        words = heading.words
        return self._lexicon.is_only(words, "value") or words == spaced(self._request.variable.name)

    def _holds_text(self, heading: ColumnHeading) -> bool:
        is_only_levels = bool(heading.labels) and not heading.words
        return heading.column.is_text and not self._request.variable.is_text and not is_only_levels

    def _is_headed_as_labels(self, heading: ColumnHeading) -> bool:
        return not heading.labels and self._lexicon.is_heading(heading.column.heading)

    def _is_headed_as_codes(self, heading: ColumnHeading) -> bool:
        lexicon, words = self._lexicon, heading.words
        if (
            heading.labels
            or lexicon.has(words, "measure", "total")
            or lexicon.is_only(words, "count", "filler")
        ):
            return False
        return lexicon.has(words, "code") and not lexicon.starts_with(words, "count")

    def _has_no_heading(self, heading: ColumnHeading) -> bool:
        return not heading.column.title

    def _is_empty_and_no_level(self, heading: ColumnHeading) -> bool:
        if heading.labels or heading.words.isdigit() or not heading.column.is_empty:
            return False
        text = heading.column.heading
        return not any(self._lexicon.is_level(dimension, text) for dimension in self._dimensions)

    def _holds_percentages_of_a_count(self, heading: ColumnHeading) -> bool:
        return self._request.variable.is_count and self._lexicon.has(heading.words, "percent")

    def _label_further(self, headings: list[ColumnHeading]) -> None:
        """Add the labels that only show when the headings are seen together."""
        label_bare_numbers(
            headings, self._dimensions, self._request, hints=self._hints, place=self._place
        )
        labelled = [heading for heading in headings if heading.labels]
        if len(labelled) == 1:
            title = labelled[0].column.title
            if len(title) == 1 and title.isalpha():
                labelled[0].labels.clear()  # A lone "f" is more likely a name for the values.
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
        return choices.sum and (is_mapped or is_range_of_columns(choices.value or ""))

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
        if lexicon.variable.is_rate and details[0].labels:
            details = [
                heading for heading in details if lexicon.has(heading.words, "percent")
            ] or details
        if len({heading.tier_words[tier] for heading in details}) > 1:
            raise self._which_column(details, tier)
        return details

    def _which_column(self, details: list[ColumnHeading], tier: int) -> Doubt:
        """Ask which columns hold the variable, and say how they could be levels or be added up."""
        variable = self._request.variable
        offers = list(
            dict.fromkeys(heading.as_written(tier) or heading.column.title for heading in details)
        )
        parts = [
            say(
                "{place}: cannot tell which of {columns} holds {variable}. Choose with --value "
                "COLUMN. Name a dimension's column with --map DIM=COLUMN.",
                place=self._place,
                columns=quoted(offers, "or", most=8),
                variable=variable.name,
            )
        ]
        have_digits = all(any(map(str.isdigit, text)) for text in offers)
        kinds = ("named", "numbered", "age") if have_digits else ("named",)
        spare = [
            dimension.name
            for dimension in self._dimensions
            if dimension.kind in kinds and dimension.name not in details[0].labels
        ]
        if spare:
            parts.append(
                say("If they are levels, use --map {dimension}=headings.", dimension=spare[0])
            )
        are_parts = not any(
            self._lexicon.has(heading.tier_words[tier], "total", "measure") for heading in details
        )
        if variable.is_count and details[0].labels and are_parts:
            letters = f"{details[0].column.letter}:{details[-1].column.letter}"
            parts.append(say("To add them up, use --value {letters} --sum.", letters=letters))
        return Doubt(sentences(*parts), choice="value", offers=offers)

    def _check_gaps(self, candidates: list[ColumnHeading], details: list[ColumnHeading]) -> None:
        """Refuse a heading that is not understood, if it stands as between Second and Fourth."""
        for before, heading, after in zip(candidates, candidates[1:], candidates[2:], strict=False):
            if heading in details or before not in details or after not in details:
                continue
            text = heading.column.heading
            for name in before.labels.keys() - heading.labels.keys():
                low, high = before.labels[name].span, after.labels[name].span
                skips_one_level = low and high and high.first - low.last == 2
                if skips_one_level and self._lexicon.role(text) == Role.LEVEL:
                    message = say(
                        "{place}, column {letter}: {text!r} is no level of {dimension}. Correct "
                        "it, or say what it means with --label {example!r}, where LEVEL may be "
                        "total or skip.",
                        place=self._place,
                        letter=heading.column.letter,
                        text=text,
                        dimension=name,
                        example=f"{text}=LEVEL",
                    )
                    raise Doubt(message, choice="labels", about=text)


def _most_detailed(headings: list[ColumnHeading]) -> list[ColumnHeading]:
    """Group the columns by the dimensions that they give, and keep the group with most cells."""
    groups: dict[frozenset[str], list[ColumnHeading]] = {}
    for heading in headings:
        groups.setdefault(frozenset(heading.labels), []).append(heading)

    def detail(group: list[ColumnHeading]) -> tuple[int, int]:
        return len({heading.levels for heading in group}), len(group[0].labels)

    return max(groups.values(), key=detail)
