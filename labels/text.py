"""Users' text laid out in columns, whatever its script and whatever it holds."""

import unicodedata
from functools import lru_cache

_LOOK_ALIKES = str.maketrans(
    "\u00df\u00f8\u00d8\u0142\u0141\u0111\u0110\u0131\u2013\u2014\u2018\u2019\u201c\u201d",
    "soOlLdDi--''\"\"",
)
_JOINERS = dict.fromkeys(map(ord, "\u200c\u200d\u00ad"))  # They have no width, as in Persian words.


def printable(text: str) -> str:
    """Text with no character that a terminal or a printer would obey."""
    if text.isprintable():
        return text
    text = text.translate(_JOINERS)
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def spelled_in(text: str, encoding: str) -> str:
    """The nearest text of the same width that an encoding can hold: \u00e9 may become e."""
    if text.isascii():
        return text
    return "".join(_spelling(c, encoding) for c in unicodedata.normalize("NFC", text))


def width(text: str) -> int:
    """Columns taken on a terminal."""
    return len(text) if text.isascii() else sum(map(_character_width, text))


def clip(text: str, columns: int) -> str:
    """As much of the start of the text as fits."""
    if text.isascii():
        return text[: max(columns, 0)]
    used = 0
    for position, character in enumerate(text):
        used += _character_width(character)
        if used > columns:
            return text[:position]
    return text


def shorten(text: str, columns: int) -> str:
    """Text that fits, ending in ~ if it was cut."""
    return text if width(text) <= columns else clip(text, columns - 1) + "~"


def left(text: str, columns: int) -> str:
    return text + " " * (columns - width(text))


def right(text: str, columns: int) -> str:
    return " " * (columns - width(text)) + text


def wrap(text: str, columns: int, indent: str = "") -> list[str]:
    """Lines broken at spaces. `indent` starts each line after the first."""
    columns = max(columns, len(indent) + 2)
    lines: list[str] = []
    for paragraph in text.split("\n"):
        rest = printable(paragraph).rstrip()
        while width(rest) > columns:
            cut = clip(rest, columns + 1).rfind(" ")
            if cut <= len(rest) - len(rest.lstrip()):
                cut = len(clip(rest, columns))
            lines.append(rest[:cut].rstrip())
            rest = indent + rest[cut:].lstrip()
        lines.append(rest)
    return lines


def _character_width(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


@lru_cache(4096)
def _spelling(character: str, encoding: str) -> str:
    if character.encode(encoding, "ignore"):
        return character
    plain = unicodedata.normalize("NFKD", character).translate(_LOOK_ALIKES)
    plain, size = plain.encode("ascii", "ignore").decode(), _character_width(character)
    return plain.ljust(size) if 0 < len(plain) <= size else "?" * size
