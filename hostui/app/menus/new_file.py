"""The questions that make a new file. Esc goes back one, and the answers given are kept."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from engine.editing.dimension_changes import with_typed_part
from engine.files.choosing_a_model import answers_about, models_in_order, suited_to
from engine.files.file_plan import FilePlan
from engine.refusal import Refusal
from engine.store.journals import about_earlier_journal
from engine.store.model import Model, load_model
from engine.store.projection import SUFFIX, projection_path
from engine.store.school_levels import LEVEL, USUAL_YEARS
from hostui.app.desk import Desk
from hostui.app.views.question import Offers, Question, chosen
from hostui.app.views.view import Dialogue
from labels import Dimension
from labels.dimension import LONGEST_NAME
from labels.messages import listing, plural, say

TITLE = "NEW FILE"
NAME_QUESTION = "Name of the new file?"
MODEL_QUESTION = "For which model?"
CHOOSING = {"purpose": "What do you want to plan?", "figures": "Which figures do you have?"}
ABOUT_CHOOSING = "If you know the model that you want, type its name."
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
        return self._ask_from([FilePlan(self._path or Path(), load_model(models_in_order()[0]))])

    def _ask_from(self, plans: list[FilePlan]) -> Dialogue:
        """Ask what is left, then make the file and open it. Each answer so far gave a plan."""
        while prompts := list(self._prompts(plans[-1]))[len(plans) - 1 :]:
            plan = yield self._question(prompts[0], plans)
            plans = [*plans, plan]
        plans[-1].make()
        self._desk.open(plans[-1].path)
        return about_earlier_journal(plans[-1].path)

    def _question(self, prompt: Prompt, plans: list[FilePlan]) -> Question[FilePlan]:
        is_of_any_model = prompt.question in (NAME_QUESTION, MODEL_QUESTION, *CHOOSING.values())
        key = ("" if is_of_any_model else plans[-1].model.name, prompt.question)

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
        yield from _model_prompts(plan)
        earlier: list[str] = []
        for name in plan.model.asked:
            yield from _level_prompts(plan, name, earlier)
            dimension = plan.dimension(name)
            earlier = [*earlier, f"{dimension.description}: {dimension.outline()}"]
            if name == plan.model.entrance.get("grades"):
                yield _entrance_prompt(plan, earlier)
                earlier = [*earlier, say("Entrance age: {age}", age=plan.entrance_age)]
        if plan.model.school_levels:
            yield from _school_prompts(plan, earlier)
            about = ["Such as pesos, or thousand francs. It is printed on the tables."]
            yield Prompt(
                "Name of the currency?",
                lambda text, _: replace(plan, currency=text[:LONGEST_NAME]),
                about=about,
                earlier=earlier,
            )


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
    """List the models with their descriptions, in the order in which they are offered."""
    return {name: load_model(name).description for name in models_in_order()}


def _model_prompts(plan: FilePlan) -> Iterator[Prompt]:
    """Ask what the plan is for, and suggest a model. A model's name answers all of it at once."""
    suited = models_in_order()
    for number, (topic, question) in enumerate(CHOOSING.items()):
        answers = answers_about(topic, suited)
        if len(answers) < 2:
            break
        answer = partial(_narrow, plan, answers)
        yield Prompt(
            question, answer, next(iter(answers)), [ABOUT_CHOOSING], offers=_offering(answers)
        )
        if len(plan.answers) <= number or plan.answers[number] not in answers:
            return
        suited = suited_to(topic, plan.answers[number], suited)
    yield Prompt(
        MODEL_QUESTION,
        lambda text, _: FilePlan(
            plan.path, load_model(chosen(text, models())), answers=plan.answers
        ),
        suggested=suited[0],
        about=[say("{model} suits your answers. Press Enter to take it.", model=suited[0])],
        offers=lambda _: models(),
    )


def _offering(answers: Mapping[str, str]) -> Offers:
    return lambda _: answers


def _narrow(plan: FilePlan, answers: Mapping[str, str], text: str, _: bool) -> FilePlan:
    if text.lower() in models() and text.lower() not in answers:
        return FilePlan(plan.path, load_model(text), answers=(*plan.answers, text))
    return replace(plan, answers=(*plan.answers, chosen(text, answers)))


def _school_prompts(plan: FilePlan, earlier: list[str]) -> Iterator[Prompt]:
    """Ask how long each level of school lasts, and at what age the first is entered."""
    levels = plan.dimension(LEVEL)
    about = ["Type 0 to leave it out of the plan. You can change this later: edit DURATION."]
    for level, usual in zip(levels.levels, USUAL_YEARS.values(), strict=True):
        name = levels.label(level)
        question = say("{level}: how many years?", level=name)
        yield Prompt(question, partial(_with_duration, plan, level), str(usual), about, earlier)
        if years := plan.durations.get(level):
            lasts = plural(years, "{level}: {count} year", "{level}: {count} years", level=name)
            earlier = [*earlier, lasts]
    yield Prompt(
        say("Entrance age to {level}?", level=levels.label(plan.first_school_level)),
        lambda text, _: plan.with_age_of_level(text),
        str(plan.usual_age_of_level),
        ["Each other level starts where the one before it ends. To change that, edit ENTAGE."],
        earlier,
    )


def _with_duration(plan: FilePlan, level: int, text: str, _: bool) -> FilePlan:
    return plan.with_duration(level, text)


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
