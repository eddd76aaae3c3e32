"""Lines of styled text, as views draw them."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple, TypeAlias

from labels.text import left, printable, shorten, width, wrap


class Style(Enum):
    """Each is an attribute and a colour, in the terminal's own numbers. Colour only adds."""

    PLAIN = (0, 0)
    STRONG = (1, 0)
    CHOSEN = (7, 0)
    TROUBLE = (1, 31)
    GREEN = (0, 32)
    YELLOW = (0, 33)
    MAGENTA = (0, 35)
    CYAN = (0, 36)


SERIES = (Style.CYAN, Style.YELLOW, Style.GREEN, Style.MAGENTA)


class Span(NamedTuple):
    text: str
    style: Style = Style.PLAIN


Line: TypeAlias = str | Sequence[Span]


def spans(line: Line) -> Sequence[Span]:
    return [Span(line)] if isinstance(line, str) else line


def rule(columns: int) -> Line:
    return "-" * columns


def ends(start: str, end: str, columns: int) -> str:
    """Two texts at the two ends of a line. The first gives way."""
    end = shorten(printable(end), columns * 2 // 3)
    room = columns - width(end) - 2 * bool(end)
    return left(shorten(printable(start), room), columns - width(end)) + end


def heading(title: str, corner: str, columns: int) -> Line:
    return [Span(ends(title, corner, columns), Style.STRONG)]


def paragraph(text: str, columns: int, style: Style = Style.PLAIN, indent: str = "") -> list[Line]:
    return [[Span(line, style)] for line in wrap(text, columns, indent)]


def filled(lines: Sequence[Line], rows: int) -> list[Line]:
    """Exactly this many lines."""
    return [*lines[:rows], *[""] * (rows - len(lines))]


def laid_over(behind: Sequence[Line], lines: Sequence[Line], start: int = 1) -> list[Line]:
    return filled([*behind[:start], *lines, *behind[start + len(lines) :]], len(behind))


def scrolled(first: int, cursor: int, room: int, count: int) -> int:
    """The first of `count` items to show, moved no more than it takes to show the cursor."""
    return max(min(max(first, cursor - room + 1), cursor, count - room), 0)
