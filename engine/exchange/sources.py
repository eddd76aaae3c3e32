"""The rows of a text file or a workbook, each with the number that a person would find it by."""

import codecs
import csv
import io
import os
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from engine.refusal import Refusal, look_up

MOST_BYTES = 500 * 2**20
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
ENDINGS = (".csv", ".tsv", ".txt", *WORKBOOKS)
DELIMITERS = ",;\t|"
LINES_SNIFFED = 200

Cell = str | float
Row = tuple[int, Sequence[Cell]]


class Source(NamedTuple):
    name: str
    rows: Iterator[Row]
    row_word: str = "row"
    delimiter: str = ""
    notes: tuple[str, ...] = ()

    def place(self, number: int) -> str:
        return f"{self.name}, {self.row_word} {number}"


def open_source(name: str | os.PathLike[str], sheet: str | None, encoding: str | None) -> Source:
    path = Path(os.path.expanduser(name))
    try:
        with path.open("rb") as stream:
            too_large = os.fstat(stream.fileno()).st_size > MOST_BYTES
            data = b"" if too_large else stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise Refusal(f"Cannot read {path}: {error.strerror}. Check the name.") from None
    if too_large or len(data) > MOST_BYTES:
        raise Refusal(f"{path} is larger than {MOST_BYTES // 2**20} MB. Import it in parts.")
    if path.suffix.lower() in WORKBOOKS:
        return _workbook(path, data, sheet)
    if sheet is not None:
        raise Refusal(f"{path} is a text file, and has no sheets. Leave out --sheet.")
    text, notes = _decode(path, data, encoding)
    delimiter, skipped = _delimiter(text)
    rows = islice(_text_rows(path, text, delimiter), skipped, None)
    return Source(path.name, rows, "line", delimiter, notes)


def _decode(path: Path, data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    candidates = [encoding] if encoding else _likely_encodings(data)
    for candidate in candidates:
        try:
            text = data.decode(candidate).removeprefix("\ufeff")
        except LookupError:
            raise Refusal(f"There is no encoding {candidate!r}. Try cp1252 or utf-8.") from None
        except UnicodeError:
            continue
        if "\0" not in text:
            guessed = candidate == "cp1252" and not encoding
            note = "The text is not UTF-8, and was read as Windows-1252. --encoding names another."
            return text, (note,) * guessed
    raise Refusal(
        f"{path} is not text in {' or '.join(candidates)}. Save it as CSV in UTF-8, or name its "
        "encoding with --encoding."
    )


def _likely_encodings(data: bytes) -> list[str]:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ["utf-32"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    if data[1:8:2] == b"\0" * 4 or data[0:8:2] == b"\0" * 4:
        return ["utf-16-le" if data[0] else "utf-16-be"]
    return ["utf-8"] if data.startswith(codecs.BOM_UTF8) else ["utf-8", "cp1252"]


def _delimiter(text: str) -> tuple[str, int]:
    """The delimiter, and the lines to skip for Excel's "sep=;"."""
    lines = text[:100_000].splitlines()[:LINES_SNIFFED]
    if lines and lines[0][:-1].lower() == "sep=" and lines[0][-1] in DELIMITERS:
        return lines[0][-1], 1

    def lines_split(delimiter: str) -> int:
        return sum(len(row) > 1 for row in csv.reader(lines, delimiter=delimiter))

    # On a tie the comma loses, since it may be a decimal mark.
    return max(reversed(DELIMITERS), key=lambda mark: (lines_split(mark), mark in text)), 0


def _text_rows(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    stream = io.StringIO(text.removesuffix("\x1a"), newline="")  # DOS ends a file with Ctrl+Z.
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise Refusal(
            f"{path.name}, line {start}: {error}. Look for a quotation mark that is not closed."
        ) from None


def _workbook(path: Path, data: bytes, sheet: str | None) -> Source:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = {name: name for name in book.sheet_names}
        if sheet is None and len(names) != 1:
            raise Refusal(f"{path.name} has the sheets {', '.join(names)}. Choose with --sheet.")
        sheet = book.sheet_names[0] if sheet is None else look_up("sheet", sheet, names)
        rows = book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
    except CalamineError as error:
        raise Refusal(f"{path.name} is no readable workbook ({error}). Save it again.") from None
    cells = ([float(x) if type(x) in (int, float) else str(x) for x in row] for row in rows)  # type: ignore[arg-type]
    return Source(f"{path.name}, sheet {sheet}", enumerate(cells, 1))
