"""A block of cells pasted from a spreadsheet. It is taken whole or not at all."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Array
from engine.editing.levels import recogniser
from engine.editing.typed_values import read_entry
from engine.editing.word_library import missing_marks
from engine.notation.numbers import is_number, parse_number
from engine.refusal import Refusal
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension
from labels.messages import say
from labels.text import excerpt

PastedCells = list[list[str]]

PROPORTIONS_BELOW = 2  # A rate can pass 100%, as gross enrolment does.
FEWEST_YEARS_IN_HEADING = 2
FEWEST_LEVELS_IN_HEADING = 3


def split_block(text: str) -> PastedCells:
    """Split pasted text into rows of equal length. An empty first row or column keeps its place."""
    lines = text.rstrip("\n").split("\n")
    rows = [[cell.strip() for cell in line.split("\t")] for line in lines]
    filled_columns = [column for row in rows for column, cell in enumerate(row) if cell]
    if not filled_columns:
        raise Refusal("Nothing was pasted: the text is empty or too long. Import large tables.")
    width = max(filled_columns) + 1
    return [row[:width] + [""] * (width - len(row)) for row in rows]


def may_be_proportions(variable: Variable, block: PastedCells) -> bool:
    """Tell whether rates such as 0.12 could mean 12% as well as 0.12%."""
    bare_numbers = [cell for row in block for cell in row if is_number(cell) and "%" not in cell]
    try:
        largest = max((abs(parse_number(cell)) for cell in bare_numbers), default=0)
    except ValueError:
        return False  # A number is too large. `read_block` will refuse it, and name its cell.
    return variable.is_rate and 0 < largest < PROPORTIONS_BELOW


def read_block(
    file: Projection,
    variable: Variable,
    block: PastedCells,
    headings: Sequence[Dimension | None],
    *,
    as_shown: bool,
) -> Array:
    """Read the values of a block, with NaN where a cell is blank or marked as missing.

    `headings` are the dimensions that run down and across. With `as_shown`, a bare rate is a
    percentage.
    """
    down, across = headings
    if _has_headings(block, down, across):
        raise Refusal("Nothing was pasted: the block has headings. Copy the figures alone.")
    values = np.full((len(block), len(block[0])), np.nan)
    is_one_column = len(block[0]) == 1
    marks = missing_marks()
    for row, column in np.ndindex(values.shape):
        text = block[row][column]
        try:
            if " " in text and is_one_column and not variable.is_text:
                raise ValueError(
                    say(
                        "{text!r} may be several numbers; put tabs between cells",
                        text=excerpt(text),
                    )
                )
            if text and (variable.is_text or text.lower() not in marks):
                values[row, column] = read_entry(file, variable, text, as_shown=as_shown)
        except ValueError as error:
            raise Refusal(
                say(
                    "Nothing was pasted. Row {row}, column {column} of the block: {cause}.",
                    row=row + 1,
                    column=column + 1,
                    cause=error,
                )
            ) from error
    return values


def _has_headings(block: PastedCells, down: Dimension | None, across: Dimension | None) -> bool:
    """Tell whether the first row or column holds years or grades, which look like figures."""
    if len(block) > 1 and _are_levels(across, block[0]):
        return True
    return len(block[0]) > 1 and _are_levels(down, [row[0] for row in block])


def _are_levels(dimension: Dimension | None, texts: Sequence[str]) -> bool:
    """Tell whether the texts are a run of a dimension's levels, too long to be chance."""
    if dimension is None or not dimension.is_numeric:
        return False
    recognise = recogniser(dimension).level
    levels = [recognise(text) for text in texts if text]
    if dimension.kind == "time":
        fewest = FEWEST_YEARS_IN_HEADING
    else:
        fewest = max(dimension.count, FEWEST_LEVELS_IN_HEADING)
    if len(levels) < fewest or levels[0] is None or levels[0] not in dimension.levels:
        return False
    start = dimension.levels.index(levels[0])
    return levels == list(dimension.levels[start : start + len(levels)])
