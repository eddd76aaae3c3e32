"""A run as a planner asks for it: with Check's worst findings among its warnings."""

from collections.abc import Mapping, Sequence

from engine.evidence.counts_read import counts_read
from engine.progress import Progress, silently
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.run import Run
from engine.running.run_warning import RunWarning
from engine.running.runner import run_modules
from engine.running.states import State
from engine.store.blocks import Cells
from labels.messages import listing, say


def run_and_check(
    batch: Batch, names: Sequence[str] = (), progress: Progress = silently
) -> list[State]:
    """Run the modules named, or all that can run, and return their states."""
    return run_modules(batch, names, progress, review=_warn_of_grave_findings)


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
        return run_and_check(batch, progress=progress)


def _warn_of_grave_findings(runs: Mapping[str, Run]) -> None:
    """Check the counts that the modules read, if a quick look finds that any needs it."""
    counts = counts_read(runs.values())
    if any(each.needs_checking() for each in counts):
        from engine.evidence.checks.grave_findings import warn_of_grave_findings

        warn_of_grave_findings(list(runs.values()), counts)
