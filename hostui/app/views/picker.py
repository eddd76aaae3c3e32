"""A list that filters as you type."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from hostui.app.views.lines import Line, Span, Style, ends, heading, rule, scrolled
from hostui.app.views.typing import Typing
from hostui.app.views.view import Asking, Done, Outcome, View, moved
from labels import fold
from labels.text import left, width

WIDEST_NAME = 26


class Entry(NamedTuple):
    name: str
    description: str = ""
    note: str = ""
    keywords: str = ""  # Searched, and not shown.


class Picker(View):
    """Answers with the position of the entry chosen."""

    def __init__(
        self, title: str, entries: Sequence[Entry], explain: Callable[[int], list[str]] | None
    ) -> None:
        self._title, self._entries, self._explain = title, entries, explain
        self._folded = [
            (fold(entry.name), fold(entry.description), fold(entry.keywords)) for entry in entries
        ]
        self._name_width = min(max((width(e.name) for e in entries), default=0), WIDEST_NAME)
        self._typing = Typing()
        self._matching = list(range(len(entries)))
        self._cursor = self._first = 0
        self._room = 1

    def draw(self, columns: int, rows: int) -> list[Line]:
        count, self._room = len(self._matching), rows - 3
        self._first = scrolled(self._first, self._cursor, self._room, count)
        lines = [
            heading(self._title, f"{count:,} of {len(self._entries):,}", columns),
            [Span("Find: "), *self._typing.draw(columns - 6)],
            rule(columns),
        ]
        for at in range(self._first, min(self._first + self._room, count)):
            name, description, note, _ = self._entries[self._matching[at]]
            name = left(name, self._name_width)
            text = ends(f"{name}  {description}", note, columns - 2)
            chosen = at == self._cursor
            lines.append(
                [Span("> "), Span(text[: len(name)], Style.CHOSEN), Span(text[len(name) :])]
                if chosen
                else f"  {text}"
            )
        return lines if count else [*lines, "  Nothing matches. Backspace widens the search."]

    def press(self, key: str) -> Outcome:
        if key == "enter":
            return Done(self._matching[self._cursor]) if self._matching else None
        self._cursor = moved(key, self._cursor, len(self._matching), self._room)
        if len(key) == 1 or key in ("backspace", "ctrl+u"):
            self._typing.press(key)
            self._filter()
        return None

    def paste(self, text: str) -> Outcome:
        self._typing.insert(text.strip())
        self._filter()
        return None

    def keys(self) -> str:
        return "Type to find, or arrows    Enter: choose    Esc: back    ?: help"

    def help(self) -> list[str]:
        about = (
            self._explain(self._matching[self._cursor]) if self._explain and self._matching else []
        )
        return [*about, "Type part of a name or of a description. An exact name comes first."]

    def _filter(self) -> None:
        wanted = fold(self._typing.text)
        words = wanted.split()
        ranked = [
            (
                name != wanted,
                not name.startswith(wanted),
                any(w not in name + said for w in words),
                at,
            )
            for at, (name, said, keywords) in enumerate(self._folded)
            if all(word in name or word in said or word in keywords for word in words)
        ]
        self._matching, self._cursor = [at for *_, at in sorted(ranked)], 0


def pick(
    title: str, entries: Sequence[Entry], explain: Callable[[int], list[str]] | None = None
) -> Asking[int]:
    position: int = yield Picker(title, entries, explain)
    return position
