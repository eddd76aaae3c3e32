"""Explain: where a cell's value came from, and its equation with this cell's numbers."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from engine.editing.levels import by_dimension, current_level
from engine.evidence.explain.working import Cell, Equation, Term, Working
from engine.refusal import Refusal
from engine.running.batch import options_of
from engine.running.catalogue import model_part, modules_of
from engine.running.links import links_of
from engine.running.states import states
from engine.store.contents import ENTERED, FORMULA, LINKED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import listing
from labels.text import wrap


class Explanation(NamedTuple):
    subject: Term
    source: list[str]  # Who or what made it.
    options: dict[str, str]  # As they were in that run.
    equation: list[str]
    inputs: list[Term]

    def lines(self, columns: int) -> list[str]:
        """All but the inputs."""
        options = ", ".join(f"{key}={answer}" for key, answer in self.options.items())
        about = [f"{self.subject.place} = {self.subject}", *self.source]
        about += [f"Options: {options}"] * bool(options) + [""] * bool(self.equation)
        under = " " * (len(self.subject.variable.name) + 3)
        return [
            *(line for text in about for line in wrap(text, columns, "  ")),
            *(
                line
                for text in self.equation
                for line in wrap(text, columns, under * (" = " in text))
            ),
        ]

    def text(self, columns: int) -> list[str]:
        inputs = [f"  {term.place} = {term}  {term.source}".rstrip() for term in self.inputs]
        return [*self.lines(columns), *["", "Inputs"] * bool(inputs), *inputs]


def cell_named(file: Projection, name: str, at: Mapping[str, str]) -> tuple[Variable, Cell]:
    """A dimension with one level may be left out."""
    variable = file.variable(name)
    chosen, dimensions = by_dimension(file, variable, at), file.dimensions_of(variable)
    if missing := [d for d in dimensions if d.count > 1 and d.name not in chosen]:
        example = " ".join(f"{d.name}={d.key(d.start)}" for d in missing)
        raise Refusal(
            f"Name one cell of {variable.name}: give {listing(d.name for d in missing)} too, as in "
            f"{example}."
        )
    levels = (current_level(d, chosen[d.name]) if d.name in chosen else d.start for d in dimensions)
    return variable, tuple(levels)


def explain(file: Projection, variable: Variable, cell: Sequence[int]) -> Explanation:
    with file.reading(), np.errstate(all="ignore"):
        subject = Term.at(file, variable, tuple(cell))
        if subject.origin not in file.model.modules:
            return Explanation(subject, _not_computed(file, subject), {}, [], [])
        module, record = subject.origin, file.record("run", subject.origin)
        declared = options_of(file)
        answers = {key: answer for key, answer in record["stamp"].items() if key in declared}
        state = next(state for state in states(file) if state.module == module)
        source = _computed(file, module, record)
        working = Working(file, subject, answers)
        if state.state != "done":
            source.append(f"OUT OF DATE: {state.detail}. Run {module} again to see the equation.")
        elif equation := _equation(file, module, variable):
            equation(working)
        elif read := [
            name for name, mark in record["stamp"].items() if mark and name in file.variables
        ]:
            source.append(f"It read {listing(read)}.")
        shown = {key: declared[key].show(answer) for key, answer in answers.items()}
        return Explanation(subject, source, shown, working.lines, working.inputs)


def _equation(file: Projection, module: str, variable: Variable) -> Equation | None:
    part = model_part(file.model.name, "explanations")
    equations: Mapping[str, Equation] = part.EQUATIONS.get(module, {}) if part else {}
    return equations.get(variable.name)


def _computed(file: Projection, module: str, record: Any) -> list[str]:
    purpose = modules_of(file.model)[module].purpose
    runs = (
        entry
        for entry in file.history.entries()
        if not entry.undone and entry.summary.startswith("Run ") and module in entry.summary
    )
    run = next(runs, None)
    when = f" of {run.time[:16].replace('T', ' ')} by {run.author}" if run else ""
    return [
        f"Computed by {module}: {purpose[0].lower()}{purpose[1:]}.",
        f"Run{when}: {record['summary'] or 'done'}.",
    ]


def _not_computed(file: Projection, subject: Term) -> list[str]:
    variable = subject.variable
    if subject.origin == ENTERED:
        under = Term.at(file, variable, subject.cell, file.layers(variable)[:-1])
        hidden = f"It stands in place of {under}, which was {under.source}."
        return ["Entered. No run changes it.", *[hidden] * bool(under.origin)]
    if subject.origin == LINKED:
        link = links_of(file).get(variable.name)
        return [f"Taken from {link.path if link else 'another file'}."]
    if subject.origin == FORMULA:
        return [f"Worked out by its formula: {variable.formula}"]
    if not np.isnan(subject.value):
        return ["The default, since nothing was entered."]
    makers = [m.name for m in modules_of(file.model).values() if variable.name in m.outputs]
    advice = f", or run {listing(makers, 'or')} and read the warnings" * bool(makers)
    return [f"Nothing was entered or computed here. Enter it{advice}."]
