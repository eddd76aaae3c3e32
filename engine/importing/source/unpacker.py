"""Unpacks a workbook, in a process of its own with capped memory and time.

The reader lays out a sheet's whole range at once, and aborts when it cannot: two cells at
opposite corners would end the app. This file is run as a script, and imports nothing of ours.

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


def main() -> None:
    asked = json.loads(sys.stdin.buffer.readline())
    _cap(asked["bytes"], asked["seconds"])
    from python_calamine import CalamineError

    grids: list[array[int]] = []
    try:
        answer = _unpack(sys.stdin.buffer.read(), asked["sheet"], asked["cells"], grids)
    except CalamineError as error:
        answer, grids = {"error": str(error)}, []
    sys.stdout.buffer.write(json.dumps(answer, default=_text).encode() + b"\n")
    for grid in grids:
        sys.stdout.buffer.write(grid)


def _cap(size: int, seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        caps = {resource.RLIMIT_AS: size, resource.RLIMIT_CPU: seconds, resource.RLIMIT_CORE: 0}
        for limit, most in caps.items():
            with suppress(ValueError, OSError):  # There is a lower cap already.
                resource.setrlimit(limit, (most, most))


def _unpack(data: bytes, wanted: str | None, room: int, grids: "list[array[int]]") -> Any:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    listed = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in listed if sheet.visible == SheetVisibleEnum.Visible]
    if wanted is not None:
        same = (s.name for s in listed if s.name.strip().casefold() == wanted.strip().casefold())
        names = list(same)[:1]
    codes: dict[object, int] = defaultdict(count(1).__next__, {"": 0})
    sheets = []
    for name in names:
        sheet = book.get_sheet_by_name(name)
        if (room := room - sheet.height * sheet.width) < 0:
            sys.exit(1)
        grid = array("i")
        for row in sheet.iter_rows() if sheet.start else ():
            # As a key, TRUE would pass for the number 1.
            cells = map(_text, row) if bool in map(type, row) else row
            grid.extend(map(codes.__getitem__, cells))
        # Rows above the sheet's range come too, empty.
        del grid[: len(grid) - sheet.height * sheet.width]
        grids.append(grid)
        merged = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
        sheets.append([name, sheet.start or (0, 0), (sheet.height, sheet.width), merged])
    distinct = [float(cell) if isinstance(cell, int) else cell for cell in codes]
    return {"names": [sheet.name for sheet in listed], "sheets": sheets, "cells": distinct}


def _text(cell: object) -> object:
    if type(cell) in (int, float, str):
        return cell
    return str(cell.date() if isinstance(cell, datetime) else cell)


if __name__ == "__main__":
    main()
