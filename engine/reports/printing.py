"""Tables and graphs written to a file, in the format that its ending asks for."""

import csv
import math
import os
from collections.abc import Iterator
from pathlib import Path

from engine.exchange.formulas import guarded
from engine.exchange.output import output_path, writing
from engine.notation.numbers import full_precision
from engine.reports.chart import graph_lines
from engine.reports.library import Kind
from engine.reports.table import Table, shown_labels
from engine.reports.text import table_lines

ENDINGS: dict[Kind, tuple[str, ...]] = {"table": (".txt", ".csv"), "graph": (".txt",)}


def printed_lines(table: Table, kind: Kind) -> Iterator[str]:
    return table_lines(table) if kind == "table" else graph_lines(table)


def print_to_file(
    table: Table, kind: Kind, name: str | os.PathLike[str], *, overwrite: bool
) -> Path:
    path = output_path(name, ENDINGS[kind])
    with writing(path, overwrite=overwrite) as stream:
        if path.suffix.lower() == ".csv":
            writer = csv.writer(stream, lineterminator="\n")
            writer.writerows(map(_csv_cell, row) for row in wide_rows(table))
        else:
            stream.writelines(f"{line}\n" for line in printed_lines(table, kind))
    return path


def wide_rows(table: Table) -> Iterator[list[str | float]]:
    """Headings, then one row for each row of each page. Numbers are as stored: not rounded, and
    with rates as proportions."""
    axes = [*table.page_axes, *table.row_axes]
    tops = [" ".join(shown_labels(table.column_axes, column)) for column in table.columns]
    tops = [top.removesuffix(" (%)").replace(" (%) ", " ") or table.name for top in tops]
    yield [*(axis.name.lower() for axis in axes if axis.shown), *tops]
    for page in table.pages():
        for row, values, which in zip(
            table.rows, page.values.tolist(), page.variables, strict=True
        ):
            cells = (
                table.texts.get(value, "") if table.variables[number].is_text else value
                for number, value in zip(which, values, strict=True)
            )
            yield [*shown_labels(axes, (*page.headings, *row)), *cells]


def _csv_cell(cell: str | float) -> str:
    if isinstance(cell, str):
        return guarded(cell)
    return "" if math.isnan(cell) else full_precision(cell)
