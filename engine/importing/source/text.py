"""A text file as a source: either delimited, or lined up with spaces."""

import io

import numpy as np

from engine.importing.source.cells import Coder, Source, SourceSheet
from engine.importing.source.decoding import (
    as_utf8_lines,
    first_lines,
    is_code_page,
)
from engine.importing.source.delimited import (
    BYTES_AT_A_TIME,
    code_rows,
    declares_delimiter,
    find_delimiter,
    read_delimited,
)
from engine.importing.source.fixed_width import fixed_width_rows, is_fixed_width
from engine.importing.source.limits import check_size
from engine.progress import Progress, silently
from engine.refusal import Refusal
from labels.messages import say

DOCUMENT_OPENINGS = ("<!doctype", "<html", "<?xml", "<table", "%pdf")


def read_text(
    name: str, data: bytes, encoding: str | None = None, progress: Progress = silently
) -> Source:
    """Read a text file into one sheet, finding its encoding and how its cells are divided."""
    lines, used_encoding = as_utf8_lines(name, data, encoding)
    line_count = _count(lines, "\n")
    check_size(name, rows=line_count, columns=1)
    top = first_lines(lines)
    if top[0].lstrip().lower().startswith(DOCUMENT_OPENINGS):
        raise Refusal(
            say(
                "{name} is a web page or a document, and no table. Open it in a spreadsheet, and "
                "save it as .xlsx or CSV.",
                name=name,
            )
        )
    coder = Coder()
    if is_fixed_width(top):
        delimiter = ""
        line_numbers, rows = zip(*fixed_width_rows(lines.decode().split("\n")), strict=True)
        codes, _ = code_rows(name, rows, coder)
        sheet = SourceSheet(codes, row_numbers=np.array(line_numbers))
    else:
        if _has_commas_then_tabs(top):
            lines = lines.replace(b",", b"\t")
            top = first_lines(lines)
        delimiter = find_delimiter(top)
        # Only the number of cells is known so far, so any modest width will do.
        check_size(name, rows=1 + _count(lines, delimiter) // 100, columns=100)
        sheet = read_delimited(
            name, io.BytesIO(lines), delimiter, coder, line_count=line_count, progress=progress
        )
        if declares_delimiter(top[0]):
            sheet.codes[0] = 0
    return Source(
        name,
        coder.cells,
        [sheet],
        delimiter=delimiter,
        encoding=used_encoding,
        is_encoding_guessed=not encoding and is_code_page(used_encoding),
        fractions=coder.finish(sheet.codes),
    )


def _count(data: bytes, character: str) -> int:
    """Count a character of ASCII, several times as quickly as `bytes.count` does."""
    codes = np.frombuffer(data, np.uint8)
    pieces = np.array_split(codes, len(codes) // BYTES_AT_A_TIME + 1)
    return sum(int(np.count_nonzero(piece == ord(character))) for piece in pieces)


def _has_commas_then_tabs(lines: list[str]) -> bool:
    """Tell whether commas part the labels and tabs the figures, as some statistical offices do."""
    whole_lines = [line for line in lines[:-1] if line]  # The last may be cut short.
    comma_counts = set()
    for line in whole_lines:
        labels, tab, figures = line.partition("\t")
        if not tab or "," in figures:
            return False
        comma_counts.add(labels.count(","))
    return len(whole_lines) > 1 and len(comma_counts) == 1 and comma_counts.pop() > 1
