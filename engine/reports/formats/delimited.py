"""A table as plain rows, for CSV and for pandas."""

import csv
import math
from collections.abc import Iterator
from typing import TextIO

from engine.notation.csv_escaping import escaped
from engine.notation.numbers import full_precision
from engine.reports.table import Table, shown_labels


def wide_rows(table: Table) -> Iterator[list[str | float]]:
    """Headings, then one row for each row of each page. Numbers are as stored: not rounded, and
    with rates as proportions."""
    axes = [*table.page_axes, *table.row_axes]
    tops = [" ".join(shown_labels(table.column_axes, column)) for column in table.columns]
    tops = [top.replace(" (%)", "") or table.name for top in tops]
    yield [*(axis.name.lower() for axis in axes if axis.shown), *tops]
    for page in table.pages():
        for row, values, which in zip(
            table.rows, page.values.tolist(), page.variables, strict=True
        ):
            if table.texts:
                values = [
                    table.texts.get(value, "") if table.variables[number].is_text else value
                    for number, value in zip(which, values, strict=True)
                ]
            yield [*shown_labels(axes, (*page.headings, *row)), *values]


def write_csv(table: Table, stream: TextIO) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerows(map(_cell, row) for row in wide_rows(table))


def _cell(cell: str | float) -> str:
    if isinstance(cell, str):
        return escaped(cell)
    return "" if math.isnan(cell) else full_precision(cell)
