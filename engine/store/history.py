"""Changes and their undoing.

A change is a list of steps. Taking a step gives the step that reverses it, which is what the file
keeps. Undo takes those steps and keeps their reverses in turn, so redo is the same operation.
"""

import getpass
import json
import re
from datetime import datetime
from typing import Any, Literal, NamedTuple

from engine.refusal import Refusal
from engine.store import blocks
from engine.store.contents import Address, Contents, checksum
from engine.store.database import Database
from labels.messages import say

KEPT_BYTES = 100 * 2**20  # The oldest changes are forgotten beyond this. The newest never is.
PRUNED_EVERY = 256  # Small changes between two looks at the size of the history.
SMALL_CHANGE = KEPT_BYTES // PRUNED_EVERY // 10  # So many of them add a tenth at most.

_STEPS = "SELECT action, place, expected, checksum, data FROM steps"


class Step(NamedTuple):
    """Put a record or a whole block in place, or patch some cells of a block."""

    action: Literal["record", "block", "patch"]
    place: tuple[str, ...]
    data: bytes | None


class Taken(NamedTuple):
    """A step that was taken."""

    reverse: Step
    written: int  # Checksum of what the step wrote: the reverse must find this still there.


class Entry(NamedTuple):
    """One change, as the history lists it."""

    number: int
    time: str
    author: str
    summary: str
    undone: bool

    def line(self) -> str:
        when = self.time[:16].replace("T", " ")
        summary = say("{summary} (undone)", summary=self.summary) if self.undone else self.summary
        return f"{when}  {self.author}  {summary}"


def take(contents: Contents, step: Step) -> Taken | None:
    """Take a step. None if it changes nothing."""
    action, place, data = step
    if action == "patch":
        return _take_patch(contents, step)
    if action == "record":
        kind, name = place
        if (old := contents.record_bytes(kind, name)) == data:
            return None
        contents.put_record(kind, name, data)
        return Taken(Step(action, place, old), checksum(place, data))
    if (old := contents.block_bytes(Address(*place))) == data:
        return None
    return Taken(Step(action, place, old), contents.put_block(Address(*place), data))


def _take_patch(contents: Contents, step: Step) -> Taken | None:
    assert step.data is not None
    address = Address(*step.place)
    held = contents.block_bytes(address)
    patched = blocks.apply(blocks.decode(held) if held else None, blocks.decode(step.data))
    if patched is None:
        return None
    contents.put_block(address, blocks.encode(patched.block) if patched.block else None)
    reverse = Step("patch", step.place, blocks.encode(patched.reverse))
    return Taken(reverse, checksum(step.place, blocks.encode(patched.done)))


class History:
    """One person's view of the changes: undo takes back only their own.

    Two people often share a login, so a change is mine if I made it, or if it was made under my
    login before I opened the file.
    """

    def __init__(self, database: Database, contents: Contents) -> None:
        self._database, self._contents = database, contents
        self._author = _login()
        self._opened_after = database.value("SELECT max(id) FROM changes") or 0
        self._made: set[int] = set()

    def entries(self, most: int = -1) -> list[Entry]:
        """List the changes, newest first."""
        query = "SELECT id, time, author, summary, undone FROM changes ORDER BY id DESC LIMIT ?"
        with self._database.transaction():
            rows = self._database.run(query, (most,))
            return [
                Entry(number, re.sub(r"\.\d+", "", time), author, summary, bool(undone))
                for number, time, author, summary, undone in rows
            ]

    def verify(self) -> None:
        """Refuse unless every step matches its checksum, and every change is whole."""
        for row in self._database.run(_STEPS):
            self._step(row)
        query = "SELECT time, author, summary, id IN (SELECT change FROM steps) FROM changes"
        for *texts, has_steps in self._database.run(query):
            if not (has_steps and all(isinstance(text, str) for text in texts)):
                raise self._unreadable()

    def begin(self, summary: str) -> int:
        """Start a change, which ends my chance to redo."""
        for number, _ in self._mine(undone=True):
            self._forget("=", number)
        # So exact a time tells this change from a like one that was made in a copy of the file.
        time = datetime.now().astimezone().isoformat(timespec="microseconds")
        insert = "INSERT INTO changes VALUES (NULL, ?, ?, ?, 0, 0)"
        return self._database.run(insert, (time, self._author, summary)).lastrowid or 0

    def keep(self, change: int, taken: Taken) -> int:
        """Keep a step's reverse, and return its size."""
        action, place, data = taken.reverse
        row = (change, action, json.dumps(place), taken.written, checksum(place, data), data)
        self._database.run("INSERT INTO steps VALUES (NULL, ?, ?, ?, ?, ?, ?)", row)
        return len(data or b"")

    def end(self, change: int, size: int) -> None:
        """Finish a change, and now and then forget the oldest ones."""
        self._database.run("UPDATE changes SET size = ? WHERE id = ?", (size, change))
        if size > SMALL_CHANGE or change % PRUNED_EVERY == 0:
            newest_too_old = self._database.value(
                """SELECT max(id) FROM (SELECT id, sum(size) OVER (ORDER BY id DESC) AS total
                FROM changes) WHERE total > ? AND id < ?""",
                (KEPT_BYTES, change),
            )
            self._forget("<=", newest_too_old or 0)

    def forget_all(self) -> None:
        self._forget("<=", self._database.value("SELECT max(id) FROM changes") or 0)

    def claim(self, change: int) -> None:
        """Count a change as mine. Wait for its commit: a number rolled back is used again."""
        self._made.add(change)

    def undo(self) -> str:
        """Take back my latest change, and return its summary."""
        with self._database.transaction(write=True):
            if not (done := self._mine(undone=False)):
                raise Refusal(
                    say("You have no change to undo in {file}.", file=self._database.path.name)
                )
            change, summary = done[-1]
            if not self._reverse(change, undone=True):
                raise Refusal(
                    say(
                        "Cannot undo '{summary}': someone else has changed the same part of the "
                        "file since. Enter the values that you want instead.",
                        summary=summary,
                    )
                )
        return summary

    def redo(self) -> str:
        """Make again the change that I undid last, and return its summary."""
        with self._database.transaction(write=True):
            if not (undone := self._mine(undone=True)):
                raise Refusal(
                    say("You have no change to redo in {file}.", file=self._database.path.name)
                )
            change, summary = undone[0]
            if not self._reverse(change, undone=False):
                raise Refusal(
                    say(
                        "Cannot redo '{summary}': someone else has changed the same part of the "
                        "file since. Enter the values that you want instead.",
                        summary=summary,
                    )
                )
        return summary

    def _reverse(self, change: int, *, undone: bool) -> bool:
        """Take a change's steps backwards, and keep their reverses.

        Return False, part way, if another's change is in the way. The caller must then roll back.
        """
        run = self._database.run
        steps = run("SELECT id FROM steps WHERE change = ? ORDER BY id DESC", (change,))
        for (number,) in steps.fetchall():
            step, expected = self._step(run(f"{_STEPS} WHERE id = ?", (number,)).fetchone())
            taken = take(self._contents, step)
            if taken is None or checksum(step.place, taken.reverse.data) != expected:
                return False
            # Others' cells would be left under names that have gone, or that mean another.
            if step.place[0] == "labels" and self._others_changed_after(change):
                return False
            run("DELETE FROM steps WHERE id = ?", (number,))
            self.keep(change, taken)
        run("UPDATE changes SET undone = ? WHERE id = ?", (undone, change))
        return True

    def _step(self, row: tuple[Any, ...]) -> tuple[Step, int]:
        """Check a kept step. Return it, and the checksum of what it must find in its place."""
        action, text, expected, written, data = row
        try:
            place = tuple(json.loads(text))
        except (ValueError, TypeError):
            raise self._unreadable() from None
        if action not in ("record", "block", "patch") or not place:
            raise self._unreadable()
        if data is not None or written:
            data = self._contents.verified(place, written, data)
        return Step(action, place, data), expected

    def _unreadable(self) -> Refusal:
        return self._database.damaged("its history cannot be read")

    def _mine(self, *, undone: bool) -> list[tuple[int, str]]:
        """List the number and summary of each of my changes, oldest first."""
        query = "SELECT id, summary FROM changes WHERE undone = ? AND author = ? ORDER BY id"
        rows = self._database.run(query, (undone, self._author))
        return [row for row in rows if row[0] <= self._opened_after or row[0] in self._made]

    def _others_changed_after(self, change: int) -> bool:
        query = "SELECT count(*) FROM changes WHERE undone = 0 AND id > ?"
        return bool(self._database.value(query, (change,)))

    def _forget(self, comparison: Literal["=", "<="], change: int) -> None:
        self._database.run(f"DELETE FROM steps WHERE change {comparison} ?", (change,))
        self._database.run(f"DELETE FROM changes WHERE id {comparison} ?", (change,))


def _login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # A user number with no name, as in some containers.
        return "unknown"
