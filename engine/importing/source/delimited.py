"""Text with commas, semicolons, tabs or bars between its cells."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from engine.arrays import Integers
from engine.importing.source.cells import Coder, Codes, SourceSheet
from engine.importing.source.decoding import LINE_END
from engine.importing.source.fast_csv import code_lines
from engine.importing.source.limits import check_size
from engine.progress import Progress
from engine.refusal import Refusal
from labels.messages import plural, say

DELIMITERS = ("|", "\t", ";", ",")  # On a tie the first wins. A comma may be a decimal mark.
ROWS_AT_A_TIME = 500  # More would wake the garbage collector, and be slower.
FIRST_BYTES = 2**14  # The first piece is small, since a title makes a whole piece irregular.
BYTES_AT_A_TIME = 2**19  # What is worked on stays in the processor's cache.
LEAST_BYTES_IN_BULK = 2 * FIRST_BYTES


class _CodedRows(NamedTuple):
    codes: Codes
    cell_counts: Codes
    line_counts: Integers  # A row has several lines if one of its quoted cells has.


def declares_delimiter(line: str) -> bool:
    """Tell whether a line is such as Excel's "sep=;"."""
    return line[:-1].lower() == "sep=" and line[-1] in DELIMITERS


def find_delimiter(lines: list[str]) -> str:
    """Find the delimiter that a file declares, or else the one that gives most clean cells."""
    if declares_delimiter(lines[0]):
        return lines[0][-1]
    first_line = next((line for line in lines if line.strip()), "")
    clean = {delimiter: _count_clean_cells(lines, delimiter) for delimiter in DELIMITERS}
    best = max(DELIMITERS, key=lambda delimiter: (clean[delimiter], delimiter in first_line))
    return best if clean[best] else ","


def _count_clean_cells(lines: list[str], delimiter: str) -> int:
    """Count the cells in which no quotation mark and no other delimiter but a comma is left."""
    rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    cells = (cell.strip() for row in rows if len(row) > 1 for cell in row)
    return sum(set(cell).isdisjoint(';\t|"') for cell in cells)


def stream_rows(name: str, stream: io.BytesIO, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Read rows only as they are wanted, each with the number of its first line."""
    reader = csv.reader(map(bytes.decode, stream), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise _unclosed_quote(name, line) from None


def read_delimited(
    name: str,
    stream: io.BytesIO,
    delimiter: str,
    coder: Coder,
    *,
    line_count: int,
    progress: Progress,
) -> SourceSheet:
    """Read all the rows into a sheet. `line_count` is only for showing progress."""
    grids, cell_counts, row_numbers = [], [], []
    lines_read = width = 0
    for piece in _coded_pieces(name, stream, delimiter, coder):
        grids.append(piece.codes)
        cell_counts.append(piece.cell_counts)
        row_numbers.append(lines_read + 1 + np.cumsum(piece.line_counts) - piece.line_counts)
        lines_read += int(piece.line_counts.sum())
        width = max(width, piece.codes.shape[1])
        check_size(name, rows=lines_read, columns=width)
        doing = plural(lines_read, "Read {count:,} line", "Read {count:,} lines")
        progress(doing, min(lines_read / (line_count + 1), 1))
    codes = np.zeros((sum(map(len, grids)), width), np.int32, order="F")  # It is read by column.
    end = len(codes)
    while grids:
        grid = grids.pop()
        codes[end - len(grid) : end, : grid.shape[1]] = grid
        end -= len(grid)
    return SourceSheet(
        codes,
        row_numbers=np.concatenate(row_numbers),
        line_lengths=np.concatenate(cell_counts),
    )


def code_rows(name: str, rows: Sequence[list[str]], coder: Coder) -> tuple[Codes, Codes]:
    """Code rows of any lengths into one grid. Return it, and how many cells each row has."""
    cell_counts = np.fromiter(map(len, rows), np.int32)
    width = int(cell_counts.max(initial=0))
    check_size(name, rows=len(rows), columns=width)
    codes = np.zeros((len(rows), width), np.int32)
    codes[np.arange(width) < cell_counts[:, None]] = coder.code(chain.from_iterable(rows))
    return codes, cell_counts


def _coded_pieces(
    name: str, stream: io.BytesIO, delimiter: str, coder: Coder
) -> Iterator[_CodedRows]:
    """Code a file piece by piece: in bulk where its lines are regular, and otherwise with csv."""
    reader = csv.reader(map(bytes.decode, stream), delimiter=delimiter, skipinitialspace=True)
    lines_in_bulk = 0  # The reader counts only the others.
    size = FIRST_BYTES
    while piece := stream.read(size) + stream.readline():
        size = BYTES_AT_A_TIME
        codes = code_lines(piece, delimiter, coder) if len(piece) > LEAST_BYTES_IN_BULK else None
        if codes is not None:
            height, width = codes.shape
            lines_in_bulk += height
            yield _CodedRows(codes, np.full(height, width, np.int32), np.ones(height, np.int64))
            continue
        end = stream.tell()
        stream.seek(end - len(piece))
        while stream.tell() < end:
            lines_before = reader.line_num
            first_line = lines_in_bulk + lines_before + 1
            rows: list[list[str]] = []
            try:
                rows += islice(reader, ROWS_AT_A_TIME)  # After an error, the good rows are there.
            except csv.Error:
                raise _unclosed_quote(name, first_line + sum(map(_count_lines, rows))) from None
            line_counts = np.ones(len(rows), np.int64)
            if reader.line_num - lines_before > len(rows):
                line_counts[:] = list(map(_count_lines, rows))
            for row in np.flatnonzero(line_counts > 1):
                if _has_rows_inside_a_cell(rows[row], delimiter):
                    raise _unclosed_quote(name, first_line + line_counts[:row].sum())
            codes, cell_counts = code_rows(name, rows, coder)
            yield _CodedRows(codes, cell_counts, line_counts)


def _count_lines(row: list[str]) -> int:
    return 1 + sum(len(LINE_END.findall(cell)) for cell in row)


def _has_rows_inside_a_cell(row: list[str], delimiter: str) -> bool:
    """Tell whether a cell of several lines holds rows of figures, and so is no heading or note."""
    between = re.escape(delimiter)
    figure = re.compile(rf'{between}"?[0-9][0-9.,]*"?\s*(?:$|{between})')
    return any(figure.search(line) for cell in row for line in LINE_END.split(cell)[1:])


def _unclosed_quote(name: str, line: int) -> Refusal:
    return Refusal(
        say(
            "{name}, line {line}: a quotation mark is not closed. Close it, or remove it.",
            name=name,
            line=line,
        )
    )
