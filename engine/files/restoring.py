"""Putting a file back as a backup has it."""

import os
import stat
from pathlib import Path
from typing import NamedTuple

from engine.files.backups import backups_of, dated_backup
from engine.files.drafts import draft_for, publish, write_copy
from engine.files.output import StrPath
from engine.refusal import Refusal
from engine.store.database import SCHEMA, Damaged, NotOurs
from engine.store.journals import about_earlier_journal, move_aside
from engine.store.projection import SUFFIX, Projection, projection_path, short_name
from labels.messages import listing, say, sentences

FIRST_PAGE = 4096  # Bytes. It holds the definitions of the tables.
MOST_NAMED = 3


class Offer(NamedTuple):
    """A file's newest sound backup, if it has one, and why any others were passed over."""

    backup: Path | None
    remarks: str


def newest_sound_backup(path: Path) -> Offer:
    """Check a file's backups from the newest on, until one is sound."""
    own, doubtful = backups_of(path)
    faults = []
    sound = None
    for backup in own:
        try:
            Projection(backup).close()
        except Damaged as damage:
            faults.append(damage.fault)
        else:
            sound = backup
            break
    doubt = ""
    if doubtful:
        doubt = say(
            "It is not certain which file was backed up as {backups}.",
            backups=listing(map(str, doubtful[:MOST_NAMED])),
        )
    return Offer(sound, sentences(*faults[:MOST_NAMED], doubt))


def restore(name: StrPath, backup: StrPath | None = None) -> str:
    """Restore a file from a backup, by default its newest sound one. Return what to tell the user.

    It is a change like any other, so it can be undone. A damaged file is kept under another name.
    """
    path = projection_path(name)
    remarks = ""
    if not backup:
        backup, remarks = newest_sound_backup(path)
    if not backup:
        raise _no_backup(path, remarks)
    try:
        with Projection(backup) as source:
            sequel = _restore_from(source, path)
    except Damaged as damage:
        raise Refusal(sentences(damage.fault, _other_backup(path))) from None
    restored = say("Restored {path} from {backup}.", path=path, backup=source.path)
    return sentences(remarks, restored, sequel)


def _restore_from(source: Projection, path: Path) -> str:
    """Restore a file that is sound, damaged or gone. Say what became of the one that was there."""
    if not os.path.lexists(path):
        with draft_for(path) as draft:
            write_copy(source, draft, with_history=True)
            publish(draft, path, source.mode | stat.S_IWUSR)
        return about_earlier_journal(path)
    try:
        with Projection(path) as file:
            _replace_contents(file, source)
        return "Undo takes that back."
    except Damaged as damage:
        source.verify_whole()  # The damage may be the backup's.
        if isinstance(damage, NotOurs) and not _was_ours(path, source.path):
            advice = "It was left as it is. Give another name for the restored file."
            raise Refusal(sentences(damage.fault, advice)) from None
    return say("The damaged file is kept as {path}.", path=_replace_damaged(path, source))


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
    file.verify_whole()


def _replace_damaged(path: Path, source: Projection) -> Path:
    """Put a copy in a damaged file's place, once the copy is whole. Return where that one went."""
    with draft_for(path) as draft:
        write_copy(source, draft, with_history=True)
        mode = stat.S_IMODE(path.stat().st_mode)
        kept = move_aside(path)
        publish(draft, path, mode)
    return kept


def _was_ours(path: Path, backup: Path) -> bool:
    """Tell whether a file that does not open as a projection once did.

    It did if the backup was named for it, or if it still has the definition of our first table.
    """
    dated = dated_backup(backup)
    if dated and dated.of == short_name(path) and path.suffix == SUFFIX:
        return True
    with path.open("rb") as stream:
        return SCHEMA[0].encode() in stream.read(FIRST_PAGE)


def _no_backup(path: Path, remarks: str) -> Refusal:
    if remarks:
        cause = say("No other backup of {path} lies beside it.", path=path)
    else:
        cause = say("There is no backup beside {path}.", path=path)
    return Refusal(sentences(remarks, cause, "Name the file to restore from."))


def _other_backup(path: Path) -> str:
    if sound := newest_sound_backup(path).backup:
        return say("Name another backup: the newest sound one is {backup}.", backup=sound)
    return "Name another backup."
