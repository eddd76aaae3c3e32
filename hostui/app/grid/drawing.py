"""The grid as lines. Columns keep their width and place, so that a key changes few bytes."""

import math
from contextlib import suppress
from typing import NamedTuple

from engine.refusal import Refusal
from engine.store.contents import ENTERED
from engine.store.watch import Lost
from hostui.app.grid.page_figures import PageFigures, has_totals, read_figures
from hostui.app.grid.state import GridState
from hostui.app.grid.status import StatusLine, about_lines, title_line, warning_lines
from hostui.app.views.lines import Line, Span, Style, rule, with_height
from hostui.app.views.scrolling import scroll_to_cursor
from labels.text import align_left, align_right, printable, shorten, width

ROWS_ABOVE_CELLS = 4  # The title, the status, a rule and the column headings.
USUAL_ROWS_SHOWN = 16  # How far PgDn moves before the first drawing.
NARROWEST_CELL = 7
WIDEST_HEADING = 12
COLUMNS_BESIDE_FIGURE = 3  # Two brackets and a mark.
NARROWEST_ROW_LABEL = 8
WIDEST_ROW_LABEL = 26
MOST_ROW_LABELS_MEASURED = 100
ROW_LABEL_WIDTH_STEP = 9

NOT_STORED_MARK = "!"
COMPUTED_MARK = "*"
TARGET_MARK = ">"
EMPTY_CELL = "."


class GridTexts(NamedTuple):
    """The texts of the columns that are shown."""

    headings: list[str]
    cells: dict[tuple[int, int], str]  # By row and column.
    totals: list[str]  # Empty if the page has none.

    @property
    def width_needed(self) -> int:
        """The width at which no figure is cut, though a long heading may be."""
        widest_figure = max(map(width, [*self.cells.values(), *self.totals]))
        widest_heading = max(map(width, self.headings))
        return max(widest_figure, min(widest_heading, WIDEST_HEADING))


class Drawing:
    """The grid on the screen: how far it has scrolled, and how wide its cells have grown."""

    def __init__(self, state: GridState) -> None:
        self._state = state
        self._status = StatusLine(state)
        self.rows_shown = USUAL_ROWS_SHOWN
        self._first_row = 0
        self._first_column = 0
        self._cell_width = NARROWEST_CELL
        self._figures: PageFigures | None = None
        self._part: object = None  # Of the variable, that those figures are.
        self._revision: object = None

    def draw(self, columns: int, rows: int, typed: str | None) -> list[Line]:
        """Draw the whole screen. `typed` is the entry that is being typed, if there is one."""
        state = self._state
        warnings = warning_lines(state, columns)
        height = rows - len(warnings)
        shown = self._scroll_rows(height)
        label_width = self._row_label_width(shown)
        figures, texts = self._fit_columns(shown, columns - label_width, typed)

        headings = [Span(self._pad(heading), Style.STRONG) for heading in texts.headings]
        body = [_row_line("", label_width, headings)]
        for row in shown:
            cells = [
                self._cell(figures, row, column, texts.cells[row, column], typed)
                for column in figures.columns
            ]
            body.append(_row_line(self._row_label(row), label_width, cells))
        if texts.totals:
            totals = [Span(self._pad(total)) for total in texts.totals]
            body.append(_row_line("Total", label_width, totals))

        long_entry = typed if typed and width(typed) > self._cell_width else None
        status = self._status.draw(figures, columns, long_entry)
        lines = [title_line(state, columns), status, rule(columns), *body]
        about = about_lines(state, columns)
        if len(lines) + len(about) < height:
            lines += about
        return [*with_height(lines, height), *warnings]

    def _scroll_rows(self, height: int) -> range:
        """Scroll to the cursor's row, and return the rows that fit."""
        position = self._state.position
        room = height - ROWS_ABOVE_CELLS
        if has_totals(self._state.variable, position):
            room -= 1
        self.rows_shown = max(room, 1)
        self._first_row = scroll_to_cursor(
            self._first_row, position.spot.row, self.rows_shown, position.row_count
        )
        return range(self._first_row, min(self._first_row + self.rows_shown, position.row_count))

    def _scroll_columns(self, room: int) -> range:
        """Scroll to the cursor's column, and return the columns that fit."""
        position = self._state.position
        fitting = max(room // (self._cell_width + COLUMNS_BESIDE_FIGURE), 1)
        count = min(fitting, position.column_count)
        self._first_column = scroll_to_cursor(
            self._first_column, position.spot.column, count, position.column_count
        )
        return range(self._first_column, self._first_column + count)

    def _fit_columns(
        self, rows: range, room: int, typed: str | None
    ) -> tuple[PageFigures, GridTexts]:
        """Read the columns that fit, and widen them until no digit is cut."""
        while True:
            figures = self._read(rows, self._scroll_columns(room))
            texts = self._texts(figures, rows, typed)
            needed = texts.width_needed
            if needed <= self._cell_width:
                return figures, texts
            self._cell_width = needed

    def _read(self, rows: range, columns: range) -> PageFigures:
        """Read these figures, unless they were read last time and the file has not changed."""
        state = self._state
        position = state.position
        if has_totals(state.variable, position):
            rows = range(position.row_count)
        part = (position.window(rows, columns), position.axes())
        try:
            revision = state.file.revision
            if self._figures is None or (self._part, self._revision) != (part, revision):
                self._figures = read_figures(state.file, state.variable, position, rows, columns)
                self._part, self._revision = part, revision
        except Refusal as refusal:
            # While the file is locked or lost, what was read before is better than no grid.
            is_keying = bool(state.ledger.unsaved) or isinstance(refusal, Lost)
            if self._figures is None or self._part != part or not is_keying:
                raise
        return self._figures

    def _texts(self, figures: PageFigures, rows: range, typed: str | None) -> GridTexts:
        state = self._state
        headings = [self._column_label(column) for column in figures.columns]
        cells = {
            (row, column): state.show(figures.value(row, column))
            for row in rows
            for column in figures.columns
        }
        return GridTexts(headings, cells, self._totals(figures, typed))

    def _totals(self, figures: PageFigures, typed: str | None) -> list[str]:
        """Total each column, counting the entry being typed as soon as it is a valid one."""
        if figures.weights is None:
            return []
        state = self._state
        if typed and not state.keying.is_past_end:
            with suppress(ValueError):
                figures = figures.with_value(*state.position.spot, state.ledger.parse(typed))
        return [state.show(figures.total(state.variable, column)) for column in figures.columns]

    def _cell(
        self, figures: PageFigures, row: int, column: int, figure: str, typed: str | None
    ) -> Span:
        state = self._state
        held = state.ledger.held
        text = figure or EMPTY_CELL
        mark = ""
        style = Style.PLAIN
        if held and (entry := held.get(state.position.cell_at(row, column))):
            text = entry.text
            mark = NOT_STORED_MARK
            style = Style.TROUBLE
        elif figures.is_target(row, column):
            mark = TARGET_MARK
        elif figures.origin(row, column) not in (None, ENTERED):
            mark = COMPUTED_MARK
        if (row, column) == state.position.spot:
            return Span(self._bracket(text, mark, typed), Style.CHOSEN)
        return Span(self._pad(text, mark), style)

    def _bracket(self, text: str, mark: str, typed: str | None) -> str:
        """Write the cursor's cell: its figure, or the end of the entry that is being typed."""
        room = self._cell_width
        if typed is not None and not self._state.keying.is_past_end:
            if width(typed) > room:
                typed = "~" + typed[-(room - 1) :]
            return f"[{align_left(shorten(typed, room), room)}] "
        inside = align_right(shorten(text, room), room)
        return f"[{inside}{mark}]" if mark else f"[{inside}] "

    def _pad(self, text: str, mark: str = "") -> str:
        """Write any other cell, as wide as one in brackets."""
        room = self._cell_width
        return f" {align_right(shorten(printable(text), room), room)}{mark:<2}"

    def _column_label(self, column: int) -> str:
        across = self._state.position.across
        return across.label(across.levels[column]) if across else ""

    def _row_label(self, row: int) -> str:
        down = self._state.position.down
        return down.label(down.levels[row]) if down else self._state.variable.name

    def _row_label_width(self, shown: range) -> int:
        """Choose the width of the row labels, with the space after them."""

        def needed(rows: range) -> int:
            return max(width(self._row_label(row)) for row in rows) + 1

        count = self._state.position.row_count
        if count <= MOST_ROW_LABELS_MEASURED:
            label_width = needed(range(count))
        else:
            # Rounding up keeps the columns in place while a long list scrolls.
            label_width = math.ceil(needed(shown) / ROW_LABEL_WIDTH_STEP) * ROW_LABEL_WIDTH_STEP
        return min(max(label_width, NARROWEST_ROW_LABEL), WIDEST_ROW_LABEL)


def _row_line(label: str, label_width: int, cells: list[Span]) -> Line:
    line = [Span(align_left(shorten(printable(label), label_width - 1), label_width))]
    for text, style in cells:
        # The cursor's highlight ends at its bracket.
        styled = text.rstrip() if style is Style.CHOSEN else text
        line += [Span(styled, style), Span(text[len(styled) :])]
    return line
