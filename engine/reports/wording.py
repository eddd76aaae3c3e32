"""A table in words and figures, with its marks, before any format lays it out."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Mask, known
from engine.files.output import source_line
from engine.reports.library import VARIABLE
from engine.reports.table import Axis, Heading, Table, TablePage
from labels.messages import say
from labels.text import printable

MISSING_MARK = ".."
PROJECTED_MARK = "*"


class PageText(NamedTuple):
    """All that is written on one page of a table."""

    title: str
    row_titles: list[str]  # Of the row axes. They stand over the row labels.
    row_labels: list[list[str]]  # For each row, a label for each axis.
    column_labels: list[list[str]]  # For each column, a label for each axis.
    figures: list[list[str]]  # By column and row.
    marks: list[list[str]]  # What follows each figure, if anything.
    legend: list[str]


def page_text(table: Table, page: TablePage) -> PageText:
    """Write out a page's labels and figures, and mark what is projected.

    The mark goes on a year if all its figures are projected, and otherwise on each figure.
    """
    present = known(page.values)
    projected = page.projected & present
    marked_rows = _projected_years(table.row_axes, projected, present, along=1)
    marked_columns = _projected_years(table.column_axes, projected, present, along=0)
    marked_cells = projected & ~marked_rows[:, None] & ~marked_columns
    title = printable(page.title)
    if _has_years(table.page_axes) and (projected == present).all():
        title += PROJECTED_MARK
        marked_cells[:] = False
    return PageText(
        title=title,
        row_titles=[printable(axis.title) for axis in table.row_axes if axis.shown],
        row_labels=[
            _labels(table.row_axes, row, is_marked)
            for row, is_marked in zip(table.rows, marked_rows, strict=True)
        ],
        column_labels=[
            _labels(table.column_axes, column, is_marked) or [lone_heading(table)]
            for column, is_marked in zip(table.columns, marked_columns, strict=True)
        ],
        figures=[_column_figures(table, page, column) for column in range(len(table.columns))],
        marks=np.where(marked_cells.T, PROJECTED_MARK, "").tolist(),
        legend=_legend(projected, present),
    )


def full_title(table: Table) -> str:
    """Give a table's title with its unit, unless the title says that already."""
    if table.unit and table.unit.casefold() not in table.title.casefold():
        return printable(f"{table.title} ({table.unit})")
    return printable(table.title)


def lone_heading(table: Table) -> str:
    """Give the heading of a column that no level names: its variable's, or the table's name."""
    for axis in (*table.column_axes, *table.row_axes, *table.page_axes):
        if axis.name == VARIABLE and not axis.shown and axis.headings[0].key != table.name:
            return printable(axis.headings[0].label)
    return printable(table.name)


def provenance(source: str, out_of_date: str) -> list[str]:
    """Give the lines that stand under the title wherever a table or a graph is printed."""
    lines = [source_line(source)]
    if out_of_date:
        lines.append(say("OUT OF DATE: {advice}", advice=out_of_date))
    return [printable(line) for line in lines]


def _has_years(axes: Sequence[Axis]) -> bool:
    return any(axis.name == "PERIOD" for axis in axes)


def _projected_years(axes: Sequence[Axis], projected: Mask, present: Mask, along: int) -> Mask:
    """Mark the rows or columns that have a year in their labels, and only projected figures."""
    all_projected: Mask = (projected == present).all(axis=along) & present.any(axis=along)
    return all_projected if _has_years(axes) else np.zeros_like(all_projected)


def _labels(axes: Sequence[Axis], headings: Sequence[Heading], year_is_marked: bool) -> list[str]:
    labels = []
    for axis, heading in zip(axes, headings, strict=True):
        if axis.shown:
            mark = PROJECTED_MARK if year_is_marked and axis.name == "PERIOD" else ""
            labels.append(printable(heading.label) + mark)
    return labels


def _column_figures(table: Table, page: TablePage, column: int) -> list[str]:
    variable_numbers = page.variable_numbers[:, column].tolist()
    values = page.values[:, column].tolist()
    return [
        MISSING_MARK if math.isnan(value) else table.show(variable_number, value)
        for variable_number, value in zip(variable_numbers, values, strict=True)
    ]


def _legend(projected: Mask, present: Mask) -> list[str]:
    """Explain the marks that a page uses."""
    legend = []
    if projected.any():
        legend.append(say("{mark} projected", mark=PROJECTED_MARK))
    if not present.all():
        legend.append(say("{mark} no figure", mark=MISSING_MARK))
    return legend
