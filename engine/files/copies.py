"""Whole files: scenarios, backups and deleting."""

import os
import stat
from collections.abc import Sequence
from pathlib import Path

from engine.files.backups import dated_path
from engine.files.drafts import draft_for, publish, write_copy
from engine.files.output import StrPath
from engine.refusal import Refusal
from engine.running.links import links_of
from engine.store.projection import Projection, projection_path
from labels.messages import say


def save_as(file: Projection, name: StrPath, description: str | None = None) -> Path:
    """Copy a file as a scenario: the same figures and results, with a history of its own.

    This also saves a file that was deleted, moved or replaced while it was open.
    """
    path = _unused(projection_path(name))
    with file.rescuing(), draft_for(path) as draft:
        write_copy(file, draft, with_history=False)
        with Projection(draft, verify=False) as copy, copy.change("Copy") as change:
            change.put_record("file", "generation", generation(file) + 1)
            if description is not None:
                change.put_record("file", "place", _first_description(file) or None)
                change.put_record("file", "description", description or None)
            for variable, link in links_of(file).items():  # The copy may lie in another folder.
                change.put_record("link", variable, link.record(copy))
            copy.history.forget_all()
        publish(draft, path, file.mode | stat.S_IWUSR)  # A scenario is there to be changed.
    return path


def generation(file: Projection) -> int:
    """Count the copies that lie between a scenario and the file that it all began with."""
    return int(file.record("file", "generation") or 0)


def base_first(file: Projection, others: Sequence[StrPath]) -> list[StrPath]:
    """Order files to be compared, with the base of the scenarios first: the one least copied.

    Where that does not tell, an open file is a scenario of one other, and the base of several.
    """
    paths = [*others, file.path] if len(others) == 1 else [file.path, *others]
    generations = {}
    for path in paths:
        with Projection(path, verify=False) as opened:
            generations[path] = generation(opened)
    base = min(paths, key=generations.__getitem__)
    paths.remove(base)
    return [base, *paths]


def _first_description(file: Projection) -> str:
    return str(file.record("file", "place") or file.description)


def describe(file: Projection, description: str) -> None:
    """Change a file's description."""
    with file.change("Change the description") as change:
        change.put_record("file", "description", description.strip() or None)


def back_up(file: Projection, name: StrPath | None = None) -> Path:
    """Copy a file with its history, and return the path of the copy.

    `name` is a file or a folder. By default the copy is beside the file, named for the time.
    """
    if not name:
        path = dated_path(file.path, file.path.parent)
    elif os.path.isdir(name):
        path = dated_path(file.path, Path(name))
    else:
        path = _unused(projection_path(name))
    with draft_for(path) as draft:
        write_copy(file, draft, with_history=True)
        publish(draft, path, file.mode)
    return path


def delete_file(name: StrPath) -> Path:
    """Delete a projection file. Anything that does not open as one is refused."""
    with Projection(name, verify=False) as file:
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


def _unused(path: Path) -> Path:
    if os.path.lexists(path):
        raise Refusal(say("{path} already exists. Choose another name.", path=path))
    return path
