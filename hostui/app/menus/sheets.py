"""The sheets to key: their list on the home screen, and opening one at the right cell."""

from functools import partial

from engine.editing.dimension_changes import set_dimension
from engine.editing.levels import typed_year
from engine.editing.sheets import Sheet, SheetPlace, place_of, sheets
from hostui.app.desk import Desk
from hostui.app.menus import edit
from hostui.app.views.lines import Line, Span, Style
from hostui.app.views.picker import PickerEntry, pick
from hostui.app.views.question import Question
from hostui.app.views.scrolling import scroll_to_cursor
from hostui.app.views.view import Asking, Dialogue
from labels.text import shorten

UNFINISHED = ("to key", "begun")


class SheetList:
    """The sheets of the open file, and the one that Enter opens."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._sheets: list[Sheet] = []
        self._read_at: object = None
        self._seen: set[tuple[object, str]] = set()  # Opened, or passed over with the arrows.
        self._chosen = ""  # With the arrows.

    @property
    def sheets(self) -> list[Sheet]:
        file = self._desk.file
        if (now := (file, file.revision)) != self._read_at:
            self._sheets, self._read_at = sheets(file), now
        return self._sheets

    @property
    def is_shown(self) -> bool:
        """Whether the home screen lists the sheets, as it does until those needed are keyed."""
        return any(sheet.state in UNFINISHED for sheet in self.sheets)

    @property
    def next(self) -> Sheet | None:
        """The sheet that was chosen, or else the first that is not keyed and was not opened."""
        chosen = [sheet for sheet in self.sheets if sheet.variable == self._chosen]
        unseen = [
            sheet
            for sheet in self.sheets
            if sheet.state != "keyed" and (self._desk.file, sheet.variable) not in self._seen
        ]
        unfinished = [sheet for sheet in self.sheets if sheet.state in UNFINISHED]
        return next(iter(chosen + unseen + unfinished), None)

    def move(self, step: int) -> None:
        position = self.sheets.index(self.next) + step if self.next else 0
        self._chosen = self.sheets[position % len(self.sheets)].variable

    def lines(self, columns: int, rows: int) -> list[Line]:
        """Draw as many of the sheets as fit, with the next one among them."""
        cursor = self.sheets.index(self.next) if self.next else 0
        first = scroll_to_cursor(0, cursor, rows, len(self.sheets))
        lines: list[Line] = []
        for sheet in self.sheets[first : first + rows]:
            text = shorten(sheet.line(), columns - 2)
            if sheet == self.next:
                lines.append([Span("> "), Span(text, Style.CHOSEN)])
            else:
                lines.append(
                    [Span(f"  {text}", Style.GREEN if sheet.state == "keyed" else Style.PLAIN)]
                )
        return lines

    def open(self) -> Dialogue:
        """Open the next sheet. If the home screen does not list them, ask for one."""
        sheet = self.next
        if sheet is None or not self.is_shown:
            entries = [
                PickerEntry(each.variable, f"{each.title}: {each.gives}", each.state)
                for each in self.sheets
            ]
            sheet = self.sheets[(yield from pick("SHEETS  Which one?", entries))]
        file = self._desk.file
        passed = self.sheets[: self.sheets.index(sheet) + 1]
        self._seen.update((file, each.variable) for each in passed)
        self._chosen = ""
        place = place_of(file, sheet.variable)
        if place.asks_year:
            place = yield from self._at_year_asked(sheet, place)
        return edit.grid_at(
            self._desk, file.variables[sheet.variable], place.cell, place.school_levels
        )

    def _at_year_asked(self, sheet: Sheet, place: SheetPlace) -> Asking[SheetPlace]:
        """Ask which year a sheet is for, and widen the file to it."""
        file = self._desk.file
        period = file.dimensions["PERIOD"]
        question = Question(
            f"{sheet.variable}  {sheet.title}", "Of which year?", partial(typed_year, period)
        )
        year = yield from question.ask()
        if year not in period.levels:
            wider = period.covering([year])
            set_dimension(file, period.name, first=str(wider.start), last=str(wider.last))
        return place._replace(cell=(year, *place.cell[1:]))
