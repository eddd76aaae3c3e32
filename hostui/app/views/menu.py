"""A line of choices, each with its letter, over another view."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from hostui.app.views.lines import Line, Span, Style, laid_over
from hostui.app.views.view import Outcome, View
from labels.text import shorten, width

Backdrop = Callable[[int, int], list[Line]]


class Item(NamedTuple):
    """The capital letter of `name` is its key."""

    name: str
    help: str
    action: Callable[[], Outcome]

    @property
    def key(self) -> str:
        return next(letter for letter in self.name if letter.isupper()).lower()

    @property
    def label(self) -> str:
        after = self.name.index(self.key.upper()) + 1
        return f"{self.name[:after]}){self.name[after:]}"


def act(actions: Sequence[Item], key: str) -> Outcome:
    """What a letter does in a view that has actions."""
    return next((item.action() for item in actions if item.key == key.lower()), None)


def keys_of(actions: Sequence[Item], gap: str) -> str:
    return "".join(f"{item.key.upper()}: {item.name.lower()}{gap}" for item in actions)


class Menu(View):
    """It closes once what was chosen has been done."""

    def __init__(self, name: str, items: Sequence[Item], behind: Backdrop) -> None:
        assert len({item.key for item in items}) == len(items), f"{name} has a key twice"
        self.name, self.items, self.behind = name, items, behind
        self.cursor = 0

    def draw(self, columns: int, rows: int) -> list[Line]:
        labels = [item.label for item in self.items]
        start = f"{self.name}: " if self.name else ""
        gap = "  " if width(start + "  ".join(labels)) <= columns else " "
        lines = [[Span(start)]]
        for number, label in enumerate(labels):
            if sum(width(span.text) for span in lines[-1]) + width(label) > columns:
                lines.append([Span(" " * width(start))])
            style = Style.CHOSEN if number == self.cursor else Style.PLAIN
            lines[-1] += [Span(label, style), Span(gap)]
        explanation = shorten(self.items[self.cursor].help, columns)
        return laid_over(self.behind(columns, rows), [*lines, explanation])

    def press(self, key: str) -> Outcome:
        steps = {"left": -1, "up": -1, "backtab": -1, "right": 1, "down": 1, "tab": 1}
        self.cursor = (self.cursor + steps.get(key, 0)) % len(self.items)
        for number, item in enumerate(self.items):
            if key.lower() == item.key or (key == "enter" and number == self.cursor):
                self.cursor = number
                return item.action() or ""
        return None

    def keys(self) -> str:
        return "Letter, or arrows and Enter: choose    Esc: back    ?: help"

    def help(self) -> list[str]:
        return [
            "Press the letter before a bracket, or move with the arrows and press Enter.",
            "\n".join(f"{item.label:<14}{item.help}" for item in self.items),
        ]
