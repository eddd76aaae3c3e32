"""What a run ends with in the menus: its warnings, their cells, and the keys that answer them."""

from collections.abc import Callable, Sequence
from functools import partial

from engine.evidence.checked_run import apply_remedy
from engine.running import outcome
from engine.running.batch import Batch, options_of, set_options
from engine.running.run_warning import MarkedCells, Remedy, RunWarning
from engine.running.states import State, states
from engine.running.unused import keep_unused, switch_for
from engine.store.variable import Variable
from hostui.app.desk import Desk
from hostui.app.menus.options import ask_option
from hostui.app.views.browser import Browser, BrowserContents, BrowserRow
from hostui.app.views.menu import MenuItem
from hostui.app.views.question import confirm
from hostui.app.views.view import Asking, Dialogue, Done, Outcome
from hostui.app.views.work import work
from labels.messages import plural, say
from labels.text import wrap

# Opens the grid at a cell, which is given by a level for each dimension.
OpenCell = Callable[[Desk, Variable, Sequence[int]], Outcome]

UNDER_THE_DETAIL = " " * 25  # Past the name and the state of a module.

HELP = [
    "The most harmful warning comes first. C shows all of it, and lists its cells.",
    "wrong?: results are probably wrong. ignored: something that you entered had no effect. "
    "missing: some results are missing. assumed: the run assumed something, and went on.",
    "Where a warning has a remedy, A applies it and runs again. "
    "K keeps an entry unused, with no more warnings until you change it.",
]


class RunReport:
    """The modules and their warnings. It follows the file, through edits and further runs."""

    def __init__(self, desk: Desk, open_cell: OpenCell, modules: list[State]) -> None:
        self._desk = desk
        self._open_cell = open_cell
        self._show(modules)

    def view(self, title: str) -> Browser:
        return Browser(title, self._current_contents, "done", HELP)

    def _current_contents(self) -> BrowserContents:
        if self._desk.file.revision != self._revision:
            self._show(states(self._desk.file))
        return self._contents

    def _show(self, modules: list[State]) -> None:
        file = self._desk.file
        self._revision = file.revision
        lines = outcome.module_lines(file, modules)
        rows = [
            BrowserRow(
                text=warning,
                note=outcome.HARM_WORDS[warning.harm],
                visit=Done,
                detail=warning,
                actions=self._actions_for(warning),
            )
            for warning in outcome.worst_first(modules)
        ]
        self._contents = BrowserContents(partial(_wrapped, lines, indent=UNDER_THE_DETAIL), rows)

    def _actions_for(self, warning: RunWarning) -> list[MenuItem]:
        actions = [MenuItem("Cells", "", partial(self._cells_of, warning))]
        if warning.remedy:
            about = say("{remedy}, and run again", remedy=warning.remedy.label)
            actions.append(MenuItem("Apply", about, partial(self._apply, warning, warning.remedy)))
        if warning.unused:
            keep = partial(keep_unused, self._desk.file, warning.unused)
            actions.append(MenuItem("Keep", "Keep it unused, and stop this warning", keep))
        return actions

    def _apply(self, warning: RunWarning, remedy: Remedy) -> Dialogue:
        batch = yield from _ask_for(remedy, Batch.of(self._desk.file))
        self._show((yield from work("RUN", partial(apply_remedy, batch, warning))))
        return say("{remedy}: done. This is the new run.", remedy=remedy.label)

    def _cells_of(self, warning: RunWarning) -> Browser:
        """Show the whole of a warning, above a list of the cells that it is about."""
        lines = [str(warning)]
        rows = self._cell_rows(warning) if warning.cells else []
        if warning.cells and warning.cells.total > len(rows) > 0:
            lines.append(
                plural(
                    warning.cells.total,
                    "These are the first {listed:,} of {count:,} cell.",
                    "These are the first {listed:,} of {count:,} cells.",
                    listed=len(rows),
                )
            )
        contents = BrowserContents(partial(_wrapped, lines), rows)
        return Browser("RUN  Warning", lambda: contents, "go to the cell", HELP)

    def _cell_rows(self, warning: RunWarning) -> list[BrowserRow]:
        file, cells = self._desk.file, warning.cells
        assert cells is not None
        if warning.unused or not cells.dimensions:
            names = warning.unused or [cells.variable]
            return [self._variable_row(file.variables[name]) for name in names if name]
        return self._rows_at(cells)

    def _variable_row(self, variable: Variable) -> BrowserRow:
        first_cell = [dimension.start for dimension in self._desk.file.dimensions_of(variable)]
        visit = partial(self._open_cell, self._desk, variable, first_cell)
        return BrowserRow(variable.name, variable.description, visit)

    def _rows_at(self, cells: MarkedCells) -> list[BrowserRow]:
        file = self._desk.file
        names = outcome.cell_names(file, cells)
        if not cells.variable:
            return [BrowserRow(name, "", lambda: "No grid shows this.") for name in names if name]
        variable = file.variables[cells.variable]
        return [
            BrowserRow(
                name or variable.description,
                variable.name,
                partial(self._open_cell, self._desk, variable, cell),
            )
            for name, cell in zip(names, outcome.grid_cells(file, cells), strict=True)
        ]


def offer_to_use(desk: Desk, variable: Variable) -> Outcome:
    """Offer the answer that would have runs use a variable, if they do not use it now."""
    remedy = switch_for(Batch.of(desk.file), variable.name)
    return _ask_to_use(desk, variable, remedy) if remedy else None


def _ask_to_use(desk: Desk, variable: Variable, remedy: Remedy) -> Dialogue:
    title = say("EDIT  {name}  {description}", name=variable.name, description=variable.description)
    question = say(
        "Your entries are saved, but runs do not use {variable} yet. {remedy}?",
        variable=variable.name,
        remedy=remedy.label,
    )
    if not (yield from confirm(title, question, default=True)):
        return say("{variable} is saved, and not used.", variable=variable.name)
    batch = yield from _ask_for(remedy, Batch.of(desk.file))
    shown = batch.shown()
    answers = {**remedy.options, **{key: shown[key] for key in remedy.asks}}
    set_options(desk.file, answers)
    return say("The next run uses {variable}.", variable=variable.name)


def _ask_for(remedy: Remedy, batch: Batch) -> Asking[Batch]:
    """Ask for the answers that a remedy needs. It cannot do without them."""
    for key in remedy.asks:
        option = options_of(batch.file)[key]
        batch = yield from ask_option(option, remedy.label, "", [], partial(_answer, batch, key))
    return batch


def _answer(batch: Batch, key: str, text: str) -> Batch:
    answered = batch.answering(key, text)
    if answered.answer(key) is None:
        raise ValueError("Type an answer, or press Esc")
    return answered


def _wrapped(paragraphs: Sequence[str], columns: int, indent: str = "") -> list[str]:
    return [line for text in paragraphs for line in wrap(text, columns, indent)]
