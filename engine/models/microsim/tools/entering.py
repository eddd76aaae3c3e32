"""Entering whole arrays, and the levels that they need."""

from collections.abc import Mapping, Sequence

from engine.arrays import Array, with_axes
from engine.editing.dimension_changes import check_and_store_dimension
from engine.models.microsim.tools.paired_dimensions import PAIRED_WITH, name_paired_levels
from engine.refusal import Refusal, refusing
from engine.store.blocks import Cells
from engine.store.change import Change
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from labels.messages import say

LevelsByDimension = Mapping[str, Sequence[int]]


def current_levels(file: Projection, name: str) -> dict[str, range]:
    """List the current levels of each of a variable's dimensions, in their order."""
    dimensions = file.variables[name].dimensions
    return {dimension: file.dimensions[dimension].levels for dimension in dimensions}


def enter(
    file: Projection, change: Change, name: str, levels: LevelsByDimension, values: Array
) -> None:
    """Enter an array in a variable. `levels` has an entry for each axis, in the array's order."""
    variable = file.variables[name]
    in_order = with_axes(values, list(levels), variable.dimensions)
    levels_in_order = [levels[dimension] for dimension in variable.dimensions]
    change.enter(variable, Cells.filling(levels_in_order, in_order))


def replace_all(
    file: Projection, change: Change, name: str, levels: LevelsByDimension, values: Array
) -> None:
    """Clear all that was entered in a variable, and enter an array."""
    change.drop_results(name, ENTERED)
    enter(file, change, name, levels, values)


def name_levels(file: Projection, change: Change, dimension: str, names: Sequence[str]) -> None:
    """Name the levels of a dimension, and of the one that is paired with it, if any."""
    with refusing(advice="Nothing was changed."):
        check_and_store_dimension(file, change, file.dimensions[dimension].with_names(names))
    if dimension in PAIRED_WITH:
        name_paired_levels(file, change, dimension)


def span_levels(file: Projection, change: Change, name: str, levels: range, source: str) -> None:
    """Give a dimension just these levels. Refuse if figures were entered for other levels."""
    dimension = file.dimensions[name]
    if dimension.levels == levels:
        return
    if file.is_entered_along(name):
        raise Refusal(
            say(
                "{dimension} is {first} to {last} in {source}, and this file has figures for "
                "{levels}. Change {dimension} to match, or start a new file.",
                dimension=name,
                first=levels[0],
                last=levels[-1],
                source=source,
                levels=dimension.outline(),
            )
        )
    with refusing(source):
        check_and_store_dimension(file, change, dimension.spanning(levels[0], levels[-1]))
