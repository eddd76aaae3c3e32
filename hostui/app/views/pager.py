"""Text to read, such as help or the warnings of a run."""

from collections.abc import Sequence

from hostui.app.views.lines import Line, heading, rule
from hostui.app.views.menu import Item, act, keys_of
from hostui.app.views.view import Done, Outcome, View, moved
from labels.text import wrap


class Pager(View):
    def __init__(self, title: str, lines: Sequence[str]) -> None:
        self._title, self._room = title, 1
        self.actions: list[Item] = []
        self.show(lines)

    def show(self, lines: Sequence[str]) -> None:
        self._lines, self._wrapped = lines, list(lines)
        self._columns = self._first = 0

    @classmethod
    def of_paragraphs(cls, title: str, paragraphs: Sequence[str]) -> "Pager":
        return cls(title, "\n\n".join(paragraphs).split("\n"))

    def draw(self, columns: int, rows: int) -> list[Line]:
        if columns != self._columns:
            self._wrapped = [part for line in self._lines for part in _hanging(line, columns)]
        self._columns, self._room = columns, rows - 2
        count = len(self._wrapped)
        last = min(self._first + self._room, count)
        corner = f"lines {self._first + 1:,}-{last:,} of {count:,}" if count > self._room else ""
        top = [heading(self._title, corner, columns), rule(columns)]
        return [*top, *self._wrapped[self._first : last]]

    def press(self, key: str) -> Outcome:
        key = "pagedown" if key == " " else key
        self._first = moved(key, self._first, len(self._wrapped) - self._room + 1, self._room)
        return Done() if key == "enter" else act(self.actions, key)

    def keys(self) -> str:
        more = "Arrows, Space: scroll    " * (len(self._wrapped) > self._room)
        return f"{more}{keys_of(self.actions, '    ')}Enter or Esc: back"

    def help(self) -> list[str]:
        return [
            "Scroll with the arrows, Space, PgUp, PgDn, Home and End. Enter or Esc goes back.",
            *(f"{item.key.upper()}: {item.help}." for item in self.actions),
        ]


def _hanging(line: str, columns: int) -> list[str]:
    """A line that is set in, or set in columns, continues under its last column."""
    if len(line) <= columns and line.isascii():
        return [line]
    start = line.rfind("  ", 0, columns // 3)
    return wrap(line, columns, " " * (start + 2) if start >= 0 else "")
