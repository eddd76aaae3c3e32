"""Entering whole arrays, and the levels that they need."""

from collections.abc import Mapping, Sequence

from engine.arrays import Array, with_axes
from engine.editing.structure import put_dimension
from engine.models.microsim.tools.paired_dimensions import TWINS, match_twin
from engine.refusal import Refusal, refusing
from engine.store.blocks import Cells
from engine.store.change import Change
from engine.store.contents import ENTERED
from engine.store.projection import Projection


def enter(
    file: Projection, change: Change, name: str, levels: Mapping[str, Sequence[int]], values: Array
) -> None:
    """`levels` has an entry for each axis, in their order."""
    variable = file.variables[name]
    in_order = with_axes(values, [*levels], variable.dimensions)
    change.enter(variable, Cells.filling([levels[each] for each in variable.dimensions], in_order))


def replace_all(
    file: Projection, change: Change, name: str, levels: Mapping[str, Sequence[int]], values: Array
) -> None:
    change.drop_results(name, ENTERED)
    enter(file, change, name, levels, values)


def name_levels(file: Projection, change: Change, dimension: str, names: Sequence[str]) -> None:
    """Those of a dimension, and of its twin if it has one."""
    with refusing(advice="Nothing was changed."):
        put_dimension(file, change, file.dimensions[dimension].with_names(names))
    if dimension in TWINS:
        match_twin(file, change, dimension)


def span_levels(file: Projection, change: Change, name: str, levels: range, source: str) -> None:
    """Give a dimension just these levels, unless figures were entered for others."""
    dimension = file.dimensions[name]
    if dimension.levels != levels:
        if file.is_entered_along(name):
            raise Refusal(
                f"{name} is {levels[0]} to {levels[-1]} in {source}, and this file has figures for "
                f"{dimension.outline()}. Change {name} to match, or start a new file."
            )
        with refusing(source):
            put_dimension(file, change, dimension.spanning(levels[0], levels[-1]))
