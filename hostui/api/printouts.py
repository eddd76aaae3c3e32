"""Tables and graphs, as the API gives them."""

from pathlib import Path
from typing import TYPE_CHECKING

from engine.reports import table as figures
from engine.reports.library import Kind
from engine.reports.printing import print_to_file, printed_lines, wide_rows
from hostui.api.base import FileName

if TYPE_CHECKING:
    import pandas as pd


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
