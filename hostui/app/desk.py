"""What the menus work on: the settings, and the open file if there is one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from engine.refusal import Refusal
from engine.settings import settings
from engine.store.projection import Projection
from hostui.app.grid.state import GridState
from hostui.app.user_state import Bookmark, note_opened


class Desk:
    def __init__(self) -> None:
        self._file: Projection | None = None
        self._bookmark: Bookmark | None = None
        self.stranded: GridState | None = None  # A grid with entries, whose file was lost.
        self.read_settings()

    def read_settings(self) -> None:
        self.settings = settings()

    @property
    def has_file(self) -> bool:
        return self._file is not None

    @property
    def file(self) -> Projection:
        assert self._file
        return self._file

    @property
    def bookmark(self) -> Bookmark:
        assert self._bookmark
        return self._bookmark

    def open(self, name: str | os.PathLike[str]) -> None:
        """Open a file in place of the present one, which stays open if the new one is refused."""
        file = Projection(name)
        self.close()
        self._bookmark = Bookmark(file)
        self._file = file
        note_opened(file.path)

    @contextmanager
    def file_closed(self) -> Iterator[None]:
        """Close the file, as Windows moves no open one. Open what is there afterwards, if any."""
        path = self.file.path
        self.close()
        try:
            yield
        finally:
            with suppress(Refusal):
                self.open(path)

    def close(self) -> None:
        if self._file:
            self._file.close()
        if self._bookmark:
            self._bookmark.close()
        self._file = None
        self._bookmark = None
