"""The counts of one replicate. Each has the year as its first axis."""

from collections.abc import Mapping

import numpy as np

from engine.models.microsim.methods.people import Column, cell_of


class Tally:
    """It keeps only the counts that it was given shapes for."""

    def __init__(self, shapes: Mapping[str, tuple[int, ...]]) -> None:
        self.counts = {name: np.zeros(shape) for name, shape in shapes.items()}

    def __contains__(self, name: str) -> bool:
        return name in self.counts

    def add(self, name: str, year: int, *positions: Column, each: Column | None = None) -> None:
        """Count persons, or add up `each` of them."""
        if name in self.counts:
            self.add_at(name, year, cell_of(self.counts[name].shape[1:], *positions), each)

    def add_at(self, name: str, year: int, cells: Column, each: Column | None = None) -> None:
        """The same, where each person's cell is already known."""
        if name in self.counts:
            table = self.counts[name][year]
            table += np.bincount(cells, each, table.size).reshape(table.shape)

    def capped(self, name: str, axis: int, ages: Column) -> Column:
        """Ages for a count whose last age stands for all older ones."""
        return np.minimum(ages, self.counts[name].shape[axis] - 1)
