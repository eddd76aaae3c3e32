"""A sheet understood: which cells are figures, and what labels each has."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from engine.arrays import Integers, Mask
from engine.importing.choices import HEADINGS, PLACES, SECTIONS, SHEETS, Choices, Doubt
from engine.importing.layout.columns import Column, Facet, called, columns_of
from engine.importing.layout.headings import read_headings
from engine.importing.layout.row_labels import Stubs
from engine.importing.layout.sections import Sections
from engine.importing.layout.tables import Cut, Table
from engine.importing.layout.value_columns import Chooser
from engine.importing.meaning.content import EMPTY, MARK, NUMBER, Content
from engine.importing.meaning.lexicon import Lexicon
from engine.refusal import Refusal
from labels import Dimension
from labels.words import spaced


class Request(NamedTuple):
    """What is to be read, and what the user has said. Dimensions are under their own names."""

    content: Content
    lexicon: Lexicon
    choices: Choices
    mapped: Mapping[str, str]
    at: Mapping[str, str]


@dataclass
class Layout:
    table: Table  # With only its rows of figures.
    columns: list[Column]
    details: list[Column]  # Those that are no totals.
    facets: dict[str, Facet]
    others: list[Facet]  # Labels of rows that are no dimension.
    unused: list[Column]
    titles: list[str]
    taken: set[str]
    blanks: int
    offers: list[str]  # Where a dimension could be.
    passed_over: list[int] = field(default_factory=list)  # The sheet's other rows with numbers.


def lay_out(parts: Cut, request: Request) -> list[Layout]:
    sheet, source = parts.tables[0].sheet, request.content.source
    top = min(table.rows[0] for table in parts.tables)
    titles = [text for row, text in parts.lines if row < top]
    sections = cache(partial(Sections, sheet.name, parts, request.lexicon, source.title(sheet)))
    _check_lines(parts, request)
    main, *others = (_layout(table, titles, sections, request) for table in parts.tables)
    needed = {name for name, facet in main.facets.items() if facet.name not in (SECTIONS, SHEETS)}
    layouts, passed_over = [main], list(parts.stray)
    for layout in others:
        if needed <= layout.facets.keys():
            layouts.append(layout)
        else:
            passed_over += layout.table.rows.tolist()
    main.passed_over = sheet.numbers[sorted(passed_over)].tolist()
    return layouts


def lacking(layout: Layout, request: Request) -> list[Dimension]:
    """The dimensions that need a level, and have none."""
    given = {*layout.facets, *request.at}
    return [
        d
        for d in request.lexicon.dimensions
        if d.name not in given and (d.count > 1 or d.name in request.mapped)
    ]


def no_column(layout: Layout, dimension: Dimension, request: Request) -> Doubt:
    name = dimension.name
    return Doubt(
        f"{request.content.source.title(layout.table.sheet)} has no column for {name}, which has "
        f"the levels {dimension.outline()}. Name its column with --map {name}=COLUMN, or one level "
        f"with --at {name}=LEVEL.",
        "columns",
        layout.offers,
        name,
    )


def _layout(
    table: Table,
    titles: list[str],
    sections_for: Callable[[frozenset[str]], Sections],
    request: Request,
) -> Layout:
    content, lexicon, choices, mapped, at = request
    place = content.source.place(table.sheet, table.tiers[-1])
    columns = columns_of(table, content)
    stubs = Stubs(columns, lexicon, place)
    stubs.claim_mapped(mapped)
    reserved = called(stubs.free, choices.value) if choices.value else []
    stubs.free = [column for column in stubs.free if column not in reserved]
    open_ = [d for d in lexicon.dimensions if d.name not in mapped]
    across = _dimensions_across([c for c in columns if not c.is_text], open_, lexicon)
    stubs.claim([d for d in open_ if d.name not in across])
    stubs.free = sorted(stubs.free + reserved, key=lambda column: column.index)

    def left(*places: str) -> list[Dimension]:
        wanted = (d for d in lexicon.dimensions if mapped.get(d.name, "").lower() in ("", *places))
        return [d for d in wanted if d.name not in stubs.facets]

    above = [text for text in titles[-1:] if len(text.split()) < 3]
    hints = spaced(" ".join([*above, *(text for c in columns[:2] for text in c.tiers[:-1])]))
    wanted = [d for d in left(HEADINGS) if d.name not in at or d.name in across]
    figures = Chooser(lexicon, choices, mapped, place, hints).choose(stubs.free, wanted)
    stubs.facets |= figures.facets
    stubs.free = [column for column in stubs.free if column not in figures.columns]
    # With --sum, a column that tells rows apart is what is to be added up, and no new dimension.
    guessable = [d for d in left() if d.name not in at and not (choices.sum and d.count == 1)]
    stubs.claim_leftovers(guessable, figures.columns)
    sections = sections_for(frozenset(stubs.facets))
    for dimension in left(SECTIONS, SHEETS):
        if dimension.name not in at and (facet := sections.facet(dimension, table.rows, mapped)):
            stubs.facets[dimension.name] = facet

    others = list(stubs.indicators)
    chosen_by = {spaced(item.partition("=")[0]) for item in choices.only}
    for column in stubs.free:
        words = spaced(column.heading)
        if column.is_text or lexicon.is_heading(column.heading) or words in chosen_by:
            is_indicator = lexicon.has(words, "indicator") and column.is_text
            others.append(stubs.labelled(column)._replace(must_choose=is_indicator))
    others += sections.others(table.rows)

    kept, blanks = _rows_of_figures(table, columns, figures.columns, request)
    if not kept.all():
        for column in figures.columns:
            column.codes = column.codes[kept]

    def trimmed(facet: Facet) -> Facet:
        return facet if facet.across or kept.all() else facet._replace(codes=facet.codes[kept])

    return Layout(
        table._replace(rows=table.rows[kept]),
        figures.columns,
        figures.details,
        {name: trimmed(facet) for name, facet in stubs.facets.items()},
        [trimmed(facet) for facet in others],
        stubs.free,
        titles,
        figures.taken,
        blanks,
        [*(c.name for c in columns if c not in figures.details), *PLACES],
    )


def _dimensions_across(
    columns: list[Column], dimensions: list[Dimension], lexicon: Lexicon
) -> set[str]:
    """Beside Grade 1, Grade 2 and Grade 3, a column headed Classes is no dimension."""
    if any(lexicon.is_only(spaced(column.title), "value") for column in columns):
        return set()
    headings = read_headings(columns, dimensions, lexicon)
    return {
        d.name
        for d in dimensions
        if len({h.labels[d.name].span for h in headings if d.name in h.labels}) > 2
    }


def _rows_of_figures(
    table: Table, columns: list[Column], figures: list[Column], request: Request
) -> tuple[Mask, int]:
    """The rows to read, and how many blank cells those left out have. Notes may follow a table."""
    content, lexicon, rows = request.content, request.lexicon, table.rows
    kinds = content.kinds[np.stack([column.codes for column in figures], axis=1)]
    kept: Mask = np.asarray((kinds != EMPTY).any(axis=1))
    has_figure = np.flatnonzero(((kinds == NUMBER) | (kinds == MARK)).any(axis=1))
    is_note = np.zeros(len(rows), bool)
    if has_figure.size and not lexicon.variable.is_text:
        last = has_figure[-1]
        usual = np.count_nonzero(table.sheet.codes[rows[last]])
        for at in range(last + 1, len(rows)):
            codes = [code for code in table.sheet.codes[rows[at]].tolist() if content.kinds[code]]
            first, is_apart = content.text(codes[0]), rows[at] - rows[last] > at - last
            is_marked = lexicon.starts(spaced(first), "note", "stamp") or not first[0].isalnum()
            is_note[at] = is_marked or (is_apart and len(codes) < usual)
    _check_lengths(table, rows[~is_note], columns, figures[-1], content)
    return kept & ~is_note, int((~kept & ~is_note).sum()) * len(figures)


def _check_lengths(
    table: Table, rows: Integers, columns: list[Column], last: Column, content: Content
) -> None:
    """A line of the wrong length is refused, since its cells may have slipped."""
    sheet, source = table.sheet, content.source
    if sheet.lengths is None:
        return
    width = max(column.index for column in columns if column.title) + 1
    beyond = content.kinds[sheet.codes[rows, width:]]
    declared = sheet.lengths[table.tiers].max()
    is_long = (beyond[:, max(declared - width, 0) :] != EMPTY).any(axis=1)
    # Where every line ends in a delimiter, a figure that is cut in two shows only by being rare.
    spills = (beyond == NUMBER).any(axis=1)
    is_long |= spills & (last.index == width - 1 and 2 * spills.sum() < len(rows))
    for row in rows[is_long | (sheet.lengths[rows] <= last.index)][:1]:
        cells = sheet.lengths[row]
        advice = "Complete the row, or remove it if it is a note."
        if cells > width:
            advice = "Give the column a heading, or choose the table with --cells."
        if cells > width and source.delimiter == ",":
            advice = "Put a number that has a comma in quotation marks."
        raise Refusal(
            f"{source.place(sheet, row)}: there are {cells} cells under {width} headings. {advice}"
        )


def _check_lines(parts: Cut, request: Request) -> None:
    """A row with the wrong delimiter is one cell, and would pass for a note."""
    source, table = request.content.source, parts.tables[0]
    if not source.delimiter:
        return
    width = np.count_nonzero(table.sheet.codes[table.rows[0]])
    for row, text in parts.lines:
        for mark in ",;\t ":
            cells = text.split(mark)
            is_row = len(cells) == width > 2 and cells[-1].replace(".", "").isdigit()
            if is_row and row > table.tiers[-1] and (mark != " " or cells[0].isdigit()):
                raise Refusal(
                    f"{source.place(table.sheet, row)}: {text[:40]!r} is not divided as the other "
                    f"lines are. Put {source.delimiter!r} between its cells."
                )
