"""Cutting one of our variables out of a parameter of DYNAMIS-POP, axis by axis."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.models.microsim.tools.entering import LevelsByDimension


class AxisSelection(NamedTuple):
    """Some positions along a parameter's axis, as levels of one of our dimensions or of two."""

    levels: LevelsByDimension  # With two dimensions, the second runs fastest.
    positions: Sequence[int | None]  # None is a level that DYNAMIS-POP leaves out.
    left_out: float = 1  # The value of such a level.


# What becomes of a parameter's axis. A name: all of it is that dimension of ours. A number: only
# that position is taken. A selection: several are.
AxisUse = str | int | AxisSelection


def selection(dimension: str, positions: Sequence[int | None]) -> AxisSelection:
    """Take some positions as the levels 1, 2 and so on of a dimension."""
    return AxisSelection({dimension: range(1, len(positions) + 1)}, positions)


def relative_to_first(dimension: str, *, levels: int, start: int) -> AxisSelection:
    """Take ratios to a dimension's first level, which has no term. `start` is the second's."""
    return selection(dimension, [None, *range(start, start + levels - 1)])


def cut_variable(
    values: Array, their_levels: Sequence[Sequence[int]], uses: Sequence[AxisUse]
) -> tuple[LevelsByDimension, Array]:
    """Cut a variable out of a parameter's values. Return the levels of its axes, and its values.

    `their_levels` and `uses` have an entry for each axis of the parameter.
    """
    levels: dict[str, Sequence[int]] = {}
    for levels_of_axis, use in zip(their_levels, uses, strict=True):
        axis = len(levels)  # Those before it are ours by now.
        if isinstance(use, int):
            values = np.asarray(values.take(use, axis))
        elif isinstance(use, str):
            levels[use] = levels_of_axis
        else:
            values = _selected(values, axis, use)
            levels.update(use.levels)
    return levels, values


def _selected(values: Array, axis: int, chosen: AxisSelection) -> Array:
    left_out = np.full_like(values.take(0, axis), chosen.left_out)
    slices = [
        left_out if position is None else values.take(position, axis)
        for position in chosen.positions
    ]
    sizes = [len(levels) for levels in chosen.levels.values()]
    return np.stack(slices, axis).reshape(*values.shape[:axis], *sizes, *values.shape[axis + 1 :])
