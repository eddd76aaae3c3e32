"""The plain rows of a text file or a workbook, for tools that read records one after another."""

import io
import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.importing.choices import ENDINGS, quoted
from engine.importing.source.cells import name_row
from engine.refusal import Refusal
from labels.messages import say

__all__ = ["ENDINGS", "Row", "RowSource", "open_rows"]

Row = tuple[int, Sequence[str | float]]  # With the number that a person would find it by.


class RowSource(NamedTuple):
    """The rows of a file, and notes on how it was read."""

    name: str
    rows: Iterator[Row]
    delimiter: str = ""  # Only a text file has one.
    notes: tuple[str, ...] = ()

    def place(self, number: int) -> str:
        """Name a row with its file, for a message."""
        return name_row(self.name, number, is_text_file=bool(self.delimiter))


def open_rows(
    path: str | os.PathLike[str], sheet: str | None = None, encoding: str | None = None
) -> RowSource:
    """Open a delimited text file, or one sheet of a workbook."""
    from engine.importing.source.opening import read_file
    from engine.importing.source.workbook import is_workbook

    name, data = read_file(path, sheet)
    if is_workbook(data):
        return _workbook_rows(name, data, sheet)
    return _text_rows(name, data, encoding)


def _text_rows(name: str, data: bytes, encoding: str | None) -> RowSource:
    from engine.importing.source import decoding, delimited

    lines, used_encoding = decoding.as_utf8_lines(name, data, encoding)
    top = decoding.first_lines(lines)
    delimiter = delimited.find_delimiter(top)
    rows = delimited.stream_rows(name, io.BytesIO(lines), delimiter)
    if delimited.declares_delimiter(top[0]):
        next(rows)
    if encoding or not decoding.is_code_page(used_encoding):
        return RowSource(name, rows, delimiter)
    note = say(
        "Read as {encoding}. If names look wrong, give the encoding.", encoding=used_encoding
    )
    return RowSource(name, rows, delimiter, notes=(note,))


def _workbook_rows(name: str, data: bytes, sheet_name: str | None) -> RowSource:
    from engine.importing.source.workbook import read_workbook

    book = read_workbook(name, data, sheet_name)
    if len(book.sheets) != 1:
        raise Refusal(
            say(
                "{name} has the sheets {sheets}. Choose one by its name.",
                name=name,
                sheets=quoted(book.sheet_names),
            )
        )
    (sheet,) = book.sheets
    cells = ([book.cells[code] for code in codes.tolist()] for codes in sheet.codes)
    return RowSource(book.title(sheet), zip(sheet.row_numbers.tolist(), cells, strict=True))
