"""The grid's menu, and the commands on it that move about."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from engine.editing.dimension_changes import set_dimension
from engine.editing.levels import recogniser
from engine.refusal import Refusal
from hostui.app.grid import blocks
from hostui.app.grid.state import GridState
from hostui.app.grid.targets import set_target
from hostui.app.views.menu import Backdrop, Menu, MenuItem
from hostui.app.views.question import Question, choose, confirm
from hostui.app.views.view import Asking, Dialogue, Outcome
from hostui.app.views.work import work
from labels import Dimension, fold
from labels.messages import say


def menu(
    state: GridState,
    behind: Backdrop,
    import_: Callable[[], Outcome],
    explain: Callable[[], Outcome],
) -> Menu:
    go_to = partial(_go_to, state, behind)
    pivot = partial(_pivot, state, behind)
    fill_right = partial(blocks.fill_right, state, behind)
    interpolate = partial(blocks.interpolate, state, behind)
    grow = partial(blocks.grow, state, behind)
    clear = partial(blocks.clear, state, behind)
    items = [
        MenuItem("Go to", "Jump to a year, a grade or a region", go_to),
        MenuItem("Pivot", "Choose what runs down and across", pivot),
        MenuItem("Fill right", "Copy this value to the end of its row", fill_right),
        MenuItem("Interpolate", "Fill a gap with a straight line", interpolate),
        MenuItem("grOw", "Grow this value by a percentage a column", grow),
        MenuItem("Clear", "Remove entries. Computed values stay", clear),
        MenuItem("Undo", "Take back your last change (Ctrl+Z)", lambda: undo(state)),
        MenuItem("Redo", "Make an undone change again (Ctrl+Y)", lambda: redo(state)),
        MenuItem("iMport", "Read this variable from a file", import_),
        MenuItem("Explain", "Show where this cell's value came from (Ctrl+E)", explain),
    ]
    if state.takes_targets:
        about = "Set many targets at once, such as half of today's by 2032"
        items.append(MenuItem("Target", about, partial(set_target, state, behind)))
    if state.ledger.held:
        next_held = partial(_go_to_next_held, state)
        items.append(MenuItem("Next !", "Go to an entry that was not stored", next_held))
    if state.ledger.unsaved:
        items.append(
            MenuItem("Save", "Try again to store the entries marked !", lambda: _save(state))
        )
    return Menu("", items, behind)


def undo(state: GridState) -> Dialogue:
    undone = yield from work("UNDO", lambda _: state.ledger.undo())
    if undone.cell is not None:
        state.position.go_to(undone.cell)
    state.keying.restart()
    return undone.message


def redo(state: GridState) -> Dialogue:
    summary = yield from work("REDO", lambda _: state.file.history.redo())
    return say("Redone: {summary}", summary=summary)


def _save(state: GridState) -> None:
    state.keying.just_saved = state.ledger.save()


def _go_to_next_held(state: GridState) -> None:
    cells = list(state.ledger.held)
    here = state.position.cell
    following = cells.index(here) + 1 if here in cells else 0
    state.jump_to(cells[following % len(cells)])


def _go_to(state: GridState, behind: Backdrop) -> Dialogue:
    """Ask for a cell and go there. A year outside the file widens it, if the user agrees."""
    position = state.position
    dimensions = position.shown + position.paged
    if not dimensions:
        return _only_one_cell(state)
    example = position.name(position.cell, with_page=True)
    about = [say("Name one level or several, such as {example}.", example=example)]
    accept = partial(_find_levels, dimensions)
    levels = yield from Question("", "Go to", accept, about=about, behind=behind).ask()
    if "PERIOD" in levels and not (yield from _reach_year(state, behind, levels["PERIOD"])):
        return None
    state.jump_to(tuple((position.levels | levels).values()))
    return None


def _reach_year(state: GridState, behind: Backdrop, year: int) -> Asking[bool]:
    """Offer to widen the file if it lacks this year. Return whether it has the year now."""
    period = state.position.dimensions["PERIOD"]
    if year in period.levels:
        return True
    question = say(
        "The file runs from {years}. Widen it to {year}?",
        years=period.outline(),
        year=period.key(year),
    )
    if not (yield from confirm("", question, default=True, behind=behind)):
        return False
    first = period.key(min(year, period.start))
    last = period.key(max(year, period.last))
    set_dimension(state.file, period.name, first=str(first), last=str(last))
    state.position.follow(state.file.dimensions_of(state.variable))
    return True


def _find_levels(dimensions: list[Dimension], text: str) -> dict[str, int]:
    """Read one level, whose label may hold commas, or else several with commas between."""
    with suppress(ValueError):
        name, level = _find_level(dimensions, text)
        return {name: level}
    levels: dict[str, int] = {}
    for part in text.split(","):
        remaining = [dimension for dimension in dimensions if dimension.name not in levels]
        name, level = _find_level(remaining, part)
        levels[name] = level
    return levels


def _find_level(dimensions: list[Dimension], text: str) -> tuple[str, int]:
    """Find a level by its label, or by the start of its name. Return its dimension's name too."""
    for dimension in dimensions:
        level = recogniser(dimension).level(text)
        if level is None:
            continue
        can_be_added = dimension.kind == "time" and dimension.lowest <= level <= dimension.highest
        if level in dimension.levels or can_be_added:
            return dimension.name, level
    start = fold(text)
    if start and not start.isdigit():
        for dimension in dimensions:
            for level in dimension.levels:
                if fold(dimension.label(level)).startswith(start):
                    return dimension.name, level
    outlines = "; ".join(
        say("{dimension} has {levels}", dimension=dimension.name, levels=dimension.outline())
        for dimension in dimensions
    )
    raise ValueError(
        say("There is no level {text!r}. {outlines}", text=text.strip(), outlines=outlines)
    )


def _pivot(state: GridState, behind: Backdrop) -> Dialogue:
    position = state.position
    choices = {
        name: dimension.description
        for name, dimension in position.dimensions.items()
        if dimension.count > 1
    }
    if not choices:
        raise Refusal(_only_one_cell(state))

    def first_on_offer(*dimensions: Dimension | None) -> str:
        for dimension in dimensions:
            if dimension and dimension.name in choices:
                return dimension.name
        return ""

    default = first_on_offer(position.down)
    down = yield from choose("", "What runs down?", choices, default, behind=behind)
    del choices[down]
    if len(choices) > 1:
        default = first_on_offer(position.across, position.down)
        across = yield from choose("", "What runs across?", choices, default, behind=behind)
    else:
        across = next(iter(choices), "")
    position.pivot(down, across)
    state.keying.restart()
    return None


def _only_one_cell(state: GridState) -> str:
    return say("{variable} has only this one cell.", variable=state.variable.name)
