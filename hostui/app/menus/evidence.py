"""Check, Back-test and Explain. Their engine is loaded when one is first chosen."""

from collections.abc import Sequence
from functools import lru_cache, partial

from engine.store.variable import Variable
from hostui.app.desk import Desk
from hostui.app.menus.results import view_of
from hostui.app.menus.warnings import OpenCell
from hostui.app.views.browser import Browser, BrowserContents, BrowserRow
from hostui.app.views.menu import MenuItem
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.view import Dialogue, Done, Outcome
from hostui.app.views.work import work
from labels.messages import say
from labels.text import wrap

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


def items(desk: Desk, open_cell: OpenCell) -> list[MenuItem]:
    """Make the items that Check and Back-test add to the Run menu."""
    return [
        MenuItem("Check", "List what looks wrong in the figures", partial(check, desk, open_cell)),
        MenuItem(
            "bAck-test", "See how wrong each method would have been", partial(back_test, desk)
        ),
    ]


def check(desk: Desk, open_cell: OpenCell) -> Dialogue:
    """List the findings, and check again whenever the file has changed."""
    from engine.evidence import checks

    file = desk.file

    def listed(findings: checks.Findings) -> BrowserContents:
        rows = []
        for finding in findings.worst:
            go_to_cell = partial(open_cell, desk, finding.variable, finding.cell)
            rows.append(BrowserRow(finding.place, finding.kind, go_to_cell, finding.reason))
        return BrowserContents(partial(wrap, findings.summary()), rows)

    checked_revision = file.revision
    findings = yield from work("CHECK", partial(checks.check, file))
    contents = listed(findings)

    def current_contents() -> BrowserContents:
        nonlocal checked_revision, contents
        if (revision := file.revision) != checked_revision:
            contents = listed(checks.check(file))
            checked_revision = revision
        return contents

    title = "CHECK  What looks wrong, worst first"
    return Browser(title, current_contents, "go to the cell", CHECK_HELP)


def back_test(desk: Desk, region: str | None = None) -> Dialogue:
    """Show the table of past errors, with keys for its graph and for one region alone."""
    from engine.evidence import backtest

    file = desk.file
    result = yield from work(
        "BACK-TEST", lambda progress: backtest.back_test(file, region=region, progress=progress)
    )

    def one_region() -> Dialogue:
        regions = file.dimensions["REGION"]
        names = [regions.label(level) for level in regions.levels]
        chosen = yield from pick(
            "BACK-TEST  Which one alone?", [PickerEntry(name) for name in names]
        )
        return back_test(desk, names[chosen])

    def show_graph() -> Outcome:
        graph = view_of(desk, result.figures("graph"), "graph")
        graph.actions.append(MenuItem("Table", "Back to the table", Done))
        return graph

    table = view_of(desk, result.figures("table"), "table")
    table.actions.append(MenuItem("Draw", "Draw the same errors as a graph", show_graph))
    if region is None and file.dimensions["REGION"].count > 1:
        table.actions.append(MenuItem("One", "Score one region or school alone", one_region))
    return table


def explain(desk: Desk, open_cell: OpenCell, variable: Variable, cell: Sequence[int]) -> Browser:
    """Show what made a cell, above a list of its inputs that can be explained in turn."""
    from engine.evidence import explain as explaining

    @lru_cache(maxsize=1)
    def contents_at(_revision: object) -> BrowserContents:
        explanation = explaining.explain(desk.file, variable, cell)
        rows = []
        for term in explanation.inputs:
            explain_input = partial(explain, desk, open_cell, term.variable, term.cell)
            rows.append(BrowserRow(f"{term.place} = {term}", term.source, explain_input))
        return BrowserContents(explanation.lines_above_inputs, rows)

    def current_contents() -> BrowserContents:
        return contents_at(desk.file.revision)

    title = say(
        "EXPLAIN  {variable}  {description}",
        variable=variable.name,
        description=variable.description,
    )
    view = Browser(title, current_contents, "explain that input", EXPLAIN_HELP)
    go_to_cell = partial(open_cell, desk, variable, cell)
    view.actions = [MenuItem("Edit", "Open the grid at this cell", go_to_cell)]
    return view
