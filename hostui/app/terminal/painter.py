"""The fewest bytes that turn one screen into the next, using only what a VT100 knows."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from hostui.app.views.lines import Line, Style, spans
from labels.text import printable, spelled_in, width

# The second column of a wide character is a cell with no text.
Cell = tuple[str, Style]
Row = tuple[Cell, ...]

BLANK: Cell = (" ", Style.PLAIN)
WORTH_A_JUMP = 4  # Fewer unchanged cells than this are written again.
WORTH_A_SCROLL = 3  # Rows.


def cells(line: Line, columns: int, encoding: str) -> Row:
    row: list[Cell] = []
    for text, style in spans(line):
        for character in spelled_in(printable(text), encoding):
            size = width(character)
            if size:
                row += [(character, style), ("", style)][:size]
            elif row:
                base = -1 if row[-1][0] else -2
                row[base] = (row[base][0] + character, row[base][1])
    if len(row) > columns and not row[columns][0]:
        row[columns - 1] = BLANK
    return (*row[:columns], *[BLANK] * (columns - len(row)))


class Pen:
    """Where the terminal's cursor is, in which style it writes, and what it took to get there."""

    def __init__(self, colour: bool, at: tuple[int, int] | None, style: Style) -> None:
        self.colour, self.at, self.style = colour, at, style
        self.written = ""

    def redraw(self, old: Sequence[Row], new: Sequence[Row]) -> None:
        for y, (before, after) in enumerate(zip(old, new, strict=True)):
            if before != after:
                self._redraw_row(y, before, after)

    def scroll(self, rows: list[Row], top: int, bottom: int, step: int) -> None:
        """Move rows `top` to `bottom` up by one, or down if `step` is -1."""
        self._use(Style.PLAIN)
        edge, index = (bottom, "\x1bD") if step > 0 else (top, "\x1bM")
        self.written += f"\x1b[{top + 1};{bottom + 1}r\x1b[{edge + 1}H{index}\x1b[r"
        self.at = None
        del rows[top if step > 0 else bottom]
        rows.insert(edge, (BLANK,) * len(rows[0]))

    def _redraw_row(self, y: int, old: Row, new: Row) -> None:
        end = len(new)
        while end and new[end - 1] == BLANK:
            end -= 1
        stale = [x for x in range(end, len(old)) if old[x] != BLANK]
        erase = bool(stale) and stale[-1] - stale[0] > 2
        changed = [x for x in range(end if erase else len(new)) if old[x] != new[x]]
        for start, stop in _runs(changed):
            start -= not new[start][0]
            stop += stop < len(new) and not new[stop][0]
            self._move(y, start)
            for style, run in groupby(new[start:stop], lambda cell: cell[1]):
                self._use(style)
                self.written += "".join(text for text, _ in run)
            # Terminals disagree on the width of some characters, so trust only ASCII.
            sure = stop < len(new) and all(text.isascii() for text, _ in new[start:stop])
            self.at = (y, stop) if sure else None
        if erase:
            if not (self.at and self.at[0] == y and end <= self.at[1] <= stale[0]):
                self._move(y, stale[0])
            self._use(Style.PLAIN)
            self.written += "\x1b[K"

    def _move(self, y: int, x: int) -> None:
        ways = [f"\x1b[{y + 1};{x + 1}H"]
        if self.at:
            down, right = y - self.at[0], x - self.at[1]
            vertical = _step(down, "B", "A")
            ways += [vertical + _step(right, "C", "D")]
            ways += [vertical + "\b" * -right] * (right < 0)
            ways += ["\r\n" + _step(x, "C", "D")] * (down == 1)
        self.written += min(ways, key=len)
        self.at = (y, x)

    def _use(self, style: Style) -> None:
        old, new = ([c for c in s.value[: 1 + self.colour] if c] for s in (self.style, style))
        if old != new:
            reset = ["0"] if old and new else []
            self.written += f"\x1b[{';'.join([*reset, *map(str, new)])}m"
        self.style = style


class Painter:
    """Remembers what the terminal shows."""

    def __init__(self, encoding: str, colour: bool) -> None:
        self.encoding, self.colour = encoding, colour
        self.forget()

    def forget(self) -> None:
        """The next screen is sent whole."""
        self._rows: list[Row] = []
        self._pen = Pen(self.colour, None, Style.PLAIN)

    def paint(self, lines: Sequence[Line], columns: int) -> bytes:
        new = [cells(line, columns, self.encoding) for line in lines]
        old, start = self._rows, ""
        if len(old) != len(new) or len(old[0]) != columns:
            self.forget()
            old, start = [(BLANK,) * columns] * len(new), "\x1b[m\x1b[r\x1b[2J"
        pens = []
        for scroll in (None, *_scrolls(old, new)):
            pen, rows = Pen(self.colour, self._pen.at, self._pen.style), list(old)
            if scroll:
                pen.scroll(rows, *scroll)
            pen.redraw(rows, new)
            pens.append(pen)
        self._rows, self._pen = new, min(pens, key=lambda pen: len(pen.written))
        return (start + self._pen.written).encode(self.encoding, "replace")


def _scrolls(old: Sequence[Row], new: Sequence[Row]) -> Iterator[tuple[int, int, int]]:
    """Scrolls that may save bytes. The cursor's row matches no other, so try one row more too."""
    for step in (1, -1):
        within = range(max(-step, 0), len(new) - max(step, 0))
        moved = [y for y in within if old[y] != new[y] == old[y + step]]
        if len(moved) >= WORTH_A_SCROLL:
            for more in (1, 2):
                top, bottom = moved[0] - more * (step < 0), moved[-1] + more * (step > 0)
                if top >= 0 and bottom < len(new):
                    yield top, bottom, step


def _runs(changed: list[int]) -> list[tuple[int, int]]:
    runs: list[tuple[int, int]] = []
    for x in changed:
        near = runs and x - runs[-1][1] <= WORTH_A_JUMP
        runs.append((runs.pop()[0] if near else x, x + 1))
    return runs


def _step(distance: int, forward: str, back: str) -> str:
    count = "" if abs(distance) == 1 else abs(distance)
    return f"\x1b[{count}{forward if distance > 0 else back}" if distance else ""
