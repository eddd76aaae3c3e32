"""Opening a file, and making a new one."""

import os
from itertools import count
from pathlib import Path

from engine.editing.structure import reshaped
from engine.files.samples import new_file
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.runner import run_modules
from engine.store.model import DEFAULT_MODEL, Model, load_model, model_names
from engine.store.projection import SUFFIX, projection_path
from hostui.app.desk import Desk
from hostui.app.memory import recent_files
from hostui.app.menus import edit
from hostui.app.views.paths import ask_path
from hostui.app.views.picker import Entry, pick
from hostui.app.views.question import Question, choose, confirm
from hostui.app.views.view import Asking, Dialogue, Outcome
from hostui.app.views.work import work
from labels import Dimension
from labels.messages import listing

NEW = "NEW FILE"


def reopen(desk: Desk, name: str | Path) -> Outcome:
    desk.open(name)
    return edit.resume(desk)


def recent(desk: Desk) -> Dialogue:
    paths = recent_files()
    entries = [Entry(os.path.basename(path), os.path.dirname(path)) for path in paths]
    return reopen(desk, paths[(yield from pick("OPEN  Which recent file?", entries))])


def open_(desk: Desk) -> Dialogue:
    yield from ask_path("OPEN", "Open which file?", desk.open, [SUFFIX])
    return edit.resume(desk)


def offer_to_make(desk: Desk, name: str) -> Dialogue:
    path = projection_path(name)
    if (yield from confirm(NEW, f"There is no file {path}. Make it?", default=True)):
        return (yield from _set_up(desk, path))
    return None


def new(desk: Desk) -> Dialogue:
    return (yield from _set_up(desk, (yield from ask_new_name(""))))


def sample(desk: Desk, model: str = "") -> Dialogue:
    names = (f"sample{number if number > 1 else ''}{SUFFIX}" for number in count(1))
    path = Path(next(name for name in names if not os.path.lexists(name)))
    if not os.access(".", os.W_OK):
        path = yield from ask_new_name("")
    model = model or (yield from _ask_model())

    def make(progress: Progress) -> None:
        with new_file(path, model, sample=True) as file:
            run_modules(Batch.of(file))

    yield from work(NEW, make)
    desk.open(path)
    return None


def ask_new_name(default: str) -> Asking[Path]:
    def accept(text: str) -> Path:
        if not text:
            raise ValueError("Type a name, such as north")
        if os.path.lexists(path := projection_path(text)):
            raise Refusal(f"{path} already exists. Choose another name")
        if not os.path.isdir(path.parent):
            raise Refusal(f"There is no folder {path.parent}. Choose another place")
        return path

    about = [f"{SUFFIX} is added to it. The folder is {os.getcwd()}"]
    return Question(NEW, "Name of the new file?", accept, default=default, about=about).ask()


def _ask_model() -> Asking[str]:
    models = {name: load_model(name).description for name in model_names()}
    return choose(NEW, "For which model?", {DEFAULT_MODEL: ""} | models, DEFAULT_MODEL)


def _set_up(desk: Desk, path: Path) -> Dialogue:
    model = load_model((yield from _ask_model()))
    earlier: list[str] = []
    dimensions = []
    for name in model.asked:
        dimensions.append((yield from _ask_levels(model, name, earlier)))
    new_file(path, model.name, dimensions=dimensions).close()
    desk.open(path)
    return None


def _ask_levels(model: Model, name: str, earlier: list[str]) -> Asking[Dimension]:
    dimension, steps = model.dimensions[name], model.steps.get(name, ())
    noun = dimension.description.lower()
    if dimension.is_numeric:
        questions = {"step": f"Length of a {noun}: {listing(steps, 'or')}?"} if steps else {}
        questions |= {"first": f"First {noun}?", "last": f"Last {noun}?"}
    elif dimension.kind == "sex":
        questions = {"count": "Both sexes together (1), or male and female apart (2)?"}
    else:
        questions = {"names": f"Name of each {noun}, with commas between?"}
    later = "You can change this later, under Define. An import sets it from its own figures."
    about = [model.advice[name], "", later] if name in model.advice else [later]
    for part, question in questions.items():

        def accept(text: str, part: str = part, before: Dimension = dimension) -> Dimension:
            return reshaped(model, before, part, text)

        shown = {"first": dimension.key(dimension.start), "last": dimension.key(dimension.last)}
        shown |= {"count": dimension.count, "step": dimension.step}
        default = str(shown[part]) if part in shown else ", ".join(dimension.names())
        dimension = yield from Question(
            NEW, question, accept, default=default, about=about, earlier=earlier
        ).ask()
    earlier.append(f"{dimension.description}: {dimension.outline()}")
    return dimension
