"""The place that a file plans for, and its regions or districts."""

from engine.store.projection import Projection, short_name

PLACE_DIMENSIONS = ("REGION", "DISTRICT")


def places_in(file: Projection) -> list[str]:
    """Name the dimensions of place that have several levels."""
    return [
        name
        for name in PLACE_DIMENSIONS
        if name in file.dimensions and file.dimensions[name].count > 1
    ]


def place_of(file: Projection) -> str:
    """Name the place by its only region, by the file's description, or else by the file's name.

    A scenario has its own description, so it goes by that of the file that it was copied from.
    """
    region, shipped = file.dimensions["REGION"], file.model.dimensions["REGION"]
    name = region.label(region.start)
    if not places_in(file) and name != shipped.label(shipped.start):
        return name
    return str(file.record("file", "place") or file.description or short_name(file.path))
