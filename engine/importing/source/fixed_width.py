"""Text whose columns are lined up with spaces, as in the tables that we print."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple, TypeAlias

import numpy as np

from engine.arrays import Mask, any_along
from labels.text import width

FILLER = "\0"  # Takes up the second column of a wide character.
LONGEST_LINE = 2000

PRINTED_BY_US = re.compile(r"From .*, printed [0-9-]{10}")
_RULE = re.compile(r" *[-=]{3,}(?:[ +]+[-=]+)* *")
_FIGURE_AFTER_GAP = re.compile(r"  [-+<]?[0-9.][0-9.,%*]* *$")
_STAR_AFTER_FIGURE = re.compile(r"(?<=[0-9])\*")
_DELIMITED = re.compile(r"[;\t|]|,\s*[^0-9\s]|[^0-9],|, ")

NumberedRow: TypeAlias = tuple[int, list[str]]  # A line's number, and its cells.


class _NumberedLine(NamedTuple):
    number: int
    text: str


def is_fixed_width(lines: list[str]) -> bool:
    """Tell whether a rule runs between lines with gaps, or most lines end in a gap and a figure."""
    for above, line, below in zip(lines, lines[1:], lines[2:], strict=False):
        if (
            _RULE.fullmatch(line)
            and _has_gap(above)
            and _has_gap(below)
            and "\t" not in above + below
        ):
            return not _DELIMITED.search(above) or len(line) >= len(above)
    filled = [line for line in lines if line.strip()]
    with_figures = [
        line for line in filled if _FIGURE_AFTER_GAP.search(line) and not _DELIMITED.search(line)
    ]
    return len(filled) > 1 and 2 * len(with_figures) >= len(filled)


def fixed_width_rows(lines: list[str]) -> Iterator[NumberedRow]:
    """Split each line into its cells. Headings of several lines become one row."""
    numbered = (
        _NumberedLine(number, part.rstrip()[:LONGEST_LINE])
        for number, line in enumerate(lines, 1)
        for part in line.split("\f")  # A new page ends a block, as a blank line does.
    )
    for is_filled, block in groupby(numbered, lambda line: bool(line.text)):
        if is_filled:
            yield from _block_rows(list(block))
        else:
            yield next(block).number, []


def _has_gap(line: str) -> bool:
    return line.startswith(" ") or "  " in line


def _block_rows(block: list[_NumberedLine]) -> Iterator[NumberedRow]:
    """Split the lines between two blank ones: prose, or a table with any titles over it."""
    end = _end_of_headings(block)
    if end is None:
        yield from _prose_rows(block)
        return
    start = end - 1
    while start and block[start - 1].text.startswith(" "):
        start -= 1
    for title in _without_rules(block[:start]):
        yield title.number, [title.text]
    yield from _table_rows(block[start:end], _without_rules(block[end:]))


def _end_of_headings(block: list[_NumberedLine]) -> int | None:
    """Find the position of the line under a block's headings. None if the block is no table."""
    texts = [line.text for line in block]
    for position in range(1, len(texts)):
        if _RULE.fullmatch(texts[position]) and _has_gap(texts[position - 1]):
            return position
    if sum(1 for text in texts if _FIGURE_AFTER_GAP.search(text)) < 2:
        return None
    # With no rule, the headings are the first line that has columns.
    return 1 + next(position for position, text in enumerate(texts) if "  " in text)


def _without_rules(lines: list[_NumberedLine]) -> list[_NumberedLine]:
    return [line for line in lines if not _RULE.fullmatch(line.text)]


def _prose_rows(block: list[_NumberedLine]) -> list[NumberedRow]:
    """Make each line one cell. The line that says where a printout is from may be wrapped."""
    rows = [(line.number, [line.text]) for line in block]
    openings = (position for position, line in enumerate(block) if line.text.startswith("From "))
    start = next(openings, len(block))
    for end in range(start + 1, len(block) + 1):
        unwrapped = " ".join(line.text for line in block[start:end])
        if PRINTED_BY_US.fullmatch(unwrapped):
            rows[start:end] = [(block[start].number, [unwrapped])]
            break
    return rows


def _table_rows(headings: list[_NumberedLine], body: list[_NumberedLine]) -> Iterator[NumberedRow]:
    """Cut the headings and the body of a table at the same places."""
    heading_texts = [_one_character_a_column(line.text) for line in headings]
    body_texts = [_one_character_a_column(line.text) for line in body]
    # A line with no gap is a section's name or a note, and would hide the gaps of the rest.
    starts = _column_starts(heading_texts, [text for text in body_texts if _has_gap(text)])
    bounds = list(zip(starts, [*starts[1:], None], strict=True))

    def cells(text: str) -> list[str]:
        return [text[start:end].replace(FILLER, "").strip() for start, end in bounds]

    heading_parts = zip(*map(cells, heading_texts), strict=True)
    yield headings[-1].number, [" ".join(filter(None, parts)) for parts in heading_parts]
    for line, text in zip(body, body_texts, strict=True):
        yield line.number, cells(text) if _has_gap(text) else [line.text]


def _one_character_a_column(line: str) -> str:
    """Pad wide characters and drop those of no width, so that positions match the printed page."""
    if line.isascii():
        return line
    return "".join(
        character + FILLER * (width(character) - 1)
        for character in unicodedata.normalize("NFC", line)
        if width(character)
    )


def _column_starts(headings: list[str], rows: list[str]) -> list[int]:
    """Find where each column begins.

    Two spaces part columns. One does only where a heading and its labels both begin after it.
    """
    length = max(map(len, headings + rows))
    in_headings = _filled_positions(headings, length)
    in_rows = _filled_positions(rows, length)
    filled = in_headings | in_rows
    after_spaces = np.flatnonzero(filled[1:] & ~filled[:-1]) + 1
    starts = [0]
    for position in after_spaces.tolist():
        follows_two_spaces = position < 2 or not filled[position - 2]
        has_capital = any(line[position : position + 1].isupper() for line in headings)
        both_begin = in_headings[position] and in_rows[position] and has_capital
        if filled[starts[-1] : position].any() and (follows_two_spaces or both_begin):
            starts.append(position)
    return starts


def _filled_positions(lines: list[str], length: int) -> Mask:
    """Mark the positions at which any line has a character. A star after a figure is none."""
    padded = np.array([_STAR_AFTER_FIGURE.sub(" ", line).ljust(length) for line in lines or [""]])
    characters = padded.view(np.uint32).reshape(len(padded), -1)
    return any_along(characters != ord(" "), axis=0)
