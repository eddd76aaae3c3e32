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
from hostui.app.terminal.application import Application, HungUp, Keys, Manner
from hostui.app.terminal.keyboard import Keyboard
from hostui.app.terminal.painter import Painter
from hostui.app.views.lines import Line

INPUT, OUTPUT = 0, 1
# Other screen, no cursor, no wrapping, marked pastes, digits from the number pad.
ENTER = b"\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h\x1b>"
LEAVE = b"\x1b[m\x1b[r\x1b[2J\x1b[H\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l"
SECONDS_TO_LEAVE = 2
ENDING_SIGNALS = (signal.SIGHUP, signal.SIGTERM, signal.SIGINT, signal.SIGQUIT)


class LeanDriver(Driver):
    def __init__(self, app: Application, **options: Any) -> None:
        super().__init__(app, **options)
        self._application = app
        self._adopt(app.manner())
        self._keyboard = Keyboard()
        self._escape_timer: asyncio.TimerHandle | None = None
        self._modes_before: list[Any] | None = None
        self._unsent = b""
        self._next_screen: tuple[Sequence[Line], int] | None = None
        app.paint, app.repaint, app.suspend_to_shell = self.paint, self.repaint, self.suspend

    def write(self, data: str) -> None:
        """Textual's own drawing is dropped: `paint` sends the same screen in fewer bytes."""

    def paint(self, lines: Sequence[Line], columns: int) -> None:
        if (manner := self._application.manner()) != self._manner:
            self._adopt(manner)
        self._next_screen = lines, columns
        self._send()

    def repaint(self) -> None:
        self._painter.forget()
        self._resized()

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

    def _adopt(self, manner: Manner) -> None:
        self._manner = manner
        self._painter = Painter(manner.encoding, manner.colour)
        self._decoder = capabilities.decoder(manner.encoding)

    def _enter(self) -> None:
        try:
            modes = termios.tcgetattr(INPUT)
            self._modes_before = self._modes_before or termios.tcgetattr(INPUT)
            modes[0] &= ~(termios.IXON | termios.ICRNL | termios.INLCR | termios.ISTRIP)
            modes[3] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG)
            modes[6][termios.VMIN], modes[6][termios.VTIME] = 1, 0
            termios.tcsetattr(INPUT, termios.TCSANOW, modes)  # Keeps what was typed ahead.
        except termios.error:
            self._hang_up()
            return
        self._unsent += ENTER
        self._loop.add_reader(INPUT, self._read)
        self.repaint()

    def _leave(self) -> None:
        self.disable_input()
        modes, self._modes_before = self._modes_before, None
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

    def _resized(self) -> None:
        with suppress(OSError):
            columns, rows = os.get_terminal_size(OUTPUT)
            size = Size(columns or 80, rows or 24)  # A serial line reports no size.
            self._app.post_message(events.Resize(size, size))

    def _read(self) -> None:
        if not self._take_input():
            self._hang_up()

    def _take_input(self) -> bool:
        try:
            data = os.read(INPUT, 65536)
        except BlockingIOError:
            return True
        except OSError:
            return False
        if self._escape_timer:
            self._escape_timer.cancel()
        self._post(self._keyboard.feed(self._decoder.decode(data)))
        if self._keyboard.is_waiting:
            wait = self._manner.escape_seconds
            self._escape_timer = self._loop.call_later(wait, self._expire)
        return bool(data)

    def _expire(self) -> None:
        self._post(self._keyboard.expire())

    def _post(self, keys: list[Key]) -> None:
        if keys:
            self._app.post_message(Keys(keys))

    def _hang_up(self) -> None:
        self.disable_input()
        while select.select([INPUT], [], [], 0)[0] and self._take_input():
            pass
        self._app.post_message(HungUp())

    def _send(self) -> None:
        if not self._unsent and self._next_screen and self._modes_before:
            self._unsent, self._next_screen = self._painter.paint(*self._next_screen), None
        try:
            # Only for this one write, since the user's shell shares the setting.
            os.set_blocking(OUTPUT, False)
            self._unsent = self._unsent[os.write(OUTPUT, self._unsent) :]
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
