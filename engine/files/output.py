"""Writing a file for a user: whole or not at all, and over another only when told to."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import TextIO

from engine.refusal import Refusal
from engine.store.projection import SUFFIX
from labels.messages import listing, say

StrPath = str | os.PathLike[str]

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
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):  # A file that is replaced keeps its permissions.
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
