"""A table as plain rows, for CSV and for pandas."""

import csv
import math
from collections.abc import Iterator
from typing import TextIO

from engine.notation.csv_escaping import escaped
from engine.notation.numbers import full_precision
from engine.reports.table import PERCENT_MARK, Table, shown_labels


def wide_rows(table: Table) -> Iterator[list[str | float]]:
    """Yield the headings, and then each row of each page, with its page and row labels first.

    Numbers are as stored: not rounded, and with rates as proportions.
    """
    label_axes = [*table.page_axes, *table.row_axes]
    yield [*(axis.name.lower() for axis in label_axes if axis.shown), *_column_headings(table)]
    for page in table.pages():
        rows = zip(table.rows, page.values.tolist(), page.variable_numbers, strict=True)
        for row, values, variable_numbers in rows:
            if table.texts:
                values = [
                    table.texts.get(value, "") if table.variables[number].is_text else value
                    for number, value in zip(variable_numbers, values, strict=True)
                ]
            yield [*shown_labels(label_axes, (*page.headings, *row)), *values]


def write_csv(table: Table, stream: TextIO) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerows(map(_csv_text, row) for row in wide_rows(table))


def _column_headings(table: Table) -> Iterator[str]:
    """Yield one heading for each column. A rate loses its (%), as it is a proportion here."""
    for column in table.columns:
        heading = " ".join(shown_labels(table.column_axes, column))
        yield heading.replace(PERCENT_MARK, "") or table.name


def _csv_text(cell: str | float) -> str:
    if isinstance(cell, str):
        return escaped(cell)
    return "" if math.isnan(cell) else full_precision(cell)
