"""An error that we did not foresee. The user gets one line, and the traceback goes to a log."""

import traceback
from datetime import datetime

from engine.folders import state_folder
from labels.messages import say, sentences


def log_failure(error: BaseException) -> str:
    """Add the traceback to the log, and return what to tell the user."""
    summary = "An unexpected error ended the program; what was saved is safe."
    path = state_folder() / "errors.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"\n{datetime.now().isoformat(timespec='seconds')}\n")
            traceback.print_exception(error, file=log)
    except OSError:
        return sentences(summary, say("It was {error!r}.", error=error))
    return sentences(summary, say("Report it with {path}", path=path))
