"""What a run ends with: how each module stands, and then its warnings, most harmful first."""

import shlex
from collections.abc import Iterable, Sequence
from typing import Any

from engine.refusal import Refusal
from engine.running.run_warning import Harm, MarkedCells, Remedy, RunWarning, warnings_in
from engine.running.states import State, states
from engine.store.projection import Projection, name_cell
from labels.messages import listing, plural, say, sentences

HARM_WORDS = {
    Harm.WRONG: "wrong?",
    Harm.IGNORED: "ignored",
    Harm.MISSING: "missing",
    Harm.ASSUMED: "assumed",
}


def worst_first(modules: Iterable[State]) -> list[RunWarning]:
    """List the modules' warnings by their harm, and then in the order of the modules."""
    warnings = [warning for module in modules for warning in module.warnings]
    return sorted(warnings, key=lambda warning: warning.harm)


def standing_warnings(file: Projection) -> list[RunWarning]:
    """List the warnings of each module's last run, most harmful first."""
    return worst_first(states(file))


def unused_in_last_run(file: Projection) -> set[str]:
    """Name the variables of which nothing that was entered had an effect."""
    records = [file.record("run", module) or {} for module in file.model.modules]
    kept = {name for record in records for name in record.get("kept_unused", ())}
    warnings = [each for record in records if "warnings" in record for each in warnings_in(record)]
    return kept | {name for each in warnings if each.cells is None for name in each.unused}


def warning_numbered(file: Projection, number: int) -> RunWarning:
    """Find a standing warning by its place in their list, which starts at 1."""
    warnings = standing_warnings(file)
    if not 1 <= number <= len(warnings):
        raise Refusal(
            plural(
                len(warnings),
                "There is no warning {number}: the last run left {count:,}. List it first.",
                "There is no warning {number}: the last run left {count:,}. List them first.",
                number=number,
            )
        )
    return warnings[number - 1]


def module_lines(file: Projection, modules: Sequence[State]) -> list[str]:
    """Give a line for each module, and one for any entries that are kept unused."""
    lines = [module.line() for module in modules]
    records = [file.record("run", module.module) or {} for module in modules]
    if kept := [name for record in records for name in record.get("kept_unused", ())]:
        lines.append(say("Kept for later, and not used: {variables}.", variables=listing(kept)))
    return lines


def outcome_lines(file: Projection, modules: Sequence[State]) -> list[str]:
    """List the modules, and then each warning with the command that would answer it."""
    warnings = worst_first(modules)
    standing = standing_warnings(file) if any(each.remedy for each in warnings) else []
    lines = module_lines(file, modules)
    for warning in warnings:
        number = standing.index(warning) + 1 if warning in standing else 0
        lines.append(say("Warning: {text}", text=with_command(file, warning, number)))
    return lines


def with_command(file: Projection, warning: RunWarning, number: int) -> str:
    """Follow a warning's text with the command that applies its remedy, if it has one."""
    if warning.remedy is None:
        return warning
    command = _command_for(warning.remedy, str(file.path), number)
    return sentences(warning, f"{warning.remedy.label}: {command}")


def cell_names(file: Projection, cells: MarkedCells) -> list[str]:
    """Name the cells that a warning has kept."""
    dimensions = [file.dimensions[name] for name in cells.dimensions]
    return [name_cell(dimensions, levels) for levels in _current(file, cells)]


def grid_cells(file: Projection, cells: MarkedCells) -> list[list[int]]:
    """Place each of those cells in its variable. Any other dimension has its first level."""
    dimensions = file.dimensions_of(file.variables[cells.variable])
    places = [dict(zip(cells.dimensions, levels, strict=True)) for levels in _current(file, cells)]
    return [[at.get(each.name, each.start) for each in dimensions] for at in places]


def record_of(file: Projection, warning: RunWarning) -> dict[str, Any]:
    """Describe a warning for other programs. Its cells have levels as `set` takes them."""
    cells = warning.cells or MarkedCells("", dimensions=(), levels=(), total=0)
    dimensions = [file.dimensions[name] for name in cells.dimensions]
    return {
        "text": str(warning),
        "harm": warning.harm.name.lower(),
        "variable": cells.variable or None,
        "cells": [
            {each.name.lower(): each.key(level) for each, level in zip(dimensions, at, strict=True)}
            for at in _current(file, cells)
        ],
        "cell_count": cells.total,
        "remedy": warning.remedy.label if warning.remedy else None,
        "unused": list(warning.unused),
    }


def _current(file: Projection, cells: MarkedCells) -> list[Sequence[int]]:
    """Leave out the cells at levels that have been hidden since the run."""
    axes = [file.dimensions[name].levels for name in cells.dimensions]
    return [
        levels
        for levels in cells.levels
        if all(level in axis for level, axis in zip(levels, axes, strict=True))
    ]


def _command_for(remedy: Remedy, path: str, number: int) -> str:
    if remedy.entries:
        words = ["hostui", "warnings", path, str(number), "--apply"]
    else:
        words = ["hostui", "run", path]
        for key, answer in remedy.options.items():
            words += ["-O", f"{key}={answer}"]
    for key in remedy.asks:
        words += ["-O", f"{key}=..."]
    return shlex.join(words)
