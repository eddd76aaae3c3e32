"""A brief's tables and graphs. Each row has a unit of its own."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.reports.brief.outline import Figure, Graph
from engine.reports.brief.series import Reader, Series, Years
from engine.reports.large_sums import DUST, ONES, UNNAMED, Multiple, multiple_for
from engine.reports.library import BRIEF
from engine.reports.table import PERCENT_MARK, Axis, Heading, Table
from engine.running.outcome import unused_in_last_run
from engine.store.variable import Variable
from labels.messages import say

WORDS = Variable("WORDS", "", type="string")


class Row(NamedTuple):
    series: Series
    label: str
    cells: Sequence[float | str]


def main_table(rows: Sequence[Series], years: Years) -> Table:
    """Give the figures now, midway and at the end, with totals over the plan."""
    columns = [years.label(year) for year in years.milestones]
    has_totals = any(series.figure.adds_up for series in rows) and len(years.plan) > 1
    table = []
    for series in rows:
        cells: list[float | str] = [*map(series.at, years.milestones)]
        if series.figure.adds_up and years.now not in series.by_year:
            cells[0] = ""  # The plan asks for none in its base year.
        if has_totals:
            cells.append(series.total(years.plan) if series.figure.adds_up else "")
        table.append(Row(series, series.label, cells))
    if has_totals:
        columns.append(say("Total, {years}", years=years.label(*years.plan)))
    return table_of("Main figures", columns, table)


def assumptions_table(
    reader: Reader, figures: Sequence[Figure], years: Years, most: int
) -> Table | None:
    """Give the assumptions now and at the end. With too many, keep first those that were set."""
    unused = unused_in_last_run(reader.file)
    rows = [
        Row(series, series.label, [*_ends(series, years), _basis(series, years)])
        for figure in figures
        if not all(each.is_nothing for each in reader.each(figure))
        for series in _merged(reader.each(figure), years)
        if series.variable.name not in unused and not np.isnan(_ends(series, years)).all()
    ]
    ranked = sorted(range(len(rows)), key=lambda at: rows[at].cells[-1] != "set")
    if not (kept := [rows[at] for at in sorted(ranked[:most])]):
        return None
    table = table_of("Assumptions", [years.label(years.now), years.label(years.end), "Basis"], kept)
    notes = ["Set: entered for the plan. Projected: by the model."]
    if len(kept) < len(rows):
        notes.append(say("{count} more are not shown.", count=len(rows) - len(kept)))
    return replace(table, notes=(" ".join(notes),))


def _ends(series: Series, years: Years) -> list[float]:
    """Give the values now and at the end. That of a move between years may lie a year inside."""
    step = years.period.increment
    now = years.now if years.now in series.by_year else years.now + step
    end = years.end if years.end in series.by_year else years.end - step
    return [series.at(now), series.at(end)]


def _basis(series: Series, years: Years) -> str:
    now, end = _ends(series, years)
    if not math.isnan(now + end) and series.in_words(now) == series.in_words(end):
        return "steady"
    return "set" if series.entered_years & {*years.plan} else "projected"


def _merged(by_level: list[Series], years: Years) -> list[Series]:
    """Make one row of levels that all have the same figures."""
    shown = {tuple(map(each.in_words, np.nan_to_num(_ends(each, years)))) for each in by_level}
    if len(by_level) < 3 or by_level[0].figure.by != "LEVEL" or len(shown) > 1:
        return by_level
    levels = say("{count} levels", count=len(by_level))
    return [replace(by_level[0], label=by_level[0].figure.label.format(level=levels))]


def table_of(title: str, columns: Sequence[str], rows: Sequence[Row]) -> Table:
    """Make a table whose cells are figures in the unit of their row, or words."""
    multiple = _multiple_of([row.cells for row in rows if row.series.is_sum_of_money])
    multiples = [multiple if row.series.is_sum_of_money else ONES for row in rows]
    variables = [
        each.applied_to(row.series.variable) for row, each in zip(rows, multiples, strict=True)
    ]
    words = list(dict.fromkeys(cell for row in rows for cell in row.cells if isinstance(cell, str)))
    is_word = np.array([[isinstance(cell, str) for cell in row.cells] for row in rows])
    values = [[words.index(at) if isinstance(at, str) else at for at in row.cells] for row in rows]
    labels = [_with_unit(row, variable) for row, variable in zip(rows, variables, strict=True)]
    return Table(
        name=BRIEF,
        title=title,
        source="",
        notes=(),
        out_of_date="",
        variables=[*variables, WORDS],
        page_axes=[],
        row_axes=[_axis("FIGURE", labels)],
        column_axes=[_axis("COLUMN", columns)],
        values=np.array(values, float),
        projected=np.zeros(is_word.shape, bool),
        decimals=None,
        texts=dict(enumerate(words)),
        variable_numbers=np.where(is_word, len(rows), np.arange(len(rows))[:, None]),
        multiples=[*(each.size for each in multiples), 1],
    )


def _multiple_of(cells: Sequence[Sequence[float | str]]) -> Multiple:
    """Choose the multiple for some rows of sums. No row, and no last column, may show as nil."""
    rows = [[abs(at) for at in row if not isinstance(at, str) and abs(at) > DUST] for row in cells]
    sizes = [size for row in rows if row for size in (max(row), row[-1])]
    return multiple_for(min(sizes, default=math.inf), max(sizes, default=0))


def _with_unit(row: Row, variable: Variable) -> str:
    if variable.is_rate:
        return row.label + PERCENT_MARK
    if row.series.is_money and variable.unit != UNNAMED:
        return say("{label} ({unit})", label=row.label, unit=variable.unit)
    return row.label


def _axis(name: str, labels: Sequence[str]) -> Axis:
    return Axis(name, "", [Heading(at, label) for at, label in enumerate(labels)])


def graph_of(graph: Graph, lines: Sequence[Series], years: Years, *, has_history: bool) -> Table:
    """Make a graph of series in one unit, from their first year to the end of the plan."""
    first = min(year for series in lines for year in series.by_year)
    span = [year for year in years.period.levels if min(first, years.end) <= year <= years.end]
    values = np.array([[series.at(year) for series in lines] for year in span])
    multiple = ONES
    if lines[0].is_sum_of_money:
        multiple = _multiple_of([[float(np.nanmax(np.abs(values), initial=0))]])
    variable = multiple.applied_to(lines[0].variable)
    if not (lines[0].is_money or variable.is_rate) or variable.unit == UNNAMED:
        variable = replace(variable, unit="")
    headings = [Heading(year, years.period.label(year), year) for year in span]
    is_projected = (np.array(span) > years.now) & has_history
    return Table(
        name=BRIEF,
        title=graph.title,
        source="",
        notes=(),
        out_of_date="",
        variables=[variable],
        page_axes=[],
        row_axes=[Axis("PERIOD", years.period.description, headings)],
        column_axes=[
            _axis("FIGURE", [each.label for each in lines])._replace(shown=len(lines) > 1)
        ],
        values=values,
        projected=np.broadcast_to(is_projected[:, None], values.shape),
        decimals=None,
        texts={},
        style=graph.style,
        multiples=[multiple.size],
    )
