"""Filling a definition with the figures of one file, or of several side by side."""

import os
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace

import numpy as np

from engine.arrays import Array, known, with_axes
from engine.refusal import Refusal
from engine.reports.comparing import Measure, as_proportion, measured
from engine.reports.frame import Frame
from engine.reports.library import FILE, VARIABLE, Definition, Kind, definition_named
from engine.reports.options_table import options_table
from engine.reports.table import Axis, Heading, Table
from engine.running.catalogue import modules_of
from engine.running.states import out_of_date
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import listing


class NoFigures(Refusal):
    pass


def tabulate_named(
    file: Projection,
    kind: Kind,
    name: str,
    compare: Sequence[str | os.PathLike[str]] = (),
    at: Mapping[str, str] | None = None,
    measure: Measure = "side",
    groups: Mapping[str, str] | None = None,
) -> Table:
    """The figures of a table, a graph or a variable, against those of the files named."""
    if kind == "table" and (options := options_table(file, name)):
        return options
    definition = definition_named(file, kind, name)
    grouped = {file.dimension(key).name: labels for key, labels in (groups or {}).items()}
    with ExitStack() as stack:
        others = [stack.enter_context(Projection(path)) for path in compare]
        definition = replace(definition, groups={**definition.groups, **grouped})
        return tabulate(file, definition, others, at, measure)


def tabulate(
    file: Projection,
    definition: Definition,
    compare: Sequence[Projection] = (),
    at: Mapping[str, str] | None = None,
    measure: Measure = "side",
) -> Table:
    """`at` keeps one level of a dimension, or its total. Files are aligned by level."""
    frame = Frame([file, *compare], definition, at or {})
    values, projected = frame.figures()
    if not known(values).any():
        raise _nothing_to_show(file, frame.definition)
    columns, notes = measured(measure, _file_labels(frame.files), values, frame.replicates)
    values = np.stack([column.values for column in columns], axis=-1)
    projected = np.stack([projected[..., column.files].any(-1) for column in columns], axis=-1)
    if not known(values).any():
        raise NoFigures(
            f"The files have no figure of {definition.name} in common. Check their levels."
        )
    headings = [Heading(number, column.label) for number, column in enumerate(columns)]
    axes = [*frame.axes.values(), Axis(FILE, "File", headings, len(columns) > 1)]

    variables = frame.variables
    for number, axis in enumerate(axes):
        if axis.name in ("PERIOD", VARIABLE, *file.model.hide_empty) and axis.name not in frame.at:
            kept = _with_figures(values, number, ends_only=axis.name == "PERIOD")
            values, projected = values.take(kept, number), projected.take(kept, number)
            axes[number] = axis._replace(headings=[axis.headings[k] for k in kept])
            variables = [variables[k] for k in kept] if axis.name == VARIABLE else variables
    stale = _out_of_date(frame.files, variables)
    relative = np.array([column.is_relative or bool(definition.percent) for column in columns])
    which = with_axes(np.arange(len(variables)), [VARIABLE], [axis.name for axis in axes])
    which = which + len(variables) * (relative & ~relative.all())
    variables = [
        *variables * (not relative.all()),
        *map(as_proportion, variables * bool(relative.any())),
    ]

    first_row = len(frame.definition.pages)
    first_column = first_row + len(frame.definition.rows)
    if definition.style in (
        "stacked",
        "pyramid",
    ):  # A file is a bar of its own, not a slice of one.
        values, which = np.moveaxis(values, -1, first_column), np.moveaxis(which, -1, first_column)
        projected = np.moveaxis(projected, -1, first_column)
        axes.insert(first_column, axes.pop())
        first_column += 1
    change = {"difference": ": difference", "percent": ": percentage difference"}.get(measure, "")
    return Table(
        definition.name,
        definition.title + change,
        "; ".join(map(source_of, frame.files)),
        (*notes, *definition.notes),
        stale,
        variables,
        axes[:first_row],
        axes[first_row:first_column],
        axes[first_column:],
        values,
        projected,
        definition.decimals,
        frame.texts,
        definition.style,
        which,
    )


def source_of(file: Projection) -> str:
    return f"{file.path.name} ({file.description})" if file.description else file.path.name


def _with_figures(values: Array, axis: int, *, ends_only: bool) -> list[int]:
    filled = np.flatnonzero(
        known(np.moveaxis(values, axis, 0)).reshape(values.shape[axis], -1).any(1)
    )
    return list(range(filled[0], filled[-1] + 1)) if ends_only else filled.tolist()


def _file_labels(files: list[Projection]) -> list[str]:
    stems = [file.path.stem for file in files]
    return stems if len({*stems}) == len(stems) else [str(file.path) for file in files]


def _out_of_date(files: list[Projection], variables: list[Variable]) -> str:
    names = [name for variable in variables for name in (variable.name, *variable.weight)]
    stale = [(file.path.name, out_of_date(file, names)) for file in files]
    return "; ".join(
        f"run {listing(modules)} again in {name}" for name, modules in stale if modules
    )


def _nothing_to_show(file: Projection, definition: Definition) -> Refusal:
    if "PERIOD" in definition.groups:
        return Refusal(
            f"Figures are not added up over years. Take the groups off PERIOD in {definition.name}."
        )
    modules = modules_of(file.model).values()
    makers = [m.name for m in modules if {*m.outputs} & {*definition.variables}]
    advice = (
        f"Run {listing(makers, 'or')}, and read its warnings" if makers else "Enter the figures"
    )
    if len(definition.variables) == 1 and makers:
        advice += ", or enter the figures"
    return NoFigures(f"There are no figures for {definition.name} yet. {advice}.")
