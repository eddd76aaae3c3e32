"""The main menu, and those that stand in for it while no file is open, or the file is lost."""

import os
from functools import partial

from engine.editing.sheets import declared_sheets
from engine.files.choosing_a_model import models_in_order
from engine.settings import NONE, unknown_settings
from engine.store.projection import projection_path
from engine.store.watch import Overwritten
from hostui.app.desk import Desk
from hostui.app.menus import (
    configure,
    define,
    edit,
    evidence,
    files,
    help,
    opening,
    recovering,
    results,
    run,
    what_if,
)
from hostui.app.menus.dashboard import Dashboard, welcome_lines
from hostui.app.menus.sheets import SheetList
from hostui.app.shell import Shell
from hostui.app.user_state import recent_files
from hostui.app.views.lines import Line
from hostui.app.views.menu import Backdrop, Menu, MenuItem
from hostui.app.views.view import Done, Outcome, View
from labels.messages import say


def open_shell(desk: Desk, name: str | None) -> Shell:
    """Make the shell, with the named file open, or else the user's primary file.

    A named file that is there but cannot be opened is refused before the screen is taken over.
    """
    home = Home(desk)
    notice = unknown_settings()
    if name is None:
        primary = desk.settings.primary_file
        if primary == NONE:
            return Shell(home, lambda: notice)
        return Shell(home, lambda: opening.reopen(desk, primary) or notice)
    if not os.path.lexists(projection_path(name)):
        return Shell(home, lambda: opening.offer_to_make(desk, name))
    desk.open(name)
    return Shell(home, lambda: edit.resume(desk) or notice)


def _main_items(desk: Desk, behind: Backdrop) -> list[MenuItem]:
    return [
        MenuItem(
            "Define",
            "Dimensions, labels, variables, tables and graphs",
            lambda: define.menu(desk, behind),
        ),
        MenuItem("Edit", "Enter or change the values of a variable", lambda: edit.edit(desk)),
        MenuItem(
            "Run",
            "Make the projection, check the figures, or back-test the methods",
            lambda: run.menu(
                desk,
                behind,
                edit.grid_at,
                [*evidence.items(desk, edit.grid_at), *what_if.items(desk)],
            ),
        ),
        MenuItem(
            "Tabulate",
            "Show, compare or print a table or a report",
            lambda: results.choose_result(desk, "table"),
        ),
        MenuItem(
            "Graph", "Show, compare or print a graph", lambda: results.choose_result(desk, "graph")
        ),
        MenuItem(
            "Configure", "Files to use, pages, numbers, printer", lambda: configure.form(desk)
        ),
        MenuItem(
            "Files", "Import, export, scenarios, backups and undo", lambda: files.menu(desk, behind)
        ),
    ]


def _welcome_items(desk: Desk, recent: list[str]) -> list[MenuItem]:
    items = [
        MenuItem(
            "Sample",
            "Make a file with invented figures to try",
            lambda: opening.make_sample(desk, models_in_order()[0]),
        ),
        MenuItem("New", "Make an empty file for your own figures", lambda: opening.make_new(desk)),
        MenuItem("Open", "Open a file by its name", lambda: opening.open_by_name(desk)),
    ]
    if not recent:
        return items
    last = recent[0]
    return [
        MenuItem("Last file", say("Open {path}", path=last), lambda: opening.reopen(desk, last)),
        MenuItem("Recent", "Choose a file of the list", lambda: opening.open_recent(desk)),
        *items,
    ]


class Home(View):
    """The bottom of the shell's stack: the main menu, or the welcome while no file is open."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        quit = MenuItem("Quit", "Leave. Everything is saved already", Done)

        recent = recent_files()
        guide = MenuItem("Help", "How to make a projection", help.guide)
        welcome_items = [*_welcome_items(desk, recent), guide, quit]
        self._welcome = Menu("", welcome_items, partial(welcome_lines, recent))

        self._sheets = SheetList(desk)
        dashboard = Dashboard(desk, self._sheets)
        main_items = _main_items(desk, dashboard.draw)
        search = MenuItem(
            "Help", "The guide, and a search for anything", lambda: help.search(desk, main_items)
        )
        self._main = Menu("", [*main_items, search, quit], dashboard.draw)
        self._main.cursor = 1  # On Edit.

        next_sheet = MenuItem("Next", "Key the next sheet of figures", self._sheets.open)
        self._guided = Menu("", [next_sheet, *main_items, search, quit], dashboard.draw)
        self._after_loss = recovering.menu(desk, can_copy=True)
        self._after_overwriting = recovering.menu(desk, can_copy=False)

    def draw(self, columns: int, rows: int) -> list[Line]:
        return self._menu.draw(columns, rows)

    def press(self, key: str) -> Outcome:
        if key == "ctrl+z" and self._desk.has_file:
            return "To take back a change from here, choose Files, then Undo."
        if key == "ctrl+c":
            return Done()
        menu = self._menu
        if menu is not self._guided:
            return menu.press(key)
        if key in ("up", "down") and self._sheets.is_shown:
            self._sheets.move(1 if key == "down" else -1)
            menu.cursor = 0
            return None
        if (outcome := menu.press(key)) is not None:
            menu.cursor = 0  # So that Enter is always the next sheet.
        return outcome

    def keys(self) -> str:
        return self._menu.keys()

    def help(self) -> list[str]:
        return [*help.GUIDE, *self._menu.help()]

    @property
    def _menu(self) -> Menu:
        if not self._desk.has_file:
            return self._welcome
        loss = self._desk.file.loss
        if isinstance(loss, Overwritten):
            return self._after_overwriting
        if loss or self._desk.stranded:
            return self._after_loss
        return self._guided if declared_sheets(self._desk.file) else self._main
