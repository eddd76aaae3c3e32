"""Run: the questions, the run itself, its report, and BATCHOPT."""

from collections.abc import Sequence
from functools import partial

from engine.reports.reference import about_option
from engine.running import batch as batchopt
from engine.running.batch import UNTIL_KEY, Batch, options_of, run_options, set_options
from engine.running.catalogue import modules_of
from engine.running.declaration import Module
from engine.running.options import UNSET, LinkedFile
from engine.running.runner import run_modules
from engine.running.states import report, states, usual_until
from engine.running.tools import tools_of, use_tool
from hostui.app.desk import Desk
from hostui.app.menus.options import ask_option
from hostui.app.views.form import Field, Form
from hostui.app.views.menu import Backdrop, Item, Menu
from hostui.app.views.pager import Pager
from hostui.app.views.picker import Entry, pick
from hostui.app.views.view import Asking, Dialogue
from hostui.app.views.work import work


def menu(desk: Desk, behind: Backdrop, more: Sequence[Item]) -> Menu:
    items = [
        Item("Interactive", "Answer each question, then run", lambda: interactive(desk, ())),
        Item("Batch", "Run with the remembered answers", lambda: _run(Batch.of(desk.file), ())),
        Item("Module", "Run one module alone", lambda: _one_module(desk)),
        Item("Options", f"Change the remembered answers ({batchopt.NAME})", lambda: options(desk)),
        Item("Warnings", "Read the last run's warnings again", lambda: _last_report(desk)),
        *more,
    ]
    if tools_of(desk.file.model):
        items.append(Item("Tools", "What else this model can do", lambda: _tool(desk)))
    return Menu("Run", items, behind)


def options(desk: Desk) -> Form:
    file = desk.file

    def fields() -> list[Field]:
        with file.reading():
            answers = Batch.of(file).shown()
        return [
            Field(
                key,
                answers[key],
                "\n".join([option.question, *about_option(option)]),
                partial(change_option, desk, key),
            )
            for key, option in options_of(file).items()
            if not option.local
        ]

    return Form(f"EDIT  {batchopt.NAME}  {batchopt.DESCRIPTION}", fields)


def change_option(desk: Desk, key: str) -> Dialogue:
    batch = yield from _ask(Batch.of(desk.file), key, f"EDIT  {batchopt.NAME}  {key}", [])
    answer = batch.shown()[key]
    set_options(desk.file, {key: answer})
    return f"Saved {key}={answer}."


def _one_module(desk: Desk) -> Dialogue:
    modules = list(modules_of(desk.file.model).values())
    entries = [
        Entry(m.name, m.purpose, s.state) for m, s in zip(modules, states(desk.file), strict=True)
    ]
    chosen = yield from pick("RUN  Which module?", entries)
    return (yield from interactive(desk, [modules[chosen].name]))


def interactive(desk: Desk, names: Sequence[str]) -> Dialogue:
    file = desk.file
    earlier: list[str] = []
    batch = Batch.of(file)
    for key, option in run_options(file.model).items():
        needed = option.asked_with if isinstance(option, LinkedFile) else ""
        if not needed or file.layers(file.variables[needed]) or batch.answer(key):
            batch = yield from _ask(batch, key, "RUN", earlier)
    for module in modules_of(file.model).values():
        if module.name in names or (not names and _is_in_reach(batch, module)):
            for option in module.options:
                if option.when(batch.run_of(module)):
                    title = f"RUN  {module.name}  {module.purpose}"
                    batch = yield from _ask(batch, module.key(option), title, earlier)
    return (yield from _run(batch, names))


def _is_in_reach(batch: Batch, module: Module) -> bool:
    """A module that is waiting is asked about only if an answer could end its wait."""
    state = next(state for state in states(batch.file, batch) if state.module == module.name)
    run = batch.run_of(module)
    by_choice = any(
        run.has(name) for need in module.needs if not need.when(run) for name in need.any_of
    )
    return state.state != "waiting" or by_choice or module.name == batch.file.model.modules[0]


def _ask(batch: Batch, key: str, title: str, earlier: list[str]) -> Asking[Batch]:
    option, default = options_of(batch.file)[key], batch.shown()[key]
    if key == UNTIL_KEY and default == UNSET:
        default = str(batch.period.key(usual_until(batch.file)))
    answered = yield from ask_option(option, title, default, earlier, partial(batch.answering, key))
    earlier.append(f"{option.question} {answered.shown()[key]}")
    return answered


def _tool(desk: Desk) -> Dialogue:
    tools = list(tools_of(desk.file.model).values())
    chosen = yield from pick("RUN  Which tool?", [Entry(t.name, t.purpose) for t in tools])
    return use(desk, tools[chosen].name)


def use(desk: Desk, name: str) -> Dialogue:
    tool = tools_of(desk.file.model)[name]
    title, texts = f"{tool.name}  {tool.purpose}", {}
    earlier: list[str] = []
    for option in tool.options:
        answer = yield from ask_option(
            option, title, option.show(option.default), earlier, option.parse
        )
        texts[option.name] = option.show(answer)
        earlier.append(f"{option.question} {texts[option.name]}")
    said = yield from work(title, lambda progress: use_tool(desk.file, tool.name, texts, progress))
    return Pager(title, said.split("\n"))


def _run(batch: Batch, names: Sequence[str]) -> Dialogue:
    outcome = yield from work("RUN", lambda progress: run_modules(batch, names, progress))
    return Pager("RUN  Finished and saved", report(outcome))


def _last_report(desk: Desk) -> Pager:
    return Pager("RUN  Modules and their warnings", report(states(desk.file)))
