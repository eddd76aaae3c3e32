"""The methods of `File` that read people's tables."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal

from engine.exchange.importing import DECIMAL_MARKS, Choices, Imported, import_file, import_source
from engine.refusal import look_up
from hostui.api.base import FileName, Level, Opened, texts

if TYPE_CHECKING:
    import pandas as pd


class Importing(Opened):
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

        choices = Choices(None, value, columns or {}, texts(at), add_levels)
        target = self._file.variable(variable)
        return import_source(self._file, target, frame_source(data), choices, dry_run=dry_run)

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
        choices = Choices(sheet, value, columns or {}, texts(at), add_levels, mark, encoding)
        return import_file(self._file, variable, source, choices, dry_run=dry_run)
