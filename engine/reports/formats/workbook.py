"""A workbook with a sheet for each table or graph: real numbers, frozen headings, native charts."""

import io
import math
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from engine.arrays import Array, known
from engine.files.temporary import new_workbook
from engine.progress import Progress, part_of
from engine.refusal import Refusal
from engine.reports.formats.paper_sizes import Paper
from engine.reports.formats.workbook_charts import CHART_ROWS, ChartCells, make_chart
from engine.reports.formats.workbook_front import FrontSheet
from engine.reports.formats.workbook_styles import (
    ACROSS_LANDSCAPE,
    ACROSS_PORTRAIT,
    LINE_HEIGHT,
    number_format,
    set_up_page,
)
from engine.reports.graphs.plot import Plot, plot_of
from engine.reports.printout import Printout, PrintoutItem
from engine.reports.table import Heading, Table, TablePage, shown_labels
from engine.reports.wording import PROJECTED_MARK, full_title, lone_heading, provenance
from labels.messages import say
from labels.text import printable, width, wrap

MOST_ROWS = 1_048_000
MOST_COLUMNS = 8_000
MOST_CHARTS = 30  # On one sheet.
LONGEST_NAME = 20  # Of a table, in the name of its sheet.
RESERVED_SHEET_NAME = "History"  # Excel keeps it for itself.

# In characters.
WIDEST_LABEL = 50
LABEL_PADDING = 3
NARROWEST_FIGURES = 10
WIDEST_HEADING_WORD = 20
LEAST_ROOM_FOR_NOTES = 70

LEAST_ZOOM = 0.7  # Letters of 11 points then print at nearly 8.
CHARTS_ON_A_PAGE = 2
CHART_COLUMNS = 11
COLUMNS_FOR_CHART = CHART_COLUMNS + 2  # Kept free to the right of the table.


def workbook(printout: Printout, paper: Paper, progress: Progress) -> bytes:
    """Write a printout as the bytes of an .xlsx file.

    A brief is one sheet, and the figures of its charts are on hidden ones.
    """
    stream = io.BytesIO()
    with new_workbook(stream) as book:
        has_text = any(item.kind in ("paragraph", "point") for item in printout.items)
        front = FrontSheet(book, printout, paper) if has_text else None
        items = [
            each for each in printout.figures if each.kind == "graph" or not printout.is_compact
        ]
        charts = []
        for number, item in enumerate(items):
            _check_size(item.table)
            writer = SheetWriter(book, _sheet_name(book, item, number), item, paper)
            if printout.is_compact:
                charts.append(writer.write_hidden())
            else:
                writer.write(part_of(progress, number, len(items)))
        if front:
            front.write(iter(charts))
    return stream.getvalue()


def _check_size(table: Table) -> None:
    if table.page_count * len(table.rows) > MOST_ROWS or len(table.columns) > MOST_COLUMNS:
        raise Refusal(
            say("{table} is too large for a sheet. Write it to a .csv file.", table=table.name)
        )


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

    def __init__(self, book: Any, name: str, item: PrintoutItem, paper: Paper) -> None:
        self._book, self._paper = book, paper
        self._sheet = book.add_worksheet(name)
        self._format = cache(lambda **properties: book.add_format(properties))
        self._table = item.table
        self._has_charts = item.kind == "graph"
        self._label_axes = [*item.table.page_axes, *item.table.row_axes]
        self._shown_axes = [axis for axis in self._label_axes if axis.shown]
        self._row = 0  # The next one to write.
        self._widths = self._column_widths()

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
        self._write_lines([*provenance(table.source, table.out_of_date), ""])
        self._write_headings()
        for column, size in enumerate(self._widths):
            self._sheet.set_column(column, column, size)
        first_figure_row = self._row
        for number, page in enumerate(table.pages()):
            progress("Writing the workbook", number / table.page_count)
            plot = None
            if self._has_charts and number < MOST_CHARTS:
                plot = plot_of(table, page)
                top_row = first_figure_row + CHART_ROWS * number
                self._sheet.insert_chart(top_row, self._chart_column, self._chart(plot, page))
            self._write_page(page, plot)
        room = max(min(sum(self._widths), ACROSS_PORTRAIT), LEAST_ROOM_FOR_NOTES)
        self._write_lines(["", *(line for note in self._notes() for line in wrap(note, room))])
        set_up_page(self._sheet, self._paper, table.source, table.out_of_date)
        if self._has_charts:
            self._print_charts(first_figure_row, min(table.page_count, MOST_CHARTS))
        else:
            self._print_table(first_figure_row)

    def write_hidden(self) -> Any:
        """Write the figures of a graph of one page, and give its chart, for another sheet."""
        page = self._table.page(0)
        plot = plot_of(self._table, page)
        self._write_headings()
        chart = self._chart(plot, page)
        self._write_page(page, plot)
        self._sheet.hide()
        return chart

    def _write_lines(self, lines: Sequence[str]) -> None:
        for line in lines:
            if line:
                self._sheet.write_string(self._row, 0, printable(line))
            self._row += 1

    def _write_headings(self) -> None:
        """Write a row for each column axis, and keep these rows in view."""
        *upper_rows, last_row = zip(*self._column_labels(), strict=True)
        for labels in upper_rows:
            self._write_heading_row([], labels, underlined=False)
        titles = [axis.title for axis in self._shown_axes]
        self._write_heading_row(titles, last_row, underlined=True)
        self._sheet.freeze_panes(self._row, self._first_figure_column)

    def _column_labels(self) -> list[list[str]]:
        table = self._table
        return [
            shown_labels(table.column_axes, column) or [lone_heading(table)]
            for column in table.columns
        ]

    def _write_heading_row(
        self, axis_titles: Sequence[str], labels: Sequence[str], *, underlined: bool
    ) -> None:
        style = {"bold": True, "text_wrap": True, "bottom": 1 if underlined else 0}
        for column, title in enumerate(axis_titles):
            self._sheet.write_string(self._row, column, printable(title), self._format(**style))
        label_format = self._format(align="right", **style)
        for column, label in enumerate(labels, self._first_figure_column):
            self._sheet.write_string(self._row, column, printable(label), label_format)
        lines = max(len(wrap(label, self._widths[-1] - 1)) for label in labels)
        self._sheet.set_row(self._row, LINE_HEIGHT * lines)
        self._row += 1

    def _column_widths(self) -> list[int]:
        """Make room for the labels, and for the longest figure, which would else show as ###."""
        table = self._table
        labels = [
            [axis.title, *(each.label for each in axis.headings)] for axis in self._shown_axes
        ]
        words = [word for each in self._column_labels() for word in " ".join(each).split()]
        needs = [min(width(word) + 1, WIDEST_HEADING_WORD) for word in words]
        needs += [min(width(text), WIDEST_LABEL) for text in table.texts.values()]
        for number, variable in enumerate(table.variables):
            own = table.values[known(table.values) & (table.variable_numbers == number)]
            if own.size and not variable.is_text:
                needs.append(len(table.show(number, -np.abs(own).max())) + 1)
        figures = max(NARROWEST_FIGURES, *needs) + 1
        widths = [min(max(map(width, each)), WIDEST_LABEL) + LABEL_PADDING for each in labels]
        return [*widths, *[figures] * len(table.columns)]

    def _chart(self, plot: Plot, page: TablePage) -> Any:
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
        return make_chart(self._book, self._table, page, plot, cells)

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
                digits = f'0"{PROJECTED_MARK}"' if is_marked else "0"
                cell_format = self._format(align="left", num_format=digits)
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
                digits = number_format(self._table, variable_number)
                cell_format = self._format(num_format=digits, italic=is_projected)
                self._sheet.write_number(self._row, column, value, cell_format)

    def _notes(self) -> list[str]:
        notes = []
        if self._table.projected.any():
            notes.append(say("{mark} and italics: projected", mark=PROJECTED_MARK))
        if self._has_charts and self._table.page_count > MOST_CHARTS:
            notes.append(say("Only the first {pages} pages have a chart.", pages=MOST_CHARTS))
        return [*notes, *self._table.notes]

    def _print_table(self, first_figure_row: int) -> None:
        """Fit a table across the paper if it stays legible. Else it continues, with its labels."""
        across = sum(self._widths)
        if across > ACROSS_PORTRAIT / LEAST_ZOOM:
            self._sheet.set_landscape()
        if across <= ACROSS_LANDSCAPE / LEAST_ZOOM:
            self._sheet.fit_to_pages(1, 0)  # One page wide, and as long as it takes.
        else:
            self._sheet.set_print_scale(round(100 * LEAST_ZOOM))
            if self._first_figure_column:
                self._sheet.repeat_columns(0, self._first_figure_column - 1)
        heading_rows = len(self._column_labels()[0])
        self._sheet.repeat_rows(first_figure_row - heading_rows, first_figure_row - 1)

    def _print_charts(self, top: int, count: int) -> None:
        """Print the charts alone, and break the pages between them."""
        bottom, right = top + CHART_ROWS * count, self._chart_column + CHART_COLUMNS
        self._sheet.print_area(top, self._chart_column, bottom - 1, right - 1)
        self._sheet.fit_to_pages(1, 0)
        page = CHARTS_ON_A_PAGE * CHART_ROWS
        self._sheet.set_h_pagebreaks(list(range(top + page, bottom, page)))
