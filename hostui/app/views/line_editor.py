"""One line of text being typed."""

from hostui.app.views.lines import Span, Style
from labels.text import printable, width

LONGEST_TEXT = 2000
CARET_COLUMNS = 2  # The character under the caret may be a wide one.


class LineEditor:
    def __init__(self, text: str = "") -> None:
        self.replace(text)

    def replace(self, text: str) -> None:
        self.text = text
        self._caret = len(text)

    def insert(self, text: str) -> None:
        text = printable(text)[: LONGEST_TEXT - len(self.text)]
        self.text = self._before_caret + text + self._from_caret
        self._caret += len(text)

    def press(self, key: str) -> None:
        if len(key) == 1:
            self.insert(key)
        elif key == "left":
            self._caret = max(self._caret - 1, 0)
        elif key == "right":
            self._caret = min(self._caret + 1, len(self.text))
        elif key == "home":
            self._caret = 0
        elif key == "end":
            self._caret = len(self.text)
        elif key == "backspace" and self._caret > 0:
            self.text = self._before_caret[:-1] + self._from_caret
            self._caret -= 1
        elif key == "delete":
            self.text = self._before_caret + self._from_caret[1:]
        elif key == "ctrl+u":
            self.replace("")

    def draw(self, columns: int, style: Style = Style.PLAIN) -> list[Span]:
        """Draw the part around the caret. `style` is for the text before it."""
        before = self._before_caret[-columns:]
        while before and width(before) > columns - CARET_COLUMNS:
            before = before[1:]
        after = self._from_caret
        caret = Span(after[0], Style.CHOSEN) if after else Span("_")
        return [Span(before, style), caret, Span(after[1:])]

    @property
    def _before_caret(self) -> str:
        return self.text[: self._caret]

    @property
    def _from_caret(self) -> str:
        return self.text[self._caret :]
