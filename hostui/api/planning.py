"""The methods of `File` that guide a plan."""

import os

from engine.editing.sheets import Sheet, sheets
from engine.editing.targets import set_targets
from hostui.api.base import FileName, FilePart, Level, as_text, as_typed
from hostui.api.printouts import Table


class Planning(FilePart):
    """The part of `File` that lists a plan's sheets, sets its targets, and moves it on a year."""

    def sheets(self) -> list[Sheet]:
        """List the sheets to key, in order. Each has `variable`, `title`, `gives` and `state`."""
        return sheets(self._file)

    def target(
        self,
        variable: str,
        value: float | str | None = None,
        *,
        by: Level,
        times: float | None = None,
        **at: Level,
    ) -> str:
        """Set targets, as in `target("REPEATRT", by=2032, times=0.5)`. Return what was done."""
        typed, factor = (None if number is None else as_text(number) for number in (value, times))
        return set_targets(self._file, variable, str(by), as_typed(at), value=typed, times=factor)

    def next_year(self, source: FileName | None = None, **others: FileName) -> Table:
        """Add the new school census, and move the plan on. Return it beside what was projected.

        `source` has the pupils by grade. A keyword names another, as in `NREPEAT="repeaters.csv"`.
        """
        from engine.evidence.next_year import TABLE, add_next_year, sources_by_variable
        from engine.reports.tabulate import tabulate_named

        paths = {name: os.fspath(path) for name, path in others.items()}
        pupils = None if source is None else os.fspath(source)
        add_next_year(self._file, sources_by_variable(self._file, pupils, paths))
        return Table(tabulate_named(self._file, "table", TABLE))
