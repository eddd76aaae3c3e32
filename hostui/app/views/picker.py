"""A list that filters as you type."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from hostui.app.views.line_editor import LineEditor
from hostui.app.views.lines import Line, Span, Style, at_both_ends, heading, rule
from hostui.app.views.scrolling import index_after, scroll_to_cursor
from hostui.app.views.view import Asking, Done, Outcome, View
from labels import fold
from labels.messages import say
from labels.text import align_left, width

WIDEST_NAME = 26

# Gives the paragraphs of help for the entry that has this index.
EntryHelp = Callable[[int], list[str]]
# Gives the indexes of the entries that fit a text, the best first.
Finder = Callable[[str], list[int]]


class PickerEntry(NamedTuple):
    name: str
    description: str = ""
    note: str = ""


class Picker(View):
    """A list to choose from. Its answer is the index of the entry chosen."""

    def __init__(
        self,
        title: str,
        entries: Sequence[PickerEntry],
        explain: EntryHelp | None,
        find: Finder | None = None,
    ) -> None:
        self._title = title
        self._entries = entries
        self._explain = explain
        self._find = find or self._with_every_word
        self._folded = [PickerEntry(fold(entry.name), fold(entry.description)) for entry in entries]
        widest = max((width(entry.name) for entry in entries), default=0)
        self._name_width = min(widest, WIDEST_NAME)
        self._search = LineEditor()
        self._matching = list(range(len(entries)))
        self._cursor = 0
        self._first = 0
        self._room = 1

    def draw(self, columns: int, rows: int) -> list[Line]:
        count = len(self._matching)
        corner = say("{matching:,} of {count:,}", matching=count, count=len(self._entries))
        prompt = "Find: "
        lines = [
            heading(self._title, corner, columns),
            [Span(prompt), *self._search.draw(columns - width(prompt))],
            rule(columns),
        ]
        self._room = rows - len(lines)
        self._first = scroll_to_cursor(self._first, self._cursor, self._room, count)
        for row in range(self._first, min(self._first + self._room, count)):
            lines.append(self._entry_line(row, columns))
        if not self._matching:
            lines.append("  Nothing matches. Backspace widens the search.")
        return lines

    def press(self, key: str) -> Outcome:
        if key == "enter":
            return Done(self._matching[self._cursor]) if self._matching else None
        self._cursor = index_after(key, self._cursor, len(self._matching), self._room)
        if len(key) == 1 or key in ("backspace", "ctrl+u"):
            self._search.press(key)
            self._filter()
        return None

    def paste(self, text: str) -> Outcome:
        self._search.insert(text.strip())
        self._filter()
        return None

    def keys(self) -> str:
        return "Type to find, or arrows    Enter: choose    Esc: back    ?: help"

    def help(self) -> list[str]:
        about = []
        if self._explain and self._matching:
            about = self._explain(self._matching[self._cursor])
        return [*about, "Type part of a name or of a description. An exact name comes first."]

    def _entry_line(self, row: int, columns: int) -> Line:
        entry = self._entries[self._matching[row]]
        name = align_left(entry.name, self._name_width)
        text = at_both_ends(f"{name}  {entry.description}", entry.note, columns - 2)
        if row == self._cursor:
            return [Span("> "), Span(text[: len(name)], Style.CHOSEN), Span(text[len(name) :])]
        return f"  {text}"

    def _filter(self) -> None:
        self._matching = self._find(self._search.text)
        self._cursor = 0

    def _with_every_word(self, text: str) -> list[int]:
        """List the entries that have every word typed, with the best matches first."""
        wanted = fold(text)
        words = wanted.split()

        def matches(entry: PickerEntry) -> bool:
            return all(word in entry.name or word in entry.description for word in words)

        def rank(index: int) -> tuple[bool, bool]:
            name = self._folded[index].name
            return name == wanted, name.startswith(wanted)

        matching = [index for index, entry in enumerate(self._folded) if matches(entry)]
        return sorted(matching, key=rank, reverse=True)


def pick(
    title: str,
    entries: Sequence[PickerEntry],
    explain: EntryHelp | None = None,
    *,
    find: Finder | None = None,
) -> Asking[int]:
    """Ask for one of the entries, and return its index."""
    index: int = yield Picker(title, entries, explain, find)
    return index
