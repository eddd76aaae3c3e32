"""The names of backups, and finding those of a file.

The first release cut a name at its last dot, so that the backups of plan.low, plan.high and
plan.host were all plan.backup-DATE.host. The histories tell whose such a backup is.
"""

import os
import re
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from engine.refusal import Refusal
from engine.store.database import Damaged, NotOurs
from engine.store.lineage import Descent
from engine.store.projection import SUFFIX, Projection, short_name

_DATE = "%Y%m%d-%H%M%S"
_NAME = re.compile(r"(.*)\.backup-(\d{8}-\d{6})(?:_(\d+))?\.host", re.DOTALL)


class Backup(NamedTuple):
    """A dated backup. They sort from the oldest to the newest."""

    made: datetime
    number: int
    of: str  # The part of its name that is the file's.
    path: Path


class Backups(NamedTuple):
    """The backups beside a file, newest first."""

    own: list[Path]
    doubtful: list[Path]  # These may be another file's.


def dated_path(file: Path, folder: Path) -> Path:
    """Name a backup for the date and time, with a number if that name is taken."""
    stem = f"{short_name(file)}.backup-{datetime.now():{_DATE}}"
    path = folder / f"{stem}{SUFFIX}"
    number = 1
    while os.path.lexists(path):
        number += 1
        path = folder / f"{stem}_{number}{SUFFIX}"
    return path


def dated_backup(path: Path) -> Backup | None:
    """Read the name of a dated backup. None if it is no such name."""
    if not (match := _NAME.fullmatch(path.name)):
        return None
    of, date, number = match.groups("1")
    try:
        return Backup(datetime.strptime(date, _DATE), int(number), of, path)
    except ValueError:
        return None


def backups_of(file: Path) -> Backups:
    """Find the backups beside a file, which may be damaged or gone."""
    try:
        neighbours = [path for path in file.parent.iterdir() if path.name != file.name]
    except OSError:
        neighbours = []
    names = _names_in_backups(file)
    dated = [each for each in map(dated_backup, neighbours) if each and each.of in names]
    rivals = [path for path in neighbours if names & _names_in_backups(path) and path.is_file()]
    claims = {backup: _best_claim(rivals, backup) for backup in sorted(dated, reverse=True)}
    unclaimed = [backup for backup, theirs in claims.items() if not theirs]
    takes_unclaimed = _is_past_reading(file) and _are_of_one_file(unclaimed)

    found = Backups(own=[], doubtful=[])
    for backup, theirs in claims.items():
        if not theirs and (backup.of == short_name(file) or takes_unclaimed):
            found.own.append(backup.path)
            continue
        ours = _descent(file, backup)
        if ours == Descent.SURE or (ours == Descent.LIKELY and theirs < ours):
            found.own.append(backup.path)
        elif ours and ours >= theirs:
            found.doubtful.append(backup.path)
    return found


def _names_in_backups(file: Path) -> set[str]:
    """List how a file may be named in its backups. One that is gone may have had no .host."""
    name = short_name(file)
    return {name, file.stem if file.exists() else Path(name).stem}


def _best_claim(files: Sequence[Path], backup: Backup) -> Descent:
    named = [file for file in files if backup.of in _names_in_backups(file)]
    claims = [_descent(file, backup) for file in named if _is_ours(file)]
    return max(claims, default=Descent.NONE)


def _descent(file: Path, backup: Backup) -> Descent:
    try:
        with Projection(file, verify=False) as later, Projection(backup.path, verify=False) as copy:
            return later.descent_from(copy, backup.made)
    except Refusal:
        return Descent.POSSIBLE


def _are_of_one_file(backups: Sequence[Backup]) -> bool:
    return all(_descent(newer.path, older) for newer, older in pairwise(backups))


def _is_past_reading(file: Path) -> bool:
    try:
        Projection(file, verify=False).close()
    except Refusal as refusal:
        return isinstance(refusal, Damaged)
    return False


def _is_ours(file: Path) -> bool:
    try:
        Projection(file, verify=False).close()
    except Refusal as refusal:
        return not isinstance(refusal, NotOurs)
    return True
