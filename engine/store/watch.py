"""Noticing that an open file was deleted, moved, replaced or overwritten."""

import os
import sqlite3
from pathlib import Path
from typing import NamedTuple

from engine.refusal import Refusal
from engine.store.journals import journal_of
from engine.store.lineage import CHANGES_COMPARED, Lineage, lineage_of, may_follow
from labels.messages import say

_UNREADABLE = (sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class Lost(Refusal):
    """The file that was opened no longer lies under its name."""

    def __init__(self, cause: str, advice: str) -> None:
        super().__init__(cause, advice)
        self.cause = cause


class Overwritten(Lost):
    """Other bytes were written over the file, so what it held cannot be copied."""


class Snapshot(NamedTuple):
    """Enough of a file to know it again."""

    serial_number: int
    commits_by_others: int
    lineage: Lineage
    digests: list[tuple[str, str, int]]
    undone: list[tuple[int]]


class Watch:
    """The check that comes before each transaction on one file."""

    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self._name = path
        self._path = path.absolute()  # The working folder may change.
        self._journal = journal_of(Path(os.path.realpath(path)))
        self._connection = connection
        self._seen: Snapshot | None = None
        self._is_overwritten = False
        self.status = self._status_now()
        self.is_rescuing = False  # A file that has lost its name may still be read, to copy it.

    def check(self, *, before_write: bool) -> None:
        """Refuse unless this is still the file, changed by ordinary edits alone."""
        status = self.check_name()
        # A clock may be too coarse to show a change, so a write does not rely on it.
        if self._seen and (before_write or _stamp(status) != _stamp(self.status)):
            self._is_overwritten = self._is_overwritten or not self._has_followed(self._seen)
        if self._is_overwritten:
            cause = say(
                "{path} was overwritten by another file while it was open.", path=self._name
            )
            raise Overwritten(cause, "Open it again.")
        self.status = status

    def check_name(self) -> os.stat_result:
        """Refuse unless the name still leads to the file that is open. Return its status."""
        try:
            status = self._status_now()
            if not os.path.samestat(status, self.status):
                cause = say(
                    "{path} was replaced by another file while it was open.", path=self._name
                )
                raise Lost(cause, "Open it again, or save a copy of the one that you had.")
        except Lost:
            # SQLite would take a journal under that name for ours, and play it.
            if not self.is_rescuing or self._journal.exists():
                raise
            return self.status
        return status

    def snapshot(self) -> Snapshot:
        """Read how the file stands. Call it inside a transaction."""
        query = self._connection.execute
        lineage = lineage_of(query)
        first = lineage.changes_made - CHANGES_COMPARED
        return Snapshot(
            serial_number=query("PRAGMA schema_version").fetchone()[0],
            commits_by_others=query("PRAGMA data_version").fetchone()[0],
            lineage=lineage,
            digests=query("SELECT * FROM layers").fetchall(),
            undone=query("SELECT id FROM changes WHERE id > ? AND undone", (first,)).fetchall(),
        )

    def remember(self, snapshot: Snapshot) -> None:
        self._seen = snapshot

    def _has_followed(self, seen: Snapshot) -> bool:
        """Tell whether the file on the disk follows from what was seen, and remember it."""
        query = self._connection.execute
        # SQLite trusts the pages in its memory while the file's count of commits is the same.
        query("PRAGMA shrink_memory")
        query("BEGIN")
        try:
            now = self._seen = self.snapshot()
            if now.commits_by_others == seen.commits_by_others:
                return now == seen
            return now.serial_number == seen.serial_number and may_follow(query, seen.lineage)
        except sqlite3.DatabaseError as error:
            if getattr(error, "sqlite_errorcode", 0) & 0xFF in _UNREADABLE:
                return False
            raise
        finally:
            self._connection.rollback()

    def _status_now(self) -> os.stat_result:
        try:
            return self._path.stat()
        except FileNotFoundError:
            cause = say("{path} was deleted or moved while it was open.", path=self._name)
            raise Lost(cause, "Open it where it is now, or save a copy of it.") from None
        except OSError as error:
            cause = say(
                "{path} cannot be reached: {reason}.", path=self._name, reason=error.strerror
            )
            raise Lost(cause, "Check the drive and the folder, and try again.") from None


def _stamp(status: os.stat_result) -> tuple[int, int, int]:
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns
