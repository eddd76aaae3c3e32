"""A list that stays open while its entries are visited, with text that belongs to it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from hostui.app.views.lines import (
    Line,
    Span,
    Style,
    at_both_ends,
    heading,
    key_line,
    rule,
    with_height,
)
from hostui.app.views.menu import MenuItem, run_action
from hostui.app.views.scrolling import index_after, nearest_index, scroll_to_cursor
from hostui.app.views.view import Done, Outcome, View
from labels.messages import say
from labels.text import shorten, wrap

DETAIL_ROWS = 4


class BrowserRow(NamedTuple):
    """An entry of the list. Enter calls `visit`."""

    text: str
    note: str
    visit: Callable[[], Outcome]
    detail: str = ""  # Shown under the list while the cursor is on this row.
    actions: Sequence[MenuItem] = ()  # Its own keys. Any help of theirs follows the detail.


class BrowserContents(NamedTuple):
    above: Callable[[int], list[str]]  # The text above the list, for a number of columns.
    rows: Sequence[BrowserRow]


class Browser(View):
    """A text and a list that scroll together.

    `contents` is asked at each key and each drawing, so that it can follow the file. `verb` is the
    whole label of the Enter key, such as "go to the cell".
    """

    def __init__(
        self, title: str, contents: Callable[[], BrowserContents], verb: str, about: Sequence[str]
    ) -> None:
        self._title = title
        self._contents = contents
        self._enter_label = verb
        self._about = about
        self.actions: list[MenuItem] = []
        self._cursor = 0
        self._first = 0
        self._room = 1
        self._text_overflow = 0  # How far the text must scroll for the first row to show.

    def draw(self, columns: int, rows: int) -> list[Line]:
        contents = self._contents()
        count = len(contents.rows)
        self._cursor = nearest_index(self._cursor, count)

        text: list[Line] = [*contents.above(columns)]
        corner = ""
        detail: list[Line] = []
        if contents.rows:
            text.append("")
            corner = say("{number:,} of {count:,}", number=self._cursor + 1, count=count)
            detail = _detail_lines(contents.rows[self._cursor], columns)

        top = [heading(self._title, corner, columns), rule(columns)]
        self._room = rows - len(top) - len(detail)
        self._scroll(len(text), count)
        lines = text + self._row_lines(contents.rows, columns)
        return [*top, *with_height(lines[self._first :], self._room), *detail]

    def press(self, key: str) -> Outcome:
        rows = self._contents().rows
        if key == "enter":
            if not rows:
                return Done()
            return rows[nearest_index(self._cursor, len(rows))].visit()
        first = index_after(key, self._first, self._text_overflow + 1, self._room)
        if self._cursor == 0 and first != self._first:
            self._first = first
        else:
            self._cursor = index_after(key, self._cursor, len(rows), self._room)
        return run_action(self._actions_now(), key)

    def keys(self) -> str:
        hints = [item.hint for item in self._actions_now()]
        if self._contents().rows:
            hints.insert(0, say("Arrows, Enter: {label}", label=self._enter_label))
        return key_line(*hints, "Esc: back", "?: help")

    def help(self) -> list[str]:
        return [*self._about, *(item.help_sentence for item in self.actions)]

    def _actions_now(self) -> list[MenuItem]:
        rows = self._contents().rows
        if not rows:
            return self.actions
        return [*rows[nearest_index(self._cursor, len(rows))].actions, *self.actions]

    def _scroll(self, text_height: int, count: int) -> None:
        """Follow the cursor. While it is on the first row, the text above scrolls by itself."""
        height_to_first_row = text_height + min(count, 1)
        self._text_overflow = max(height_to_first_row - self._room, 0)
        if self._cursor == 0:
            self._first = min(self._first, self._text_overflow)
        else:
            cursor_line = text_height + self._cursor
            height = text_height + count
            self._first = scroll_to_cursor(self._first, cursor_line, self._room, height)

    def _row_lines(self, rows: Sequence[BrowserRow], columns: int) -> list[Line]:
        lines: list[Line] = []
        for index, row in enumerate(rows):
            text = at_both_ends(row.text, row.note, columns - 2)
            if index == self._cursor:
                lines.append([Span("> "), Span(text, Style.CHOSEN)])
            else:
                lines.append(f"  {text}")
        return lines


def _detail_lines(row: BrowserRow, columns: int) -> list[Line]:
    if not row.detail:
        return []
    offers = [shorten(action.help_sentence, columns) for action in row.actions if action.help]
    return [rule(columns), *with_height(wrap(row.detail, columns), DETAIL_ROWS), *offers]
