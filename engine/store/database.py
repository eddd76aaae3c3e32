"""The SQLite file: its format, its transactions, and what its failures mean to a user."""

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import quote

from engine.refusal import Refusal
from engine.store.watch import Watch
from labels.messages import say

APPLICATION_ID = 0x484F5354  # "HOST"
FORMAT_VERSION = 1
LOCK_WAIT_SECONDS = 8
LOCK_WAIT_AGAIN_SECONDS = 0.05  # After that wait has failed, so that no further key is held up.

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
CONTENT_TABLES = ("records", "blocks", "layers", "sqlite_sequence")
HISTORY_TABLES = ("changes", "steps")


class Damaged(Refusal):
    """The file is not as we wrote it. `fault` is the sentence that says so."""

    def __init__(self, fault: str, advice: str) -> None:
        super().__init__(fault, advice)
        self.fault = fault


class NotOurs(Damaged):
    """The file was never ours, or has lost the mark that says so."""


class Database:
    """The connection to one file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._in_transaction = False
        self._data_version: int | None = None
        self._rollbacks = 0
        with self._explaining_errors():
            self._connection = sqlite3.connect(
                f"{file_uri(path.absolute())}?mode=rw",
                uri=True,
                timeout=LOCK_WAIT_SECONDS,
                isolation_level=None,
                check_same_thread=False,
            )
        try:
            self.watch = Watch(path, self._connection)
            with self._explaining_errors():
                self.run("PRAGMA trusted_schema = OFF")
                # The commit is the journal's deletion. Only EXTRA waits until that is on the disk.
                self.run("PRAGMA synchronous = EXTRA")
                self.run("PRAGMA fullfsync = ON")  # Or macOS does not wait for the drive itself.
                self.run("PRAGMA temp_store = MEMORY")  # The temporary folder may be full.
        except BaseException:
            self.close()
            raise

    def lay_out(self) -> None:
        """Give an empty file its tables, and a serial number that no edit changes."""
        for statement in SCHEMA:
            self.run(statement)
        self.run(f"PRAGMA schema_version = {len(SCHEMA) + int.from_bytes(os.urandom(3))}")

    def verify_format(self) -> None:
        """Refuse a file that is not ours, is newer than we are, or has other tables."""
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
        ours = {_one_line(statement) for statement in SCHEMA if statement.startswith("CREATE")}
        query = "SELECT sql FROM sqlite_master WHERE sql IS NOT NULL AND name NOT GLOB 'sqlite_*'"
        if version < 1 or {_one_line(sql) for (sql,) in self.run(query)} != ours:
            raise self.damaged("its tables are not those that hostui makes")
        self.watch.remember(self.watch.snapshot())

    def verify_pages(self) -> None:
        """Refuse a file unless its tables and indexes agree, as they are on the disk now."""
        self.run("PRAGMA shrink_memory")
        if self.value("PRAGMA integrity_check(1)") != "ok":
            raise self.damaged("its tables do not hold together")

    def close(self) -> None:
        self._connection.close()

    def copy_into(self, empty: Path, *, with_history: bool) -> None:
        """Copy one moment of the file row by row, which leaves its unused space behind."""
        tables = (*CONTENT_TABLES, *HISTORY_TABLES) if with_history else CONTENT_TABLES
        with self.transaction(), closing(Database(empty)) as copy, copy.transaction(write=True):
            copy.lay_out()
            for table in tables:
                rows = self.run(f"SELECT * FROM {table}")
                blanks = ",".join("?" * len(rows.description))
                copy._connection.executemany(f"INSERT INTO {table} VALUES ({blanks})", rows)

    def run(self, statement: str, parameters: Sequence[object] = ()) -> sqlite3.Cursor:
        """Run a statement. Call it only inside `transaction`, which explains the errors."""
        return self._connection.execute(statement, parameters)

    def value(self, statement: str, parameters: Sequence[object] = ()) -> Any:
        """Run a query, and return the first value of its first row, or None."""
        row = self.run(statement, parameters).fetchone()
        return row[0] if row else None

    def revision(self) -> tuple[int, int, int]:
        """Return a mark that differs whenever the contents may differ, whoever changed them."""
        if self._data_version is None:
            self._data_version = self.value("PRAGMA data_version")
        return self._data_version, self._connection.total_changes, self._rollbacks

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[None]:
        """Do all or nothing, with one steady view of the file. An inner one joins the outer."""
        if self._in_transaction:
            yield
            return
        with self._explaining_errors():
            self.watch.check(before_write=write)
            self.run("BEGIN IMMEDIATE" if write else "BEGIN")
            self._in_transaction = True
            self._data_version = None  # Nobody else can change the file within a transaction.
            try:
                yield
                if write:
                    self._commit_writes()
                else:
                    self.run("COMMIT")
            except BaseException:
                if write:
                    self._rollbacks += 1
                self._connection.rollback()
                raise
            finally:
                self._in_transaction = False

    def damaged(self, cause: str) -> Refusal:
        """Make the refusal for a damaged file. The cause is a whole clause."""
        fault = say("{path} is damaged: {cause}.", path=self.path, cause=cause)
        return Damaged(fault, "Restore a backup (`hostui restore`).")

    def _commit_writes(self) -> None:
        self.watch.check_name()  # A long change may have outlasted the file.
        snapshot = self.watch.snapshot()
        self.run("COMMIT")
        self.watch.remember(snapshot)
        self._wait_for_locks(LOCK_WAIT_SECONDS)

    def _wait_for_locks(self, seconds: float) -> None:
        self.run(f"PRAGMA busy_timeout = {seconds * 1000:.0f}")

    def _not_ours(self) -> Refusal:
        return NotOurs(
            say("{path} is not a hostui projection file.", path=self.path),
            "Name a .host file, or make one with `hostui new` and import the figures into it.",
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


def file_uri(path: PurePath) -> str:
    """Write a full path for SQLite, which wants no host: a share is file:////server/share."""
    text = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{text}" if text.startswith("/") else f"file:///{text}"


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
