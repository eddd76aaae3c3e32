"""MICROSIM's inputs as whole arrays.

No person can be simulated on a missing figure, so an empty cell is refused.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, with_axes
from engine.methods.interpolation import filled_in
from engine.models.microsim.methods.categorical import Categorical
from engine.models.microsim.methods.people import OLDEST
from engine.refusal import Refusal
from engine.running.linked_values import read_linked
from engine.running.links import links_of
from engine.running.run import Run, at_levels
from engine.running.run_warning import Harm, MarkedCells, RunWarning
from engine.store.contents import ENTERED
from labels import Dimension, fold
from labels.messages import listing, say, sentences

INTERPOLATED = ("PERIOD", "BORN", "NEXTORDER")  # A series runs along one of these.
# A life's length and its schooling are drawn when it begins, so these are read past the run's end.
LIFELONG = (
    "LEXP",
    "CHILDTREND",
    "REPEATRT",
    "PAUSERT",
    "PRESCHOOL",
    "PRESCHOOL2",
    "SECPASS",
    "SECNEXT",
    "SECLATENEXT",
    "SECREPEAT",
    "SECLATEREPEAT",
)
MOST_NAMES_LISTED = 5


def interpolated_and_held(values: Array, axis: int) -> Array:
    """Draw straight lines between the figures along an axis, and hold the first and the last."""
    forward = filled_in(np.moveaxis(values, axis, 0))
    both_ways = filled_in(forward[::-1])[::-1]
    return np.moveaxis(both_ways, 0, axis)


class InputReader:
    """A run's inputs, with their series completed.

    In figures, ratios and shares, an axis of BORN is by cohort, as the methods count them. The
    series in LIFELONG all go on to the last year for which any of them has an entry.
    """

    def __init__(self, run: Run) -> None:
        self.run = run
        self._links = links_of(run.file)
        # The variables with a series that begins after the first year, or stops before the last.
        self._beginning_late: list[str] = []
        self._stopping_early: list[str] = []

    def size(self, dimension: str) -> int:
        return self.run.dimensions[dimension].count

    def figures(self, name: str, otherwise: float | None = None) -> Array:
        """Read a variable. A series that is wholly empty is `otherwise`, or else is refused."""
        values = self.series(name)
        if otherwise is None:
            self._refuse_empty(name, np.isnan(values), self._dimensions(name))
        else:
            values = fill_missing(values, otherwise)
        return self._by_cohort(name, values)

    def ratios(self, name: str) -> Array:
        """Read odds ratios or relative risks, which are 1 where none was entered."""
        return self.figures(name, otherwise=1)

    def shares(self, name: str, needed: Mask | np.bool_ | bool = True) -> Array:
        """Read weights as shares of the last axis. Only the rows `needed` must have any."""
        return self.shares_of(name, self.series(name), self._dimensions(name), needed)

    def shares_of(
        self,
        name: str,
        weights: Array,
        dimensions: tuple[str, ...],
        needed: Mask | np.bool_ | bool = True,
    ) -> Array:
        """Do as `shares`, for a variable's weights that have been read and altered."""
        if weights.shape[-1] == 1:
            return self._by_cohort(name, np.ones_like(weights))
        needed = np.asarray(needed)[..., None]
        self._refuse_empty(name, np.isnan(weights) & needed, dimensions)
        totals = np.nansum(weights, axis=-1, keepdims=True)
        self.refuse_at(
            ((totals == 0) & needed)[..., 0],
            dimensions[:-1],
            say("{variable} is 0 throughout", variable=name),
            "Give at least one level a weight.",
        )
        return self._by_cohort(name, np.nan_to_num(weights) / np.where(totals == 0, 1, totals))

    def categorical(self, name: str, needed: Mask | np.bool_ | bool = True) -> Categorical:
        """Read weights as a distribution over the last axis."""
        return Categorical(self.shares(name, needed))

    def matched_by_name(self, name: str, paired: str, dimension: str) -> Array:
        """Read a variable, with the levels of `paired` in the order of those of `dimension`."""
        positions = {fold(label): position for position, label in enumerate(self._labels(paired))}
        labels = self._labels(dimension)
        if absent := [label for label in labels if fold(label) not in positions]:
            raise Refusal(
                say(
                    "{variable} needs {paired} to have the names of {dimension}, and it lacks "
                    "{names}. The tool match-names, under Run > Tools, adds them.",
                    variable=name,
                    paired=paired,
                    dimension=dimension,
                    names=listing(absent[:MOST_NAMES_LISTED]),
                )
            )
        values = self.run.read(name)
        matched = [positions[fold(label)] for label in labels]
        is_unmatched = ~np.isin(np.arange(self.size(paired)), matched)
        self.run.warn_at(
            (values > 0) & with_axes(is_unmatched, [paired], self._dimensions(name)),
            name,
            say(
                "{variable} was not used for names that {dimension} lacks",
                variable=name,
                dimension=dimension,
            ),
            "Correct the names, or clear those cells.",
            harm=Harm.IGNORED,
        )
        return values.take(matched, self._dimensions(name).index(paired))

    def series(self, name: str) -> Array:
        """Read a variable at the current levels, with each series completed. An empty one is NaN.

        Entries at hidden years count too, so a shorter run follows the same straight lines.
        """
        values = self.run.read(name)
        dimensions = self._dimensions(name)
        interpolated = [
            self.run.dimensions[dimension] for dimension in dimensions if dimension in INTERPOLATED
        ]
        later_years = self._later_years if name in LIFELONG else 0
        if not interpolated:
            return values
        if not self.run.has(name):
            return np.full((len(values) + later_years, *values.shape[1:]), np.nan)
        self.run.read_until[name] = self.run.dimensions["PERIOD"].highest
        values, current = self._with_hidden_levels(name, values, interpolated)
        if dimensions[0] == "PERIOD":
            self._note_short_series(name, known(values), years=current[0])
            current[0] = slice(current[0].start, current[0].stop + later_years)
        for dimension in interpolated:
            axis = dimensions.index(dimension.name)
            without_hidden = [slice(None)] * len(dimensions)
            without_hidden[axis] = current[axis]
            values = interpolated_and_held(values, axis)[tuple(without_hidden)]
        return values

    def refuse_at(self, where: Mask, dimensions: tuple[str, ...], problem: str, then: str) -> None:
        """Refuse if any cell is marked. A fault that runs through a whole series is named once."""
        for dimension in INTERPOLATED:
            if dimension not in dimensions:
                continue
            axis = dimensions.index(dimension)
            if np.array_equal(where.all(axis), where.any(axis)):
                where = any_along(where, axis)
                dimensions = dimensions[:axis] + dimensions[axis + 1 :]
        if dimensions[:1] != ("PERIOD",):
            self.run.refuse_at(where, dimensions, problem, then)
            return
        period = self.run.dimensions["PERIOD"]
        self.run.refuse_at(where[: period.count], dimensions, problem, then)
        when = say("That is after {year}, but lives go on past the run's end.", year=period.last)
        self.run.refuse_at(any_along(where, 0), dimensions[1:], problem, sentences(when, then))

    def warn_of_short_series(self) -> None:
        """Name the variables read so far whose first or last figure had to be held."""
        period = self.run.dimensions["PERIOD"]
        if self._beginning_late:
            self._warn_of_series(
                self._beginning_late[0],
                say(
                    "The figures of {variables} begin after {year}. The first of each was used "
                    "from {year} on. For a change that comes later, enter {year} too.",
                    variables=listing(self._beginning_late),
                    year=period.start,
                ),
            )
        if self._stopping_early:
            self._warn_of_series(
                self._stopping_early[0],
                say(
                    "The figures of {variables} stop before {year}. The last of each was held.",
                    variables=listing(self._stopping_early),
                    year=period.last,
                ),
            )

    def _warn_of_series(self, grid: str, text: str) -> None:
        whole_variable = MarkedCells(grid, dimensions=(), levels=(), total=0)
        self.run.warnings.append(RunWarning(text, Harm.ASSUMED, whole_variable))

    @cached_property
    def _later_years(self) -> int:
        """The years after the run's last in which a series of LIFELONG may still change."""
        file, period = self.run.file, self.run.dimensions["PERIOD"]
        later = {"PERIOD": range(period.last + 1, period.highest + 1)}
        years = 0
        for name in LIFELONG:
            if (name, ENTERED) in file.digests or name in self._links:
                positions, *_ = known(self._given(name, later)).nonzero()
                years = max(years, int(positions.max(initial=-1)) + 1)
        return min(years, OLDEST)

    def _given(self, name: str, window: Mapping[str, range]) -> Array:
        """Read what was entered, or else is in a linked file, even for years after the run's."""
        file, period = self.run.file, self.run.dimensions["PERIOD"]
        variable = file.variables[name]
        entered = file.read(variable, window, [ENTERED])
        if name not in self._links or "PERIOD" not in window:
            return entered
        longest = period.spanning(
            period.start, min(period.start + period.maximum - 1, period.highest)
        )
        dimensions = {**self.run.dimensions, "PERIOD": longest}
        linked = read_linked(file, name, self._links[name], dimensions).values
        for dimension, levels in window.items():
            axis = variable.dimensions.index(dimension)
            linked = at_levels(linked, axis, dimensions[dimension].levels, levels)
        return fill_missing(entered, linked)

    def _with_hidden_levels(
        self, name: str, values: Array, along: Sequence[Dimension]
    ) -> tuple[Array, list[slice]]:
        """Add what was entered at hidden levels. Return it all, and each axis's current part."""
        dimensions = self._dimensions(name)
        every_level = {}
        current = [slice(None)] * len(dimensions)
        for dimension in along:
            if not dimension.fixed:
                levels = range(dimension.lowest, dimension.highest + 1)
                every_level[dimension.name] = levels
                first = levels.index(dimension.start)
                current[dimensions.index(dimension.name)] = slice(first, first + dimension.count)
        widened = self._given(name, every_level)
        widened[tuple(current)] = values
        return widened, current

    def _note_short_series(self, name: str, given: Mask, years: slice) -> None:
        """Note a variable whose figures do not span the run's `years`, a part of the first axis."""
        figures = given.sum(axis=0)
        reaches_first_year = given[: years.start + 1].any(axis=0)
        reaches_last_year = given[years.stop - 1 :].any(axis=0)
        begins_late = (figures > 0) & ~reaches_first_year
        stops_early = (figures > 1) & ~reaches_last_year  # One figure alone is meant to hold.
        if begins_late.any() and name not in self._beginning_late:
            self._beginning_late.append(name)
        if stops_early.any() and name not in self._stopping_early:
            self._stopping_early.append(name)

    def _refuse_empty(self, name: str, empty: Mask, dimensions: tuple[str, ...]) -> None:
        problem = say("{variable} is empty", variable=name)
        self.refuse_at(empty, dimensions, problem, "Enter a figure, or 0 where there is none.")

    def _by_cohort(self, name: str, values: Array) -> Array:
        """Give an axis of BORN every cohort of the run. Those beyond its ends take the nearest."""
        dimensions = self._dimensions(name)
        if "BORN" not in dimensions:
            return values
        period, born = self.run.dimensions["PERIOD"], self.run.dimensions["BORN"]
        positions = np.arange(period.start - OLDEST, period.last + 1) - born.start
        return values.take(positions, dimensions.index("BORN"), mode="clip")

    def _dimensions(self, name: str) -> tuple[str, ...]:
        return self.run.file.variables[name].dimensions

    def _labels(self, name: str) -> list[str]:
        dimension = self.run.dimensions[name]
        return [dimension.label(level) for level in dimension.levels]
