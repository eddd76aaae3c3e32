"""Tabulate and Graph: choosing a table, a graph or a report, and comparing files in it."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from engine.progress import Progress
from engine.reports.comparing import MEASURES, Measure
from engine.reports.differences import differences
from engine.reports.library import Kind, library, reports
from engine.reports.overview import contents
from engine.reports.printing import printed_lines
from engine.reports.printout import Printout, places_in, report_named
from engine.reports.table import Table
from engine.reports.tabulate import tabulate_named
from engine.settings import split_files
from engine.store.label_library import LABELS
from engine.store.projection import SUFFIX, Projection
from hostui.app.desk import Desk
from hostui.app.menus.printing import print_action
from hostui.app.views.figures import Figures, GraphView, TableView
from hostui.app.views.menu import Backdrop, Item
from hostui.app.views.pager import Pager
from hostui.app.views.paths import ask_path
from hostui.app.views.picker import Entry, pick
from hostui.app.views.question import choose, confirm
from hostui.app.views.view import Asking, Dialogue
from hostui.app.views.work import work
from labels.messages import listing

SCREEN_WIDTH = 78
INPUTS = "inputs"


@dataclass(frozen=True)
class Request:
    kind: Kind
    name: str
    compare: list[str] = field(default_factory=list)
    measure: Measure = "side"
    groups: dict[str, str] = field(default_factory=dict)


def choose_one(desk: Desk, kind: Kind) -> Dialogue:
    file = desk.file
    definitions = library(file, kind).values()
    with file.reading():
        entries = [Entry(d.name, d.title, _emptiness(file, d.variables)) for d in definitions]
    booklets = [Entry(r.name, r.title, "report") for r in reports(file).values() if kind == "table"]
    first_variable = next(at for at, entry in enumerate(entries) if entry.name in file.variables)
    entries[first_variable:first_variable] = booklets
    title = (
        "TABULATE  Which table, report or variable?"
        if kind == "table"
        else "GRAPH  Which graph or variable?"
    )
    chosen = entries[(yield from pick(title, entries))]
    return (
        show_report(desk, chosen.name)
        if chosen in booklets
        else show(desk, Request(kind, chosen.name))
    )


def view_of(desk: Desk, table: Table, kind: Kind) -> Figures:
    """A table or a graph on the screen, with P to print it."""
    view = TableView(table) if kind == "table" else GraphView(table)
    name = f"{table.name.lower()}{'-graph' * (kind == 'graph')}"
    view.actions = [print_action(desk, Printout.of(table, kind), name, view.draw)]
    return view


def show(desk: Desk, request: Request) -> Dialogue:
    file, (kind, name, compare, measure, groups) = desk.file, vars(request).values()
    table = yield from work(
        name, lambda _: tabulate_named(file, kind, name, compare, None, measure, groups)
    )
    view = view_of(desk, table, kind)

    def comparing() -> Dialogue:
        others, how = yield from _ask_comparison(desk, compare, view.draw)
        if how == INPUTS:
            return (yield from _differences(desk, others))
        return show(desk, replace(request, compare=others, measure=how))

    view.actions += [
        Item("Compare", "Compare with other files, or list how their inputs differ", comparing),
        Item(
            "Labels",
            "Group the levels of a dimension, such as ages in fives",
            lambda: _group(desk, request, view),
        ),
    ]
    if any(
        file.replicates(file.variables[v.name]) for v in table.variables if v.name in file.variables
    ):
        spread = partial(show, desk, replace(request, measure="spread"))
        view.actions.insert(2, Item("Spread", "Show how far the replicates scatter", spread))
    return view


def show_report(
    desk: Desk, name: str, compare: list[str] | None = None, measure: Measure = "side"
) -> Dialogue:
    file = desk.file
    places = " and ".join(places_in(file)).lower()
    each = bool(places) and (yield from confirm(f"REPORT  {name}", f"For each {places} too?"))

    def make(progress: Progress) -> tuple[Printout, list[str]]:
        printout = report_named(
            file, name, compare or (), measure, by_region=each, progress=progress
        )
        return printout, "\n".join(printed_lines(printout, SCREEN_WIDTH, progress)).split("\n")

    def comparing() -> Dialogue:
        others, how = yield from _ask_comparison(desk, compare or [], view.draw)
        return (
            (yield from _differences(desk, others))
            if how == INPUTS
            else show_report(desk, name, others, how)
        )

    printout, lines = yield from work(name, make)
    absent = [f"Left out, with no figures yet: {listing(printout.left_out)}.", ""]
    view = Pager(f"REPORT  {name}  {printout.title}", absent * bool(printout.left_out) + lines)
    view.actions = [
        print_action(desk, printout, name.lower(), view.draw),
        Item("Compare", "Compare with other files", comparing),
    ]
    return view


def _ask_comparison(
    desk: Desk, earlier: list[str], behind: Backdrop
) -> Asking[tuple[list[str], Any]]:
    def opened(text: str) -> list[str]:
        for name in split_files(text):
            Projection(name).close()
        return split_files(text)

    others = yield from ask_path(
        "",
        "Compare with which file?",
        opened,
        [SUFFIX],
        default="; ".join(earlier or desk.settings.compared),
        about=["Put ; between several."],
        behind=behind,
    )
    ways: dict[str, str] = {way: meaning for way, meaning in MEASURES.items() if way != "spread"}
    ways[INPUTS] = "list the inputs and options in which they differ"
    return others, (yield from choose("", "Show what?", ways, "side", behind=behind))


def _differences(desk: Desk, others: list[str]) -> Dialogue:
    def compare(_: Progress) -> list[str]:
        lines = []
        for name in others:
            with Projection(name) as other:
                lines += [*differences(desk.file, other), ""]
        return lines

    return Pager("COMPARE  Inputs and options", (yield from work("COMPARE", compare)))


def _group(desk: Desk, request: Request, view: Figures) -> Dialogue:
    table = view.table
    axes = (*table.row_axes, *table.column_axes, *table.page_axes)
    names = {
        axis.name: axis.title for axis in axes if axis.shown and axis.name in desk.file.dimensions
    }
    if not names:
        return "There are no levels to group here."
    name = yield from choose("", "Which dimension?", names, behind=view.draw)
    formats = {
        key: str(record.get("description", ""))
        for key, record in LABELS.all().items()
        if isinstance(record, dict)
    }
    labels = yield from choose("", "By which label format?", formats, behind=view.draw)
    return show(desk, replace(request, groups=request.groups | {name: labels}))


def _emptiness(file: Projection, names: tuple[str, ...]) -> str:
    held = (contents(file, file.variables[name]) for name in names if name in file.variables)
    return "empty" * all(word == "empty" for word in held)
