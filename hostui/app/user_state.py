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


class GridPlace(NamedTuple):
    """Where the cursor is in a grid, and how the grid is laid out."""

    variable: str
    down: str
    across: str
    cell: Sequence[int]
    held: Sequence[tuple[Sequence[int], str]]  # Entries that were not stored.


def recent_files() -> list[str]:
    """List the files opened lately that are still there, newest first."""
    paths = _read(state_folder() / "recent.json")
    if not isinstance(paths, list):
        return []
    return [path for path in paths if isinstance(path, str) and os.path.isfile(path)]


def note_opened(path: Path) -> None:
    """Put a file at the top of the recent ones."""
    paths = dict.fromkeys([os.path.abspath(path), *recent_files()])
    _write(state_folder() / "recent.json", list(paths)[:MOST_RECENT])


class Bookmark:
    """The cell that is being edited in a file. It outlives the program only if the link drops."""

    def __init__(self, file: Projection) -> None:
        digest = blake2b(os.fsencode(os.path.realpath(file.path)), digest_size=8).hexdigest()
        self._path = state_folder() / f"place-{digest}.json"
        self._kept: GridPlace | None = None
        self._lock: IO[str] | None = None
        self.left_at = _parse_place(file, _read(self._path))
        self.is_in_use = not self._claim()

    def keep(self, place: GridPlace) -> None:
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
        """Lock the bookmark. Return False if this user has the file open in another terminal."""
        if sys.platform == "win32":
            return True
        import fcntl

        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._lock = self._path.with_suffix(".lock").open("a")
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        except OSError:
            pass
        return True


def _parse_place(file: Projection, saved: Any) -> GridPlace | None:
    """Read a saved place. Return None if it is damaged, or no longer fits the file."""
    try:
        variable, down, across, cell, held = saved
        dimension_count = len(file.variables[variable].dimensions)
        place = GridPlace(
            variable=variable,
            down=str(down),
            across=str(across),
            cell=[int(level) for level in cell],
            held=[([int(level) for level in levels], str(text)) for levels, text in held],
        )
    except (TypeError, ValueError, KeyError, OverflowError):
        return None
    cells = [place.cell, *(levels for levels, _ in place.held)]
    if any(len(levels) != dimension_count for levels in cells):
        return None
    return place


def _read(path: Path) -> Any:
    with suppress(OSError, ValueError, RecursionError):
        return json.loads(path.read_bytes())
    return None


def _write(path: Path, body: object) -> None:
    """Write a file whole or not at all."""
    draft = path.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_text(json.dumps(body))
        draft.replace(path)
