"""The Python interface. Each method does what the command of the same name does."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

from engine.exchange.exporting import export_file
from engine.exchange.importing import DECIMAL_MARKS, Choices, Imported, import_file, import_source
from engine.exchange.samples import new_file
from engine.exchange.structure import set_dimension
from engine.exchange.typed import set_cells
from engine.modules.batch import UNTIL_KEY, Batch, set_options
from engine.modules.runner import run_modules
from engine.modules.states import State
from engine.notation.numbers import full_precision
from engine.refusal import Refusal, look_up
from engine.reports import table as figures
from engine.reports.library import Kind
from engine.reports.overview import overview
from engine.reports.printing import print_to_file, printed_lines, wide_rows
from engine.reports.tabulate import tabulate_named
from engine.store.history import Entry
from engine.store.model import DEFAULT_MODEL
from engine.store.projection import Projection

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["File", "Graph", "Refusal", "Table", "new", "open"]

FileName = str | os.PathLike[str]
Level = str | int
Answers = Mapping[str, str | float | None]


def open(path: FileName) -> "File":
    """Open a projection file."""
    return File(path)


def new(path: FileName, model: str = DEFAULT_MODEL, *, sample: bool = False) -> "File":
    """Make a projection file, empty or with the model's sample, and open it."""
    with new_file(path, model, sample=sample) as made:
        return File(made.path)


class _Printout:
    _kind: Kind

    def __init__(self, table: figures.Table) -> None:
        self._table = table

    def __str__(self) -> str:
        return "\n".join(printed_lines(self._table, self._kind))

    __repr__ = __str__

    @property
    def out_of_date(self) -> bool:
        """Whether an input has changed since these results were computed."""
        return bool(self._table.out_of_date)

    def to_frame(self) -> "pd.DataFrame":
        """The figures as stored, with rates as proportions, indexed by page and row labels."""
        import pandas as pd

        headings, *rows = wide_rows(self._table)
        labels = len(headings) - len(self._table.columns)
        frame = pd.DataFrame([row[labels:] for row in rows], columns=headings[labels:])
        index = [pd.Index([row[at] for row in rows], name=headings[at]) for at in range(labels)]
        return frame.set_index(index) if index else frame

    def save(self, path: FileName, *, force: bool = False) -> Path:
        """Print to a file. An existing one is replaced only with `force`."""
        return print_to_file(self._table, self._kind, path, overwrite=force)


class Table(_Printout):
    """A table. `str()` gives it as printed."""

    _kind = "table"


class Graph(_Printout):
    """A graph. `str()` gives it as printed."""

    _kind = "graph"


class File:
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
        self._file.close()

    @property
    def path(self) -> Path:
        return self._file.path

    def info(self) -> dict[str, Any]:
        """The dimensions, variables, options and module states."""
        return overview(self._file)

    def read(self, variable: str, *, entered: bool = False) -> "pd.DataFrame":
        """A column for each dimension, then `value`. Empty cells are left out."""
        from engine.exchange.frames import to_frame

        return to_frame(self._file, self._file.variable(variable), entered_only=entered)

    def write(
        self,
        variable: str,
        data: "pd.DataFrame | pd.Series[float]",
        *,
        value: str | None = None,
        columns: Mapping[str, str] | None = None,
        at: Mapping[str, Level] | None = None,
        add_levels: bool = False,
        dry_run: bool = False,
    ) -> Imported:
        """Enter a long frame, or a series with a named index, by the rules of import."""
        from engine.exchange.frames import frame_source

        choices = Choices(None, value, columns or {}, _texts(at), add_levels)
        target = self._file.variable(variable)
        return import_source(self._file, target, frame_source(data), choices, dry_run=dry_run)

    def set(
        self, variable: str, value: float | str, *, add_levels: bool = False, **at: Level
    ) -> None:
        """Enter one value, as in `set("ENROL", 900, period=2024, grade=1)`.

        A dimension left out means all its levels.
        """
        text = value if isinstance(value, str) else full_precision(float(value))
        set_cells(self._file, variable, text, _texts(at), add_levels=add_levels)

    def clear(self, variable: str, **at: Level) -> None:
        """Remove what was entered. Computed results stay."""
        set_cells(self._file, variable, None, _texts(at))

    def import_file(
        self,
        variable: str,
        source: FileName,
        *,
        sheet: str | None = None,
        value: str | None = None,
        columns: Mapping[str, str] | None = None,
        at: Mapping[str, Level] | None = None,
        add_levels: bool = False,
        decimal: Literal["point", "comma"] | None = None,
        encoding: str | None = None,
        dry_run: bool = False,
    ) -> Imported:
        """Enter a long table from a CSV file or a workbook. `columns` is the command's --map."""
        mark = None if decimal is None else look_up("decimal mark", decimal, DECIMAL_MARKS)
        choices = Choices(sheet, value, columns or {}, _texts(at), add_levels, mark, encoding)
        return import_file(self._file, variable, source, choices, dry_run=dry_run)

    def export(
        self, variable: str, path: FileName, *, entered: bool = False, force: bool = False
    ) -> None:
        """Write a variable as long CSV."""
        export_file(self._file, variable, path, entered_only=entered, overwrite=force)

    def set_dimension(
        self,
        name: str,
        *,
        first: Level | None = None,
        last: Level | None = None,
        count: int | None = None,
        add: Sequence[str] = (),
        rename: Mapping[str, str] | None = None,
    ) -> None:
        """Change a dimension's current levels. Fewer levels hide figures and destroy none."""
        set_dimension(
            self._file,
            name,
            first=None if first is None else str(first),
            last=None if last is None else str(last),
            count=count,
            add=[add] if isinstance(add, str) else add,
            rename=rename,
        )

    def set_options(self, options: Answers) -> None:
        """Remember options, such as {"projrate.method": "mean"}. None restores the default."""
        set_options(self._file, _texts(options))

    def run(
        self, *modules: str, until: int | None = None, options: Answers | None = None
    ) -> list[State]:
        """Run the modules named, or all whose inputs are there. The options are remembered."""
        answers = _texts(options) | ({} if until is None else {UNTIL_KEY: str(until)})
        return run_modules(Batch.of(self._file, answers), modules)

    def table(
        self,
        name: str,
        *,
        compare: "Sequence[FileName | File]" = (),
        at: Mapping[str, Level] | None = None,
    ) -> Table:
        """A table of the library, or any variable."""
        return Table(tabulate_named(self._file, "table", name, _paths(compare), _texts(at)))

    def graph(
        self,
        name: str,
        *,
        compare: "Sequence[FileName | File]" = (),
        at: Mapping[str, Level] | None = None,
    ) -> Graph:
        """A graph of the library, or any variable."""
        return Graph(tabulate_named(self._file, "graph", name, _paths(compare), _texts(at)))

    def undo(self) -> str:
        """Take back your latest change, and return its summary."""
        return self._file.history.undo()

    def redo(self) -> str:
        return self._file.history.redo()

    def history(self) -> list[Entry]:
        """Everybody's changes, newest first."""
        return self._file.history.entries()


def _texts(values: Mapping[str, object] | None) -> dict[str, str]:
    return {key: "" if value is None else str(value) for key, value in (values or {}).items()}


def _paths(files: Sequence[FileName | File]) -> list[FileName]:
    listed = [files] if isinstance(files, str | os.PathLike | File) else files
    return [file.path if isinstance(file, File) else file for file in listed]
