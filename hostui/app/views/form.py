"""A list of settings, each changed by a dialogue of its own, with actions on letter keys."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hostui.app.views.lines import Line, Span, Style, heading, paragraph, rule, scrolled
from hostui.app.views.menu import Item, act, keys_of
from hostui.app.views.view import Outcome, View, moved
from labels.text import left, printable, shorten, width

WIDEST_LABEL = 40


class Field(NamedTuple):
    label: str
    value: str
    help: str
    change: Callable[[], Outcome]


@dataclass
class Form(View):
    """`fields` and `preview` are asked again at each key, so they show every change at once."""

    title: str
    fields: Callable[[], Sequence[Field]]
    actions: Sequence[Item] = ()
    preview: Callable[[int, int], Sequence[Line]] | None = None
    about: Sequence[str] = ()

    def __post_init__(self) -> None:
        self.cursor = self._first = 0
        self._room = 1

    def draw(self, columns: int, rows: int) -> list[Line]:
        fields = self.fields()
        self.cursor = min(self.cursor, len(fields) - 1)
        self._room = min(len(fields), (rows - 4) * 2 // 5 if self.preview else rows - 6)
        self._first = scrolled(self._first, self.cursor, self._room, len(fields))
        size = min(max(width(field.label) for field in fields), WIDEST_LABEL)
        corner = f"{self.cursor + 1} of {len(fields)}" if self._room < len(fields) else ""
        lines = [heading(self.title, corner, columns), rule(columns)]
        for at, field in enumerate(fields[self._first : self._first + self._room], self._first):
            label = left(shorten(field.label, size), size)
            value = shorten(printable(field.value), columns - size - 4) or "-"
            chosen = [Span(f"> {label}  "), Span(value, Style.CHOSEN)]
            lines.append(chosen if at == self.cursor else f"  {label}  {value}")
        if self.preview is None:
            return [*lines, "", *paragraph(fields[self.cursor].help, columns)]
        lines += [shorten(fields[self.cursor].help, columns), rule(columns)]
        return [*lines, *self.preview(columns, rows - len(lines))]

    def press(self, key: str) -> Outcome:
        fields = self.fields()
        key = {"tab": "down", "backtab": "up"}.get(key, key)
        self.cursor = moved(key, min(self.cursor, len(fields) - 1), len(fields), self._room)
        if key == "enter":
            return fields[self.cursor].change()
        return act(self.actions, key)

    def keys(self) -> str:
        return f"Arrows, Enter: change    {keys_of(self.actions, '    ')}Esc: back    ?: help"

    def help(self) -> list[str]:
        field = self.fields()[: self.cursor + 1][-1]
        actions = "\n".join(f"{item.label:<14}{item.help}" for item in self.actions)
        return [f"{field.label}: {field.help}", *self.about, *[actions] * bool(actions)]
