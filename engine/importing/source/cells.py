"""A source as sheets of codes. Each distinct cell is held once, so that it is read only once."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Integers
from engine.notation.csv_escaping import unescaped
from engine.refusal import Refusal

MOST_BYTES = 500 * 2**20
MOST_ROWS = 12_000_000
MOST_COLUMNS = 16_384
MOST_CELLS = 80_000_000

Cell: TypeAlias = str | float
Codes: TypeAlias = NDArray[np.int32]  # Positions in a list. In a sheet, 0 is an empty cell.

_RANGE = re.compile(r"([A-Z]{0,3})([0-9]{0,8}):([A-Z]{0,3})([0-9]{0,8})")
_UNSEEN = " \t\r\n\f\v\u00a0\u202f\u2009\u3000\u200b\u200e\u200f\ufeff"


def as_text(cell: Cell) -> str:
    if not isinstance(cell, str):
        return repr(cell).removesuffix(".0")
    text = cell.strip(_UNSEEN).strip()
    if text.endswith("....") and text[0].isalpha():  # Dots that lead the eye to the figures.
        text = text.rstrip(". ")
    # ="007" is how some programs keep a spreadsheet from dropping the zeros.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else unescaped(text)


def letters(column: int) -> str:
    """A, B, ... AA for 0, 1, ... 26."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(text: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**at for at, c in enumerate(reversed(text))) - 1


def in_order(codes: Codes | Integers) -> tuple[list[int], Codes]:
    """The distinct codes in order of appearance, and where each of `codes` is among them."""
    first = np.full(int(codes.max(initial=0)) + 1, len(codes), np.int32)
    first[codes[::-1]] = np.arange(len(codes) - 1, -1, -1, dtype=np.int32)
    present = np.flatnonzero(first < len(codes))
    distinct = present[np.argsort(first[present])]
    position = np.zeros(len(first), np.int32)
    position[distinct] = np.arange(len(distinct))
    return distinct.tolist(), position[codes]


class Coder(dict[Cell, int]):
    """Numbers the distinct cells as they come."""

    def __init__(self) -> None:
        super().__init__({"": 0})
        self.cells: list[Cell] = [""]

    def __missing__(self, cell: Cell) -> int:
        self[cell] = code = len(self.cells)
        self.cells.append(cell)
        return code

    def code(self, cells: Iterable[Cell]) -> Codes:
        return np.fromiter(map(self.__getitem__, cells), np.int32)

    def append(self, cells: Sequence[Cell]) -> Codes:
        """For cells that are not worth looking up."""
        self.cells += cells
        return np.arange(len(self.cells) - len(cells), len(self.cells), dtype=np.int32)


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str  # Empty for a text file.
    codes: Codes
    numbers: Integers  # Of the rows, as a person would find them.
    first_column: int = 0
    lengths: Codes | None = None  # How many cells each line of a text file has.
    merged: Sequence[tuple[int, int, int, int]] = ()  # Top, left, bottom and right, in `codes`.

    def letter(self, column: int) -> str:
        return letters(self.first_column + column)

    def within(self, cells: str) -> "Sheet":
        """The part in a range such as A5:H40, A5:H or 5:40."""
        if not (match := _RANGE.fullmatch(cells.upper().replace("$", "").replace(" ", ""))):
            raise Refusal(f"{cells!r} is no range of cells. Write one such as A5:H40 or 5:40.")
        top = int(np.searchsorted(self.numbers, int(match[2] or 0)))
        bottom = int(np.searchsorted(self.numbers, int(match[4] or 10**9), "right"))
        left = max(column_number(match[1]) - self.first_column, 0)
        right = max(column_number(match[3] or "ZZZ") + 1 - self.first_column, 0)
        return replace(
            self,
            codes=self.codes[top:bottom, left:right],
            numbers=self.numbers[top:bottom],
            first_column=self.first_column + left,
            lengths=None
            if self.lengths is None
            else self.lengths[top:bottom].clip(0, right) - left,
            merged=[(t - top, x - left, b - top, r - left) for t, x, b, r in self.merged],
        )


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    cells: Sequence[Cell]
    sheets: Sequence[Sheet]
    row_word: str = "row"
    delimiter: str = ""
    form: str = ""  # How the text was read, in words.
    guessed_encoding: bool = False
    sheet_names: Sequence[str] = field(default_factory=list)  # Those not read too.

    def text(self, code: int) -> str:
        return as_text(self.cells[code])

    def title(self, sheet: Sheet) -> str:
        return f"{self.name}, sheet {sheet.name}" if sheet.name else self.name

    def place(self, sheet: Sheet, row: int) -> str:
        return f"{self.title(sheet)}, {self.row_word} {sheet.numbers[row]}"

    @property
    def is_aligned(self) -> bool:
        return self.row_word == "line" and not self.delimiter

    @property
    def is_workbook(self) -> bool:
        return bool(self.sheet_names)


def check_size(name: str, rows: int, columns: int) -> None:
    limits = {"rows": (rows, MOST_ROWS), "columns": (columns, MOST_COLUMNS)}
    for what, (size, most) in (limits | {"cells": (rows * columns, MOST_CELLS)}).items():
        if size > most:
            raise Refusal(f"{name} has more than {most:,} {what}. Import it in parts.")
