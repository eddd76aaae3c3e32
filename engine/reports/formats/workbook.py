"""A workbook with a sheet for each table or graph: real numbers, frozen headings, native charts."""

import io
import math
import re
from functools import cache
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from engine.arrays import known
from engine.progress import Progress, part_of
from engine.refusal import Refusal
from engine.reports.graphs.plot import Plot, plot_of
from engine.reports.printout import Printout
from engine.reports.table import Table, shown_labels
from engine.reports.wording import PROJECTED, full_title, lone_heading, provenance
from labels.text import printable, width

MOST_ROWS, MOST_COLUMNS, MOST_CHARTS = 1_048_000, 8_000, 30
CHART_ROWS = 20
CHARTS = {
    "line": {"type": "line"},
    "bar": {"type": "column"},
    "stacked": {"type": "column", "subtype": "stacked"},
    "pyramid": {"type": "bar", "subtype": "stacked"},
}


def workbook(printout: Printout, progress: Progress) -> bytes:
    stream = io.BytesIO()
    with Workbook(stream, {"constant_memory": True}) as book:
        for number, (kind, table) in enumerate(printout.items):
            if table.page_count * len(table.rows) > MOST_ROWS or len(table.columns) > MOST_COLUMNS:
                raise Refusal(f"{table.name} is too large for a sheet. Write it to a .csv file.")
            name = re.sub(r"\W", "_", table.name)[:20] + " graph" * (kind == "graph")
            taken = name.lower() in (each.lower() for each in (*book.sheetnames, "History"))
            sheet = Sheet(book, f"{name} {number + 1}" if taken else name, table, kind == "graph")
            sheet.fill(part_of(progress, number, len(printout.items)))
    return stream.getvalue()


class Sheet:
    """Written from the top down, since rows are not kept in memory."""

    def __init__(self, book: Any, name: str, table: Table, charted: bool) -> None:
        self._book, self._sheet, self._table = book, book.add_worksheet(name), table
        self._charted, self._row = charted, 0
        self._axes = [*table.page_axes, *table.row_axes]
        self._stub = sum(axis.shown for axis in self._axes)
        self._format = cache(lambda **look: book.add_format(look))

    def fill(self, progress: Progress) -> None:
        table, sheet = self._table, self._sheet
        sheet.write_string(0, 0, full_title(table), self._format(bold=True, font_size=13))
        self._row = 1
        self._lines(*provenance(table), "")
        self._headings()
        for number, page in enumerate(table.pages()):
            progress("Writing the workbook", number / table.page_count)
            plot = plot_of(table, page) if self._charted and number < MOST_CHARTS else None
            if plot:
                self._chart(plot, page.title, number)
            for at, row in enumerate(table.rows):
                ahead = page.projected[at] & known(page.values[at])
                self._labels(
                    (*page.headings, *row),
                    bool(ahead.any() and (ahead == known(page.values[at])).all()),
                )
                self._figures(page.variables[at].tolist(), page.values[at].tolist(), ahead.tolist())
                if plot and plot.sides:
                    mirrored = (page.values[at] * plot.signs).tolist()
                    self._figures(page.variables[at].tolist(), mirrored, ahead.tolist(), self._copy)
                self._row += 1
        legend = [f"{PROJECTED} and italics: projected"] * bool(table.projected.any())
        more = [f"Only the first {MOST_CHARTS} pages have a chart."] * (
            self._charted and table.page_count > MOST_CHARTS
        )
        self._lines("", *legend, *more, *table.notes)
        if self._charted:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&CPage &P of &N")

    @property
    def _copy(self) -> int:
        """Where a pyramid's figures stand again, negative on its left, for the chart alone."""
        return len(self._table.columns) + 12

    def _lines(self, *texts: str) -> None:
        for text in texts:
            if text:
                self._sheet.write_string(self._row, 0, printable(text))
            self._row += 1

    def _headings(self) -> None:
        table, sheet = self._table, self._sheet
        tops = [
            shown_labels(table.column_axes, column) or [lone_heading(table)]
            for column in table.columns
        ]
        shown, first = [axis for axis in self._axes if axis.shown], self._row
        for tier, labels in enumerate(zip(*tops, strict=True), 1):
            look = {"bold": True, "text_wrap": True, "bottom": int(tier == len(tops[0]))}
            for at, axis in enumerate(shown if tier == len(tops[0]) else ()):
                sheet.write_string(self._row, at, printable(axis.title), self._format(**look))
            for at, label in enumerate(labels, self._stub):
                sheet.write_string(
                    self._row, at, printable(label), self._format(align="right", **look)
                )
            sheet.set_row(self._row, 15 * math.ceil(max(map(width, labels)) / 12 or 1))
            self._row += 1
        for at, axis in enumerate(shown):
            longest = max(width(label) for label in (axis.title, *(h.label for h in axis.headings)))
            sheet.set_column(at, at, min(longest, 50) + 3)
        sheet.set_column(self._stub, self._stub + len(tops) - 1, 16)
        sheet.freeze_panes(self._row, self._stub)
        sheet.repeat_rows(first, self._row - 1)
        self._first_row = self._row

    def _labels(self, headings: tuple[Any, ...], projected: bool) -> None:
        shown = (pair for pair in zip(self._axes, headings, strict=True) if pair[0].shown)
        for at, (axis, heading) in enumerate(shown):
            if heading.label == str(heading.level):
                mark = f'"{PROJECTED}"' * (projected and axis.name == "PERIOD")
                look = self._format(align="left", num_format=f"0{mark}")
                self._sheet.write_number(self._row, at, heading.level, look)
            else:
                self._sheet.write_string(self._row, at, printable(heading.label))

    def _figures(
        self, which: list[int], values: list[float], ahead: list[bool], shift: int = 0
    ) -> None:
        table = self._table
        for at, (number, value, italic) in enumerate(
            zip(which, values, ahead, strict=True), self._stub + shift
        ):
            variable = table.variables[number]
            if math.isnan(value):
                continue
            if variable.is_text:
                self._sheet.write_string(self._row, at, table.show(number, value))
                continue
            decimals = variable.decimals if table.decimals is None else table.decimals
            digits = f"#,##0.{'0' * decimals}".rstrip(".") + "%" * variable.is_rate
            self._sheet.write_number(
                self._row, at, value, self._format(num_format=digits, italic=italic)
            )

    def _chart(self, plot: Plot, title: str, number: int) -> None:
        table, name = self._table, self._sheet.name
        chart = self._book.add_chart(CHARTS[plot.style])
        top, bottom = self._row, self._row + len(table.rows) - 1
        labels = self._stub - max(sum(axis.shown for axis in table.row_axes), 1)
        for series, at in enumerate(plot.columns):
            column = self._stub + at + self._copy * bool(plot.sides)
            side = plot.sides[int(plot.signs[series] > 0)] if plot.sides else ""
            chart.add_series(
                {
                    "name": _literal(f"{side} {plot.names[series]}".strip() or table.name),
                    "values": [name, top, column, bottom, column],
                    **(
                        {"categories": [name, top, labels, bottom, self._stub - 1]}
                        if self._stub
                        else {}
                    ),
                    **({"gap": 10} if plot.style == "pyramid" else {}),
                }
            )
        digits = "#,##0" if np.nanmax(np.abs(table.values)) >= 1000 else "General"
        digits = "0%" if plot.suffix else f"{digits};{digits}" if plot.sides else digits
        figures, points = (
            {"num_format": digits, "num_format_linked": False},
            {"label_position": "low"},
        )
        chart.set_x_axis(figures if plot.style == "pyramid" else points)
        chart.set_y_axis(points if plot.style == "pyramid" else figures)
        heading = ", ".join(filter(None, (full_title(table), printable(title))))
        chart.set_title({"name": _literal(heading), "name_font": {"size": 11}})
        chart.set_legend({"position": "bottom"})
        chart.set_size({"width": 640, "height": 19 * CHART_ROWS})
        corner = self._first_row + CHART_ROWS * number, self._stub + len(table.columns) + 1
        self._sheet.insert_chart(*corner, chart)


def _literal(text: str) -> str:
    """XlsxWriter takes a name such as Sheet!A1 for a reference to a cell."""
    return text.replace("!", "\uff01")
