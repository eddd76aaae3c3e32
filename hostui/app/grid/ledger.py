"""Storing entries, and holding on to those that could not be stored."""

import math
from typing import NamedTuple

import numpy as np

from engine.editing.typed_values import read_entry
from engine.notation.numbers import DecimalMark, in_point_style, restyled
from engine.refusal import Refusal, counted
from engine.store.blocks import Cells
from engine.store.projection import Projection
from engine.store.variable import Variable
from hostui.app.grid.position import Cell


class Held(NamedTuple):
    """An entry that is not in the file. If it is `valid`, the file was at fault."""

    text: str
    reason: str
    valid: bool


class Ledger:
    def __init__(self, file: Projection, variable: Variable, decimal: DecimalMark) -> None:
        self._file, self._variable = file, variable
        self.decimal: DecimalMark = "." if variable.is_text else decimal
        self.held: dict[Cell, Held] = {}
        self._trail: list[tuple[Cell, str | None]] = []  # With the summary, if it was stored.

    @property
    def unsaved(self) -> list[Cell]:
        return [cell for cell, held in self.held.items() if held.valid]

    def read(self, text: str) -> float:
        """No text clears a cell."""
        text = in_point_style(text, self.decimal)
        return read_entry(self._file, self._variable, text, as_shown=True) if text else math.nan

    def enter(self, cell: Cell, text: str) -> bool:
        """Whether it is on the disk."""
        self.held.pop(cell, None)
        self._trail.append((cell, None))
        try:
            self.read(text)
        except ValueError as error:
            self.held[cell] = Held(text, restyled(f"{error}.", self.decimal), valid=False)
            return False
        self.held[cell] = Held(text, "", valid=True)
        return self.save()

    def save(self) -> bool:
        """Store every valid entry that is held, as one change."""
        cells = self.unsaved
        if not cells:
            return False
        levels = np.array(cells, np.int64).reshape(len(cells), -1)
        values = np.array([self.read(self.held[cell].text) for cell in cells])
        try:
            summary = self._summary(cells, values[0])
            with self._file.change(summary) as change:
                change.enter(self._variable, Cells(levels, values))
        except Refusal as refusal:
            self.held |= {cell: self.held[cell]._replace(reason=str(refusal)) for cell in cells}
            return False
        self.held = {cell: held for cell, held in self.held.items() if not held.valid}
        self._trail.append((cells[0], summary if change.number else ""))
        return True

    def undo(self) -> tuple[str, Cell | None]:
        """What was taken back, and its cell if that is known. A held entry is simply dropped."""
        while self._trail and self._trail[-1][1] is None:
            cell, _ = self._trail.pop()
            if held := self.held.pop(cell, None):
                return f"the entry {held.text}, which was not stored", cell
        if self._trail and self._trail[-1][1] == "":
            return "an entry that changed nothing", self._trail.pop()[0]
        summary = self._file.history.undo()
        is_ours = self._trail and self._trail[-1][1] == summary
        return summary, self._trail.pop()[0] if is_ours else None

    def store(self, cells: Cells, summary: str, cursor: Cell) -> None:
        """A block of values, as one change. It replaces entries held in the same cells."""
        with self._file.change(summary) as change:
            change.enter(self._variable, cells)
        for cell in map(tuple, cells.levels.tolist() if self.held else ()):
            self.held.pop(cell, None)
        self._trail.append((cursor, summary if change.number else ""))

    def _summary(self, cells: list[Cell], value: float) -> str:
        if len(cells) > 1:
            return f"Enter {counted(len(cells), 'cell')} of {self._variable.name}"
        place = self._file.place(self._variable, cells[0])
        if math.isnan(value):
            return f"Clear {place}"
        return f"Set {place} to {self._file.show(self._variable, value, exact=True)}"
