"""What one module sees while it runs: its answers, its inputs, and a way to warn."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from engine.arrays import Array, Integers, Mask, fill_missing
from engine.progress import Progress, silently
from engine.refusal import Refusal
from engine.store.blocks import Window
from engine.store.contents import ENTERED, LINKED
from engine.store.datasets import Dataset
from engine.store.projection import Projection, name_cell
from labels import Dimension
from labels.messages import plural, say, sentences

CELLS_NAMED = 12

# By module, the results of this run that are not stored yet.
Fresh = Mapping[str, Mapping[str, Array]]


class Run:
    """One run of one module.

    It reads what was entered and what the modules before it computed, never its own results.
    """

    def __init__(
        self,
        file: Projection,
        module: str,
        answers: Mapping[str, Any],
        dimensions: Mapping[str, Dimension],
        fresh: Fresh,
    ) -> None:
        self.file = file
        self.options = answers
        self.dimensions = dimensions
        self.earlier = file.model.modules[: file.model.modules.index(module)]
        self.progress: Progress = silently  # For a long module to call with its own share done.
        self.summary = ""
        self.warnings: list[str] = []
        self.inputs_used: set[str] = set()
        self.replicates: dict[str, Array] = {}
        self._fresh = fresh
        self._window: dict[str, Sequence[int]] = {
            name: dimension.levels for name, dimension in dimensions.items()
        }

    def levels(self, dimension: str) -> Integers:
        return np.array(self.dimensions[dimension].levels)

    def has(self, name: str) -> bool:
        """Tell whether anything was entered or computed for a variable."""
        self.inputs_used.add(name)
        return bool(self._layers(name))

    def read(self, name: str, **wanted: Sequence[int]) -> Array:
        """Read an input, with its axes in the declared order.

        `wanted` picks levels of a dimension, as in AGE=range(6, 12). One that is not current is
        missing.
        """
        self.inputs_used.add(name)
        variable = self.file.variables[name]
        window = self._window | {
            dimension: [level for level in levels if level in self._window[dimension]]
            for dimension, levels in wanted.items()
        }
        values = np.full([len(axis) for axis in self.file.axes(variable, window)], variable.default)
        for layer in self._layers(name):
            if layer in self._fresh:
                part = self._over_window(name, self._fresh[layer][name], self._window, window)
            else:
                part = self.file.read(variable, window, [layer])
            values = fill_missing(part, values)
        return self._over_window(name, values, window, window | wanted)

    def entered(self, name: str) -> Array:
        """Read only what was entered for a variable."""
        self.inputs_used.add(name)
        return self.file.read(self.file.variables[name], self._window, [ENTERED])

    def later(self, name: str) -> Array:
        """Read what was entered for the file's periods after the run's last, if it stops short."""
        self.inputs_used.add(name)
        periods = self.file.dimensions["PERIOD"].levels[self.dimensions["PERIOD"].count :]
        return self.file.read(self.file.variables[name], {"PERIOD": periods}, [ENTERED])

    def dataset(self, name: str) -> Dataset | None:
        self.inputs_used.add(name)
        return self.file.dataset(name)

    def warn(self, text: str) -> None:
        self.warnings.append(text)

    def warn_at(self, where: Mask, like: str | Sequence[str], problem: str, then: str = "") -> None:
        """Warn if any cell is marked, as "problem: cells. then". The problem is a whole clause.

        The axes of `where` are those of the variable `like`, or the dimensions listed.
        """
        if where.any():
            self.warn(sentences(self._problem_at(where, like, problem), then))

    def refuse_at(self, where: Mask, like: str | Sequence[str], problem: str, then: str) -> None:
        """Refuse if any cell is marked, in the words of `warn_at`. Nothing is stored."""
        if where.any():
            raise Refusal(sentences(self._problem_at(where, like, problem), then))

    def _problem_at(self, where: Mask, like: str | Sequence[str], problem: str) -> str:
        cells = self._first_cells(where, like)
        if not any(cells):
            return f"{problem}."
        if not (others := int(where.sum()) - len(cells)):
            return say("{problem}: {cells}.", problem=problem, cells="; ".join(cells))
        return plural(
            others,
            "{problem}: {cells}; and {count:,} other.",
            "{problem}: {cells}; and {count:,} others.",
            problem=problem,
            cells="; ".join(cells),
        )

    def _first_cells(self, where: Mask, like: str | Sequence[str]) -> list[str]:
        names = self.file.variables[like].dimensions if isinstance(like, str) else like
        axes = [self.dimensions[name] for name in names]
        first = np.unravel_index(np.flatnonzero(where)[:CELLS_NAMED], where.shape) if axes else ()
        return [
            name_cell(axes, [axis.levels[at] for axis, at in zip(axes, cell, strict=True)])
            for cell in zip(*first, strict=True)
        ]

    def _layers(self, name: str) -> list[str]:
        """List the layers that this module may read, and that have cells of a variable."""
        stored = self.file.digests

        def has_cells(layer: str) -> bool:
            return name in self._fresh[layer] if layer in self._fresh else (name, layer) in stored

        return [layer for layer in (*self.earlier, LINKED, ENTERED) if has_cells(layer)]

    def _over_window(self, name: str, values: Array, held: Window, wanted: Window) -> Array:
        for axis, dimension in enumerate(self.file.variables[name].dimensions):
            if held[dimension] != wanted[dimension]:
                values = at_levels(values, axis, held[dimension], wanted[dimension])
        return values


def at_levels(values: Array, axis: int, held: Sequence[int], wanted: Sequence[int]) -> Array:
    """Put an array over other levels of one axis, with NaN at those that it does not hold."""
    positions = {level: at for at, level in enumerate(held)}
    found = np.array([positions.get(level, -1) for level in wanted], int)
    picked = np.full((*values.shape[:axis], len(wanted), *values.shape[axis + 1 :]), np.nan)
    np.moveaxis(picked, axis, 0)[found >= 0] = np.moveaxis(values, axis, 0)[found[found >= 0]]
    return picked
