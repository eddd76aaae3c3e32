"""Where the cursor goes as a clerk keys: no entry, refused or not, shifts the ones after it."""

from hostui.app.grid.ledger import Ledger
from hostui.app.grid.position import Position, Spot

MOVES = ("up", "down", "left", "right", "pageup", "pagedown", "home", "end")


class Keying:
    """Enter keys down the columns. Tab after an entry keys along the rows, as in a spreadsheet,
    which is also how a paste arrives from a terminal that does not mark it."""

    def __init__(self, position: Position, ledger: Ledger) -> None:
        self._position, self._ledger = position, ledger
        self.saved = False
        self.spilled: list[str] = []  # Entries that came after the last cell.
        self.settle()

    def settle(self) -> None:
        """The cursor was placed on purpose."""
        self.is_past_end = False
        self.row_start: int | None = None  # The column to return to, while keying along rows.
        self._began: Spot | None = None
        self.spilled.clear()

    def enter(self, text: str) -> None:
        self._began = self._began or self._position.spot
        if self.is_past_end:
            self.spilled.append(text)
        else:
            self.saved = self._ledger.enter(self._position.cell, text)

    def next_cell(self) -> None:
        position = self._position
        if self.row_start is None:
            self.is_past_end = not position.advance() and position.size != (1, 1)
        elif position.spot.row + 1 < position.size.row:
            position.move_to(position.spot.row + 1, self.row_start)
            self.is_past_end = False
        else:
            self.is_past_end, self.row_start = True, None

    def next_in_row(self) -> None:
        row, column = self._position.spot
        if self.row_start is None and not self.is_past_end:
            self.row_start = column
        self.is_past_end |= column + 1 == self._position.size.column
        if not self.is_past_end:
            self._position.move_to(row, column + 1)

    def turn_page(self, step: int) -> None:
        """The next sheet of paper starts where this one did."""
        if self._position.paged:
            self._position.turn_page(step)
            self._position.move_to(*(self._began or self._position.spot))
            self.settle()

    def move(self, key: str, rows_shown: int) -> None:
        (row, column), (rows, columns) = self._position.spot, self._position.size
        targets = {
            "up": (row - 1, column),
            "down": (row + 1, column),
            "left": (row, column - 1),
            "right": (row, column + 1),
            "pageup": (row - rows_shown, column),
            "pagedown": (row + rows_shown, column),
            "home": (0, 0),
            "end": (rows, columns),
        }
        self._position.move_to(*targets[key])
        self.settle()
