"""The stack of views, and the one key handler. Keys are taken strictly in order, so any
amount can be typed ahead."""

import time
from collections import deque
from collections.abc import Callable, Generator
from typing import NamedTuple

from engine.refusal import Refusal
from engine.store.watch import Lost
from hostui.app.views.lines import Line, Span, Style, overlay, paragraph, rule, spans, with_height
from hostui.app.views.menu import Menu
from hostui.app.views.pager import Pager
from hostui.app.views.view import Dialogue, Done, Outcome, View
from hostui.app.views.work import Work
from labels.messages import say, sentences
from labels.text import wrap

LEAST_COLUMNS = 60
LEAST_ROWS = 16
QUICK_SECONDS = 0.3  # Work that ends within this shows no progress.
SECONDS_BETWEEN_SCREENS = 0.5
RETRACT = "retract"  # The last Esc was only the start of a key whose rest came late.


class Paste(NamedTuple):
    text: str


Key = str | Paste


class Layer(NamedTuple):
    view: View
    dialogue: Dialogue | None = None  # It waits for the view's answer.


class Shell:
    """A stack of views, of which the top one takes the keys. It ends when the last is Done."""

    def __init__(self, bottom: View, opening: Callable[[], Outcome] = lambda: None) -> None:
        self.wake: Callable[[], object] = lambda: None  # Any thread may ask for `catch_up`.
        self._stack = [Layer(bottom)]
        self._before_escape: list[Layer] = []
        self._waiting: deque[Key] = deque()
        self._message = Span("")
        self._attempt(opening)

    @property
    def has_ended(self) -> bool:
        return not self._stack

    def press(self, *keys: Key) -> None:
        """Take keys that came together. An Esc among others was typed ahead, so cancels nothing."""
        work = self._work
        if work and ("ctrl+c" in keys or [*self._waiting, *keys] == ["escape"]):
            work.cancel()
            self._waiting.clear()  # They were meant for the screens after the work.
        else:
            self._waiting.extend(keys)
        self.catch_up()

    def catch_up(self) -> None:
        """Collect work that has ended and take waiting keys, pausing now and then for a screen."""
        pause = time.monotonic() + SECONDS_BETWEEN_SCREENS
        while self._is_behind and time.monotonic() < pause:
            if work := self._work:
                if not work.ended.is_set():
                    return
                self._attempt(lambda: Done(work.result))
            else:
                self._attempt(lambda: self._take(self._waiting.popleft()))
        if self._is_behind:
            self.wake()

    def finish(self) -> None:
        """Wait until every key has been taken and all work has ended."""
        while self._is_behind:
            if work := self._work:
                work.ended.wait()
            self.catch_up()

    def draw(self, columns: int, rows: int) -> list[Line]:
        """Draw the whole screen, with a margin of one column on each side."""
        if columns < LEAST_COLUMNS or rows < LEAST_ROWS:
            advice = say(
                "The window is too small: hostui needs {columns}x{rows}. Enlarge it to go on.",
                columns=LEAST_COLUMNS,
                rows=LEAST_ROWS,
            )
            return with_height(wrap(advice, columns - 1), rows)
        columns -= 2  # The margins.
        rows -= 2  # A rule, and the line of keys.
        view = self._stack[-1].view
        message = self._message
        try:
            lines = with_height(view.draw(columns, rows), rows)
        except Refusal as refusal:
            lines = with_height([], rows)
            message = Span(self._explained(refusal), Style.TROUBLE)
        if message.text:
            said = [rule(columns), *paragraph(message.text, columns, message.style)][: rows - 3]
            lines = overlay(lines, said, start=rows - len(said))
        return [[Span(" "), *spans(line)] for line in (*lines, rule(columns), view.keys())]

    @property
    def _work(self) -> Work[object] | None:
        view = self._stack[-1].view if self._stack else None
        return view if isinstance(view, Work) else None

    @property
    def _is_behind(self) -> bool:
        return bool(self._stack and (self._waiting or self._work))

    def _take(self, key: Key) -> Outcome:
        view = self._stack[-1].view
        before_escape = self._before_escape
        self._before_escape = []
        self._message = Span("")
        if isinstance(key, Paste):
            return view.paste(key.text)
        if key == RETRACT:
            self._stack = before_escape or self._stack
            return None
        if key in ("escape", "ctrl+c") and len(self._stack) > 1:
            return self._escape(view)
        if key == "f1" or (key == "?" and not view.is_typing):
            self._stack.append(Layer(Pager.of_paragraphs("HELP", view.help())))
            return None
        return view.press(key)

    def _escape(self, view: View) -> Outcome:
        self._before_escape = list(self._stack)
        outcome = view.leave() or Done()
        if not isinstance(outcome, Done):
            return outcome
        self._stack.pop()
        parting: Outcome = outcome.value
        return parting

    def _attempt(self, action: Callable[[], Outcome]) -> None:
        try:
            self._follow(action())
        except Refusal as refusal:
            self._close_menus()
            self._show_message(self._explained(refusal), Style.TROUBLE)
        except MemoryError:
            self._show_message(
                "There is not enough memory, and nothing was changed.", Style.TROUBLE
            )

    def _explained(self, refusal: Refusal) -> str:
        """Word a refusal. The ways to go on from a lost file are on the first screen."""
        if isinstance(refusal, Lost) and len(self._stack) > 1:
            return sentences(refusal.cause, "Go back with Esc, and choose how to go on.")
        return str(refusal)

    def _follow(self, outcome: Outcome) -> None:
        """Show a message, open a view, start a dialogue or close the top view."""
        if isinstance(outcome, str):
            self._show_message(outcome, Style.STRONG)
        elif isinstance(outcome, View):
            if not isinstance(outcome, Menu):
                self._close_menus()
            self._stack.append(Layer(outcome))
        elif isinstance(outcome, Generator):
            self._continue(outcome, None)
        elif isinstance(outcome, Done):
            if dialogue := self._stack.pop().dialogue:
                self._continue(dialogue, outcome.value)
            else:
                self._follow(outcome.value)

    def _continue(self, dialogue: Dialogue, answer: object) -> None:
        """Give a dialogue its answer, and show its next view or follow its outcome."""
        try:
            view = dialogue.send(answer)
        except StopIteration as end:
            self._follow(end.value or "")
            return
        self._stack.append(Layer(view, dialogue))
        if isinstance(view, Work):
            view.start(lambda: self.wake())
            view.ended.wait(QUICK_SECONDS)

    def _show_message(self, text: str, style: Style) -> None:
        self._close_menus()
        self._message = Span(text, style)

    def _close_menus(self) -> None:
        while len(self._stack) > 1 and isinstance(self._stack[-1].view, Menu):
            self._stack.pop()
