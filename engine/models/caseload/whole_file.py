"""A run that ends early works on all of the file's periods, and keeps the first ones.

A later target or count bears on earlier periods, so that a longer run would otherwise change them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import Array, fill_missing
from engine.running.declaration import Module
from engine.running.hidden_entries import last_year_entered
from engine.running.run import Run
from labels import Dimension


class WholeFileRun(Run):
    """A run over more periods, which reads and warns through a shorter one."""

    def __init__(self, short: Run, module: str, periods: Dimension) -> None:
        dimensions = {**short.dimensions, "PERIOD": periods}
        super().__init__(short.file, module, short.options, dimensions, {}, short.given)
        self._short = short
        self.warnings = short.warnings
        self.passed_over = short.passed_over

    def has(self, name: str) -> bool:
        return self._short.has(name)

    def read(self, name: str, **wanted: Sequence[int]) -> Array:
        values, variable = self._short.read(name, **wanted), self._variables[name]
        if "PERIOD" not in variable.dimensions:
            return values
        periods = self.dimensions["PERIOD"]
        self._short.read_until[name] = periods.last
        window = {"PERIOD": periods.levels[len(values) :]}
        later = self.file.read(variable, window, self._entered_layers(name))
        return np.concatenate([values, fill_missing(later, variable.default)])


def widened(run: Run, module: Module) -> Run:
    """Give a run that covers the file's periods, if anything was entered after this one's.

    It goes on to a target that is followed, even if PERIOD hides that.
    """
    file, periods = run.file, run.dimensions["PERIOD"]
    last = periods.last
    by_period = [
        name
        for name in module.inputs
        if "PERIOD" in file.model.variables[name].dimensions and name not in file.displaced
    ]
    if last < file.dimensions["PERIOD"].last and any(
        run.has(name) and last_year_entered(file, name, last) > last for name in by_period
    ):
        last = file.dimensions["PERIOD"].last
    if run.options["ahead"] == "target" or not (run.has("ACCEPTORS") or run.has("INTAKE")):
        last = last_year_entered(file, "TARGET", last)
    if last == periods.last:
        return run
    count = min(len(range(periods.start, last + 1, periods.increment)), periods.maximum)
    return WholeFileRun(run, module.name, replace(periods, count=count))


def cut(run: Run, results: Mapping[str, Array]) -> dict[str, Array]:
    """Keep the periods that the run was asked for."""
    periods = run.dimensions["PERIOD"].count
    return {
        name: values[:periods] if "PERIOD" in run.file.variables[name].dimensions else values
        for name, values in results.items()
    }
