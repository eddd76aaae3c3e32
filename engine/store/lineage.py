"""Whether one state of a file came from another by ordinary edits, as far as its history shows."""

import json
import sqlite3
from collections.abc import Callable
from datetime import datetime
from enum import IntEnum
from typing import NamedTuple

CHANGES_COMPARED = 32

Query = Callable[..., sqlite3.Cursor]  # Runs a statement in one file.


class Lineage(NamedTuple):
    """Where a file's history has got to."""

    model: object
    changes_made: int  # Ever: the forgotten ones count.
    latest: set[tuple[int, str, str, str]]  # The number, time, author and summary of each.


class Descent(IntEnum):
    """How well a file's history shows that a copy was made of it."""

    NONE = 0
    POSSIBLE = 1  # Nothing speaks against it.
    LIKELY = 2  # It once held the same, and left that state within the second of the copy.
    SURE = 3  # It held the same when the copy was made.


def lineage_of(query: Query) -> Lineage:
    model = query("SELECT body FROM records WHERE kind = 'file' AND name = 'model'").fetchone()
    (made,) = query("SELECT CAST(total(seq) AS INTEGER) FROM sqlite_sequence").fetchone()
    return Lineage(model, made, _changes_up_to(query, made))


def may_follow(query: Query, earlier: Lineage) -> bool:
    """Tell whether edits could have led here. They add changes, and only then forget some."""
    now = lineage_of(query)
    if now.changes_made <= earlier.changes_made:
        return now == earlier
    kept = _changes_up_to(query, earlier.changes_made)
    return now.model == earlier.model and kept <= earlier.latest


def descent(file: Query, copy: Query, copied_at: datetime) -> Descent:
    """Judge whether a copy, which has its history, was made of this file at this local time."""
    earlier = lineage_of(copy)
    if not may_follow(file, earlier):
        return Descent.NONE
    following = file("SELECT min(time) FROM changes WHERE id > ?", (earlier.changes_made,))
    second = copied_at.isoformat()
    changed_at = str(following.fetchone()[0] or datetime.max)[: len(second)]
    if changed_at < second:
        return Descent.NONE
    if earlier.latest:
        has_held = bool(earlier.latest & _changes_up_to(file, earlier.changes_made))
    else:
        has_held = _began_as(file, copy, earlier.changes_made)
    if not has_held:
        return Descent.POSSIBLE
    return Descent.LIKELY if changed_at == second else Descent.SURE


def _changes_up_to(query: Query, last: int) -> set[tuple[int, str, str, str]]:
    statement = "SELECT id, time, author, summary FROM changes WHERE id > ? AND id <= ?"
    return set(query(statement, (last - CHANGES_COMPARED, last)))


def _began_as(file: Query, copy: Query, changes_made: int) -> bool:
    """Tell whether a file's history starts where a copy stands, and explains how they differ."""
    (first,) = file("SELECT min(id) FROM changes").fetchone()
    parts = "SELECT * FROM layers UNION SELECT kind, name, checksum FROM records"
    differing = {row[:2] for row in set(file(parts)) ^ set(copy(parts)) if row[0] != "text"}
    changed = {tuple(json.loads(place)[:2]) for (place,) in file("SELECT place FROM steps")}
    return first in (None, changes_made + 1) and differing <= changed
