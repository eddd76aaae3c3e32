"""A workbook with a sheet for each table or graph: real numbers, frozen headings, native charts."""

import io
import math
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from engine.arrays import Array, known
from engine.files.temporary import new_workbook
from engine.progress import Progress, part_of
from engine.refusal import Refusal
from engine.reports.formats.workbook_charts import CHART_ROWS, ChartCells, make_chart
from engine.reports.graphs.plot import Plot, plot_of
from engine.reports.printout import Printout, PrintoutItem
from engine.reports.table import Heading, TablePage, shown_labels
from engine.reports.wording import PROJECTED_MARK, full_title, lone_heading, provenance
from engine.store.variable import Variable
from labels.messages import say
from labels.text import printable, width

MOST_ROWS = 1_048_000
MOST_COLUMNS = 8_000
MOST_CHARTS = 30  # On one sheet.
LONGEST_NAME = 20  # Of a table, in the name of its sheet.
RESERVED_SHEET_NAME = "History"  # Excel keeps it for itself.

# In characters.
WIDEST_LABEL = 50
LABEL_PADDING = 3
FIGURE_WIDTH = 16
HEADING_LINE_WIDTH = 12  # About so many of a heading's characters fit on a line of its cell.

LINE_HEIGHT = 15  # In points.
COLUMNS_FOR_CHART = 12  # Kept free to the right of the table.


def workbook(printout: Printout, progress: Progress) -> bytes:
    """Write a printout as the bytes of an .xlsx file."""
    stream = io.BytesIO()
    with new_workbook(stream) as book:
        for number, item in enumerate(printout.items):
            table = item.table
            if table.page_count * len(table.rows) > MOST_ROWS or len(table.columns) > MOST_COLUMNS:
                raise Refusal(
                    say(
                        "{table} is too large for a sheet. Write it to a .csv file.",
                        table=table.name,
                    )
                )
            writer = SheetWriter(book, _sheet_name(book, item, number), item)
            writer.write(part_of(progress, number, len(printout.items)))
    return stream.getvalue()


def _sheet_name(book: Any, item: PrintoutItem, number: int) -> str:
    """Name a sheet for its table or graph, with its number if that name is taken."""
    name = re.sub(r"\W", "_", item.table.name)[:LONGEST_NAME]
    if item.kind == "graph":
        name = say("{name} graph", name=name)
    taken = {other.lower() for other in (*book.sheetnames, RESERVED_SHEET_NAME)}
    return f"{name} {number + 1}" if name.lower() in taken else name


class SheetWriter:
    """The writer of one table's sheet. It works from the top down, as rows are not kept in memory.

    The pages follow each other, so each row has the labels of its page and then its own.
    """

    def __init__(self, book: Any, name: str, item: PrintoutItem) -> None:
        self._book = book
        self._sheet = book.add_worksheet(name)
        self._format = cache(lambda **properties: book.add_format(properties))
        self._table = item.table
        self._has_charts = item.kind == "graph"
        self._label_axes = [*item.table.page_axes, *item.table.row_axes]
        self._shown_axes = [axis for axis in self._label_axes if axis.shown]
        self._row = 0  # The next one to write.

        # The columns hold the labels, the figures, the charts, and then a pyramid's figures
        # again, negative on its left side, for the chart alone.
        self._first_figure_column = len(self._shown_axes)
        after_figures = self._first_figure_column + len(item.table.columns)
        self._chart_column = after_figures + 1
        self._first_signed_column = after_figures + COLUMNS_FOR_CHART

    def write(self, progress: Progress) -> None:
        table = self._table
        self._sheet.write_string(0, 0, full_title(table), self._format(bold=True, font_size=13))
        self._row = 1
        self._write_lines([*provenance(table), ""])
        self._write_headings()
        self._set_column_widths()
        first_figure_row = self._row
        for number, page in enumerate(table.pages()):
            progress("Writing the workbook", number / table.page_count)
            plot = None
            if self._has_charts and number < MOST_CHARTS:
                plot = plot_of(table, page)
                self._insert_chart(plot, page, top_row=first_figure_row + CHART_ROWS * number)
            self._write_page(page, plot)
        self._write_lines(["", *self._notes()])
        self._set_up_printing()

    def _write_lines(self, lines: Sequence[str]) -> None:
        for line in lines:
            if line:
                self._sheet.write_string(self._row, 0, printable(line))
            self._row += 1

    def _write_headings(self) -> None:
        """Write a row for each column axis, and keep these rows in view on screen and on paper."""
        table = self._table
        column_labels = [
            shown_labels(table.column_axes, column) or [lone_heading(table)]
            for column in table.columns
        ]
        *upper_rows, last_row = zip(*column_labels, strict=True)
        first_row = self._row
        for labels in upper_rows:
            self._write_heading_row([], labels, underlined=False)
        titles = [axis.title for axis in self._shown_axes]
        self._write_heading_row(titles, last_row, underlined=True)
        self._sheet.freeze_panes(self._row, self._first_figure_column)
        self._sheet.repeat_rows(first_row, self._row - 1)

    def _write_heading_row(
        self, axis_titles: Sequence[str], labels: Sequence[str], *, underlined: bool
    ) -> None:
        style = {"bold": True, "text_wrap": True, "bottom": 1 if underlined else 0}
        for column, title in enumerate(axis_titles):
            self._sheet.write_string(self._row, column, printable(title), self._format(**style))
        label_format = self._format(align="right", **style)
        for column, label in enumerate(labels, self._first_figure_column):
            self._sheet.write_string(self._row, column, printable(label), label_format)
        lines = math.ceil(max(map(width, labels)) / HEADING_LINE_WIDTH)
        self._sheet.set_row(self._row, LINE_HEIGHT * max(lines, 1))
        self._row += 1

    def _set_column_widths(self) -> None:
        for column, axis in enumerate(self._shown_axes):
            labels = [axis.title, *(heading.label for heading in axis.headings)]
            longest = min(max(map(width, labels)), WIDEST_LABEL)
            self._sheet.set_column(column, column, longest + LABEL_PADDING)
        last_column = self._first_figure_column + len(self._table.columns) - 1
        self._sheet.set_column(self._first_figure_column, last_column, FIGURE_WIDTH)

    def _insert_chart(self, plot: Plot, page: TablePage, top_row: int) -> None:
        """Chart the page that is about to be written."""
        row_label_count = max(sum(axis.shown for axis in self._table.row_axes), 1)
        first_label_column = max(self._first_figure_column - row_label_count, 0)
        cells = ChartCells(
            sheet=self._sheet.name,
            rows=range(self._row, self._row + len(self._table.rows)),
            label_columns=range(first_label_column, self._first_figure_column),
            first_value_column=(
                self._first_signed_column if plot.sides else self._first_figure_column
            ),
        )
        chart = make_chart(self._book, self._table, page, plot, cells)
        self._sheet.insert_chart(top_row, self._chart_column, chart)

    def _write_page(self, page: TablePage, plot: Plot | None) -> None:
        present = known(page.values)
        projected = page.projected & present
        for row, headings in enumerate(self._table.rows):
            all_projected = projected[row].any() and (projected[row] == present[row]).all()
            self._write_labels((*page.headings, *headings), year_is_marked=bool(all_projected))
            self._write_figures(page, row, page.values[row], self._first_figure_column)
            if plot is not None and plot.sides:
                signed = page.values[row] * plot.signs
                self._write_figures(page, row, signed, self._first_signed_column)
            self._row += 1

    def _write_labels(self, headings: Sequence[Heading], *, year_is_marked: bool) -> None:
        """Write a row's labels. A year or an age is a number, so its mark is in its format."""
        pairs = zip(self._label_axes, headings, strict=True)
        shown = [(axis, heading) for axis, heading in pairs if axis.shown]
        for column, (axis, heading) in enumerate(shown):
            if heading.label == str(heading.level):
                is_marked = year_is_marked and axis.name == "PERIOD"
                number_format = f'0"{PROJECTED_MARK}"' if is_marked else "0"
                cell_format = self._format(align="left", num_format=number_format)
                self._sheet.write_number(self._row, column, heading.level, cell_format)
            else:
                self._sheet.write_string(self._row, column, printable(heading.label))

    def _write_figures(self, page: TablePage, row: int, values: Array, first_column: int) -> None:
        """Write values in the formats of one row of a page. Projected ones are in italics."""
        cells = zip(
            values.tolist(),
            page.variable_numbers[row].tolist(),
            page.projected[row].tolist(),
            strict=True,
        )
        for column, (value, variable_number, is_projected) in enumerate(cells, first_column):
            if math.isnan(value):
                continue
            variable = self._table.variables[variable_number]
            if variable.is_text:
                text = self._table.show(variable_number, value)
                self._sheet.write_string(self._row, column, text)
            else:
                number_format = _number_format(variable, self._table.decimals)
                cell_format = self._format(num_format=number_format, italic=is_projected)
                self._sheet.write_number(self._row, column, value, cell_format)

    def _notes(self) -> list[str]:
        notes = []
        if self._table.projected.any():
            notes.append(say("{mark} and italics: projected", mark=PROJECTED_MARK))
        if self._has_charts and self._table.page_count > MOST_CHARTS:
            notes.append(say("Only the first {pages} pages have a chart.", pages=MOST_CHARTS))
        return [*notes, *self._table.notes]

    def _set_up_printing(self) -> None:
        if self._has_charts:
            self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)  # One page wide, and as long as it takes.
        # Excel fills in &P and &N, and centres what follows &C.
        self._sheet.set_footer("&C" + say("Page {page} of {pages}", page="&P", pages="&N"))


def _number_format(variable: Variable, decimals: int | None) -> str:
    """Give Excel's format for a variable's figures, by default with its own decimals."""
    if decimals is None:
        decimals = variable.decimals
    digits = "#,##0." + "0" * decimals if decimals else "#,##0"
    return f"{digits}%" if variable.is_rate else digits
