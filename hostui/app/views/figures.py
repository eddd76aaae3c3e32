"""Tables and graphs on the screen, a page at a time, with their headings fixed."""

from abc import abstractmethod
from collections.abc import Sequence

from engine.reports import chart, text
from engine.reports.table import Table
from hostui.app.views.lines import SERIES, Line, Span, Style, ends, filled, heading, rule
from hostui.app.views.menu import Item
from hostui.app.views.picker import Entry, pick
from hostui.app.views.view import Dialogue, Outcome, View, moved
from labels.text import shorten, width


def graph_lines(table: Table, page: int, columns: int, rows: int) -> list[Line]:
    return [
        [
            Span(piece, Style.PLAIN if series is None else SERIES[series % len(SERIES)])
            for piece, series in line
        ]
        for line in chart.draw(table, table.page(page), columns, rows)
    ]


class Figures(View):
    """`actions` are on letter keys, such as P to print."""

    word: str

    def __init__(self, table: Table) -> None:
        self.table = table
        self.actions: Sequence[Item] = ()
        self._page = 0

    def draw(self, columns: int, rows: int) -> list[Line]:
        table, count = self.table, self.table.page_count
        corner = f"{self._page + 1:,} of {count:,}  (Tab: next)" if count > 1 else ""
        top = [heading(f"{self.word}  {table.name}  {text.full_title(table)}", "", columns)]
        top += [ends(table.page_title(self._page), corner, columns), rule(columns)]
        if table.out_of_date:
            top.insert(
                2, [Span(shorten(f"OUT OF DATE: {table.out_of_date}", columns), Style.TROUBLE)]
            )
        return [*top, *self._body(columns, rows - len(top))]

    def press(self, key: str) -> Outcome:
        if key in ("tab", "backtab"):
            self._page = (self._page + (key == "tab" or -1)) % self.table.page_count
        if key.lower() == "g" and self.table.page_count > 1:
            return self._go_to_page()
        return next((item.action() for item in self.actions if item.key == key.lower()), None)

    def keys(self) -> str:
        pages = ["Tab, G: page"] * (self.table.page_count > 1)
        actions = [f"{item.key.upper()}: {item.name.lower()}" for item in self.actions]
        return "   ".join([*pages, *actions, "Esc: back", "?: help"])

    def help(self) -> list[str]:
        keys = [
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
        return graph_lines(self.table, self._page, columns, rows)


class TableView(Figures):
    word = "TABLE"

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._row = self._column = 0
        self._room, self._more_columns = 1, False
        self._laid_out: tuple[int, text.Sheet] | None = None

    def press(self, key: str) -> Outcome:
        count = len(self.table.rows) - self._room + 1
        self._row = moved("pagedown" if key == " " else key, self._row, count, self._room)
        if key == "right" and self._more_columns:
            self._column = min(self._column + 1, len(self.table.columns) - 1)
        elif key in ("left", "home"):
            self._column = max(self._column - 1, 0) if key == "left" else 0
        return super().press(key)

    def keys(self) -> str:
        return f"Arrows: scroll   {super().keys()}"

    def _body(self, columns: int, rows: int) -> list[Line]:
        if not self._laid_out or self._laid_out[0] != self._page:
            self._laid_out = self._page, text.lay_out(self.table, self.table.page(self._page))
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
        more = ", ".join(side for side, there in hidden.items() if there)
        marks = "   ".join(sheet.marks)
        # A line too wide for the window ends in ~, so that a cut figure cannot pass for whole.
        lines = [line if width(line) <= columns else shorten(line, columns) for line in lines]
        return [*filled(lines, rows - 1), ends(marks, f"More: {more}" * bool(more), columns)]
