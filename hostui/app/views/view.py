"""What every view is, and what a key can lead to.

A dialogue is a generator. It yields a view, is sent that view's answer, and returns an outcome.
Esc abandons it, so it should change nothing until its last answer is in.
"""

from abc import ABC, abstractmethod
from collections.abc import Generator
from typing import Any, NamedTuple, TypeAlias, TypeVar

from hostui.app.views.lines import Line

Answer = TypeVar("Answer")


class Done(NamedTuple):
    """The end of a view. The value goes to the dialogue that showed it, or is an outcome itself."""

    value: Any = None


# A message, a view to open, a dialogue to start, the end of this view, or nothing.
Outcome: TypeAlias = "str | View | Dialogue | Done | None"
# Part of a dialogue, which returns an answer to the rest of it.
Asking: TypeAlias = Generator["View", Any, Answer]
Dialogue: TypeAlias = Generator["View", Any, Outcome]


class View(ABC):
    """A screen that takes keys. A key is one character, or a name such as "enter" or "ctrl+z"."""

    @abstractmethod
    def draw(self, columns: int, rows: int) -> list[Line]: ...

    @abstractmethod
    def press(self, key: str) -> Outcome: ...

    @abstractmethod
    def keys(self) -> str:
        """Name the keys that work here, for the last line of the screen."""

    @abstractmethod
    def help(self) -> list[str]:
        """Explain this screen, in paragraphs."""

    def paste(self, text: str) -> Outcome:
        return "Nothing was pasted. Paste into the grid of Edit, or into an answer."

    def leave(self) -> Outcome:
        """Answer Esc. None closes the view, and so does Done, whose value follows."""
        return None

    @property
    def is_typing(self) -> bool:
        """Whether ? is text here, and no call for help."""
        return False
