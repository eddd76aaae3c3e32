"""One line of text being typed."""

from hostui.app.views.lines import Span, Style
from labels.text import printable, width

LONGEST = 2000


class Typing:
    def __init__(self, text: str = "") -> None:
        self.replace(text)

    def replace(self, text: str) -> None:
        self.text, self._caret = text, len(text)

    def insert(self, text: str) -> None:
        text = printable(text)[: LONGEST - len(self.text)]
        self.text = self.text[: self._caret] + text + self.text[self._caret :]
        self._caret += len(text)

    def press(self, key: str) -> None:
        text, caret = self.text, self._caret
        places = {"left": max(caret - 1, 0), "right": caret + 1, "home": 0, "end": len(text)}
        if len(key) == 1:
            self.insert(key)
        elif key in places:
            self._caret = min(places[key], len(text))
        elif key == "backspace" and caret:
            self.text, self._caret = text[: caret - 1] + text[caret:], caret - 1
        elif key == "delete":
            self.text = text[:caret] + text[caret + 1 :]
        elif key == "ctrl+u":
            self.replace("")

    def draw(self, columns: int) -> list[Span]:
        """The part around the caret."""
        before, after = self.text[: self._caret][-columns:], self.text[self._caret :]
        while before and width(before) > columns - 2:
            before = before[1:]
        return [
            Span(before),
            Span(after[:1], Style.CHOSEN) if after else Span("_"),
            Span(after[1:]),
        ]
