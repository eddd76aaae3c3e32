"""Starting the app, and ending it well whatever happens."""

import sys
import traceback
from datetime import datetime

from engine.folders import state_folder
from engine.refusal import Refusal
from hostui.app.desk import Desk
from hostui.app.menus.home import open_shell
from hostui.app.shell import Shell
from hostui.app.terminal import capabilities
from hostui.app.terminal.application import Application, Manner

ESCAPE_SECONDS = 0.5


def start(name: str | None) -> None:
    desk = Desk()
    try:
        _show(open_shell(desk, name))
    finally:
        desk.close()


def _show(shell: Shell) -> None:
    manner = Manner(capabilities.encoding(), capabilities.has_colour(), ESCAPE_SECONDS)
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
