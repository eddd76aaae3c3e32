"""Check, Back-test and Explain. Their engine is loaded when one is first chosen."""

from collections.abc import Callable, Sequence
from functools import cache, partial

from engine.reports.library import Kind
from engine.store.variable import Variable
from hostui.app.desk import Desk
from hostui.app.menus.results import view_of
from hostui.app.views.browser import Browser, Contents, Row
from hostui.app.views.menu import Item
from hostui.app.views.picker import Entry, pick
from hostui.app.views.view import Dialogue, Done, Outcome
from hostui.app.views.work import work
from labels.text import wrap

OpenCell = Callable[[Desk, Variable, Sequence[int]], Outcome]

CHECK_HELP = [
    "Check compares each figure that was entered with those around it. What can hardly be right "
    "comes first, and then what is only odd, each by the number of pupils in doubt.",
    "Enter opens the grid at the cell. Correct it there, and Esc brings you back to a list that is "
    "checked again. A finding is a question: if the figure is true, leave it.",
]
EXPLAIN_HELP = [
    "The module, run and options that made this cell, and its equation with the cell's numbers.",
    "Enter explains the input under the cursor in the same way, and Esc steps back.",
]


def items(desk: Desk, open_cell: OpenCell) -> list[Item]:
    return [
        Item("Check", "List what looks wrong in the figures", partial(check, desk, open_cell)),
        Item("bAck-test", "See how wrong each method would have been", partial(back_test, desk)),
    ]


def check(desk: Desk, open_cell: OpenCell) -> Dialogue:
    from engine.evidence import checks

    file = desk.file

    def listed(findings: checks.Findings) -> Contents:
        rows = [
            Row(
                each.place,
                each.kind,
                partial(open_cell, desk, each.variable, each.cell),
                each.reason,
            )
            for each in findings.worst
        ]
        return Contents(partial(wrap, findings.summary()), rows)

    revision = file.revision
    latest = {revision: listed((yield from work("CHECK", partial(checks.check, file))))}

    def contents() -> Contents:
        if (revision := file.revision) not in latest:
            latest.clear()
            latest[revision] = listed(checks.check(file))
        return latest[revision]

    return Browser("CHECK  What looks wrong, worst first", contents, "go to the cell", CHECK_HELP)


def back_test(desk: Desk, region: str | None = None) -> Dialogue:
    from engine.evidence import backtest

    file = desk.file
    result = yield from work(
        "BACK-TEST", lambda progress: backtest.back_test(file, region=region, progress=progress)
    )

    def one_region() -> Dialogue:
        regions = file.dimensions["REGION"]
        names = [regions.label(level) for level in regions.levels]
        chosen = yield from pick("BACK-TEST  Which one alone?", [Entry(name) for name in names])
        return back_test(desk, names[chosen])

    def shown(kind: Kind) -> Outcome:
        view = view_of(desk, result.figures(kind), kind)
        other = Item("Draw", "Draw the same errors as a graph", partial(shown, "graph"))
        view.actions.append(other if kind == "table" else Item("Table", "Back to the table", Done))
        if kind == "table" and region is None and file.dimensions["REGION"].count > 1:
            view.actions.append(Item("One", "Score one region or school alone", one_region))
        return view

    return shown("table")


def explain(desk: Desk, open_cell: OpenCell, variable: Variable, cell: Sequence[int]) -> Browser:
    from engine.evidence import explain as explaining

    @cache
    def at_revision(_: object) -> Contents:
        explanation = explaining.explain(desk.file, variable, cell)
        rows = [
            Row(
                f"{term.place} = {term}",
                term.source,
                partial(explain, desk, open_cell, term.variable, term.cell),
            )
            for term in explanation.inputs
        ]
        return Contents(explanation.lines, rows)

    title = f"EXPLAIN  {variable.name}  {variable.description}"
    view = Browser(
        title, lambda: at_revision(desk.file.revision), "explain that input", EXPLAIN_HELP
    )
    view.actions = [
        Item("Edit", "Open the grid at this cell", partial(open_cell, desk, variable, cell))
    ]
    return view
