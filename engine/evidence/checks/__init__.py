"""Check: what looks wrong in the figures that were entered, worst first. It changes nothing."""

from typing import NamedTuple

import numpy as np

from engine.evidence.checks import counts
from engine.evidence.checks.doubts import Doubts, Inputs
from engine.progress import Progress, silently
from engine.refusal import counted
from engine.running.catalogue import model_part
from engine.store.projection import Projection
from engine.store.variable import Variable

MOST_FINDINGS = 1000
FIELDS = ("kind", "variable", "at", "place", "value", "in_doubt", "reason")


class Finding(NamedTuple):
    kind: str
    variable: Variable
    cell: tuple[int, ...]  # A level for each of its dimensions.
    place: str
    value: float | None  # None in an empty cell.
    in_doubt: float  # Pupils, or whatever the variable counts.
    reason: str


class Findings(NamedTuple):
    worst: list[Finding]
    total: int
    checked: list[str]  # The variables that were looked at.

    def summary(self) -> str:
        if not self.checked:
            return "There are no figures to check yet. Enter or import some first."
        names = ", ".join(self.checked)
        if not self.total:
            return f"Nothing looks wrong in {names}."
        shown = f"; these are the worst {len(self.worst):,}" * (self.total > len(self.worst))
        return f"{counted(self.total, 'finding')} in {names}{shown}. Nothing was changed."


def check(file: Projection, progress: Progress = silently) -> Findings:
    """What can hardly be right comes first, and then what is odd; each by the pupils in doubt."""
    with file.reading(), np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        inputs = counts.examined(file, progress)
        progress("Comparing the variables", 0.9)
        own_checks = model_part(file.model.name, "checks")
        doubts: list[Doubts] = own_checks.doubts(inputs) if own_checks else []
        doubts += counts.doubts(inputs)
        ranked = sorted(entry for at, each in enumerate(doubts) for entry in _worst(at, each))
        worst = [_finding(inputs, doubts[at], cell) for *_, at, cell in ranked[:MOST_FINDINGS]]
    return Findings(worst, sum(int(each.where.sum()) for each in doubts), list(inputs.entered))


def record_of(file: Projection, finding: Finding) -> dict[str, object]:
    """For other programs. `at` has the cell's levels, as `set` takes them."""
    kind, variable, cell, *rest = finding
    dimensions = zip(file.dimensions_of(variable), cell, strict=True)
    at = {dimension.name.lower(): dimension.key(level) for dimension, level in dimensions}
    return dict(zip(FIELDS, (kind, variable.name, at, *rest), strict=True))


def _worst(number: int, doubts: Doubts) -> list[tuple[bool, float, int, int]]:
    cells = np.flatnonzero(doubts.where)
    mild = ~np.broadcast_to(doubts.grave, doubts.where.shape).flat[cells]
    sizes = -np.abs(doubts.size.flat[cells])
    kept = np.lexsort((sizes, mild))[:MOST_FINDINGS]
    return [(bool(mild[at]), float(sizes[at]), number, int(cells[at])) for at in kept]


def _finding(inputs: Inputs, doubts: Doubts, position: int) -> Finding:
    at = tuple(map(int, np.unravel_index(position, doubts.where.shape)))
    file, variable = inputs.file, inputs.file.variables[doubts.variable]
    cell = tuple(d.levels[n] for d, n in zip(file.dimensions_of(variable), at, strict=True))
    value, size = float(inputs.entered[variable.name][at]), abs(float(doubts.size[at]))
    place = file.place(variable, cell)
    return Finding(
        doubts.kind,
        variable,
        cell,
        place,
        None if np.isnan(value) else value,
        size,
        doubts.reason(at),
    )
