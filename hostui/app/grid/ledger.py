"""Storing entries, and holding on to those that could not be stored."""

import math
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from engine.editing.typed_values import read_entry
from engine.notation.numbers import DecimalMark, in_point_style, restyled
from engine.refusal import Refusal
from engine.store.blocks import Cells
from engine.store.projection import Projection
from engine.store.variable import Variable
from hostui.app.grid.position import Cell
from labels.messages import plural, say


class HeldEntry(NamedTuple):
    """An entry that is not in the file. If it is valid, the file was at fault."""

    text: str
    reason: str
    is_valid: bool


class EditEffect(Enum):
    TYPED = auto()  # An entry was typed. It is held, unless a later edit has stored it.
    UNCHANGED = auto()  # The file had these values already, so its history has no such change.
    STORED = auto()  # The file changed, and its history has the edit's summary.


class GridEdit(NamedTuple):
    """Something done in this grid, kept so that undo can take the cursor back to it."""

    cell: Cell
    effect: EditEffect
    summary: str = ""


class Undone(NamedTuple):
    message: str
    cell: Cell | None  # None if the change was not made in this grid.


class Ledger:
    """The entries made in one grid."""

    def __init__(self, file: Projection, variable: Variable, decimal: DecimalMark) -> None:
        self._file = file
        self._variable = variable
        self.decimal: DecimalMark = "." if variable.is_text else decimal
        self.held: dict[Cell, HeldEntry] = {}
        self._edits: list[GridEdit] = []

    @property
    def unsaved(self) -> list[Cell]:
        """The cells whose entries are valid, and that the file has not taken."""
        return [cell for cell, entry in self.held.items() if entry.is_valid]

    def parse(self, text: str) -> float:
        """Read an entry, or raise ValueError. No text is NaN, which clears a cell."""
        text = in_point_style(text, self.decimal)
        if not text:
            return math.nan
        return read_entry(self._file, self._variable, text, as_shown=True)

    def enter(self, cell: Cell, text: str) -> bool:
        """Store an entry, or else hold it. Return whether it is on the disk."""
        self.held.pop(cell, None)
        self._edits.append(GridEdit(cell, EditEffect.TYPED))
        try:
            self.parse(text)
        except ValueError as error:
            self.held[cell] = HeldEntry(text, restyled(f"{error}.", self.decimal), is_valid=False)
            return False
        self.held[cell] = HeldEntry(text, "", is_valid=True)
        return self.save()

    def save(self) -> bool:
        """Store every valid entry that is held, as one change. Return whether any was stored."""
        cells = self.unsaved
        if not cells:
            return False
        levels = np.array(cells, np.int64).reshape(len(cells), -1)
        values = np.array([self.parse(self.held[cell].text) for cell in cells])
        try:
            self._write(Cells(levels, values), self._summary(cells, values[0]), cells[0])
        except Refusal as refusal:
            for cell in cells:
                self.held[cell] = self.held[cell]._replace(reason=str(refusal))
            return False
        for cell in cells:
            del self.held[cell]
        return True

    def store_block(self, cells: Cells, summary: str, cursor: Cell) -> None:
        """Store a block of values as one change. It replaces entries held in the same cells."""
        self._write(cells, summary, cursor)
        if self.held:
            for levels in cells.levels.tolist():
                self.held.pop(tuple(levels), None)

    def undo(self) -> Undone:
        """Take back the latest edit. An entry that is held is simply dropped."""
        while self._latest_is(EditEffect.TYPED):
            cell = self._edits.pop().cell
            if entry := self.held.pop(cell, None):
                message = say("Undone: the entry {entry}, which was not stored", entry=entry.text)
                return Undone(message, cell)
        if self._latest_is(EditEffect.UNCHANGED):
            return Undone("Undone: an entry that changed nothing", self._edits.pop().cell)
        summary = self._file.history.undo()
        message = say("Undone: {summary}", summary=summary)
        if self._edits and self._edits[-1].summary == summary:
            return Undone(message, self._edits.pop().cell)
        return Undone(message, None)

    def _latest_is(self, effect: EditEffect) -> bool:
        return bool(self._edits) and self._edits[-1].effect is effect

    def _write(self, cells: Cells, summary: str, cursor: Cell) -> None:
        with self._file.change(summary) as change:
            change.enter(self._variable, cells)
        effect = EditEffect.STORED if change.number else EditEffect.UNCHANGED
        self._edits.append(GridEdit(cursor, effect, summary))

    def _summary(self, cells: list[Cell], first_value: float) -> str:
        """Describe these entries for the file's history."""
        if len(cells) > 1:
            return plural(
                len(cells),
                "Enter {count:,} cell of {variable}",
                "Enter {count:,} cells of {variable}",
                variable=self._variable.name,
            )
        place = self._file.place(self._variable, cells[0])
        if math.isnan(first_value):
            return say("Clear {place}", place=place)
        value = self._file.show(self._variable, first_value, exact=True)
        return say("Set {place} to {value}", place=place, value=value)
