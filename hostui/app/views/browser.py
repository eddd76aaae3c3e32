"""A list that stays open while its entries are visited, with text that belongs to it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from hostui.app.views.lines import Line, Span, Style, ends, filled, heading, rule, scrolled
from hostui.app.views.menu import Item, act, keys_of
from hostui.app.views.view import Done, Outcome, View, moved
from labels.text import wrap

DETAIL_ROWS = 4


class Row(NamedTuple):
    text: str
    note: str
    visit: Callable[[], Outcome]
    detail: str = ""  # Shown under the list while the cursor is on this row.


class Contents(NamedTuple):
    above: Callable[[int], list[str]]  # For a number of columns.
    rows: Sequence[Row]


class Browser(View):
    """`contents` is asked at each key and each drawing, so that it can follow the file."""

    def __init__(
        self, title: str, contents: Callable[[], Contents], verb: str, about: Sequence[str]
    ) -> None:
        self._title, self._contents, self._verb, self._about = title, contents, verb, about
        self.actions: list[Item] = []
        self._cursor = self._first = self._hidden = 0
        self._room = 1

    def draw(self, columns: int, rows: int) -> list[Line]:
        contents = self._contents()
        entries, count = contents.rows, len(contents.rows)
        self._cursor = moved("", self._cursor, count, 0)
        lines: list[Line] = [*contents.above(columns), *[""] * bool(count)]
        start = len(lines)
        for at, entry in enumerate(entries):
            text = ends(entry.text, entry.note, columns - 2)
            lines.append(
                [Span("> "), Span(text, Style.CHOSEN)] if at == self._cursor else f"  {text}"
            )
        below: list[Line] = []
        if count and (detail := entries[self._cursor].detail):
            below = [rule(columns), *filled(wrap(detail, columns), DETAIL_ROWS)]
        self._room = rows - 2 - len(below)
        # On the first row, the text above the list is shown from its top, and scrolls by itself.
        self._hidden = max(start + bool(count) - self._room, 0)
        if self._cursor:
            self._first = scrolled(self._first, start + self._cursor, self._room, len(lines))
        else:
            self._first = min(self._first, self._hidden)
        corner = f"{self._cursor + 1:,} of {count:,}" * bool(count)
        shown = filled(lines[self._first :], self._room)
        return [heading(self._title, corner, columns), rule(columns), *shown, *below]

    def press(self, key: str) -> Outcome:
        entries = self._contents().rows
        if key == "enter":
            return entries[min(self._cursor, len(entries) - 1)].visit() if entries else Done()
        first = moved(key, self._first, self._hidden + 1, self._room)
        if self._cursor or first == self._first:
            self._cursor = moved(key, self._cursor, len(entries), self._room)
        else:
            self._first = first
        return act(self.actions, key)

    def keys(self) -> str:
        choose = f"Arrows, Enter: {self._verb}    " * bool(self._contents().rows)
        return f"{choose}{keys_of(self.actions, '    ')}Esc: back    ?: help"

    def help(self) -> list[str]:
        return [*self._about, *(f"{item.key.upper()}: {item.help}." for item in self.actions)]
