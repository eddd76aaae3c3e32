"""Opening a file, and making a new one."""

import os
from pathlib import Path

from engine.files.samples import new_file
from engine.progress import Progress
from engine.running.batch import Batch
from engine.running.runner import run_modules
from engine.store.projection import SUFFIX, projection_path
from hostui.app.desk import Desk
from hostui.app.menus import edit
from hostui.app.menus.new_file import (
    MODEL_QUESTION,
    NAME_QUESTION,
    TITLE,
    NewFileQuestions,
    about_name,
    models,
    unused_path,
)
from hostui.app.user_state import recent_files
from hostui.app.views.paths import ask_path
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.question import Question, choose, confirm
from hostui.app.views.view import Asking, Dialogue, Outcome
from hostui.app.views.work import work
from labels.messages import say


def reopen(desk: Desk, name: str | Path) -> Outcome:
    """Open a file, at the cell where it was left if the link dropped."""
    desk.open(name)
    return edit.resume(desk)


def open_recent(desk: Desk) -> Dialogue:
    paths = recent_files()
    entries = [PickerEntry(os.path.basename(path), os.path.dirname(path)) for path in paths]
    chosen = yield from pick("OPEN  Which recent file?", entries)
    return reopen(desk, paths[chosen])


def open_by_name(desk: Desk) -> Dialogue:
    yield from ask_path("OPEN", "Open which file?", desk.open, [SUFFIX])
    return edit.resume(desk)


def offer_to_make(desk: Desk, name: str) -> Dialogue:
    path = projection_path(name)
    question = say("There is no file {path}. Make it?", path=path)
    if (yield from confirm(TITLE, question, default=True)):
        return NewFileQuestions(desk, path).ask()
    return None


def make_new(desk: Desk) -> Dialogue:
    return NewFileQuestions(desk).ask()


def make_sample(desk: Desk, model: str | None = None) -> Dialogue:
    """Make a model's sample, run it and open it. With no model, ask for one."""
    if os.access(".", os.W_OK):
        path = _unused_sample_path()
    else:
        path = yield from ask_new_name()
    if model is None:
        model = yield from choose(TITLE, MODEL_QUESTION, models(), next(iter(models())))

    def make(_: Progress) -> None:
        with new_file(path, model, sample=True) as file:
            run_modules(Batch.of(file))

    yield from work(TITLE, make)
    desk.open(path)
    return None


def ask_new_name() -> Asking[Path]:
    """Ask for a file that does not exist yet, in a folder that does."""
    return Question(TITLE, NAME_QUESTION, unused_path, about=[about_name()]).ask()


def _unused_sample_path() -> Path:
    path = Path(f"sample{SUFFIX}")
    number = 1
    while os.path.lexists(path):
        number += 1
        path = Path(f"sample{number}{SUFFIX}")
    return path
