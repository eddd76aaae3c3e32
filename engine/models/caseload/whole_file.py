"""A run that ends early works on all of the file's periods, and keeps the first ones.

A later target or count bears on earlier periods, so that a longer run would otherwise change them.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.arrays import Array, fill_missing, known
from engine.running.declaration import Module
from engine.running.run import Run


class WholeFileRun(Run):
    """A run over all the file's periods, which reads and warns through a shorter one."""

    def __init__(self, short: Run, module: str) -> None:
        super().__init__(short.file, module, short.options, short.file.dimensions, {}, short.given)
        self._short = short
        self.warnings = short.warnings
        self.passed_over = short.passed_over

    def has(self, name: str) -> bool:
        return self._short.has(name)

    def read(self, name: str, **wanted: Sequence[int]) -> Array:
        values, variable = self._short.read(name, **wanted), self.file.variables[name]
        if "PERIOD" not in variable.dimensions:
            return values
        return np.concatenate([values, fill_missing(self._short.later(name), variable.default)])


def widened(run: Run, module: Module) -> Run:
    """Give a run that covers all the periods for which anything was entered."""
    if run.dimensions["PERIOD"].count >= run.file.dimensions["PERIOD"].count:
        return run
    by_period = [name for name in module.inputs if "PERIOD" in run.file.variables[name].dimensions]
    if any(run.has(name) and known(run.later(name)).any() for name in by_period):
        return WholeFileRun(run, module.name)
    return run


def cut(run: Run, results: Mapping[str, Array]) -> dict[str, Array]:
    """Keep the periods that the run was asked for."""
    periods = run.dimensions["PERIOD"].count
    return {
        name: values[:periods] if "PERIOD" in run.file.variables[name].dimensions else values
        for name, values in results.items()
    }
