"""Whole files: scenarios, backups, restoring and deleting."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from engine.files.output import StrPath, draft_beside
from engine.refusal import Refusal
from engine.running.links import links_of
from engine.store.database import Damaged
from engine.store.projection import SUFFIX, Projection, projection_path
from labels.messages import say, sentences

BACKUP_MARK = ".backup-"  # In a backup's name, between the file's own name and the date.


def save_as(file: Projection, name: StrPath, description: str | None = None) -> Path:
    """Copy a file as a scenario: the same figures and results, with a history of its own."""
    path = projection_path(name)
    with _copying(file, path) as draft, Projection(draft) as copy, copy.change("Copy") as change:
        if description is not None:
            change.put_record("file", "description", description or None)
        for variable, link in links_of(file).items():  # The copy may lie in another folder.
            change.put_record("link", variable, link.record(copy))
        copy.history.forget_all()
    return path


def describe(file: Projection, description: str) -> None:
    """Change a file's description."""
    with file.change("Change the description") as change:
        change.put_record("file", "description", description.strip() or None)


def back_up(file: Projection, name: StrPath | None = None) -> Path:
    """Copy a file with its history, and return the path of the copy.

    `name` is a file or a folder. By default the copy is beside the file, named for the time.
    """
    file.verify_whole()
    if not name:
        path = _dated_backup_path(file, file.path.parent)
    elif os.path.isdir(name):
        path = _dated_backup_path(file, Path(name))
    else:
        path = projection_path(name)
    with _copying(file, path):
        return path


def backups_of(name: StrPath) -> list[Path]:
    """List the backups beside a file, newest first."""
    path = projection_path(name)
    prefix = f"{path.stem}{BACKUP_MARK}"
    try:
        neighbours = sorted(path.parent.iterdir(), reverse=True)
    except OSError:
        return []
    return [
        neighbour
        for neighbour in neighbours
        if neighbour.name.startswith(prefix) and neighbour.suffix == SUFFIX
    ]


def restore(name: StrPath, backup: StrPath | None = None) -> str:
    """Restore a file from a backup, by default its newest. Return what to tell the user.

    It is a change like any other, so it can be undone. A damaged file is kept under another name.
    """
    path = projection_path(name)
    with Projection(backup or _newest_backup(path)) as source:
        source.verify_whole()
        message = say("Restored {path} from {backup}.", path=path, backup=source.path)
        if os.path.lexists(path):
            try:
                with Projection(path) as file:
                    _replace_contents(file, source)
                return sentences(message, "Undo takes that back.")
            except Damaged:
                kept = say("The damaged file is kept as {path}.", path=_move_aside(path))
                message = sentences(message, kept)
        with _copying(source, path):
            return message


def delete_file(name: StrPath) -> Path:
    """Delete a projection file. Anything that does not open as one is refused."""
    with Projection(name) as file:
        path = file.path
    try:
        path.unlink()
    except OSError as error:
        raise Refusal(
            say(
                "Cannot delete {path}: {reason}. Check the folder.",
                path=path,
                reason=error.strerror,
            )
        ) from None
    return path


def _dated_backup_path(file: Projection, folder: Path) -> Path:
    """Name a backup for the date and time, with a number if that name is taken."""
    stem = f"{file.path.stem}{BACKUP_MARK}{datetime.now():%Y%m%d-%H%M%S}"
    path = folder / f"{stem}{SUFFIX}"
    number = 1
    while os.path.lexists(path):
        number += 1
        path = folder / f"{stem}_{number}{SUFFIX}"
    return path


def _newest_backup(path: Path) -> Path:
    if backups := backups_of(path):
        return backups[0]
    raise Refusal(
        say("There is no backup beside {path}. Name the file to restore from.", path=path)
    )


def _replace_contents(file: Projection, backup: Projection) -> None:
    if file.model.name != backup.model.name or file.path.samefile(backup.path):
        raise Refusal(
            say(
                "{backup} is no backup of {path}. Name another file.",
                backup=backup.path,
                path=file.path,
            )
        )
    summary = say("Restore from {backup}", backup=backup.path.name)
    with file.change(summary) as change, backup.reading():
        change.become(backup.contents)


def _move_aside(damaged: Path) -> str:
    """Give a damaged file a name that is free, and return that name."""
    number = 1
    while os.path.lexists(new_name := f"{damaged}.damaged{number}"):
        number += 1
    try:
        os.rename(damaged, new_name)
    except OSError as error:
        raise Refusal(
            say(
                "Cannot move {path}: {reason}. Check the folder.",
                path=damaged,
                reason=error.strerror,
            )
        ) from None
    return new_name


@contextmanager
def _copying(file: Projection, path: Path) -> Iterator[Path]:
    """Copy a file to a draft, and yield that. It takes the name `path` only once it is whole."""
    if os.path.lexists(path):
        raise Refusal(say("{path} already exists. Choose another name.", path=path))
    draft = draft_beside(path)
    try:
        draft.touch(exist_ok=False)
        file.copy_into(draft)
        yield draft
        path.touch(exist_ok=False)  # Fails if somebody has taken the name meanwhile.
        draft.replace(path)
    except OSError as error:
        raise Refusal(
            say(
                "Cannot write {path}: {reason}. Check the folder.", path=path, reason=error.strerror
            )
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
