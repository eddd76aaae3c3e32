"""Lines of styled text, as views draw them."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple, TypeAlias

from labels.text import align_left, printable, shorten, width, wrap

BOLD = 1
REVERSE = 7


class Style(Enum):
    """An attribute and a colour, in the terminal's own numbers, or 0 for none. Colour only adds."""

    PLAIN = (0, 0)
    STRONG = (BOLD, 0)
    CHOSEN = (REVERSE, 0)
    TROUBLE = (BOLD, 31)
    GREEN = (0, 32)
    YELLOW = (0, 33)
    MAGENTA = (0, 35)
    CYAN = (0, 36)

    def __init__(self, attribute: int, colour: int) -> None:
        self.attribute = attribute
        self.colour = colour


class Span(NamedTuple):
    text: str
    style: Style = Style.PLAIN


Line: TypeAlias = str | Sequence[Span]


def spans(line: Line) -> Sequence[Span]:
    return [Span(line)] if isinstance(line, str) else line


def rule(columns: int) -> Line:
    return "-" * columns


def widest_end(columns: int) -> int:
    return columns * 2 // 3


def at_both_ends(start: str, end: str, columns: int) -> str:
    """Put two texts at the two ends of a line. The first gives way."""
    end = shorten(printable(end), widest_end(columns))
    room = columns - width(end)
    gap = 2 if end else 0
    return align_left(shorten(printable(start), room - gap), room) + end


def heading(title: str, corner: str, columns: int) -> Line:
    return [Span(at_both_ends(title, corner, columns), Style.STRONG)]


def paragraph(text: str, columns: int, style: Style = Style.PLAIN, indent: str = "") -> list[Line]:
    return [[Span(line, style)] for line in wrap(text, columns, indent)]


def key_line(*hints: str, gap: int = 4) -> str:
    """Set hints such as "Esc: back" side by side, for the last line of the screen."""
    return (" " * gap).join(hints)


def with_height(lines: Sequence[Line], rows: int) -> list[Line]:
    """Cut lines off, or add blank ones, to leave exactly this many."""
    blanks = [""] * (rows - len(lines))
    return [*lines[:rows], *blanks]


def overlay(behind: Sequence[Line], lines: Sequence[Line], start: int) -> list[Line]:
    """Put lines in place of those behind them, from the row `start` down."""
    stop = start + len(lines)
    return with_height([*behind[:start], *lines, *behind[stop:]], len(behind))
