"""A variable cannot have one dimension twice, so DISTRICT and ETHNIC each have a twin."""

from collections.abc import Mapping
from typing import Any

from engine.editing.structure import put_dimension
from engine.progress import Progress
from engine.refusal import refusing
from engine.running.declaration import Tool
from engine.store.change import Change
from engine.store.projection import Projection
from labels import fold

TWINS = {"DISTRICT": "DEST", "ETHNIC": "MOTHETH"}


def match_twin(file: Projection, change: Change, name: str) -> None:
    """A twin that has figures keeps its levels where they are, and gains those that it lacks."""
    ours, twin = file.dimensions[name], file.dimensions[TWINS[name]]
    kept = twin.names() if file.is_entered_along(twin.name) else []
    names = {fold(each): each for each in (*kept, *map(ours.label, ours.levels))}
    with refusing(advice="Nothing was changed."):
        put_dimension(file, change, twin.with_names([*names.values()]))


def match_names(file: Projection, _: Mapping[str, Any], __: Progress) -> str:
    with file.change("Name the levels of DEST and MOTHETH") as change:
        for name in TWINS:
            match_twin(file, change, name)
    lines = [f"{twin} is now {file.dimensions[twin].outline()}." for twin in TWINS.values()]
    return "\n".join([*lines, "MOVEDEST and ETHTRANS can now be entered."])


MATCH_NAMES = Tool(
    "match-names", "Name the levels that MOVEDEST and ETHTRANS need", (), match_names
)
