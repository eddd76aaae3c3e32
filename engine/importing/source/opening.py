"""Opening a file to import. What it holds decides how it is read, whatever its name ends in."""

import os
from pathlib import Path

from engine.importing.source.cells import Source
from engine.importing.source.limits import MEGABYTE, MOST_BYTES
from engine.importing.source.text import read_text
from engine.importing.source.workbook import is_workbook, read_workbook
from engine.progress import Progress
from engine.refusal import Refusal
from labels.messages import say


def open_source(
    path: str | os.PathLike[str], sheet: str | None, encoding: str | None, progress: Progress
) -> Source:
    """Read a workbook or a text file into sheets of cells."""
    name, data = read_file(path, sheet)
    if is_workbook(data):
        return read_workbook(name, data, sheet, progress)
    return read_text(name, data, encoding, progress)


def read_file(path: str | os.PathLike[str], sheet: str | None) -> tuple[str, bytes]:
    """Read a file's bytes. Return its name without the folder, and the bytes."""
    path = Path(os.path.expanduser(path))
    try:
        with path.open("rb") as stream:
            is_too_large = os.fstat(stream.fileno()).st_size > MOST_BYTES
            data = b"" if is_too_large else stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise Refusal(
            say("Cannot read {path}: {cause}. Check the name.", path=path, cause=error.strerror)
        ) from None
    if is_too_large or len(data) > MOST_BYTES:  # A pipe has no size until it is read.
        raise Refusal(
            say(
                "{path} is larger than {most} MB. Import it in parts.",
                path=path,
                most=MOST_BYTES // MEGABYTE,
            )
        )
    if sheet is not None and not is_workbook(data):
        raise Refusal(
            say("{path} is a text file, and has no sheets. Leave out --sheet.", path=path)
        )
    return path.name, data
