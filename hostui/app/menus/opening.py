"""Opening a file, and making a new one."""

import os
from functools import partial
from pathlib import Path

from engine.editing.dimension_changes import with_typed_part
from engine.files.samples import new_file
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.runner import run_modules
from engine.store.model import DEFAULT_MODEL, Model, load_model, model_names
from engine.store.projection import SUFFIX, projection_path
from hostui.app.desk import Desk
from hostui.app.menus import edit
from hostui.app.user_state import recent_files
from hostui.app.views.paths import ask_path
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.question import Question, choose, confirm
from hostui.app.views.view import Asking, Dialogue, Outcome
from hostui.app.views.work import work
from labels import Dimension
from labels.messages import listing, say

TITLE = "NEW FILE"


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
        yield from _set_up(desk, path)
    return None


def make_new(desk: Desk) -> Dialogue:
    path = yield from ask_new_name()
    yield from _set_up(desk, path)
    return None


def make_sample(desk: Desk, model: str | None = None) -> Dialogue:
    """Make a model's sample, run it and open it. With no model, ask for one."""
    if os.access(".", os.W_OK):
        path = _unused_sample_path()
    else:
        path = yield from ask_new_name()
    if model is None:
        model = yield from _ask_model()

    def make(_: Progress) -> None:
        with new_file(path, model, sample=True) as file:
            run_modules(Batch.of(file))

    yield from work(TITLE, make)
    desk.open(path)
    return None


def ask_new_name() -> Asking[Path]:
    """Ask for a file that does not exist yet, in a folder that does."""

    def accept(text: str) -> Path:
        if not text:
            raise ValueError("Type a name, such as north")
        path = projection_path(text)
        if os.path.lexists(path):
            raise Refusal(say("{path} already exists. Choose another name", path=path))
        folder = path.parent
        if not os.path.isdir(folder):
            raise Refusal(say("There is no folder {folder}. Choose another place", folder=folder))
        return path

    about = say(
        "{suffix} is added to it. The folder is {folder}", suffix=SUFFIX, folder=os.getcwd()
    )
    return Question(TITLE, "Name of the new file?", accept, about=[about]).ask()


def _unused_sample_path() -> Path:
    path = Path(f"sample{SUFFIX}")
    number = 1
    while os.path.lexists(path):
        number += 1
        path = Path(f"sample{number}{SUFFIX}")
    return path


def _ask_model() -> Asking[str]:
    default_first = sorted(model_names(), key=lambda name: name != DEFAULT_MODEL)
    models = {name: load_model(name).description for name in default_first}
    return choose(TITLE, "For which model?", models, DEFAULT_MODEL)


def _set_up(desk: Desk, path: Path) -> Asking[None]:
    """Ask for a model and the levels of its main dimensions, then make the file and open it."""
    model_name = yield from _ask_model()
    model = load_model(model_name)
    earlier: list[str] = []
    dimensions = []
    for name in model.asked:
        dimension = yield from _ask_levels(model, name, earlier)
        dimensions.append(dimension)
        earlier.append(f"{dimension.description}: {dimension.outline()}")
    new_file(path, model.name, dimensions=dimensions).close()
    desk.open(path)


def _ask_levels(model: Model, name: str, earlier: list[str]) -> Asking[Dimension]:
    dimension = model.dimensions[name]
    about = ["You can change this later, under Define. An import sets it from its own figures."]
    if name in model.advice:
        about = [model.advice[name], "", *about]
    for part, question in _questions_about(model, dimension).items():
        accept = partial(with_typed_part, model, dimension, part)
        default = _present_answer(dimension, part)
        dimension = yield from Question(
            TITLE, question, accept, default=default, about=about, earlier=earlier
        ).ask()
    return dimension


def _questions_about(model: Model, dimension: Dimension) -> dict[str, str]:
    """Word a question for each part of a dimension that a new file sets, as `reshaped` names it."""
    description = dimension.description.lower()
    if dimension.is_numeric:
        questions = {}
        if steps := model.steps.get(dimension.name):
            questions["step"] = say(
                "Length of a {dimension}: {lengths}?",
                dimension=description,
                lengths=listing(steps, "or"),
            )
        questions["first"] = say("First {dimension}?", dimension=description)
        questions["last"] = say("Last {dimension}?", dimension=description)
        return questions
    if dimension.kind == "sex":
        return {"count": "Both sexes together (1), or male and female apart (2)?"}
    return {"names": say("Name of each {dimension}, with commas between?", dimension=description)}


def _present_answer(dimension: Dimension, part: str) -> str:
    match part:
        case "step":
            return str(dimension.step)
        case "first":
            return str(dimension.key(dimension.start))
        case "last":
            return str(dimension.key(dimension.last))
        case "count":
            return str(dimension.count)
        case _:
            return ", ".join(dimension.names())
