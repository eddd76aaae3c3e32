"""The questions that make a new file. Esc goes back one, and the answers given are kept."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from engine.editing.dimension_changes import with_typed_part
from engine.files.file_plan import FilePlan
from engine.refusal import Refusal
from engine.store.journals import about_earlier_journal
from engine.store.model import DEFAULT_MODEL, Model, load_model, model_names
from engine.store.projection import SUFFIX, projection_path
from hostui.app.desk import Desk
from hostui.app.views.question import Offers, Question, chosen
from hostui.app.views.view import Dialogue
from labels import Dimension
from labels.messages import listing, say

TITLE = "NEW FILE"
NAME_QUESTION = "Name of the new file?"
MODEL_QUESTION = "For which model?"
ABOUT_LEVELS = (
    "You can change this later, under Define. If you press Enter alone, the first import sets it "
    "from its own figures."
)


class Prompt(NamedTuple):
    """One of the questions. `answer` is also told whether a person typed the text."""

    question: str
    answer: Callable[[str, bool], FilePlan]
    suggested: str = ""
    about: Sequence[str] = ()
    earlier: Sequence[str] = ()
    offers: Offers | None = None


class NewFileQuestions:
    """Asks for a name unless there is one, a model, and the levels of its main dimensions."""

    def __init__(self, desk: Desk, path: Path | None = None) -> None:
        self._desk = desk
        self._path = path
        self._typed: dict[tuple[str, str], str] = {}  # By model and question.

    def ask(self) -> Dialogue:
        return self._ask_from([FilePlan(self._path or Path(), load_model(DEFAULT_MODEL))])

    def _ask_from(self, plans: list[FilePlan]) -> Dialogue:
        """Ask what is left, then make the file and open it. Each answer so far gave a plan."""
        while prompts := list(self._prompts(plans[-1]))[len(plans) - 1 :]:
            plan = yield self._question(prompts[0], plans)
            plans = [*plans, plan]
        plans[-1].make()
        self._desk.open(plans[-1].path)
        return about_earlier_journal(plans[-1].path)

    def _question(self, prompt: Prompt, plans: list[FilePlan]) -> Question[FilePlan]:
        key = (plans[-1].model.name, prompt.question)

        def accept(text: str) -> FilePlan:
            is_typed = question.is_typing or key in self._typed or text != prompt.suggested
            plan = prompt.answer(text, is_typed)
            if is_typed:
                self._typed[key] = text
            return plan

        question = Question(
            TITLE,
            prompt.question,
            accept,
            default=self._typed.get(key, prompt.suggested),
            about=prompt.about,
            earlier=prompt.earlier,
            offers=prompt.offers,
            back=partial(self._ask_from, plans[:-1]) if len(plans) > 1 else None,
        )
        return question

    def _prompts(self, plan: FilePlan) -> Iterator[Prompt]:
        """List all the questions, as they are for this plan."""
        if self._path is None:
            yield Prompt(
                NAME_QUESTION,
                lambda text, _: replace(plan, path=unused_path(text)),
                about=[about_name()],
            )
        yield Prompt(
            MODEL_QUESTION,
            lambda text, _: FilePlan(plan.path, load_model(chosen(text, models()))),
            suggested=DEFAULT_MODEL,
            offers=lambda _: models(),
        )
        earlier: list[str] = []
        for name in plan.model.asked:
            yield from _level_prompts(plan, name, earlier)
            dimension = plan.dimension(name)
            earlier = [*earlier, f"{dimension.description}: {dimension.outline()}"]
            if name == plan.model.entrance.get("grades"):
                yield _entrance_prompt(plan, earlier)
                earlier = [*earlier, say("Entrance age: {age}", age=plan.entrance_age)]


def unused_path(text: str) -> Path:
    """Read the name of a file that does not exist yet, in a folder that does."""
    if not text:
        raise ValueError("Type a name, such as north")
    path = projection_path(text)
    if os.path.lexists(path):
        raise Refusal(say("{path} already exists. Choose another name", path=path))
    folder = path.parent
    if not os.path.isdir(folder):
        raise Refusal(say("There is no folder {folder}. Choose another place", folder=folder))
    return path


def about_name() -> str:
    return say("{suffix} is added to it. The folder is {folder}", suffix=SUFFIX, folder=os.getcwd())


def models() -> Mapping[str, str]:
    """List the models with their descriptions, the default first."""
    default_first = sorted(model_names(), key=lambda name: name != DEFAULT_MODEL)
    return {name: load_model(name).description for name in default_first}


def _level_prompts(plan: FilePlan, name: str, earlier: list[str]) -> Iterator[Prompt]:
    model, dimension = plan.model, plan.dimension(name)
    about = [model.advice[name], "", ABOUT_LEVELS] if name in model.advice else [ABOUT_LEVELS]

    def answer(part: str, text: str, is_typed: bool) -> FilePlan:
        changed = with_typed_part(model, dimension, part, text)
        return plan.with_dimension(changed, is_set=is_typed and part != "step")

    for part, question in _questions_about(model, dimension).items():
        suggested = _present_answer(dimension, part)
        yield Prompt(question, partial(answer, part), suggested, about, earlier)


def _entrance_prompt(plan: FilePlan, earlier: list[str]) -> Prompt:
    def answer(text: str, is_typed: bool) -> FilePlan:
        answered = plan.with_entrance_age(text)
        if is_typed or plan.grades.name in plan.levels_set:
            return answered
        return replace(answered, entries={})  # An import may yet bring other grades.

    about = say(
        "The official age of pupils in grade {grade}. Each later grade is one year older. You can "
        "change it later: edit {variable}.",
        grade=plan.grades.start,
        variable=plan.model.entrance["variable"],
    )
    return Prompt("Entrance age?", answer, str(plan.usual_entrance_age), [about], earlier)


def _questions_about(model: Model, dimension: Dimension) -> dict[str, str]:
    """Word a question for each part of a dimension that a new file sets, by its name."""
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
