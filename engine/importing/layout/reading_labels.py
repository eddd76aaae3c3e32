"""Reading columns as labels: filling their blanks, joining two, and splitting one into several."""

from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np

from engine.arrays import Mask
from engine.importing.layout.columns import SourceColumn
from engine.importing.layout.labelling import LABELS_SAMPLED, Labelling
from engine.importing.meaning.lexicon import TOTAL_LABEL, Label, Lexicon, Role
from engine.importing.meaning.mentions import take_levels
from engine.importing.meaning.parsed_cells import EMPTY
from engine.importing.source.cells import Codes, distinct_in_order
from labels import Dimension
from labels.messages import listing
from labels.words import spaced

MOST_PHRASES = 3000
LEADING_COLUMNS = 3  # In these, a column of numbers may hold labels too.
ROWS_PER_BLANK = 5  # With fewer blanks than one in so many rows, they are slips.


class SplitPhrases(NamedTuple):
    """The levels that a column of phrases gives, and the words that are left of each."""

    by_dimension: dict[str, Labelling]
    indicators: Labelling


def fill_blanks(
    column: SourceColumn, columns: Sequence[SourceColumn], lexicon: Lexicon
) -> Labelling:
    """Read a column's labels, and fill the blanks that the table's other columns explain.

    A label that is written once for a block is carried down it. A blank after a total is a total.
    """
    labelling = column.labelling
    if not column.counts[EMPTY]:
        return labelling
    is_blank = labelling.where_label([not label.text for label in labelling.labels])
    follows_a_total = np.zeros(len(is_blank), bool)
    has_finer_label = np.zeros(len(is_blank), bool)
    for other in columns:
        if other.index < column.index and (other.is_text or other.index < LEADING_COLUMNS):
            roles = [lexicon.role(label.text) for label in other.labelling.labels]
            follows_a_total |= other.labelling.where_label(
                [role in (Role.TOTAL, Role.MAYBE_TOTAL) for role in roles]
            )
        elif other.index > column.index and _holds_labels(other, lexicon):
            has_finer_label |= other.parsed.kinds[other.codes] != EMPTY
    is_given = ~is_blank
    for names in _names_of_codes(column, columns, lexicon):
        is_given |= (
            names.parsed.kinds[names.codes] != EMPTY
        )  # A new name has its own code, or none.
    codes = labelling.codes
    is_repeated = (codes[1:] == codes[:-1]) & ~is_blank[1:]
    is_written_once = not is_repeated.any() and ROWS_PER_BLANK * is_blank.sum() >= len(is_blank)
    if is_written_once:
        codes = np.where(has_finer_label, carried_down(codes, is_given), codes)
        follows_a_total &= ~has_finer_label
    return _with_totals(labelling.with_codes(codes), is_blank & follows_a_total)


def join_labels(left: Labelling, right: Labelling) -> Labelling:
    """Make labels such as "North / Hill School", where a school's own name is not enough."""
    pair_numbers = left.codes.astype(np.int64) * len(right.labels) + right.codes
    pairs, positions = np.unique(pair_numbers, return_inverse=True)
    order, codes = distinct_in_order(positions)
    labels = []
    for pair in pairs[order].tolist():
        left_code, right_code = divmod(pair, len(right.labels))
        outer, inner = left.labels[left_code], right.labels[right_code]
        text = f"{outer.text} / {inner.text}" if inner.text else ""
        labels.append(Label(text, role=inner.role))
    where = listing([left.where, right.where])
    return Labelling(f"{left.name}+{right.name}", where, labels, codes, column=right.column)


def split_phrases(
    labelling: Labelling, dimensions: Sequence[Dimension], lexicon: Lexicon
) -> SplitPhrases | None:
    """Split labels such as "Enrolment in grade 1, female". None if they are no such phrases."""
    if not dimensions or len(labelling.labels) > MOST_PHRASES:
        return None
    groups = [[spaced(label.text)] for label in labelling.labels]
    spans_by_label = take_levels(groups, dimensions, lexicon)
    level_counts = {
        dimension.name: len(
            {spans[dimension.name] for spans in spans_by_label if dimension.name in spans}
        )
        for dimension in dimensions
    }
    names = [name for name, count in level_counts.items() if count > 1]
    if not names:
        return None
    # Girls alone are given beside both sexes.
    names += [
        dimension.name
        for dimension in dimensions
        if dimension.kind == "sex" and level_counts[dimension.name] == 1
    ]

    indicators = [lexicon.without(words, "total", "filler") for (words,) in groups]
    with_levels = [words for words, spans in zip(indicators, spans_by_label, strict=True) if spans]
    written = [label for label in labelling.labels if label.text and label != TOTAL_LABEL]
    most_have_levels = 2 * len(with_levels) > len(written)
    indicators_recur = 2 * len(set(with_levels)) <= len(with_levels)
    if not (most_have_levels and indicators_recur):
        return None

    by_dimension = {}
    for name in names:
        labels = []
        for label, spans, words in zip(labelling.labels, spans_by_label, indicators, strict=True):
            role = Role.TOTAL if name not in spans and words in with_levels else Role.LEVEL
            labels.append(Label(label.text, spans.get(name), role))
        by_dimension[name] = labelling._replace(labels=labels)
    rests = labelling._replace(labels=[Label(words) for words in indicators], must_choose=True)
    return SplitPhrases(by_dimension, rests)


def split_nested(
    labelling: Labelling, dimensions: Sequence[Dimension], lexicon: Lexicon
) -> dict[str, Labelling]:
    """Split a column in which a row for the whole, such as Boys, heads the rows of its parts.

    Return the labels of the outer and the inner dimension, or nothing if it is no such column.
    """
    sample = [labelling.labels[code].text for code in labelling.codes[:LABELS_SAMPLED].tolist()]
    sample = [text for text in sample if text and lexicon.role(text) != Role.TOTAL]
    opens_with_total = lexicon.role(labelling.labels[0].text) == Role.TOTAL
    for outer, inner in permutations(dimensions, 2):
        if inner.kind == "named":
            continue
        is_part = [lexicon.is_level(inner, text) for text in sample]
        heads = [row for row in range(len(sample) - 1) if not is_part[row]]
        if len(heads) < 2 or (heads[0] > 0 and not opens_with_total):
            continue
        each_has_parts = all(is_part[row + 1] for row in heads)
        first_part_recurs = sample.count(sample[heads[0] + 1]) > 1
        are_levels = outer.kind == "named" or all(
            lexicon.is_level(outer, sample[row]) for row in heads
        )
        if each_has_parts and first_part_recurs and are_levels:
            is_head = labelling.where_label(
                [not lexicon.is_level(inner, label.text) for label in labelling.labels]
            )
            return {
                outer.name: labelling.with_codes(carried_down(labelling.codes, is_head)),
                inner.name: _with_totals(labelling, is_head),
            }
    return {}


def _names_of_codes(
    column: SourceColumn, columns: Sequence[SourceColumn], lexicon: Lexicon
) -> list[SourceColumn]:
    """Find the column of names that goes with one of codes, as School does with School code."""
    words = spaced(column.heading)
    if not lexicon.has(words, "code"):
        return []
    subject = lexicon.without(words, "code", "filler")
    return [
        other
        for other in columns
        if other.is_text
        and other is not column
        and lexicon.without(spaced(other.heading), "name", "filler") == subject
    ]


def _holds_labels(column: SourceColumn, lexicon: Lexicon) -> bool:
    if column.is_text:
        return True
    return lexicon.is_heading(column.heading) and not lexicon.has(spaced(column.heading), "value")


def carried_down(codes: Codes, is_given: Mask) -> Codes:
    """Give each row the code of the last row, up to itself, that is marked."""
    return codes[np.maximum.accumulate(np.where(is_given, np.arange(len(codes)), 0))]


def _with_totals(labelling: Labelling, is_total: Mask) -> Labelling:
    """Label the marked rows as totals."""
    codes = np.where(is_total, len(labelling.labels), labelling.codes).astype(np.int32)
    return labelling._replace(labels=[*labelling.labels, TOTAL_LABEL], codes=codes)
