"""A block of cells pasted from a spreadsheet. It is taken whole or not at all."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Array
from engine.editing.levels import recogniser
from engine.editing.typed_values import read_entry
from engine.editing.words import missing_marks
from engine.notation.numbers import is_number, parse_number
from engine.refusal import Refusal, refusing
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension

Block = list[list[str]]


def split_block(text: str) -> Block:
    """Rows of equal length. An empty first row or column keeps its place."""
    rows = [[cell.strip() for cell in line.split("\t")] for line in text.rstrip("\n").split("\n")]
    size = max((at + 1 for row in rows for at, cell in enumerate(row) if cell), default=0)
    if not size:
        raise Refusal("Nothing was pasted: the text is empty or too long. Import large tables.")
    return [[*row, *[""] * size][:size] for row in rows]


def may_be_proportions(variable: Variable, block: Block) -> bool:
    """Whether rates such as 0.12 could mean 12% as well as 0.12%."""
    bare = [parse_number(c) for row in block for c in row if is_number(c) and "%" not in c]
    return variable.is_rate and any(bare) and max(map(abs, bare)) < 2


def read_block(
    file: Projection,
    variable: Variable,
    block: Block,
    headings: Sequence[Dimension | None],
    *,
    as_shown: bool,
) -> Array:
    """NaN where a cell is blank or marked as missing. `headings` run down and across."""
    down, across = headings
    first_column = [row[0] for row in block] if len(block[0]) > 1 else []
    if _are_levels(across, block[0] if len(block) > 1 else []) or _are_levels(down, first_column):
        raise Refusal("Nothing was pasted: the block has headings. Copy the figures alone.")
    values = np.full((len(block), len(block[0])), np.nan)
    marks = missing_marks()
    for y, x in np.ndindex(values.shape):
        text = block[y][x]
        with refusing(f"Nothing was pasted. Row {y + 1}, column {x + 1} of the block"):
            if " " in text and values.shape[1] == 1 and not variable.is_text:
                raise ValueError(f"{text[:40]!r} may be several numbers; put tabs between cells")
            if text and (variable.is_text or text.lower() not in marks):
                values[y, x] = read_entry(file, variable, text, as_shown=as_shown)
    return values


def _are_levels(dimension: Dimension | None, texts: Sequence[str]) -> bool:
    """Years or grades in a row look like figures, and would be stored as such."""
    if dimension is None or not dimension.is_numeric:
        return False
    level = recogniser(dimension).level
    levels = [level(text) for text in texts if text]
    enough = 2 if dimension.kind == "time" else max(dimension.count, 3)
    if len(levels) < enough or levels[0] is None or levels[0] not in dimension.levels:
        return False
    return levels == list(dimension.levels[dimension.levels.index(levels[0]) :][: len(levels)])
