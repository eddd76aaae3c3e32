"""Entries at levels that a run does not cover: after its last year, or hidden by a dimension."""

from collections.abc import Mapping

import numpy as np

from engine.arrays import known
from engine.store.blocks import SPAN
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from labels import Dimension


def last_year_entered(file: Projection, name: str, least: int) -> int:
    """Find the last year in which a variable has an entry, or `least` if that is later."""
    with file.reading():
        keys = file.contents.block_checksums(name, ENTERED)
        if all(int(key.partition(",")[0]) < (least + 1) // SPAN for key in keys):
            return least  # The keys tell, which spares reading a long history again.
        blocks = file.contents.blocks(name, ENTERED, None)
        return max(least, *(block.levels[0][-1] for block in blocks))


def goes_on_after(file: Projection, name: str, year: int) -> bool:
    """Tell whether any series has entries both in a year and in the next."""
    years = [year, year + file.dimensions["PERIOD"].increment]
    entered = file.read(file.variables[name], {"PERIOD": years}, [ENTERED])
    return bool(known(entered).all(axis=0).any())


def dimensions_hiding(
    file: Projection, name: str, dimensions: Mapping[str, Dimension]
) -> list[str]:
    """Name the dimensions that hide a variable's entries, if no entry is at their levels."""
    axes = [dimensions[axis] for axis in file.variables[name].dimensions]
    hiding = set()
    with file.reading():
        for block in file.contents.blocks(name, ENTERED, None):
            shown = [
                [level in axis.levels for level in levels]
                for axis, levels in zip(axes, block.levels, strict=True)
            ]
            if all(map(all, shown)) or known(block.values[np.ix_(*shown)]).any():
                return []
            hiding |= {axis.name for axis, at in zip(axes, shown, strict=True) if not all(at)}
    return sorted(hiding)
