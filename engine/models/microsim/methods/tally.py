"""The counts of one replicate. Each has the year as its first axis."""

from collections.abc import Mapping

import numpy as np

from engine.models.microsim.methods.cells import cell_of
from engine.models.microsim.methods.people import Column


class Tally:
    """The counts that shapes were given for. Adding to any other does nothing."""

    def __init__(self, shapes: Mapping[str, tuple[int, ...]]) -> None:
        self.counts = {name: np.zeros(shape) for name, shape in shapes.items()}

    def __contains__(self, name: str) -> bool:
        return name in self.counts

    def add(self, name: str, year: int, *positions: Column, amounts: Column | None = None) -> None:
        """Count persons by their positions on the other axes, or add up an amount for each."""
        if name in self.counts:
            cells = cell_of(self.counts[name].shape[1:], *positions)
            self.add_at(name, year, cells, amounts)

    def add_at(self, name: str, year: int, cells: Column, amounts: Column | None = None) -> None:
        """Do as `add`, where each person's cell is already known."""
        if name in self.counts:
            table = self.counts[name][year]
            table += np.bincount(cells, amounts, minlength=table.size).reshape(table.shape)

    def capped_age(self, name: str, age: Column) -> Column:
        """Cap ages for a count whose last axis is age. Its last age stands for all older ones."""
        return np.minimum(age, self.counts[name].shape[-1] - 1)
