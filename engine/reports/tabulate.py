"""Filling a definition with the figures of one file, or of several side by side."""

import os
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, aligned, known
from engine.exchange.levels import current_level
from engine.modules.catalogue import modules_of
from engine.modules.states import out_of_date
from engine.refusal import Refusal, listing, look_up
from engine.reports.library import FILE, VARIABLE, Definition, Kind, definition_named
from engine.reports.table import TOTAL, Axis, Heading, Table
from engine.reports.totals import add_up, combine, weights_of
from engine.store.model import label_format
from engine.store.projection import Projection, Window
from engine.store.variable import Variable
from labels import Dimension, Group, fold


class Cut(NamedTuple):
    """How one file's dimension is shown: the levels read, and the run under each heading."""

    levels: Sequence[int]
    headings: list[Heading]
    runs: list[range]


def tabulate_named(
    file: Projection,
    kind: Kind,
    name: str,
    compare: Sequence[str | os.PathLike[str]] = (),
    at: Mapping[str, str] | None = None,
) -> Table:
    """The figures of a table, a graph or a variable, beside those of the files named."""
    with ExitStack() as stack:
        others = [stack.enter_context(Projection(path)) for path in compare]
        return tabulate(file, definition_named(file, kind, name), others, at)


def tabulate(
    file: Projection,
    definition: Definition,
    compare: Sequence[Projection] = (),
    at: Mapping[str, str] | None = None,
) -> Table:
    """`at` keeps one level of a dimension, or its total. Files are aligned by level."""
    files = [file, *compare]
    for other in compare:
        if other.model.name != file.model.name:
            raise Refusal(
                f"{other.path} is for the model {other.model.name}, and {file.path} for "
                f"{file.model.name}. Compare files of one model."
            )
    variables = [file.variable(name) for name in definition.variables]
    used = {name: name for variable in variables for name in variable.dimensions}
    asked = [*definition.at.items(), *(at or {}).items()]
    at = {look_up(f"dimension in {definition.name} called", k, used): v for k, v in asked}
    definition = _completed(definition, variables, at)
    names = [*definition.pages, *definition.rows, *definition.columns, FILE]
    placed = [name for name in names if name in used]

    cuts = [{n: _cut(each.dimensions[n], definition, at) for n in used} for each in files]
    axes = {name: _axis(name, files, cuts, definition, at) for name in placed}
    axes[VARIABLE] = Axis(VARIABLE, "", _variable_headings(variables), len(variables) > 1)
    axes[FILE] = Axis(FILE, "File", _file_headings(files), bool(compare))
    values = np.full([len(axes[name].headings) for name in names], np.nan)
    projected = np.zeros(values.shape, bool)
    texts: dict[float, str] = {}
    for number, (each, own) in enumerate(zip(files, cuts, strict=True)):
        places = {name: _positions(axes[name], own[name]) for name in placed} | {FILE: [number]}
        with each.reading():
            for which, variable in enumerate(variables):
                box = np.ix_(*(({VARIABLE: [which]} | places)[name] for name in names))
                values[box], projected[box] = _figures(each, variable, own, names)
                if variable.is_text:
                    held = values[box][known(values[box])].tolist()
                    texts |= {value: each.show(variable, value) for value in {*held}}
    if not known(values).any():
        raise _nothing_to_show(file, definition)

    ordered = [axes[name] for name in names]
    for axis, name in enumerate(names):
        if name in ("PERIOD", VARIABLE) and name not in at:
            kept = _with_figures(values, axis, ends_only=name == "PERIOD")
            values, projected = values.take(kept, axis), projected.take(kept, axis)
            ordered[axis] = axes[name]._replace(headings=[axes[name].headings[k] for k in kept])
            variables = [variables[k] for k in kept] if name == VARIABLE else variables
    first_row = len(definition.pages)
    first_column = first_row + len(definition.rows)
    return Table(
        definition.name,
        definition.title,
        "; ".join(map(_source, files)),
        definition.notes,
        _out_of_date(files, variables),
        variables,
        ordered[:first_row],
        ordered[first_row:first_column],
        ordered[first_column:],
        values,
        projected,
        definition.decimals,
        texts,
    )


def _completed(
    definition: Definition, variables: list[Variable], at: Mapping[str, str]
) -> Definition:
    """With a place for the variables, and for each dimension that is chosen or has no total."""
    used = dict.fromkeys(name for variable in variables for name in variable.dimensions)
    placed = {*definition.pages, *definition.rows, *definition.columns}

    def needs_pages(name: str) -> bool:
        users = [variable for variable in variables if name in variable.dimensions]
        return name in at or not any(variable.totals_over(name) for variable in users)

    def usable(names: Sequence[str]) -> tuple[str, ...]:
        return tuple(name for name in names if name in used or name == VARIABLE)

    return replace(
        definition,
        pages=(*usable(definition.pages), *(n for n in used if n not in placed and needs_pages(n))),
        rows=usable(definition.rows),
        columns=(*usable(definition.columns), *[VARIABLE] * (VARIABLE not in placed)),
    )


def _cut(dimension: Dimension, definition: Definition, at: Mapping[str, str]) -> Cut:
    name = dimension.name
    summed = name not in (*definition.pages, *definition.rows, *definition.columns)
    summed |= fold(at.get(name, "")) == fold(dimension.total)
    levels = [current_level(dimension, at[name])] if name in at and not summed else dimension.levels
    total, whole = Heading(TOTAL, dimension.total), range(len(levels))
    if summed:
        return Cut(levels, [total], [whole])
    if name in definition.groups:
        groups = label_format(definition.groups[name]).groups(levels)
    else:
        groups = [Group(dimension.label(level), (level,)) for level in levels]
    headings = [_heading(dimension, group) for group in groups]
    runs = [
        range(a, b) for a, b in pairwise(accumulate((len(g.levels) for g in groups), initial=0))
    ]
    if name in definition.totals and len(levels) > 1:
        return Cut(levels, [*headings, total], [*runs, whole])
    return Cut(levels, headings, runs)


def _heading(dimension: Dimension, group: Group) -> Heading:
    if dimension.is_numeric:
        return Heading(group.levels, group.label, group.levels[0])
    # A file with one sex has the same figures as another file's total of two.
    is_total = dimension.kind == "sex" and group.label == dimension.total
    return Heading(TOTAL if is_total else fold(group.label), group.label)


def _axis(
    name: str,
    files: list[Projection],
    cuts: list[dict[str, Cut]],
    definition: Definition,
    at: Mapping[str, str],
) -> Axis:
    """The headings of all the files together."""
    dimension = files[0].dimensions[name]
    if dimension.kind == "named" and all(len(own[name].levels) == 1 for own in cuts):
        for own in cuts:  # Each file's only region is the area planned for, whatever its name.
            own[name].headings[:] = cuts[0][name].headings
    merged: dict[object, Heading] = {}
    for own in cuts:
        for heading in own[name].headings:
            merged.setdefault(heading.key, heading)
    total_side = -1 if name in definition.pages else 1
    headings = sorted(merged.values(), key=lambda h: (total_side * (h.key == TOTAL), h.level or 0))
    shown = len(headings) > 1 or name in at or dimension.kind == "time"
    return Axis(name, dimension.description, headings, shown)


def _positions(axis: Axis, cut: Cut) -> list[int]:
    position = {heading.key: at for at, heading in enumerate(axis.headings)}
    return [position[heading.key] for heading in cut.headings]


def _figures(
    file: Projection, variable: Variable, cuts: Mapping[str, Cut], names: list[str]
) -> tuple[Array, Mask]:
    """One variable, and which of its figures are projected, shaped for the table's axes."""
    window = {name: cut.levels for name, cut in cuts.items()}
    runs = [cuts[name].runs for name in variable.dimensions]
    values = file.read(variable, window)
    needs_weights = any(len(run) > 1 for along in runs for run in along)
    weights = weights_of(file, variable, window) if needs_weights else np.ones(())
    figures = combine(variable, values, weights, runs)
    ahead = _years_ahead(file, variable, window)
    ahead_runs = [r if n > 1 else [range(1)] for r, n in zip(runs, ahead.shape, strict=True)]
    ahead = np.broadcast_to(add_up(ahead, ahead_runs), figures.shape)

    kept = [name for name in variable.dimensions if name in names]
    shape = [len(cuts[name].runs) for name in kept]
    figures, ahead = (aligned(each.reshape(shape), kept, names) for each in (figures, ahead))
    for name in names:
        if name in cuts and name not in kept:  # It belongs to the whole, not to any one level.
            whole = [len(run) == file.dimensions[name].count for run in cuts[name].runs]
            figures = np.where(aligned(np.array(whole), [name], names), figures, np.nan)
    return figures, ahead > 0


def _years_ahead(file: Projection, variable: Variable, window: Window) -> Array:
    """1 where a figure belongs to the projection and not to the history."""
    history = file.variables.get(file.model.history)
    if history is None or variable.is_text or not {*history.dimensions} <= {*variable.dimensions}:
        return np.zeros([1] * len(variable.dimensions))
    years = [year + variable.looks_ahead for year in window["PERIOD"]]
    letters = file.read(history, {**window, "PERIOD": years})
    # A year with no letter follows the end of the last run, if there was one.
    ahead = (letters != ord("h")) & bool(file.layers(history))
    return aligned(ahead.astype(float), history.dimensions, variable.dimensions)


def _with_figures(values: Array, axis: int, *, ends_only: bool) -> list[int]:
    filled = np.flatnonzero(
        known(np.moveaxis(values, axis, 0)).reshape(values.shape[axis], -1).any(1)
    )
    return list(range(filled[0], filled[-1] + 1)) if ends_only else filled.tolist()


def _variable_headings(variables: list[Variable]) -> list[Heading]:
    mixed = len({variable.unit for variable in variables}) > 1
    return [
        Heading(variable.name, variable.description + " (%)" * (mixed and variable.is_rate))
        for variable in variables
    ]


def _file_headings(files: list[Projection]) -> list[Heading]:
    stems = [file.path.stem for file in files]
    labels = stems if len({*stems}) == len(stems) else [str(file.path) for file in files]
    return [Heading(number, label) for number, label in enumerate(labels)]


def _source(file: Projection) -> str:
    return f"{file.path.name} ({file.description})" if file.description else file.path.name


def _out_of_date(files: list[Projection], variables: list[Variable]) -> str:
    names = [name for variable in variables for name in (variable.name, *variable.weight)]
    stale = [(file.path.name, out_of_date(file, names)) for file in files]
    return "; ".join(
        f"run {listing(modules)} again in {name}" for name, modules in stale if modules
    )


def _nothing_to_show(file: Projection, definition: Definition) -> Refusal:
    modules = modules_of(file.model).values()
    makers = [m.name for m in modules if {*m.outputs} & {*definition.variables}]
    advice = (
        f"Run {listing(makers, 'or')}, and read its warnings" if makers else "Enter the figures"
    )
    if len(definition.variables) == 1 and makers:
        advice += ", or enter the figures"
    return Refusal(f"There are no figures for {definition.name} yet. {advice}.")
