"""Fitting a table to be read in a report: no rows of nothing, and sums that the eye takes in."""

from dataclasses import replace

import numpy as np

from engine.arrays import Array, known
from engine.reports.large_sums import DUST, ONES, UNNAMED, is_sum_of_money, multiple_for
from engine.reports.library import FILE, VARIABLE, DisplayKind
from engine.reports.places import PLACE_DIMENSIONS
from engine.reports.table import TOTAL, Axis, Table
from engine.store.projection import Projection
from labels.messages import say

MOST_YEARS_ACROSS = 8


def for_reading(file: Projection, table: Table, kind: DisplayKind) -> Table:
    table = _in_multiples(file, _without_empty_rows(table))
    pages = [axis._replace(shown=False) if _is_total(axis) else axis for axis in table.page_axes]
    table = replace(table, page_axes=pages)
    return _with_years_down(table) if kind == "table" else table


def _is_total(axis: Axis) -> bool:
    return [heading.key for heading in axis.headings] == [TOTAL]


def _without_empty_rows(table: Table) -> Table:
    """Drop the kinds of thing that have only zeros, and the years at either end with no figure.

    A region, an age or a sex stays, since a zero there is news.
    """
    for number, axis in enumerate(table.axes):
        by_heading = np.moveaxis(table.values, number, 0).reshape(len(axis.headings), -1)
        is_kind = axis.name not in (*PLACE_DIMENSIONS, "SEX", FILE) and all(
            heading.level is None for heading in axis.headings
        )
        if axis.name == "PERIOD":
            years = np.flatnonzero(known(by_heading).any(axis=1))
            table = table.keeping(number, range(years[0], years[-1] + 1))
        elif is_kind and not table.texts and (has_figures := (np.abs(by_heading) > 0)).any():
            table = table.keeping(number, np.flatnonzero(has_figures.any(axis=1)).tolist())
    return table


def _in_multiples(file: Projection, table: Table) -> Table:
    is_money = np.array(
        [
            not each.is_rate and is_sum_of_money(file.variables.get(each.name, each))
            for each in table.variables
        ]
    )
    sums = np.where(is_money[table.variable_numbers], np.abs(table.values), 0)
    multiple = multiple_for(*_least_and_largest(np.nan_to_num(sums)))
    if multiple == ONES or table.decimals is not None:
        return table
    names = {each.name for each, is_sum in zip(table.variables, is_money, strict=True) if is_sum}
    table = replace(
        table,
        variables=[
            multiple.applied_to(variable) if is_sum else variable
            for variable, is_sum in zip(table.variables, is_money, strict=True)
        ],
        multiples=[multiple.size if is_sum else 1 for is_sum in is_money],
    )
    if table.unit:
        return table
    axes = [_with_multiple(axis, names, multiple.unit(UNNAMED)) for axis in table.axes]
    if not any(axis.name == VARIABLE and axis.shown for axis in axes):
        return replace(table, title=f"{table.title} ({multiple.name})")
    return table.with_axes(axes)


def _least_and_largest(sums: Array) -> tuple[float, float]:
    """Find the largest sum of each row, column and page. Give the least of these, and the most."""
    largest = [
        np.moveaxis(sums, at, 0).reshape(size, -1).max(axis=1) for at, size in enumerate(sums.shape)
    ]
    sizes = np.concatenate(largest)
    return float(sizes[sizes > DUST].min(initial=np.inf)), float(sizes.max())


def _with_multiple(axis: Axis, names: set[str], multiple: str) -> Axis:
    """Say in their own headings which variables are in thousands or millions."""
    headings = [
        heading._replace(label=say("{label} ({unit})", label=heading.label, unit=multiple))
        if axis.name == VARIABLE and heading.key in names
        else heading
        for heading in axis.headings
    ]
    return axis._replace(headings=headings)


def _with_years_down(table: Table) -> Table:
    """Turn a table that has many years across and few rows."""
    across = [axis for axis in table.column_axes if axis.shown and axis.name != FILE]
    if [axis.name for axis in across] != ["PERIOD"]:
        return table
    if len(across[0].headings) <= max(MOST_YEARS_ACROSS, len(table.rows)):
        return table
    others = [axis for axis in table.column_axes if axis.name != "PERIOD"]
    return table.arranged(rows=across, columns=[*table.row_axes, *others])
