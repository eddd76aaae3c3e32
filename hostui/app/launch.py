"""Starting the app, and ending it well whatever happens."""

import sys
from collections.abc import Callable
from functools import cache

from engine.settings import Settings
from hostui.app.desk import Desk
from hostui.app.menus.home import open_shell
from hostui.app.shell import Shell
from hostui.app.terminal import capabilities
from hostui.app.terminal.application import Application, TerminalSettings


def start(name: str | None) -> None:
    """Run the app, with this file open if one is named, until the user leaves."""
    desk = Desk()
    try:
        _run(open_shell(desk, name), lambda: _terminal_settings(desk.settings))
    finally:
        desk.close()


@cache
def _terminal_settings(settings: Settings) -> TerminalSettings:
    """Take the user's settings, and ask the environment about those that are left on auto."""
    encoding: str = settings.character_set
    if encoding == "auto":
        encoding = capabilities.encoding()
    colour = capabilities.has_colour() if settings.colour == "auto" else settings.colour == "yes"
    return TerminalSettings(encoding, colour, settings.escape_wait)


def _run(shell: Shell, settings: Callable[[], TerminalSettings]) -> None:
    if sys.platform == "win32":
        application = Application(shell, settings)
    else:
        from hostui.app.terminal.driver import LeanDriver

        application = Application(shell, settings, LeanDriver)
    application.run(mouse=False)
    if application.failure:
        raise application.failure
