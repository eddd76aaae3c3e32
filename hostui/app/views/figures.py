"""Tables and graphs on the screen, a page at a time, with their headings fixed."""

from abc import abstractmethod

from engine.reports import graphs, text
from engine.reports.table import Table
from engine.reports.wording import full_title
from hostui.app.views.lines import (
    Line,
    Span,
    Style,
    at_both_ends,
    heading,
    key_line,
    paragraph,
    rule,
    spans,
    with_height,
)
from hostui.app.views.menu import MenuItem, run_action
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.scrolling import first_line_after
from hostui.app.views.view import Dialogue, Outcome, View
from labels.messages import say
from labels.text import shorten

SERIES_STYLES = (Style.CYAN, Style.YELLOW, Style.GREEN, Style.MAGENTA)
MOST_NOTE_ROWS = 2
MOST_ACTIONS_HINTED = 3  # The help lists the rest.
AXIS_CORNER = "+--"


class ResultView(View):
    """What a table and a graph share: pages, scrolling, and `actions` such as P to print."""

    word: str  # The heading begins with it.

    def __init__(self, table: Table) -> None:
        self.table = table
        self.actions: list[MenuItem] = []
        self._page = 0
        # Of the rows that scroll: the first one shown, how many there are, and how many fit.
        self._first_row = 0
        self._row_count = 1
        self._room = 1

    def draw(self, columns: int, rows: int) -> list[Line]:
        top = self._headings(columns)
        notes = []
        if self.table.notes:  # A comparison's figures mean nothing without its note.
            notes = paragraph(self.table.notes[0], columns)[:MOST_NOTE_ROWS]
        room = rows - len(top) - len(notes)
        return [*top, *with_height(self._body(columns, room), room), *notes]

    def press(self, key: str) -> Outcome:
        self._first_row = first_line_after(key, self._first_row, self._row_count, self._room)
        if key == "tab":
            self._page = (self._page + 1) % self.table.page_count
        elif key == "backtab":
            self._page = (self._page - 1) % self.table.page_count
        elif key.lower() == "g" and self.table.page_count > 1:
            return self._go_to_page()
        return run_action(self.actions, key)

    def keys(self) -> str:
        hints = [item.hint for item in self.actions[:MOST_ACTIONS_HINTED]]
        if self.table.page_count > 1:
            hints.insert(0, "Tab, G: page")
        return key_line("Arrows", *hints, "Esc", "?: help", gap=3)

    def help(self) -> list[str]:
        table = self.table
        keys = [
            "Arrows, Space    Scroll, with the headings fixed",
            "Tab, Shift+Tab   The next or previous page, such as a region or a sex",
            "G                Find a page by its name",
            *(f"{item.key.upper():<17}{item.help}" for item in self.actions),
        ]
        about_variables = [
            f"{variable.name}: {variable.description}. {variable.help}".rstrip()
            for variable in table.variables
        ]
        return [
            say("{title}, from {source}.", title=table.title, source=table.source),
            "\n".join(keys),
            *table.notes,
            *about_variables,
        ]

    @abstractmethod
    def _body(self, columns: int, rows: int) -> list[Line]: ...

    def _headings(self, columns: int) -> list[Line]:
        table = self.table
        corner = ""
        if table.page_count > 1:
            corner = say(
                "{page:,} of {count:,}  (Tab: next)", page=self._page + 1, count=table.page_count
            )
        lines = [
            heading(f"{self.word}  {table.name}  {full_title(table)}", "", columns),
            at_both_ends(table.page_title(self._page), corner, columns),
        ]
        if table.out_of_date:
            warning = say("OUT OF DATE: {advice}", advice=table.out_of_date)
            lines.append([Span(shorten(warning, columns), Style.TROUBLE)])
        return [*lines, rule(columns)]

    def _more_hint(self, *, left: bool = False, right: bool = False) -> str:
        """Name the sides on which there is more to see, if there are any."""
        has_more = {
            "left": left,
            "right": right,
            "above": self._first_row > 0,
            "below": self._first_row + self._room < self._row_count,
        }
        sides = [side for side in has_more if has_more[side]]
        return say("More: {sides}", sides=", ".join(sides)) if sides else ""

    def _go_to_page(self) -> Dialogue:
        entries = [
            PickerEntry(self.table.page_title(page)) for page in range(self.table.page_count)
        ]
        self._page = yield from pick("Go to which page?", entries)
        return None


class GraphView(ResultView):
    word = "GRAPH"

    def _body(self, columns: int, rows: int) -> list[Line]:
        lines = graph_lines(self.table, self._page, columns, rows)
        if len(lines) <= rows:
            self._row_count = len(lines)
            self._room = rows
            return lines
        # Bars that lie on their side scroll over their scale and legend.
        axis = next(index for index, line in enumerate(lines) if _is_axis(line))
        bars, foot = lines[:axis], lines[axis:]
        self._row_count = len(bars)
        self._room = max(rows - len(foot) - 1, 1)
        self._first_row = min(self._first_row, len(bars) - self._room)
        shown = lines[self._first_row : self._first_row + self._room]
        return [*shown, *foot, at_both_ends("", self._more_hint(), columns)]


class TableView(ResultView):
    word = "TABLE"

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._row_count = len(table.rows)
        self._first_column = 0
        self._has_more_columns = False
        self._layout: text.LaidOutPage | None = None
        self._layout_key: object = None

    def press(self, key: str) -> Outcome:
        if key == "right" and self._has_more_columns:
            self._first_column = min(self._first_column + 1, len(self.table.columns) - 1)
        elif key == "left":
            self._first_column = max(self._first_column - 1, 0)
        elif key == "home":
            self._first_column = 0
        return super().press(key)

    def _body(self, columns: int, rows: int) -> list[Line]:
        layout = self._lay_out(columns)
        self._room = max(rows - layout.heading_height - 1, 1)
        self._first_row = max(min(self._first_row, self._row_count - self._room), 0)
        across = layout.fitting(self._first_column, columns)
        self._has_more_columns = across.stop < len(layout.columns)

        headings = range(layout.heading_height)
        figures = range(layout.heading_height + self._first_row, len(layout.stub))[: self._room]
        lines = [layout.line(number, across) for number in (*headings, *figures)]
        more = self._more_hint(left=across.start > 0, right=self._has_more_columns)
        foot = at_both_ends("   ".join(layout.legend), more, columns)
        return [*with_height(lines, rows - 1), foot]

    def _lay_out(self, columns: int) -> text.LaidOutPage:
        """Lay the page out, unless that was last done for this page and width."""
        key = (self._page, columns)
        if self._layout is None or self._layout_key != key:
            self._layout = text.lay_out(self.table, self.table.page(self._page), columns)
            self._layout_key = key
        return self._layout


def graph_lines(table: Table, page: int, columns: int, rows: int) -> list[Line]:
    """Draw a page of a table as a graph, with a colour for each series."""
    return [
        [Span(piece, _series_style(series)) for piece, series in line]
        for line in graphs.draw(table, table.page(page), columns, rows)
    ]


def preview_lines(table: Table, is_graph: bool, columns: int, rows: int) -> list[Line]:
    """Draw the start of the first page, under its caption."""
    corner = ""
    if table.page_count > 1:
        corner = say("page 1 of {count:,}", count=table.page_count)
    caption = at_both_ends(first_page_caption(table), corner, columns)
    if is_graph:
        return [caption, *graph_lines(table, 0, columns, rows - 1)]
    layout = text.lay_out(table, table.page(0), columns)
    across = layout.fitting(0, columns)
    shown = range(len(layout.stub))[:rows]
    return [caption, *(layout.line(number, across) for number in shown)]


def first_page_caption(table: Table) -> str:
    titles = [full_title(table), table.page_title(0)]
    return ", ".join(title for title in titles if title)


def _series_style(series: int | None) -> Style:
    if series is None:
        return Style.PLAIN
    return SERIES_STYLES[series % len(SERIES_STYLES)]


def _is_axis(line: Line) -> bool:
    return AXIS_CORNER in "".join(span.text for span in spans(line))
