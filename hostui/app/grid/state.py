"""What the grid's views, drawing and commands work on."""

from engine.notation.numbers import DecimalMark, restyled
from engine.store.projection import Projection
from engine.store.school_levels import LEVEL, has_grades_in_levels
from engine.store.variable import Variable
from hostui.app.grid.keying import Keying
from hostui.app.grid.ledger import Ledger
from hostui.app.grid.position import Cell, Position
from labels.messages import say
from labels.text import printable, shorten

WIDEST_TEXT = 24


class GridState:
    """A variable that is open for editing, with its cursor and its entries."""

    def __init__(
        self,
        file: Projection,
        variable: Variable,
        decimal: DecimalMark,
        school_levels: range | None = None,
    ) -> None:
        self.file = file
        self.variable = variable
        self.position = Position(
            file.dimensions_of(variable), _durations(file, variable), school_levels
        )
        self.unit = printable(file.unit_of(variable))
        self.takes_targets = variable.name in file.model.drivers
        self.ledger = Ledger(file, variable, decimal)
        self.keying = Keying(self.position, self.ledger)

    def jump_to(self, cell: Cell) -> None:
        """Move the cursor to a cell, and begin a new run of entries there."""
        self.position.go_to(cell)
        self.keying.restart()

    def take_over(self, earlier: "GridState") -> None:
        """Go on where another grid of this variable was left, with the entries that it holds."""
        down, across = earlier.position.down, earlier.position.across
        self.position.pivot(down.name if down else "", across.name if across else "")
        self.position.go_to(earlier.position.cell)
        self.keying.entries_past_end = earlier.keying.entries_past_end
        reason = say("it was typed before {file} was opened.", file=self.file.path.name)
        for cell, entry in earlier.ledger.held.items():
            self.ledger.held[cell] = entry._replace(reason=reason) if entry.is_valid else entry

    def show(self, value: float) -> str:
        """Write a value as its cell shows it."""
        text = self.file.show(self.variable, value)
        if self.variable.is_text:
            return shorten(printable(text), WIDEST_TEXT)
        text = restyled(text, self.ledger.decimal)
        if text and self.variable.is_rate:
            return f"{text}%"
        return text

    def show_exactly(self, value: float) -> str:
        """Write a value with all its digits."""
        return restyled(self.file.show(self.variable, value, exact=True), self.ledger.decimal)


def _durations(file: Projection, variable: Variable) -> dict[int, int] | None:
    """Find the grades that the levels of school have. For pupils, only as entered."""
    if not has_grades_in_levels(file.model, variable):
        return None
    years = file.durations(entered_only=variable.name in file.model.pupils).tolist()
    levels = file.dimensions[LEVEL].levels
    return {level: int(each) for level, each in zip(levels, years, strict=True) if each > 0}
