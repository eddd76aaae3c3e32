"""A run as a planner asks for it: with Check's worst findings among its warnings."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.arrays import Array, Integers
from engine.methods import screening
from engine.progress import Progress, silently
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.run import Run
from engine.running.run_warning import RunWarning
from engine.running.runner import run_modules
from engine.running.states import State
from engine.store.blocks import Cells
from engine.store.contents import ENTERED
from engine.store.variable import Variable
from labels.messages import listing, say


def run_and_check(
    batch: Batch, names: Sequence[str] = (), progress: Progress = silently
) -> list[State]:
    """Run the modules named, or all that can run, and return their states."""
    return run_modules(batch, names, progress, review=_warn_of_grave_slips)


def apply_remedy(batch: Batch, warning: RunWarning, progress: Progress = silently) -> list[State]:
    """Do what a warning offers, and run again. The batch has any answers that the remedy asks."""
    remedy, file = warning.remedy, batch.file
    if remedy is None:
        raise Refusal("That warning has no remedy to apply. Correct the figures that it names.")
    if unanswered := [key for key in remedy.asks if batch.answer(key) is None]:
        raise Refusal(
            say(
                "That remedy needs {options} too. Give it as an option.",
                options=listing(unanswered),
            )
        )
    for key, answer in remedy.options.items():
        if key not in batch.given:
            batch = batch.answering(key, answer)
    if not remedy.entries:
        return run_and_check(batch, progress=progress)
    # As one change, so that a run that is refused, cancelled or undone leaves no entry.
    with file.change(say("{remedy}, and run again", remedy=remedy.label)) as change:
        for entry in remedy.entries:
            variable = file.variable_of_model(entry.variable)
            change.enter(variable, Cells.filling(file.axes(variable, entry.at), entry.value))
        return run_modules(batch, (), progress, review=_warn_of_grave_slips, within=change)


def _warn_of_grave_slips(runs: Mapping[str, Run]) -> None:
    """Look for mistyped figures in the counts that each module was the first to read."""
    checked: set[str] = set()
    for run in runs.values():
        for name in sorted(run.values_read - checked):
            variable = run.file.variables.get(name)
            if variable and variable.is_count_by_year and (name, ENTERED) in run.file.digests:
                _check_variable(run, variable)
        checked |= run.values_read
        run.entered_counts.clear()


def _check_variable(run: Run, variable: Variable) -> None:
    values = run.entered_counts.get(variable.name)
    if values is None:
        values = run.entered(variable.name)
    regions = _regions_to_check(variable, values)
    if regions is None or regions.size:
        from engine.evidence.checks.grave_slips import warn_of_grave_slips

        warn_of_grave_slips(run, variable, values, regions)


def _regions_to_check(variable: Variable, values: Array) -> Integers | None:
    """Pick the regions whose figures are rough enough to hide a grave slip. None means all.

    The whole check takes longer than a run, and most regions do not need it.
    """
    if variable.dimensions[1:2] != ("REGION",):
        return None
    return np.flatnonzero(screening.has_sharp_change(values))
