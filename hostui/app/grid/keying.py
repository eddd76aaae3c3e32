"""Where the cursor goes as a clerk keys: no entry, refused or not, shifts the ones after it."""

from hostui.app.grid.ledger import Ledger
from hostui.app.grid.position import Position, Spot

MOVES = ("up", "down", "left", "right", "pageup", "pagedown", "home", "end")


class Keying:
    """A run of entries, keyed from one sheet of paper.

    Enter keys down the columns. Tab after an entry keys along the rows, as in a spreadsheet,
    which is also how a paste arrives from a terminal that does not mark it.
    """

    def __init__(self, position: Position, ledger: Ledger) -> None:
        self._position = position
        self._ledger = ledger
        self.just_saved = False
        self.restart()

    def restart(self) -> None:
        """Begin a new run, because the cursor was placed on purpose."""
        self.is_past_end = False
        self.entries_past_end: list[str] = []
        self._return_column: int | None = None  # Where each row starts, while keying along rows.
        self._first_spot: Spot | None = None

    @property
    def is_along_rows(self) -> bool:
        return self._return_column is not None

    def enter(self, text: str) -> None:
        """Put an entry in the cursor's cell, or aside if it comes after the last cell."""
        if self._first_spot is None:
            self._first_spot = self._position.spot
        if self.is_past_end:
            self.entries_past_end.append(text)
        else:
            self.just_saved = self._ledger.enter(self._position.cell, text)

    def next_cell(self) -> None:
        """Answer Enter: go down, or to the start of the next row."""
        position = self._position
        if self._return_column is None:
            has_advanced = position.advance()
            has_one_cell = position.row_count == 1 and position.column_count == 1
            self.is_past_end = not has_advanced and not has_one_cell
        elif position.spot.row + 1 < position.row_count:
            position.move_to(position.spot.row + 1, self._return_column)
            self.is_past_end = False
        else:
            self.is_past_end = True
            self._return_column = None

    def next_in_row(self) -> None:
        """Answer Tab after an entry: go right."""
        if self.is_past_end:
            return
        row, column = self._position.spot
        if self._return_column is None:
            self._return_column = column
        if column + 1 < self._position.column_count:
            self._position.move_to(row, column + 1)
        else:
            self.is_past_end = True

    def turn_page(self, step: int) -> None:
        """Turn the page. The next sheet of paper starts where this one did."""
        if not self._position.paged:
            return
        self._position.turn_page(step)
        if self._first_spot is not None:
            self._position.move_to(*self._first_spot)
        self.restart()

    def move(self, key: str, rows_shown: int) -> None:
        """Answer one of the keys in MOVES."""
        position = self._position
        row, column = position.spot
        targets = {
            "up": (row - 1, column),
            "down": (row + 1, column),
            "left": (row, column - 1),
            "right": (row, column + 1),
            "pageup": (row - rows_shown, column),
            "pagedown": (row + rows_shown, column),
            "home": (0, 0),
            "end": (position.row_count - 1, position.column_count - 1),
        }
        position.move_to(*targets[key])
        self.restart()
