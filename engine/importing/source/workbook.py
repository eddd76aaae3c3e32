"""A workbook as sheets, within limits that keep a small file from taking all the memory."""

import io
import json
import subprocess
import sys
import time
import zipfile
import zlib
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import numpy as np

from engine.importing.choices import Doubt
from engine.importing.source.cells import Sheet, Source
from engine.progress import Progress, silently
from engine.refusal import Refusal, look_up
from labels.messages import say

MOST_UNPACKED = 800 * 2**20
MOST_CELLS = 20_000_000  # In the sheets' ranges, the empty ones too.
LEAST_MEMORY, MOST_MEMORY = 320 * 2**20, 2048 * 2**20
ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLD_EXCEL))


def read_workbook(
    name: str, data: bytes, sheet: str | None, progress: Progress = silently
) -> Source:
    size = _unpacked_size(name, data) if data.startswith(ZIP) else 3 * len(data)
    seconds = 5 + size // 2**22
    caps = {"bytes": min(LEAST_MEMORY + 4 * size, MOST_MEMORY), "seconds": seconds}
    asked = json.dumps(caps | {"sheet": sheet, "cells": MOST_CELLS}).encode()
    output = _ask_unpacker(name, asked + b"\n" + data, seconds, progress)
    start = output.index(b"\n") + 1
    answer = json.loads(output[:start])
    if "error" in answer:
        raise _too_large(name) if "limit" in answer["error"] else _unreadable(name, answer["error"])
    if sheet is not None:
        try:
            look_up(
                sheet,
                {each.strip(): each for each in answer["names"]},
                say("There is no sheet {name!r}.", name=sheet),
            )
        except Refusal as refusal:
            raise Doubt(str(refusal), "sheet", answer["names"]) from None
    sheets = []
    for title, (top, left), (height, width), merged in answer["sheets"]:
        codes = np.frombuffer(output, np.int32, height * width, start).reshape(height, width)
        start += codes.nbytes
        ranges = [(t - top, x - left, b - top, r - left) for t, x, b, r in merged]
        sheets.append(Sheet(title, codes, np.arange(height) + top + 1, left, None, ranges))
    return Source(name, answer["cells"], sheets, sheet_names=answer["names"])


def _unpacked_size(name: str, data: bytes) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, zlib.error, NotImplementedError, ValueError, OSError) as error:
        raise _unreadable(name, str(error)) from None
    # Real sheets pack about ten to one. What packs far better is filling, and no table.
    if size > min(MOST_UNPACKED, 50 * 2**20 + 100 * len(data)):
        raise Refusal(
            f"{name} unpacks to {size // 2**20:,} MB. The limit is {MOST_UNPACKED // 2**20} MB, "
            "and less for a small file. Save the sheet as CSV, or import it in parts."
        )
    return size


def _ask_unpacker(name: str, question: bytes, seconds: int, progress: Progress) -> bytes:
    command = [sys.executable, "-P", str(Path(__file__).with_name("unpacker.py"))]
    pipe, start = subprocess.PIPE, time.monotonic()
    with (
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as child,
        ThreadPoolExecutor(1) as pool,
    ):
        exchange = pool.submit(child.communicate, question)
        try:
            while wait([exchange], timeout=0.25).not_done:
                progress("Reading the workbook", min(4 * (time.monotonic() - start) / seconds, 1))
        finally:
            child.kill()  # It is still running only if the import was cancelled.
        output, _ = exchange.result()
    if child.returncode:
        raise _too_large(name)
    return output


def _too_large(name: str) -> Refusal:
    return Refusal(
        f"{name} is damaged, or is past the limit of {MOST_CELLS:,} cells or of memory for its "
        "size. Empty cells count, so look for a stray one far below or beside the table. "
        "Choose one sheet with --sheet, or save it as CSV."
    )


def _unreadable(name: str, cause: str) -> Refusal:
    return Refusal(f"{name} is no readable workbook ({cause}). Save it again, with no password.")
