"""The fewest bytes that turn one screen into the next, using only what a VT100 knows."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from hostui.app.views.lines import Line, Style, spans
from labels.text import printable, spelled_in, width

# A character and its style. The second column of a wide character is a cell with no text.
ScreenCell = tuple[str, Style]
ScreenRow = tuple[ScreenCell, ...]

BLANK: ScreenCell = (" ", Style.PLAIN)
LONGEST_GAP_REWRITTEN = 4  # Writing so many unchanged cells again costs no more than a jump.
FEWEST_ROWS_SCROLLED = 3

CSI = "\x1b["  # It begins most commands.
CLEAR_SCREEN = "\x1b[m\x1b[r\x1b[2J"  # It resets the style and the scrolling region too.
ERASE_TO_END_OF_LINE = "\x1b[K"
RESET_SCROLLING_REGION = "\x1b[r"
SCROLL_UP = "\x1bD"
SCROLL_DOWN = "\x1bM"


class Cursor(NamedTuple):
    row: int
    column: int


class Scroll(NamedTuple):
    """The rows from `top` to `bottom`, both included, move by one."""

    top: int
    bottom: int
    is_up: bool


class Painter:
    """What the terminal shows, so that only the changes need be sent."""

    def __init__(self, encoding: str, colour: bool) -> None:
        self._encoding = encoding
        self._colour = colour
        self.forget()

    def forget(self) -> None:
        """Have the next screen sent whole."""
        self._rows: list[ScreenRow] = []
        self._pen = Pen(self._colour, None, Style.PLAIN)

    def paint(self, lines: Sequence[Line], columns: int) -> bytes:
        """Find the bytes that show these lines: the shortest of the ways, scrolling or not."""
        new = [cells(line, columns, self._encoding) for line in lines]
        old = self._rows
        clearing = ""
        if len(old) != len(new) or len(old[0]) != columns:
            self.forget()
            old = [_blank_row(columns)] * len(new)
            clearing = CLEAR_SCREEN
        trials = []
        for scroll in (None, *_likely_scrolls(old, new)):
            pen = Pen(self._colour, self._pen.cursor, self._pen.style)
            shown = pen.scroll(old, scroll) if scroll else old
            pen.redraw(shown, new)
            trials.append(pen)
        self._rows = new
        self._pen = min(trials, key=lambda pen: len(pen.written))
        return (clearing + self._pen.written).encode(self._encoding, "replace")


class Pen:
    """Where the terminal's cursor is, in which style it writes, and what it took to get there."""

    def __init__(self, colour: bool, cursor: Cursor | None, style: Style) -> None:
        self._colour = colour
        self.cursor = cursor  # None if its place is not known.
        self.style = style
        self.written = ""

    def redraw(self, old: Sequence[ScreenRow], new: Sequence[ScreenRow]) -> None:
        for row, (before, after) in enumerate(zip(old, new, strict=True)):
            if before != after:
                self._redraw_row(row, before, after)

    def scroll(self, rows: Sequence[ScreenRow], scroll: Scroll) -> list[ScreenRow]:
        """Scroll a part of the screen, and return the rows that it then shows."""
        if scroll.is_up:
            lost, opened = scroll.top, scroll.bottom
        else:
            lost, opened = scroll.bottom, scroll.top
        self._use_style(Style.PLAIN)
        self.written += f"{CSI}{scroll.top + 1};{scroll.bottom + 1}r"  # Set the scrolling region.
        self.written += f"{CSI}{opened + 1}H"  # Go to its edge.
        self.written += SCROLL_UP if scroll.is_up else SCROLL_DOWN
        self.written += RESET_SCROLLING_REGION
        self.cursor = None
        scrolled = list(rows)
        del scrolled[lost]
        scrolled.insert(opened, _blank_row(len(rows[0])))
        return scrolled

    def _redraw_row(self, row: int, old: ScreenRow, new: ScreenRow) -> None:
        text_end = len(new)
        while text_end and new[text_end - 1] == BLANK:
            text_end -= 1
        leftover = [column for column in range(text_end, len(old)) if old[column] != BLANK]
        # Spaces blank a short leftover in no more bytes than the command takes.
        should_erase = bool(leftover) and leftover[-1] - leftover[0] >= len(ERASE_TO_END_OF_LINE)
        compared = range(text_end if should_erase else len(new))
        changed = [column for column in compared if old[column] != new[column]]
        for run in _runs(changed):
            self._write(row, new, run.start, run.stop)
        if should_erase:
            self._erase(row, earliest=text_end, latest=leftover[0])

    def _write(self, row: int, new: ScreenRow, start: int, stop: int) -> None:
        """Write these columns of a row, with the whole of any wide character at either end."""
        if _is_second_half(new[start]):
            start -= 1
        if stop < len(new) and _is_second_half(new[stop]):
            stop += 1
        self._move(row, start)
        for style, alike in groupby(new[start:stop], _style_of):
            self._use_style(style)
            self.written += "".join(text for text, _ in alike)
        # Terminals disagree on the width of some characters, so trust only ASCII.
        is_sure = stop < len(new) and all(text.isascii() for text, _ in new[start:stop])
        self.cursor = Cursor(row, stop) if is_sure else None

    def _erase(self, row: int, earliest: int, latest: int) -> None:
        """Erase the rest of a row, from any column between these two."""
        cursor = self.cursor
        if cursor is None or cursor.row != row or not earliest <= cursor.column <= latest:
            self._move(row, latest)
        self._use_style(Style.PLAIN)
        self.written += ERASE_TO_END_OF_LINE

    def _move(self, row: int, column: int) -> None:
        """Move the cursor in the way that takes the fewest bytes."""
        ways = [f"{CSI}{row + 1};{column + 1}H"]
        if self.cursor:
            down = row - self.cursor.row
            right = column - self.cursor.column
            ways.append(_move_down(down) + _move_right(right))
            if right < 0:
                ways.append(_move_down(down) + "\b" * -right)
            if down == 1:
                ways.append("\r\n" + _move_right(column))
        self.written += min(ways, key=len)
        self.cursor = Cursor(row, column)

    def _use_style(self, style: Style) -> None:
        old = self._codes(self.style)
        new = self._codes(style)
        if old != new:
            # Codes add to those in force unless 0 comes first. No code at all resets too.
            codes = ["0", *new] if old and new else new
            self.written += f"{CSI}{';'.join(codes)}m"
        self.style = style

    def _codes(self, style: Style) -> list[str]:
        codes = []
        if style.attribute:
            codes.append(str(style.attribute))
        if style.colour and self._colour:
            codes.append(str(style.colour))
        return codes


def cells(line: Line, columns: int, encoding: str) -> ScreenRow:
    """Turn a line into exactly one cell for each column."""
    row: list[ScreenCell] = []
    for text, style in spans(line):
        for character in spelled_in(printable(text), encoding):
            size = width(character)
            if size == 1:
                row.append((character, style))
            elif size == 2:
                row += [(character, style), ("", style)]
            elif row:  # An accent joins the character before it.
                base = -2 if _is_second_half(row[-1]) else -1
                base_text, base_style = row[base]
                row[base] = (base_text + character, base_style)
    if len(row) > columns and _is_second_half(row[columns]):
        row[columns - 1] = BLANK
    return tuple(row[:columns]) + _blank_row(columns - len(row))


def _blank_row(columns: int) -> ScreenRow:
    return (BLANK,) * columns


def _is_second_half(cell: ScreenCell) -> bool:
    text, _ = cell
    return not text


def _style_of(cell: ScreenCell) -> Style:
    _, style = cell
    return style


def _likely_scrolls(old: Sequence[ScreenRow], new: Sequence[ScreenRow]) -> Iterator[Scroll]:
    """Find scrolls that may save bytes.

    Each takes in the row that it opens. The cursor's row matches no other, so try one more too.
    """
    last = len(new) - 1
    risen = [row for row in range(last) if old[row] != new[row] == old[row + 1]]
    if len(risen) >= FEWEST_ROWS_SCROLLED:
        for bottom in (risen[-1] + 1, risen[-1] + 2):
            if bottom <= last:
                yield Scroll(risen[0], bottom, is_up=True)
    sunk = [row for row in range(1, last + 1) if old[row] != new[row] == old[row - 1]]
    if len(sunk) >= FEWEST_ROWS_SCROLLED:
        for top in (sunk[0] - 1, sunk[0] - 2):
            if top >= 0:
                yield Scroll(top, sunk[-1], is_up=False)


def _runs(changed: list[int]) -> list[range]:
    """Join changed columns into runs, across gaps that are not worth a jump."""
    runs: list[range] = []
    for column in changed:
        if runs and column - runs[-1].stop <= LONGEST_GAP_REWRITTEN:
            runs[-1] = range(runs[-1].start, column + 1)
        else:
            runs.append(range(column, column + 1))
    return runs


def _move_down(rows: int) -> str:
    return _relative_move(rows, forward="B", back="A")


def _move_right(columns: int) -> str:
    return _relative_move(columns, forward="C", back="D")


def _relative_move(distance: int, forward: str, back: str) -> str:
    if distance == 0:
        return ""
    count = "" if abs(distance) == 1 else str(abs(distance))
    command = forward if distance > 0 else back
    return f"{CSI}{count}{command}"
