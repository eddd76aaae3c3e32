"""Telling which legacy code page a text file is in, with chardet.

A table has few words for a detector to go by. So Windows-1252, the commonest by far, is kept
unless it spells words as no Western language does, or the detector clearly prefers another.
"""

import re
from typing import NamedTuple

from engine.importing.choices import quoted
from engine.importing.questions import answer, ask
from labels.messages import say

WESTERN = "cp1252"
CODE_PAGES = (
    *(WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258"),
    *("cp874", "cp932", "gb18030", "cp949", "big5", "koi8-r", "cp866", "cp850", "mac-roman"),
)
BYTES_SAMPLED = 2**22
MOST_PHRASES = 300
MOST_OFFERED = 5
PHRASES_SHOWN = 3
# The detector's confidence is low for any table, so it is mostly compared with itself.
LEAST_SURE = 0.15
LEAD_OVER_NEXT = 1.25
LEAD_OVER_WESTERN = 2

# With the raised o or a of an ordinal, and the hard space of a number, which tell nothing.
_BETWEEN_PHRASES = re.compile(rb'(?:[0-9]\.?[\xa0\xaa\xb0\xba](?![\x80-\xff])|[,;\t\r\n"0-9])+')
_WESTERN_LETTERS = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
_WESTERN_SIGNS = "ºª°\u00a0\u00ad\u00b4\u2018\u2019“”\u2013—…•€£«»¿¡¹²³·\u00d7±½§©®†‡‰"
_NOT_WESTERN = re.compile(
    "|".join(
        (
            f"[^\0-\x7f{_WESTERN_LETTERS}{_WESTERN_LETTERS.upper()}{_WESTERN_SIGNS}]",
            "[\u00c0-\u00ff]{4}",  # What Cyrillic, Greek or Arabic turns into.
            "[a-z][À-Ü]",
            r"[^\W\d_]{2}[ºª°“”…•€£¿¡¹²³±½§©®†‡‰][^\W\d_]|£[^\W\d_]",
            # These stand only in certain places of a word.
            r"(?i:ñ(?![aeiouáéíóú])|õ(?!e)|ã(?![oes]|\b)|[ìò]\B|[aeiou][ìò])",
        )
    )
)


class _Reading(NamedTuple):
    """Some of a file's words, as one code page spells them."""

    code_page: str
    text: str
    confidence: float


def find_code_page(name: str, data: bytes) -> str:
    """Find the code page of a file that is not in Unicode, or ask."""
    readings = _readings(data)
    western = next((each for each in readings if each.code_page == WESTERN), None)
    best, second = [*(each.confidence for each in readings), 0, 0][:2]
    if western and not _NOT_WESTERN.search(western.text):
        has_letters = any(letter in _WESTERN_LETTERS for letter in western.text.lower())
        if not has_letters or best <= LEAD_OVER_WESTERN * western.confidence:
            return WESTERN
    if best >= LEAST_SURE and best > LEAD_OVER_NEXT * second:
        return readings[0].code_page
    offered = readings[:MOST_OFFERED]
    if western and western not in offered:
        offered.append(western)
    message = say(
        "{name} is not text in UTF-8, and its code page is unclear. Say which spells its words "
        "rightly, with --encoding, or save it as CSV in UTF-8.",
        name=name,
    )
    answers = [
        answer(quoted(each.text.split("\n")[:PHRASES_SHOWN]), encoding=each.code_page)
        for each in offered
    ]
    raise ask(message, *answers)


def _readings(data: bytes) -> list[_Reading]:
    """Read the words beyond ASCII in each code page that fits, the likeliest first."""
    import chardet

    first = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, first.start()) + 1 if first else 0
    pieces = _BETWEEN_PHRASES.split(data[start : start + BYTES_SAMPLED])
    phrases = [piece.strip() for piece in dict.fromkeys(pieces) if not piece.isascii()]
    phrases = phrases[:MOST_PHRASES]
    found = chardet.detect_all(
        b" ".join(phrases),
        ignore_threshold=True,
        include_encodings=CODE_PAGES,
        empty_input_encoding=WESTERN,
        compat_names=False,
    )
    ranked = [(each["encoding"] or WESTERN, each["confidence"]) for each in found]
    sample = b"\n".join(phrases)
    western_text = sample.decode(WESTERN, "replace")
    by_text: dict[str, _Reading] = {}
    for code_page, confidence in [*ranked, (WESTERN, 0.0)]:
        text = sample.decode(code_page, "replace")
        if "\ufffd" not in text:
            same = WESTERN if text == western_text else code_page
            by_text.setdefault(text, _Reading(same, text, confidence))
    return list(by_text.values())
