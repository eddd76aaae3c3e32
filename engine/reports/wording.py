"""A table in words and figures, with its marks, before any format lays it out."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.arrays import Mask, known
from engine.reports.library import VARIABLE
from engine.reports.table import Axis, Heading, Page, Table, shown_labels
from labels.text import printable

MISSING, PROJECTED = "..", "*"


class Worded(NamedTuple):
    title: str
    corner: list[str]  # The titles of the row labels.
    rows: list[list[str]]
    tops: list[list[str]]  # For each column, a label for each axis.
    figures: list[list[str]]  # By column and row.
    marks: list[list[str]]
    legend: list[str]


def worded(table: Table, page: Page) -> Worded:
    present = known(page.values)
    ahead = page.projected & present
    # The mark goes on a year if all its figures are projected, and otherwise on each figure.
    marked_rows = _marked(table.row_axes, ahead, present, axis=1)
    marked_columns = _marked(table.column_axes, ahead, present, axis=0)
    whole_page = _has_years(table.page_axes) and bool((ahead == present).all())
    marked_cells = ahead & ~marked_rows[:, None] & ~marked_columns & (not whole_page)
    columns = zip(page.variables.T.tolist(), page.values.T.tolist(), strict=True)
    tops = zip(table.columns, marked_columns, strict=True)
    return Worded(
        printable(page.title) + PROJECTED * whole_page,
        [printable(axis.title) for axis in table.row_axes if axis.shown],
        [_labels(table.row_axes, *pair) for pair in zip(table.rows, marked_rows, strict=True)],
        [_labels(table.column_axes, *pair) or [lone_heading(table)] for pair in tops],
        [
            [table.show(which, v) if v == v else MISSING for which, v in zip(*column, strict=True)]
            for column in columns
        ],
        np.where(marked_cells.T, PROJECTED, "").tolist(),
        [f"{PROJECTED} projected"] * bool(ahead.any())
        + [f"{MISSING} no figure"] * (not present.all()),
    )


def full_title(table: Table) -> str:
    needless = not table.unit or table.unit.casefold() in table.title.casefold()
    return printable(table.title if needless else f"{table.title} ({table.unit})")


def lone_heading(table: Table) -> str:
    """For a column that no level names."""
    axes = (*table.column_axes, *table.row_axes, *table.page_axes)
    named = [axis.headings[0] for axis in axes if axis.name == VARIABLE and not axis.shown]
    return printable(named[0].label if named and named[0].key != table.name else table.name)


def provenance(table: Table) -> list[str]:
    """What stands under the title wherever a table or a graph is printed."""
    stale = [f"OUT OF DATE: {table.out_of_date}"] * bool(table.out_of_date)
    return [printable(line) for line in (f"From {table.source}, printed {date.today()}", *stale)]


def _has_years(axes: Sequence[Axis]) -> bool:
    return any(axis.name == "PERIOD" for axis in axes)


def _marked(axes: Sequence[Axis], ahead: Mask, present: Mask, axis: int) -> Mask:
    marked: Mask = (ahead == present).all(axis) & present.any(axis) & _has_years(axes)
    return marked


def _labels(axes: Sequence[Axis], headings: Sequence[Heading], projected: bool) -> list[str]:
    if projected:
        headings = [
            heading._replace(label=heading.label + PROJECTED * (axis.name == "PERIOD"))
            for axis, heading in zip(axes, headings, strict=True)
        ]
    return [printable(label) for label in shown_labels(axes, headings)]
