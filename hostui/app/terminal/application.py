"""The Textual app: one screen, no focus and no bindings. Every key goes to the shell."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rich.segment import Segment
from rich.style import Style as RichStyle
from textual import events
from textual.app import App
from textual.driver import Driver
from textual.geometry import Size
from textual.message import Message
from textual.screen import Screen
from textual.strip import Strip

from hostui.app.shell import Key, Paste, Shell
from hostui.app.terminal.keyboard import clean_paste
from hostui.app.views.lines import BOLD, REVERSE, Line, Style, spans
from labels.text import printable

SUSPEND = "ctrl+t"
REPAINT = "ctrl+l"
USUAL_SIZE = Size(80, 24)
FIRST_COLOUR_CODE = 30  # Rich counts the same colours from 0.


class TerminalSettings(NamedTuple):
    """How to talk to this terminal."""

    encoding: str
    colour: bool
    escape_seconds: float


class Keys(Message):
    """Keys that arrived together."""

    def __init__(self, keys: list[Key]) -> None:
        super().__init__()
        self.keys = keys


class Woken(Message):
    """Work has something new to show."""


class HungUp(Message):
    """The link has dropped, or a signal has asked the program to end."""


class LinesScreen(Screen[None], inherit_bindings=False):
    """The shell's lines, drawn through the Line API, for a driver that has no painter."""

    ALLOW_SELECT = False
    lines: Sequence[Line] = ()

    def show(self, lines: Sequence[Line]) -> None:
        self.lines = lines
        self.refresh()

    def render_line(self, y: int) -> Strip:
        line = spans(self.lines[y]) if y < len(self.lines) else ()
        segments = [Segment(printable(text), _rich_style(style)) for text, style in line]
        return Strip(segments).adjust_cell_length(self.size.width, RichStyle())


class Application(App[None], inherit_bindings=False):
    ENABLE_COMMAND_PALETTE = False

    def __init__(
        self,
        shell: Shell,
        terminal_settings: Callable[[], TerminalSettings],
        driver: type[Driver] | None = None,
    ) -> None:
        super().__init__(driver_class=driver, ansi_color=True)
        self.terminal_settings = terminal_settings
        self.failure: Exception | None = None
        # A driver may put its own in place of these three.
        self.paint: Callable[[Sequence[Line], int], None] = self._show_on_screen
        self.repaint: Callable[[], object] = self.refresh
        self.suspend_to_shell: Callable[[], None] = self.action_suspend_process
        self._shell = shell
        self._window = USUAL_SIZE
        shell.wake = lambda: self.post_message(Woken())

    def get_default_screen(self) -> LinesScreen:
        return LinesScreen(id="_default")

    async def on_event(self, event: events.Event) -> None:
        """Put a stock driver's keys in the same queue, before Textual can route them."""
        if isinstance(event, events.Key):
            key = event.character if event.is_printable and event.character else event.key
            self.on_keys(Keys(["backtab" if key == "shift+tab" else key]))
        elif isinstance(event, events.Paste):
            self.on_keys(Keys([Paste(clean_paste(event.text))]))
        else:
            await super().on_event(event)

    def on_keys(self, message: Keys) -> None:
        self._shell.press(*(key for key in message.keys if key not in (REPAINT, SUSPEND)))
        self._draw()
        if REPAINT in message.keys:
            self.repaint()
        if SUSPEND in message.keys:
            self.suspend_to_shell()

    def on_resize(self, event: events.Resize) -> None:
        self._window = event.size
        self._draw()

    def on_woken(self) -> None:
        self._shell.catch_up()
        self._draw()

    def on_hung_up(self) -> None:
        self._shell.finish()
        self.exit()

    def _draw(self) -> None:
        if self._shell.has_ended:
            self.exit()
        else:
            self.paint(self._shell.draw(*self._window), self._window.width)

    def _show_on_screen(self, lines: Sequence[Line], columns: int) -> None:
        assert isinstance(self.screen, LinesScreen)
        self.screen.show(lines)

    def _handle_exception(self, error: Exception) -> None:
        """Keep the error. Textual would print pages of traceback, with the user's figures in it."""
        self.failure = self.failure or error
        self.exit(return_code=1)


def _rich_style(style: Style) -> RichStyle:
    colour = f"color({style.colour - FIRST_COLOUR_CODE})" if style.colour else None
    return RichStyle(bold=style.attribute == BOLD, reverse=style.attribute == REVERSE, color=colour)
