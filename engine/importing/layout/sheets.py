"""Which sheets of a source hold the variable: one of them, or one for each level."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.importing.choices import SECTIONS, SHEETS, SKIP, quoted
from engine.importing.layout.lacking_dimensions import lacking_dimensions, no_column_for
from engine.importing.layout.request import ImportRequest
from engine.importing.layout.sections import sheet_labelling
from engine.importing.layout.table_layout import TableLayout, lay_out_sheet
from engine.importing.layout.tables import SheetParts, SourceTable, cut_sheet
from engine.importing.meaning.lexicon import Label, Role
from engine.importing.meaning.mentions import mentions_a_level
from engine.importing.meaning.parsed_cells import EMPTY, NUMBER
from engine.importing.questions import Doubt, NoSuchColumn, answer, ask
from engine.importing.source.cells import Source, SourceSheet
from engine.refusal import Refusal
from labels.messages import say, sentences
from labels.words import spaced

ROWS_SAMPLED = 500


@dataclass(eq=False)
class _TriedSheet:
    """One of several sheets, with its layouts or with the reason why it has none."""

    name: str
    label: str  # The name, or what the user says it means.
    heading_words: str
    layouts: Sequence[TableLayout] = ()
    refusal: Refusal | None = None


def find_tables(request: ImportRequest) -> list[SheetParts]:
    """Cut up the sheets, and keep those that have a table: with numbers in it, if any has."""
    cells = request.choices.cells
    sheets = [sheet for sheet in request.source.sheets if request.name_of(sheet) != SKIP]
    sheets = [sheet.within(cells) if cells else sheet for sheet in sheets]
    all_parts = [cut_sheet(sheet, request.parsed, request.lexicon) for sheet in sheets]
    with_tables = [parts for parts in all_parts if parts.tables]
    if not with_tables:
        raise _no_table(sheets, request)
    return [parts for parts in with_tables if _has_numbers(parts.tables[0], request)] or with_tables


def heading_words(table: SourceTable, source: Source) -> str:
    """Collect the words of a table's headings. They stay the same from one year to the next."""
    texts = [source.text(code) for code in table.heading_codes]
    words = [word for text in texts for word in spaced(text).split() if word.isalpha()]
    return " ".join(dict.fromkeys(words))


def choose_sheets(sheets: list[SheetParts], request: ImportRequest) -> list[TableLayout]:
    """Lay out the sheet that holds the variable, or the sheets that each hold a part of it."""
    named = [parts for parts in sheets if request.lexicon.is_variable(parts.tables[0].sheet.name)]
    if named and not any(_is_named_as_a_sex(parts, request) for parts in sheets):
        sheets = named
    if len(sheets) == 1:
        layouts = lay_out_sheet(sheets[0], request)
    else:
        layouts = _choose_among([_try_sheet(parts, request) for parts in sheets], request)
    _check_dimensions(layouts, request)
    return layouts


def _is_named_as_a_sex(parts: SheetParts, request: ImportRequest) -> bool:
    """Tell whether a sheet may have one sex, whom a sheet named as the variable leaves unsaid."""
    lexicon, name = request.lexicon, request.name_of(parts.tables[0].sheet)
    return any(
        lexicon.is_level(dimension, name)
        or spaced(name) in lexicon.recognisers[dimension.name].words_of_series()
        for dimension in lexicon.dimensions
        if dimension.kind == "sex"
    )


def _has_numbers(table: SourceTable, request: ImportRequest) -> bool:
    codes = table.sheet.codes[table.rows[:ROWS_SAMPLED]]
    return bool((request.parsed.kinds[codes] == NUMBER).any())


def _no_table(sheets: list[SourceSheet], request: ImportRequest) -> Refusal:
    source, cells = request.source, request.choices.cells
    title = source.title(sheets[0]) if len(sheets) == 1 else source.name
    if all((request.parsed.kinds[sheet.codes] == EMPTY).all() for sheet in sheets):
        if cells:
            problem = say("{source}, cells {cells}, is empty.", source=title, cells=cells)
        else:
            problem = say("{source} is empty.", source=title)
        return Refusal(sentences(problem, "Choose the file or sheet that has the figures."))
    if cells:
        problem = say(
            "{source}, cells {cells}, has no rows of figures under a row of headings.",
            source=title,
            cells=cells,
        )
    else:
        problem = say("{source} has no rows of figures under a row of headings.", source=title)
    advice = (
        "It needs headings such as year, grade and value, with commas, semicolons or tabs between "
        "the cells of a text file."
    )
    return Refusal(sentences(problem, advice))


def _try_sheet(parts: SheetParts, request: ImportRequest) -> _TriedSheet:
    table = parts.tables[0]
    tried = _TriedSheet(
        table.sheet.name, request.name_of(table.sheet), heading_words(table, request.source)
    )
    try:
        tried.layouts = lay_out_sheet(parts, request)
    except Refusal as refusal:
        tried.refusal = refusal
    return tried


def _choose_among(sheets: list[_TriedSheet], request: ImportRequest) -> list[TableLayout]:
    """Take the one sheet that is usable, or all that are parts of one table. Otherwise ask."""
    lexicon = request.lexicon
    _label_by_sheet_names([sheet for sheet in sheets if sheet.layouts], request)
    usable = [sheet for sheet in sheets if _is_usable(sheet, request)]
    candidates = _with_sheets_alike(usable, sheets, request) if usable else sheets
    are_alike = len({sheet.heading_words for sheet in candidates}) == 1
    refusals = [sheet.refusal for sheet in candidates if sheet.refusal]
    if refusals and are_alike:
        are_levels = all(mentions_a_level(spaced(sheet.label), lexicon) for sheet in candidates)
        if len(candidates) == 1 or are_levels:
            raise refusals[0]
    layouts = [layout for sheet in candidates for layout in sheet.layouts]
    if len(candidates) == 1:
        return layouts
    if candidates == usable and _have_same_dimensions(layouts) and _are_told_apart(usable):
        return layouts
    if not usable and layouts and (are_alike or _have_same_dimensions(layouts)):
        return layouts  # Choosing a sheet would not help. What they all lack is asked for next.
    names = [sheet.name for sheet in candidates]
    message = say(
        "{source} has figures in the sheets {sheets}. Choose one with --sheet, or if each is a "
        "level, say so with --map DIM=sheets.",
        source=request.source.name,
        sheets=quoted(names, most=15),
    )
    as_levels = [
        answer("each sheet is a level", columns={dimension.name: SHEETS})
        for dimension in lexicon.dimensions
        if are_alike and layouts and dimension.name not in layouts[0].labellings
    ]
    raise ask(message, *(answer("", sheet=name) for name in names), *as_levels)


def _is_usable(sheet: _TriedSheet, request: ImportRequest) -> bool:
    """Tell whether a sheet has every dimension, or may have once a question is answered."""
    if sheet.refusal:
        return isinstance(sheet.refusal, Doubt) and not isinstance(sheet.refusal, NoSuchColumn)
    layout = sheet.layouts[0]
    has_values = request.variable.is_text or any(not column.is_text for column in layout.details)
    return has_values and not lacking_dimensions(layout, request)


def _with_sheets_alike(
    usable: list[_TriedSheet], sheets: list[_TriedSheet], request: ImportRequest
) -> list[_TriedSheet]:
    """Add the sheets that have the headings of a usable one, unless they are named as totals."""
    forms = {sheet.heading_words for sheet in usable}
    return [
        sheet
        for sheet in sheets
        if sheet in usable
        or (sheet.heading_words in forms and request.lexicon.role(sheet.label) != Role.TOTAL)
    ]


def _label_by_sheet_names(sheets: list[_TriedSheet], request: ImportRequest) -> None:
    """Take sheets of one form, with names that nothing explains, for the regions or the like."""
    lexicon = request.lexicon
    if len({sheet.heading_words for sheet in sheets}) != 1:
        return
    names = [sheet.label for sheet in sheets]
    if any(
        lexicon.has(words, "sheet") or mentions_a_level(words, lexicon)
        for words in map(spaced, names)
    ):
        return
    layouts = [layout for sheet in sheets for layout in sheet.layouts]
    for dimension in lexicon.dimensions:
        if dimension.kind != "named":
            continue
        name = dimension.name
        found = [layout.labellings[name] for layout in layouts if name in layout.labellings]
        has_known_name = any(labelling.name == SHEETS for labelling in found)
        is_lacking = not found and name not in request.given_levels
        if has_known_name or (is_lacking and lexicon.could_be_names(dimension, names)):
            for layout in layouts:
                table = layout.table
                layout.labellings.setdefault(
                    name, sheet_labelling(Label(request.name_of(table.sheet)), table.rows)
                )
            return


def _have_same_dimensions(layouts: list[TableLayout]) -> bool:
    return len({frozenset(layout.labellings) for layout in layouts}) == 1


def _are_told_apart(sheets: list[_TriedSheet]) -> bool:
    """Tell whether each sheet's name or title gives it levels of its own."""
    levels = [_levels_of_whole_sheet(sheet) for sheet in sheets]
    return all(levels) and len(set(levels)) == len(sheets)


def _levels_of_whole_sheet(sheet: _TriedSheet) -> frozenset[object]:
    return frozenset(
        (name, labelling.labels[0].identity)
        for layout in sheet.layouts
        for name, labelling in layout.labellings.items()
        if len(labelling.labels) == 1 and labelling.name in (SHEETS, SECTIONS)
    )


def _check_dimensions(layouts: list[TableLayout], request: ImportRequest) -> None:
    """Ask for a dimension that a table lacks, if it needs a level or another table has it."""
    in_any_table = {name for layout in layouts for name in layout.labellings}
    for layout in layouts:
        only_in_others = in_any_table - {*layout.labellings, *request.given_levels}
        lacking = lacking_dimensions(layout, request)
        lacking += [
            dimension
            for dimension in request.lexicon.dimensions
            if dimension.name in only_in_others
        ]
        if lacking:
            raise no_column_for(lacking[0], layout, request)
