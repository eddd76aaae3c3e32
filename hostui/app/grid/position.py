"""Which dimensions run down and across, which cell the cursor is on, and how it moves."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from engine.store.projection import name_cell
from engine.store.school_levels import GRADE, LEVEL
from hostui.app.views.scrolling import nearest_index
from labels import Dimension

Cell = tuple[int, ...]  # A level for each of the variable's dimensions.


class Spot(NamedTuple):
    """A place on a page, counted from 0."""

    row: int
    column: int


class Position:
    """The layout of a variable in pages, and the cursor in it.

    It keeps its own copy of the dimensions, so keys move it even while the file is locked.
    """

    def __init__(
        self,
        dimensions: Sequence[Dimension],
        durations: Mapping[int, int] | None = None,
        school_levels: range | None = None,
    ) -> None:
        """`durations` has the number of grades of each level. Only `school_levels` are shown."""
        self._durations = durations
        self._school_levels = school_levels
        self._down = self._across = ""
        self._start_in(dimensions)
        self._down, self._across = _usual_layout(self.dimensions)

    @property
    def down(self) -> Dimension | None:
        return self.dimensions.get(self._down)

    @property
    def across(self) -> Dimension | None:
        return self.dimensions.get(self._across)

    @property
    def shown(self) -> list[Dimension]:
        """The dimensions that run down and across, as far as there are any."""
        return [dimension for dimension in (self.down, self.across) if dimension]

    @property
    def paged(self) -> list[Dimension]:
        """The dimensions that have a page for each level. A level's two sexes come together."""
        paged = [
            dimension
            for dimension in self.dimensions.values()
            if dimension.name not in (self._down, self._across) and dimension.count > 1
        ]
        return (
            paged if self._durations is None else sorted(paged, key=lambda each: each.kind == "sex")
        )

    @property
    def row_count(self) -> int:
        return self.down.count if self.down else 1

    @property
    def column_count(self) -> int:
        return self.across.count if self.across else 1

    @property
    def spot(self) -> Spot:
        """The cursor's row and column."""
        return Spot(self._index_in(self.down), self._index_in(self.across))

    @property
    def cell(self) -> Cell:
        """The cursor's cell."""
        return tuple(self.levels.values())

    def cell_at(self, row: int, column: int) -> Cell:
        levels = dict(self.levels)
        if down := self.down:
            levels[down.name] = down.levels[row]
        if across := self.across:
            levels[across.name] = across.levels[column]
        return tuple(levels.values())

    def window(self, rows: range, columns: range) -> dict[str, Sequence[int]]:
        """List the levels of each dimension in a part of this page."""
        window: dict[str, Sequence[int]] = {name: [level] for name, level in self.levels.items()}
        if down := self.down:
            window[down.name] = down.levels[rows.start : rows.stop]
        if across := self.across:
            window[across.name] = across.levels[columns.start : columns.stop]
        return window

    def axes(self) -> list[str]:
        """Name the dimensions in the order of a page's array: the fixed ones, down, across."""
        shown = [dimension.name for dimension in self.shown]
        fixed = [name for name in self.dimensions if name not in shown]
        return fixed + shown

    def name(self, cell: Cell, *, with_page: bool = False) -> str:
        """Name a cell by its row and column, as in "Third, 2021"."""
        levels = dict(zip(self.dimensions, cell, strict=True))
        named = self.shown + self.paged if with_page else self.shown
        return name_cell(named, [levels[dimension.name] for dimension in named])

    def move_to(self, row: int, column: int) -> None:
        """Move to a spot of this page, or as near to it as the page goes."""
        row = nearest_index(row, self.row_count)
        column = nearest_index(column, self.column_count)
        self.go_to(self.cell_at(row, column))

    def go_to(self, cell: Sequence[int]) -> None:
        """Move to a cell on any page. A level that is not current is passed over."""
        for name, level in zip(self.whole, cell, strict=True):
            if level in self.dimensions[name].levels:
                self.levels[name] = level
                self._fit_grades()

    def advance(self) -> bool:
        """Move down, or from a column's last cell to the top of the next. False at the end."""
        row, column = self.spot
        if row + 1 < self.row_count:
            self.move_to(row + 1, column)
            return True
        if column + 1 < self.column_count:
            self.move_to(0, column + 1)
            return True
        return False

    def turn_page(self, step: int) -> None:
        """Turn one page forward, or back if `step` is -1. The last dimension turns fastest."""
        for dimension in reversed(self.paged):
            index = self._index_in(dimension) + step
            self.levels[dimension.name] = dimension.levels[index % dimension.count]
            self._fit_grades()
            if 0 <= index < dimension.count:
                return

    def pivot(self, down: str, across: str) -> None:
        """Choose what runs down and across. A name that is no dimension leaves that side empty."""
        self._down = down if down in self.dimensions else ""
        self._across = across if across in self.dimensions else ""
        self._fit_grades()

    def follow(self, dimensions: Sequence[Dimension]) -> None:
        """Take up changed dimensions, and stay on the same cell if it is still there."""
        cell = self.cell
        self._start_in(dimensions)
        self.go_to(cell)

    def _start_in(self, dimensions: Sequence[Dimension]) -> None:
        self.whole = {dimension.name: dimension for dimension in dimensions}
        self.dimensions = dict(self.whole)  # As far as they are shown.
        if (shown := self._school_levels) and shown[-1] in self.whole[LEVEL].levels:
            self.dimensions[LEVEL] = self.whole[LEVEL].spanning(shown[0], shown[-1])
        self.levels = {name: dimension.start for name, dimension in self.dimensions.items()}
        self._fit_grades()

    def _fit_grades(self) -> None:
        """Show only the grades that the page's level of school has."""
        if self._durations is None:
            return
        grades = self.whole[GRADE]
        if LEVEL not in (self._down, self._across):
            last = self._durations.get(self.levels[LEVEL], grades.last)
            grades = grades.spanning(grades.start, max(min(last, grades.last), grades.start))
        self.dimensions[GRADE] = grades
        self.levels[GRADE] = min(self.levels[GRADE], grades.last)

    def _index_in(self, dimension: Dimension | None) -> int:
        return dimension.levels.index(self.levels[dimension.name]) if dimension else 0


def _usual_layout(dimensions: dict[str, Dimension]) -> tuple[str, str]:
    """Put grades down and time across. Failing those, take the last that has several levels."""
    down = "GRADE" if "GRADE" in dimensions else ""
    if "PERIOD" in dimensions:
        across = "PERIOD"
    else:
        across = next((name for name in dimensions if dimensions[name].kind == "time"), "")
    others = [
        name
        for name, dimension in dimensions.items()
        if dimension.count > 1 and name not in (down, across)
    ]
    if not down and others:
        down = others.pop()
    if not across and others:
        across = others.pop()
    return down, across
