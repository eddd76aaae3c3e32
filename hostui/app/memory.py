"""What the app remembers for a user outside any projection: recent files and the place in each.

None of it is precious, so a folder that cannot be read or written is passed over in silence.
"""

import json
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path
from typing import IO, Any, NamedTuple

from engine.folders import state_folder
from engine.store.projection import Projection

MOST_RECENT = 12


class Place(NamedTuple):
    variable: str
    down: str
    across: str
    cell: Sequence[int]
    held: Sequence[tuple[Sequence[int], str]]  # Entries that were not stored.


def recent_files() -> list[str]:
    """Newest first, and only those that are still there."""
    paths = _read(state_folder() / "recent.json")
    listed = paths if isinstance(paths, list) else []
    return [path for path in listed if isinstance(path, str) and os.path.isfile(path)]


def note_opened(path: Path) -> None:
    paths = dict.fromkeys([os.path.abspath(path), *recent_files()])
    _write(state_folder() / "recent.json", list(paths)[:MOST_RECENT])


class Bookmark:
    """The cell that is being edited in a file. It outlives the program only if the link drops."""

    def __init__(self, file: Projection) -> None:
        name = blake2b(os.fsencode(os.path.realpath(file.path)), digest_size=8).hexdigest()
        self._path = state_folder() / f"place-{name}.json"
        self._kept: Place | None = None
        self._lock: IO[str] | None = None
        self.left_at = _place(file, _read(self._path))
        self.is_in_use = not self._claim()

    def keep(self, place: Place) -> None:
        if place != self._kept:
            self._kept = place
            _write(self._path, place)

    def clear(self) -> None:
        self._kept = None
        with suppress(OSError):
            self._path.unlink()

    def close(self) -> None:
        if self._lock:
            self._lock.close()

    def _claim(self) -> bool:
        """False while this user has the file open in another terminal."""
        if sys.platform == "win32":
            return True
        import fcntl

        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._lock = self._path.with_suffix(".lock").open("a")
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return not isinstance(error, BlockingIOError)
        return True


def _place(file: Projection, saved: Any) -> Place | None:
    """None unless it still fits the file."""
    try:
        name, down, across, cell, held = saved
        size = len(file.variables[name].dimensions)
        entries = [([int(level) for level in at], str(text)) for at, text in held]
        place = Place(name, str(down), str(across), [int(level) for level in cell], entries)
    except (TypeError, ValueError, KeyError, OverflowError):
        return None
    return place if all(len(at) == size for at in (cell, *(at for at, _ in entries))) else None


def _read(path: Path) -> Any:
    with suppress(OSError, ValueError, RecursionError):
        return json.loads(path.read_bytes())
    return None


def _write(path: Path, body: object) -> None:
    draft = path.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_text(json.dumps(body))
        draft.replace(path)
