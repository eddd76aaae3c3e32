"""Files: moving figures in and out, scenarios, backups, and the history."""

import os
from contextlib import nullcontext
from pathlib import Path

from engine.evidence.next_year import EXPECTED
from engine.files import copies, restoring
from engine.files.exporting import export_file
from engine.progress import Progress
from engine.store.journals import about_earlier_journal
from engine.store.projection import SUFFIX, Projection, projection_path
from hostui.app.desk import Desk
from hostui.app.menus import edit, importing, opening
from hostui.app.menus.next_year import next_year
from hostui.app.menus.printing import ask_output
from hostui.app.views.menu import Backdrop, Menu, MenuItem
from hostui.app.views.pager import Pager
from hostui.app.views.paths import ask_path, existing
from hostui.app.views.question import Question, confirm
from hostui.app.views.view import Asking, Dialogue
from hostui.app.views.work import work
from labels.messages import say, sentences

CHANGES_LISTED = 2000


def menu(desk: Desk, behind: Backdrop) -> Menu:
    items = [
        MenuItem("Import", "Read a variable from a CSV file or a workbook", lambda: _import(desk)),
        MenuItem("Export", "Write a variable to a CSV file", lambda: _export(desk)),
        MenuItem(
            "Workbook",
            "Write a blank workbook for a school to fill in",
            lambda: _blank_workbook(desk),
        ),
        MenuItem("New", "Make an empty file", lambda: opening.make_new(desk)),
        MenuItem("Open", "Open another file", lambda: opening.open_by_name(desk)),
        MenuItem(
            "Sample", "Make a file with a model's sample figures", lambda: opening.make_sample(desk)
        ),
        MenuItem(
            "save As", "Copy this file as a scenario, and go on in the copy", lambda: _save_as(desk)
        ),
        MenuItem(
            "Caption", "Change the description printed on its tables", lambda: _describe(desk)
        ),
        MenuItem("Back up", "Make a dated copy of this file", lambda: _back_up(desk)),
        MenuItem("Restore", "Go back to a backup", lambda: _restore(desk)),
        MenuItem("Delete", "Delete a projection file", lambda: _delete(desk)),
        MenuItem(
            "History",
            "List the changes to this file, to undo and redo them",
            lambda: _history(desk),
        ),
        MenuItem("Undo", "Take back your last change", lambda: _undo(desk)),
    ]
    if EXPECTED in desk.file.model.variables:
        about = "Add the new school census, and move the plan on a year"
        items.append(MenuItem("next Year", about, lambda: next_year(desk)))
    return Menu("Files", items, behind)


def _import(desk: Desk) -> Dialogue:
    variable = yield from edit.pick_variable(desk.file, "IMPORT  Into which variable?")
    return (yield from importing.import_(desk, variable))


def _blank_workbook(desk: Desk) -> Dialogue:
    variable = yield from edit.pick_variable(desk.file, "BLANK WORKBOOK  For which variable?")
    return (yield from importing.blank(desk, variable))


def _export(desk: Desk) -> Dialogue:
    file = desk.file
    variable = yield from edit.pick_variable(file, "EXPORT  Which variable?")
    name = variable.name
    path = yield from ask_output(desk, "Export to which file?", name.lower(), (".csv",))

    def export(progress: Progress) -> str:
        bom = desk.settings.has_bom
        return export_file(
            file, name, path, entered_only=False, overwrite=True, bom=bom, progress=progress
        )

    return (yield from work("EXPORT", export))


def _save_as(desk: Desk) -> Dialogue:
    path = yield from opening.ask_new_name()
    description = yield from _ask_description(desk)
    yield from work("SAVE AS", lambda _: copies.save_as(desk.file, path, description))
    original = desk.file.path.name
    desk.open(path)
    moved = say(
        "You are now in {copy}. {original} stays as it was.", copy=path.name, original=original
    )
    return sentences(moved, about_earlier_journal(path))


def _describe(desk: Desk) -> Dialogue:
    description = yield from _ask_description(desk)
    copies.describe(desk.file, description)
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
    return say("Backed up to {path}", path=os.path.abspath(path))


def _restore(desk: Desk) -> Dialogue:
    path = desk.file.path
    newest, remarks = yield from work("RESTORE", lambda _: restoring.newest_sound_backup(path))
    backup = yield from ask_path(
        "RESTORE",
        "From which backup?",
        lambda text: existing(str(projection_path(text))),
        [SUFFIX],
        default=str(newest or ""),
        about=[remarks],
    )
    question = say("Put {file} back as it is in {backup}?", file=path.name, backup=backup)
    if not (yield from confirm("RESTORE", question)):
        return "Nothing was changed."
    with desk.file_closed():
        return (yield from work("RESTORE", lambda _: restoring.restore(path, backup)))


def _delete(desk: Desk) -> Dialogue:
    def accept(text: str) -> Path:
        with Projection(text, verify=False) as file:
            return file.path

    path = yield from ask_path("DELETE", "Delete which file?", accept, [SUFFIX])
    question = say("Delete {path} for good? It cannot be undone.", path=path)
    if not (yield from confirm("DELETE", question)):
        return "Nothing was deleted."
    is_open = os.path.realpath(path) == os.path.realpath(desk.file.path)
    with desk.file_closed() if is_open else nullcontext():
        copies.delete_file(path)
    return say("Deleted {path}.", path=path)


def _undo(desk: Desk) -> Asking[str]:
    summary = yield from work("HISTORY", lambda _: desk.file.history.undo())
    return say("Undone: {summary}", summary=summary)


def _redo(desk: Desk) -> Asking[str]:
    summary = yield from work("HISTORY", lambda _: desk.file.history.redo())
    return say("Redone: {summary}", summary=summary)


def _history(desk: Desk) -> Pager:
    def lines() -> list[str]:
        entries = desk.file.history.entries(CHANGES_LISTED)
        return [entry.line() for entry in entries] or ["Nothing has been changed yet."]

    def then_list_again(change: Asking[str]) -> Dialogue:
        message = yield from change
        view.show(lines())
        return message

    view = Pager("HISTORY  Newest first", lines())
    view.actions = [
        MenuItem("Undo", "Take back your latest change", lambda: then_list_again(_undo(desk))),
        MenuItem("Redo", "Make an undone change again", lambda: then_list_again(_redo(desk))),
    ]
    return view
