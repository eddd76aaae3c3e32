"""The sentences that say who or what made a cell."""

import math

from engine.evidence.explain.terms import Term
from engine.running.catalogue import modules_of
from engine.running.links import links_of
from engine.store.contents import ENTERED, FORMULA, LINKED
from engine.store.projection import Projection
from labels.messages import listing, say

RUN_PREFIX = "Run "  # A run's entry in the file's history starts so.
REMEDY_SUFFIX = ", and run again"  # That of a remedy, which runs every module, ends so.


def of_computed_cell(file: Projection, module: str, run_summary: str) -> list[str]:
    """Say what the module does, and when and by whom it was last run."""
    purpose = modules_of(file.model)[module].purpose
    computed = say(
        "Computed by {module}: {purpose}.", module=module, purpose=purpose[0].lower() + purpose[1:]
    )
    summary = run_summary or "done"
    for entry in file.history.entries():
        is_its_run = entry.summary.startswith(RUN_PREFIX) and module in entry.summary
        if not entry.undone and (is_its_run or entry.summary.endswith(REMEDY_SUFFIX)):
            run = say(
                "Run of {time} by {author}: {summary}.",
                time=entry.time[: len("YYYY-MM-DD hh:mm")].replace("T", " "),
                author=entry.author,
                summary=summary,
            )
            return [computed, run]
    return [computed, say("Run: {summary}.", summary=summary)]


def of_other_cell(file: Projection, subject: Term) -> list[str]:
    """Say where a value that no module computed came from, or how to fill an empty cell."""
    variable = subject.variable
    if subject.layer == ENTERED:
        lines = ["Entered. No run changes it."]
        lower_layers = file.layers(variable)[:-1]
        if (hidden := Term.read(file, variable, subject.cell, lower_layers)).is_stored:
            lines.append(_stands_in_place_of(hidden))
        return lines
    if subject.layer == LINKED:
        if link := links_of(file).get(variable.name):
            return [say("Taken from {path}.", path=link.path)]
        return ["Taken from another file."]
    if subject.layer == FORMULA:
        return [say("Worked out by its formula: {formula}", formula=variable.formula)]
    if not math.isnan(subject.value):
        return ["The default, since nothing was entered."]
    return [_how_to_fill(file, variable.name)]


def _stands_in_place_of(hidden: Term) -> str:
    if hidden.layer == LINKED:
        return say("It stands in place of {value}, which was linked.", value=hidden)
    if hidden.layer == FORMULA:
        return say("It stands in place of {value}, which was from its formula.", value=hidden)
    return say(
        "It stands in place of {value}, which was computed by {module}.",
        value=hidden,
        module=hidden.layer,
    )


def _how_to_fill(file: Projection, name: str) -> str:
    modules = [module.name for module in modules_of(file.model).values() if name in module.outputs]
    if not modules:
        return "Nothing was entered or computed here. Enter it."
    return say(
        "Nothing was entered or computed here. Enter it, or run {modules} and read the warnings.",
        modules=listing(modules, "or"),
    )
