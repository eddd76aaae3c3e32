"""A Textual driver for POSIX terminals at the far end of a poor link.

It sends only what changed, drops screens that the link has no time for, never waits on a write,
and takes the end of input for a hang-up. It has no thread and no timer while idle.
"""

import asyncio
import os
import select
import signal
import termios
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from textual import events
from textual.driver import Driver
from textual.geometry import Size

from hostui.app.shell import Key
from hostui.app.terminal import capabilities
from hostui.app.terminal.application import USUAL_SIZE, Application, HungUp, Keys, TerminalSettings
from hostui.app.terminal.keyboard import Keyboard
from hostui.app.terminal.painter import Painter
from hostui.app.views.lines import Line

INPUT = 0
OUTPUT = 1
BYTES_IN_A_READ = 65536
# Other screen, no cursor, no wrapping, marked pastes, digits from the number pad.
ENTER = b"\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h\x1b>"
LEAVE = b"\x1b[m\x1b[r\x1b[2J\x1b[H\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l"
SECONDS_TO_LEAVE = 2
ENDING_SIGNALS = (signal.SIGHUP, signal.SIGTERM, signal.SIGINT, signal.SIGQUIT)

# Places in the list that termios.tcgetattr returns.
INPUT_FLAGS = 0
LOCAL_FLAGS = 3
CONTROL_CHARACTERS = 6


class LeanDriver(Driver):
    def __init__(self, app: Application, **options: Any) -> None:
        super().__init__(app, **options)
        self._application = app
        self._adopt(app.terminal_settings())
        self._keyboard = Keyboard()
        self._escape_timer: asyncio.TimerHandle | None = None
        self._modes_before: list[Any] | None = None  # None unless the app has the terminal.
        self._unsent = b""
        self._next_screen: tuple[Sequence[Line], int] | None = None
        app.paint = self.paint
        app.repaint = self.repaint
        app.suspend_to_shell = self.suspend

    def write(self, data: str) -> None:
        """Drop Textual's own drawing: `paint` sends the same screen in fewer bytes."""

    def paint(self, lines: Sequence[Line], columns: int) -> None:
        """Send a screen as soon as the link has room, unless a newer one comes first."""
        settings = self._application.terminal_settings()
        if settings != self._settings:
            self._adopt(settings)
        self._next_screen = lines, columns
        self._send()

    def repaint(self) -> None:
        self._painter.forget()
        self._report_size()

    def suspend(self) -> None:
        if os.getpgrp() != os.getsid(0):  # Otherwise there is no shell to bring us back.
            self._stop()

    def start_application_mode(self) -> None:
        handlers: dict[int, Callable[[], None]] = {
            **dict.fromkeys(ENDING_SIGNALS, self._hang_up),
            signal.SIGWINCH: self.repaint,
            signal.SIGTSTP: self._stop,
            signal.SIGCONT: self._enter,
        }
        for number, handler in handlers.items():
            self._loop.add_signal_handler(number, handler)
        self._enter()

    def disable_input(self) -> None:
        self._loop.remove_reader(INPUT)

    def stop_application_mode(self) -> None:
        self._loop.remove_signal_handler(signal.SIGCONT)
        self._leave()

    def _adopt(self, settings: TerminalSettings) -> None:
        self._settings = settings
        self._painter = Painter(settings.encoding, settings.colour)
        self._decoder = capabilities.decoder(settings.encoding)

    def _enter(self) -> None:
        """Take over the terminal, at the start or after a suspension."""
        try:
            if self._modes_before is None:
                self._modes_before = termios.tcgetattr(INPUT)
            _use_raw_input()
        except termios.error:
            self._hang_up()
            return
        self._unsent += ENTER
        self._loop.add_reader(INPUT, self._read)
        self.repaint()

    def _leave(self) -> None:
        """Give the terminal back as it was found."""
        self.disable_input()
        modes = self._modes_before
        self._modes_before = None
        if modes:
            self._unsent += LEAVE
            while self._unsent and select.select([], [OUTPUT], [], SECONDS_TO_LEAVE)[1]:
                self._send()
            self._loop.remove_writer(OUTPUT)
            with suppress(termios.error):
                termios.tcsetattr(INPUT, termios.TCSANOW, modes)

    def _stop(self) -> None:
        self._leave()
        os.kill(os.getpid(), signal.SIGSTOP)

    def _report_size(self) -> None:
        with suppress(OSError):
            columns, rows = os.get_terminal_size(OUTPUT)
            # A serial line reports no size.
            size = Size(columns or USUAL_SIZE.width, rows or USUAL_SIZE.height)
            self._app.post_message(events.Resize(size, size))

    def _read(self) -> None:
        if not self._take_input():
            self._hang_up()

    def _take_input(self) -> bool:
        """Pass on the keys that have arrived. Return False at the end of input."""
        try:
            data = os.read(INPUT, BYTES_IN_A_READ)
        except BlockingIOError:
            return True
        except OSError:
            return False
        if self._escape_timer:
            self._escape_timer.cancel()
        self._post(self._keyboard.feed(self._decoder.decode(data)))
        if self._keyboard.is_waiting:
            wait = self._settings.escape_seconds
            self._escape_timer = self._loop.call_later(wait, self._expire)
        return bool(data)

    def _expire(self) -> None:
        self._post(self._keyboard.expire())

    def _post(self, keys: list[Key]) -> None:
        if keys:
            self._app.post_message(Keys(keys))

    def _hang_up(self) -> None:
        """Pass on the last keys that arrived, and end the app."""
        self.disable_input()
        while select.select([INPUT], [], [], 0)[0] and self._take_input():
            pass
        self._app.post_message(HungUp())

    def _send(self) -> None:
        """Write as much as the link takes at once, and come back for the rest when it has room."""
        if not self._unsent and self._next_screen and self._modes_before:
            self._unsent = self._painter.paint(*self._next_screen)
            self._next_screen = None
        try:
            # Only for this one write, since the user's shell shares the setting.
            os.set_blocking(OUTPUT, False)
            written = os.write(OUTPUT, self._unsent)
            self._unsent = self._unsent[written:]
        except BlockingIOError:
            pass
        except OSError:
            self._unsent = b""
        finally:
            with suppress(OSError):
                os.set_blocking(OUTPUT, True)
        if self._unsent or (self._next_screen and self._modes_before):
            self._loop.add_writer(OUTPUT, self._send)
        else:
            self._loop.remove_writer(OUTPUT)


def _use_raw_input() -> None:
    """Have each byte arrive at once and as it was sent, with no echo and no signal."""
    modes = termios.tcgetattr(INPUT)
    modes[INPUT_FLAGS] &= ~(termios.IXON | termios.ICRNL | termios.INLCR | termios.ISTRIP)
    modes[LOCAL_FLAGS] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG)
    modes[CONTROL_CHARACTERS][termios.VMIN] = 1
    modes[CONTROL_CHARACTERS][termios.VTIME] = 0
    termios.tcsetattr(INPUT, termios.TCSANOW, modes)  # Keeps what was typed ahead.
