"""Text whose columns are lined up with spaces, as in the tables that we print."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from labels.text import width

FILLER = "\0"  # Takes up the second column of a wide character.
WIDEST = 2000

PRINTED_BY_US = re.compile(r"From .*, printed [0-9-]{10}")
_RULE = re.compile(r" *[-=]{3,}(?:[ +]+[-=]+)* *")
_FIGURE_AFTER_GAP = re.compile(r"  [-+<]?[0-9.][0-9.,%*]* *$")
_MARK = re.compile(r"(?<=[0-9])\*")
_DELIMITED = re.compile(r"[;\t|]|,\s*[^0-9\s]|[^0-9],|, ")


def is_aligned(lines: list[str]) -> bool:
    for above, line, below in zip(lines, lines[1:], lines[2:], strict=False):
        if _RULE.fullmatch(line) and all(
            "  " in f" {text}" and "\t" not in text for text in (above, below)
        ):
            return not _DELIMITED.search(above) or len(line) >= len(above)
    filled = [line for line in lines if line.strip()]
    figures = [
        line for line in filled if _FIGURE_AFTER_GAP.search(line) and not _DELIMITED.search(line)
    ]
    return 2 * len(figures) >= len(filled) > 1


def aligned_rows(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Each line's number and cells. Headings of several lines become one row."""
    # A new page ends a block, as a blank line does.
    parts = ((number, part) for number, line in enumerate(lines, 1) for part in line.split("\f"))
    numbered = ((number, part.rstrip()[:WIDEST]) for number, part in parts)
    for is_filled, together in groupby(numbered, lambda pair: bool(pair[1])):
        block = list(together)
        if not is_filled:
            yield block[0][0], []
            continue
        rules = [at for at, (_, line) in enumerate(block) if _RULE.fullmatch(line)]
        rule = next((at for at in rules if at and "  " in f" {block[at - 1][1]}"), None)
        figures = [at for at, (_, line) in enumerate(block) if _FIGURE_AFTER_GAP.search(line)]
        if rule is None and len(figures) < 2:
            yield from _prose(block)
            continue
        if rule is None:  # The headings are the first line that has columns.
            rule = 1 + next(at for at, (_, line) in enumerate(block) if "  " in line)
        top = rule - 1
        while top and block[top - 1][1].startswith(" "):
            top -= 1
        yield from (
            (number, [line]) for at, (number, line) in enumerate(block[:top]) if at not in rules
        )
        body = [pair for at, pair in enumerate(block[rule:], rule) if at not in rules]
        yield from _table(block[top:rule], body)


def _prose(block: list[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
    """Lines with no columns. The one that says where a printout is from may have been wrapped."""
    start = next((at for at, (_, line) in enumerate(block) if line.startswith("From ")), len(block))
    for end in range(start + 1, len(block) + 1):
        if PRINTED_BY_US.fullmatch(whole := " ".join(line for _, line in block[start:end])):
            block = [*block[:start], (block[start][0], whole), *block[end:]]
            break
    return ((number, [line]) for number, line in block)


def _table(
    headings: list[tuple[int, str]], body: list[tuple[int, str]]
) -> Iterator[tuple[int, list[str]]]:
    over, under = ([_by_column(line) for _, line in lines] for lines in (headings, body))
    # A line with no gap is a section's name or a note, and would hide the gaps of the rest.
    rows = [line for line in under if "  " in f" {line}"]
    starts = _starts(over, rows)
    bounds = list(zip(starts, [*starts[1:], None], strict=True))

    def cells(line: str) -> list[str]:
        return [line[start:end].replace(FILLER, "").strip() for start, end in bounds]

    yield (
        headings[-1][0],
        [" ".join(filter(None, parts)) for parts in zip(*map(cells, over), strict=True)],
    )
    for (number, text), line in zip(body, under, strict=True):
        yield number, cells(line) if "  " in f" {line}" else [text]


def _by_column(line: str) -> str:
    if line.isascii():
        return line
    return "".join(
        c + FILLER * (width(c) - 1) for c in unicodedata.normalize("NFC", line) if width(c)
    )


def _starts(headings: list[str], rows: list[str]) -> list[int]:
    """Two spaces part columns. One does only where a heading and its labels both begin after it."""
    size = max(map(len, (*headings, *rows)))

    def inked(lines: list[str]) -> np.ndarray:
        padded = np.array([_MARK.sub(" ", line).ljust(size) for line in lines] or [" " * size])
        return np.asarray((padded.view(np.uint32).reshape(len(padded), -1) != ord(" ")).any(axis=0))

    over, under = inked(headings), inked(rows)
    ink = over | under
    starts = [0]
    for at in (np.flatnonzero(ink[1:] & ~ink[:-1]) + 1).tolist():
        is_wide = at < 2 or not ink[at - 2]
        begins = over[at] and under[at] and any(line[at : at + 1].isupper() for line in headings)
        if ink[starts[-1] : at].any() and (is_wide or begins):
            starts.append(at)
    return starts
