"""Whether each module is done, out of date, ready or waiting, and why.

A run records a stamp of all that it depended on. It is out of date when a stamp made now differs.
"""

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple

from engine.arrays import known
from engine.running.batch import Batch
from engine.running.catalogue import modules_of
from engine.running.declaration import Module
from engine.running.run import Run
from engine.running.run_warning import RunWarning, warnings_in
from engine.store.contents import ENTERED, LINKED
from engine.store.projection import Digests, Projection
from labels.messages import listing, plural, say

CHANGES_NAMED = 3
YEARS_AHEAD = 15


class State(NamedTuple):
    """How a module stands, and its last run's warnings."""

    module: str
    state: Literal["done", "out of date", "ready", "waiting"]
    detail: str
    warnings: tuple[RunWarning, ...] = ()

    def line(self) -> str:
        return f"{self.module:<10} {self.state:<13} {self.detail}".rstrip()


def stamp(
    module: Module, run: Run, inputs: Iterable[str], digests: Digests, sources: Mapping[str, Any]
) -> dict[str, Any]:
    """Record the inputs, options and levels that a run depends on, under names that users know."""
    marks: dict[str, Any] = {}
    for name in inputs:
        layers = (*run.earlier, LINKED, ENTERED)
        marks[name] = {at: digests[name, at] for at in layers if (name, at) in digests}
        if name in sources:
            marks[name]["source"] = sources[name]
    for option in module.options:
        if option.when(run) and not option.local:
            marks[module.key(option)] = run.options[option.name]
    for name in (*marks, *module.outputs):
        if variable := run.file.variables.get(name):
            for dimension in variable.dimensions:
                levels = run.dimensions[dimension].levels
                marks[dimension] = [levels.start, len(levels), levels.step]
    return marks


def why_waiting(module: Module, run: Run, promised: Collection[str] = ()) -> str:
    """Say why a module cannot run, or return no text. `promised` variables count as there."""
    if not (empty := _empty_needs(module, run, promised)):
        return ""
    return plural(len(empty), "{names} is empty", "{names} are empty", names=listing(empty))


def awaited_inputs(file: Projection) -> list[str]:
    """List the inputs still to be entered: a module needs them, and no earlier one makes them."""
    with file.reading():
        batch = Batch.of(file)
        names: list[str] = []
        promised = {*batch.links}
        modules = list(batch.modules.values())
        for at, module in enumerate(modules):
            if not _is_done_without(module, modules[at + 1 :], batch):
                names += _empty_needs(module, batch.run_of(module), promised)
            promised |= {*module.outputs}
    return list(dict.fromkeys(names))


def _is_done_without(module: Module, later: list[Module], batch: Batch) -> bool:
    """Tell whether all that later modules need of it was entered or linked, as POP may be."""
    needed = {name for each in later for need in each.needs for name in need.any_of}
    given = {name for name, layer in batch.file.digests if layer == ENTERED} | {*batch.links}
    needed_of_it = needed & {*module.outputs}
    return bool(needed_of_it) and needed_of_it <= given


def usual_until(file: Projection) -> int:
    """Suggest a year to run until: the file's last, or later if its history runs to the end."""
    period, first = file.dimensions["PERIOD"], next(iter(modules_of(file.model).values()))
    counts = file.variables[first.needs[0].any_of[0]]
    if not (file.model.history and "PERIOD" in counts.dimensions):
        return period.last
    is_full = (
        period.count == 1 or known(file.read(counts, {"PERIOD": [period.last]}, [ENTERED])).any()
    )
    return min(period.last + YEARS_AHEAD, period.highest) if is_full else period.last


def _empty_needs(module: Module, run: Run, promised: Collection[str]) -> list[str]:
    return [
        need.any_of[0]
        for need in module.needs
        if need.when(run) and not any(name in promised or run.has(name) for name in need.any_of)
    ]


def states(file: Projection, batch: Batch | None = None) -> list[State]:
    """Find the state of every module. With `batch`, as it would be under those answers."""
    found: dict[str, State] = {}
    with file.reading():
        batch = batch or Batch.of(file)
        modules = batch.modules
        for module in modules.values():
            run, record = batch.run_of(module), file.record("run", module.name)
            behind = [modules[name] for name, state in found.items() if state.state != "done"]
            if record is None:
                found[module.name] = _not_yet_run(module, run, behind, found, batch)
            else:
                found[module.name] = _since_run(module, run, record, behind, found, batch)
    return list(found.values())


def out_of_date(file: Projection, variables: Collection[str]) -> list[str]:
    """List the modules whose results for these variables no longer follow from the inputs."""
    names = {source for name in variables for source in file.sources_of(file.variables[name])}
    layers = {layer for name in names for layer in file.layers(file.variables[name])}
    if not layers & {*file.model.modules}:
        return []
    return [
        state.module
        for state in states(file)
        if state.state == "out of date" and state.module in layers
    ]


def _not_yet_run(
    module: Module, run: Run, behind: list[Module], found: dict[str, State], batch: Batch
) -> State:
    runnable = [earlier for earlier in behind if found[earlier.name].state != "waiting"]
    promised = {name for earlier in runnable for name in earlier.outputs} | batch.links.keys()
    if reason := why_waiting(module, run, promised):
        return State(module.name, "waiting", reason)
    return State(module.name, "ready", "not run yet")


def _since_run(
    module: Module,
    run: Run,
    record: Any,
    behind: list[Module],
    found: dict[str, State],
    batch: Batch,
) -> State:
    then, warnings = record["stamp"], warnings_in(record)
    inputs = [name for name in then if name in module.inputs]
    now = stamp(module, run, inputs, run.file.digests, batch.signatures)
    for earlier in behind:
        was_read = any(earlier.name in then[name] for name in inputs)
        if was_read and found[earlier.name].state == "out of date":
            return State(
                module.name, "out of date", say("follows {module}", module=earlier.name), warnings
            )
    changed = [name for name in then if name in now and then[name] != now[name]]
    if changed := changed or sorted(then.keys() ^ now.keys()):
        return State(module.name, "out of date", _what_changed(changed, batch), warnings)
    details = [record["summary"]] if record["summary"] else []
    if warnings:
        details.append(plural(len(warnings), "{count:,} warning", "{count:,} warnings"))
    return State(module.name, "done", ", ".join(details), warnings)


def _what_changed(names: list[str], batch: Batch) -> str:
    """Name the first few things that changed. A linked variable is named with its file."""
    shown = []
    for name in names[:CHANGES_NAMED]:
        link = batch.links.get(name)
        shown.append(
            say("{name} of {file}", name=name, file=Path(link.path).name) if link else name
        )
    return say("{names} changed", names=listing(shown))
