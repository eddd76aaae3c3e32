"""The SQLite file: its format, its transactions, and what its failures mean to a user."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from engine.refusal import Refusal
from labels.messages import say

APPLICATION_ID = 0x484F5354  # "HOST"
FORMAT_VERSION = 1
LOCK_WAIT_SECONDS = 8
LOCK_WAIT_AGAIN_SECONDS = 0.05  # After that wait has failed, so that no further key is held up.
CHECKED_WHOLE_BELOW = 16 * 2**20  # A larger file relies on each block's checksum, to open quickly.

SCHEMA = (
    """CREATE TABLE records (
        kind TEXT NOT NULL, name TEXT NOT NULL, checksum INTEGER NOT NULL, body TEXT NOT NULL,
        PRIMARY KEY (kind, name))""",
    """CREATE TABLE blocks (
        variable TEXT NOT NULL, layer TEXT NOT NULL, key TEXT NOT NULL,
        checksum INTEGER NOT NULL, data BLOB NOT NULL,
        PRIMARY KEY (variable, layer, key))""",
    """CREATE TABLE layers (
        variable TEXT NOT NULL, layer TEXT NOT NULL, digest INTEGER NOT NULL,
        PRIMARY KEY (variable, layer))""",
    """CREATE TABLE changes (
        id INTEGER PRIMARY KEY AUTOINCREMENT, time TEXT NOT NULL, author TEXT NOT NULL,
        summary TEXT NOT NULL, size INTEGER NOT NULL, undone INTEGER NOT NULL)""",
    """CREATE TABLE steps (
        id INTEGER PRIMARY KEY, change INTEGER NOT NULL, action TEXT NOT NULL,
        place TEXT NOT NULL, expected INTEGER NOT NULL, checksum INTEGER NOT NULL, data BLOB)""",
    "CREATE INDEX steps_by_change ON steps (change)",
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)


class Damaged(Refusal):
    """The file is not as we wrote it, or was never ours."""


class Database:
    """The connection to one file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._in_transaction = False
        self._rollbacks = 0
        with self._explaining_errors():
            self._connection = sqlite3.connect(
                f"{path.absolute().as_uri()}?mode=rw",
                uri=True,
                timeout=LOCK_WAIT_SECONDS,
                isolation_level=None,
                check_same_thread=False,
            )
            self._connection.execute("PRAGMA trusted_schema = OFF")
            # The commit is the journal's deletion, and only EXTRA waits for that to reach the disk.
            self._connection.execute("PRAGMA synchronous = EXTRA")

    def lay_out(self) -> None:
        """Give an empty file its tables."""
        for statement in SCHEMA:
            self.run(statement)

    def verify(self) -> None:
        """Refuse a file that is not ours, is newer than we are, or is damaged."""
        if self.value("PRAGMA application_id") != APPLICATION_ID:
            raise self._not_ours()
        version = self.value("PRAGMA user_version")
        if version > FORMAT_VERSION:
            raise Refusal(
                say(
                    "{path} was written by a newer hostui: it has format {version}, and this one "
                    "reads up to format {newest}. Upgrade hostui to open it.",
                    path=self.path,
                    version=version,
                    newest=FORMAT_VERSION,
                )
            )
        ours = {statement for statement in SCHEMA if statement.startswith("CREATE")}
        query = "SELECT sql FROM sqlite_master WHERE sql IS NOT NULL AND name NOT GLOB 'sqlite_*'"
        if {_one_line(sql) for (sql,) in self.run(query)} != {*map(_one_line, ours)}:
            raise self.damaged("its tables are not those that hostui makes")
        is_small = self.path.stat().st_size < CHECKED_WHOLE_BELOW
        if version < 1 or (is_small and self.value("PRAGMA integrity_check(1)") != "ok"):
            raise self.damaged("its tables do not hold together")

    def close(self) -> None:
        self._connection.close()

    def copy_into(self, empty: Path) -> None:
        """Copy one moment of the file, whoever is writing to it."""
        with self.transaction(), closing(sqlite3.connect(empty)) as copy:
            self.revision()  # Takes the lock here, since the backup would wait for it for ever.
            try:
                self._connection.backup(copy)
            except sqlite3.OperationalError as error:  # The fault is the copy's, and not ours.
                raise OSError(0, str(error)) from error

    def run(self, statement: str, parameters: Sequence[object] = ()) -> sqlite3.Cursor:
        """Run a statement. Call it only inside `transaction`, which explains the errors."""
        return self._connection.execute(statement, parameters)

    def value(self, statement: str, parameters: Sequence[object] = ()) -> Any:
        """Run a query, and return the first value of its first row, or None."""
        row = self.run(statement, parameters).fetchone()
        return row[0] if row else None

    def revision(self) -> tuple[int, int, int]:
        """Return a mark that differs whenever the contents may differ, whoever changed them."""
        return self.value("PRAGMA data_version"), self._connection.total_changes, self._rollbacks

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[None]:
        """Do all or nothing, with one steady view of the file. An inner one joins the outer."""
        if self._in_transaction:
            yield
            return
        with self._explaining_errors():
            self.run("BEGIN IMMEDIATE" if write else "BEGIN")
            self._in_transaction = True
            try:
                yield
                self.run("COMMIT")
                if write:
                    self._wait_for_locks(LOCK_WAIT_SECONDS)
            except BaseException:
                if write:
                    self._rollbacks += 1
                self._connection.rollback()
                raise
            finally:
                self._in_transaction = False

    def damaged(self, cause: str) -> Refusal:
        """Make the refusal for a damaged file. The cause is a whole clause."""
        return Damaged(
            say(
                "{path} is damaged: {cause}. Restore a backup (`hostui restore`).",
                path=self.path,
                cause=cause,
            )
        )

    def _wait_for_locks(self, seconds: float) -> None:
        self.run(f"PRAGMA busy_timeout = {seconds * 1000:.0f}")

    def _not_ours(self) -> Refusal:
        return Damaged(
            say(
                "{path} is not a hostui projection file. Name a .host file, or make one with "
                "`hostui new` and import the figures into it.",
                path=self.path,
            )
        )

    @contextmanager
    def _explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.ProgrammingError:
            raise
        except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code == sqlite3.SQLITE_NOTADB:
                raise self._not_ours() from error
            if code == sqlite3.SQLITE_BUSY:
                self._wait_for_locks(LOCK_WAIT_AGAIN_SECONDS)
            if trouble := _trouble(code, self.path):
                raise Refusal(trouble) from error
            raise self.damaged(str(error)) from error


def _one_line(statement: object) -> str:
    return " ".join(str(statement).split())


def _trouble(code: int, path: Path) -> str | None:
    """Explain an SQLite error that is no damage."""
    match code:
        case sqlite3.SQLITE_BUSY:
            return say(
                "{path} is locked by another program or person. Try again in a moment.", path=path
            )
        case sqlite3.SQLITE_READONLY:
            return say(
                "{path} is read-only, or its folder is. Work on a copy that you may change.",
                path=path,
            )
        case sqlite3.SQLITE_FULL:
            return say(
                "{path} cannot grow, because the disk is full. Free some space and try again.",
                path=path,
            )
        case sqlite3.SQLITE_IOERR:
            return say(
                "{path} could not be read or written. Check the disk and its free space.", path=path
            )
        case sqlite3.SQLITE_CANTOPEN:
            return say(
                "{path} cannot be opened. Check that you may use the file and its folder.",
                path=path,
            )
    return None
