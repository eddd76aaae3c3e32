"""Run: the questions, the run itself, its report, and BATCHOPT."""

from collections.abc import Sequence
from functools import partial

from engine.editing.unusual_years import mark_unusual, unusual_years
from engine.evidence.checked_run import run_and_check
from engine.running import batch as batchopt
from engine.running.batch import UNTIL_KEY, Batch, options_of, run_options, set_options
from engine.running.catalogue import modules_of
from engine.running.declaration import Module
from engine.running.options import UNSET, LinkedFile, Option
from engine.running.states import states, usual_until
from engine.running.tools import tools_of, use_tool
from hostui.app.desk import Desk
from hostui.app.menus.options import ask_option, option_help
from hostui.app.menus.warnings import OpenCell, RunReport
from hostui.app.views.form import Form, FormField
from hostui.app.views.menu import Backdrop, Menu, MenuItem
from hostui.app.views.pager import Pager
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.view import Asking, Dialogue, Outcome
from hostui.app.views.work import work
from labels.messages import say


def menu(desk: Desk, behind: Backdrop, open_cell: OpenCell, more: Sequence[MenuItem]) -> Menu:
    """Make the Run menu, with `more` items after its own."""
    about_options = say("Change the remembered answers ({name})", name=batchopt.NAME)
    items = [
        MenuItem(
            "Interactive",
            "Answer each question, then run",
            lambda: interactive(desk, open_cell, ()),
        ),
        MenuItem(
            "Batch",
            "Run with the remembered answers",
            lambda: _run(desk, open_cell, Batch.of(desk.file), ()),
        ),
        MenuItem("Module", "Run one module alone", lambda: _one_module(desk, open_cell)),
        MenuItem("Options", about_options, lambda: options_form(desk)),
        MenuItem(
            "Warnings", "Read the last run's warnings again", lambda: _last_report(desk, open_cell)
        ),
        *more,
    ]
    if desk.file.model.unusual:
        about = "Leave a year out of every rate, such as one of a pandemic"
        items.append(MenuItem("Unusual", about, lambda: _mark_unusual(desk)))
    if tools_of(desk.file.model):
        items.append(MenuItem("Tools", "What else this model can do", lambda: _choose_tool(desk)))
    return Menu("Run", items, behind)


def options_form(desk: Desk) -> Form:
    """Make the form of the answers that the file remembers."""
    file = desk.file

    def fields() -> list[FormField]:
        with file.reading():
            answers = Batch.of(file).shown()
        return [
            FormField(key, answers[key], option_help(option), partial(change_option, desk, key))
            for key, option in options_of(file).items()
            if not option.local
        ]

    return Form(_edit_title(batchopt.DESCRIPTION), fields)


def change_option(desk: Desk, key: str) -> Dialogue:
    """Ask one option's question, and have the file remember the answer."""
    batch = yield from _ask(Batch.of(desk.file), key, _edit_title(key), [])
    answer = batch.shown()[key]
    set_options(desk.file, {key: answer})
    return say("Saved {option}={answer}.", option=key, answer=answer)


def _edit_title(description: str) -> str:
    return say("EDIT  {name}  {description}", name=batchopt.NAME, description=description)


def _one_module(desk: Desk, open_cell: OpenCell) -> Dialogue:
    modules = list(modules_of(desk.file.model).values())
    entries = [
        PickerEntry(module.name, module.purpose, state.state)
        for module, state in zip(modules, states(desk.file), strict=True)
    ]
    chosen = yield from pick("RUN  Which module?", entries)
    return (yield from interactive(desk, open_cell, [modules[chosen].name]))


def interactive(desk: Desk, open_cell: OpenCell, names: Sequence[str]) -> Dialogue:
    """Ask the questions of these modules, or with none of all that can run, and then run them."""
    file = desk.file
    earlier: list[str] = []
    batch = Batch.of(file)
    for key, option in run_options(file.model).items():
        if _is_worth_asking(batch, key, option):
            batch = yield from _ask(batch, key, "RUN", earlier)
    for module in modules_of(file.model).values():
        is_wanted = module.name in names if names else _may_run(batch, module)
        if not is_wanted:
            continue
        title = say("RUN  {module}  {purpose}", module=module.name, purpose=module.purpose)
        for option in module.options:
            if option.when(batch.run_of(module)):
                batch = yield from _ask(batch, module.key(option), title, earlier)
    return (yield from _run(desk, open_cell, batch, names))


def _is_worth_asking(batch: Batch, key: str, option: Option) -> bool:
    """Tell whether to ask. A link that goes with a variable waits until either is in use."""
    if not isinstance(option, LinkedFile) or not option.asked_with:
        return True
    file = batch.file
    return bool(file.layers(file.variables[option.asked_with]) or batch.answer(key))


def _may_run(batch: Batch, module: Module) -> bool:
    """Tell whether a module is the first, or is not waiting, or an answer could end its wait."""
    if module.name == batch.file.model.modules[0]:
        return True
    state = next(state for state in states(batch.file, batch) if state.module == module.name)
    if state.state != "waiting":
        return True
    run = batch.run_of(module)
    needs_of_other_answers = [need for need in module.needs if not need.when(run)]
    return any(run.has(name) for need in needs_of_other_answers for name in need.any_of)


def _ask(batch: Batch, key: str, title: str, earlier: list[str]) -> Asking[Batch]:
    """Ask one question and add it to `earlier`. Return the batch with its answer."""
    option = options_of(batch.file)[key]
    default = batch.shown()[key]
    if key == UNTIL_KEY and default == UNSET:
        default = str(batch.period.key(usual_until(batch.file)))
    answered = yield from ask_option(option, title, default, earlier, partial(batch.answering, key))
    earlier.append(f"{option.question} {answered.shown()[key]}")
    return answered


def _choose_tool(desk: Desk) -> Dialogue:
    tools = list(tools_of(desk.file.model).values())
    entries = [PickerEntry(tool.name, tool.purpose) for tool in tools]
    chosen = yield from pick("RUN  Which tool?", entries)
    return run_tool(desk, tools[chosen].name)


def run_tool(desk: Desk, name: str) -> Dialogue:
    """Ask the questions of one of the model's tools, use it, and show its report."""
    tool = tools_of(desk.file.model)[name]
    title = f"{tool.name}  {tool.purpose}"
    answers = {}
    earlier: list[str] = []
    for option in tool.options:
        default = option.show(option.default)
        answer = yield from ask_option(option, title, default, earlier, option.parse)
        answers[option.name] = option.show(answer)
        earlier.append(f"{option.question} {answers[option.name]}")
    text = yield from work(title, lambda progress: use_tool(desk.file, name, answers, progress))
    return Pager(title, text.split("\n"))


def _run(desk: Desk, open_cell: OpenCell, batch: Batch, names: Sequence[str]) -> Dialogue:
    modules = yield from work("RUN", partial(run_and_check, batch, names))
    return RunReport(desk, open_cell, modules).view("RUN  Finished and saved")


def _last_report(desk: Desk, open_cell: OpenCell) -> Outcome:
    report = RunReport(desk, open_cell, states(desk.file))
    return report.view("RUN  Modules and their warnings")


def _mark_unusual(desk: Desk) -> Dialogue:
    """Ask for a year, and mark it as unusual in every region, or as usual again."""
    file = desk.file
    period = file.dimensions["PERIOD"]
    marked = unusual_years(file)
    entries = [
        PickerEntry(str(period.key(year)), note="unusual" if year in marked else "")
        for year in period.levels
    ]
    chosen = yield from pick("RUN  Which year is unusual, or is usual again?", entries)
    year = period.levels[chosen]
    return mark_unusual(file, str(period.key(year)), {}, is_unusual=year not in marked)
