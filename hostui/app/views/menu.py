"""A line of choices, each with its letter, over another view."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from hostui.app.views.lines import Line, Span, Style, overlay
from hostui.app.views.view import Outcome, View
from labels.text import shorten, width

# Draws the screen that lies behind, in so many columns and rows.
Backdrop = Callable[[int, int], list[Line]]

CURSOR_STEPS = {"left": -1, "up": -1, "backtab": -1, "right": 1, "down": 1, "tab": 1}


class MenuItem(NamedTuple):
    """A choice of a menu, or an action of another view. The capital in `name` is its key."""

    name: str
    help: str
    action: Callable[[], Outcome]

    @property
    def key(self) -> str:
        return next(letter for letter in self.name if letter.isupper()).lower()

    @property
    def label(self) -> str:
        """The name with a bracket after its key, as in "E)dit"."""
        after_key = self.name.index(self.key.upper()) + 1
        return f"{self.name[:after_key]}){self.name[after_key:]}"

    @property
    def hint(self) -> str:
        """The key and the name, as in "P: print"."""
        return f"{self.key.upper()}: {self.name.lower()}"

    @property
    def help_sentence(self) -> str:
        return f"{self.key.upper()}: {self.help}."


def run_action(actions: Sequence[MenuItem], key: str) -> Outcome:
    """Run the action that has this key, if there is one."""
    for item in actions:
        if item.key == key.lower():
            return item.action()
    return None


def help_table(items: Sequence[MenuItem]) -> str:
    """List the items with their help, one on each line."""
    return "\n".join(f"{item.label:<14}{item.help}" for item in items)


class Menu(View):
    """Choices under the heading of another screen. It closes once the chosen one has been done."""

    def __init__(self, name: str, items: Sequence[MenuItem], behind: Backdrop) -> None:
        assert len({item.key for item in items}) == len(items), f"{name} has a key twice"
        self.name = name
        self.items = items
        self.behind = behind
        self.cursor = 0

    def draw(self, columns: int, rows: int) -> list[Line]:
        labels = [item.label for item in self.items]
        prefix = f"{self.name}: " if self.name else ""
        gap = "  " if width(prefix + "  ".join(labels)) <= columns else " "
        lines = [[Span(prefix)]]
        for index, label in enumerate(labels):
            used = sum(width(span.text) for span in lines[-1])
            if used + width(label) > columns:
                lines.append([Span(" " * width(prefix))])
            style = Style.CHOSEN if index == self.cursor else Style.PLAIN
            lines[-1] += [Span(label, style), Span(gap)]
        explanation = shorten(self.items[self.cursor].help, columns)
        return overlay(self.behind(columns, rows), [*lines, explanation], start=1)

    def press(self, key: str) -> Outcome:
        self.cursor = (self.cursor + CURSOR_STEPS.get(key, 0)) % len(self.items)
        for index, item in enumerate(self.items):
            if key.lower() == item.key or (key == "enter" and index == self.cursor):
                self.cursor = index
                return item.action() or ""  # A message closes the menu, even an empty one.
        return None

    def keys(self) -> str:
        return "Letter, or arrows and Enter: choose    Esc: back    ?: help"

    def help(self) -> list[str]:
        return [
            "Press the letter before a bracket, or move with the arrows and press Enter.",
            help_table(self.items),
        ]
