"""Explain: where a cell's value came from, and its equation with this cell's numbers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.editing.levels import by_dimension, current_level
from engine.evidence.explain import sources
from engine.evidence.explain.explained_cell import Equation, Equations, ExplainedCell
from engine.evidence.explain.terms import Term
from engine.refusal import Refusal
from engine.running.batch import options_of
from engine.running.catalogue import model_part
from engine.running.states import states
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import listing, say
from labels.text import wrap

PRINTED_WIDTH = 79
EQUALS = " = "


class ExplainResult(NamedTuple):
    subject: Term
    source: list[str]  # Who or what made it.
    options: dict[str, str]  # As they were in that run.
    equation: list[str]
    inputs: list[Term]

    def lines_above_inputs(self, columns: int) -> list[str]:
        """Lay out the cell's value, its source, the options and the equation."""
        paragraphs = [f"{self.subject.place} = {self.subject}", *self.source]
        if self.options:
            answers = ", ".join(f"{key}={answer}" for key, answer in self.options.items())
            paragraphs.append(say("Options: {answers}", answers=answers))
        lines = [line for text in paragraphs for line in wrap(text, columns, "  ")]
        if self.equation:
            lines.append("")
        past_the_sign = " " * len(self.subject.variable.name + EQUALS)
        for text in self.equation:
            lines += wrap(text, columns, past_the_sign if EQUALS in text else "")
        return lines

    def printed_lines(self) -> list[str]:
        """Lay out all of it, with the inputs last."""
        lines = self.lines_above_inputs(PRINTED_WIDTH)
        if self.inputs:
            lines += ["", "Inputs"]
            lines += [f"  {term.place} = {term}  {term.source}".rstrip() for term in self.inputs]
        return lines


def cell_named(
    file: Projection, name: str, levels: Mapping[str, str]
) -> tuple[Variable, tuple[int, ...]]:
    """Find the one cell that a person named. A dimension with one level may be left out."""
    variable = file.variable(name)
    chosen = by_dimension(file, variable, levels)
    dimensions = file.dimensions_of(variable)
    left_out = [
        dimension
        for dimension in dimensions
        if dimension.count > 1 and dimension.name not in chosen
    ]
    if left_out:
        examples = [f"{dimension.name}={dimension.key(dimension.start)}" for dimension in left_out]
        raise Refusal(
            say(
                "Name one cell of {variable}: give {dimensions} too, as in {example}.",
                variable=variable.name,
                dimensions=listing(dimension.name for dimension in left_out),
                example=" ".join(examples),
            )
        )
    cell = []
    for dimension in dimensions:
        if dimension.name in chosen:
            cell.append(current_level(dimension, chosen[dimension.name]))
        else:
            cell.append(dimension.start)
    return variable, tuple(cell)


def explain(file: Projection, variable: Variable, cell: Sequence[int]) -> ExplainResult:
    """Say what made a cell, which is given by a level for each of its dimensions."""
    with file.reading(), np.errstate(all="ignore"):
        subject = Term.read(file, variable, tuple(cell))
        if subject.layer is not None and subject.layer in file.model.modules:
            return _explain_computed(file, subject, module=subject.layer)
        source = sources.of_other_cell(file, subject)
        return ExplainResult(subject, source, options={}, equation=[], inputs=[])


def _explain_computed(file: Projection, subject: Term, module: str) -> ExplainResult:
    """Name the run, and show the equation if the model has one and the inputs are unchanged."""
    record = file.record("run", module)
    stamp = record["stamp"]
    options = options_of(file)
    answers = {key: answer for key, answer in stamp.items() if key in options}
    state = next(state for state in states(file) if state.module == module)
    source = sources.of_computed_cell(file, module, record["summary"])
    cell = ExplainedCell(file, subject, module, answers)
    if state.state != "done":
        source.append(
            say(
                "OUT OF DATE: {cause}. Run {module} again to see the equation.",
                cause=state.detail,
                module=module,
            )
        )
    elif write_equation := _equation_of(cell):
        write_equation(cell)
    elif inputs := [name for name, layers in stamp.items() if layers and name in file.variables]:
        source.append(say("It read {variables}.", variables=listing(inputs)))
    shown = {key: options[key].show(answer) for key, answer in answers.items()}
    return ExplainResult(subject, source, shown, equation=cell.lines, inputs=cell.inputs)


def _equation_of(cell: ExplainedCell) -> Equation | None:
    part = model_part(cell.file.model.name, "explanations")
    if part is None:
        return None
    equations: Equations = part.EQUATIONS
    return equations.get(cell.module, {}).get(cell.name)
