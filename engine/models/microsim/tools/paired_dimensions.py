"""The tool match-names.

A variable cannot have one dimension twice, as moves from district to district would. So DISTRICT
and ETHNIC are each paired with a second dimension, which needs the same names.
"""

from collections.abc import Mapping
from typing import Any

from engine.editing.dimension_changes import check_and_store_dimension
from engine.progress import Progress
from engine.refusal import refusing
from engine.running.declaration import Tool
from engine.store.change import Change
from engine.store.projection import Projection
from labels import Dimension, fold
from labels.messages import say

PAIRED_WITH = {"DISTRICT": "DEST", "ETHNIC": "MOTHETH"}


def level_names(dimension: Dimension) -> list[str]:
    """List the names of the current levels, without the hidden ones."""
    return [dimension.label(level) for level in dimension.levels]


def new_levels_note(dimension: Dimension) -> str:
    return say("{dimension} is now {levels}.", dimension=dimension.name, levels=dimension.outline())


def name_paired_levels(file: Projection, change: Change, dimension: str) -> None:
    """Give a dimension's names to the one that is paired with it.

    If that one has figures, it keeps its levels where they are, and gains those that it lacks.
    """
    paired = file.dimensions[PAIRED_WITH[dimension]]
    kept = paired.names() if file.is_entered_along(paired.name) else []
    names = {fold(name): name for name in kept + level_names(file.dimensions[dimension])}
    with refusing(advice="Nothing was changed."):
        check_and_store_dimension(file, change, paired.with_names(list(names.values())))


def match_names(file: Projection, _answers: Mapping[str, Any], _progress: Progress) -> str:
    with file.change("Name the levels of DEST and MOTHETH") as change:
        for dimension in PAIRED_WITH:
            name_paired_levels(file, change, dimension)
    notes = [new_levels_note(file.dimensions[paired]) for paired in PAIRED_WITH.values()]
    return "\n".join([*notes, "MOVEDEST and ETHTRANS can now be entered."])


MATCH_NAMES = Tool(
    "match-names",
    "Name the levels that MOVEDEST and ETHTRANS need",
    options=(),
    perform=match_names,
)
