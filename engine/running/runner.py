"""Running modules: compute everything first, then store it all as one change."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Array, known, ratio
from engine.progress import Progress, part_of, silently
from engine.refusal import Refusal, look_up
from engine.running.batch import Batch
from engine.running.declaration import Module, Results
from engine.running.linked_values import LinkedValues, read_linked, store_linked
from engine.running.run import Run
from engine.running.run_warning import RunWarning
from engine.running.states import State, stamp, states, why_waiting
from engine.running.unused import find_unused
from engine.store.change import Change
from engine.store.contents import LINKED, module_of, replicate_layer
from engine.store.projection import Digests
from labels.messages import say, sentences


class Calculated(NamedTuple):
    """What the modules have worked out. None of it is stored yet."""

    chosen: list[Module]
    runs: dict[str, Run]  # Of those that did not have to wait.
    fresh: dict[str, dict[str, Array]]  # The results, by layer and variable.
    linked: dict[str, LinkedValues]
    kept_unused: dict[str, list[str]]  # By module.


def run_modules(
    batch: Batch,
    names: Sequence[str] = (),
    progress: Progress = silently,
    review: Callable[[Mapping[str, Run]], None] | None = None,
) -> list[State]:
    """Run the modules named, or every one whose inputs are there, and return their states.

    `review` may add warnings to the modules' runs before they are stored.
    """
    file = batch.file
    # Taken before any input is read: an edit made meanwhile leaves the results out of date.
    digests = file.digests
    records = file.records("run")
    calculated = calculate_modules(batch, names, progress)
    if review:
        review(calculated.runs)
    summary = say("Run {modules}", modules=", ".join(calculated.runs))
    with file.change(summary) as change:
        _store_all(change, batch, calculated, digests, progress)

    chosen = {module.name: module for module in calculated.chosen}
    texts = {name for name, variable in file.variables.items() if variable.is_text}
    figures = {
        (name, layer): digest for (name, layer), digest in digests.items() if name not in texts
    }
    finished = []
    for state in states(file):
        if module := chosen.get(state.module):
            notice = _notice_of_corrections(module, records.get(module.name), figures, file.digests)
            finished.append(state._replace(warnings=(*state.warnings, *notice)))
    return finished


def calculate_modules(
    batch: Batch, names: Sequence[str] = (), progress: Progress = silently
) -> Calculated:
    """Work out the results and warnings of the modules named, or of all that can run."""
    modules = batch.modules
    named = {
        look_up(name, modules, say("There is no module {name!r}.", name=name)).name
        for name in names
    }
    chosen = [module for module in modules.values() if module.name in named or not named]
    linked = {
        name: read_linked(batch.file, name, link, batch.dimensions)
        for name, link in batch.links.items()
    }
    fresh = {LINKED: {name: source.values for name, source in linked.items()}}
    to_end = {name: source.to_end for name, source in linked.items() if source.later is not None}
    runs: dict[str, Run] = {}
    waiting: dict[str, str] = {}
    for number, module in enumerate(chosen):
        run = batch.run_of(module, fresh)
        run.linked_to_end = to_end
        run.progress = part_of(progress, number, len(chosen) + 1)
        run.progress(say("Running {module}", module=module.name), 0)
        if reason := why_waiting(module, run):
            if named or _is_stopped_by_new_answer(batch, module):
                raise _cannot_run(module.name, reason)
            waiting[module.name] = reason
            fresh[module.name] = {}
        else:
            fresh[module.name] = results_of(module, run)
            runs[module.name] = run
    if not runs:
        raise _cannot_run(chosen[0].name, waiting[chosen[0].name])

    for name, source in linked.items():
        readers = [run for run in runs.values() if name in run.inputs_used]
        first_reader = readers[0] if readers else next(iter(runs.values()))
        first_reader.warnings[:0] = map(RunWarning, source.notes)
        if source.signature is not None:
            taken = say("{name} from {path}", name=name, path=batch.links[name].path)
            first_reader.summary = ", ".join(filter(None, (first_reader.summary, taken)))
    with batch.file.reading():
        unused = find_unused(batch, runs, waiting)
    for name, run in runs.items():
        run.warnings += unused[name].warnings
    kept = {name: unused[name].kept for name in runs}
    return Calculated(chosen, runs, fresh, linked, kept)


def _store_all(
    change: Change, batch: Batch, calculated: Calculated, digests: Digests, progress: Progress
) -> None:
    """Store the answers, the linked values and every module's results."""
    file = batch.file
    chosen, runs = calculated.chosen, calculated.runs
    batch.remember(change)
    for name, source in calculated.linked.items():
        store_linked(file, change, name, source, batch.dimensions)
    digests = _with_layer(digests, file.digests, LINKED)
    for module in chosen:
        progress("Saving the results", len(chosen) / (len(chosen) + 1))
        if run := runs.get(module.name):
            _store(change, module, run, calculated.fresh[module.name])
        else:
            change.drop_run(module.name)  # Results whose inputs have gone must not linger.
        digests = _with_layer(digests, file.digests, module.name)
        if run:
            _record(change, module, run, digests, calculated.kept_unused[module.name])


def _notice_of_corrections(
    module: Module, record: Any, before: Digests, after: Digests
) -> list[RunWarning]:
    """Say if stored figures have changed, and the method has been corrected since they were made.

    The notice is not stored, so it is given once.
    """
    corrections = module.corrections[record.get("corrections", 0) :] if record else ()
    results = [place for place in before if place[1] == module.name]
    if not corrections or all(before[place] == after.get(place) for place in results):
        return []
    notice = say(
        "{module} has been corrected since this file was last run, so its figures may differ from "
        "those that you printed.",
        module=module.name,
    )
    return [RunWarning(sentences(notice, *corrections))]


def _with_layer(earlier: Digests, now: Digests, layer: str) -> Digests:
    """Update the earlier digests with those of a layer that this run has just written."""
    kept = {(name, at): digest for (name, at), digest in earlier.items() if at != layer}
    return kept | {(name, at): digest for (name, at), digest in now.items() if at == layer}


def _is_stopped_by_new_answer(batch: Batch, module: Module) -> bool:
    """Tell whether an answer given just now is what keeps a module from running."""
    could_run_before = not why_waiting(module, Batch.of(batch.file).run_of(module))
    return could_run_before and any(module.key(option) in batch.given for option in module.options)


def _cannot_run(module: str, reason: str) -> Refusal:
    return Refusal(
        say(
            "{module} cannot run: {cause}. Enter or import the figures, or run the module that "
            "computes them.",
            module=module,
            cause=reason,
        )
    )


def results_of(module: Module, run: Run) -> dict[str, Array]:
    """Compute a module's results, and leave out those that are wholly missing."""
    with np.errstate(over="ignore", invalid="ignore"):  # Absurd inputs end as missing results.
        calculated = module.calculate(run)
        displaced = run.file.displaced
        wanted = {name: values for name, values in calculated.items() if name not in displaced}
        results = _mean_of_replicates(run, wanted)
    assert run.inputs_used <= {*module.inputs}, f"{module.name} read an undeclared input"
    assert results.keys() <= {*module.outputs}, f"{module.name} made an undeclared output"
    return {name: values for name, values in results.items() if known(values).any()}


def _mean_of_replicates(run: Run, results: Results) -> dict[str, Array]:
    """Put the mean in place of each result that has replicates, and keep those in the run."""
    means = dict(results)
    for name, values in results.items():
        if values.ndim > len(run.file.variables[name].dimensions):
            run.replicates[name] = values
            # A mean is pooled by its weights, so that its totals agree however they are reached.
            weights = known(values).astype(float)
            for weight in map(results.get, run.file.variables[name].weight):
                if weight is not None and weight.shape == values.shape:
                    weights *= weight
            means[name] = ratio(np.nansum(values * weights, axis=0), weights.sum(axis=0))
    return means


def _store(change: Change, module: Module, run: Run, results: dict[str, Array]) -> None:
    """Replace all that a module computed before."""
    stale = {(name, layer) for name, layer in run.file.digests if module_of(layer) == module.name}
    variables = run.file.variables
    for name, mean in results.items():
        axes = [run.dimensions[axis].levels for axis in variables[name].dimensions]
        layers = {module.name: mean}
        if len(replicates := run.replicates.get(name, ())) > 1:
            for number, replicate in enumerate(replicates, 1):
                layers[replicate_layer(module.name, number)] = replicate
        for layer, values in layers.items():
            change.put_results(name, layer, axes, values)
            stale.discard((name, layer))
    for name, layer in stale:
        change.drop_results(name, layer)


def _record(change: Change, module: Module, run: Run, digests: Digests, kept: list[str]) -> None:
    """Keep a run's summary, its warnings and the stamp of what it depended on."""
    marks = stamp(module, run, sorted(run.inputs_used), digests, run.file.records("pulled"))
    warnings = sorted(run.warnings, key=lambda warning: warning.harm)
    record = {
        "summary": run.summary,
        "warnings": warnings,
        "details": [warning.details() for warning in warnings],
        "kept_unused": kept,
        "corrections": len(module.corrections),
        "stamp": marks,
    }
    change.put_record("run", module.name, record)
