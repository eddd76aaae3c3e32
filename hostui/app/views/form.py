"""A list of settings, each changed by a dialogue of its own, with actions on letter keys."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hostui.app.views.lines import Line, Span, Style, heading, key_line, paragraph, rule
from hostui.app.views.menu import MenuItem, help_table, run_action
from hostui.app.views.scrolling import index_after, nearest_index, scroll_to_cursor
from hostui.app.views.view import Outcome, View
from labels.messages import say
from labels.text import align_left, printable, shorten, width

WIDEST_LABEL = 40
TABS_AS_ARROWS = {"tab": "down", "backtab": "up"}


class FormField(NamedTuple):
    """A line of a form. Enter calls `change`."""

    label: str
    value: str
    help: str
    change: Callable[[], Outcome]


@dataclass
class Form(View):
    """Fields, over the help of the one that the cursor is on and perhaps a preview.

    `fields` and `preview` are asked again at each key, so they show every change at once.
    """

    title: str
    fields: Callable[[], Sequence[FormField]]
    actions: Sequence[MenuItem] = ()
    preview: Callable[[int, int], Sequence[Line]] | None = None
    about: Sequence[str] = ()

    def __post_init__(self) -> None:
        self.cursor = 0
        self._first = 0
        self._room = 1

    def draw(self, columns: int, rows: int) -> list[Line]:
        fields = self.fields()
        count = len(fields)
        self.cursor = nearest_index(self.cursor, count)
        self._room = min(count, _rows_for_fields(rows, has_preview=self.preview is not None))
        self._first = scroll_to_cursor(self._first, self.cursor, self._room, count)

        corner = ""
        if self._room < count:
            corner = say("{number} of {count}", number=self.cursor + 1, count=count)
        lines = [heading(self.title, corner, columns), rule(columns)]
        label_width = min(max(width(field.label) for field in fields), WIDEST_LABEL)
        shown = fields[self._first : self._first + self._room]
        for index, field in enumerate(shown, self._first):
            lines.append(_field_line(field, label_width, columns, is_chosen=index == self.cursor))

        explanation = fields[self.cursor].help
        if self.preview is None:
            return [*lines, "", *paragraph(explanation, columns)]
        lines += [shorten(explanation, columns), rule(columns)]
        return [*lines, *self.preview(columns, rows - len(lines))]

    def press(self, key: str) -> Outcome:
        fields = self.fields()
        key = TABS_AS_ARROWS.get(key, key)
        self.cursor = nearest_index(self.cursor, len(fields))
        self.cursor = index_after(key, self.cursor, len(fields), self._room)
        if key == "enter":
            return fields[self.cursor].change()
        return run_action(self.actions, key)

    def keys(self) -> str:
        actions = [item.hint for item in self.actions]
        return key_line("Arrows, Enter: change", *actions, "Esc: back", "?: help")

    def help(self) -> list[str]:
        fields = self.fields()
        field = fields[nearest_index(self.cursor, len(fields))]
        paragraphs = [f"{field.label}: {field.help}", *self.about]
        if self.actions:
            paragraphs.append(help_table(self.actions))
        return paragraphs


def _rows_for_fields(rows: int, *, has_preview: bool) -> int:
    """Count the rows that the heading, the help and any preview leave."""
    if has_preview:
        return (rows - 4) * 2 // 5  # The preview has the other three fifths.
    return rows - 6


def _field_line(field: FormField, label_width: int, columns: int, *, is_chosen: bool) -> Line:
    label = align_left(shorten(field.label, label_width), label_width)
    value = shorten(printable(field.value), columns - label_width - 4) or "-"
    if is_chosen:
        return [Span(f"> {label}  "), Span(value, Style.CHOSEN)]
    return f"  {label}  {value}"
