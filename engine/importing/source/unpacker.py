"""Unpacking a workbook, in a process of its own with capped memory and time.

The reader lays out a sheet's whole range at once, and aborts when it cannot: two cells at
opposite corners would end the app. So that process runs `main`, and loads little else.

It is given a line of JSON and then the workbook. It answers with a line of JSON and then the
codes of each sheet's cells.
"""

import io
import json
import sys
from array import array
from collections import defaultdict
from contextlib import suppress
from datetime import datetime
from itertools import count
from typing import Any

from engine.importing.source.unseen_cells import Unseen, find_unseen


def main() -> None:
    request = json.loads(sys.stdin.buffer.readline())
    _cap_resources(request["most_bytes"], request["most_seconds"])
    from python_calamine import CalamineError

    try:
        answer, grids = _unpack(sys.stdin.buffer.read(), request["sheet"], request["most_cells"])
    except CalamineError as error:
        answer, grids = {"error": str(error)}, []
    sys.stdout.buffer.write(json.dumps(answer, default=_as_number_or_text).encode() + b"\n")
    for grid in grids:
        sys.stdout.buffer.write(grid)


def _cap_resources(most_bytes: int, most_seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        caps = {
            resource.RLIMIT_AS: most_bytes,
            resource.RLIMIT_CPU: most_seconds,
            resource.RLIMIT_CORE: 0,
        }
        for limit, most in caps.items():
            with suppress(ValueError, OSError):  # There is a lower cap already.
                resource.setrlimit(limit, (most, most))


def _unpack(
    data: bytes, wanted: str | None, most_cells: int
) -> "tuple[dict[str, Any], list[array[int]]]":
    """Code the sheet that is wanted, or all the visible ones. Return the answer and the codes."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    listed = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        names = [sheet.name for sheet in listed if sheet.visible == SheetVisibleEnum.Visible]
    else:
        folded = wanted.strip().casefold()
        names = [sheet.name for sheet in listed if sheet.name.strip().casefold() == folded][:1]
    codes: dict[object, int] = defaultdict(count(1).__next__, {"": 0})
    unseen_in = find_unseen(data)
    sheets, grids = [], []
    cell_count = 0
    for name in names:
        sheet = book.get_sheet_by_name(name)
        cell_count += sheet.height * sheet.width
        if cell_count > most_cells:
            sys.exit(1)
        grids.append(_code_sheet(sheet, codes))
        try:
            unseen, is_searched = unseen_in(name), True
        except Exception:  # The reader may accept a workbook that this search cannot follow.
            unseen, is_searched = Unseen([], [], []), False
        sheets.append(
            {
                "name": name,
                "start": sheet.start or (0, 0),
                "shape": (sheet.height, sheet.width),
                "merged": [(*first, *last) for first, last in sheet.merged_cell_ranges or ()],
                "errors": [(row, column, codes[mark]) for row, column, mark in unseen.errors],
                "hidden_rows": unseen.hidden_rows,
                "hidden_columns": unseen.hidden_columns,
                "is_searched": is_searched,
            }
        )
    cells = [float(cell) if isinstance(cell, int) else cell for cell in codes]
    return {"names": [sheet.name for sheet in listed], "sheets": sheets, "cells": cells}, grids


def _code_sheet(sheet: Any, codes: dict[object, int]) -> "array[int]":
    """List the codes of a sheet's range, row by row."""
    grid = array("i")
    if not sheet.start:
        return grid
    for row in sheet.iter_rows():
        # As a key, TRUE would pass for the number 1.
        cells = map(_as_number_or_text, row) if bool in map(type, row) else row
        grid.extend(map(codes.__getitem__, cells))
    # Rows above the sheet's range come too, empty.
    del grid[: len(grid) - sheet.height * sheet.width]
    return grid


def _as_number_or_text(cell: object) -> object:
    if type(cell) in (int, float, str):
        return cell
    return str(cell.date() if isinstance(cell, datetime) else cell)
