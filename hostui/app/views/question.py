"""One question, with its remembered answer in brackets."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Generic

from engine.refusal import Refusal
from hostui.app.views.line_editor import LineEditor
from hostui.app.views.lines import (
    Line,
    Span,
    Style,
    heading,
    key_line,
    overlay,
    paragraph,
    rule,
    with_height,
)
from hostui.app.views.menu import Backdrop
from hostui.app.views.scrolling import scroll_to_cursor
from hostui.app.views.view import Answer, Asking, Done, Outcome, View
from labels.messages import listing, say, sentences
from labels.text import shorten, width

Offers = Callable[[str], Mapping[str, str]]  # For the text typed, answers with their meanings.

ABOVE_OFFERS = -1  # Where the cursor is until an arrow takes it into the offers.
LEAST_ANSWER_COLUMNS = 12
LEAST_OFFER_ROWS = 3


@dataclass
class Question(View, Generic[Answer]):
    """A prompt and a line to type on, perhaps over a list of answers that are offered.

    `accept` turns the text into the answer, or raises ValueError or Refusal with the reason.
    """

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
    back: Callable[[], Outcome] | None = None  # Where Esc leads, in place of the screen below.

    def __post_init__(self) -> None:
        self._editor = LineEditor(self.text)
        self._is_selected = bool(self.text)  # Whether typing replaces the text.
        self._refusal = ""
        self._cursor = ABOVE_OFFERS

    def ask(self) -> Asking[Answer]:
        answer: Answer = yield self
        return answer

    def draw(self, columns: int, rows: int) -> list[Line]:
        prompt = self._prompt_lines(columns)
        about = [line for text in self.about for line in paragraph(text, columns)]
        if self.behind:
            offers = self._offer_lines(columns, rows // 3 + 1)
            lines = [rule(columns), *prompt, *offers, *about][: rows - 1]
            behind = with_height(self.behind(columns, rows), rows)
            return overlay(behind, lines, start=rows - len(lines))
        earlier = [shorten(line, columns) for line in self.earlier[-(rows // 3) :]]
        lines = [heading(self.title, "", columns), rule(columns), *earlier, *prompt, ""]
        room = max(rows - len(lines) - len(about) - 1, LEAST_OFFER_ROWS)
        if offers := self._offer_lines(columns, room):
            lines += [*offers, ""]
        return lines + about

    def press(self, key: str) -> Outcome:
        if key == "enter":
            return self._answer()
        self._deselect(erasing=len(key) == 1 or key == "delete")
        if key == "up":
            self._move_cursor(-1)
        elif key == "down":
            self._move_cursor(1)
        else:
            if key == "tab":
                self._complete()
            self._editor.press(key)
            self._cursor = ABOVE_OFFERS
        return None

    def paste(self, text: str) -> Outcome:
        self._deselect(erasing=True)
        self._editor.insert(text.strip())
        return None

    def leave(self) -> Outcome:
        return Done(self.back()) if self.back else None

    @property
    def is_typing(self) -> bool:
        return bool(self._editor.text) and not self._is_selected

    def keys(self) -> str:
        if self._is_selected:
            return "Type to replace, or Left to amend    Enter: accept    Esc: back    ?: help"
        hints = ["Enter: accept" if self.default or self.text else "Type, then Enter"]
        if self.offers:
            hints.append("Arrows, Tab: choose")
        return key_line(*hints, "Esc: back", "?: help")

    def help(self) -> list[str]:
        paragraphs = [self.question, *self.about]
        if offers := self._current_offers():
            paragraphs.append("\n".join(f"{offer}  {meaning}" for offer, meaning in offers.items()))
        keys = "Ctrl+U clears the line. Esc goes back and changes nothing."
        if self.default:
            enter = say("Enter alone keeps the answer in brackets, {answer}.", answer=self.default)
            keys = sentences(enter, keys)
        return [*paragraphs, keys]

    def _answer(self) -> Outcome:
        """Accept the answer, or show why not and select it to be typed over."""
        text = self._chosen_offer()
        if text is None:
            text = self._editor.text
        try:
            return Done(self.accept(text.strip() or self.default))
        except (ValueError, Refusal) as error:
            self._refusal = str(error).rstrip(".") + "."
            self._editor.replace(text)
            self._is_selected = bool(text)
            self._cursor = ABOVE_OFFERS
            return None

    def _deselect(self, *, erasing: bool) -> None:
        if self._is_selected and erasing:
            self._editor.replace("")
        self._is_selected = False

    def _move_cursor(self, step: int) -> None:
        last = len(self._current_offers()) - 1
        self._cursor = max(min(self._cursor + step, last), ABOVE_OFFERS)

    def _complete(self) -> None:
        """Type the chosen offer, or else as much as the offers that fit have in common."""
        offers = self._current_offers()
        if not offers:
            return
        typed = self._editor.text
        completion = self._chosen_offer()
        if completion is None:
            fitting = [offer for offer in offers if offer.lower().startswith(typed.lower())]
            completion = os.path.commonprefix(fitting)  # noqa: RUF071 (letter by letter is meant)
        self._editor.replace(completion or typed)

    def _current_offers(self) -> Mapping[str, str]:
        return self.offers(self._editor.text) if self.offers else {}

    def _chosen_offer(self) -> str | None:
        offers = list(self._current_offers())
        return offers[self._cursor] if 0 <= self._cursor < len(offers) else None

    def _prompt_lines(self, columns: int) -> list[Line]:
        """Draw the question, the text, and the reason if it was refused."""
        prompt = f"{self.question} [{self.default}] " if self.default else f"{self.question} "
        lines: list[Line] = []
        answer_columns = max(width(self._editor.text) + 2, LEAST_ANSWER_COLUMNS)
        if width(prompt) + answer_columns > columns:
            lines = paragraph(prompt, columns, Style.STRONG)
            prompt = "> "
        style = Style.CHOSEN if self._is_selected else Style.PLAIN
        typed = self._editor.draw(columns - width(prompt), style)
        lines.append([Span(prompt, Style.STRONG), *typed])
        if self._refusal:
            lines += paragraph(self._refusal, columns, Style.TROUBLE)
        return lines

    def _offer_lines(self, columns: int, room: int) -> list[Line]:
        offers = list(self._current_offers().items())
        if len(offers) > room:
            room -= 1  # The last line counts the rest.
        first = scroll_to_cursor(0, max(self._cursor, 0), room, len(offers))
        widest = max((width(offer) for offer, _ in offers), default=0)
        lines: list[Line] = []
        for index, (offer, meaning) in enumerate(offers[first : first + room], first):
            padding = " " * (widest - width(offer))
            beside = Span(shorten(f"{padding}  {meaning}", columns - 2))
            if index == self._cursor:
                lines.append([Span("> "), Span(offer, Style.CHOSEN), beside])
            else:
                lines.append([Span("  "), Span(offer), beside])
        if (below := len(offers) - first - room) > 0:
            lines.append("  " + say("and {count:,} more", count=below))
        return lines


def completed(text: str, choices: Sequence[str]) -> str:
    """Complete the text to the choice that it spells, or the only one that it begins, if any."""
    if not text:
        return text
    begun = [choice for choice in choices if choice.casefold().startswith(text.casefold())]
    for choice in begun:
        if len(choice) == len(text):
            return choice
    return begun[0] if len(begun) == 1 else text


def chosen(text: str, choices: Mapping[str, str]) -> str:
    """Find the choice that a text spells or begins, or raise ValueError."""
    choice = completed(text, list(choices))
    if choice not in choices:
        raise ValueError(say("Answer {choices}", choices=listing(choices, "or")))
    return choice


def choose(
    title: str,
    question: str,
    choices: Mapping[str, str],
    default: str = "",
    *,
    about: Sequence[str] = (),
    behind: Backdrop | None = None,
) -> Asking[str]:
    """Ask for one of some words, each with its meaning. Its first letters are enough."""

    return Question(
        title,
        question,
        lambda text: chosen(text, choices),
        default=default,
        about=about,
        offers=lambda _: choices,
        behind=behind,
    ).ask()


def confirm(
    title: str, question: str, *, default: bool = False, behind: Backdrop | None = None
) -> Asking[bool]:
    """Ask for yes or no."""

    def accept(text: str) -> bool:
        word = completed(text, ["yes", "no"])
        if word not in ("yes", "no"):
            raise ValueError("Answer y or n")
        return word == "yes"

    prompt = say("{question} (y/n)", question=question)
    return Question(title, prompt, accept, default="y" if default else "n", behind=behind).ask()
