"""From the bytes of a text file to its lines: finding the encoding and the line ends."""

import codecs
import re

from engine.importing.choices import Choices
from engine.importing.questions import Answer, ask
from engine.importing.source.code_pages import find_code_page
from engine.refusal import Refusal
from labels.messages import say

BYTES_SAMPLED = 100_000
LINES_SAMPLED = 200

LINE_END = re.compile(r"\r\n|\r|\n")


def as_utf8_lines(name: str, data: bytes, encoding: str | None) -> tuple[bytes, str]:
    """Put a file in UTF-8, with a line feed after each line. Return that, and its own encoding."""
    if encoding or not data.isascii() or b"\0" in data:
        text, encoding = _decode(name, data, encoding)
        data = text.encode()
    data = data.removesuffix(b"\x1a")  # DOS ends a file with Ctrl+Z.
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data if data.endswith(b"\n") else data + b"\n", encoding or "utf-8"


def first_lines(lines: bytes) -> list[str]:
    """Split off enough lines to tell how the cells are divided."""
    return lines[:BYTES_SAMPLED].decode(errors="ignore").split("\n")[:LINES_SAMPLED]


def is_code_page(encoding: str) -> bool:
    """Tell whether an encoding that was found is one that a file's bytes only suggest."""
    return not encoding.startswith("utf")


def _decode(name: str, data: bytes, encoding: str | None) -> tuple[str, str]:
    """Decode a file in the encoding given, or else in its own. Return text and encoding."""
    used = encoding or _unicode_encoding(data)
    without_flag = [Answer("find the encoding", drops=Choices(encoding=used))] if encoding else []
    try:
        text = _decoded(data, used)
    except (LookupError, ValueError):
        message = say("There is no encoding {name!r}. Try cp1252 or utf-8.", name=encoding)
        raise ask(message, *without_flag) from None
    if text is None and not encoding and used == "utf-8" and b"\0" not in data:
        _refuse_stray_character(name, data)
        used = find_code_page(name, data)
        text = _decoded(data, used)
    if text is None:
        message = say(
            "{name} is not text in {encoding}. Save it as CSV in UTF-8, or name its encoding "
            "with --encoding.",
            name=name,
            encoding=used,
        )
        raise ask(message, *without_flag)
    return text, used


def _decoded(data: bytes, encoding: str) -> str | None:
    """Decode a file. None if it is no text in this encoding."""
    try:
        text = data.decode(encoding).removeprefix("\ufeff")
        if not text.isascii():
            text.encode()  # Some codecs let half a character through.
    except UnicodeError:
        return None
    return None if "\0" in text else text


def _unicode_encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if bytes(4) in (data[1:8:2], data[0:8:2]):  # Latin letters in UTF-16 each have a zero byte.
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8"


def _refuse_stray_character(name: str, data: bytes) -> None:
    """Refuse a file that is UTF-8 but for a few characters."""
    text = data.decode(errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if data.startswith(codecs.BOM_UTF8) or 2 * text.count("\ufffd") <= beyond_ascii:
        raise Refusal(
            say(
                "{name}, line {line}: a character is not in UTF-8, as the others are. "
                "Type it again and save the file, or if it has another encoding, use --encoding.",
                name=name,
                line=text.count("\n", 0, text.index("\ufffd")) + 1,
            )
        )
