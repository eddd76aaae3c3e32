"""One question, with its remembered answer in brackets."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Generic

from engine.refusal import Refusal
from hostui.app.views.lines import (
    Line,
    Span,
    Style,
    filled,
    heading,
    laid_over,
    paragraph,
    rule,
    scrolled,
)
from hostui.app.views.menu import Backdrop
from hostui.app.views.typing import Typing
from hostui.app.views.view import Answer, Asking, Done, Outcome, View
from labels.messages import listing
from labels.text import left, shorten, width

Offers = Callable[[str], Mapping[str, str]]  # For the text typed, answers with their meanings.


@dataclass
class Question(View, Generic[Answer]):
    """`accept` turns the text into the answer, or raises ValueError or Refusal with the reason."""

    title: str
    question: str
    accept: Callable[[str], Answer]
    _: KW_ONLY
    default: str = ""
    text: str = ""  # Typing replaces it. After an arrow or Backspace, it is amended.
    about: Sequence[str] = ()
    earlier: Sequence[str] = ()  # The dialogue so far.
    offers: Offers | None = None
    behind: Backdrop | None = None  # With this, the question takes a few lines of that screen.

    def __post_init__(self) -> None:
        self._typing = Typing(self.text)
        self._is_untouched = bool(self.text)
        self._trouble = ""
        self._cursor = -1

    def ask(self) -> Asking[Answer]:
        answer: Answer = yield self
        return answer

    def draw(self, columns: int, rows: int) -> list[Line]:
        prompt = f"{self.question} [{self.default}] " if self.default else f"{self.question} "
        lines: list[Line] = []
        if width(prompt) > columns - 12 or width(prompt + self._typing.text) > columns - 2:
            lines, prompt = paragraph(prompt, columns, Style.STRONG), "> "
        typed = self._typing.draw(columns - width(prompt))
        if self._is_untouched:
            typed[0] = typed[0]._replace(style=Style.CHOSEN)
        lines.append([Span(prompt, Style.STRONG), *typed])
        lines += paragraph(self._trouble, columns, Style.TROUBLE) if self._trouble else []
        about = [line for text in self.about for line in paragraph(text, columns)]
        if self.behind:
            lines = [rule(columns), *lines, *self._offered(columns, rows // 3 + 1), *about][
                : rows - 1
            ]
            return laid_over(filled(self.behind(columns, rows), rows), lines, rows - len(lines))
        earlier = [shorten(line, columns) for line in self.earlier[-(rows // 3) :]]
        lines = [heading(self.title, "", columns), rule(columns), *earlier, *lines, ""]
        offered = self._offered(columns, max(rows - len(lines) - len(about) - 1, 3))
        return [*lines, *offered, *[""] * bool(offered), *about]

    def press(self, key: str) -> Outcome:
        if key == "enter":
            return self._answer()
        self._touch(replacing=len(key) == 1 or key == "delete")
        if key in ("up", "down", "tab") and (offers := list(self._offers())):
            if key != "tab":
                self._cursor = max(min(self._cursor + (key == "down" or -1), len(offers) - 1), -1)
                return None
            fitting = [
                offer for offer in offers if offer.lower().startswith(self._typing.text.lower())
            ]
            chosen = [offers[self._cursor]] if 0 <= self._cursor < len(offers) else fitting
            shared = os.path.commonprefix(chosen)  # noqa: RUF071 (letter by letter is meant)
            self._typing.replace(shared or self._typing.text)
        self._typing.press(key)
        self._cursor = -1
        return None

    def paste(self, text: str) -> Outcome:
        self._touch(replacing=True)
        self._typing.insert(text.strip())
        return None

    @property
    def is_typing(self) -> bool:
        return bool(self._typing.text) and not self._is_untouched

    def keys(self) -> str:
        if self._is_untouched:
            return "Type to replace, or Left to amend    Enter: accept    Esc: back    ?: help"
        enter = "Enter: accept" if self.default or self.text else "Type, then Enter"
        return f"{enter}    {'Arrows, Tab: choose    ' * bool(self.offers)}Esc: back    ?: help"

    def help(self) -> list[str]:
        offers = "\n".join(f"{offer}  {meaning}" for offer, meaning in self._offers().items())
        kept = f"Enter alone keeps the answer in brackets, {self.default}. " * bool(self.default)
        ending = f"{kept}Ctrl+U clears the line. Esc goes back and changes nothing."
        return [self.question, *self.about, *[offers] * bool(offers), ending]

    def _touch(self, *, replacing: bool) -> None:
        if self._is_untouched and replacing:
            self._typing.replace("")
        self._is_untouched = False

    def _answer(self) -> Outcome:
        offers = list(self._offers())
        text = offers[self._cursor] if 0 <= self._cursor < len(offers) else self._typing.text
        try:
            return Done(self.accept(text.strip() or self.default))
        except (ValueError, Refusal) as error:
            self._trouble = f"{error}".rstrip(".") + "."
            self._typing.replace(text)
            self._is_untouched = bool(text)
            self._cursor = -1
            return None

    def _offers(self) -> Mapping[str, str]:
        return self.offers(self._typing.text) if self.offers else {}

    def _offered(self, columns: int, room: int) -> list[Line]:
        offers = list(self._offers().items())
        size = max((width(offer) for offer, _ in offers), default=0)
        room -= len(offers) > room
        first = scrolled(0, max(self._cursor, 0), room, len(offers))
        lines: list[Line] = [
            [
                Span("> " if at == self._cursor else "  "),
                Span(offer, Style.CHOSEN if at == self._cursor else Style.PLAIN),
                Span(shorten(f"{left('', size - width(offer))}  {meaning}", columns - 2)),
            ]
            for at, (offer, meaning) in enumerate(offers[first : first + room], first)
        ]
        below = len(offers) - first - room
        return [*lines, *[f"  and {below:,} more"] * (below > 0)]


def completed(text: str, choices: Sequence[str]) -> str:
    """The one choice that the text begins, or else the text."""
    begun = [choice for choice in choices if choice.casefold().startswith(text.casefold())]
    exact = [choice for choice in begun if len(choice) == len(text)]
    return (exact or begun)[0] if text and (exact or len(begun) == 1) else text


def choose(
    title: str,
    question: str,
    choices: Mapping[str, str],
    default: str = "",
    *,
    about: Sequence[str] = (),
    behind: Backdrop | None = None,
) -> Asking[str]:
    """One of some words, each with its meaning. Its first letters are enough."""

    def accept(text: str) -> str:
        if (choice := completed(text, list(choices))) not in choices:
            raise ValueError(f"Answer {listing(choices, 'or')}")
        return choice

    return Question(
        title,
        question,
        accept,
        default=default,
        about=about,
        offers=lambda _: choices,
        behind=behind,
    ).ask()


def confirm(
    title: str, question: str, *, default: bool = False, behind: Backdrop | None = None
) -> Asking[bool]:
    def accept(text: str) -> bool:
        if (word := completed(text, ["yes", "no"])) not in ("yes", "no"):
            raise ValueError("Answer y or n")
        return word == "yes"

    answer = "y" if default else "n"
    return Question(title, f"{question} (y/n)", accept, default=answer, behind=behind).ask()
