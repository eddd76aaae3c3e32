"""Writing a file for a user: whole or not at all, and over another only when told to."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from engine.refusal import Refusal
from engine.store.projection import SUFFIX
from labels.messages import listing

# Endings that promise a format which we would not be writing.
OTHER_FORMATS = (".xlsx", ".xls", ".ods", ".html", ".htm", ".md", ".pdf", ".png", ".svg", ".docx")


class AlreadyThere(Refusal):
    """The file exists, and replacing it was not allowed."""


def output_path(name: str | os.PathLike[str], endings: tuple[str, ...]) -> Path:
    path = Path(os.path.expanduser(name))
    if path.suffix.lower() in {*OTHER_FORMATS, SUFFIX, ".csv"} - {*endings} or not path.name:
        raise Refusal(f"Cannot write {path}. Give a name that ends in {listing(endings, 'or')}.")
    return path


@contextmanager
def writing(path: Path, *, overwrite: bool, make_folder: bool = False) -> Iterator[TextIO]:
    if os.path.isdir(path):
        raise Refusal(f"{path} is a folder. Give the name of a file.")
    is_device = os.path.exists(path) and not os.path.isfile(path)
    if os.path.isfile(path) and not overwrite:
        raise AlreadyThere(f"{path} already exists. Choose another name, or replace it (--force).")
    target = Path(os.path.realpath(path))
    draft = path if is_device else target.with_name(f".hostui-{os.urandom(6).hex()}.part")
    try:
        if make_folder:
            path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("w" if is_device else "x", encoding="utf-8", newline="") as stream:
            yield stream
            if not is_device:
                stream.flush()
                os.fsync(stream.fileno())
        if not is_device:
            with suppress(OSError):  # A file that is replaced keeps its permissions.
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
    except OSError as error:
        raise Refusal(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
    finally:
        if not is_device:
            with suppress(OSError):
                draft.unlink()
