"""Writing a file for a user: whole or not at all, and over another only when told to."""

import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import TextIO, cast

from engine.refusal import Refusal
from engine.store.projection import SUFFIX
from labels.messages import listing, say
from labels.text import without_controls

StrPath = str | os.PathLike[str]

BYTE_ORDER_MARK = "\ufeff"  # Without it, Excel on Windows does not read CSV as UTF-8.
_DEVICE_OF_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)

# Each of these endings promises a format, so a file in another format may not have it.
FORMAT_ENDINGS = (
    SUFFIX,
    ".csv",
    ".docx",
    ".htm",
    ".html",
    ".md",
    ".ods",
    ".pdf",
    ".png",
    ".svg",
    ".xls",
    ".xlsx",
)


class AlreadyThere(Refusal):
    """The file exists, and replacing it was not allowed."""


class _TerminalText(io.TextIOBase):
    """A terminal, to which no control character is passed on."""

    def __init__(self, terminal: TextIO) -> None:
        self._terminal = terminal

    def write(self, text: str) -> int:
        return self._terminal.write(without_controls(text))


def for_csv(stream: TextIO, *, bom: bool = False) -> TextIO:
    """Start CSV on a stream. A file or a pipe gets exact text, and a terminal harmless text."""
    if stream.isatty():
        return cast(TextIO, _TerminalText(stream))
    if bom:
        stream.write(BYTE_ORDER_MARK)
    return stream


def file_name_for(stored_name: str) -> str:
    """Make a name that a file holds into one for a file, with no ending. It leads nowhere else."""
    name = re.sub(r"[^\w-]+", "_", stored_name).strip("_-") or "output"
    return f"{name}_" if _DEVICE_OF_WINDOWS.fullmatch(name) else name


def output_path(name: StrPath, endings: tuple[str, ...]) -> Path:
    """Expand the name of a file to write. Refuse it if it promises a format not in `endings`."""
    path = Path(os.path.expanduser(name))
    ending = path.suffix.lower()
    if not path.name or (ending in FORMAT_ENDINGS and ending not in endings):
        raise wrong_ending(path, endings)
    return path


def wrong_ending(path: Path, endings: tuple[str, ...]) -> Refusal:
    return Refusal(
        say(
            "Cannot write {path}. Give a name that ends in {endings}.",
            path=path,
            endings=listing(endings, "or"),
        )
    )


def source_line(source: str) -> str:
    """Say where the figures in a written file come from, and when it was written."""
    return say("From {source}, printed {date}", source=source, date=date.today())


def draft_beside(path: Path) -> Path:
    """Make up a name in the same folder, under which a file is written until it is whole."""
    return path.with_name(f".hostui-{os.urandom(6).hex()}.part")


def put_in_place(draft: Path, path: Path) -> None:
    """Rename a draft, and wait until its new name is on the disk."""
    draft.replace(path)
    with suppress(OSError):  # Windows cannot open a folder.
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


@contextmanager
def writing(path: Path, *, overwrite: bool, make_folder: bool = False) -> Iterator[TextIO]:
    """Open a file for UTF-8 text. If the writing fails, what was there before is left."""
    if os.path.isdir(path):
        raise Refusal(say("{path} is a folder. Give the name of a file.", path=path))
    if os.path.isfile(path) and not overwrite:
        raise AlreadyThere(
            say("{path} already exists. Choose another name, or replace it (--force).", path=path)
        )
    is_device = os.path.exists(path) and not os.path.isfile(path)
    try:
        if make_folder:
            path.parent.mkdir(parents=True, exist_ok=True)
        if is_device:
            with path.open("w", encoding="utf-8", newline="") as stream:
                yield stream
        else:
            with _replacing(Path(os.path.realpath(path))) as stream:
                yield stream
    except OSError as error:
        raise Refusal(
            say(
                "Cannot write {path}: {reason}. Choose another place.",
                path=path,
                reason=error.strerror,
            )
        ) from None


@contextmanager
def _replacing(target: Path) -> Iterator[TextIO]:
    """Open a draft, which takes the place of `target` once all of it is on the disk."""
    draft = draft_beside(target)
    try:
        with draft.open("x", encoding="utf-8", newline="") as stream:
            with suppress(OSError):  # A file that is replaced keeps its permissions.
                draft.chmod(target.stat().st_mode)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        put_in_place(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()
