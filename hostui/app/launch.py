"""Starting the app, and ending it well whatever happens."""

import sys
from collections.abc import Callable
from functools import cache

from engine.settings import Settings
from hostui.app.desk import Desk
from hostui.app.menus.home import open_shell
from hostui.app.shell import Shell
from hostui.app.terminal import capabilities
from hostui.app.terminal.application import Application, Manner


def start(name: str | None) -> None:
    desk = Desk()
    try:
        _show(open_shell(desk, name), lambda: _manner(desk.settings))
    finally:
        desk.close()


@cache
def _manner(settings: Settings) -> Manner:
    encoding = (
        capabilities.encoding() if settings.character_set == "auto" else settings.character_set
    )
    colour = capabilities.has_colour() if settings.colour == "auto" else settings.colour == "yes"
    return Manner(encoding, colour, settings.escape_wait)


def _show(shell: Shell, manner: Callable[[], Manner]) -> None:
    if sys.platform == "win32":
        application = Application(shell, manner)
    else:
        from hostui.app.terminal.driver import LeanDriver

        application = Application(shell, manner, LeanDriver)
    application.run(mouse=False)
    if application.failure:
        raise application.failure
