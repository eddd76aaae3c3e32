"""The methods of `File` that read people's tables."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack

from engine.importing.choices import DECIMAL_MARKS, RATES, Choices
from engine.importing.report import Imported
from engine.refusal import look_up
from hostui.api.base import FileName, FilePart, Level, as_typed
from labels.messages import say

if TYPE_CHECKING:
    import pandas as pd


class ImportFlags(TypedDict, total=False):
    """The flags of `hostui import`. `columns` is --map, and `labels` is --label."""

    sheet: str | None
    cells: str | None
    value: str | None
    columns: Mapping[str, str] | None
    at: Mapping[str, Level] | None
    only: str | Sequence[Level]
    labels: Mapping[str, Level] | None
    sum: bool
    sum_over: str | Sequence[str]
    add_levels: bool
    decimal: Literal["point", "comma"] | None
    rates: Literal["percent", "proportion"] | None
    scale: float | None
    encoding: str | None
    afresh: bool


class Importing(FilePart):
    """The part of `File` that imports tables, and writes blank ones to fill in."""

    def write(
        self,
        variable: str,
        data: "pd.DataFrame | pd.Series[float]",
        *,
        dry_run: bool = False,
        **said: Unpack[ImportFlags],
    ) -> Imported:
        """Enter a frame, long or wide, or a series with a named index, by the rules of import."""
        from engine.importing.importer import import_source
        from engine.importing.source.frames import frame_source

        target = self._file.variable(variable)
        choices = _choices(said)
        return import_source(self._file, target, frame_source(data), choices, dry_run=dry_run)

    def import_file(
        self,
        variable: str,
        source: FileName,
        *,
        dry_run: bool = False,
        **said: Unpack[ImportFlags],
    ) -> Imported:
        """Enter a table from a text file or a workbook. The keywords are the command's flags."""
        from engine.importing.importer import import_file

        return import_file(self._file, variable, source, _choices(said), dry_run=dry_run)

    def blank(self, variable: str, path: FileName, *, force: bool = False, **at: Level) -> str:
        """Write a workbook for a school to fill in. A level may be "FIRST..LAST"."""
        from engine.files.blank_workbook import write_blank

        return write_blank(self._file, variable, path, as_typed(at), overwrite=force)


def _choices(flags: ImportFlags) -> Choices:
    """Turn the keywords into the importer's choices, in which every level is text."""
    converted: dict[str, Any] = {
        **flags,
        "columns": as_typed(flags.get("columns")),
        "at": as_typed(flags.get("at")),
        "labels": as_typed(flags.get("labels")),
        "only": _as_list(flags.get("only")),
        "sum_over": _as_list(flags.get("sum_over")),
        "decimal": None,
        "rates": None,
    }
    if decimal := flags.get("decimal"):
        missing = say("There is no decimal mark {name!r}.", name=decimal)
        converted["decimal"] = look_up(decimal, DECIMAL_MARKS, missing)
    if rates := flags.get("rates"):
        missing = say("There is no form of rates {name!r}.", name=rates)
        converted["rates"] = look_up(rates, {word: word for word in RATES}, missing)
    return Choices(**converted)


def _as_list(one_or_more: str | Sequence[Level] | None) -> list[str]:
    items = one_or_more or ()
    return [items] if isinstance(items, str) else list(map(str, items))
