"""Next year: take in a new school census, keep what was projected for it, and move the plan on."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, known, with_axes
from engine.editing.dimension_changes import set_dimension
from engine.evidence.checked_run import run_and_check
from engine.importing.choices import Choices
from engine.importing.importer import import_file
from engine.importing.questions import Doubt
from engine.importing.report import outcome_line
from engine.progress import Progress, silently
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.states import State, states
from engine.store.base_year import base_year
from engine.store.blocks import Cells
from engine.store.change import Change
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.school_levels import LEVEL
from engine.store.variable import Variable
from labels.messages import listing, say

EXPECTED, TABLE = "EXPECTED", "OUTTURN"  # What was projected, and the table that shows it.


class NextYear(NamedTuple):
    notes: list[str]
    modules: list[State]


def year_to_add(file: Projection) -> int:
    """Find the year after the base year of the last run. Refuse a model that cannot move on."""
    if EXPECTED not in file.model.variables:
        raise Refusal(
            say(
                "The model {model} has no such action. Enter the new year's figures, and run it "
                "until a later year.",
                model=file.model.name,
            )
        )
    if (base := base_year(file)) is None:
        raise Refusal("There is no plan to move on yet. Enter its pupils first.")
    return base + 1


def bring_up_to_date(file: Projection, progress: Progress = silently) -> None:
    """Run the plan if it is stale, unless the new figures are in it already."""
    is_stale = states(file)[0].state != "done"
    if is_stale and not _counted_in(file, year_to_add(file)).any():
        run_and_check(Batch.of(file), progress=progress)


def sources_by_variable(
    file: Projection, pupils: str | None, others: Mapping[str, str]
) -> dict[str, str]:
    """Put the source of the pupils by grade before those of the other variables."""
    year_to_add(file)
    return {file.model.pupils[0]: pupils, **others} if pupils else dict(others)


def add_next_year(
    file: Projection, sources: Mapping[str, str], progress: Progress = silently
) -> NextYear:
    """Import the sources, by variable, and move the plan on. It is one step of undo.

    The new figures may instead have been entered since the last run.
    """
    year_to_add(file)
    with file.change("Add next year") as change:
        bring_up_to_date(file, progress)
        first = year_to_add(file)
        notes = [_import(file, name, path, first, progress) for name, path in sources.items()]
        if not (is_counted := _counted_in(file, first)).any():
            raise Refusal(
                say(
                    "There are no pupils for {year} yet. Name the file that has them. Or key them, "
                    "and do this before any run.",
                    year=first,
                )
            )
        last = first
        while _counted_in(file, last + 1).any():
            last += 1
        years = range(first, last + 1)
        _keep_projection(file, change, years)
        if passed := [
            name
            for name in file.model.learnt
            if _move_passed_targets(file, change, file.variables[name], years, is_counted)
        ]:
            notes.append(
                say(
                    "Targets of {variables} have come due. The counts stand in their place, and "
                    "where no later target follows, they hold from the next year.",
                    variables=listing(passed),
                )
            )
        end = file.dimensions["PERIOD"].last + len(years)
        set_dimension(file, "PERIOD", last=str(end))
        modules = run_and_check(Batch.of(file), progress=progress)
    moved = say("The base year is now {base}, and the plan ends in {end}.", base=last, end=end)
    return NextYear([*notes, moved], modules)


def _import(file: Projection, name: str, path: str, year: int, progress: Progress) -> str:
    """Import a source. One that names no year is for the new one."""
    try:
        imported = import_file(
            file, name, path, Choices(at={"PERIOD": str(year)}), progress=progress
        )
    except Doubt:
        imported = import_file(file, name, path, Choices(), progress=progress)
    return "\n  ".join(
        [outcome_line(imported, dry_run=False), imported.balance[0], *imported.notes]
    )


def _counted_in(file: Projection, year: int) -> Mask:
    """Mark the levels that have most of their pupils entered in a year."""
    is_counted = np.zeros(file.dimensions[LEVEL].count, bool)
    for name in file.model.pupils:
        variable = file.variables[name]
        entries = known(file.read(variable, {"PERIOD": [year - 1, year]}, [ENTERED]))
        others = tuple(at for at, each in enumerate(variable.dimensions[1:], 1) if each != LEVEL)
        before, now = entries.sum(axis=others)
        is_counted |= (2 * now > before) & (before > 0)
    return is_counted


def _keep_projection(file: Projection, change: Change, years: range) -> None:
    total, window = file.variables[file.model.pupils[-1]], {"PERIOD": years}
    projected = file.read(total, window, file.model.modules)
    _enter_where(file, change, file.variables[EXPECTED], years, projected, known(projected))


def _move_passed_targets(
    file: Projection, change: Change, variable: Variable, years: range, is_counted: Mask
) -> bool:
    """Clear the targets that would hide the new counts' rates. A last one moves on, to hold."""
    period = file.dimensions["PERIOD"]
    passed = range(years.start - variable.looks_ahead, years.stop - variable.looks_ahead)
    entries = file.read(
        variable, {"PERIOD": range(passed.start, max(period.last, passed.stop) + 1)}, [ENTERED]
    )
    due, later = entries[: len(passed)], entries[len(passed) :]
    is_due = known(due) & with_axes(is_counted, [LEVEL], variable.dimensions)
    latest = np.take_along_axis(due, len(passed) - 1 - is_due[::-1].argmax(axis=0)[None], axis=0)
    is_last = any_along(is_due, 0) & ~any_along(known(later), 0)
    _enter_where(file, change, variable, passed, np.full_like(due, np.nan), is_due)
    _enter_where(file, change, variable, range(passed.stop, passed.stop + 1), latest, is_last)
    return bool(is_due.any())


def _enter_where(
    file: Projection, change: Change, variable: Variable, years: range, values: Array, where: Mask
) -> None:
    cells = Cells.filling(file.axes(variable, {"PERIOD": years}), values)
    change.enter(variable, Cells(cells.levels[where.ravel()], cells.values[where.ravel()]))
