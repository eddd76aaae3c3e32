"""Putting into words how a source was read, and what of it was not."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from engine.arrays import Mask
from engine.importing.choices import quoted
from engine.importing.figures.dimension_labels import DimensionLabels
from engine.importing.figures.entries import Entries
from engine.importing.layout.request import ImportRequest
from engine.importing.layout.table_layout import TableLayout
from engine.importing.meaning.lexicon import Role
from engine.importing.meaning.parsed_cells import EMPTY
from engine.importing.report import UrgentNote
from engine.importing.source.cells import Source
from engine.importing.source.unseen_cells import NO_SAVED_VALUE
from labels.messages import listing, plural, say

MOST_LISTED = 30
MOST_MARKS_LISTED = 6
MOST_RANGES_LISTED = 6
LONGEST_LABEL_SHOWN = 24


def describe_reading(
    entries: Entries,
    dimensions: Sequence[DimensionLabels],
    request: ImportRequest,
    style: list[str],
) -> dict[str, str]:
    """Say where the table, its values and each dimension were found. `style` is the numbers'."""
    source = entries.source
    understood = {}
    if source.is_text_file:
        understood["Text"] = _describe_text(source)
    if source.is_workbook:
        understood["Sheet"] = quoted(_sheets_read(entries))
    understood["Table"] = _describe_table(entries)
    understood["Values"] = ", ".join([_describe_columns(entries.layouts[0]), *style])
    found = {labels.dimension.name: labels for labels in dimensions}
    by_name = {dimension.name: dimension for dimension in request.lexicon.dimensions}
    for name in request.variable.dimensions:
        if name in request.given_levels:
            understood[name] = say("{level}, as given", level=request.given_levels[name])
        elif name in found:
            understood[name] = f"{found[name].labelling.where}: {_describe_labels(found[name])}"
        else:
            dimension = by_name[name]
            understood[name] = say(
                "{level}, its only level", level=dimension.label(dimension.start)
            )
    return understood


def describe_missing(
    entries: Entries, request: ImportRequest, is_missing: Mask
) -> tuple[int, list[str]]:
    """Count the cells that have no figure. Return the count, and a note on what they hold."""
    counts: Counter[str | None] = Counter()  # By mark, with None for a blank.
    dropped_blanks = sum(layout.blank_cells for layout in entries.layouts)
    if dropped_blanks and not request.choices.only:
        counts[None] = dropped_blanks
    codes, code_counts = np.unique(entries.cell_codes[is_missing], return_counts=True)
    for code, count in zip(codes.tolist(), code_counts.tolist(), strict=True):
        mark = None if request.parsed.kinds[code] == EMPTY else entries.source.text(code)
        counts[mark] += count
    if not counts:
        return 0, []
    marks = [
        plural(count, "{count:,} blank", "{count:,} blank")
        if mark is None
        else f"{count:,} {mark!r}"
        for mark, count in counts.most_common(MOST_MARKS_LISTED)
    ]
    note = plural(
        counts.total(),
        "Left out {count:,} cell with no figure: {marks}.",
        "Left out {count:,} cells with no figure: {marks}.",
        marks=listing(marks),
    )
    if NO_SAVED_VALUE in counts:
        advice = "Some formulas have no saved value. Open the workbook, save it, and import again."
        return counts.total(), [note, UrgentNote(advice)]
    return counts.total(), [note]


def describe_unseen(entries: Entries) -> list[str]:
    """Name the sheets that were not read, and what a person does not see in those that were."""
    source = entries.source
    notes: list[str] = []
    for layout in entries.layouts:
        sheet = layout.table.sheet
        place = source.title(sheet)
        numbers = sheet.row_numbers[layout.table.rows if sheet.hidden_rows else slice(0)]
        if rows := np.intersect1d(numbers, sheet.hidden_rows).tolist():
            note = say(
                "{place}: hidden rows are read too: {rows}.", place=place, rows=number_ranges(rows)
            )
            notes.append(UrgentNote(note))
        letters = {
            column.index: column.letter
            for column in layout.columns
            if sheet.first_column + column.index in sheet.hidden_columns
        }
        if letters:
            note = say(
                "{place}: hidden columns are read too: {letters}.",
                place=place,
                letters=_ranges(letters),
            )
            notes.append(UrgentNote(note))
        if sheet.may_hide_errors:
            note = say("{place}: errors and hidden rows could not be looked for.", place=place)
            notes.append(UrgentNote(note))
    if sheets := [name for name in source.sheet_names if name not in _sheets_read(entries)]:
        notes.append(say("Sheets not used: {sheets}.", sheets=quoted(sheets, most=MOST_LISTED)))
    return notes


def _sheets_read(entries: Entries) -> list[str]:
    return list(dict.fromkeys(layout.table.sheet.name for layout in entries.layouts))


def _describe_text(source: Source) -> str:
    encoding = source.encoding
    by_delimiter = {
        "": say("{encoding}, columns lined up with spaces", encoding=encoding),
        ",": say("{encoding}, commas between cells", encoding=encoding),
        ";": say("{encoding}, semicolons between cells", encoding=encoding),
        "\t": say("{encoding}, tabs between cells", encoding=encoding),
        "|": say("{encoding}, bars between cells", encoding=encoding),
    }
    return by_delimiter[source.delimiter]


def _describe_table(entries: Entries) -> str:
    table = entries.layouts[0].table
    tiers = number_ranges(table.sheet.row_numbers[table.tiers].tolist())
    first, last = entries.locate(0).row_number, entries.locate(-1).row_number
    if entries.source.is_text_file:
        return say(
            "headings in line {lines}; figures in {first} to {last}",
            lines=tiers,
            first=first,
            last=last,
        )
    return say(
        "headings in row {rows}; figures in {first} to {last}", rows=tiers, first=first, last=last
    )


def _describe_columns(layout: TableLayout) -> str:
    if len(layout.details) == 1:
        return layout.details[0].where
    return say(
        "columns {letters}",
        letters=_ranges({column.index: column.letter for column in layout.details}),
    )


def _describe_labels(labels: DimensionLabels) -> str:
    """Name the first level and the last, with the labels taken for them where these differ."""
    dimension = labels.dimension
    by_level: dict[str, str] = {}
    for code in labels.codes_with(Role.LEVEL):
        text, span = labels.texts[code], labels.spans[code]
        level = str(dimension.key(span.first)) if span and dimension.kind != "named" else text
        if level == text or len(text) > LONGEST_LABEL_SHOWN or labels.labelling.is_across:
            by_level.setdefault(level, level)
        elif level not in by_level:
            by_level[level] = say("{text!r} as {level}", text=text, level=level)
    shown = list(by_level.values())
    return listing(shown) if len(shown) < 3 else f"{shown[0]} ... {shown[-1]}"


def number_ranges(numbers: list[int]) -> str:
    return _ranges({number: str(number) for number in numbers})


def _ranges(names: dict[int, str]) -> str:
    """Write some rows or columns as in "B to F and H". `names` is by their positions."""
    runs: list[list[int]] = []
    for position in names:
        if runs and position == runs[-1][-1] + 1:
            runs[-1].append(position)
        else:
            runs.append([position])
    shown = [
        names[run[0]]
        if len(run) == 1
        else say("{first} to {last}", first=names[run[0]], last=names[run[-1]])
        for run in runs
    ]
    if len(shown) <= MOST_RANGES_LISTED:
        return listing(shown)
    return f"{', '.join(shown[:3])} ... {shown[-1]}"
