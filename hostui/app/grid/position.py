"""Which dimensions run down and across, which cell the cursor is on, and how it moves."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.store.projection import name_cell
from labels import Dimension

Cell = tuple[int, ...]  # A level for each of the variable's dimensions.


class Spot(NamedTuple):
    row: int
    column: int


class Position:
    """It keeps its own copy of the dimensions, so keys move it even while the file is locked."""

    def __init__(self, dimensions: Sequence[Dimension]) -> None:
        self.dimensions = {dimension.name: dimension for dimension in dimensions}
        self.at = {dimension.name: dimension.start for dimension in dimensions}
        times = (d.name for d in dimensions if d.kind == "time")
        time = "PERIOD" if "PERIOD" in self.at else next(times, "")
        left = [d.name for d in dimensions if d.count > 1 and d.name not in (time, "GRADE")]
        self._down = "GRADE" if "GRADE" in self.at else left.pop() if left else ""
        self._across = time or (left.pop() if left else "")

    @property
    def down(self) -> Dimension | None:
        return self.dimensions.get(self._down)

    @property
    def across(self) -> Dimension | None:
        return self.dimensions.get(self._across)

    @property
    def paged(self) -> list[Dimension]:
        shown = (self._down, self._across)
        return [d for d in self.dimensions.values() if d.name not in shown and d.count > 1]

    @property
    def size(self) -> Spot:
        return Spot(*(d.count if d else 1 for d in (self.down, self.across)))

    @property
    def spot(self) -> Spot:
        return Spot(
            *(d.levels.index(self.at[d.name]) if d else 0 for d in (self.down, self.across))
        )

    @property
    def cell(self) -> Cell:
        return tuple(self.at.values())

    def cell_at(self, row: int, column: int) -> Cell:
        pairs = zip((self.down, self.across), (row, column), strict=True)
        return tuple((self.at | {d.name: d.levels[index] for d, index in pairs if d}).values())

    def window(self, rows: range, columns: range) -> dict[str, Sequence[int]]:
        """The levels of a part of this page."""
        window: dict[str, Sequence[int]] = {name: [level] for name, level in self.at.items()}
        pairs = zip((self.down, self.across), (rows, columns), strict=True)
        return window | {d.name: d.levels[part.start : part.stop] for d, part in pairs if d}

    def axes(self) -> list[str]:
        """The dimensions in the order of a page's array: those that are fixed, down, across."""
        shown = [name for name in (self._down, self._across) if name]
        return [*(name for name in self.at if name not in shown), *shown]

    def name(self, cell: Cell, *, whole: bool = False) -> str:
        """Such as "Third, 2021", and with `whole` the page too."""
        levels = dict(zip(self.at, cell, strict=True))
        named = [d for d in (self.down, self.across, *self.paged * whole) if d]
        return name_cell(named, [levels[dimension.name] for dimension in named])

    def move_to(self, row: int, column: int) -> None:
        rows, columns = self.size
        self.go(self.cell_at(max(min(row, rows - 1), 0), max(min(column, columns - 1), 0)))

    def go(self, cell: Sequence[int]) -> None:
        """A level that is not current is left as it was."""
        for (name, dimension), level in zip(self.dimensions.items(), cell, strict=True):
            if level in dimension.levels:
                self.at[name] = level

    def advance(self) -> bool:
        """Down, and from a column's last cell to the top of the next. False at the page's end."""
        (row, column), (rows, columns) = self.spot, self.size
        if row + 1 < rows:
            self.move_to(row + 1, column)
        elif column + 1 < columns:
            self.move_to(0, column + 1)
        return (row + 1, column + 1) != (rows, columns)

    def turn_page(self, step: int) -> None:
        """Like an odometer: the last dimension turns fastest."""
        for dimension in reversed(self.paged):
            index = dimension.levels.index(self.at[dimension.name]) + step
            self.at[dimension.name] = dimension.levels[index % dimension.count]
            if 0 <= index < dimension.count:
                return

    def pivot(self, down: str, across: str) -> None:
        self._down, self._across = (name if name in self.at else "" for name in (down, across))

    def follow(self, dimensions: Sequence[Dimension]) -> None:
        """Take up changed dimensions, and stay on the same cell if it is still there."""
        cell = self.cell
        self.dimensions = {dimension.name: dimension for dimension in dimensions}
        self.at = {dimension.name: dimension.start for dimension in dimensions}
        self.go(cell)
