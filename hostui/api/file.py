"""An open projection file, as the API gives it."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from engine.editing.dimension_changes import set_dimension
from engine.editing.fill_commands import fill_cells, grow_cells, interpolate_cells
from engine.editing.typed_values import set_cells
from engine.editing.variable_links import link_variable, unlink_variable
from engine.files import copies, restoring
from engine.files.exporting import export_file
from engine.files.samples import new_file
from engine.reports.overview import overview
from engine.reports.search import Topic, search
from engine.store.history import Entry
from engine.store.model import DEFAULT_MODEL
from engine.store.projection import Projection
from hostui.api.base import FileName, Level, as_text, as_typed
from hostui.api.defining import Defining
from hostui.api.evidence import Evidence
from hostui.api.importing import Importing
from hostui.api.planning import Planning
from hostui.api.printouts import Printing
from hostui.api.running import Running
from hostui.api.what_if import WhatIf

if TYPE_CHECKING:
    import pandas as pd


def open(path: FileName) -> "File":
    """Open a projection file."""
    return File(path)


def new(path: FileName, model: str = DEFAULT_MODEL, *, sample: bool = False) -> "File":
    """Make a projection file, empty or with the model's sample, and open it."""
    with new_file(path, model, sample=sample) as made:
        return File(made.path)


def restore(path: FileName, backup: FileName | None = None) -> str:
    """Put a file back as a backup has it: by default the newest sound one beside it."""
    return restoring.restore(path, backup)


def delete(path: FileName) -> None:
    """Delete a projection file. It cannot be undone."""
    copies.delete_file(path)


class File(Running, Planning, WhatIf, Importing, Defining, Printing, Evidence):
    """An open projection file. A change is stored at once; a refused one raises `Refusal`."""

    def __init__(self, path: FileName) -> None:
        self._file = Projection(path)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"hostui.open({str(self.path)!r})"

    def close(self) -> None:
        """Close the file. Every change is stored already."""
        self._file.close()

    @property
    def path(self) -> Path:
        return self._file.path

    def info(self) -> dict[str, Any]:
        """The dimensions, variables, options and module states."""
        return overview(self._file)

    def read(self, variable: str, *, entered: bool = False) -> "pd.DataFrame":
        """A column for each dimension, then `value`. Empty cells are left out."""
        from engine.files.frames import to_frame

        return to_frame(self._file, self._file.variable(variable), entered_only=entered)

    def set(
        self, variable: str, value: float | str, *, add_levels: bool = False, **at: Level
    ) -> None:
        """Enter one value, as in `set("ENROL", 900, period=2024, grade=1)`.

        A dimension left out means all its levels.
        """
        set_cells(self._file, variable, as_text(value), as_typed(at), add_levels=add_levels)

    def clear(self, variable: str, **at: Level) -> None:
        """Remove what was entered. Computed results stay."""
        set_cells(self._file, variable, None, as_typed(at))

    def fill(
        self, variable: str, *, along: str | None = None, force: bool = False, **at: Level
    ) -> str:
        """Copy one year's values to the later years, as in `fill("TFR", period="2024..2030")`.

        With `force`, entered values are replaced. Return what was done.
        """
        return fill_cells(self._file, variable, as_typed(at), along=along, force=force)

    def grow(
        self,
        variable: str,
        growth: float | str,
        *,
        along: str | None = None,
        force: bool = False,
        **at: Level,
    ) -> str:
        """Fill the later years, each above the last, as in `grow("BUDGET", 0.03, period=2024)`."""
        text = as_text(growth)
        return grow_cells(self._file, variable, text, as_typed(at), along=along, force=force)

    def interpolate(self, variable: str, *, along: str | None = None, **at: Level) -> str:
        """Fill the years between entries in a straight line. Return what was done."""
        return interpolate_cells(self._file, variable, as_typed(at), along=along)

    def export(
        self,
        variable: str,
        path: FileName,
        *,
        entered: bool = False,
        force: bool = False,
        bom: bool = False,
    ) -> None:
        """Write a variable as long CSV. With `bom`, it has a byte-order mark for Excel."""
        export_file(self._file, variable, path, entered_only=entered, overwrite=force, bom=bom)

    def set_dimension(
        self,
        name: str,
        *,
        first: Level | None = None,
        last: Level | None = None,
        count: int | None = None,
        step: int | str | None = None,
        add: Sequence[str] = (),
        rename: Mapping[str, str] | None = None,
    ) -> None:
        """Change a dimension's current levels. Fewer levels hide figures and destroy none."""
        set_dimension(
            self._file,
            name,
            first=_text_or_none(first),
            last=_text_or_none(last),
            count=count,
            step=_text_or_none(step),
            add=[add] if isinstance(add, str) else add,
            rename=rename,
        )

    def link(self, variable: str, source: FileName, *, theirs: str | None = None) -> str:
        """Take a variable from another file, now and at each run. `theirs` is its name there."""
        return link_variable(self._file, variable, os.fspath(source), theirs)

    def unlink(self, variable: str) -> None:
        """End a variable's link to another file, and drop the copy of its figures."""
        unlink_variable(self._file, variable)

    def save_as(self, path: FileName, description: str | None = None) -> "File":
        """Copy it as a scenario, and open the copy."""
        return File(copies.save_as(self._file, path, description))

    def describe(self, description: str) -> None:
        """Change the description that is printed on the file's tables."""
        copies.describe(self._file, description)

    def backup(self, path: FileName | None = None) -> Path:
        """Make a dated copy beside the file, or in the file or folder `path`. Return its path."""
        return copies.back_up(self._file, path)

    def search(self, words: str) -> list[Topic]:
        """The variables, tables, graphs, reports, modules and options found, best first."""
        return search(self._file, words)

    def undo(self) -> str:
        """Take back your latest change, and return its summary."""
        return self._file.history.undo()

    def redo(self) -> str:
        """Make an undone change again, and return its summary."""
        return self._file.history.redo()

    def history(self) -> list[Entry]:
        """Everybody's changes, newest first."""
        return self._file.history.entries()


def _text_or_none(value: int | str | None) -> str | None:
    return None if value is None else str(value)
