"""The grid and the entry being typed into it, as views."""

from collections.abc import Callable
from contextlib import suppress

from engine.notation.numbers import DecimalMark
from engine.refusal import Refusal, counted
from engine.reports.reference import about_variable
from engine.store.projection import Projection
from engine.store.variable import Variable
from hostui.app.grid import blocks, commands
from hostui.app.grid.drawing import Drawing
from hostui.app.grid.keying import MOVES, Keying
from hostui.app.grid.ledger import Held, Ledger
from hostui.app.grid.position import Cell, Position
from hostui.app.memory import Bookmark, Place
from hostui.app.views.lines import Line
from hostui.app.views.question import confirm
from hostui.app.views.typing import LONGEST
from hostui.app.views.view import Dialogue, Done, Outcome, View

HELP = [
    "Type a figure and press Enter. It is saved at once, and the cursor moves down, then to the "
    "top of the next column. Enter alone skips a cell. An entry may be 1,234, 12.5% or "
    "=1200*1.03. In a rate, 12.5 is 12.5%.",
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


class Grid(View):
    def __init__(
        self,
        file: Projection,
        variable: Variable,
        bookmark: Bookmark,
        decimal: DecimalMark,
        importing: Callable[[], Dialogue],
        explaining: Callable[[Cell], View],
    ) -> None:
        self.file, self.variable, self.importing = file, variable, importing
        self.position = Position(file.dimensions_of(variable))
        self.ledger = Ledger(file, variable, decimal)
        self.keying = Keying(self.position, self.ledger)
        self.drawing = Drawing(file, variable, self.position, self.ledger, self.keying)
        self._bookmark, self._explaining = bookmark, explaining

    def explain(self) -> View:
        return self._explaining(self.position.cell)

    def resume(self, place: Place) -> None:
        self.position.pivot(place.down, place.across)
        self.position.go(place.cell)
        for cell, text in place.held:
            self.ledger.held[tuple(cell)] = Held(text, "type it again.", valid=False)

    def draw(self, columns: int, rows: int, typed: str | None = None) -> list[Line]:
        self._follow_the_file()
        self._mark_the_place()
        return self.drawing.draw(columns, rows, typed)

    def press(self, key: str) -> Outcome:
        self._follow_the_file()
        self.keying.saved = False
        actions: dict[str, Callable[[], Outcome]] = {
            "/": lambda: commands.menu(self),
            "ctrl+e": self.explain,
            "ctrl+z": lambda: commands.undo(self),
            "ctrl+y": lambda: commands.redo(self),
        }
        if key in actions:
            return actions[key]()
        if len(key) == 1 and key != " ":
            return Entry(self, key)
        if key == "delete" and not self.keying.is_past_end:
            self.keying.enter("")
        self.move(key, after_entry=False)
        return None

    def move(self, key: str, *, after_entry: bool) -> None:
        if key == "enter":
            self.keying.next_cell()
        elif key == "tab" and (after_entry or self.keying.row_start is not None):
            self.keying.next_in_row()
        elif key in ("tab", "backtab"):
            self.keying.turn_page(1 if key == "tab" else -1)
        elif key in MOVES:
            self.keying.move(key, self.drawing.rows_shown)
        self._mark_the_place()

    def paste(self, text: str) -> Outcome:
        return blocks.paste(self, text)

    def leave(self) -> Outcome:
        self.ledger.save()
        return self._leave_unsaved() if self.ledger.unsaved else self._close()

    def keys(self) -> str:
        what = "text" if self.variable.is_text else "number"
        return f"Type a {what}, Enter    /: commands    ^Z: undo    * computed    Esc: back"

    def help(self) -> list[str]:
        return [" ".join(about_variable(self.file.model, self.variable)), *HELP]

    def _leave_unsaved(self) -> Dialogue:
        count = counted(len(self.ledger.unsaved), "cell")
        question = f"{count} could not be saved. Leave, and lose what you typed there?"
        return self._close() if (yield from confirm("", question, behind=self.draw)) else None

    def _close(self) -> Done:
        self._bookmark.clear()
        lost = [
            f"{self.position.name(c, whole=True)}: {h.text}" for c, h in self.ledger.held.items()
        ]
        lost += [f"after the last cell: {text}" for text in self.keying.spilled]
        more = f"; and {len(lost) - 5:,} more" * (len(lost) > 5)
        return Done(
            f"NOT STORED in {self.variable.name}: {'; '.join(lost[:5])}{more}." * bool(lost)
        )

    def _follow_the_file(self) -> None:
        with suppress(Refusal):
            dimensions = self.file.dimensions_of(self.variable)
            held = self.position.dimensions.values()
            if any(new is not old for new, old in zip(dimensions, held, strict=True)):
                self.position.follow(dimensions)

    def _mark_the_place(self) -> None:
        down, across = (d.name if d else "" for d in (self.position.down, self.position.across))
        held = [(cell, entry.text) for cell, entry in self.ledger.held.items()]
        self._bookmark.keep(Place(self.variable.name, down, across, self.position.cell, held))


class Entry(View):
    """Any key that moves the cursor stores the entry first."""

    def __init__(self, grid: Grid, text: str) -> None:
        self._grid, self._text = grid, text

    def draw(self, columns: int, rows: int) -> list[Line]:
        return self._grid.draw(columns, rows, self._text)

    def press(self, key: str) -> Outcome:
        if key in ("enter", "tab", "backtab", *MOVES):
            self._grid.keying.enter(self._text.strip())
            self._grid.move(key, after_entry=True)
            return Done()
        if key in ("backspace", "delete"):
            self._text = self._text[:-1]
        elif len(key) == 1:
            self._text = (self._text + key)[:LONGEST]
        return Done() if not self._text or key in ("ctrl+u", "ctrl+z") else None

    def paste(self, text: str) -> Outcome:
        if "\t" in text or "\n" in text.strip():
            return "Nothing was pasted. Finish this entry with Enter or Esc, then paste the block."
        self._text = (self._text + text.strip())[:LONGEST]
        return None

    @property
    def is_typing(self) -> bool:
        return True

    def keys(self) -> str:
        return self._grid.keys()

    def help(self) -> list[str]:
        return self._grid.help()
