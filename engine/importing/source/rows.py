"""The plain rows of a text file or a workbook, for tools that read records one after another."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.importing.choices import ENDINGS, quoted
from engine.refusal import Refusal

__all__ = ["ENDINGS", "Row", "Source", "open_source"]

Row = tuple[int, Sequence[str | float]]  # With the number that a person would find it by.


class Source(NamedTuple):
    name: str
    rows: Iterator[Row]
    row_word: str = "row"
    delimiter: str = ""
    notes: tuple[str, ...] = ()

    def place(self, number: int) -> str:
        return f"{self.name}, {self.row_word} {number}"


def open_source(
    name: str | os.PathLike[str], sheet: str | None = None, encoding: str | None = None
) -> Source:
    from engine.importing.source import opening, text, workbook

    title, data = opening.read_file(name, sheet)
    if not workbook.is_workbook(data):
        rows, delimiter, used = text.stream_rows(title, data, encoding)
        guessed = f"Read as {used}. If names look wrong, give the encoding."
        notes = (guessed,) * (used == text.GUESS and not encoding)
        return Source(title, rows, "line", delimiter, notes)
    book = workbook.read_workbook(title, data, sheet)
    if len(book.sheets) != 1:
        raise Refusal(f"{title} has the sheets {quoted(book.sheet_names)}. Choose one by its name.")
    (only,) = book.sheets
    cells = ([book.cells[code] for code in codes.tolist()] for codes in only.codes)
    return Source(book.title(only), zip(only.numbers.tolist(), cells, strict=True))
