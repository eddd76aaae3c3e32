"""What the menus work on: the settings, and the open file if there is one."""

import os

from engine.settings import settings
from engine.store.projection import Projection
from hostui.app.memory import Bookmark, note_opened


class Desk:
    def __init__(self) -> None:
        self._open: tuple[Projection, Bookmark] | None = None
        self.read_settings()

    def read_settings(self) -> None:
        self.settings = settings()

    @property
    def has_file(self) -> bool:
        return self._open is not None

    @property
    def file(self) -> Projection:
        assert self._open
        return self._open[0]

    @property
    def bookmark(self) -> Bookmark:
        assert self._open
        return self._open[1]

    def open(self, name: str | os.PathLike[str]) -> None:
        """If it is refused, the file that was open stays open."""
        file = Projection(name)
        self.close()
        self._open = file, Bookmark(file)
        note_opened(file.path)

    def close(self) -> None:
        for held in self._open or ():
            held.close()
        self._open = None
