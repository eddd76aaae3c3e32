"""Users' text laid out in columns, whatever its script and whatever it holds."""

import re
import unicodedata
from functools import lru_cache

LONGEST_EXCERPT = 40

# Letters, dashes and quotes that Unicode does not decompose, and the nearest ASCII for each.
_LOOK_ALIKES = str.maketrans(
    "\u00df\u00f8\u00d8\u0142\u0141\u0111\u0110\u0131\u2013\u2014\u2018\u2019\u201c\u201d",
    "soOlLdDi--''\"\"",
)
# Joiners and the soft hyphen. They have no width, as in Persian words.
_DROP_JOINERS = str.maketrans("", "", "\u200c\u200d\u00ad")
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_COMBINING_MARKS = ("Mn", "Me")  # Unicode's general categories.
_DOUBLE_WIDTH = ("W", "F")  # Unicode's East Asian widths: wide and full-width.


def printable(text: str) -> str:
    """Replace the characters that a terminal or a printer would obey."""
    if text.isprintable():
        return text
    return "".join(map(_printable_character, text.translate(_DROP_JOINERS)))


def without_controls(text: str) -> str:
    """Replace only the control characters, other than the tab and the end of a line."""
    return _CONTROLS.sub("?", text)


def spelled_in(text: str, encoding: str) -> str:
    """Find the nearest text of the same width that an encoding can hold: \u00e9 may become e."""
    if text.isascii():
        return text
    composed = unicodedata.normalize("NFC", text)
    return "".join(_spelling(character, encoding) for character in composed)


def excerpt(text: str) -> str:
    """Cut a user's text to the length that a message quotes."""
    return text[:LONGEST_EXCERPT]


def width(text: str) -> int:
    """Count the columns that a text takes on a terminal."""
    return len(text) if text.isascii() else sum(map(_character_width, text))


def clip(text: str, columns: int) -> str:
    """Keep as much of the start of a text as fits."""
    if text.isascii():
        return text[: max(columns, 0)]
    used = 0
    for position, character in enumerate(text):
        used += _character_width(character)
        if used > columns:
            return text[:position]
    return text


def shorten(text: str, columns: int) -> str:
    """Make a text fit. It ends in ~ if it was cut."""
    return text if width(text) <= columns else clip(text, columns - 1) + "~"


def align_left(text: str, columns: int) -> str:
    """Align a text to the left of so many columns, by adding spaces."""
    return text + " " * (columns - width(text))


def align_right(text: str, columns: int) -> str:
    """Align a text to the right of so many columns, by adding spaces."""
    return " " * (columns - width(text)) + text


def wrap(text: str, columns: int, indent: str = "") -> list[str]:
    """Break a text into lines at its spaces. `indent` starts each line after the first."""
    columns = max(columns, len(indent) + 2)  # Room for one wide character at least.
    lines: list[str] = []
    for paragraph in text.split("\n"):
        rest = printable(paragraph).rstrip()
        while width(rest) > columns:
            cut = clip(rest, columns + 1).rfind(" ")
            leading_spaces = len(rest) - len(rest.lstrip())
            if cut <= leading_spaces:  # The first word is longer than a line.
                cut = len(clip(rest, columns))
            lines.append(rest[:cut].rstrip())
            rest = indent + rest[cut:].lstrip()
        lines.append(rest)
    return lines


def _printable_character(character: str) -> str:
    if character.isprintable():
        return character
    return " " if character.isspace() else "?"


def _character_width(character: str) -> int:
    if unicodedata.category(character) in _COMBINING_MARKS:
        return 0
    return 2 if unicodedata.east_asian_width(character) in _DOUBLE_WIDTH else 1


@lru_cache(4096)
def _spelling(character: str, encoding: str) -> str:
    """Keep a character that the encoding has. Spell any other in ASCII, or as question marks."""
    if character.encode(encoding, "ignore"):
        return character
    decomposed = unicodedata.normalize("NFKD", character).translate(_LOOK_ALIKES)
    in_ascii = decomposed.encode("ascii", "ignore").decode()
    columns = _character_width(character)
    if 0 < len(in_ascii) <= columns:
        return in_ascii.ljust(columns)
    return "?" * columns
