"""Tables and graphs on the screen, a page at a time, with their headings fixed."""

from abc import abstractmethod

from engine.reports import graphs, text
from engine.reports.table import Table
from engine.reports.wording import full_title
from hostui.app.views.lines import (
    SERIES,
    Line,
    Span,
    Style,
    ends,
    filled,
    heading,
    paragraph,
    rule,
    spans,
)
from hostui.app.views.menu import Item, act, keys_of
from hostui.app.views.picker import Entry, pick
from hostui.app.views.view import Dialogue, Outcome, View, moved
from labels.text import shorten


def graph_lines(table: Table, page: int, columns: int, rows: int) -> list[Line]:
    return [
        [
            Span(piece, Style.PLAIN if series is None else SERIES[series % len(SERIES)])
            for piece, series in line
        ]
        for line in graphs.draw(table, table.page(page), columns, rows)
    ]


class Figures(View):
    """`actions` are on letter keys, such as P to print."""

    word: str

    def __init__(self, table: Table) -> None:
        self.table = table
        self.actions: list[Item] = []
        self._page = self._row = 0
        self._count = self._room = 1  # Rows that scroll, and how many of them are shown.

    def draw(self, columns: int, rows: int) -> list[Line]:
        table, count = self.table, self.table.page_count
        corner = f"{self._page + 1:,} of {count:,}  (Tab: next)" if count > 1 else ""
        top = [heading(f"{self.word}  {table.name}  {full_title(table)}", "", columns)]
        top += [ends(table.page_title(self._page), corner, columns), rule(columns)]
        if table.out_of_date:
            top.insert(
                2, [Span(shorten(f"OUT OF DATE: {table.out_of_date}", columns), Style.TROUBLE)]
            )
        # A comparison's figures mean nothing without its note.
        notes = [line for note in table.notes[:1] for line in paragraph(note, columns)][:2]
        room = rows - len(top) - len(notes)
        return [*top, *filled(self._body(columns, room), room), *notes]

    def press(self, key: str) -> Outcome:
        steps = self._count - self._room + 1
        self._row = moved("pagedown" if key == " " else key, self._row, steps, self._room)
        if key in ("tab", "backtab"):
            self._page = (self._page + (key == "tab" or -1)) % self.table.page_count
        if key.lower() == "g" and self.table.page_count > 1:
            return self._go_to_page()
        return act(self.actions, key)

    def keys(self) -> str:
        pages = "Tab, G: page   " * (self.table.page_count > 1)
        return f"Arrows   {pages}{keys_of(self.actions[:3], '   ')}Esc   ?: help"

    def help(self) -> list[str]:
        keys = [
            "Arrows, Space    Scroll, with the headings fixed",
            "Tab, Shift+Tab   The next or previous page, such as a region or a sex",
            "G                Find a page by its name",
            *(f"{item.key.upper():<17}{item.help}" for item in self.actions),
        ]
        about = [f"{v.name}: {v.description}. {v.help}".rstrip() for v in self.table.variables]
        return [
            f"{self.table.title}, from {self.table.source}.",
            "\n".join(keys),
            *self.table.notes,
            *about,
        ]

    @abstractmethod
    def _body(self, columns: int, rows: int) -> list[Line]: ...

    def _go_to_page(self) -> Dialogue:
        entries = [Entry(self.table.page_title(n)) for n in range(self.table.page_count)]
        self._page = yield from pick("Go to which page?", entries)
        return None


class GraphView(Figures):
    word = "GRAPH"

    def _body(self, columns: int, rows: int) -> list[Line]:
        lines = graph_lines(self.table, self._page, columns, rows)
        self._count, self._room = len(lines), rows
        if len(lines) <= rows:
            return lines
        # Bars that lie on their side scroll over their scale and legend.
        foot = next(
            at for at, line in enumerate(lines) if "+--" in "".join(s.text for s in spans(line))
        )
        room = max(rows - (len(lines) - foot) - 1, 1)
        self._count, self._room = foot, room
        self._row = min(self._row, foot - room)
        more = _more({"above": self._row > 0, "below": self._row + room < foot})
        return [*lines[self._row : self._row + room], *lines[foot:], ends("", more, columns)]


class TableView(Figures):
    word = "TABLE"

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._column, self._more_columns, self._count = 0, False, len(table.rows)
        self._laid_out: tuple[tuple[int, int], text.Sheet] | None = None

    def press(self, key: str) -> Outcome:
        if key == "right" and self._more_columns:
            self._column = min(self._column + 1, len(self.table.columns) - 1)
        elif key in ("left", "home"):
            self._column = max(self._column - 1, 0) if key == "left" else 0
        return super().press(key)

    def _body(self, columns: int, rows: int) -> list[Line]:
        if not self._laid_out or self._laid_out[0] != (self._page, columns):
            self._laid_out = (
                (self._page, columns),
                text.lay_out(self.table, self.table.page(self._page), columns),
            )
        sheet, count = self._laid_out[1], len(self.table.rows)
        self._room = max(rows - sheet.heading_height - 1, 1)
        self._row = max(min(self._row, count - self._room), 0)
        across = sheet.fitting(self._column, columns)
        self._more_columns = across.stop < len(sheet.columns)
        first = sheet.heading_height + self._row
        numbers = [*range(sheet.heading_height), *range(first, len(sheet.stub))[: self._room]]
        lines = [sheet.line(number, across) for number in numbers]
        hidden = {
            "left": across.start > 0,
            "right": self._more_columns,
            "above": self._row > 0,
            "below": self._row + self._room < count,
        }
        return [*filled(lines, rows - 1), ends("   ".join(sheet.legend), _more(hidden), columns)]


def preview_lines(table: Table, is_graph: bool, columns: int, rows: int) -> list[Line]:
    """The start of the first page."""
    pages = f"page 1 of {table.page_count:,}" * (table.page_count > 1)
    caption = ends(
        ", ".join(filter(None, [full_title(table), table.page_title(0)])), pages, columns
    )
    if is_graph:
        return [caption, *graph_lines(table, 0, columns, rows - 1)]
    sheet = text.lay_out(table, table.page(0), columns)
    across = sheet.fitting(0, columns)
    return [caption, *(sheet.line(number, across) for number in range(len(sheet.stub))[:rows])]


def _more(hidden: dict[str, bool]) -> str:
    sides = ", ".join(side for side, there in hidden.items() if there)
    return f"More: {sides}" * bool(sides)
