"""Tabulate and Graph: choosing a table, a graph or a report, and showing it."""

from dataclasses import dataclass, field, replace
from functools import partial

from engine.progress import Progress
from engine.reports.comparing import Measure
from engine.reports.library import Definition, DisplayKind, available_definitions, reports
from engine.reports.overview import is_empty
from engine.reports.places import places_in
from engine.reports.printing import printed_lines
from engine.reports.printout import Printout
from engine.reports.report import report_named
from engine.reports.table import Table
from engine.reports.tabulate import tabulate_named
from engine.store.label_library import LABELS
from engine.store.projection import Projection
from hostui.app.desk import Desk
from hostui.app.menus.comparing import DIFFERENCES, base_and_scenarios, compare
from hostui.app.menus.printing import print_action
from hostui.app.views.figures import GraphView, ResultView, TableView
from hostui.app.views.menu import MenuItem
from hostui.app.views.pager import Pager
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.question import choose, confirm
from hostui.app.views.view import Dialogue
from hostui.app.views.work import work
from labels.messages import listing, say

REPORT_COLUMNS = 78


@dataclass(frozen=True)
class ResultRequest:
    """A table or a graph, and how it is to be shown."""

    kind: DisplayKind
    name: str
    compared: list[str] = field(default_factory=list)  # Other files.
    measure: Measure = "side"
    groups: dict[str, str] = field(default_factory=dict)  # A label format by dimension.


def choose_result(desk: Desk, kind: DisplayKind) -> Dialogue:
    """Ask for a table or a graph, and show it. Reports are listed after the tables."""
    file = desk.file
    definitions = available_definitions(file, kind).values()
    with file.reading():
        entries = [_entry_of(file, definition) for definition in definitions]
    if kind == "table":
        title = "TABULATE  Which table, report or variable?"
        report_entries = [
            PickerEntry(report.name, report.title, "report") for report in reports(file).values()
        ]
    else:
        title = "GRAPH  Which graph or variable?"
        report_entries = []
    first_variable = next(
        index for index, entry in enumerate(entries) if entry.name in file.variables
    )
    entries = entries[:first_variable] + report_entries + entries[first_variable:]

    index = yield from pick(title, entries)
    chosen = entries[index]
    if chosen in report_entries:
        return show_report(desk, chosen.name)
    return show(desk, ResultRequest(kind, chosen.name))


def view_of(desk: Desk, table: Table, kind: DisplayKind) -> ResultView:
    """Make the view of a table or a graph, with P to print it."""
    view: ResultView
    if kind == "table":
        view = TableView(table)
        file_name = table.name.lower()
    else:
        view = GraphView(table)
        file_name = f"{table.name.lower()}-graph"
    view.actions = [print_action(desk, Printout.of(table, kind), file_name, view.draw)]
    return view


def show(desk: Desk, request: ResultRequest, note: str = "") -> Dialogue:
    """Work out a table or a graph, and show it with all its actions, and any further note."""

    def tabulate(_: Progress) -> Table:
        is_difference = request.measure in DIFFERENCES
        with base_and_scenarios(desk.file, request.compared, is_difference) as (base, others):
            return tabulate_named(
                base, request.kind, request.name, others, None, request.measure, request.groups
            )

    def show_again(others: list[str], measure: Measure) -> Dialogue:
        return show(desk, replace(request, compared=others, measure=measure))

    table = yield from work(request.name, tabulate)
    if note:
        table = replace(table, notes=(note, *table.notes))
    view = view_of(desk, table, request.kind)
    comparing = partial(compare, desk, request.compared, view.draw, show_again)
    view.actions.append(
        MenuItem("Compare", "Compare with other files, or list how their inputs differ", comparing)
    )
    if _has_replicates(desk.file, table):
        spread = partial(show_again, request.compared, "spread")
        view.actions.append(MenuItem("Spread", "Show how far the replicates scatter", spread))
    grouping = partial(_group_levels, desk, request, view)
    view.actions.append(
        MenuItem("Labels", "Group the levels of a dimension, such as ages in fives", grouping)
    )
    return view


def show_report(
    desk: Desk, name: str, compared: list[str] | None = None, measure: Measure = "side"
) -> Dialogue:
    """Ask whether a report is wanted by place too, and show it as it would be printed."""
    file = desk.file
    compared = compared or []
    is_brief = reports(file)[name].is_brief
    by_region = False
    if places := places_in(file):
        question = say("For each {places} too?", places=listing(places).lower())
        by_region = yield from confirm(say("REPORT  {name}", name=name), question)

    def make(progress: Progress) -> tuple[Printout, list[str]]:
        is_difference = measure in DIFFERENCES or is_brief
        with base_and_scenarios(file, compared, is_difference) as (base, others):
            printout = report_named(
                base, name, others, measure, by_region=by_region, progress=progress
            )
        text = "\n".join(printed_lines(printout, REPORT_COLUMNS, progress))
        return printout, text.split("\n")

    printout, lines = yield from work(name, make)
    if printout.left_out:
        note = say("Left out, with no figures yet: {names}.", names=listing(printout.left_out))
        lines = [note, "", *lines]
    view = Pager(say("REPORT  {name}  {title}", name=name, title=printout.title), lines)
    show_again = partial(show_report, desk, name)
    comparing = partial(compare, desk, compared, view.draw, show_again, asks_how=not is_brief)
    view.actions = [
        print_action(desk, printout, name.lower(), view.draw),
        MenuItem("Compare", "Compare with other files", comparing),
    ]
    return view


def _group_levels(desk: Desk, request: ResultRequest, view: ResultView) -> Dialogue:
    """Ask for a dimension and a label format, and show the result again in those groups."""
    table = view.table
    axes = (*table.row_axes, *table.column_axes, *table.page_axes)
    dimensions = {
        axis.name: axis.title for axis in axes if axis.shown and axis.name in desk.file.dimensions
    }
    if not dimensions:
        return "There are no levels to group here."
    dimension = yield from choose("", "Which dimension?", dimensions, behind=view.draw)
    formats = {
        name: str(record.get("description", ""))
        for name, record in LABELS.all().items()
        if isinstance(record, dict)
    }
    label_format = yield from choose("", "By which label format?", formats, behind=view.draw)
    return show(desk, replace(request, groups=request.groups | {dimension: label_format}))


def _entry_of(file: Projection, definition: Definition) -> PickerEntry:
    """Make a definition's line of the list, noting if none of its variables has a figure."""
    variables = [file.variables[name] for name in definition.variables if name in file.variables]
    has_no_figures = all(is_empty(file, variable) for variable in variables)
    return PickerEntry(definition.name, definition.title, "empty" if has_no_figures else "")


def _has_replicates(file: Projection, table: Table) -> bool:
    names = [variable.name for variable in table.variables if variable.name in file.variables]
    return any(file.replicates(file.variables[name]) for name in names)
