"""Text to read, such as help or the warnings of a run."""

from collections.abc import Sequence

from hostui.app.views.lines import Line, heading, key_line, rule
from hostui.app.views.menu import MenuItem, run_action
from hostui.app.views.scrolling import first_line_after
from hostui.app.views.view import Done, Outcome, View
from labels.messages import say
from labels.text import wrap


class Pager(View):
    """Lines that wrap and scroll, with `actions` on letter keys."""

    def __init__(self, title: str, lines: Sequence[str]) -> None:
        self._title = title
        self._room = 1
        self.actions: list[MenuItem] = []
        self.show(lines)

    @classmethod
    def of_paragraphs(cls, title: str, paragraphs: Sequence[str]) -> "Pager":
        return cls(title, "\n\n".join(paragraphs).split("\n"))

    def show(self, lines: Sequence[str]) -> None:
        """Show these lines, from the top, in place of the present ones."""
        self._lines = lines
        self._wrapped = list(lines)
        self._wrapped_width = 0
        self._first = 0

    def draw(self, columns: int, rows: int) -> list[Line]:
        if columns != self._wrapped_width:
            self._wrapped = [part for line in self._lines for part in _wrap_hanging(line, columns)]
            self._wrapped_width = columns
        self._room = rows - 2
        count = len(self._wrapped)
        last = min(self._first + self._room, count)
        corner = ""
        if count > self._room:
            corner = say(
                "lines {first:,}-{last:,} of {count:,}",
                first=self._first + 1,
                last=last,
                count=count,
            )
        top = [heading(self._title, corner, columns), rule(columns)]
        return [*top, *self._wrapped[self._first : last]]

    def press(self, key: str) -> Outcome:
        if key == "enter":
            return Done()
        self._first = first_line_after(key, self._first, len(self._wrapped), self._room)
        return run_action(self.actions, key)

    def keys(self) -> str:
        hints = [item.hint for item in self.actions]
        if len(self._wrapped) > self._room:
            hints.insert(0, "Arrows, Space: scroll")
        return key_line(*hints, "Enter or Esc: back")

    def help(self) -> list[str]:
        return [
            "Scroll with the arrows, Space, PgUp, PgDn, Home and End. Enter or Esc goes back.",
            *(item.help_sentence for item in self.actions),
        ]


def _wrap_hanging(line: str, columns: int) -> list[str]:
    """Wrap a line. One that is indented, or set in columns, continues under its last column."""
    if len(line) <= columns and line.isascii():
        return [line]
    last_gap = line.rfind("  ", 0, columns // 3)
    indent = " " * (last_gap + 2) if last_gap >= 0 else ""
    return wrap(line, columns, indent)
