"""From the bytes of a text file to its lines: finding the encoding and the line ends."""

import codecs
import io
import re

from engine.importing.choices import Doubt
from engine.refusal import Refusal
from labels.messages import listing, say

GUESSED_ENCODING = "cp1252"  # Western European, tried when a file is not UTF-8.
CHARACTERS_SAMPLED = 100_000
LINES_SAMPLED = 200

LINE_END = re.compile(r"\r\n|\r|\n")
_NOT_WESTERN = re.compile("[\u00a1-\u00ff]{4}")  # What Cyrillic, Greek or Arabic would turn into.


def decode(name: str, data: bytes, encoding: str | None) -> tuple[str, str]:
    """Decode a file in the encoding given, or else in a likely one. Return text and encoding."""
    candidates = [encoding] if encoding else _likely_encodings(data)
    for candidate in candidates:
        try:
            text = data.decode(candidate).removeprefix("\ufeff")
            text.encode()  # Some codecs let half a character through.
        except UnicodeDecodeError as error:
            if candidate == "utf-8" and not encoding and _is_mostly_utf8(data):
                message = say(
                    "{name}, line {line}: a character is not in UTF-8, as the others are. "
                    "Type it again, and save the file.",
                    name=name,
                    line=data.count(b"\n", 0, error.start) + 1,
                )
                raise Refusal(message) from None
            continue
        except UnicodeError:
            continue
        except (LookupError, ValueError):
            message = say("There is no encoding {name!r}. Try cp1252 or utf-8.", name=candidate)
            raise Doubt(message, choice="encoding") from None
        is_bad_guess = candidate == GUESSED_ENCODING and not encoding and _NOT_WESTERN.search(text)
        if "\0" not in text and not is_bad_guess:
            return text.removesuffix("\x1a"), candidate  # DOS ends a file with Ctrl+Z.
    message = say(
        "{name} is not text in {encodings}. Save it as CSV in UTF-8, or name its encoding with "
        "--encoding.",
        name=name,
        encodings=listing(candidates, "or"),
    )
    raise Doubt(message, choice="encoding")


def first_lines(text: str) -> list[str]:
    """Split off enough lines to tell how the cells are divided."""
    return LINE_END.split(text[:CHARACTERS_SAMPLED])[:LINES_SAMPLED]


def as_utf8_lines(text: str) -> io.BytesIO:
    """Encode a text in UTF-8, with a line feed after each line."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.endswith("\n"):
        text += "\n"
    return io.BytesIO(text.encode())


def _likely_encodings(data: bytes) -> list[str]:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ["utf-32"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    if bytes(4) in (data[1:8:2], data[0:8:2]):  # Latin letters in UTF-16 each have a zero byte.
        return ["utf-16-le" if data[0] else "utf-16-be"]
    if data.startswith(codecs.BOM_UTF8):
        return ["utf-8"]
    return ["utf-8", GUESSED_ENCODING]


def _is_mostly_utf8(data: bytes) -> bool:
    """Tell whether at least half of the characters beyond ASCII are good UTF-8."""
    text = data.decode(errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return 2 * text.count("\ufffd") <= beyond_ascii
