"""Naming what was entered and had no effect. It follows from what the modules really read."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import known
from engine.running.batch import UNTIL_KEY, Batch
from engine.running.declaration import Module, Switch
from engine.running.hidden_entries import dimensions_hiding, goes_on_after, last_year_entered
from engine.running.run import Run
from engine.running.run_warning import Harm, MarkedCells, Remedy, RunWarning
from engine.store.contents import ENTERED, LINKED
from engine.store.projection import Projection
from labels.messages import listing, plural, say, sentences

KEPT = "kept_unused"  # The kind of record that holds a variable's digest when it was kept.


class Reason(NamedTuple):
    """Why entries had no effect, and how they could have one."""

    text: str
    remedy: Remedy | None = None
    years: str = ""  # Those of the entries, where the variable's others may have had an effect.


class Unused(NamedTuple):
    """What one module has to say of entries that had no effect."""

    warnings: list[RunWarning]
    kept: list[str]  # Those that the planner has chosen to keep unused. They need no warning.


def find_unused(
    batch: Batch, runs: Mapping[str, Run], waiting: Mapping[str, str]
) -> dict[str, Unused]:
    """Find the entries that no module used, under the module that should report them.

    `waiting` says why each of the other chosen modules could not run.
    """
    file = batch.file
    modules = batch.modules
    not_chosen = [each for each in modules.values() if each.name not in (*runs, *waiting)]
    may_be_read = {name for other in not_chosen for name in other.inputs}

    found = {name: Unused([], []) for name in runs}
    names_by_reason: dict[tuple[str, str], list[str]] = defaultdict(list)
    reasons: dict[str, Reason] = {}
    given = {name for name, layer in file.digests if layer == ENTERED} | batch.links.keys()
    given -= file.displaced | may_be_read
    for name in filter(given.__contains__, file.model.variables):
        module = _module_of(name, [modules[chosen] for chosen in (*runs, *waiting)])
        if module is None:
            continue
        readers = [
            run for run in runs.values() if name in run.values_read and name not in run.passed_over
        ]
        if readers:
            reason = _out_of_reach(file, name, readers) or _idle_marks(file, name, readers)
        else:
            reason = _reason(name, module, batch, runs.get(module.name), waiting)
        if reason is None:
            continue
        reporter = module.name if module.name in runs else list(runs)[-1]
        if is_kept_unused(file, name):
            found[reporter].kept.append(name)
            continue
        names_by_reason[reporter, reason.text].append(name)
        reasons[reason.text] = reason
    for (reporter, text), names in names_by_reason.items():
        found[reporter].warnings.append(_warning(names, reasons[text]))
    return found


def switch_for(batch: Batch, name: str) -> Remedy | None:
    """Find the answers under which a module would read a variable that it does not read now."""
    for module in batch.modules.values():
        if switch := _switch_that_is_off(name, module, batch):
            return _remedy(switch, module, batch)
    return None


def keep_unused(file: Projection, names: Collection[str]) -> str:
    """Stop warning of these variables until their entries change. Return what to tell the user."""
    with file.change(say("Keep {variables} unused", variables=listing(names))) as change:
        for name in names:
            change.put_record(KEPT, name, _entries_digest(file, name))
    return say(
        "Runs will not warn of {variables} until the entries change.", variables=listing(names)
    )


def is_kept_unused(file: Projection, name: str) -> bool:
    return bool(file.record(KEPT, name) == _entries_digest(file, name))


def _entries_digest(file: Projection, name: str) -> list[int | None]:
    return [file.digests.get((name, layer)) for layer in (ENTERED, LINKED)]


def _module_of(name: str, modules: Sequence[Module]) -> Module | None:
    """Find the first module that could read a variable, or else the first that computes it."""
    readers = [module for module in modules if name in module.inputs]
    makers = [module for module in modules if name in module.outputs]
    return next(iter(readers + makers), None)


def _reason(
    name: str, module: Module, batch: Batch, run: Run | None, waiting: Mapping[str, str]
) -> Reason:
    if name not in module.inputs:
        return Reason(
            "An entry there is shown in place of the result, and no other result follows from "
            "it. Clear it, or change the inputs that make the result."
        )
    if run is None:
        return Reason(
            say("{module} cannot run: {cause}.", module=module.name, cause=waiting[module.name])
        )
    if name in run.passed_over:
        return Reason(*run.passed_over[name])
    if switch := _switch_that_is_off(name, module, batch):
        remedy = _remedy(switch, module, batch)
        answers = batch.shown()
        text = say(
            "That needs {needed}, and this run had {used}.",
            needed=_as_typed(remedy.options.items()),
            used=_as_typed((key, answers[key]) for key in remedy.options),
        )
        return Reason(text, remedy)
    return Reason(
        say("{module} had no need of it, given the other figures and options.", module=module.name)
    )


def _out_of_reach(file: Projection, name: str, readers: Sequence[Run]) -> Reason | None:
    """Say if entries stand apart after the last year read, or are all at hidden levels.

    A series that goes on from that year with no break merely reaches further than the plan.
    """
    variable, dimensions = file.variables[name], readers[0].dimensions
    if not variable.dimensions or (name, ENTERED) not in file.digests:
        return None
    period = dimensions["PERIOD"]
    end = max(run.read_until.get(name, period.last) for run in readers)
    last = last_year_entered(file, name, end) if variable.dimensions[0] == "PERIOD" else end
    if last > end and not goes_on_after(file, name, end):
        year = period.label(last)
        return Reason(
            say("This run ends in {end}, before {year}.", end=period.label(period.last), year=year),
            Remedy(say("Run until {year}", year=year), {UNTIL_KEY: str(period.key(last))}),
            years=year,
        )
    if end == period.last and (hiding := dimensions_hiding(file, name, dimensions)):
        return Reason(
            say(
                "The entries are all at hidden levels of {dimensions}. Bring those back under "
                "Define, or enter the figures again.",
                dimensions=listing(hiding),
            )
        )
    return None


def _idle_marks(file: Projection, name: str, readers: Sequence[Run]) -> Reason | None:
    """Say which years were marked as unusual, though no result would have rested on them."""
    used = [run.marks_used for run in readers if run.marks_used is not None]
    if name != file.model.unusual.get("variable") or len(used) < len(readers):
        return None
    period, letters = readers[0].dimensions["PERIOD"], readers[0].read(name)
    is_used = (known(letters) & np.any(used, axis=0)).any(axis=1)
    is_idle = (letters == ord(file.model.unusual["letter"])).any(axis=1) & ~is_used
    if is_idle.any():
        years = [period.label(period.levels[at]) for at in np.flatnonzero(is_idle)]
        return Reason("No trend or later figure rests on that time.", years=listing(years))
    if not is_used.any():
        return Reason("It marks no year as unusual, and silences no warning.")
    return None


def _switch_that_is_off(name: str, module: Module, batch: Batch) -> Switch | None:
    switches = [switch for switch in module.switches if name in switch.variables]
    run = batch.run_of(module)
    if any(switch.is_on(run) for switch in switches):
        return None
    return next(iter(switches), None)


def _remedy(switch: Switch, module: Module, batch: Batch) -> Remedy:
    keys = {option.name: module.key(option) for option in module.options}
    answer = switch.answers[0]
    return Remedy(
        label=switch.label,
        options={keys[switch.option]: answer},
        asks=[keys[name] for name in switch.asks if batch.answer(keys[name]) is None],
    )


def _as_typed(answers: Iterable[tuple[str, str]]) -> str:
    return listing(f"{key}={answer}" for key, answer in answers)


def _warning(names: list[str], reason: Reason) -> RunWarning:
    if reason.years:
        problem = plural(
            len(names),
            "{variables} was entered for {years}, but not used.",
            "{variables} were entered for {years}, but not used.",
            variables=listing(names),
            years=reason.years,
        )
    else:
        problem = plural(
            len(names),
            "{variables} was entered, but not used.",
            "{variables} were entered, but not used.",
            variables=listing(names),
        )
    whole_variable = MarkedCells(names[0], dimensions=(), levels=(), total=0)
    text = sentences(problem, reason.text)
    return RunWarning(text, Harm.IGNORED, whole_variable, reason.remedy, unused=names)
