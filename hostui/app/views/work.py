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
COLUMNS_BESIDE_BAR = 8  # For its brackets and the percentage.


class Cancelled(Refusal):
    """The user stopped the work."""


class Work(View, Generic[Answer]):
    """A task and its progress bar. The shell starts it, and leaves the file alone until it ends."""

    def __init__(self, title: str, task: Callable[[Progress], Answer]) -> None:
        self._title = title
        self._task = task
        self._doing = "Working"
        self._share = 0.0
        self._is_cancelled = False
        self._last_report = time.monotonic()
        self._wake: Callable[[], object] = lambda: None
        self.ended = threading.Event()
        self.result: Answer | None = None
        self.error: BaseException | None = None

    def start(self, wake: Callable[[], object]) -> None:
        """Start the thread. It calls `wake` whenever there is something new to show."""
        self._wake = wake
        threading.Thread(target=self._run).start()

    def cancel(self) -> None:
        """Stop the task when it next reports its progress."""
        self._is_cancelled = True

    def draw(self, columns: int, rows: int) -> list[Line]:
        length = columns - COLUMNS_BESIDE_BAR
        done = "#" * round(self._share * length)
        bar = f"[{done:<{length}}] {self._share:4.0%}"
        doing = "Cancelling" if self._is_cancelled else self._doing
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
        if self._is_cancelled:
            raise Cancelled("Cancelled. Nothing was changed.")
        self._doing = doing
        self._share = share
        if time.monotonic() - self._last_report > SECONDS_BETWEEN_REPORTS:
            self._last_report = time.monotonic()
            self._wake()


def work(title: str, task: Callable[[Progress], Answer]) -> Asking[Answer]:
    """Run a task while showing its progress. Return its result, or raise its error."""
    running = Work(title, task)
    result: Answer = yield running
    if running.error:
        raise running.error
    return result
