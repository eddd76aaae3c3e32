"""A workbook as sheets, within limits that keep a small file from taking all the memory."""

import io
import json
import subprocess
import sys
import time
import zipfile
import zlib
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from engine.importing.questions import answer, ask
from engine.importing.source.cells import MergedCells, Source, SourceSheet
from engine.importing.source.limits import MEGABYTE
from engine.progress import Progress, silently
from engine.refusal import Refusal, look_up
from labels.messages import say

ZIP_SIGNATURE, OLD_EXCEL_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
MOST_CELLS_IN_RANGES = 20_000_000  # The empty ones too.
MOST_UNPACKED = 800 * MEGABYTE
# Real sheets pack about ten to one. What packs far better is filling, and no table.
MOST_PACKING = 100
ALWAYS_UNPACKED = 50 * MEGABYTE
OLD_EXCEL_PACKING = 3  # Such a file does not say how large it is unpacked.

# What the unpacker may use, which grows with the unpacked size.
LEAST_MEMORY, MOST_MEMORY = 320 * MEGABYTE, 2048 * MEGABYTE
MEMORY_PER_BYTE = 4
LEAST_SECONDS = 5
BYTES_PER_SECOND = 4 * MEGABYTE
USUAL_SHARE_OF_TIME = 0.25  # Of the time allowed. Only for showing progress.

# The folder that holds this package goes first, so that the same code runs in both processes.
_UNPACK = """import sys
sys.path.insert(0, sys.argv[1])
from engine.importing.source.unpacker import main
main()"""


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP_SIGNATURE, OLD_EXCEL_SIGNATURE))


def read_workbook(
    name: str, data: bytes, sheet_name: str | None, progress: Progress = silently
) -> Source:
    """Read one sheet of a workbook, or all its visible sheets."""
    output = _run_unpacker(name, data, sheet_name, progress)
    offset = output.index(b"\n") + 1
    unpacked = json.loads(output[:offset])
    if "error" in unpacked:
        cause = unpacked["error"]
        raise _too_large(name) if "limit" in cause else _unreadable(name, cause)
    if sheet_name is not None:
        _check_sheet_name(sheet_name, unpacked["names"])
    sheets = []
    for description in unpacked["sheets"]:
        sheet = _sheet_at(output, offset, description)
        sheets.append(_with_errors(name, sheet, description["errors"]))
        offset += sheet.codes.nbytes
    return Source(name, unpacked["cells"], sheets, sheet_names=unpacked["names"])


def _check_sheet_name(wanted: str, names: list[str]) -> None:
    missing = say("There is no sheet {name!r}.", name=wanted)
    try:
        look_up(wanted, {name.strip(): name for name in names}, missing)
    except Refusal as refusal:
        raise ask(str(refusal), *(answer("", sheet=name) for name in names)) from None


def _sheet_at(output: bytes, offset: int, description: dict[str, Any]) -> SourceSheet:
    """Make a sheet of the codes that begin at an offset in the unpacker's output."""
    top, left = description["start"]
    height, width = description["shape"]
    return SourceSheet(
        np.frombuffer(output, np.int32, height * width, offset).reshape(height, width),
        row_numbers=np.arange(height) + top + 1,
        name=description["name"],
        first_column=left,
        merged=[MergedCells(*edges).counted_from(top, left) for edges in description["merged"]],
        hidden_rows=[row + 1 for row in description["hidden_rows"]],
        hidden_columns=description["hidden_columns"],
        may_hide_errors=not description["is_searched"],
    )


def _with_errors(name: str, sheet: SourceSheet, errors: list[list[int]]) -> SourceSheet:
    """Put the marks of errors in their cells. The sheet grows to hold those below or beside it."""
    if not errors or not sheet.codes.size:
        return sheet
    first_row = sheet.row_numbers[0]
    cells = np.array(errors) - (first_row - 1, sheet.first_column, 0)
    rows, columns, marks = cells[(cells >= 0).all(axis=1)].T
    height = rows.max(initial=sheet.codes.shape[0] - 1) + 1
    width = columns.max(initial=sheet.codes.shape[1] - 1) + 1
    if height * width > MOST_CELLS_IN_RANGES:
        raise _too_large(name)
    codes = np.zeros((height, width), np.int32)
    codes[: sheet.codes.shape[0], : sheet.codes.shape[1]] = sheet.codes
    codes[rows, columns] = marks
    return replace(sheet, codes=codes, row_numbers=first_row + np.arange(height))


def _unpacked_size(name: str, data: bytes) -> int:
    """Find how many bytes a workbook unpacks to, and refuse too many."""
    if not data.startswith(ZIP_SIGNATURE):
        return OLD_EXCEL_PACKING * len(data)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, zlib.error, NotImplementedError, ValueError, OSError) as error:
        raise _unreadable(name, str(error)) from None
    if size > min(MOST_UNPACKED, ALWAYS_UNPACKED + MOST_PACKING * len(data)):
        raise Refusal(
            say(
                "{name} unpacks to {size:,} MB. The limit is {most} MB, and less for a small file. "
                "Save the sheet as CSV, or import it in parts.",
                name=name,
                size=size // MEGABYTE,
                most=MOST_UNPACKED // MEGABYTE,
            )
        )
    return size


def _run_unpacker(name: str, data: bytes, sheet_name: str | None, progress: Progress) -> bytes:
    """Run `unpacker.py` on a workbook, and return its output."""
    size = _unpacked_size(name, data)
    most_seconds = LEAST_SECONDS + size // BYTES_PER_SECOND
    request = {
        "sheet": sheet_name,
        "most_bytes": min(LEAST_MEMORY + MEMORY_PER_BYTE * size, MOST_MEMORY),
        "most_seconds": most_seconds,
        "most_cells": MOST_CELLS_IN_RANGES,
    }
    command = [sys.executable, "-P", "-c", _UNPACK, str(Path(__file__).parents[3])]
    started = time.monotonic()
    with (
        subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as child,
        ThreadPoolExecutor(1) as pool,
    ):
        exchange = pool.submit(child.communicate, json.dumps(request).encode() + b"\n" + data)
        try:
            while wait([exchange], timeout=0.25).not_done:
                share = (time.monotonic() - started) / (USUAL_SHARE_OF_TIME * most_seconds)
                progress("Reading the workbook", min(share, 1))
        finally:
            child.kill()  # It is still running only if the import was cancelled.
        output, _ = exchange.result()
    if child.returncode:
        raise _too_large(name)
    return output


def _too_large(name: str) -> Refusal:
    return Refusal(
        say(
            "{name} is damaged, or is past the limit of {most:,} cells or of memory for its "
            "size. Empty cells count, so look for a stray one far below or beside the table. "
            "Choose one sheet with --sheet, or save it as CSV.",
            name=name,
            most=MOST_CELLS_IN_RANGES,
        )
    )


def _unreadable(name: str, cause: str) -> Refusal:
    return Refusal(
        say(
            "{name} is no readable workbook ({cause}). Save it again, with no password.",
            name=name,
            cause=cause,
        )
    )
