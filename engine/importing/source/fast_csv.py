"""Coding many lines at once, where each has as many cells as the next.

The csv module makes a string of every cell. This makes one only of each distinct cell, and is
several times quicker. It gives up on anything unusual, which csv then reads.
"""

import re

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from engine.arrays import Integers
from engine.importing.source.cells import Coder, Codes

WORD = 8  # Bytes compared at once.
LONGEST_CELL = 256
QUOTE, NEWLINE = b'"\n'

_KEPT = np.array([2 ** (8 * count) - 1 for count in range(WORD + 1)], "<u8")
_SCATTER = np.uint64(0x9E3779B97F4A7C15)
_LONG_FRACTION = re.compile(rb"[0-9]\.[0-9]{5}")
_QUOTED = re.compile(r'"[^"]*"')


def code_lines(lines: bytes, delimiter: str, coder: Coder) -> Codes | None:
    """`lines` is UTF-8, and each ends in a line feed."""
    data = np.frombuffer(lines + bytes(LONGEST_CELL + WORD), np.uint8)
    parts = data == ord(delimiter)
    if QUOTE in lines:
        is_quoted = np.logical_xor.accumulate(data == QUOTE)
        if is_quoted[data == NEWLINE].any():
            return None
        parts &= ~is_quoted
    ends = np.flatnonzero(parts | (data == NEWLINE))
    width, spare = divmod(len(ends), lines.count(NEWLINE))
    if spare or width < 2 or (data[ends[width - 1 :: width]] != NEWLINE).any():
        return None
    starts = np.concatenate(([0], ends[:-1] + 1))
    sizes = ends - starts
    if sizes.max() > LONGEST_CELL:
        return None
    codes = np.empty((len(ends) // width, width), np.int32)
    for column in range(width):
        words = _words(data, starts[column::width], sizes[column::width])
        if (coded := _code_column(words, coder)) is None:
            return None
        codes[:, column] = coded
    return codes


def _words(data: NDArray[np.uint8], starts: Integers, sizes: Integers) -> NDArray[np.uint64]:
    """Each cell as a row of words, filled up with zeros."""
    count = max(-(-int(sizes.max()) // WORD), 1)
    words = sliding_window_view(data, count * WORD)[starts].view("<u8")
    words &= _KEPT[(sizes[:, None] - WORD * np.arange(count)).clip(0, WORD)]
    return words


def _code_column(words: NDArray[np.uint64], coder: Coder) -> Codes | None:
    texts = words.view(f"S{words.shape[1] * WORD}").ravel()
    if (fractions := _fractions(texts)) is not None:
        return coder.append(fractions)
    chosen, which = _distinct(words)
    cells = [text.decode().lstrip(" ") for text in texts[chosen].tolist()]
    if not all(_QUOTED.fullmatch(cell) for cell in cells if '"' in cell):
        return None
    return coder.code(cell.strip('"') for cell in cells)[which]


def _fractions(texts: NDArray[np.bytes_]) -> list[float] | None:
    """A column such as 12.345678 is all different, and shows its own decimal mark."""
    if 2 * sum(map(bool, map(_LONG_FRACTION.search, texts[:50].tolist()))) < len(texts[:50]):
        return None
    if texts.tobytes().translate(None, b"0123456789.-e\0"):
        return None
    try:
        numbers = texts.astype(float)
    except ValueError:
        return None
    return numbers.tolist() if np.isfinite(numbers).all() else None


def _distinct(words: NDArray[np.uint64]) -> tuple[Integers, Integers]:
    """One row for each distinct cell, and which of those each row is. A hash table, in arrays."""
    keys = np.zeros(len(words), np.uint64)
    for word in words.T:
        keys = (keys ^ word) * _SCATTER
    slots = (keys >> np.uint64(46)).astype(np.int64)
    rows = np.arange(len(words))
    table = np.empty(2**18, np.int64)
    table[slots] = rows
    twins = table[slots]
    for word in words.T:
        twins = np.where(word[twins] == word, twins, rows)  # After a collision, each stands alone.
    is_chosen = twins == rows
    return np.flatnonzero(is_chosen), (np.cumsum(is_chosen) - 1)[twins]
