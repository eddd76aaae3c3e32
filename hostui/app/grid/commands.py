"""The grid's menu, and the commands on it that move about."""

from typing import TYPE_CHECKING

from engine.editing.levels import recogniser
from engine.editing.structure import set_dimension
from engine.refusal import Refusal
from hostui.app.grid import blocks
from hostui.app.views.menu import Item, Menu
from hostui.app.views.question import Question, choose, confirm
from hostui.app.views.view import Dialogue
from hostui.app.views.work import work
from labels import Dimension, fold

if TYPE_CHECKING:
    from hostui.app.grid.grid import Grid


def menu(grid: "Grid") -> Menu:
    items = [
        Item("Go to", "Jump to a year, a grade or a region", lambda: _go_to(grid)),
        Item("Pivot", "Choose what runs down and across", lambda: _pivot(grid)),
        Item("Fill right", "Copy this value to the end of its row", lambda: blocks.fill(grid)),
        Item("Interpolate", "Fill a gap with a straight line", lambda: blocks.interpolate(grid)),
        Item("grOw", "Grow this value by a percentage a column", lambda: blocks.grow(grid)),
        Item("Clear", "Remove entries. Computed values stay", lambda: blocks.clear(grid)),
        Item("Undo", "Take back your last change (Ctrl+Z)", lambda: undo(grid)),
        Item("Redo", "Make an undone change again (Ctrl+Y)", lambda: redo(grid)),
        Item("iMport", "Read this variable from a file", grid.importing),
        Item("Explain", "Show where this cell's value came from (Ctrl+E)", grid.explain),
    ]
    if grid.ledger.held:
        items.append(Item("Next !", "Go to an entry that was not stored", lambda: _next_held(grid)))
    if grid.ledger.unsaved:
        items.append(Item("Save", "Try again to store the entries marked !", lambda: _save(grid)))
    return Menu("", items, grid.draw)


def undo(grid: "Grid") -> Dialogue:
    summary, cell = yield from work("UNDO", lambda _: grid.ledger.undo())
    if cell is not None:
        grid.position.go(cell)
    grid.keying.settle()
    return f"Undone: {summary}"


def redo(grid: "Grid") -> Dialogue:
    summary = yield from work("REDO", lambda _: grid.file.history.redo())
    return f"Redone: {summary}"


def _save(grid: "Grid") -> None:
    grid.keying.saved = grid.ledger.save()


def _next_held(grid: "Grid") -> None:
    cells, here = list(grid.ledger.held), grid.position.cell
    grid.position.go(cells[(cells.index(here) + 1) % len(cells) if here in cells else 0])
    grid.keying.settle()


def _go_to(grid: "Grid") -> Dialogue:
    position = grid.position
    dimensions = [d for d in (position.down, position.across, *position.paged) if d]
    if not dimensions:
        return f"{grid.variable.name} has only this one cell."

    def accept(text: str) -> dict[str, int]:
        try:
            return dict([_find(dimensions, text)])
        except ValueError:
            found: dict[str, int] = {}
            for part in text.split(","):
                found.update([_find([d for d in dimensions if d.name not in found], part)])
            return found

    about = [f"Name one level or several, such as {position.name(position.cell, whole=True)}."]
    levels = yield from Question("", "Go to", accept, about=about, behind=grid.draw).ask()
    period = position.dimensions.get("PERIOD")
    if period and (year := levels.get("PERIOD", period.start)) not in period.levels:
        question = f"The file runs from {period.outline()}. Widen it to {period.key(year)}?"
        if not (yield from confirm("", question, default=True, behind=grid.draw)):
            return None
        first, last = (
            str(period.key(at)) for at in (min(year, period.start), max(year, period.last))
        )
        set_dimension(grid.file, period.name, first=first, last=last)
        position.follow(grid.file.dimensions_of(grid.variable))
    position.go(tuple((position.at | levels).values()))
    grid.keying.settle()
    return None


def _find(dimensions: list[Dimension], text: str) -> tuple[str, int]:
    """A level by its label, or by the start of its name."""
    for dimension in dimensions:
        level = recogniser(dimension).level(text)
        in_time = dimension.kind == "time" and dimension.lowest <= (level or 0) <= dimension.highest
        if level is not None and (level in dimension.levels or in_time):
            return dimension.name, level
    for dimension in dimensions if (start := fold(text)) else ():
        for level in dimension.levels:
            if not start.isdigit() and fold(dimension.label(level)).startswith(start):
                return dimension.name, level
    outlines = "; ".join(f"{dimension.name} has {dimension.outline()}" for dimension in dimensions)
    raise ValueError(f"There is no level {text.strip()!r}. {outlines}")


def _pivot(grid: "Grid") -> Dialogue:
    position = grid.position
    names = {name: d.description for name, d in position.dimensions.items() if d.count > 1}
    if not names:
        raise Refusal(f"{grid.variable.name} has only this one cell.")
    usual = position.down.name if position.down and position.down.name in names else ""
    down = yield from choose("", "What runs down?", names, usual, behind=grid.draw)
    del names[down]
    across = next(iter(names), "")
    if len(names) > 1:
        usual = next(
            (d.name for d in (position.across, position.down) if d and d.name in names), ""
        )
        across = yield from choose("", "What runs across?", names, usual, behind=grid.draw)
    position.pivot(down, across)
    grid.keying.settle()
    return None
