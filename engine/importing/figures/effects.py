"""What storing some figures would change in the projection file."""

from typing import NamedTuple

import numpy as np

from engine.arrays import first_marked, known
from engine.editing.levels import was_set
from engine.importing.figures.placing import PlacedFigures
from engine.importing.report import UrgentNote
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import plural, say


class ImportEffects(NamedTuple):
    """How many values are new, changed and the same, and notes on what else changes."""

    new: int
    changed: int
    unchanged: int
    notes: list[str]


def find_effects(file: Projection, variable: Variable, placed: PlacedFigures) -> ImportEffects:
    """Compare the figures and their dimensions with what the file holds."""
    window = {dimension.name: dimension.levels for dimension in placed.dimensions}
    before = file.read(variable, window, [ENTERED]).ravel()[placed.positions]
    is_new = np.isnan(before)
    is_unchanged = before == placed.values
    is_changed = ~is_new & ~is_unchanged
    notes: list[str] = []
    if (figure := first_marked(is_changed)) is not None:
        overwrites = plural(
            int(is_changed.sum()),
            "Overwrites {count:,} entered value: {old} becomes {new}.",
            "Overwrites {count:,} entered values: {old} becomes {new}.",
            old=file.show(variable, before[figure], exact=True),
            new=describe_figure(file, variable, placed, figure),
        )
        notes.append(UrgentNote(overwrites))
    for dimension in placed.dimensions:
        if dimension != file.dimensions[dimension.name]:
            notes.append(
                say(
                    "{dimension} becomes {levels}.",
                    dimension=dimension.name,
                    levels=dimension.outline(),
                )
            )
    notes += _notes_on_levels_kept(file, placed)
    if computed_layers := [layer for layer in file.layers(variable) if layer != ENTERED]:
        computed = file.read(variable, window, computed_layers).ravel()[placed.positions]
        if pinned := int((known(computed) & is_new).sum()):
            notes.append(
                plural(
                    pinned,
                    "Computed results give way to these figures in {count:,} cell, which no run "
                    "will change.",
                    "Computed results give way to these figures in {count:,} cells, which no run "
                    "will change.",
                )
            )
    return ImportEffects(
        new=int(is_new.sum()),
        changed=int(is_changed.sum()),
        unchanged=int(is_unchanged.sum()),
        notes=notes,
    )


def _notes_on_levels_kept(file: Projection, placed: PlacedFigures) -> list[str]:
    """Name the levels that stay empty after a first import. Totals will be missing for them."""
    notes = []
    for dimension, levels in zip(placed.dimensions, placed.levels.T, strict=True):
        is_first = not file.is_entered_along(dimension.name)
        if dimension.widens or not is_first or not was_set(file, dimension):
            continue
        empty = np.setdiff1d(dimension.levels, levels).tolist()
        if empty:
            notes.append(
                plural(
                    len(empty),
                    "{dimension} keeps {level}, as it was set, with no figures from here.",
                    "{dimension} keeps {count:,} levels that were set, such as {level}, with no "
                    "figures from here.",
                    dimension=dimension.name,
                    level=dimension.mention(empty[0]),
                )
            )
    return notes


def describe_figure(
    file: Projection, variable: Variable, placed: PlacedFigures, figure: int
) -> str:
    """Give a figure's value, its cell, and where it stands in the source."""
    return say(
        "{value} for {cell} ({address})",
        value=file.show(variable, placed.values[figure], exact=True),
        cell=placed.cell_name(figure) or variable.name,
        address=placed.entries.address(placed.entry_numbers[figure]),
    )
