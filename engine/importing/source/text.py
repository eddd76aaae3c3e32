"""A text file as a sheet: its encoding, its delimiter and its rows."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from engine.arrays import Integers
from engine.importing.choices import Doubt
from engine.importing.source.cells import Coder, Codes, Sheet, Source, check_size
from engine.importing.source.fast_csv import code_lines
from engine.importing.source.fixed_width import aligned_rows, is_aligned
from engine.progress import Progress, silently
from engine.refusal import Refusal

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
LINES_SNIFFED = 200
ROWS_AT_A_TIME = 500  # More would wake the garbage collector, and be slower.
FIRST_BYTES, BYTES_AT_A_TIME = 2**14, 2**21  # A title makes only the first piece irregular.
GUESS = "cp1252"

_LINE_END = re.compile(r"\r\n|\r|\n")
_NOT_WESTERN = re.compile("[\u00a1-\u00ff]{4}")  # What Cyrillic, Greek or Arabic would turn into.


def read_text(
    name: str, data: bytes, encoding: str | None = None, progress: Progress = silently
) -> Source:
    check_size(name, lines := max(data.count(b"\n"), data.count(b"\r")), 1)
    text, used = _decode(name, data, encoding)
    top = _LINE_END.split(text[:100_000])[:LINES_SNIFFED]
    if top[0].lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "<table", "%pdf")):
        raise Refusal(
            f"{name} is a web page or a document, and no table. Open it in a spreadsheet, and "
            "save it as .xlsx or CSV."
        )
    coder = Coder()
    if is_aligned(top):
        numbers, rows = zip(*aligned_rows(_LINE_END.split(text)), strict=True)
        sheet = Sheet("", _coded(name, list(rows), coder)[0], np.array(numbers))
        delimiter, form = "", "columns lined up with spaces"
    else:
        if _has_keys_in_one_cell(top):
            text, top = text.replace(",", "\t"), [line.replace(",", "\t") for line in top]
        delimiter, declared = _delimiter(top)
        check_size(name, 1 + text.count(delimiter) // 100, 100)
        stream = _stream(text)
        del text
        sheet = _delimited(name, stream, delimiter, coder, lines, progress)
        sheet.codes[: int(declared)] = 0
        form = f"{DELIMITERS[delimiter]} between cells"
    guessed = used == GUESS and not encoding
    return Source(name, coder.cells, [sheet], "line", delimiter, f"{used}, {form}", guessed)


def stream_rows(
    name: str, data: bytes, encoding: str | None
) -> tuple[Iterator[tuple[int, list[str]]], str, str]:
    """Numbered rows that are read only as they are wanted, the delimiter, and the encoding."""
    text, used = _decode(name, data, encoding)
    delimiter, declared = _delimiter(_LINE_END.split(text[:100_000])[:LINES_SNIFFED])
    reader = csv.reader(
        map(bytes.decode, _stream(text)), delimiter=delimiter, skipinitialspace=True
    )

    def rows() -> Iterator[tuple[int, list[str]]]:
        start = 1
        try:
            for cells in reader:
                yield start, cells
                start = reader.line_num + 1
        except csv.Error:
            raise _unclosed(name, start) from None

    return islice(rows(), int(declared), None), delimiter, used


def _stream(text: str) -> io.BytesIO:
    """UTF-8, with a line feed after each line."""
    text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    return io.BytesIO((text if text.endswith("\n") else text + "\n").encode())


def _decode(name: str, data: bytes, encoding: str | None) -> tuple[str, str]:
    candidates = [encoding] if encoding else _likely_encodings(data)
    for candidate in candidates:
        try:
            text = data.decode(candidate).removeprefix("\ufeff")
            text.encode()  # Some codecs let half a character through.
        except UnicodeDecodeError as error:
            if candidate == "utf-8" and not encoding and _is_mostly_utf8(data):
                line = data.count(b"\n", 0, error.start) + 1
                raise Refusal(
                    f"{name}, line {line}: a character is not in UTF-8, as the others are. "
                    "Type it again, and save the file."
                ) from None
            continue
        except UnicodeError:
            continue
        except (LookupError, ValueError):
            message = f"There is no encoding {candidate!r}. Try cp1252 or utf-8."
            raise Doubt(message, "encoding") from None
        unlikely = candidate == GUESS and not encoding and _NOT_WESTERN.search(text)
        if "\0" not in text and not unlikely:
            return text.removesuffix("\x1a"), candidate  # DOS ends a file with Ctrl+Z.
    raise Doubt(
        f"{name} is not text in {' or '.join(candidates)}. Save it as CSV in UTF-8, or name its "
        "encoding with --encoding.",
        "encoding",
    )


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode(errors="replace")
    return 2 * text.count("\ufffd") <= len(text) - len(text.encode("ascii", "ignore"))


def _likely_encodings(data: bytes) -> list[str]:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ["utf-32"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    if data[1:8:2] == b"\0" * 4 or data[0:8:2] == b"\0" * 4:
        return ["utf-16-le" if data[0] else "utf-16-be"]
    return ["utf-8"] if data.startswith(codecs.BOM_UTF8) else ["utf-8", GUESS]


def _has_keys_in_one_cell(lines: list[str]) -> bool:
    """Some statistical offices put commas between the labels, and tabs between the figures."""
    parts = [line.partition("\t") for line in lines[:-1] if line]
    commas = {labels.count(",") if tab and "," not in rest else 0 for labels, tab, rest in parts}
    return len(parts) > 1 and len(commas) == 1 and commas.pop() > 1


def _delimiter(lines: list[str]) -> tuple[str, bool]:
    """The delimiter, and whether the first line declares it, as Excel's "sep=;" does."""
    if lines[0][:-1].lower() == "sep=" and lines[0][-1] in DELIMITERS:
        return lines[0][-1], True

    def clean_cells(delimiter: str) -> int:
        rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        cells = (cell.strip() for row in rows if len(row) > 1 for cell in row)
        return sum(not set(cell) & set(';\t|"') for cell in cells)

    def splits_the_first(delimiter: str) -> bool:
        return delimiter in next((line for line in lines if line.strip()), "")

    # On a tie the comma loses, since it may be a decimal mark.
    best = max(reversed(DELIMITERS), key=lambda mark: (clean_cells(mark), splits_the_first(mark)))
    return best if clean_cells(best) else ",", False


def _delimited(
    name: str, stream: io.BytesIO, delimiter: str, coder: Coder, lines: int, tell: Progress
) -> Sheet:
    parts, lengths, numbers = [], [], []
    done = width = 0
    for codes, sizes, spans in _pieces(name, stream, delimiter, coder):
        parts.append(codes)
        lengths.append(sizes)
        numbers.append(done + 1 + np.cumsum(spans) - spans)
        done, width = done + int(spans.sum()), max(width, codes.shape[1])
        check_size(name, done, width)
        tell(f"Read {done:,} lines", min(done / (lines + 1), 1))
    return Sheet("", _stacked(parts), np.concatenate(numbers), 0, np.concatenate(lengths))


def _pieces(
    name: str, stream: io.BytesIO, delimiter: str, coder: Coder
) -> Iterator[tuple[Codes, Codes, Integers]]:
    """Runs of rows: their codes, and how many cells and lines each row has."""
    reader = csv.reader(map(bytes.decode, stream), delimiter=delimiter, skipinitialspace=True)
    in_bulk, size = 0, FIRST_BYTES
    while piece := stream.read(size) + stream.readline():
        end, size = stream.tell(), BYTES_AT_A_TIME
        if (
            len(piece) > 2 * FIRST_BYTES
            and (codes := code_lines(piece, delimiter, coder)) is not None
        ):
            in_bulk += len(codes)
            yield (
                codes,
                np.full(len(codes), codes.shape[1], np.int32),
                np.ones(len(codes), np.int64),
            )
            continue
        stream.seek(end - len(piece))
        while stream.tell() < end:
            before = reader.line_num
            rows: list[list[str]] = []
            try:
                rows += islice(reader, ROWS_AT_A_TIME)
            except csv.Error:
                raise _unclosed(name, in_bulk + before + 1 + sum(map(_lines_of, rows))) from None
            spans = np.ones(len(rows), np.int64)
            if reader.line_num - before > len(rows):
                spans[:] = list(map(_lines_of, rows))
            for at in np.flatnonzero(spans > 1):
                if _swallows_rows(rows[at], delimiter):
                    raise _unclosed(name, in_bulk + before + 1 + spans[:at].sum())
            yield *_coded(name, rows, coder), spans


def _coded(name: str, rows: list[list[str]], coder: Coder) -> tuple[Codes, Codes]:
    lengths = np.fromiter(map(len, rows), np.int32)
    check_size(name, len(rows), width := int(lengths.max(initial=0)))
    codes = np.zeros((len(rows), width), np.int32)
    codes[np.arange(width) < lengths[:, None]] = coder.code(chain.from_iterable(rows))
    return codes, lengths


def _stacked(parts: list[Codes]) -> Codes:
    width = max(part.shape[1] for part in parts)
    padded = (
        p if p.shape[1] == width else np.pad(p, [(0, 0), (0, width - p.shape[1])]) for p in parts
    )
    return np.concatenate(list(padded))


def _lines_of(row: list[str]) -> int:
    return 1 + sum(len(_LINE_END.findall(cell)) for cell in row)


def _swallows_rows(row: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds rows of figures, and so is no heading or footnote."""
    figures = re.compile(rf'{re.escape(delimiter)}"?[0-9][0-9.,]*"?\s*(?:$|{re.escape(delimiter)})')
    return any(figures.search(line) for cell in row for line in _LINE_END.split(cell)[1:])


def _unclosed(name: str, line: int) -> Refusal:
    return Refusal(f"{name}, line {line}: a quotation mark is not closed. Close it, or remove it.")
