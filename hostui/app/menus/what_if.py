"""Seek and Sweep: asking for the cells, and showing the answer. Their engine loads on first use."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from engine.notation.numbers import in_point_style, parse_number
from engine.progress import Progress
from engine.refusal import Refusal
from engine.reports.cell_totals import cells_at
from engine.running.catalogue import modules_of
from engine.store.projection import Projection
from engine.store.variable import Variable
from hostui.app.desk import Desk
from hostui.app.menus.printing import print_action
from hostui.app.menus.results import view_of
from hostui.app.views.menu import MenuItem
from hostui.app.views.pager import Pager
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.question import Question, chosen
from hostui.app.views.view import Asking, Dialogue, Done, Outcome
from hostui.app.views.work import work
from labels import Dimension
from labels.messages import say, sentences

if TYPE_CHECKING:
    from engine.what_if.seek import Answer

ALL = "all"
RANK = PickerEntry("RANK", "Rank all the assumptions by their effect")
NO_MORE = PickerEntry("NONE", "One input is enough")
ABOUT_YEARS = {
    "input": "Give a year, for a target, or a range such as 2026..2030. all is the whole plan.",
    "result": "Give a year, or a range such as 2026..2030 to add up. With all, money is added up "
    "over the plan, and anything else is that of its last year.",
}
MOST_OFFERED = 200


def items(desk: Desk) -> list[MenuItem]:
    """Make the items that Seek and Sweep add to the Run menu."""
    return [
        MenuItem(
            "Seek", "Find what can be afforded: the input that gives a result", partial(seek, desk)
        ),
        MenuItem("sweeP", "Try many values of an input, or rank them all", partial(sweep, desk)),
    ]


def seek(desk: Desk) -> Dialogue:
    """Ask for an input, a result and a figure. If that has no single answer, ask for a range."""
    from engine.what_if import seek as seeking

    file = desk.file
    vary = yield from _ask_input(file, "SEEK  Which input may change?", [])
    result = yield from _ask_result(file, "SEEK", [vary])

    def accept_figure(text: str) -> str:
        parse_number(figure := in_point_style(text, desk.settings.decimal))
        return figure

    earlier = [vary, result]
    question = Question(
        "SEEK", "What should it equal?", accept_figure, default="0", earlier=earlier
    )
    equals = yield from question.ask()

    def attempt(between: list[str] | None, progress: Progress) -> "Answer | Refusal":
        try:
            return seeking.seek(
                file, [vary], result, equals, between, as_shown=True, progress=progress
            )
        except Refusal as refusal:
            return refusal

    def accept_range(text: str) -> list[str]:
        if len(ends := _values_in(desk, text)) != 2:
            raise ValueError("Type two values, with a space between")
        return ends

    outcome = yield from work("SEEK", partial(attempt, None))
    while isinstance(outcome, Refusal):
        between = yield from Question(
            "SEEK", "Between which two values?", accept_range, about=[str(outcome)], earlier=earlier
        ).ask()
        outcome = yield from work("SEEK", partial(attempt, between))
    answer = outcome

    def apply() -> Dialogue:
        yield from work("SEEK", partial(seeking.apply, file, answer))
        return Done(sentences(f"{answer.summary}.", "It has been run. Files, Undo takes it back."))

    view = Pager.of_paragraphs("SEEK  The answer", [*answer.lines, "Nothing has been changed."])
    view.actions = [MenuItem("Apply", "Enter this answer, and run", apply)]
    return view


def sweep(desk: Desk) -> Dialogue:
    """Ask for up to two inputs with their values, and a result. Show the table."""
    from engine.what_if import sweep as sweeping

    file = desk.file
    varied: list[tuple[str, Sequence[str]]] = []
    for title, other in (("SWEEP  Which input?", RANK), ("SWEEP  A second input?", NO_MORE)):
        if (cells := (yield from _ask_input(file, title, [other]))) == other.name:
            break
        about = ["Put spaces between them. x1.1 is a factor on the present values."]
        accept = partial(_values_in, desk)
        values = yield from Question(
            "SWEEP", "Which values?", accept, about=about, earlier=[cells]
        ).ask()
        varied.append((cells, values))
    result = yield from _ask_result(file, "SWEEP", [cells for cells, _ in varied])
    printout = yield from work(
        "SWEEP",
        lambda progress: sweeping.sweep(file, [result], varied, as_shown=True, progress=progress),
    )
    figures, drawing = printout.figures

    def draw() -> Outcome:
        graph = view_of(desk, drawing.table, "graph")
        graph.actions.append(MenuItem("Table", "Back to the table", Done))
        return graph

    table = view_of(desk, figures.table, "table")
    table.actions = [
        print_action(desk, printout, "sweep", table.draw),
        MenuItem("Draw", "Draw the same figures as a graph", draw),
    ]
    return table


def _values_in(desk: Desk, text: str) -> list[str]:
    from engine.what_if.sweep import listed

    decimal = desk.settings.decimal
    if not (values := listed(text) if decimal == "." else text.replace(";", " ").split()):
        raise ValueError("Type some values")
    return [in_point_style(value, decimal) for value in values]


def _ask_input(file: Projection, title: str, others: Sequence[PickerEntry]) -> Asking[str]:
    """Ask for the cells of an input, or for one of the entries that stand before the inputs."""
    from engine.what_if.sweep import assumptions

    inputs = [name for module in modules_of(file.model).values() for name in module.inputs]
    variables = _of_numbers(file, [*(text.split()[0] for text in assumptions(file)), *inputs])
    entries = [PickerEntry(each.name, each.description) for each in variables]
    index = (yield from pick(title, [*others, *entries])) - len(others)
    if index < 0:
        return others[index].name
    return (yield from _ask_cells(file, title.split()[0], variables[index], "input", []))


def _ask_result(file: Projection, title: str, earlier: list[str]) -> Asking[str]:
    from engine.what_if.sweep import usual_result

    variables = _of_numbers(file, [usual_result(file), *file.variables])
    entries = [PickerEntry(each.name, each.description) for each in variables]
    index = yield from pick(say("{title}  Which result?", title=title), entries)
    return (yield from _ask_cells(file, title, variables[index], "result", earlier))


def _of_numbers(file: Projection, names: Sequence[str]) -> list[Variable]:
    variables = file.variables
    held = [variables[name] for name in dict.fromkeys(names) if name in variables]
    return [variable for variable in held if not variable.is_text]


def _ask_cells(
    file: Projection, title: str, variable: Variable, role: str, earlier: list[str]
) -> Asking[str]:
    """Ask for a level of each dimension, and write the cells as the command line takes them."""
    cells = variable.name
    for dimension in file.dimensions_of(variable):
        if dimension.count > 1:
            level = yield from Question(
                title,
                say(
                    "{variable}: which {dimension}?",
                    variable=variable.name,
                    dimension=dimension.description.lower(),
                ),
                partial(_accept_level, file, variable, dimension),
                default=ALL,
                about=[ABOUT_YEARS[role]] if dimension.kind == "time" else [],
                earlier=[*earlier, cells],
                offers=partial(_offers, dimension),
            ).ask()
            if level != ALL:
                quote = (
                    "" if level.isalnum() or dimension.is_numeric else "'" if '"' in level else '"'
                )
                cells += f" {dimension.name}={quote}{level}{quote}"
    return cells


def _offers(dimension: Dimension, _: str = "") -> dict[str, str]:
    if dimension.is_numeric or dimension.count > MOST_OFFERED:
        return {}
    return dict.fromkeys([ALL, *map(dimension.label, dimension.levels)], "")


def _accept_level(file: Projection, variable: Variable, dimension: Dimension, text: str) -> str:
    level = chosen(text, offers) if (offers := _offers(dimension)) else text
    cells_at(file, variable.name, {dimension.name: level})
    return level
