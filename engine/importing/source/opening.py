"""Opening a file to import. What it holds decides how it is read, whatever its name ends in."""

import os
from pathlib import Path

from engine.importing.source.cells import MOST_BYTES, Source
from engine.importing.source.text import read_text
from engine.importing.source.workbook import is_workbook, read_workbook
from engine.progress import Progress, silently
from engine.refusal import Refusal


def open_source(
    name: str | os.PathLike[str],
    sheet: str | None = None,
    encoding: str | None = None,
    progress: Progress = silently,
) -> Source:
    title, data = read_file(name, sheet)
    if is_workbook(data):
        return read_workbook(title, data, sheet, progress)
    return read_text(title, data, encoding, progress)


def read_file(name: str | os.PathLike[str], sheet: str | None) -> tuple[str, bytes]:
    """Its name without the folder, and what it holds."""
    path = Path(os.path.expanduser(name))
    try:
        with path.open("rb") as stream:
            too_large = os.fstat(stream.fileno()).st_size > MOST_BYTES
            data = b"" if too_large else stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise Refusal(f"Cannot read {path}: {error.strerror}. Check the name.") from None
    if too_large or len(data) > MOST_BYTES:
        raise Refusal(f"{path} is larger than {MOST_BYTES // 2**20} MB. Import it in parts.")
    if sheet is not None and not is_workbook(data):
        raise Refusal(f"{path} is a text file, and has no sheets. Leave out --sheet.")
    return path.name, data
