"""Coding many lines at once, where each has as many cells as the next.

The csv module makes a string of every cell. This makes one only of each distinct cell, and is
several times quicker. It gives up on anything unusual, which csv then reads.
"""

import re

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Array, Integers
from engine.importing.source.cells import Coder, Codes
from engine.importing.source.fast_decimals import read_decimals

CHUNK = 8  # Bytes that are compared at once, as one integer.
LONGEST_CELL = 256
CELLS_SAMPLED = 50
HASH_BITS = 16
QUOTE, NEWLINE = ord('"'), ord("\n")

# Masks that keep the first 0, 1, ... 8 bytes of a chunk.
_FIRST_BYTES = np.array([2 ** (8 * count) - 1 for count in range(CHUNK + 1)], "<u8")
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio.
_LONG_FRACTION = re.compile(rb"[0-9]\.[0-9]{5}")
_QUOTED = re.compile(r'"[^"]*"')


def code_lines(lines: bytes, delimiter: str, coder: Coder) -> Codes | None:
    """Code the cells of some lines, or give None if the lines are not regular.

    `lines` is UTF-8, and each ends in a line feed.
    """
    data = np.frombuffer(lines + bytes(LONGEST_CELL + CHUNK), np.uint8)
    is_delimiter, is_newline = data == ord(delimiter), data == NEWLINE
    if QUOTE in lines:
        is_quoted = np.logical_xor.accumulate(data == QUOTE)
        if is_quoted[is_newline].any():
            return None
        is_delimiter &= ~is_quoted
    ends = np.flatnonzero(is_delimiter | is_newline)
    width, spare = divmod(len(ends), int(np.count_nonzero(is_newline)))
    if spare or width < 2 or (data[ends[width - 1 :: width]] != NEWLINE).any():
        return None
    starts = np.concatenate(([0], ends[:-1] + 1))
    sizes = ends - starts
    if sizes.max() > LONGEST_CELL:
        return None
    codes = np.empty((len(ends) // width, width), np.int32, order="F")
    for column in range(width):
        chunks = _as_chunks(data, starts[column::width], sizes[column::width])
        if (column_codes := _code_column(chunks, coder)) is None:
            return None
        codes[:, column] = column_codes
    return codes


def _as_chunks(data: NDArray[np.uint8], starts: Integers, sizes: Integers) -> NDArray[np.uint64]:
    """Copy each cell into a row of chunks, filled up with zeros."""
    count = max((int(sizes.max()) + CHUNK - 1) // CHUNK, 1)
    chunk_from = np.ndarray(len(data) - CHUNK + 1, "<u8", data, strides=(1,))  # By its first byte.
    chunks = np.empty((len(starts), count), "<u8")
    for number in range(count):
        kept = _FIRST_BYTES.take(sizes - CHUNK * number, mode="clip")
        chunks[:, number] = chunk_from[starts + CHUNK * number] & kept
    return chunks


def _code_column(chunks: NDArray[np.uint64], coder: Coder) -> Codes | None:
    """Code one column's cells, or give None if a quotation mark stands inside one."""
    texts = chunks.view(f"S{chunks.shape[1] * CHUNK}").ravel()
    if (fractions := _as_long_fractions(texts)) is not None:
        return coder.append_fractions(fractions)
    distinct_rows, positions = _distinct_rows(chunks)
    cells = [text.decode().lstrip(" ") for text in texts[distinct_rows].tolist()]
    if not all(_QUOTED.fullmatch(cell) for cell in cells if '"' in cell):
        return None
    return coder.code(cell.strip('"') for cell in cells)[positions]


def _as_long_fractions(texts: NDArray[np.bytes_]) -> Array | None:
    """Read a column of numbers such as 12.345678, or give None for any other column.

    Such cells are all different, and show their own decimal mark.
    """
    sample = texts[:CELLS_SAMPLED].tolist()
    long_fractions = [text for text in sample if _LONG_FRACTION.search(text)]
    if 2 * len(long_fractions) < len(sample):
        return None
    other_characters = texts.tobytes().translate(None, b"0123456789.-e\0")
    if other_characters:
        return None
    try:
        numbers = read_decimals(texts)
    except ValueError:
        return None
    return numbers if np.isfinite(numbers).all() else None


def _distinct_rows(chunks: NDArray[np.uint64]) -> tuple[Integers, Integers]:
    """Choose one row for each distinct cell, and find where each row's cell is among those.

    This is a hash table, in arrays. A row that collides with another cell stands for itself.
    """
    hashes = np.zeros(len(chunks), np.uint64)
    for chunk in chunks.T:
        hashes = (hashes ^ chunk) * _HASH_FACTOR
    slots = (hashes >> np.uint64(64 - HASH_BITS)).astype(np.int64)
    rows = np.arange(len(chunks))
    row_in_slot = np.empty(2**HASH_BITS, np.int64)
    row_in_slot[slots] = rows
    equal_row = row_in_slot[slots]
    for chunk in chunks.T:
        equal_row = np.where(chunk[equal_row] == chunk, equal_row, rows)
    is_chosen = equal_row == rows
    return np.flatnonzero(is_chosen), (np.cumsum(is_chosen) - 1)[equal_row]
