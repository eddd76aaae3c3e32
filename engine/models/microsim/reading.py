"""MICROSIM's inputs as whole arrays. No person can be simulated on a missing figure, so an empty
cell is refused."""

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known
from engine.methods.interpolation import filled_in
from engine.models.microsim.methods.people import OLDEST
from engine.models.microsim.methods.random_streams import Lottery
from engine.refusal import Refusal
from engine.running.run import Run
from engine.store.contents import ENTERED
from labels import fold
from labels.messages import listing

INTERPOLATED = ("PERIOD", "BORN", "NEXTORDER")
FILL_IN = "Enter a figure, or 0 where there is none."


def completed(values: Array, axis: int) -> Array:
    """Straight lines between the figures along an axis, with the first and the last held."""
    forward = filled_in(np.moveaxis(values, axis, 0))
    return np.moveaxis(filled_in(forward[::-1])[::-1], 0, axis)


class Inputs:
    """An axis of BORN comes back by cohort, as the methods count them."""

    def __init__(self, run: Run) -> None:
        self.run = run
        # Series that begin after the first year, and those that stop before the last.
        self._late: dict[str, None] = {}
        self._held: dict[str, None] = {}

    def size(self, dimension: str) -> int:
        return self.run.dimensions[dimension].count

    def figures(self, name: str, otherwise: float | None = None) -> Array:
        """`otherwise` stands for a whole series that is empty."""
        values = self.series(name)
        if otherwise is not None:
            return self._by_cohort(name, fill_missing(values, otherwise))
        self.refuse(np.isnan(values), self._dimensions(name), f"{name} is empty", FILL_IN)
        return self._by_cohort(name, values)

    def ratios(self, name: str) -> Array:
        return self.figures(name, otherwise=1)

    def shares(
        self,
        name: str,
        needed: Mask | np.bool_ | bool = True,
        values: Array | None = None,
        dimensions: tuple[str, ...] = (),
    ) -> Array:
        """Weights as shares of the last axis, in the rows that are `needed`.

        `values` and their `dimensions` may stand in for the variable's own.
        """
        dimensions = dimensions or self._dimensions(name)
        values = self.series(name) if values is None else values
        if values.shape[-1] == 1:
            return self._by_cohort(name, np.ones_like(values))
        needed = np.asarray(needed)[..., None]
        self.refuse(np.isnan(values) & needed, dimensions, f"{name} is empty", FILL_IN)
        sums = np.nansum(values, axis=-1, keepdims=True)
        self.refuse(
            ((sums == 0) & needed)[..., 0],
            dimensions[:-1],
            f"{name} is 0 throughout",
            "Give at least one level a weight.",
        )
        return self._by_cohort(name, np.nan_to_num(values) / np.where(sums == 0, 1, sums))

    def lottery(self, name: str, needed: Mask | np.bool_ | bool = True) -> Lottery:
        return Lottery(self.shares(name, needed))

    def mirrored(self, name: str, twin: str, dimension: str) -> Array:
        """A variable with the levels of `twin` in the order of those of the same name."""
        ours, theirs = self.run.dimensions[dimension], self.run.dimensions[twin]
        places = {fold(theirs.label(level)): at for at, level in enumerate(theirs.levels)}
        names = [ours.label(level) for level in ours.levels]
        if absent := [each for each in names if fold(each) not in places]:
            raise Refusal(
                f"{name} needs {twin} to have the names of {dimension}, and it lacks "
                f"{listing(absent[:5])}. The tool match-names, under Run > Tools, adds them."
            )
        axis = self._dimensions(name).index(twin)
        return self.run.read(name).take([places[fold(each)] for each in names], axis)

    def refuse(self, where: Mask, dimensions: tuple[str, ...], problem: str, then: str) -> None:
        """Name the cells. A fault that runs through all years is named once."""
        for dimension in INTERPOLATED:
            if dimension in dimensions:
                axis = dimensions.index(dimension)
                if np.array_equal(where.all(axis), where.any(axis)):
                    where = np.asarray(where.any(axis))
                    dimensions = dimensions[:axis] + dimensions[axis + 1 :]
        self.run.refuse_at(where, dimensions, problem, then)

    def series(self, name: str) -> Array:
        """Over the current levels, and NaN where a whole series is empty.

        Entries at hidden years count too, so a shorter run follows the same straight lines.
        """
        values, dimensions = self.run.read(name), self._dimensions(name)
        along = [self.run.dimensions[each] for each in dimensions if each in INTERPOLATED]
        if not along or not self.run.has(name):
            return values
        every = {
            each.name: range(each.lowest, each.highest + 1) for each in along if not each.fixed
        }
        wide = self.run.file.read(self.run.file.variables[name], every, [ENTERED])
        current = [slice(None)] * len(dimensions)
        for each, levels in every.items():
            first = levels.index(self.run.dimensions[each].start)
            current[dimensions.index(each)] = slice(first, first + self.size(each))
        wide[*current] = values
        if dimensions[0] == "PERIOD":
            given = known(wide)
            if ((given.sum(axis=0) > 1) & ~given[current[0].stop - 1 :].any(axis=0)).any():
                self._held[name] = None
            if (given.any(axis=0) & ~given[: current[0].start + 1].any(axis=0)).any():
                self._late[name] = None
        for axis in (dimensions.index(dimension.name) for dimension in along):
            wide = completed(wide, axis)[*[slice(None)] * axis, current[axis]]
        return wide

    def warn_of_short_series(self) -> None:
        period = self.run.dimensions["PERIOD"]
        if self._late:
            self.run.warn(
                f"The figures of {listing(self._late)} begin after {period.start}. The first of "
                f"each was used from {period.start} on. For a change that comes later, enter "
                f"{period.start} too."
            )
        if self._held:
            self.run.warn(
                f"The figures of {listing(self._held)} stop before {period.last}. The last of each "
                "was held."
            )

    def _by_cohort(self, name: str, values: Array) -> Array:
        if "BORN" not in self._dimensions(name):
            return values
        period, born = self.run.dimensions["PERIOD"], self.run.dimensions["BORN"]
        cohorts = np.arange(period.start - OLDEST, period.last + 1) - born.start
        return values.take(cohorts, self._dimensions(name).index("BORN"), mode="clip")

    def _dimensions(self, name: str) -> tuple[str, ...]:
        return self.run.file.variables[name].dimensions
