"""The main menu, and the one that stands in for it until a file is open."""

import os
from functools import partial

from engine.store.model import DEFAULT_MODEL
from engine.store.projection import projection_path
from hostui.app.desk import Desk
from hostui.app.memory import recent_files
from hostui.app.menus import define, edit, files, results, run
from hostui.app.menus.dashboard import Dashboard, welcome
from hostui.app.shell import Shell
from hostui.app.views.lines import Line
from hostui.app.views.menu import Backdrop, Item, Menu
from hostui.app.views.pager import Pager
from hostui.app.views.view import Done, Outcome, View

GUIDE = [
    "A projection takes four steps. Edit: key enrolment (ENROL), repeaters (NREPEAT) and "
    "population (POP), or import them from Files. Run: estimate the rates and project them. "
    "Tabulate and Graph: look at the results, and print them with P.",
    "Each entry is saved as you make it, and Ctrl+Z takes it back. The home screen says which "
    "modules are out of date, and what each is waiting for.",
    "Anywhere:\nEsc      Go back\n?        Explain this screen\nCtrl+L   Draw the screen again\n"
    "Ctrl+T   Suspend to the shell; fg comes back",
]


def open_shell(desk: Desk, name: str | None) -> Shell:
    """A file that is there but cannot be opened is refused before the screen is taken over."""
    home = Home(desk)
    if name is None:
        return Shell(home)
    if not os.path.lexists(projection_path(name)):
        return Shell(home, lambda: files.offer_to_make(desk, name))
    desk.open(name)
    return Shell(home, lambda: edit.resume(desk))


def _main_items(desk: Desk, behind: Backdrop) -> list[Item]:
    return [
        Item(
            "Define", "Set the years, grades, sexes and regions", lambda: define.menu(desk, behind)
        ),
        Item("Edit", "Enter or change the values of a variable", lambda: edit.edit(desk)),
        Item("Run", "Make or update the projection", lambda: run.menu(desk, behind)),
        Item("Tabulate", "Show or print a table", lambda: results.show(desk, "table")),
        Item("Graph", "Show or print a graph", lambda: results.show(desk, "graph")),
        Item("Files", "New, open, import, export and undo", lambda: files.menu(desk, behind)),
    ]


def _first_items(desk: Desk, recent: list[str]) -> list[Item]:
    items = [
        Item(
            "Sample",
            "Make a file with invented figures to try",
            lambda: files.sample(desk, DEFAULT_MODEL),
        ),
        Item("New", "Make an empty file for your own figures", lambda: files.new(desk)),
        Item("Open", "Open a file by its name", lambda: files.open_(desk)),
    ]
    if not recent:
        return items
    last = Item("Last file", f"Open {recent[0]}", lambda: files.reopen(desk, recent[0]))
    return [last, Item("Recent", "Choose a file of the list", lambda: files.recent(desk)), *items]


class Home(View):
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        behind, recent = Dashboard(desk).draw, recent_files()
        last = [
            Item(
                "Help", "How to make a projection", lambda: Pager.of_paragraphs("HELP", self.help())
            ),
            Item("Quit", "Leave. Everything is saved already", Done),
        ]
        self._first = Menu("", [*_first_items(desk, recent), *last], partial(welcome, recent))
        self._main = Menu("", [*_main_items(desk, behind), *last], behind)
        self._main.cursor = 1

    def draw(self, columns: int, rows: int) -> list[Line]:
        return self._menu.draw(columns, rows)

    def press(self, key: str) -> Outcome:
        if key == "ctrl+z" and self._desk.has_file:
            return "To take back a change from here, choose Files, then Undo."
        return Done() if key == "ctrl+c" else self._menu.press(key)

    def keys(self) -> str:
        return self._menu.keys()

    def help(self) -> list[str]:
        return [*GUIDE, *self._menu.help()]

    @property
    def _menu(self) -> Menu:
        return self._main if self._desk.has_file else self._first
