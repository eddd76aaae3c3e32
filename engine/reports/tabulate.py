"""Filling a definition with the figures of one file, or of several side by side."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, known, with_axes
from engine.files.output import StrPath
from engine.refusal import Refusal
from engine.reports.comparing import ComparisonColumn, Measure, compare_figures
from engine.reports.crosstab import Crosstab
from engine.reports.library import FILE, VARIABLE, Definition, DisplayKind, definition_named
from engine.reports.options_table import options_table
from engine.reports.result_notes import notes_that_apply, result_notes, why_empty
from engine.reports.table import Axis, Heading, Table
from engine.reports.unlike_totals import notes_on_totals
from engine.running.catalogue import modules_of
from engine.running.states import out_of_date
from engine.store.projection import Projection, short_name
from engine.store.totals import variables_in_totals
from engine.store.variable import Variable
from labels.messages import listing, say, sentences


class NoFigures(Refusal):
    """Every figure of a table is missing. A report leaves such a table out."""


class LabelledFigures(NamedTuple):
    """A table's figures, before its axes are split into pages, rows and columns."""

    axes: list[Axis]
    values: Array
    projected: Mask


def tabulate_named(
    file: Projection,
    kind: DisplayKind,
    name: str,
    compare: Sequence[StrPath] = (),
    at: Mapping[str, str] | None = None,
    measure: Measure = "side",
    groups: Mapping[str, str] | None = None,
) -> Table:
    """Find a table, a graph or a variable by name, and fill it from this file and those named.

    `groups` gives a label format for a dimension, in place of the definition's.
    """
    if kind == "table" and (options := options_table(file, name)):
        return options
    definition = definition_named(file, kind, name)
    formats = {file.dimension(key).name: labels for key, labels in (groups or {}).items()}
    definition = replace(definition, groups={**definition.groups, **formats})
    with ExitStack() as stack:
        others = [stack.enter_context(Projection(path)) for path in compare]
        return tabulate(file, definition, others, at, measure)


def tabulate(
    file: Projection,
    definition: Definition,
    compare: Sequence[Projection] = (),
    at: Mapping[str, str] | None = None,
    measure: Measure = "side",
) -> Table:
    """Fill a definition with figures. Files that are compared are aligned by level.

    `at` keeps one level of a dimension, a run of levels, or its total.
    """
    files = [file, *compare]
    crosstab = Crosstab(files, definition, at or {})
    values, projected = crosstab.figures()
    if not known(values).any():
        raise _nothing_to_show(file, definition)
    columns, notes = compare_figures(measure, file_names(files), values, crosstab.replicates)
    notes += notes_on_totals(crosstab, file_names(files))
    figures = _with_file_axis(crosstab, columns, projected)
    figures = _without_empty_headings(figures, crosstab)

    variables = _variables_left(crosstab.variables, figures.axes)
    in_units = [replace(variable, unit=file.unit_of(variable)) for variable in variables]
    is_relative = [column.is_relative or bool(definition.percent) for column in columns]
    shown_as, variable_numbers = _variables_shown(in_units, figures.axes, is_relative)

    first_row = len(crosstab.definition.pages)
    first_column = first_row + len(crosstab.definition.rows)
    table = Table(
        name=definition.name,
        title=_title(definition, measure),
        source="; ".join(map(source_of, files)),
        notes=(
            *notes,
            *_notes_on_money(files, variables),
            *result_notes(files, variables),
            *definition.notes,
            *notes_that_apply(crosstab, values),
        ),
        out_of_date=advice_to_rerun(files, variables),
        variables=shown_as,
        page_axes=figures.axes[:first_row],
        row_axes=figures.axes[first_row:first_column],
        column_axes=figures.axes[first_column:],
        values=figures.values,
        projected=figures.projected,
        decimals=definition.decimals,
        texts=crosstab.texts,
        style=definition.style,
        variable_numbers=variable_numbers,
        is_ragged=file.model.school_levels and definition.style == "line",
    )
    if definition.style in ("stacked", "pyramid"):
        return _with_files_in_rows(table)
    return table


def source_of(file: Projection) -> str:
    """Name a file as the source of a table, with its description if it has one."""
    return f"{file.path.name} ({file.description})" if file.description else file.path.name


def _notes_on_money(files: list[Projection], variables: list[Variable]) -> list[str]:
    """Name the currency, where the title does not, or where the files differ in it."""
    money = [variable for variable in variables if variable.unit == "money"]
    if not money or not files[0].model.currency:
        return []
    names = [file.unit_of(money[0]) for file in files]
    if len(set(names)) > 1:
        return [say("The files have different currencies: {names}.", names=listing(names))]
    if len(money) < len(variables) and names[0] != "money":
        return [currency_note(files[0], names[0])]
    return []


def currency_note(file: Projection, currency: str) -> str:
    if file.model.constant_prices:
        return say("Money is in {currency}, at constant prices.", currency=currency)
    return say("Money is in {currency}.", currency=currency)


def file_names(files: list[Projection]) -> list[str]:
    """Name the files for their columns: briefly, unless two would then have the same name."""
    stems = [short_name(file.path) for file in files]
    if len(set(stems)) == len(stems):
        return stems
    return [str(file.path) for file in files]


def _with_file_axis(
    crosstab: Crosstab, columns: list[ComparisonColumn], projected_by_file: Mask
) -> LabelledFigures:
    """Stack the columns of a comparison along a last axis."""
    values = np.stack([column.values for column in columns], axis=-1)
    if not known(values).any():
        raise NoFigures(
            say(
                "The files have no figure of {definition} in common. Check their levels.",
                definition=crosstab.definition.name,
            )
        )
    projected = [projected_by_file[..., column.files].any(axis=-1) for column in columns]
    headings = [Heading(number, column.label) for number, column in enumerate(columns)]
    file_axis = Axis(FILE, "File", headings, shown=len(columns) > 1)
    axes = [*crosstab.axes.values(), file_axis]
    return LabelledFigures(axes, values, np.stack(projected, axis=-1))


def _without_empty_headings(figures: LabelledFigures, crosstab: Crosstab) -> LabelledFigures:
    """Drop the empty years at either end, empty variables, and empty levels that the model hides.

    Levels that were chosen by name stay, and so do those whose figures are marked as missing.
    """
    trimmed = {"PERIOD", VARIABLE, *crosstab.files[0].model.hide_empty} - set(crosstab.at)
    values = figures.values
    projected = figures.projected
    axes = []
    for number, axis in enumerate(figures.axes):
        if axis.name in trimmed:
            kept = _positions_with_figures(values, number)
            if axis.name == "PERIOD":
                kept = list(range(kept[0], kept[-1] + 1))
            elif axis.name != VARIABLE:
                kept = sorted({*kept, *_positions_with_gaps(crosstab, axis)})
            values = values.take(kept, axis=number)
            projected = projected.take(kept, axis=number)
            axis = axis._replace(headings=[axis.headings[position] for position in kept])
        axes.append(axis)
    return LabelledFigures(axes, values, projected)


def _positions_with_figures(values: Array, axis: int) -> list[int]:
    by_position = known(np.moveaxis(values, axis, 0)).reshape(values.shape[axis], -1)
    return np.flatnonzero(by_position.any(axis=1)).tolist()


def _positions_with_gaps(crosstab: Crosstab, axis: Axis) -> list[int]:
    """Find the levels that lack a figure in the last year, and the totals over them."""
    file = crosstab.files[0]
    dimension = file.dimensions[axis.name]
    lacking = set()
    for name in {variable.gaps for variable in crosstab.variables} & {*file.variables}:
        gaps = file.variables[name]
        if axis.name in gaps.dimensions:
            marks = known(file.read(gaps, {"PERIOD": [file.dimensions["PERIOD"].last]}))
            positions = np.nonzero(marks)[gaps.dimensions.index(axis.name)]
            lacking |= {dimension.label(dimension.levels[at]) for at in np.unique(positions)}
    if lacking:
        lacking.add(dimension.total)
    return [position for position, heading in enumerate(axis.headings) if heading.label in lacking]


def _variables_left(variables: list[Variable], axes: list[Axis]) -> list[Variable]:
    """List the variables that still have a heading."""
    variable_axis = next(axis for axis in axes if axis.name == VARIABLE)
    names = {heading.key for heading in variable_axis.headings}
    return [variable for variable in variables if variable.name in names]


def _variables_shown(
    variables: list[Variable], axes: list[Axis], is_relative: list[bool]
) -> tuple[list[Variable], Integers]:
    """List the variables as the table shows them, and give each figure's position in that list.

    `is_relative` runs along the file axis. Where it holds, a variable is shown as a percentage.
    """
    numbers = with_axes(np.arange(len(variables)), [VARIABLE], [axis.name for axis in axes])
    if not any(is_relative):
        return variables, numbers
    percentages = [
        replace(variable, unit="%", decimals=1, aggregate="none") for variable in variables
    ]
    if all(is_relative):
        return percentages, numbers
    return variables + percentages, np.where(is_relative, numbers + len(variables), numbers)


def _with_files_in_rows(table: Table) -> Table:
    """Move the file axis to the end of the rows: a file is a bar of its own, not a slice of one."""
    *column_axes, file_axis = table.column_axes
    return table.arranged(rows=[*table.row_axes, file_axis], columns=column_axes)


def _title(definition: Definition, measure: Measure) -> str:
    if measure == "difference":
        return say("{title}: difference", title=definition.title)
    if measure == "percent":
        return say("{title}: percentage difference", title=definition.title)
    return definition.title


def advice_to_rerun(files: list[Projection], variables: list[Variable]) -> str:
    """Say which modules to run again in which files. Empty if the variables are up to date."""
    names = [
        name for variable in variables for name in (variable.name, *variables_in_totals(variable))
    ]
    return "; ".join(
        say("run {modules} again in {file}", modules=listing(modules), file=file.path.name)
        for file in files
        if (modules := out_of_date(file, names))
    )


def _nothing_to_show(file: Projection, definition: Definition) -> Refusal:
    """Explain why a table has no figures, and how to get them."""
    if "PERIOD" in definition.groups:
        return Refusal(
            say(
                "Figures are not added up over years. Take the groups off PERIOD in {definition}.",
                definition=definition.name,
            )
        )
    computing = [
        module.name
        for module in modules_of(file.model).values()
        if any(name in module.outputs for name in definition.variables)
    ]
    has_run = any("details" in (file.record("run", module) or {}) for module in computing)
    if has_run and (reasons := why_empty(file, definition.variables)):
        advice = sentences(*reasons)
    elif not computing:
        advice = "Enter the figures."
    elif len(definition.variables) == 1:
        advice = say(
            "Run {modules}, and read its warnings, or enter the figures.",
            modules=listing(computing, "or"),
        )
    else:
        advice = say("Run {modules}, and read its warnings.", modules=listing(computing, "or"))
    cause = say("There are no figures for {definition} yet.", definition=definition.name)
    return NoFigures(sentences(cause, advice))
