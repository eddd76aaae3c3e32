"""The grid as lines. Columns keep their width and place, so that a key changes few bytes."""

import math
from contextlib import suppress

from engine.notation.numbers import restyled
from engine.refusal import Refusal, counted
from engine.running.states import out_of_date
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.variable import Variable
from hostui.app.grid.keying import Keying
from hostui.app.grid.ledger import Ledger
from hostui.app.grid.position import Position
from hostui.app.grid.sheet import MOST_ROWS_TOTALLED, Sheet, has_totals, read_sheet
from hostui.app.views.lines import (
    Line,
    Span,
    Style,
    ends,
    filled,
    heading,
    paragraph,
    rule,
    scrolled,
)
from labels.text import left, printable, right, shorten, width

NARROWEST, WIDEST_TEXT, WIDEST_STUB = 7, 24, 26
TRIMMINGS = 3  # The columns beside a figure: two brackets and a mark.


class Drawing:
    def __init__(
        self,
        file: Projection,
        variable: Variable,
        position: Position,
        ledger: Ledger,
        keying: Keying,
    ) -> None:
        self._file, self._variable = file, variable
        self._position, self._ledger, self._keying = position, ledger, keying
        self._first_row = self._first_column = 0
        self._width = NARROWEST
        self._read: tuple[object, Sheet] | None = None
        self._stale: tuple[object, list[str]] = (None, [])
        self.rows_shown = 16

    def draw(self, columns: int, rows: int, typed: str | None) -> list[Line]:
        position, trouble = self._position, self._trouble(columns)
        self.rows_shown = max(rows - 4 - has_totals(self._variable, position) - len(trouble), 1)
        self._first_row = scrolled(
            self._first_row, position.spot.row, self.rows_shown, position.size.row
        )
        shown = range(self._first_row, min(self._first_row + self.rows_shown, position.size.row))
        stub = self._stub_width(shown)
        sheet, figures = self._fit(shown, columns - stub, typed)

        across = position.across
        tops = [across.label(across.levels[at]) if across else "" for at in sheet.columns]
        body = [self._row("", stub, [Span(self._framed(top), Style.STRONG) for top in tops])]
        for row in shown:
            cells = [self._cell(sheet, row, at, figures[row, at], typed) for at in sheet.columns]
            body.append(self._row(self._row_label(row), stub, cells))
        if sheet.weights is not None:
            totals = [Span(self._framed(figures[-1, at])) for at in sheet.columns]
            body.append(self._row("Total", stub, totals))
        top = [self._title(columns), self._status(sheet, columns, typed), rule(columns)]
        if len(top) + len(body) + len(hint := self._hint(columns)) + len(trouble) < rows:
            body += hint
        return [*filled([*top, *body], rows - len(trouble)), *trouble]

    def _hint(self, columns: int) -> list[Line]:
        unit = f"Unit: {self._variable.unit}. " * bool(self._variable.unit)
        return ["", *paragraph(unit + self._variable.help, columns)]

    def _fit(
        self, rows: range, room: int, typed: str | None
    ) -> tuple[Sheet, dict[tuple[int, int], str]]:
        """The columns that fit, widened until no digit is cut. Row -1 holds the totals."""
        spot, size = self._position.spot, self._position.size
        while True:
            count = min(max(room // (self._width + TRIMMINGS), 1), size.column)
            self._first_column = scrolled(self._first_column, spot.column, count, size.column)
            sheet = self._sheet(rows, range(self._first_column, self._first_column + count))
            figures = {(y, x): self._shown(sheet.value(y, x)) for y in rows for x in sheet.columns}
            if sheet.weights is not None:
                live = sheet
                with suppress(ValueError):
                    if typed and not self._keying.is_past_end:
                        live = sheet.with_value(*spot, self._ledger.read(typed))
                totals = {x: live.total(self._variable, x) for x in sheet.columns}
                figures |= {(-1, x): self._shown(total) for x, total in totals.items()}
            across = self._position.across
            tops = [across.label(across.levels[x]) for x in sheet.columns] if across else []
            needed = max(*map(width, figures.values()), min(max(map(width, ["", *tops])), 12))
            if needed <= self._width:
                return sheet, figures
            self._width = needed

    def _sheet(self, rows: range, columns: range) -> Sheet:
        position = self._position
        rows = range(position.size.row) if has_totals(self._variable, position) else rows
        part = (position.window(rows, columns), position.axes())
        try:
            if not self._read or self._read[0] != (part, self._file.revision):
                sheet = read_sheet(self._file, self._variable, position, rows, columns)
                self._read = (part, self._file.revision), sheet
        except Refusal:
            # While another holds the lock, what was read before is better than no grid.
            if not self._read or self._read[1][:2] != (rows, columns) or not self._ledger.unsaved:
                raise
        return self._read[1]

    def _shown(self, value: float) -> str:
        text = self._file.show(self._variable, value)
        if self._variable.is_text:
            return shorten(printable(text), WIDEST_TEXT)
        return restyled(text, self._ledger.decimal) + "%" * bool(text and self._variable.is_rate)

    def _cell(self, sheet: Sheet, row: int, column: int, figure: str, typed: str | None) -> Span:
        held = self._ledger.held and self._ledger.held.get(self._position.cell_at(row, column))
        mark = "!" if held else "*" * (sheet.origin(row, column) not in ("", ENTERED))
        figure = held.text if held else figure or "."
        if (row, column) != self._position.spot:
            return Span(self._framed(figure, mark), Style.TROUBLE if held else Style.PLAIN)
        if typed is not None and not self._keying.is_past_end:
            tail = typed if width(typed) <= self._width else "~" + typed[1 - self._width :]
            return Span(f"[{left(shorten(tail, self._width), self._width)}] ", Style.CHOSEN)
        inside = right(shorten(figure, self._width), self._width)
        return Span(f"[{inside}{mark}]" + " " * (not mark), Style.CHOSEN)

    def _framed(self, text: str, mark: str = "") -> str:
        return f" {right(shorten(printable(text), self._width), self._width)}{mark:<2}"

    def _row(self, label: str, stub: int, cells: list[Span]) -> Line:
        line = [Span(left(shorten(printable(label), stub - 1), stub))]
        for text, style in cells:
            solid = text.rstrip() if style is Style.CHOSEN else text
            line += [Span(solid, style), Span(text[len(solid) :])]
        return line

    def _row_label(self, row: int) -> str:
        down = self._position.down
        return down.label(down.levels[row]) if down else self._variable.name

    def _stub_width(self, shown: range) -> int:
        count = self._position.size.row
        rows = range(count) if count <= MOST_ROWS_TOTALLED // 10 else shown
        widest = max(width(self._row_label(row)) for row in rows)
        return min(
            max(widest + 1 if rows is not shown else -(-(widest + 1) // 9) * 9, 8), WIDEST_STUB
        )

    def _title(self, columns: int) -> Line:
        position, variable = self._position, self._variable
        page = "  ".join(f"{d.name}: {d.label(position.at[d.name])}" for d in position.paged)
        tab = "(Tab: right)" if self._keying.row_start is not None else "(Tab: next)" * bool(page)
        return heading(f"EDIT  {variable.name}  {variable.description}", f"{page}  {tab}", columns)

    def _status(self, sheet: Sheet, columns: int, typed: str | None) -> Line:
        position = self._position
        saved = "saved" if self._keying.saved else ""
        if self._keying.is_past_end:
            onward = "Tab: the next one. " * bool(position.paged)
            return ends(f"End of this sheet. {onward}An arrow key: back into it.", saved, columns)
        name, value = (
            position.name(position.cell) or self._variable.name,
            sheet.value(*position.spot),
        )
        if typed is not None and width(typed) > self._width:
            return shorten(f"{name}: {typed[width(name) + 2 - columns :]}", columns)
        origin = sheet.origin(*position.spot)
        if math.isnan(value):
            return ends(f"{name}: empty", saved, columns)
        exact = restyled(self._file.show(self._variable, value, exact=True), self._ledger.decimal)
        figure = exact if origin == ENTERED else self._shown(value)
        if origin in self._file.model.modules:
            origin = f"computed by {origin}{', out of date' * (origin in self._out_of_date())}"
            saved = saved or "^E: explain"
        return ends(f"{name}: {figure}   {origin or 'default'}", saved, columns)

    def _out_of_date(self) -> list[str]:
        with suppress(Refusal):
            if self._stale[0] != (revision := self._file.revision):
                self._stale = revision, out_of_date(self._file, [self._variable.name])
        return self._stale[1]

    def _trouble(self, columns: int) -> list[Line]:
        held, spilled, texts = self._ledger.held, self._keying.spilled, []
        if held:
            cell = self._position.cell if self._position.cell in held else next(reversed(held))
            name = self._position.name(cell, whole=True) or self._variable.name
            more = f" {counted(len(held), 'cell')} marked ! in all." * (len(held) > 1)
            advice = "/ S tries again." if held[cell].valid else "/ N goes there."
            texts.append(f"NOT STORED ({name}): {held[cell].reason}{more} {advice}")
        if spilled:
            texts.append(
                f"NOT STORED: {counted(len(spilled), 'value')} after the last cell, from "
                f"{spilled[0][:20]}. Check the sheet for a skipped cell."
            )
        return [line for text in texts for line in paragraph(text, columns, Style.TROUBLE)[:4]]
