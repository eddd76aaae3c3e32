"""Check: what looks wrong in the figures that were entered, worst first. It changes nothing."""

from typing import NamedTuple

import numpy as np

from engine.evidence.checks.age_heaping import find_age_heaping
from engine.evidence.checks.entered_counts import READING_SHARE, EnteredCounts, read_counts
from engine.evidence.checks.misplaced import find_misplaced_years
from engine.evidence.checks.slips import find_slips
from engine.evidence.checks.suspect_cells import SuspectCells
from engine.progress import Progress, silently
from engine.running.catalogue import model_part
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import plural, say, sentences

MOST_FINDINGS = 1000
RECORD_FIELDS = ("kind", "variable", "at", "place", "value", "in_doubt", "reason")


class Finding(NamedTuple):
    """One cell that looks wrong, and why."""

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
        """Say how many findings there are, and in which variables they were looked for."""
        if not self.checked:
            return "There are no figures to check yet. Enter or import some first."
        variables = ", ".join(self.checked)
        if not self.total:
            return say("Nothing looks wrong in {variables}.", variables=variables)
        if self.total > len(self.worst):
            found = plural(
                self.total,
                "{count:,} finding in {variables}; these are the worst {listed:,}.",
                "{count:,} findings in {variables}; these are the worst {listed:,}.",
                variables=variables,
                listed=len(self.worst),
            )
        else:
            found = plural(
                self.total,
                "{count:,} finding in {variables}.",
                "{count:,} findings in {variables}.",
                variables=variables,
            )
        return sentences(found, "Nothing was changed.")


class RankedCell(NamedTuple):
    """A suspect cell, with its fields in the order that sorts the worst first."""

    is_mild: bool
    minus_in_doubt: float
    check_number: int
    flat_index: int


def check(file: Projection, progress: Progress = silently) -> Findings:
    """Run the model's checks and the general ones.

    What can hardly be right comes first, and then what is odd; each by the pupils in doubt.
    """
    with file.reading(), np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        counts = read_counts(file, progress)
        progress("Comparing the variables", READING_SHARE)
        suspects = _run_checks(counts)
        ranked = sorted(
            cell for number, cells in enumerate(suspects) for cell in _worst_cells(cells, number)
        )
        worst = [
            _finding(counts, suspects[cell.check_number], cell.flat_index)
            for cell in ranked[:MOST_FINDINGS]
        ]
    total = sum(int(cells.where.sum()) for cells in suspects)
    return Findings(worst, total, checked=list(counts.entered))


def record_of(file: Projection, finding: Finding) -> dict[str, object]:
    """Give a finding's RECORD_FIELDS for other programs. `at` has levels as `set` takes them."""
    levels = zip(file.dimensions_of(finding.variable), finding.cell, strict=True)
    return {
        "kind": finding.kind,
        "variable": finding.variable.name,
        "at": {dimension.name.lower(): dimension.key(level) for dimension, level in levels},
        "place": finding.place,
        "value": finding.value,
        "in_doubt": finding.in_doubt,
        "reason": finding.reason,
    }


def _run_checks(counts: EnteredCounts) -> list[SuspectCells]:
    """Run every check. A count that does not fit is a slip only if no other check explains it."""
    part = model_part(counts.file.model.name, "checks")
    of_model: list[SuspectCells] = part.find_suspect_cells(counts) if part else []
    others = of_model + find_age_heaping(counts) + find_misplaced_years(counts)
    return others + [find_slips(counts, name, others) for name in counts.entered]


def _worst_cells(suspects: SuspectCells, check_number: int) -> list[RankedCell]:
    """Pick as many of one check's cells as could be listed."""
    indexes = np.flatnonzero(suspects.where)
    is_mild = ~np.broadcast_to(suspects.is_grave, suspects.where.shape).flat[indexes]
    minus_in_doubt = -np.abs(suspects.in_doubt.flat[indexes])
    return [
        RankedCell(bool(is_mild[row]), float(minus_in_doubt[row]), check_number, int(indexes[row]))
        for row in np.lexsort((minus_in_doubt, is_mild))[:MOST_FINDINGS]
    ]


def _finding(counts: EnteredCounts, suspects: SuspectCells, flat_index: int) -> Finding:
    index = tuple(map(int, np.unravel_index(flat_index, suspects.where.shape)))
    variable = counts.file.variables[suspects.variable]
    positions = zip(counts.file.dimensions_of(variable), index, strict=True)
    cell = tuple(dimension.levels[position] for dimension, position in positions)
    window = {name: [level] for name, level in zip(variable.dimensions, cell, strict=True)}
    entered = counts.entered.get(variable.name)
    value = counts.file.read(variable, window).item() if entered is None else float(entered[index])
    return Finding(
        kind=suspects.kind,
        variable=variable,
        cell=cell,
        place=counts.file.place(variable, cell),
        value=None if np.isnan(value) else value,
        in_doubt=abs(float(suspects.in_doubt[index])),
        reason=suspects.reason(index),
    )
