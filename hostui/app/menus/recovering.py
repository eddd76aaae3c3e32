"""Going on after the open file was deleted, moved, replaced or overwritten."""

from functools import partial
from pathlib import Path

from engine.files import copies
from engine.store.projection import SUFFIX, Projection, projection_path
from hostui.app.desk import Desk
from hostui.app.grid.grid import held_entries
from hostui.app.grid.state import GridState
from hostui.app.menus import edit, opening
from hostui.app.menus.dashboard import top_lines
from hostui.app.views.lines import Line, Style, paragraph, with_height
from hostui.app.views.menu import Menu, MenuItem
from hostui.app.views.pager import Pager
from hostui.app.views.paths import ask_path
from hostui.app.views.view import Dialogue, Done, Outcome
from hostui.app.views.work import work
from labels.messages import plural, say


def menu(desk: Desk, *, can_copy: bool) -> Menu:
    """Make the menu that stands in for the main one."""
    items = [
        MenuItem(
            "Reopen", "Open the file that has this name now", lambda: _go_on(desk, desk.file.path)
        ),
        MenuItem("Open", "Open a file by its name", lambda: _open_by_name(desk)),
        MenuItem("Quit", "Leave", Done),
    ]
    if can_copy:
        about = "Save the file as you had it, and go on in the copy"
        items.insert(0, MenuItem("Save a copy", about, lambda: _save_copy(desk)))
    return Menu("", items, partial(_draw, desk, can_copy))


def _draw(desk: Desk, can_copy: bool, columns: int, rows: int) -> list[Line]:
    lines = [*top_lines(f"HOST  {desk.file.path.name}", "", columns), ""]
    if loss := desk.file.loss:
        if can_copy:
            warning = "Unless it was only moved, the file as you had it is gone once you leave it."
        else:
            warning = "What you saved earlier may be missing from it. Look under Files, History."
        lines += [*paragraph(str(loss), columns, Style.TROUBLE), ""]
        lines += [*paragraph(warning, columns), ""]
    if desk.stranded:
        kept = plural(
            len(desk.stranded.ledger.held),
            "Your {count:,} entry of {variable} is kept, for the file that you choose:",
            "Your {count:,} entries of {variable} are kept, for the file that you choose:",
            variable=desk.stranded.variable.name,
        )
        lines += paragraph("\n".join([kept, *held_entries(desk.stranded)]), columns)
    return with_height(lines, rows)


def _save_copy(desk: Desk) -> Dialogue:
    path = yield from opening.ask_new_name()
    yield from work("SAVE A COPY", lambda _: copies.save_as(desk.file, path))
    return _go_on(desk, path)


def _open_by_name(desk: Desk) -> Dialogue:
    def accept(text: str) -> Path:
        Projection(text, verify=False).close()
        return projection_path(text)

    path = yield from ask_path("OPEN", "Open which file?", accept, [SUFFIX])
    return _go_on(desk, path)


def _go_on(desk: Desk, path: Path) -> Outcome:
    """Open a file, and put the entries that were kept in its grid. They are not stored yet."""
    old_bookmark = desk.bookmark
    desk.open(path)
    old_bookmark.clear()
    desk.bookmark.left_at = None
    stranded, desk.stranded = desk.stranded, None
    if stranded is None:
        return say("You are now in {path}.", path=path)
    if not _has_the_same_cells(desk.file, stranded):
        title = say("NOT STORED  This file has other cells of {name}", name=stranded.variable.name)
        return Pager(title, held_entries(stranded))
    grid = edit.grid_of(desk, desk.file.variables[stranded.variable.name])
    grid.state.take_over(stranded)
    return grid


def _has_the_same_cells(file: Projection, state: GridState) -> bool:
    """Tell whether each held entry would mean the same here: region 3 may be another school."""
    if file.variables.get(state.variable.name) != state.variable:
        return False
    pairs = list(
        zip(file.dimensions_of(state.variable), state.position.dimensions.values(), strict=True)
    )
    return all(
        level in here.levels and here.label(level) == there.label(level)
        for cell in state.ledger.held
        for level, (here, there) in zip(cell, pairs, strict=True)
    )
