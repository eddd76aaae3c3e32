"""Tables, graphs and reports, as the API gives them."""

import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from engine.refusal import look_up
from engine.reports.comparing import MEASURES, Measure
from engine.reports.differences import differences
from engine.reports.formats.delimited import wide_rows
from engine.reports.library import DisplayKind
from engine.reports.printing import advice_on, print_on_paper, print_to_file, printed_lines
from engine.reports.printout import Printout
from engine.reports.report import report_named
from engine.reports.table import Table as TableFigures
from engine.reports.tabulate import tabulate_named
from engine.store.projection import Projection
from hostui.api.base import FileName, FilePart, Level, as_typed, warn_of_settings
from labels.messages import say

if TYPE_CHECKING:
    import pandas as pd

OtherFiles = Sequence[FileName | FilePart] | FileName | FilePart


class Report:
    """Several tables and graphs. `str()` gives them as printed."""

    def __init__(self, printout: Printout) -> None:
        self._printout = printout
        warn_of_settings()

    def __str__(self) -> str:
        return "\n".join(printed_lines(self._printout))

    __repr__ = __str__

    @property
    def out_of_date(self) -> bool:
        """Whether an input has changed since these results were computed."""
        return bool(self._printout.out_of_date)

    def save(
        self,
        path: FileName,
        *,
        force: bool = False,
        width: int | None = None,
        bom: bool = False,
        paper: str | None = None,
    ) -> Path:
        """Print to a file, in the format of its ending. One that exists needs `force`.

        `paper` is a4 or letter.
        """
        written = print_to_file(
            self._printout, path, overwrite=force, width=width, bom=bom, paper=paper
        )
        if advice := advice_on(self._printout, written):
            warnings.warn(advice, stacklevel=2)
        return written

    def print(self, *, width: int | None = None) -> str:
        """Send it to the print command, and return what that says."""
        return print_on_paper(self._printout, width)


class Table(Report):
    """A table. `str()` gives it as printed."""

    _kind: ClassVar[DisplayKind] = "table"

    def __init__(self, table: TableFigures) -> None:
        super().__init__(Printout.of(table, self._kind))
        self._table = table

    def to_frame(self) -> "pd.DataFrame":
        """Give the figures as stored, with rates as proportions, by page and row labels."""
        import pandas as pd

        headings, *rows = wide_rows(self._table)
        label_count = len(headings) - len(self._table.columns)
        frame = pd.DataFrame([row[label_count:] for row in rows], columns=headings[label_count:])
        index = [
            pd.Index([row[column] for row in rows], name=headings[column])
            for column in range(label_count)
        ]
        return frame.set_index(index) if index else frame


class Graph(Table):
    """A graph. `str()` gives it as printed."""

    _kind = "graph"


class Sweep(Table):
    """A sweep's table and its graphs. `str()` gives them as printed."""

    def __init__(self, printout: Printout) -> None:
        super().__init__(printout.figures[0].table)
        self._printout = printout


class Printing(FilePart):
    """The methods of a file that give its tables, graphs and reports.

    `measure` says how files are compared: side, difference or percent. With spread, a
    simulation's figures come with the scatter of their replicates.
    """

    def table(
        self,
        name: str,
        *,
        compare: OtherFiles = (),
        measure: str = "side",
        at: Mapping[str, Level] | None = None,
        groups: Mapping[str, str] | None = None,
    ) -> Table:
        """Make a table of the library, or of any variable."""
        return Table(self._tabulate("table", name, compare, measure, at, groups))

    def graph(
        self,
        name: str,
        *,
        compare: OtherFiles = (),
        measure: str = "side",
        at: Mapping[str, Level] | None = None,
        groups: Mapping[str, str] | None = None,
    ) -> Graph:
        """Make a graph of the library, or of any variable."""
        return Graph(self._tabulate("graph", name, compare, measure, at, groups))

    def report(
        self,
        name: str,
        *,
        compare: OtherFiles = (),
        measure: str = "side",
        each_region: bool = False,
    ) -> Report:
        """Make a report of the library. With `each_region`, each region follows the total."""
        printout = report_named(
            self._file, name, _paths(compare), _measure_named(measure), by_region=each_region
        )
        return Report(printout)

    def differences(self, other: FileName | FilePart) -> str:
        """List the inputs and options in which another file differs."""
        with Projection(_paths(other)[0]) as opened:
            return "\n".join(differences(self._file, opened))

    def _tabulate(
        self,
        kind: DisplayKind,
        name: str,
        compare: OtherFiles,
        measure: str,
        at: Mapping[str, Level] | None,
        groups: Mapping[str, str] | None,
    ) -> TableFigures:
        return tabulate_named(
            self._file,
            kind,
            name,
            compare=_paths(compare),
            at=as_typed(at),
            measure=_measure_named(measure),
            groups=groups,
        )


def _measure_named(name: str) -> Measure:
    measures: dict[str, Measure] = {measure: measure for measure in MEASURES}
    return look_up(name, measures, say("There is no measure {name!r}.", name=name))


def _paths(files: OtherFiles) -> list[FileName]:
    """List the paths of one file or several, each of which is a name or an open file."""
    listed = [files] if isinstance(files, str | os.PathLike | FilePart) else files
    return [file._file.path if isinstance(file, FilePart) else file for file in listed]
