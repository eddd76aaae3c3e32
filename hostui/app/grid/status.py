"""The lines above and below the grid's cells: the title, the cursor's cell, and the warnings."""

import math
from contextlib import suppress

from engine.refusal import Refusal
from engine.running.states import out_of_date
from engine.store.contents import ENTERED
from engine.store.watch import Lost
from hostui.app.grid.page_figures import PageFigures
from hostui.app.grid.state import GridState
from hostui.app.views.lines import Line, Style, at_both_ends, heading, paragraph, widest_end
from labels.messages import plural, say, sentences
from labels.text import shorten, width

MOST_ROWS_IN_A_WARNING = 4
LONGEST_QUOTED_ENTRY = 20


class StatusLine:
    """The line under the title, which tells of the cursor's cell."""

    def __init__(self, state: GridState) -> None:
        self._state = state
        self._stale_modules: list[str] = []
        self._stale_at_revision: object = None

    def draw(self, figures: PageFigures, columns: int, long_entry: str | None) -> Line:
        """Draw the line. `long_entry` is one being typed that has outgrown its cell."""
        state = self._state
        position = state.position
        corner = "saved" if state.keying.just_saved else ""
        if state.keying.is_past_end:
            return at_both_ends(_end_of_sheet(state), corner, columns)

        name = position.name(position.cell) or state.variable.name
        if long_entry is not None:
            room = columns - width(name) - 2
            return shorten(f"{name}: {long_entry[-room:]}", columns)

        value = figures.value(*position.spot)
        if math.isnan(value):
            return at_both_ends(say("{cell}: empty", cell=name), corner, columns)

        origin = figures.origin(*position.spot)
        figure = state.show_exactly(value) if origin == ENTERED else state.show(value)
        if origin in state.file.model.modules and not corner:
            corner = "^E: explain"
        source = "target" if figures.is_target(*position.spot) else self._describe(origin)
        return at_both_ends(f"{name}: {figure}   {source}", corner, columns)

    def _describe(self, origin: str | None) -> str:
        if origin is None:
            return "default"
        if origin not in self._state.file.model.modules:
            return origin
        if origin in self._out_of_date():
            return say("computed by {module}, out of date", module=origin)
        return say("computed by {module}", module=origin)

    def _out_of_date(self) -> list[str]:
        """List the variable's modules that are out of date, as last seen if the file is locked."""
        file = self._state.file
        with suppress(Refusal):
            revision = file.revision
            if revision != self._stale_at_revision:
                self._stale_modules = out_of_date(file, [self._state.variable.name])
                self._stale_at_revision = revision
        return self._stale_modules


def title_line(state: GridState, columns: int) -> Line:
    """Draw the variable's name, the page, and what Tab does."""
    position = state.position
    labels = {each.name: each.label(position.levels[each.name]) for each in position.paged}
    if state.keying.is_along_rows:
        tab = "(Tab: right)"
    elif labels:
        tab = "(Tab: next)"
    else:
        tab = ""
    title = say(
        "EDIT  {name}  {description}",
        name=state.variable.name,
        description=state.variable.description,
    )
    page = _page_name(labels, room=widest_end(columns) - len(tab) - 2)
    return heading(title, f"{page}  {tab}", columns)


def _page_name(labels: dict[str, str], room: int) -> str:
    """Name a page by all its levels, so that no sheet is keyed into another. Long ones give way."""
    in_full = "  ".join(f"{name}: {label}" for name, label in labels.items())
    if width(in_full) <= room:
        return in_full
    for most in range(room, 1, -1):
        if width(brief := ", ".join(shorten(label, most) for label in labels.values())) <= room:
            return brief
    return in_full


def about_lines(state: GridState, columns: int) -> list[Line]:
    """Draw the variable's unit and help, under a blank line."""
    variable = state.variable
    unit = say("Unit: {unit}.", unit=state.unit) if variable.unit else ""
    return ["", *paragraph(sentences(unit, variable.help), columns)]


def warning_lines(state: GridState, columns: int) -> list[Line]:
    """Draw the warnings about entries that were not stored, if there are any."""
    warnings = []
    if loss := state.file.loss:
        warnings.append(_loss_warning(state, loss))
    elif state.ledger.held:
        warnings.append(_held_warning(state))
    if state.keying.entries_past_end:
        warnings.append(_past_end_warning(state.keying.entries_past_end))
    lines: list[Line] = []
    for warning in warnings:
        lines += paragraph(warning, columns, Style.TROUBLE)[:MOST_ROWS_IN_A_WARNING]
    return lines


def _end_of_sheet(state: GridState) -> str:
    if state.position.paged:
        return "End of this sheet. Tab: the next one. An arrow key: back into it."
    return "End of this sheet. An arrow key: back into it."


def _loss_warning(state: GridState, loss: Lost) -> str:
    count = plural(
        len(state.ledger.held),
        "NOT STORED: {count:,} cell marked ! in all.",
        "NOT STORED: {count:,} cells marked ! in all.",
    )
    advice = "Esc keeps what you typed, and asks how to go on."
    return sentences(count if state.ledger.held else "", loss.cause, advice)


def _held_warning(state: GridState) -> str:
    """Say why the entry under the cursor was not stored, or else the latest such entry."""
    held = state.ledger.held
    cell = state.position.cell
    if cell not in held:
        cell = next(reversed(held))
    name = state.position.name(cell, with_page=True) or state.variable.name
    cause = say("NOT STORED ({cell}): {reason}", cell=name, reason=held[cell].reason)
    count = ""
    if len(held) > 1:
        count = plural(
            len(held), "{count:,} cell marked ! in all.", "{count:,} cells marked ! in all."
        )
    advice = "/ S tries again." if held[cell].is_valid else "/ N goes there."
    return sentences(cause, count, advice)


def _past_end_warning(entries: list[str]) -> str:
    cause = plural(
        len(entries),
        "NOT STORED: {count:,} value after the last cell, from {first}.",
        "NOT STORED: {count:,} values after the last cell, from {first}.",
        first=entries[0][:LONGEST_QUOTED_ENTRY],
    )
    return sentences(cause, "Check the sheet for a skipped cell.")
