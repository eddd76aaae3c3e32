"""The grid's commands that change many cells at once. Each is one step of undo."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import Array, known
from engine.editing.filling import grown, interpolated
from engine.editing.pasting import may_be_proportions, read_block, split_block
from engine.notation.numbers import in_point_style, parse_number
from engine.refusal import Refusal, counted, refusing
from engine.store.blocks import Cells
from hostui.app.grid.sheet import cells_of, read_sheet
from hostui.app.views.question import Question, choose, confirm
from hostui.app.views.view import Dialogue

if TYPE_CHECKING:
    from hostui.app.grid.grid import Grid

# From a row's entries, all its values and the cursor's column, the new values of the row.
Filling = Callable[[Array, Array, int], Array]


def fill(grid: "Grid") -> Dialogue:
    return _fill_rows(grid, "Fill", lambda _, shown, at: grown(shown, at, 0))


def interpolate(grid: "Grid") -> Dialogue:
    _need_numbers(grid)
    return _fill_rows(grid, "Interpolate", interpolated)


def grow(grid: "Grid") -> Dialogue:
    _need_numbers(grid)
    growth = yield from Question(
        "",
        "Grow by what percentage a column?",
        lambda text: parse_number(in_point_style(text, grid.ledger.decimal), percent=True),
        about=["2.5 is 2.5%. A fall is negative."],
        behind=grid.draw,
    ).ask()
    return (yield from _fill_rows(grid, "Grow", lambda _, shown, at: grown(shown, at, growth)))


def clear(grid: "Grid") -> Dialogue:
    position, variable = grid.position, grid.variable
    (row, column), (rows, columns) = position.spot, position.size
    parts = {
        "cell": (range(row, row + 1), range(column, column + 1)),
        "row": (range(row, row + 1), range(columns)),
        "down": (range(rows), range(column, column + 1)),
        "page": (range(rows), range(columns)),
    }
    meanings = {
        "cell": "this cell",
        "row": "this row",
        "down": "this column",
        "page": "every row and column of this page",
        "all": f"every page of {variable.name}",
    }
    part = yield from choose("", "Clear which entries?", meanings, "cell", behind=grid.draw)
    window = position.window(*parts[part]) if part in parts else None
    cells = Cells.filling(grid.file.axes(variable, window), math.nan)
    grid.ledger.store(
        cells, f"Clear {counted(len(cells.values), 'cell')} of {variable.name}", position.cell
    )
    return f"Cleared {meanings[part]}. Ctrl+Z brings it back."


def paste(grid: "Grid", text: str) -> Dialogue:
    position, block = grid.position, split_block(in_point_style(text, grid.ledger.decimal))
    (row, column), (rows, columns) = position.spot, position.size
    room = (0, 0) if grid.keying.is_past_end else (rows - row, columns - column)
    if len(block) > room[0] or len(block[0]) > room[1]:
        raise Refusal(
            f"Nothing was pasted: the block has {counted(len(block), 'row')} and "
            f"{counted(len(block[0]), 'column')}, and from the cursor there is room for {room[0]} "
            f"and {room[1]}. Leave out headings and totals, move the cursor, or pivot."
        )
    meaning = "percentages"
    if may_be_proportions(grid.variable, block):
        meanings = {"percentages": "0.5 is 0.5%", "fractions": "0.5 is 50%"}
        meaning = yield from choose("", "What are these figures?", meanings, behind=grid.draw)
    headings = (position.down, position.across)
    values = read_block(
        grid.file, grid.variable, block, headings, as_shown=meaning == "percentages"
    )
    return _store(grid, "Paste", row, column, values)


def _fill_rows(grid: "Grid", verb: str, filling: Filling) -> Dialogue:
    position = grid.position
    (row, column), size = position.spot, position.size
    rows = range(row, row + 1)
    if size.row > 1:
        meanings = {"this": "this row alone", "all": "every row, each from its own value"}
        if (yield from choose("", "Which rows?", meanings, "this", behind=grid.draw)) == "all":
            rows = range(size.row)
    sheet = read_sheet(grid.file, grid.variable, position, rows, range(size.column))
    entered, values = sheet.entered, np.empty_like(sheet.values)
    for at, number in enumerate(rows):
        with refusing(position.name(position.cell_at(number, column)), "Nothing was changed."):
            values[at] = filling(entered[at], sheet.values[at], column)
    values = np.round(values) if grid.variable.type == "integer" else values
    if lost := int((known(values) & known(entered) & (values != entered)).sum()):
        question = f"That replaces {counted(lost, 'entered value')}. Go on?"
        if not (yield from confirm("", question, behind=grid.draw)):
            return "Nothing was changed."
    return _store(grid, verb, rows.start, 0, values)


def _store(grid: "Grid", verb: str, row: int, column: int, values: Array) -> str:
    cells = cells_of(grid.position, row, column, values)
    summary = f"{verb} {counted(len(cells.values), 'cell')} of {grid.variable.name}"
    grid.ledger.store(cells, summary, grid.position.cell)
    grid.keying.saved = True
    return f"Done: {summary}. Ctrl+Z takes it back."


def _need_numbers(grid: "Grid") -> None:
    if grid.variable.is_text:
        raise Refusal(f"{grid.variable.name} holds text. Use Fill right to copy it.")
