"""Whole files: scenarios, backups, restoring and deleting."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from engine.refusal import Refusal
from engine.running.links import links_of
from engine.store.database import Damaged
from engine.store.projection import SUFFIX, Projection, projection_path

FileName = str | os.PathLike[str]
BACKUP = ".backup-"


def save_as(file: Projection, name: FileName, description: str | None = None) -> Path:
    """A scenario: the same figures and results, with a history of its own."""
    path = projection_path(name)
    with _copy(file, path) as draft, Projection(draft) as copy, copy.change("Copy") as change:
        if description is not None:
            change.put_record("file", "description", description or None)
        for variable, link in links_of(file).items():  # It may lie in another folder.
            change.put_record("link", variable, link.record(copy))
        copy.history.forget_all()
    return path


def describe(file: Projection, description: str) -> None:
    with file.change("Change the description") as change:
        change.put_record("file", "description", description.strip() or None)


def back_up(file: Projection, name: FileName | None = None) -> Path:
    """By default beside the file, named for the date and time."""
    file.verify_whole()
    stem = f"{file.path.stem}{BACKUP}{datetime.now():%Y%m%d-%H%M%S}"
    folder = Path(name) if name and os.path.isdir(name) else file.path.parent
    free = (folder / f"{stem}{f'_{n}' * (n > 1)}{SUFFIX}" for n in count(1))
    is_named = name and not os.path.isdir(name)
    path = (
        projection_path(name)
        if name and is_named
        else next(at for at in free if not os.path.lexists(at))
    )
    with _copy(file, path):
        return path


def backups_of(name: FileName) -> list[Path]:
    """Those beside the file, newest first."""
    path = projection_path(name)
    start = f"{path.stem}{BACKUP}"
    with suppress(OSError):
        return sorted(
            (
                at
                for at in path.parent.iterdir()
                if at.name.startswith(start) and at.suffix == SUFFIX
            ),
            reverse=True,
        )
    return []


def restore(name: FileName, backup: FileName | None = None) -> str:
    """By default from the newest backup. It is a change like any other, so it can be undone."""
    path = projection_path(name)
    if (backup := backup or next(iter(backups_of(path)), None)) is None:
        raise Refusal(f"There is no backup beside {path}. Name the file to restore from.")
    with Projection(backup) as source:
        source.verify_whole()
        done = f"Restored {path} from {source.path}."
        try:
            if os.path.lexists(path):
                with Projection(path) as file:
                    return f"{done} {_replace(file, source)}"
        except Damaged:
            aside = next(at for n in count(1) if not os.path.lexists(at := f"{path}.damaged{n}"))
            with _explained("move", path):
                os.rename(path, aside)
            done += f" The damaged file is kept as {aside}."
        with _copy(source, path):
            return done


def delete_file(name: FileName) -> Path:
    """Only a projection file that opens."""
    with Projection(name) as file:
        path = file.path
    with _explained("delete", path):
        path.unlink()
    return path


def _replace(file: Projection, source: Projection) -> str:
    if file.model.name != source.model.name or file.path.samefile(source.path):
        raise Refusal(f"{source.path} is no backup of {file.path}. Name another file.")
    with file.change(f"Restore from {source.path.name}") as change, source.reading():
        change.become(source.contents)
    return "Undo takes that back."


@contextmanager
def _copy(file: Projection, path: Path) -> Iterator[Path]:
    """A draft beside `path`, which takes that name only once it is whole."""
    if os.path.lexists(path):
        raise Refusal(f"{path} already exists. Choose another name.")
    draft = path.with_name(f".hostui-{os.urandom(6).hex()}.part")
    try:
        with _explained("write", path):
            draft.touch(exist_ok=False)
            file.copy_into(draft)
            yield draft
            path.touch(exist_ok=False)
            draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def _explained(verb: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Refusal(f"Cannot {verb} {path}: {error.strerror}. Check the folder.") from None
