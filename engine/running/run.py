"""What one module sees while it runs: its answers, its inputs, and a way to warn."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from engine.arrays import Array, Integers, Mask, fill_missing
from engine.progress import Progress, silently
from engine.refusal import Refusal
from engine.running.hidden_entries import last_year_entered
from engine.running.run_warning import MOST_CELLS, Harm, MarkedCells, Remedy, RunWarning
from engine.store.blocks import Window
from engine.store.contents import ENTERED, LINKED
from engine.store.datasets import Dataset
from engine.store.projection import Projection, name_cell
from labels import Dimension
from labels.messages import plural, say, sentences

CELLS_NAMED = 12

# By module, the results of this run that are not stored yet.
Fresh = Mapping[str, Mapping[str, Array]]
RANGE_NAMES = ("_LO", "_HI", "MARGIN")  # How the variables of a range end.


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
        given: Mapping[str, Any],
    ) -> None:
        self.file = file
        self.options = answers
        self.given = given  # Every module's answers that the file does not remember yet.
        self.is_stored = True  # If not, only the figures that later modules read are needed.
        self.wanted: Collection[str] | None = None  # In a trial: the results that will be read.
        self.memory: dict[str, Any] = {}  # It lasts through the trials of one question.
        self.dimensions = dimensions
        self.earlier = file.model.modules[: file.model.modules.index(module)]
        self.progress: Progress = silently  # For a long module to call with its own share done.
        self.summary = ""
        self.warnings: list[RunWarning] = []
        self.inputs_used: set[str] = set()  # Those read, and those only looked for.
        self.values_read: set[str] = set()
        self.entered_counts: dict[str, Array] = {}  # Kept to be checked, to spare a second reading.
        self.passed_over: dict[str, tuple[str, Remedy | None]] = {}
        self.read_until: dict[str, int] = {}  # For an input read past the run's end: to which year.
        self.marks_used: Mask | None = None  # The unusual years that bear on a result, if it knows.
        self.replicates: dict[str, Array] = {}
        self.linked_to_end: Mapping[str, Array] = {}  # Linked values, to their source's last year.
        self._fresh = fresh
        # To a module, a variable that the user's own has displaced is there, and is empty.
        self._displaced = file.displaced
        self._variables = {
            **file.variables,
            **{name: file.model.variables[name] for name in self._displaced},
        }
        self._window: dict[str, Sequence[int]] = {
            name: dimension.levels for name, dimension in dimensions.items()
        }

    @property
    def is_trial(self) -> bool:
        """Whether nobody will read the warnings or the summary, as in a seek or a sweep."""
        return self.wanted is not None

    @property
    def needs_ranges(self) -> bool:
        return self.wanted is None or any(name.endswith(RANGE_NAMES) for name in self.wanted)

    def levels(self, dimension: str) -> Integers:
        return np.array(self.dimensions[dimension].levels)

    def has(self, name: str) -> bool:
        """Tell whether anything was entered or computed for a variable."""
        self.inputs_used.add(name)
        return bool(self._layers(name))

    def is_linked(self, name: str) -> bool:
        """Tell whether a variable has cells from another file."""
        self.inputs_used.add(name)
        return LINKED in self._layers(name)

    def read(self, name: str, **wanted: Sequence[int]) -> Array:
        """Read an input, with its axes in the declared order.

        `wanted` picks levels of a dimension, as in AGE=range(6, 12). One that is not current is
        missing.
        """
        self._note_reading(name)
        variable = self._variables[name]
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
                if layer == ENTERED and not wanted and variable.is_count_by_year:
                    self.entered_counts[name] = part
            values = fill_missing(part, values)
        return self._over_window(name, values, window, window | wanted)

    def entered(self, name: str) -> Array:
        """Read only what was entered for a variable."""
        self._note_reading(name)
        return self.file.read(self._variables[name], self._window, self._entered_layers(name))

    def later(self, name: str) -> Array:
        """Read what was entered for the file's periods after the run's last, if it stops short."""
        self._note_reading(name)
        self.read_until[name] = max(self.file.dimensions["PERIOD"].last, self._window["PERIOD"][-1])
        periods = self.file.dimensions["PERIOD"].levels[self.dimensions["PERIOD"].count :]
        return self.file.read(
            self._variables[name], {"PERIOD": periods}, self._entered_layers(name)
        )

    def read_to_last_entry(self, name: str) -> Array:
        """Read an input by year, and on past the run's end to its last entry."""
        values, last = self.read(name), self.dimensions["PERIOD"].last
        self.read_until[name] = last_year_entered(self.file, name, last)
        if self.read_until[name] == last:
            return values
        years = {"PERIOD": range(last + 1, self.read_until[name] + 1)}
        return np.concatenate([values, self.file.read(self._variables[name], years, [ENTERED])])

    def dataset(self, name: str) -> Dataset | None:
        self._note_reading(name)
        return self.file.dataset(name)

    def pass_over(self, name: str, reason: str, remedy: Remedy | None = None) -> None:
        """Say in whole sentences why an input has no effect, even if it has been read.

        The reason is shown only if something was entered there, and no other module uses it.
        """
        self.passed_over[name] = (reason, remedy)

    def warn(self, text: str, harm: Harm = Harm.ASSUMED, remedy: Remedy | None = None) -> None:
        self.warnings.append(RunWarning(text, harm, remedy=remedy))

    def warn_at(
        self,
        where: Mask,
        like: str | Sequence[str],
        problem: str,
        then: str = "",
        *,
        harm: Harm = Harm.ASSUMED,
        grid: str = "",
        remedy: Remedy | None = None,
    ) -> None:
        """Warn if any cell is marked, as "problem: cells. then". The problem is a whole clause.

        The axes of `where` are those of the variable `like`, or the dimensions listed. The cells
        are visited in the variable `grid`, if that is not `like`.
        """
        if where.any():
            cells = self._marked_cells(where, like, grid)
            text = sentences(self._problem_at(cells, problem), then)
            self.warnings.append(RunWarning(text, harm, cells, remedy))

    def refuse_at(self, where: Mask, like: str | Sequence[str], problem: str, then: str) -> None:
        """Refuse if any cell is marked, in the words of `warn_at`. Nothing is stored."""
        if where.any():
            raise Refusal(
                sentences(self._problem_at(self._marked_cells(where, like), problem), then)
            )

    def _note_reading(self, name: str) -> None:
        self.inputs_used.add(name)
        self.values_read.add(name)

    def _problem_at(self, marked: MarkedCells, problem: str) -> str:
        axes = [self.dimensions[name] for name in marked.dimensions]
        cells = [name_cell(axes, levels) for levels in marked.levels[:CELLS_NAMED]]
        if not any(cells):
            return f"{problem}."
        if not (others := marked.total - len(cells)):
            return say("{problem}: {cells}.", problem=problem, cells="; ".join(cells))
        return plural(
            others,
            "{problem}: {cells}; and {count:,} other.",
            "{problem}: {cells}; and {count:,} others.",
            problem=problem,
            cells="; ".join(cells),
        )

    def _marked_cells(self, where: Mask, like: str | Sequence[str], grid: str = "") -> MarkedCells:
        names = self._variables[like].dimensions if isinstance(like, str) else like
        axes = [self.dimensions[name].levels for name in names]
        marked = np.flatnonzero(where)
        first = np.unravel_index(marked[:MOST_CELLS], where.shape) if axes else ()
        levels = [
            [axis[at] for axis, at in zip(axes, cell, strict=True)]
            for cell in zip(*first, strict=True)
        ]
        variable = grid or (like if isinstance(like, str) else "")
        return MarkedCells(variable, list(names), levels, total=len(marked))

    def _entered_layers(self, name: str) -> list[str]:
        return [] if name in self._displaced else [ENTERED]

    def _layers(self, name: str) -> list[str]:
        """List the layers that this module may read, and that have cells of a variable."""
        if name in self._displaced:
            return []
        stored = self.file.digests

        def has_cells(layer: str) -> bool:
            return name in self._fresh[layer] if layer in self._fresh else (name, layer) in stored

        return [layer for layer in (*self.earlier, LINKED, ENTERED) if has_cells(layer)]

    def _over_window(self, name: str, values: Array, held: Window, wanted: Window) -> Array:
        for axis, dimension in enumerate(self._variables[name].dimensions):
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
