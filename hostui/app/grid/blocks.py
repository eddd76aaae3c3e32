"""The grid's commands that change many cells at once. Each is one step of undo."""

import math
from collections.abc import Callable
from enum import Enum, auto

import numpy as np

from engine.arrays import Array, known
from engine.editing.filling import as_entries, grown, interpolated, replaced
from engine.editing.pasting import may_be_proportions, read_block, split_block
from engine.notation.numbers import in_point_style, parse_number
from engine.refusal import Refusal, refusing
from engine.store.blocks import Cells
from hostui.app.grid.page_figures import read_figures
from hostui.app.grid.position import Position, Spot
from hostui.app.grid.state import GridState
from hostui.app.views.menu import Backdrop
from hostui.app.views.question import Question, choose, confirm
from hostui.app.views.view import Asking, Dialogue
from labels.messages import plural, say, sentences

# From a row's entries, all its values and the cursor's column, the new values of the row.
RowFiller = Callable[[Array, Array, int], Array]


class BlockEdit(Enum):
    FILL = auto()
    INTERPOLATE = auto()
    GROW = auto()
    PASTE = auto()
    CLEAR = auto()


def fill_right(state: GridState, behind: Backdrop) -> Dialogue:
    return _fill_rows(state, behind, BlockEdit.FILL, _growing_by(0))


def interpolate(state: GridState, behind: Backdrop) -> Dialogue:
    _refuse_text(state)
    return _fill_rows(state, behind, BlockEdit.INTERPOLATE, interpolated)


def grow(state: GridState, behind: Backdrop) -> Dialogue:
    _refuse_text(state)
    growth = yield from Question(
        "",
        "Grow by what percentage a column?",
        lambda text: parse_number(in_point_style(text, state.ledger.decimal), percent=True),
        about=["2.5 is 2.5%. A fall is negative."],
        behind=behind,
    ).ask()
    return (yield from _fill_rows(state, behind, BlockEdit.GROW, _growing_by(growth)))


def clear(state: GridState, behind: Backdrop) -> Dialogue:
    """Ask which entries to remove, and remove them."""
    position = state.position
    name = state.variable.name
    row, column = position.spot
    this_row = range(row, row + 1)
    this_column = range(column, column + 1)
    all_rows = range(position.row_count)
    all_columns = range(position.column_count)
    meanings = {
        "cell": "this cell",
        "row": "this row",
        "down": "this column",
        "page": "every row and column of this page",
        "all": say("every page of {variable}", variable=name),
    }
    part = yield from choose("", "Clear which entries?", meanings, "cell", behind=behind)
    if part == "cell":
        window = position.window(this_row, this_column)
        message = "Cleared this cell."
    elif part == "row":
        window = position.window(this_row, all_columns)
        message = "Cleared this row."
    elif part == "down":
        window = position.window(all_rows, this_column)
        message = "Cleared this column."
    elif part == "page":
        window = position.window(all_rows, all_columns)
        message = "Cleared every row and column of this page."
    else:
        window = None
        message = say("Cleared every page of {variable}.", variable=name)
    cells = Cells.filling(state.file.axes(state.variable, window), math.nan)
    summary = _summary(BlockEdit.CLEAR, len(cells.values), name)
    state.ledger.store_block(cells, summary, position.cell)
    return sentences(message, "Ctrl+Z brings it back.")


def paste(state: GridState, behind: Backdrop, text: str) -> Dialogue:
    """Store a block copied from a spreadsheet, with its corner at the cursor."""
    position = state.position
    corner = position.spot
    block = split_block(in_point_style(text, state.ledger.decimal))
    _refuse_too_large(state, rows=len(block), columns=len(block[0]))
    as_shown = True
    if may_be_proportions(state.variable, block):
        meanings = {"percentages": "0.5 is 0.5%", "fractions": "0.5 is 50%"}
        meaning = yield from choose("", "What are these figures?", meanings, behind=behind)
        as_shown = meaning == "percentages"
    headings = (position.down, position.across)
    values = read_block(state.file, state.variable, block, headings, as_shown=as_shown)
    return _store(state, BlockEdit.PASTE, corner, values)


def _growing_by(growth: float) -> RowFiller:
    return lambda _entered, values, column: grown(values, column, growth)


def _fill_rows(state: GridState, behind: Backdrop, edit: BlockEdit, filler: RowFiller) -> Dialogue:
    """Fill the cursor's row or every row, asking before any entry is replaced."""
    position = state.position
    column = position.spot.column
    all_columns = range(position.column_count)
    rows = yield from _ask_rows(position, behind)
    figures = read_figures(state.file, state.variable, position, rows, all_columns)
    entered = figures.entered
    values = np.empty_like(figures.values)
    for index, row in enumerate(rows):
        with refusing(position.name(position.cell_at(row, column)), "Nothing was changed."):
            values[index] = filler(entered[index], figures.values[index], column)
    values = as_entries(state.variable, values)

    if lost := int(replaced(entered, values).sum()):
        question = plural(
            lost,
            "That replaces {count:,} entered value. Go on?",
            "That replaces {count:,} entered values. Go on?",
        )
        if not (yield from confirm("", question, behind=behind)):
            return "Nothing was changed."
    return _store(state, edit, Spot(rows.start, 0), values)


def _ask_rows(position: Position, behind: Backdrop) -> Asking[range]:
    row = position.spot.row
    if position.row_count > 1:
        meanings = {"this": "this row alone", "all": "every row, each from its own value"}
        answer = yield from choose("", "Which rows?", meanings, "this", behind=behind)
        if answer == "all":
            return range(position.row_count)
    return range(row, row + 1)


def _store(state: GridState, edit: BlockEdit, corner: Spot, values: Array) -> str:
    """Store a block, leaving alone the cells where it has NaN. Return the message."""
    cells = _cells_of(state.position, corner, values)
    summary = _summary(edit, len(cells.values), state.variable.name)
    state.ledger.store_block(cells, summary, state.position.cell)
    state.keying.just_saved = True
    return say("Done: {summary}. Ctrl+Z takes it back.", summary=summary)


def _cells_of(position: Position, corner: Spot, values: Array) -> Cells:
    """Find the levels of those cells of a block that have a value."""
    rows, columns = np.nonzero(known(values))
    levels = np.tile(np.array(position.cell, np.int64), (len(rows), 1))
    sides = [(position.down, corner.row + rows), (position.across, corner.column + columns)]
    for dimension, indices in sides:
        if dimension:
            axis = list(position.dimensions).index(dimension.name)
            levels[:, axis] = dimension.start + indices * dimension.increment
    return Cells(levels, values[rows, columns])


def _summary(edit: BlockEdit, count: int, variable: str) -> str:
    """Describe an edit of so many cells for the file's history."""
    match edit:
        case BlockEdit.FILL:
            return plural(
                count,
                "Fill {count:,} cell of {variable}",
                "Fill {count:,} cells of {variable}",
                variable=variable,
            )
        case BlockEdit.INTERPOLATE:
            return plural(
                count,
                "Interpolate {count:,} cell of {variable}",
                "Interpolate {count:,} cells of {variable}",
                variable=variable,
            )
        case BlockEdit.GROW:
            return plural(
                count,
                "Grow {count:,} cell of {variable}",
                "Grow {count:,} cells of {variable}",
                variable=variable,
            )
        case BlockEdit.PASTE:
            return plural(
                count,
                "Paste {count:,} cell of {variable}",
                "Paste {count:,} cells of {variable}",
                variable=variable,
            )
        case BlockEdit.CLEAR:
            return plural(
                count,
                "Clear {count:,} cell of {variable}",
                "Clear {count:,} cells of {variable}",
                variable=variable,
            )


def _refuse_text(state: GridState) -> None:
    if state.variable.is_text:
        name = state.variable.name
        raise Refusal(say("{variable} holds text. Use Fill right to copy it.", variable=name))


def _refuse_too_large(state: GridState, rows: int, columns: int) -> None:
    """Refuse a block that does not fit between the cursor and the end of the page."""
    position = state.position
    if state.keying.is_past_end:
        rows_left = columns_left = 0
    else:
        rows_left = position.row_count - position.spot.row
        columns_left = position.column_count - position.spot.column
    if rows > rows_left or columns > columns_left:
        cause = say(
            "Nothing was pasted: the block has {rows} and {columns}, and from the cursor there is "
            "room for {rows_left} and {columns_left}.",
            rows=plural(rows, "{count:,} row", "{count:,} rows"),
            columns=plural(columns, "{count:,} column", "{count:,} columns"),
            rows_left=rows_left,
            columns_left=columns_left,
        )
        raise Refusal(sentences(cause, "Leave out headings and totals, move the cursor, or pivot."))
