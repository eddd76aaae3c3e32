"""A source as sheets of codes. Each distinct cell is held once, so that it is read only once."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Array, Integers
from engine.notation.csv_escaping import unescaped
from engine.refusal import Refusal
from labels.messages import say

Cell: TypeAlias = str | float
Codes: TypeAlias = NDArray[np.int32]  # Positions in a list. In a sheet, 0 is an empty cell.

_RANGE = re.compile(r"([A-Z]{0,3})([0-9]{0,8}):([A-Z]{0,3})([0-9]{0,8})")
_PAST_ANY_ROW, _PAST_ANY_COLUMN = 10**9, "ZZZ"
_INVISIBLE = " \t\r\n\f\v\u00a0\u202f\u2009\u3000\u200b\u200e\u200f\ufeff"


def as_text(cell: Cell) -> str:
    """Give the text that a person sees in a cell."""
    if not isinstance(cell, str):
        return repr(cell).removesuffix(".0")
    text = cell.strip(_INVISIBLE).strip()
    if text.endswith("....") and text[0].isalpha():  # Dots that lead the eye to the figures.
        text = text.rstrip(". ")
    # ="007" is how some programs keep a spreadsheet from dropping the zeros.
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return unescaped(text)


def column_letters(column: int) -> str:
    """Give A, B, ... AA for 0, 1, ... 26."""
    rounds, place = divmod(column, 26)
    letter = chr(ord("A") + place)
    return column_letters(rounds - 1) + letter if rounds else letter


def column_number(letters: str) -> int:
    """Give 0, 1, ... 26 for A, B, ... AA."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def distinct_in_order(codes: Codes | Integers) -> tuple[list[int], Codes]:
    """Find the distinct codes in order of appearance, and where each of `codes` is among them."""
    first_seen = np.full(int(codes.max(initial=0)) + 1, len(codes), np.int32)
    # Backwards, since the last assignment to a place is the one that stays.
    first_seen[codes[::-1]] = np.arange(len(codes) - 1, -1, -1, dtype=np.int32)
    present = np.flatnonzero(first_seen < len(codes))
    distinct = present[np.argsort(first_seen[present])]
    position = np.zeros(len(first_seen), np.int32)
    position[distinct] = np.arange(len(distinct))
    if codes.dtype == np.int32 and np.array_equal(distinct, np.arange(len(distinct))):
        return distinct.tolist(), cast(Codes, codes)
    return distinct.tolist(), position[codes]


class Coder(dict[Cell, int]):
    """The code of each distinct cell. A cell that has not been seen gets the next code."""

    def __init__(self) -> None:
        super().__init__({"": 0})
        self.cells: list[Cell] = [""]
        self._fractions: list[Array] = []

    def __missing__(self, cell: Cell) -> int:
        self[cell] = code = len(self.cells)
        self.cells.append(cell)
        return code

    def code(self, cells: Iterable[Cell]) -> Codes:
        """Look up each cell's code."""
        return np.fromiter(map(self.__getitem__, cells), np.int32)

    def append_fractions(self, numbers: Array) -> Codes:
        """Keep numbers that hardly ever come twice. Their codes are negative until `finish`."""
        start = sum(map(len, self._fractions))
        self._fractions.append(numbers)
        return ~np.arange(start, start + len(numbers), dtype=np.int32)

    def finish(self, codes: Codes) -> Array:
        """Give the fractions in a grid the codes after those of the cells, and return them."""
        if not self._fractions:
            return np.zeros(0)
        for column in codes.T:
            np.subtract(len(self.cells) - 1, column, out=column, where=column < 0)
        return np.concatenate(self._fractions)


class MergedCells(NamedTuple):
    """The first and last rows and columns of a range that a workbook shows as one cell."""

    top: int
    left: int
    bottom: int
    right: int

    def counted_from(self, row: int, column: int) -> "MergedCells":
        return MergedCells(
            self.top - row, self.left - column, self.bottom - row, self.right - column
        )


@dataclass(frozen=True, eq=False)
class SourceSheet:
    """A grid of cells: one sheet of a workbook, or all of a text file or a frame."""

    codes: Codes
    row_numbers: Integers  # As a person would find them.
    name: str = ""  # Only a workbook's sheets have names.
    first_column: int = 0
    line_lengths: Codes | None = None  # How many cells each line of a delimited file has.
    merged: Sequence[MergedCells] = ()  # By position in `codes`.
    hidden_rows: Sequence[int] = ()  # By their numbers.
    hidden_columns: Sequence[int] = ()  # From 0 for column A.
    may_hide_errors: bool = False  # They could not be looked for, and pass for blanks.

    def letter(self, column: int) -> str:
        return column_letters(self.first_column + column)

    def within(self, cells: str) -> "SourceSheet":
        """Cut out the part in a range such as A5:H40, A5:H or 5:40."""
        if not (match := _RANGE.fullmatch(cells.upper().replace("$", "").replace(" ", ""))):
            raise Refusal(
                say(
                    "{cells!r} is no range of cells. Write one such as A5:H40 or 5:40.", cells=cells
                )
            )
        first_letters, first_row, last_letters, last_row = match.groups()
        top = int(np.searchsorted(self.row_numbers, int(first_row or 0)))
        bottom = int(np.searchsorted(self.row_numbers, int(last_row or _PAST_ANY_ROW), "right"))
        left = max(column_number(first_letters) - self.first_column, 0)
        right = max(column_number(last_letters or _PAST_ANY_COLUMN) + 1 - self.first_column, 0)
        line_lengths = None
        if self.line_lengths is not None:
            line_lengths = self.line_lengths[top:bottom].clip(0, right) - left
        return replace(
            self,
            codes=self.codes[top:bottom, left:right],
            row_numbers=self.row_numbers[top:bottom],
            first_column=self.first_column + left,
            line_lengths=line_lengths,
            merged=[merged.counted_from(top, left) for merged in self.merged],
        )


@dataclass(frozen=True, eq=False)
class Source:
    """A file or a frame that has been read: its distinct cells, and sheets of their codes."""

    name: str
    cells: Sequence[Cell]
    sheets: Sequence[SourceSheet]
    delimiter: str = ""
    encoding: str = ""  # Only a text file has one.
    is_encoding_guessed: bool = False
    sheet_names: Sequence[str] = ()  # Of a workbook, with those that were not read.
    fractions: Array = field(default_factory=lambda: np.zeros(0))  # Further cells, held compactly.

    @property
    def is_text_file(self) -> bool:
        return bool(self.encoding)

    @property
    def is_fixed_width(self) -> bool:
        return self.is_text_file and not self.delimiter

    @property
    def is_workbook(self) -> bool:
        return bool(self.sheet_names)

    @property
    def is_frame(self) -> bool:
        return not (self.is_text_file or self.is_workbook)

    def text(self, code: int) -> str:
        beyond = code - len(self.cells)
        return as_text(self.cells[code] if beyond < 0 else float(self.fractions[beyond]))

    def title(self, sheet: SourceSheet) -> str:
        """Name a sheet with its file, for a message."""
        if sheet.name:
            return say("{file}, sheet {sheet}", file=self.name, sheet=sheet.name)
        return self.name

    def place(self, sheet: SourceSheet, row: int) -> str:
        """Name a row with its sheet and file, for a message."""
        return name_row(self.title(sheet), sheet.row_numbers[row], is_text_file=self.is_text_file)


def name_row(source: str, number: int, *, is_text_file: bool) -> str:
    """Name a line of a text file, or a row of any other source."""
    if is_text_file:
        return say("{source}, line {number}", source=source, number=number)
    return say("{source}, row {number}", source=source, number=number)
