"""Running modules: compute everything first, then store it all as one change."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Array, known, ratio
from engine.progress import Progress, part_of, silently
from engine.refusal import Refusal, look_up
from engine.running.batch import Batch
from engine.running.catalogue import modules_of
from engine.running.declaration import Module, Results
from engine.running.linked_values import read_linked, store_linked
from engine.running.run import Run
from engine.running.states import State, stamp, states, why_waiting
from engine.store.change import Change
from engine.store.contents import ENTERED, LINKED, module_of, replicate_layer
from engine.store.projection import Digests
from labels.messages import plural, say


def run_modules(
    batch: Batch, names: Sequence[str] = (), progress: Progress = silently
) -> list[State]:
    """Run the modules named, or every one whose inputs are there, and return their states."""
    file = batch.file
    modules = batch.modules
    named = {
        look_up(name, modules, say("There is no module {name!r}.", name=name)).name
        for name in names
    }
    chosen = [module for module in modules.values() if module.name in named or not named]
    # Taken before any input is read: an edit made meanwhile leaves the results out of date.
    digests = file.digests

    pulls = {
        name: read_linked(file, name, link, batch.dimensions) for name, link in batch.links.items()
    }
    fresh = {LINKED: {name: pulled.values for name, pulled in pulls.items()}}
    runs: dict[str, Run] = {}
    waiting: dict[str, str] = {}
    for number, module in enumerate(chosen):
        run = batch.run_of(module, fresh)
        run.progress = part_of(progress, number, len(chosen) + 1)
        run.progress(say("Running {module}", module=module.name), 0)
        if reason := why_waiting(module, run):
            if named or _is_stopped_by_new_answer(batch, module):
                raise _cannot_run(module.name, reason)
            waiting[module.name] = reason
            fresh[module.name] = {}
        else:
            fresh[module.name] = _calculate(module, run)
            runs[module.name] = run
    if not runs:
        raise _cannot_run(chosen[0].name, waiting[chosen[0].name])

    for name, pulled in pulls.items():
        readers = [run for run in runs.values() if name in run.inputs_used]
        first_reader = readers[0] if readers else next(iter(runs.values()))
        first_reader.warnings[:0] = pulled.notes

    with file.change(say("Run {modules}", modules=", ".join(runs))) as change:
        batch.remember(change)
        for name, pulled in pulls.items():
            store_linked(file, change, name, pulled, batch.dimensions)
        digests = _with_layer(digests, file.digests, LINKED)
        for module in chosen:
            progress("Saving the results", len(chosen) / (len(chosen) + 1))
            if module.name in runs:
                _store(change, module, runs[module.name], fresh[module.name])
            else:
                change.drop_run(module.name)  # Results whose inputs have gone must not linger.
            digests = _with_layer(digests, file.digests, module.name)
            if module.name in runs:
                _record(change, module, runs[module.name], digests)
    return [state for state in states(file) if state.module in fresh]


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


def _calculate(module: Module, run: Run) -> dict[str, Array]:
    """Compute a module's results, and leave out those that are wholly missing."""
    with np.errstate(over="ignore", invalid="ignore"):  # Absurd inputs end as missing results.
        results = _mean_of_replicates(run, module.calculate(run))
    assert run.inputs_used <= {*module.inputs}, f"{module.name} read an undeclared input"
    assert results.keys() <= {*module.outputs}, f"{module.name} made an undeclared output"
    for name in module.outputs:
        if name not in module.inputs and name in results and (name, ENTERED) in run.file.digests:
            _warn_of_overrides(run, name, results[name])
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


def _warn_of_overrides(run: Run, name: str, results: Array) -> None:
    """Warn of entries over a result that no module reads."""
    modules = modules_of(run.file.model).values()
    if not any(name in module.inputs for module in modules):
        window = {"PERIOD": run.dimensions["PERIOD"].levels}
        entered = run.file.read(run.file.variables[name], window, [ENTERED])
        if count := int((known(entered) & known(results)).sum()):
            run.warn(
                plural(
                    count,
                    "{name} has {count:,} entered cell, shown in place of the result. "
                    "No other result follows from what was entered there.",
                    "{name} has {count:,} entered cells, shown in place of the result. "
                    "No other result follows from what was entered there.",
                    name=name,
                )
            )


def _store(change: Change, module: Module, run: Run, results: dict[str, Array]) -> None:
    """Replace all that a module computed before."""
    stale = {(name, layer) for name, layer in run.file.digests if module_of(layer) == module.name}
    for name, mean in results.items():
        axes = [run.dimensions[axis].levels for axis in run.file.variables[name].dimensions]
        layers = {module.name: mean}
        if len(replicates := run.replicates.get(name, ())) > 1:
            for number, replicate in enumerate(replicates, 1):
                layers[replicate_layer(module.name, number)] = replicate
        for layer, values in layers.items():
            change.put_results(name, layer, axes, values)
            stale.discard((name, layer))
    for name, layer in stale:
        change.drop_results(name, layer)


def _record(change: Change, module: Module, run: Run, digests: Digests) -> None:
    """Keep a run's summary, its warnings and the stamp of what it depended on."""
    marks = stamp(module, run, sorted(run.inputs_used), digests, run.file.records("pulled"))
    record = {"summary": run.summary, "warnings": run.warnings, "stamp": marks}
    change.put_record("run", module.name, record)
