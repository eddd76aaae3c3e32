"""Refusing the lines of a delimited file whose cells may have slipped."""

import numpy as np

from engine.arrays import Integers, first_marked
from engine.importing.layout.columns import SourceColumn
from engine.importing.layout.tables import SheetParts, SourceTable
from engine.importing.meaning.parsed_cells import EMPTY, NUMBER, ParsedCells
from engine.importing.source.cells import Source
from engine.refusal import Refusal
from labels.messages import say, sentences


def check_delimiters(parts: SheetParts, source: Source) -> None:
    """Refuse a row with the wrong delimiter. It is one cell, and would pass for a note."""
    if not source.delimiter:
        return
    table = parts.tables[0]
    width = int(np.count_nonzero(table.sheet.codes[table.rows[0]]))
    for row, text in parts.lines:
        if row > table.tiers[-1] and _splits_into_a_row(text, width):
            raise Refusal(
                say(
                    "{place}: {text!r} is not divided as the other lines are. Put {delimiter!r} "
                    "between its cells.",
                    place=source.place(table.sheet, row),
                    text=text[:40],
                    delimiter=source.delimiter,
                )
            )


def _splits_into_a_row(text: str, width: int) -> bool:
    """Tell whether some delimiter cuts a text into so many cells, with a figure in the last."""
    if width <= 2:
        return False
    for delimiter in ",;\t ":
        cells = text.split(delimiter)
        is_prose = delimiter == " " and not (cells[0].isdigit() and len(cells[0]) > 2)
        if len(cells) == width and cells[-1].replace(".", "").isdigit() and not is_prose:
            return True
    return False


def check_line_lengths(
    table: SourceTable,
    rows: Integers,
    columns: list[SourceColumn],
    last_figures: SourceColumn,
    parsed: ParsedCells,
) -> None:
    """Refuse a line that has cells beyond the headings, or ends before the last figures."""
    sheet = table.sheet
    if sheet.line_lengths is None:
        return
    width = max(column.index for column in columns if column.title) + 1
    kinds_beyond = parsed.kinds[sheet.codes[rows, width:]]
    blank_headings = max(sheet.line_lengths[table.tiers].max() - width, 0)
    is_long = (kinds_beyond[:, blank_headings:] != EMPTY).any(axis=1)
    # Where every line ends in a delimiter, a figure that is cut in two shows only by being rare.
    has_number_beyond = (kinds_beyond == NUMBER).any(axis=1)
    if last_figures.index == width - 1 and 2 * has_number_beyond.sum() < len(rows):
        is_long |= has_number_beyond
    is_short = sheet.line_lengths[rows] <= last_figures.index
    if (position := first_marked(is_long | is_short)) is None:
        return
    row = rows[position]
    length = sheet.line_lengths[row]
    if length <= width:
        advice = "Complete the row, or remove it if it is a note."
    elif parsed.source.delimiter == ",":
        advice = "Put a number that has a comma in quotation marks."
    else:
        advice = "Give the column a heading, or choose the table with --cells."
    problem = say(
        "{place}: there are {cells} cells under {headings} headings.",
        place=parsed.source.place(sheet, row),
        cells=length,
        headings=width,
    )
    raise Refusal(sentences(problem, advice))
