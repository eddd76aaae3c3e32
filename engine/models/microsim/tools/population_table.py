"""Reading the rows of a starting population into columns of text."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, first_marked
from engine.importing.source.rows import Row, RowSource
from engine.models.microsim.tools.population_cells import CellReader
from engine.models.microsim.tools.population_headings import PopulationHeader, find_columns
from engine.progress import Progress
from engine.refusal import Refusal
from labels.messages import plural, say, sentences

MOST_RECORDS = 5_000_000
ROWS_AT_ONCE = 50_000
NOT_KNOWN = frozenset({"", "NA", "N/A", ".", "NaN", "NULL"})
NEVER_EMPTY = ("weight", "birth", "age", "sex", "district")
NEXT_STEP = "Nothing was imported. Change that line of the table, and import it again."


class PopulationColumn(NamedTuple):
    """A column that holds each different text once, so that each is parsed only once."""

    heading: str
    texts: dict[str, int]  # Each with its code.
    codes: Integers  # One for each record.


class PopulationTable(NamedTuple):
    """The records of a file, still as text."""

    source: RowSource
    lines: Integers  # Where each record stands in the file.
    columns: dict[str, PopulationColumn]
    unused_headings: list[str]
    by_position: bool

    def refuse_any(self, wrong: Mask, cause: str) -> None:
        """Refuse at the first wrong record, if there is one. `cause` is a whole clause."""
        if (record := first_marked(wrong)) is None:
            return
        place = self.source.place(int(self.lines[record]))
        message = [say("{place}: {cause}.", place=place, cause=cause)]
        if others := int(wrong.sum()) - 1:
            message.append(
                plural(
                    others,
                    "The same is true of {count:,} other record.",
                    "The same is true of {count:,} other records.",
                )
            )
        raise Refusal(sentences(*message, NEXT_STEP))

    def numbers(self, name: str, read_cell: CellReader) -> Array:
        """Read a column as numbers, with NaN where a value is not known."""
        column = self.columns[name]
        number_of_code = np.full(len(column.texts), math.nan)
        for text, code in column.texts.items():
            try:
                if text.strip() not in NOT_KNOWN:
                    number_of_code[code] = read_cell(text.strip())
                elif name in NEVER_EMPTY:
                    raise ValueError("there is no value, and every record needs one")
            except ValueError as error:
                cause = say("under {heading}, {cause}", heading=column.heading, cause=error)
                self.refuse_any(column.codes == code, cause)
        return number_of_code[column.codes]


def read_table(source: RowSource, most_records: int | None, progress: Progress) -> PopulationTable:
    """Read the headings, and all the records below them or only the first so many."""
    rows = ((line, cells) for line, cells in source.rows if not _is_blank(cells))
    header = _read_header(source, rows)
    records = islice(rows, most_records)

    count = 0
    lines: list[Integers] = []
    texts: dict[str, dict[str, int]] = {name: {} for name in header.positions}
    codes: dict[str, list[Integers]] = {name: [] for name in header.positions}
    while chunk := list(islice(records, ROWS_AT_ONCE)):
        _check_widths(source, header, chunk)
        count += len(chunk)
        if count > MOST_RECORDS:
            raise Refusal(
                say(
                    "{file} has more than {most:,} records. Import a random sample.",
                    file=source.name,
                    most=MOST_RECORDS,
                )
            )
        progress(plural(count, "Read {count:,} record", "Read {count:,} records"), 0)
        lines.append(np.array([line for line, _ in chunk]))
        for name, position in header.positions.items():
            codes[name].append(_codes(chunk, position, texts[name]))
    if count == 0:
        raise Refusal(say("{file} has headings and no records. Check the file.", file=source.name))

    columns = {
        name: PopulationColumn(
            heading=header.headings[position] or name,
            texts=texts[name],
            codes=np.concatenate(codes[name]),
        )
        for name, position in header.positions.items()
    }
    return PopulationTable(
        source=source,
        lines=np.concatenate(lines),
        columns=columns,
        unused_headings=header.unused_headings(),
        by_position=header.by_position,
    )


def _is_blank(cells: Sequence[str | float]) -> bool:
    return not any(str(cell).strip() for cell in cells)


def _read_header(source: RowSource, rows: Iterator[Row]) -> PopulationHeader:
    """Take rows up to the first with several texts in it. A row with one is a title."""
    for line, cells in rows:
        headings = [_as_text(cell).strip() for cell in cells]
        while not headings[-1]:
            headings.pop()
        if len(headings) - headings.count("") > 1:
            return find_columns(headings, source.place(line))
    raise Refusal(say("{file} has no row of headings. Check the file.", file=source.name))


def _check_widths(source: RowSource, header: PopulationHeader, rows: Sequence[Row]) -> None:
    """Refuse a row that ends before a column that is read, or goes on past the headings."""
    narrowest = max(header.positions.values()) + 1
    width = len(header.headings)
    for line, cells in rows:
        if len(cells) < narrowest or any(cells[width:]):
            problem = plural(
                len(cells),
                "{place} has {count:,} cell under {headings} headings.",
                "{place} has {count:,} cells under {headings} headings.",
                place=source.place(line),
                headings=width,
            )
            raise Refusal(sentences(problem, NEXT_STEP))


def _codes(rows: Sequence[Row], position: int, texts: dict[str, int]) -> Integers:
    """Find the code of each row's cell at a position. A new text is added to `texts`."""
    codes = (texts.setdefault(_as_text(cells[position]), len(texts)) for _, cells in rows)
    return np.fromiter(codes, np.int32, len(rows))


def _as_text(cell: str | float) -> str:
    """Write a workbook's number as text, so that it is read as a CSV file's would be."""
    if isinstance(cell, str):
        return cell
    return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15e}"
