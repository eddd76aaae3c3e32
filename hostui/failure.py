"""An error that we did not foresee. The user gets one line, and the traceback goes to a log."""

import traceback
from datetime import datetime

from engine.folders import state_folder


def logged(error: BaseException) -> str:
    """What to tell the user."""
    said, path = (
        "An unexpected error ended the program; what was saved is safe.",
        state_folder() / "errors.log",
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"\n{datetime.now().isoformat(timespec='seconds')}\n")
            traceback.print_exception(error, file=log)
    except OSError:
        return f"{said} It was {error!r}."
    return f"{said} Report it with {path}"
