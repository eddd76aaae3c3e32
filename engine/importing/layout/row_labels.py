"""The columns of labels beside the figures, and which dimension each is."""

from collections.abc import Collection, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from engine.importing.choices import MOST_OFFERED, PLACES, SECTIONS, quoted
from engine.importing.layout.columns import SourceColumn, columns_called
from engine.importing.layout.labelling import LABELS_SAMPLED, Labelling
from engine.importing.layout.reading_labels import (
    fill_blanks,
    join_labels,
    split_nested,
    split_phrases,
)
from engine.importing.meaning.lexicon import Lexicon, Naming, Role
from engine.importing.meaning.mentions import mentions_a_level
from engine.importing.meaning.parsed_cells import NUMBER
from engine.importing.questions import Answer, NoSuchColumn, Question, answer, ask
from labels import Dimension
from labels.messages import say
from labels.words import spaced

LIKELY_YEARS = (1900, 2100)
NAMES_SAMPLED = 5


class _NamesRank(NamedTuple):
    """What makes one column of names better than another, the weightiest first."""

    has_known_names: bool
    name_count: int  # The finest wins.
    is_text: bool  # A name beats an equal code.
    mean_length: float


class RowLabels:
    """The search among a table's columns for those that hold each dimension's labels.

    A column that is claimed leaves `free`, and its labels join `by_dimension`. `place` is that of
    the headings.
    """

    def __init__(self, columns: list[SourceColumn], lexicon: Lexicon, place: str) -> None:
        self._columns = columns
        self._lexicon = lexicon
        self._place = place
        self.free = list(columns)
        self.by_dimension: dict[str, Labelling] = {}
        self.indicators: list[Labelling] = []  # What is left of phrases that gave levels.

    def claim_mapped(self, mapped: Mapping[str, str]) -> None:
        """Claim the columns that --map names."""
        for dimension_name, where in mapped.items():
            if columns_called(self._columns, where):
                names = [where]
            elif where.lower() in PLACES:
                continue
            else:
                names = where.removeprefix(f"{SECTIONS}+").split("+")
            columns = [self._mapped_column(name, dimension_name) for name in names]
            self.by_dimension[dimension_name] = reduce(join_labels, map(self.labels_in, columns))
            self.set_aside(columns)

    def claim(self, dimensions: Sequence[Dimension], reserved: Collection[SourceColumn]) -> None:
        """Claim columns by their headings and by what they hold, the surest first.

        The `reserved` columns are not considered, and stay free.
        """
        self.set_aside(reserved)
        named = [dimension for dimension in dimensions if dimension.kind == "named"]
        not_named = [dimension for dimension in dimensions if dimension.kind != "named"]
        for dimension in self.unclaimed(dimensions):
            if not self._has_finer_places(dimension):
                self._claim_one_of(dimension, self._headed_as(dimension, Naming.OWN_NAME))
        for dimension in self.unclaimed(not_named):
            self._claim_one_of(dimension, self._headed_and_filled_as(dimension))
        for column in self._free_text_columns():
            self._claim_nested(column, self.unclaimed(dimensions))
        for dimension in self.unclaimed(not_named):
            self._claim_one_of(dimension, self._filled_as(dimension))
        for dimension in self.unclaimed(named):
            self._claim_names(dimension)
        for column in self._free_text_columns():
            self._claim_phrases(column, self.unclaimed(not_named))
        for dimension in self.unclaimed(not_named):
            self._claim_one_of(dimension, self._headed_as(dimension, Naming.SYNONYM))
        self.free = sorted([*self.free, *reserved], key=lambda column: column.index)

    def claim_leftovers(
        self,
        dimensions: Sequence[Dimension],
        figures: Collection[SourceColumn],
        summed_over: Collection[SourceColumn],
        *,
        is_summing: bool,
    ) -> None:
        """Claim unexplained columns before the figures, for dimensions that nothing else gives."""
        first_figure = min(column.index for column in figures)
        for dimension in self.unclaimed(dimensions):
            found = [
                column
                for column in self.free
                if column.index < first_figure and column not in summed_over
                if len(column.texts) > 1 and self._could_hold(dimension, column)
            ]
            if is_summing and dimension.count == 1:
                found = [each for each in found if not each.labelling.is_breakdown(self._lexicon)]
            if found:
                finest = max(found, key=lambda column: (len(column.texts), column.is_text))
                self.by_dimension[dimension.name] = self.labels_in(finest)._replace(is_guessed=True)
                self.free.remove(finest)

    def unclaimed(self, dimensions: Sequence[Dimension]) -> list[Dimension]:
        """Keep the dimensions that have no labels yet."""
        return [dimension for dimension in dimensions if dimension.name not in self.by_dimension]

    def set_aside(self, columns: Collection[SourceColumn]) -> None:
        """Take some columns out of those that are free."""
        self.free = [column for column in self.free if column not in columns]

    def labels_in(self, column: SourceColumn) -> Labelling:
        """Read a column's labels, with its blanks filled."""
        return fill_blanks(column, self._columns, self._lexicon)

    def _free_text_columns(self) -> list[SourceColumn]:
        return [column for column in self.free if column.is_text]

    def _take(self, dimension: Dimension, column: SourceColumn) -> None:
        self.by_dimension[dimension.name] = self.labels_in(column)
        self.free.remove(column)

    def _as_answers(self, dimension_name: str, columns: list[SourceColumn]) -> list[Answer]:
        """Offer each column for a dimension: by its heading, or if that is shared by its letter."""
        names = [column.name for column in self._columns]
        return [
            answer(
                ", ".join(column.texts[:3]),
                columns={
                    dimension_name: column.name if names.count(column.name) == 1 else column.letter
                },
            )
            for column in columns
        ]

    def _mapped_column(self, name: str, dimension_name: str) -> SourceColumn:
        """Find the one column of a name. Several will do if they have the same cells."""
        found = columns_called(self._columns, name)
        if not found:
            offers = [column.name for column in self._columns]
            message = say(
                "{place}: there is no column {name!r}. Choose {columns}.",
                place=self._place,
                name=name,
                columns=quoted(offers, "or", MOST_OFFERED),
            )
            raise NoSuchColumn(Question(message, self._as_answers(dimension_name, self.free)))
        if any((column.codes != found[0].codes).any() for column in found[1:]):
            offers = [column.letter for column in found]
            message = say(
                "{place}: there are several columns {name!r}. Choose {columns}.",
                place=self._place,
                name=name,
                columns=quoted(offers, "or", MOST_OFFERED),
            )
            raise ask(message, *self._as_answers(dimension_name, found))
        return found[0]

    def _claim_one_of(self, dimension: Dimension, found: list[SourceColumn]) -> None:
        """Claim the column that was found, if any. Several will do only if they say the same."""
        if not found:
            return

        def meaning(column: SourceColumn) -> tuple[object, ...]:
            labelling = column.labelling
            levels = [
                self._lexicon.span(dimension, label.text) or label for label in labelling.labels
            ]
            return levels, labelling.codes.tobytes()

        if any(meaning(column) != meaning(found[0]) for column in found[1:]):
            names = [column.name for column in found]
            if len(set(names)) < len(names):
                names = [column.letter for column in found]
            message = say(
                "{place}: the columns {columns} could each be {dimension}. Choose one with --map "
                "{dimension}=COLUMN, or one table with --cells.",
                place=self._place,
                columns=quoted(names),
                dimension=dimension.name,
            )
            raise ask(message, *self._as_answers(dimension.name, found))
        self._take(dimension, found[0])
        self.set_aside(found)

    def _claim_nested(self, column: SourceColumn, dimensions: list[Dimension]) -> None:
        dimensions = [
            each
            for each in dimensions
            if each.kind != "named" or {*self._headed_as(each, Naming.SYNONYM)} <= {column}
        ]  # Names that have a column of their own are not looked for in another.
        if by_dimension := split_nested(column.labelling, dimensions, self._lexicon):
            self.by_dimension |= by_dimension
            self.free.remove(column)

    def _claim_phrases(self, column: SourceColumn, dimensions: list[Dimension]) -> None:
        if phrases := split_phrases(self.labels_in(column), dimensions, self._lexicon):
            self.by_dimension |= phrases.by_dimension
            self.indicators.append(phrases.indicators)
            self.free.remove(column)

    def _claim_names(self, dimension: Dimension) -> None:
        """Claim the column that has the file's names, or else the finest."""
        ranks = {
            column: rank for column in self.free if (rank := self._rank_as_names(dimension, column))
        }
        if not ranks:
            return
        best = max(ranks, key=lambda column: ranks[column])
        # Of two that are as fine and name different things, the places within come second.
        for column, rank in ranks.items():
            is_as_good = rank._replace(mean_length=0) == ranks[best]._replace(mean_length=0)
            cuts_across = (column.labelling.codes != best.labelling.codes).any()
            if column.index > best.index and is_as_good and cuts_across:
                best = column
        self._take(dimension, best)

    def _rank_as_names(self, dimension: Dimension, column: SourceColumn) -> _NamesRank | None:
        """Judge how well a column would do for a dimension's names. None if it would not."""
        lexicon, words = self._lexicon, spaced(column.heading)
        naming = lexicon.naming(dimension, column.heading)
        is_well_named = naming >= Naming.AMONG_HEADING_WORDS
        if column.is_empty or not (is_well_named or column.is_text or lexicon.has(words, "code")):
            return None
        if naming < Naming.SYNONYM and lexicon.has(words, "category", "indicator"):
            return None
        texts = [text for text in column.texts if lexicon.role(text) != Role.TOTAL]
        units = ("measure", "count", "percent", "thousands", "millions")
        if texts and all(lexicon.is_only(spaced(text), *units) for text in texts):
            return None  # "Unit" may head a school, or "Number".
        sample = texts[:LABELS_SAMPLED]
        has_known_names = 2 * sum(lexicon.is_level(dimension, text) for text in sample) > len(
            sample
        )
        if naming == Naming.NONE and not has_known_names:
            return None
        mean_length = sum(map(len, texts)) / max(len(texts), 1)
        return _NamesRank(has_known_names, len(texts), column.is_text, mean_length)

    def _has_finer_places(self, dimension: Dimension) -> bool:
        """Tell whether a column headed Region stands beside one of its districts or schools."""
        if dimension.name != "REGION":
            return False
        sizes_and_namings = [
            (len(column.texts), naming)
            for column in self.free
            if (naming := self._lexicon.naming(dimension, column.heading))
            >= Naming.AMONG_HEADING_WORDS
        ]
        if not sizes_and_namings:
            return False
        _, naming_of_finest = max(sizes_and_namings)
        return naming_of_finest < Naming.OWN_NAME

    def _headed_as(self, dimension: Dimension, least: Naming) -> list[SourceColumn]:
        """Find the free columns whose headings name a dimension at least so well."""
        return [
            column
            for column in self.free
            if self._lexicon.naming(dimension, column.heading) >= least and not column.is_empty
        ]

    def _headed_and_filled_as(self, dimension: Dimension) -> list[SourceColumn]:
        """Find the columns that hold levels under a fitting heading. Exact headings win."""
        headed = self._headed_as(dimension, Naming.AMONG_HEADING_WORDS)
        found = [column for column in headed if self._holds_levels(dimension, column)]
        exact = self._headed_as(dimension, Naming.SYNONYM)
        return [column for column in found if column in exact] or found

    def _filled_as(self, dimension: Dimension) -> list[SourceColumn]:
        """Find the columns that hold a dimension's levels, whatever their headings."""
        found = []
        for column in self.free:
            if column.is_empty or self._lexicon.has(
                spaced(column.heading), "stamp", "note", "indicator"
            ):
                continue
            if column.is_text:
                is_before_numbers = any(
                    not other.is_text for other in self.free if other.index > column.index
                )
                if is_before_numbers and self._holds_levels(dimension, column):
                    found.append(column)
            elif dimension.kind == "time" and not found and self._holds_years(column):
                found.append(column)
        return found

    def _could_hold(self, dimension: Dimension, column: SourceColumn) -> bool:
        """Tell whether a column that nothing explains could hold a dimension's labels."""
        lexicon = self._lexicon
        if dimension.kind != "named":
            if column.heading or dimension.count == 1 or dimension.kind == "sex":
                return False
            return self._holds_levels(dimension, column)
        other_things = ("indicator", "category", "heading", "note", "measure")
        if dimension.fixed or lexicon.has(spaced(column.heading), *other_things):
            return False
        if not (column.is_text or self._holds_codes(column)):
            return False
        return dimension.count > 1 or lexicon.could_be_names(
            dimension, column.texts[:NAMES_SAMPLED]
        )

    def _holds_levels(self, dimension: Dimension, column: SourceColumn) -> bool:
        """Tell whether most of a column's labels are levels."""
        lexicon = self._lexicon
        texts = [text for text in column.texts[:LABELS_SAMPLED] if lexicon.role(text) == Role.LEVEL]
        reader = lexicon.recognisers[dimension.name].among(texts)
        return 2 * sum(lexicon.is_level(dimension, text, reader) for text in texts) > len(texts)

    def _holds_years(self, column: SourceColumn) -> bool:
        """Tell whether a column is the first of several with numbers, and all its own are years."""
        lexicon, words = self._lexicon, spaced(column.title)
        of_numbers = [other for other in self.free if not other.is_text]
        if column is not of_numbers[0] or len(of_numbers) < 2 or words.isdigit():
            return False
        if mentions_a_level(words, lexicon) or lexicon.has(
            words, "measure", "value", "code", "total", "heading"
        ):
            return False
        is_number = column.parsed.kinds[column.codes] == NUMBER
        numbers = column.parsed.rough_values[column.codes[is_number]]
        return bool(numbers.size and (numbers.clip(*LIKELY_YEARS).round() == numbers).all())

    def _holds_codes(self, column: SourceColumn) -> bool:
        """Tell whether a column is headed as codes, and does not just count the rows."""
        counts_rows = (np.diff(column.parsed.rough_values[column.codes]) == 1).all()
        return self._lexicon.is_only(spaced(column.heading), "code") and not counts_rows
