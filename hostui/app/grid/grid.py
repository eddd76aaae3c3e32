"""The grid and the entry being typed into it, as views."""

from collections.abc import Callable
from contextlib import suppress

from engine.refusal import Refusal
from engine.reports.reference import about_variable
from hostui.app.grid import blocks, commands
from hostui.app.grid.drawing import Drawing
from hostui.app.grid.keying import MOVES
from hostui.app.grid.ledger import HeldEntry
from hostui.app.grid.position import Cell
from hostui.app.grid.state import GridState
from hostui.app.user_state import Bookmark, GridPlace
from hostui.app.views.line_editor import LONGEST_TEXT
from hostui.app.views.lines import Line, key_line
from hostui.app.views.question import confirm
from hostui.app.views.view import Dialogue, Done, Outcome, View
from labels.messages import plural, say

MOST_LOST_ENTRIES_NAMED = 5

HELP = [
    "Type a figure and press Enter. It is saved at once, and the cursor moves down, then to the "
    "top of the next column. Enter alone skips a cell. An entry may be 1,234, 12.5% or "
    "=1200*1.03. In a rate, 12.5 is 12.5%, and so is =25/2.",
    "An entry that is refused stays in its cell, marked !, and the cursor moves on as usual.",
    "Arrows, PgUp, PgDn   Move. Home is the first cell and End the last\n"
    "Tab, Shift+Tab       The next or previous page, such as the other sex\n"
    "Tab after a figure   Key along the row; Enter starts the next row\n"
    "Delete               Clear the entry. A computed value shows again\n"
    "Ctrl+Z, Ctrl+Y       Undo and redo\n"
    "Ctrl+E               Explain where this cell's value came from\n"
    "/                    Go to, pivot, fill, interpolate, grow, clear, import",
    "A value marked * was computed. Type over it to pin it: no run changes what you entered. "
    "A block copied from a spreadsheet can be pasted at the cursor.",
]
ABOUT_TARGETS = (
    "A value that you type in a later year is a target, marked >. The path runs straight to it "
    "from the last known value, on to any later target, and then holds. / T sets many at once."
)


class Grid(View):
    """A variable's cells, with a cursor. `import_` and `explain` lead to the menus' own screens."""

    def __init__(
        self,
        state: GridState,
        bookmark: Bookmark,
        import_: Callable[[], Dialogue],
        explain: Callable[[Cell], View],
    ) -> None:
        self.state = state
        self._drawing = Drawing(state)
        self._bookmark = bookmark
        self._import = import_
        self._explain_cell = explain

    def resume(self, place: GridPlace) -> None:
        """Go back to a bookmarked place, and mark the entries that were not stored then."""
        self.state.position.pivot(place.down, place.across)
        self.state.position.go_to(place.cell)
        for cell, text in place.held:
            self.state.ledger.held[tuple(cell)] = HeldEntry(text, "type it again.", is_valid=False)

    def draw(self, columns: int, rows: int, typed: str | None = None) -> list[Line]:
        self._follow_dimensions()
        self._keep_bookmark()
        return self._drawing.draw(columns, rows, typed)

    def press(self, key: str) -> Outcome:
        self._follow_dimensions()
        keying = self.state.keying
        keying.just_saved = False
        if key == "/":
            return commands.menu(self.state, self.draw, self._import, self._explain)
        if key == "ctrl+e":
            return self._explain()
        if key == "ctrl+z":
            return commands.undo(self.state)
        if key == "ctrl+y":
            return commands.redo(self.state)
        if len(key) == 1 and key != " ":
            return CellEntry(self, key)
        if key == "delete" and not keying.is_past_end:
            keying.enter("")
        self._move(key, after_entry=False)
        return None

    def finish_entry(self, text: str, key: str) -> None:
        """Store an entry, and move as the key that ended it says."""
        self.state.keying.enter(text)
        self._move(key, after_entry=True)

    def paste(self, text: str) -> Outcome:
        return blocks.paste(self.state, self.draw, text)

    def leave(self) -> Outcome:
        self.state.ledger.save()
        if self.state.ledger.unsaved:
            return self._confirm_leaving()
        return self._close()

    def keys(self) -> str:
        typing = "Type a text, Enter" if self.state.variable.is_text else "Type a number, Enter"
        marks = "> target" if self.state.takes_targets else "* computed"
        return key_line(typing, "/: commands", "^Z: undo", marks, "Esc: back")

    def help(self) -> list[str]:
        about = about_variable(self.state.file.model, self.state.variable)
        return [" ".join(about), *([ABOUT_TARGETS] if self.state.takes_targets else []), *HELP]

    def _explain(self) -> View:
        return self._explain_cell(self.state.position.cell)

    def _move(self, key: str, *, after_entry: bool) -> None:
        keying = self.state.keying
        if key == "enter":
            keying.next_cell()
        elif key == "tab" and (after_entry or keying.is_along_rows):
            keying.next_in_row()
        elif key == "tab":
            keying.turn_page(1)
        elif key == "backtab":
            keying.turn_page(-1)
        elif key in MOVES:
            keying.move(key, self._drawing.rows_shown)
        self._keep_bookmark()

    def _confirm_leaving(self) -> Dialogue:
        question = plural(
            len(self.state.ledger.unsaved),
            "{count:,} cell could not be saved. Leave, and lose what you typed there?",
            "{count:,} cells could not be saved. Leave, and lose what you typed there?",
        )
        if (yield from confirm("", question, behind=self.draw)):
            return self._close()
        return None

    def _close(self) -> Done:
        self._bookmark.clear()
        return Done(_lost_entries_message(self.state))

    def _follow_dimensions(self) -> None:
        """Take up the file's dimensions if they have changed, and the file can be read."""
        position = self.state.position
        with suppress(Refusal):
            dimensions = self.state.file.dimensions_of(self.state.variable)
            pairs = zip(dimensions, position.whole.values(), strict=True)
            if any(new is not old for new, old in pairs):
                position.follow(dimensions)

    def _keep_bookmark(self) -> None:
        position = self.state.position
        place = GridPlace(
            variable=self.state.variable.name,
            down=position.down.name if position.down else "",
            across=position.across.name if position.across else "",
            cell=position.cell,
            held=[(cell, entry.text) for cell, entry in self.state.ledger.held.items()],
        )
        self._bookmark.keep(place)


class CellEntry(View):
    """The grid while an entry is typed. Any key that moves the cursor stores the entry first."""

    def __init__(self, grid: Grid, text: str) -> None:
        self._grid = grid
        self._text = text

    def draw(self, columns: int, rows: int) -> list[Line]:
        return self._grid.draw(columns, rows, self._text)

    def press(self, key: str) -> Outcome:
        if key in ("enter", "tab", "backtab", *MOVES):
            self._grid.finish_entry(self._text.strip(), key)
            return Done()
        if key in ("ctrl+u", "ctrl+z"):
            return Done()
        if key in ("backspace", "delete"):
            self._text = self._text[:-1]
        elif len(key) == 1:
            self._append(key)
        return None if self._text else Done()

    def paste(self, text: str) -> Outcome:
        if "\t" in text or "\n" in text.strip():
            return "Nothing was pasted. Finish this entry with Enter or Esc, then paste the block."
        self._append(text.strip())
        return None

    @property
    def is_typing(self) -> bool:
        return True

    def keys(self) -> str:
        return self._grid.keys()

    def help(self) -> list[str]:
        return self._grid.help()

    def _append(self, text: str) -> None:
        self._text = (self._text + text)[:LONGEST_TEXT]


def held_entries(state: GridState) -> list[str]:
    """List the entries that are not in the file, each with its cell."""
    return [
        f"{state.position.name(cell, with_page=True)}: {entry.text}"
        for cell, entry in state.ledger.held.items()
    ]


def _lost_entries_message(state: GridState) -> str:
    """List the entries that were never stored. The message is empty if there are none."""
    lost = held_entries(state)
    for text in state.keying.entries_past_end:
        lost.append(say("after the last cell: {entry}", entry=text))
    if not lost:
        return ""
    name = state.variable.name
    named = "; ".join(lost[:MOST_LOST_ENTRIES_NAMED])
    if len(lost) <= MOST_LOST_ENTRIES_NAMED:
        return say("NOT STORED in {variable}: {entries}.", variable=name, entries=named)
    return say(
        "NOT STORED in {variable}: {entries}; and {count:,} more.",
        variable=name,
        entries=named,
        count=len(lost) - MOST_LOST_ENTRIES_NAMED,
    )
