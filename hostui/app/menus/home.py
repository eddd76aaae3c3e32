"""The main menu, and the one that stands in for it until a file is open."""

import os
from functools import partial

from engine.settings import NONE
from engine.store.model import DEFAULT_MODEL
from engine.store.projection import projection_path
from hostui.app.desk import Desk
from hostui.app.memory import recent_files
from hostui.app.menus import configure, define, edit, evidence, files, help, opening, results, run
from hostui.app.menus.dashboard import Dashboard, welcome
from hostui.app.shell import Shell
from hostui.app.views.lines import Line
from hostui.app.views.menu import Backdrop, Item, Menu
from hostui.app.views.view import Done, Outcome, View


def open_shell(desk: Desk, name: str | None) -> Shell:
    """A file that is there but cannot be opened is refused before the screen is taken over."""
    home = Home(desk)
    if name is None:
        primary = desk.settings.primary_file
        return Shell(home, lambda: None if primary == NONE else opening.reopen(desk, primary))
    if not os.path.lexists(projection_path(name)):
        return Shell(home, lambda: opening.offer_to_make(desk, name))
    desk.open(name)
    return Shell(home, lambda: edit.resume(desk))


def _main_items(desk: Desk, behind: Backdrop) -> list[Item]:
    return [
        Item(
            "Define",
            "Dimensions, labels, variables, tables and graphs",
            lambda: define.menu(desk, behind),
        ),
        Item("Edit", "Enter or change the values of a variable", lambda: edit.edit(desk)),
        Item(
            "Run",
            "Make the projection, check the figures, or back-test the methods",
            lambda: run.menu(desk, behind, evidence.items(desk, edit.grid_at)),
        ),
        Item(
            "Tabulate",
            "Show, compare or print a table or a report",
            lambda: results.choose_one(desk, "table"),
        ),
        Item("Graph", "Show, compare or print a graph", lambda: results.choose_one(desk, "graph")),
        Item("Configure", "Files to use, pages, numbers, printer", lambda: configure.form(desk)),
        Item(
            "Files", "Import, export, scenarios, backups and undo", lambda: files.menu(desk, behind)
        ),
    ]


def _first_items(desk: Desk, recent: list[str]) -> list[Item]:
    items = [
        Item(
            "Sample",
            "Make a file with invented figures to try",
            lambda: opening.sample(desk, DEFAULT_MODEL),
        ),
        Item("New", "Make an empty file for your own figures", lambda: opening.new(desk)),
        Item("Open", "Open a file by its name", lambda: opening.open_(desk)),
    ]
    if not recent:
        return items
    last = Item("Last file", f"Open {recent[0]}", lambda: opening.reopen(desk, recent[0]))
    return [last, Item("Recent", "Choose a file of the list", lambda: opening.recent(desk)), *items]


class Home(View):
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        behind, recent = Dashboard(desk).draw, recent_files()
        quit = Item("Quit", "Leave. Everything is saved already", Done)
        guide = Item("Help", "How to make a projection", help.guide)
        main = _main_items(desk, behind)
        search = Item(
            "Help", "The guide, and a search for anything", lambda: help.search(desk, main)
        )
        self._first = Menu("", [*_first_items(desk, recent), guide, quit], partial(welcome, recent))
        self._main = Menu("", [*main, search, quit], behind)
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
        return [*help.GUIDE, *self._menu.help()]

    @property
    def _menu(self) -> Menu:
        return self._main if self._desk.has_file else self._first
