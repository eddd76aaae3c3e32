"""Work that may take long. It runs in a thread, so that it can show progress and be cancelled."""

import threading
import time
from collections.abc import Callable
from typing import Generic

from engine.progress import Progress
from engine.refusal import Refusal
from hostui.app.views.lines import Line, heading, rule
from hostui.app.views.view import Answer, Asking, Outcome, View

SECONDS_BETWEEN_REPORTS = 0.25


class Cancelled(Refusal):
    pass


class Work(View, Generic[Answer]):
    """The shell starts it, and leaves the file alone until it has ended."""

    def __init__(self, title: str, task: Callable[[Progress], Answer]) -> None:
        self._title, self._task = title, task
        self._doing, self._share = "Working", 0.0
        self._cancelled = False
        self._reported = time.monotonic()
        self._wake: Callable[[], object] = lambda: None
        self.ended = threading.Event()
        self.result: Answer | None = None
        self.error: BaseException | None = None

    def start(self, wake: Callable[[], object]) -> None:
        """`wake` is called from the thread whenever there is something new to show."""
        self._wake = wake
        threading.Thread(target=self._run).start()

    def cancel(self) -> None:
        self._cancelled = True

    def draw(self, columns: int, rows: int) -> list[Line]:
        size = columns - 8
        bar = f"[{'#' * round(self._share * size):<{size}}] {self._share:4.0%}"
        doing = "Cancelling" if self._cancelled else self._doing
        return [heading(self._title, "", columns), rule(columns), "", f"{doing}...", "", bar]

    def press(self, key: str) -> Outcome:
        return None

    def keys(self) -> str:
        return "Esc: cancel, and change nothing"

    def help(self) -> list[str]:
        return []

    def _run(self) -> None:
        try:
            self.result = self._task(self._report)
        except BaseException as error:  # It is raised again in the dialogue.
            self.error = error
        self.ended.set()
        self._wake()

    def _report(self, doing: str, share: float) -> None:
        if self._cancelled:
            raise Cancelled("Cancelled. Nothing was changed.")
        self._doing, self._share = doing, share
        if time.monotonic() - self._reported > SECONDS_BETWEEN_REPORTS:
            self._reported = time.monotonic()
            self._wake()


def work(title: str, task: Callable[[Progress], Answer]) -> Asking[Answer]:
    running = Work(title, task)
    result: Answer = yield running
    if running.error:
        raise running.error
    return result
