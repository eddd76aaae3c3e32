"""Starting the app, and ending it well whatever happens."""

import sys
import traceback
from collections.abc import Callable
from datetime import datetime
from functools import cache

from engine.folders import state_folder
from engine.refusal import Refusal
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
        advice = _log(application.failure)
        raise Refusal(f"An unexpected error ended the program; what was saved is safe. {advice}")


def _log(error: Exception) -> str:
    path = state_folder() / "errors.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"\n{datetime.now().isoformat(timespec='seconds')}\n")
            traceback.print_exception(error, file=log)
    except OSError:
        return f"It was {error!r}."
    return f"Report it with {path}"
