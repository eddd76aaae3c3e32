"""A table understood: which of its cells are figures, and what labels each has."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np

from engine.arrays import Mask, any_along
from engine.importing.choices import HEADINGS, SECTIONS, SHEETS
from engine.importing.layout.columns import SourceColumn, columns_called, columns_of
from engine.importing.layout.headings import read_headings
from engine.importing.layout.labelling import LABELS_SAMPLED, Labelling
from engine.importing.layout.line_checks import check_delimiters, check_line_lengths
from engine.importing.layout.reading_labels import join_labels
from engine.importing.layout.request import ImportRequest
from engine.importing.layout.row_labels import RowLabels
from engine.importing.layout.sections import Sections
from engine.importing.layout.siblings import check_tables_left_out
from engine.importing.layout.tables import SheetParts, SourceTable
from engine.importing.layout.value_columns import ValueColumnChooser, ValueColumns
from engine.importing.meaning.lexicon import MEASURES, Lexicon
from engine.importing.meaning.parsed_cells import EMPTY, MISSING_MARK, NUMBER
from labels import Dimension
from labels.words import spaced

LEAST_LEVELS_ACROSS = 3
MOST_WORDS_IN_HINT = 2  # So short a line over the headings may name what runs across them.
_LABEL_WORDS = ("identifier", "multiplier")  # They head numbers that are no figures.


@dataclass
class TableLayout:
    """The figures of one table, and their labels."""

    table: SourceTable  # With only its rows of figures.
    columns: list[SourceColumn]  # Those of figures.
    details: list[SourceColumn]  # Those of figures that are no totals.
    labellings: dict[str, Labelling]  # By dimension.
    other_labellings: list[Labelling]  # Labels of rows that are no dimension.
    unused_columns: list[SourceColumn]
    titles: list[str]
    only_used: set[str]  # The labels of --only that chose columns.
    blank_cells: int  # In the rows that were dropped for having no figure.
    label_columns: list[SourceColumn]  # Those of dimensions. These and the unused keep all rows.
    sheet_parts: SheetParts | None = None  # Only the first table of a sheet has these two.
    unused_tables: list[SourceTable] = field(default_factory=list)


def lay_out_sheet(parts: SheetParts, request: ImportRequest) -> list[TableLayout]:
    """Lay out a sheet's first table, and the later ones that have its dimensions."""
    check_delimiters(parts, request.source)
    top = min(table.rows[0] for table in parts.tables)
    titles = [line.text for line in parts.lines if line.row < top]
    sections_given = cache(partial(Sections, parts, request))
    first, *later = (
        _lay_out_table(table, titles, sections_given, request) for table in parts.tables
    )
    needed = {
        name
        for name, labelling in first.labellings.items()
        if labelling.name not in (SECTIONS, SHEETS)
    }
    layouts = [first]
    first.sheet_parts = parts
    for table, layout in zip(parts.tables[1:], later, strict=True):
        if needed <= layout.labellings.keys():
            layouts.append(layout)
        else:
            first.unused_tables.append(table)
    check_tables_left_out(parts, first.details, first.unused_tables, request)
    return layouts


def _lay_out_table(
    table: SourceTable,
    titles: list[str],
    sections_given: Callable[[frozenset[str]], Sections],
    request: ImportRequest,
) -> TableLayout:
    """Look for each dimension in the columns, then in the headings, then in the sections."""
    columns = columns_of(table, request.parsed)
    row_labels, values = _labels_and_values(table, columns, titles, request)
    labellings = dict(row_labels.by_dimension)
    sections = sections_given(frozenset(labellings))
    other_labellings = [*_other_labellings(row_labels, request), sections.other_words(table.rows)]
    for name, where in request.mapped.items():
        if where.startswith(f"{SECTIONS}+"):
            labellings[name] = join_labels(other_labellings[-1], labellings[name])
    for dimension in row_labels.unclaimed(_may_be_in(request, SECTIONS, SHEETS)):
        if dimension.name not in request.given_levels:
            if labelling := sections.labels_for(dimension, table.rows):
                labellings[dimension.name] = labelling
        elif labelling := sections.levels_passed_over(dimension.name, table.rows):
            other_labellings.append(labelling)

    is_filled, is_note = _filled_rows_and_notes(table, values.columns, request)
    check_line_lengths(table, table.rows[~is_note], columns, values.columns[-1], request.parsed)
    layout = TableLayout(
        table=table,
        columns=values.columns,
        details=values.details,
        labellings=labellings,
        other_labellings=other_labellings,
        unused_columns=row_labels.free,
        titles=titles,
        only_used=values.only_used,
        blank_cells=int((~is_filled & ~is_note).sum()) * len(values.columns),
        label_columns=[
            column for column in columns if column not in (*values.columns, *row_labels.free)
        ],
    )
    _keep_rows(layout, is_filled & ~is_note)
    return layout


def _labels_and_values(
    table: SourceTable, columns: list[SourceColumn], titles: list[str], request: ImportRequest
) -> tuple[RowLabels, ValueColumns]:
    """Divide the columns into those of labels and those of figures."""
    lexicon, choices = request.lexicon, request.choices
    place = request.source.place(table.sheet, table.tiers[-1])
    row_labels = RowLabels(columns, lexicon, place)
    row_labels.claim_mapped(request.mapped)
    unmapped = [
        dimension for dimension in lexicon.dimensions if dimension.name not in request.mapped
    ]
    across = _dimensions_across(columns, unmapped, lexicon)
    summed_over = [column for column in columns if request.may_sum_over(column.name)]
    of_values = columns_called(row_labels.free, choices.value) if choices.value else []
    row_labels.claim(
        [dimension for dimension in unmapped if dimension.name not in across],
        reserved=[column for column in row_labels.free if column in (*of_values, *summed_over)],
    )

    in_headings = [
        dimension
        for dimension in row_labels.unclaimed(_may_be_in(request, HEADINGS))
        if dimension.name not in request.given_levels or dimension.name in across
    ]
    chooser = ValueColumnChooser(request, in_headings, hints=_hints(titles, columns), place=place)
    values = chooser.choose([column for column in row_labels.free if column not in summed_over])
    row_labels.by_dimension |= values.labellings
    row_labels.set_aside(values.columns)

    to_guess = [
        dimension for dimension in _may_be_in(request) if dimension.name not in request.given_levels
    ]
    row_labels.claim_leftovers(to_guess, values.columns, summed_over, is_summing=choices.adds_up)
    return row_labels, values


def _may_be_in(request: ImportRequest, *places: str) -> list[Dimension]:
    """List the dimensions that --map puts nowhere, or in one of these places."""
    return [
        dimension
        for dimension in request.lexicon.dimensions
        if request.mapped_place(dimension.name) in ("", *places)
    ]


def _dimensions_across(
    columns: list[SourceColumn], dimensions: list[Dimension], lexicon: Lexicon
) -> set[str]:
    """Find the dimensions that surely run across the top, and so are in no column.

    Beside Grade 1, Grade 2 and Grade 3, a column headed Classes is no dimension.
    """
    of_numbers = [column for column in columns if not column.is_text]
    if any(lexicon.is_only(spaced(column.title), "value") for column in of_numbers):
        return set()
    spans: dict[str, set[object]] = {dimension.name: set() for dimension in dimensions}
    for heading in read_headings(of_numbers, dimensions, lexicon):
        for name, label in heading.labels.items():
            if label.span and not heading.is_band(dimensions):
                spans[name].add(label.span)
    return {name for name, found in spans.items() if len(found) >= LEAST_LEVELS_ACROSS}


def _hints(titles: list[str], columns: list[SourceColumn]) -> str:
    """Collect the words that may name what runs across: a short last title, and the top corner."""
    texts = [text for column in columns[:2] for text in column.tiers[:-1]]
    if titles and len(titles[-1].split()) <= MOST_WORDS_IN_HINT:
        texts.insert(0, titles[-1])
    return spaced(" ".join(texts))


def _other_labellings(row_labels: RowLabels, request: ImportRequest) -> list[Labelling]:
    """Read the columns of labels that are no dimension, such as one of indicators."""
    lexicon = request.lexicon
    named_by_only = {spaced(label.partition("=")[0]) for label in request.choices.only}
    labellings = list(row_labels.indicators)
    for column in row_labels.free:
        words = spaced(column.heading)
        holds_labels = lexicon.is_heading(column.heading) or lexicon.has(words, *_LABEL_WORDS)
        is_named = words in named_by_only or request.may_sum_over(column.name)
        if column.is_text or holds_labels or is_named:
            must_choose = column.is_text and _holds_indicators(column, lexicon)
            labellings.append(row_labels.labels_in(column)._replace(must_choose=must_choose))
    return labellings


def _holds_indicators(column: SourceColumn, lexicon: Lexicon) -> bool:
    """Tell whether a column's labels are different measures or units, which never add up."""
    if lexicon.has(spaced(column.heading), "indicator"):
        return True
    labels = [spaced(text) for text in column.texts[:LABELS_SAMPLED]]
    kinds = ("measure", "count", "percent", "thousands", "millions", "filler")
    meanings = {
        frozenset(lexicon.find_all(words, *MEASURES, "percent", "thousands", "millions"))
        for words in labels
    }
    return len(meanings) > 1 and all(lexicon.is_only(words, *kinds) for words in labels)


def _filled_rows_and_notes(
    table: SourceTable, value_columns: list[SourceColumn], request: ImportRequest
) -> tuple[Mask, Mask]:
    """Mark the rows with anything in the columns of figures, and the notes after the figures."""
    parsed, rows = request.parsed, table.rows
    kinds = parsed.kinds[np.stack([column.codes for column in value_columns], axis=1)]
    is_filled = any_along(kinds != EMPTY, axis=1)
    is_note = np.zeros(len(rows), bool)
    with_figures = np.flatnonzero(((kinds == NUMBER) | (kinds == MISSING_MARK)).any(axis=1))
    if not with_figures.size or request.variable.is_text:
        return is_filled, is_note
    last = with_figures[-1]
    usual_length = np.count_nonzero(table.sheet.codes[rows[last]])
    for position in range(last + 1, len(rows)):
        codes = [
            code
            for code in table.sheet.codes[rows[position]].tolist()
            if parsed.kinds[code] != EMPTY
        ]
        opening = parsed.text(codes[0])
        opens_as_note = (
            request.lexicon.starts_with(spaced(opening), "note", "stamp")
            or not opening[0].isalnum()
        )
        follows_a_gap = rows[position] - rows[last] > position - last
        is_note[position] = opens_as_note or (follows_a_gap and len(codes) < usual_length)
    return is_filled, is_note


def _keep_rows(layout: TableLayout, is_kept: Mask) -> None:
    """Drop the other rows from a layout's table, figures and labels."""
    if is_kept.all():
        return

    def kept(labelling: Labelling) -> Labelling:
        return labelling if labelling.is_across else labelling.with_codes(labelling.codes[is_kept])

    layout.table = layout.table._replace(rows=layout.table.rows[is_kept])
    for column in layout.columns:
        column.codes = column.codes[is_kept]
    layout.labellings = {name: kept(labelling) for name, labelling in layout.labellings.items()}
    layout.other_labellings = [kept(labelling) for labelling in layout.other_labellings]
