"""Tabulate and Graph: choosing one, showing it, and printing it to a file."""

import os
from pathlib import Path

from engine.exchange.output import output_path
from engine.reports.library import Kind, library
from engine.reports.overview import contents
from engine.reports.printing import ENDINGS, print_to_file
from engine.reports.tabulate import tabulate
from engine.store.projection import Projection
from hostui.app.desk import Desk
from hostui.app.views.figures import Figures, GraphView, TableView
from hostui.app.views.menu import Backdrop, Item
from hostui.app.views.picker import Entry, pick
from hostui.app.views.question import Question, confirm
from hostui.app.views.view import Asking, Dialogue
from hostui.app.views.work import work


def show(desk: Desk, kind: Kind) -> Dialogue:
    file = desk.file
    definitions = list(library(file, kind).values())
    with file.reading():
        entries = [Entry(d.name, d.title, _emptiness(file, d.variables)) for d in definitions]
    title = "TABULATE" if kind == "table" else "GRAPH"
    chosen = definitions[(yield from pick(f"{title}  Which {kind} or variable?", entries))]
    table = yield from work(title, lambda _: tabulate(file, chosen))
    view = TableView(table) if kind == "table" else GraphView(table)
    view.actions = [Item("Print", "Print every page to a file", lambda: _print(view, kind))]
    return view


def ask_output(
    question: str, default: str, endings: tuple[str, ...], behind: Backdrop | None = None
) -> Asking[Path]:
    """A file to write. One that exists is given only if the user agrees to replace it."""
    about = [f"End the name in {' or '.join(endings)}. The folder is {os.getcwd()}"]
    while True:
        path = yield from Question(
            "WRITE A FILE",
            question,
            lambda text: output_path(text, endings),
            default=default,
            about=about,
            behind=behind,
        ).ask()
        replace = f"{path} already exists. Replace it?"
        if not os.path.isfile(path) or (yield from confirm("WRITE A FILE", replace, behind=behind)):
            return path


def _print(view: Figures, kind: Kind) -> Dialogue:
    default = f"{view.table.name.lower()}{'-graph' * (kind == 'graph')}.txt"
    path = yield from ask_output("Print to which file?", default, ENDINGS[kind], view.draw)
    yield from work("PRINT", lambda _: print_to_file(view.table, kind, path, overwrite=True))
    return f"Printed {view.table.name} to {os.path.abspath(path)}"


def _emptiness(file: Projection, names: tuple[str, ...]) -> str:
    return "empty" * all(contents(file, file.variables[name]) == "empty" for name in names)
