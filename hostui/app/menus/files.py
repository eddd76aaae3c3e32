"""Files: moving figures in and out, scenarios, backups, and the history."""

import os
from collections.abc import Callable
from pathlib import Path

from engine.files import copies
from engine.files.exporting import export_file
from engine.store.projection import SUFFIX, Projection
from engine.store.variable import Variable
from hostui.app.desk import Desk
from hostui.app.menus import edit, importing, opening
from hostui.app.menus.printing import ask_output
from hostui.app.views.menu import Backdrop, Item, Menu
from hostui.app.views.pager import Pager
from hostui.app.views.paths import ask_path, existing
from hostui.app.views.question import Question, confirm
from hostui.app.views.view import Asking, Dialogue
from hostui.app.views.work import work

CHANGES_LISTED = 2000


def menu(desk: Desk, behind: Backdrop) -> Menu:
    history = desk.file.history
    items = [
        Item("Import", "Read a variable from a CSV file or a workbook", lambda: _import(desk)),
        Item("Export", "Write a variable to a CSV file", lambda: _export(desk)),
        Item("Workbook", "Write a blank workbook for a school to fill in", lambda: _blank(desk)),
        Item("New", "Make an empty file", lambda: opening.new(desk)),
        Item("Open", "Open another file", lambda: opening.open_(desk)),
        Item("Sample", "Make a file with a model's sample figures", lambda: opening.sample(desk)),
        Item(
            "save As", "Copy this file as a scenario, and go on in the copy", lambda: _save_as(desk)
        ),
        Item("Caption", "Change the description printed on its tables", lambda: _describe(desk)),
        Item("Back up", "Make a dated copy of this file", lambda: _back_up(desk)),
        Item("Restore", "Go back to a backup", lambda: _restore(desk)),
        Item("Delete", "Delete a projection file", lambda: _delete(desk)),
        Item(
            "History",
            "List the changes to this file, to undo and redo them",
            lambda: _history(desk),
        ),
        Item("Undo", "Take back your last change", lambda: _reverse("Undone", history.undo)),
    ]
    return Menu("Files", items, behind)


def _import(desk: Desk) -> Dialogue:
    variable = yield from edit.pick_variable(desk.file, "IMPORT  Into which variable?")
    assert isinstance(variable, Variable)
    return (yield from importing.import_(desk, variable))


def _blank(desk: Desk) -> Dialogue:
    variable = yield from edit.pick_variable(desk.file, "BLANK WORKBOOK  For which variable?")
    assert isinstance(variable, Variable)
    return (yield from importing.blank(desk, variable))


def _export(desk: Desk) -> Dialogue:
    file = desk.file
    name = (yield from edit.pick_variable(file, "EXPORT  Which variable?")).name
    path = yield from ask_output(desk, "Export to which file?", name.lower(), (".csv",))
    return (
        yield from work(
            "EXPORT",
            lambda watch: export_file(
                file, name, path, entered_only=False, overwrite=True, progress=watch
            ),
        )
    )


def _save_as(desk: Desk) -> Dialogue:
    path = yield from opening.ask_new_name("")
    description = yield from _ask_description(desk)
    yield from work("SAVE AS", lambda _: copies.save_as(desk.file, path, description))
    original = desk.file.path.name
    desk.open(path)
    return f"You are now in {path.name}. {original} stays as it was."


def _describe(desk: Desk) -> Dialogue:
    copies.describe(desk.file, (yield from _ask_description(desk)))
    return None


def _ask_description(desk: Desk) -> Asking[str]:
    about = ["A few words, such as: Repetition halved by 2035. They are printed on its tables."]
    return Question("FILES", "Description?", str, text=desk.file.description, about=about).ask()


def _back_up(desk: Desk) -> Dialogue:
    about = ["Name a folder, such as that of a memory stick, or a new file."]
    folder = str(desk.file.path.parent)
    where = yield from Question(
        "BACK UP", "To where?", os.path.expanduser, default=folder, about=about
    ).ask()
    path = yield from work("BACK UP", lambda _: copies.back_up(desk.file, where))
    return f"Backed up to {os.path.abspath(path)}"


def _restore(desk: Desk) -> Dialogue:
    path = desk.file.path
    newest = str(next(iter(copies.backups_of(path)), ""))
    backup = yield from ask_path(
        "RESTORE", "From which backup?", existing, [SUFFIX], default=newest
    )
    if not (yield from confirm("RESTORE", f"Put {path.name} back as it is in {backup}?")):
        return "Nothing was changed."
    said = yield from work("RESTORE", lambda _: copies.restore(path, backup))
    desk.open(path)
    return said


def _delete(desk: Desk) -> Dialogue:
    def accept(text: str) -> Path:
        with Projection(text) as file:
            return file.path

    path = yield from ask_path("DELETE", "Delete which file?", accept, [SUFFIX])
    if not (yield from confirm("DELETE", f"Delete {path} for good? It cannot be undone.")):
        return "Nothing was deleted."
    is_open = path.samefile(desk.file.path)
    copies.delete_file(path)
    if is_open:
        desk.close()
    return f"Deleted {path}."


def _reverse(word: str, reverse: Callable[[], str]) -> Asking[str]:
    return f"{word}: {(yield from work('HISTORY', lambda _: reverse()))}"


def _history(desk: Desk) -> Pager:
    history = desk.file.history

    def lines() -> list[str]:
        entries = history.entries(CHANGES_LISTED)
        return [entry.line() for entry in entries] or ["Nothing has been changed yet."]

    def step(word: str, reverse: Callable[[], str]) -> Dialogue:
        said = yield from _reverse(word, reverse)
        view.show(lines())
        return said

    view = Pager("HISTORY  Newest first", lines())
    view.actions = [
        Item("Undo", "Take back your latest change", lambda: step("Undone", history.undo)),
        Item("Redo", "Make an undone change again", lambda: step("Redone", history.redo)),
    ]
    return view
