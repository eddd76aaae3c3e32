"""A blank workbook for a school to fill in. It imports with no questions."""

import io
import math
import os
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import product
from typing import Any

from xlsxwriter import Workbook

from engine.editing.levels import by_dimension, current_level, fit
from engine.files.output import output_path, writing
from engine.refusal import Refusal, counted, refusing
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension
from labels.text import printable, width

MOST_CELLS = 2_000_000
MOST_ROWS = 1_000_000
TOP = 4  # The row of the headings.


def write_blank(
    file: Projection,
    name: str,
    out: str | os.PathLike[str],
    at: Mapping[str, str],
    *,
    overwrite: bool,
) -> str:
    """`at` keeps one level of a dimension, or FIRST..LAST. Returns what to tell the user."""
    variable, path = file.variable(name), output_path(out, (".xlsx",))
    if path.suffix.lower() != ".xlsx":
        raise Refusal(f"Cannot write {path}. Give a name that ends in .xlsx.")
    chosen = by_dimension(file, variable, at)
    labels = {d: _labels(file, d, chosen.get(d.name)) for d in file.dimensions_of(variable)}
    shown = [d for d in labels if d.count > 1 or d.kind == "time" or d.name in chosen]
    runs = [d for d in shown if d.is_numeric and len(labels[d]) > 1 and len(shown) > 1]
    across = max(runs, key=_suits_columns, default=None)
    down = {d.description: labels[d] for d in shown if d != across}
    if len(down) < len(shown) - bool(across):
        down = {d.name: labels[d] for d in shown if d != across}
    tops = labels[across] if across else [variable.name]
    rows = math.prod(map(len, down.values()))
    if rows > MOST_ROWS or rows * len(tops) > MOST_CELLS:
        raise Refusal(
            f"The workbook would have {rows * len(tops):,} cells to fill in. Make it for one year "
            "or one region, with --at DIM=LEVEL."
        )
    data = io.BytesIO()
    with Workbook(data, {"constant_memory": True}) as book:
        _fill(book, variable, file.path.name, down, tops)
    with writing(path, overwrite=overwrite) as stream:
        stream.buffer.write(data.getvalue())
    return f"Wrote {path}, with {counted(rows * len(tops), 'cell')} of {variable.name} to fill in."


def _suits_columns(dimension: Dimension) -> int:
    return ("age", "time", "numbered").index(dimension.kind)


def _labels(file: Projection, dimension: Dimension, text: str | None) -> list[str]:
    levels: Sequence[int] = dimension.levels
    if text is not None and dimension.is_numeric:
        ends = text.split("..", 1)
        with refusing(f"--at {dimension.name}={text}"):
            dimension, found = fit(file, dimension, ends, add=False, adopt=False)
        levels = range(min(found), max(found) + 1, dimension.increment)
    elif text is not None:
        levels = [current_level(dimension, text)]
    labels = [dimension.label(level) for level in levels]
    if dimension.kind in ("age", "numbered"):
        return [f"{dimension.name.capitalize()} {x}" if x.isdigit() else x for x in labels]
    return labels


def _fill(
    book: Any, variable: Variable, source: str, down: Mapping[str, list[str]], tops: list[str]
) -> None:
    sheet = book.add_worksheet("Data")
    unit = f" ({variable.unit})" if variable.unit else ""
    title = printable(f"{variable.description or variable.name}{unit}")
    sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 13}))
    sheet.write_string(1, 0, printable(f"From {source}, printed {date.today()}"))
    nothing = "" if variable.is_text else " Enter 0 for none."
    sheet.write_string(
        2, 0, f"Note: fill in the boxes, and leave empty what is not known.{nothing}"
    )
    for at, text in enumerate((*down, *tops)):
        look = {"bold": True, "bottom": 1, "align": "left" if at < len(down) else "right"}
        sheet.write_string(TOP, at, text, book.add_format(look))
        longest = max(map(width, (text, *down.get(text, ()))))
        sheet.set_column(at, at, min(max(longest + 2, 11), 50))
    digits = "@" if variable.is_text else "0.0#%" if variable.is_rate else "General"
    box = book.add_format({"border": 1, "locked": False, "num_format": digits})
    row = TOP
    for row, labels in enumerate(product(*down.values()), TOP + 1):
        for at, label in enumerate(labels):
            sheet.write_string(row, at, label)
        sheet.write_row(row, len(down), [None] * len(tops), box)
    if rule := _validation(variable):
        sheet.data_validation(TOP + 1, len(down), row, len(down) + len(tops) - 1, rule)
    sheet.freeze_panes(TOP + 1, len(down))
    sheet.repeat_rows(TOP)
    sheet.fit_to_pages(1, 0)
    sheet.protect(options={"format_columns": True})  # No password: it only stops slips.


def _validation(variable: Variable) -> dict[str, object]:
    message = {"error_message": f"Enter {variable.allowed()}."[:255]}
    if variable.is_text:
        return (
            {"validate": "list", "source": list(variable.choices), **message}
            if variable.choices
            else {}
        )
    kind = "integer" if variable.type == "integer" else "decimal"
    ends = {"minimum": variable.minimum, "maximum": variable.maximum}
    return {"validate": kind, "criteria": "between", **ends, **message}
