"""Tables, graphs and reports, as the API gives them."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from engine.refusal import look_up
from engine.reports import table as figures
from engine.reports.comparing import MEASURES, Measure
from engine.reports.differences import differences
from engine.reports.formats.delimited import wide_rows
from engine.reports.library import Kind
from engine.reports.printing import print_on_paper, print_to_file, printed_lines
from engine.reports.printout import Printout, report_named
from engine.reports.tabulate import tabulate_named
from engine.store.projection import Projection
from hostui.api.base import FileName, Level, Opened, texts
from labels.messages import say

if TYPE_CHECKING:
    import pandas as pd

Others = Sequence[FileName | Opened] | FileName | Opened


class Report:
    """Several tables and graphs. `str()` gives them as printed."""

    def __init__(self, printout: Printout) -> None:
        self._printout = printout

    def __str__(self) -> str:
        return "\n".join(printed_lines(self._printout))

    __repr__ = __str__

    @property
    def out_of_date(self) -> bool:
        """Whether an input has changed since these results were computed."""
        return bool(self._printout.out_of_date)

    def save(self, path: FileName, *, force: bool = False, width: int | None = None) -> Path:
        """Print to a file, in the format of its ending. One that exists needs `force`."""
        return print_to_file(self._printout, path, overwrite=force, width=width)

    def print(self, *, width: int | None = None) -> str:
        """Send it to the print command, and return what that says."""
        return print_on_paper(self._printout, width)


class Table(Report):
    """A table. `str()` gives it as printed."""

    _kind: ClassVar[Kind] = "table"

    def __init__(self, table: figures.Table) -> None:
        super().__init__(Printout.of(table, self._kind))
        self._table = table

    def to_frame(self) -> "pd.DataFrame":
        """The figures as stored, with rates as proportions, indexed by page and row labels."""
        import pandas as pd

        headings, *rows = wide_rows(self._table)
        labels = len(headings) - len(self._table.columns)
        frame = pd.DataFrame([row[labels:] for row in rows], columns=headings[labels:])
        index = [pd.Index([row[at] for row in rows], name=headings[at]) for at in range(labels)]
        return frame.set_index(index) if index else frame


class Graph(Table):
    """A graph. `str()` gives it as printed."""

    _kind = "graph"


class Printing(Opened):
    """`measure` says how files are compared: side, difference or percent. With spread, a
    simulation's figures come with the scatter of their replicates."""

    def table(
        self,
        name: str,
        *,
        compare: Others = (),
        measure: str = "side",
        at: Mapping[str, Level] | None = None,
        groups: Mapping[str, str] | None = None,
    ) -> Table:
        """A table of the library, or any variable."""
        return Table(
            tabulate_named(
                self._file, "table", name, _paths(compare), texts(at), _measure(measure), groups
            )
        )

    def graph(
        self,
        name: str,
        *,
        compare: Others = (),
        measure: str = "side",
        at: Mapping[str, Level] | None = None,
        groups: Mapping[str, str] | None = None,
    ) -> Graph:
        """A graph of the library, or any variable."""
        return Graph(
            tabulate_named(
                self._file, "graph", name, _paths(compare), texts(at), _measure(measure), groups
            )
        )

    def report(
        self, name: str, *, compare: Others = (), measure: str = "side", each_region: bool = False
    ) -> Report:
        return Report(
            report_named(
                self._file, name, _paths(compare), _measure(measure), by_region=each_region
            )
        )

    def differences(self, other: FileName | Opened) -> str:
        """The inputs and options in which another file differs."""
        with Projection(_paths(other)[0]) as opened:
            return "\n".join(differences(self._file, opened))


def _measure(word: str) -> Measure:
    return look_up(
        word,
        {measure: measure for measure in MEASURES},
        say("There is no measure {name!r}.", name=word),
    )


def _paths(files: Others) -> list[FileName]:
    listed = [files] if isinstance(files, str | os.PathLike | Opened) else files
    return [file._file.path if isinstance(file, Opened) else file for file in listed]
