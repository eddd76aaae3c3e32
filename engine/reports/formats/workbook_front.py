"""The first sheet of a report that has text. For a brief it holds the tables and charts too."""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from engine.reports.document import origin_of
from engine.reports.formats.paper_sizes import Paper
from engine.reports.formats.workbook_styles import number_format, set_up_page
from engine.reports.printout import Printout, Prose
from engine.reports.table import Table, shown_labels
from engine.reports.wording import MISSING_MARK, full_title
from labels.text import printable, wrap

INK = "#1f3f66"
STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 16, "font_color": INK},
    "heading": {"bold": True, "font_size": 13, "font_color": INK},
    "caption": {"bold": True, "font_size": 12, "font_color": INK},
    "source": {"font_size": 8},
    "note": {"font_size": 8},
    "alert": {"bold": True, "font_color": "#aa1111"},
}
FONT_SIZE = 10
FONT = {"font_name": "Arial", "font_size": FONT_SIZE}
LEADING = 1.3

# In characters of that size.
LABEL_WIDTH = 35
FIGURE_WIDTH = 11
LEAST_FIGURE_COLUMNS = 4
PIXELS = 7  # Of a character.

CHART_HEIGHT = 240  # In points.
GAP = 8


class FrontSheet:
    """The writer of that sheet. It must be made first, and is written once there are charts."""

    def __init__(self, book: Any, printout: Printout, paper: Paper) -> None:
        self._printout, self._paper = printout, paper
        self._sheet = book.add_worksheet("Brief" if printout.is_compact else "Text")
        self._format = cache(lambda **style: book.add_format({**FONT, **style}))
        tables = [item.table for item in printout.figures if item.kind == "table"]
        counts = [len(table.columns) for table in tables if printout.is_compact]
        self._last_column = max(LEAST_FIGURE_COLUMNS, *counts, 0)
        self._width = LABEL_WIDTH + FIGURE_WIDTH * self._last_column
        self._row = 0
        self._page_breaks: list[int] = []

    def write(self, charts: Iterator[Any]) -> None:
        sheet, printout = self._sheet, self._printout
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, LABEL_WIDTH)
        sheet.set_column(1, self._last_column, FIGURE_WIDTH)
        beside = 0  # The charts in the row that is being filled.
        for item in [Prose("title", printout.title), *printout.items]:
            if item.kind == "graph" and printout.is_compact:
                self._add_chart(next(charts), beside)
                beside += 1
                continue
            if beside:
                self._page_breaks.append(self._row)
            beside = 0
            if isinstance(item, Prose):
                self._write_prose(item)
            elif printout.is_compact:
                self._write_table(item.table)
        set_up_page(sheet, self._paper, printout.source, printout.out_of_date)
        sheet.print_area(0, 0, self._row - 1, self._last_column)
        sheet.fit_to_pages(1, 0)
        sheet.set_h_pagebreaks(sorted(set(self._page_breaks)))

    def _write_prose(self, prose: Prose) -> None:
        """Write a paragraph across the page, in a row that is high enough for its lines."""
        if prose.kind == "ending":
            return
        if prose.kind == "title" and self._row:
            self._page_breaks.append(self._row)
        style = {"text_wrap": True, **STYLES.get(prose.kind, {})}
        size = int(str(style.get("font_size", FONT_SIZE)))
        text = printable(f"\N{BULLET} {prose.text}" if prose.kind == "point" else prose.text)
        lines = len(wrap(text, int(1.1 * self._width * FONT_SIZE / size)))
        gap = GAP if prose.kind in ("heading", "caption") else 2
        self._sheet.set_row(self._row, lines * size * LEADING + gap)
        self._sheet.merge_range(
            self._row, 0, self._row, self._last_column, "", self._format(**style)
        )
        self._sheet.write_string(self._row, 0, text, self._format(**style))
        self._row += 1
        if prose.kind == "title":
            for line in origin_of(self._printout):
                self._write_prose(line)

    def _write_table(self, table: Table) -> None:
        self._write_prose(Prose("caption", full_title(table)))
        labels = [" ".join(shown_labels(table.column_axes, each)) for each in table.columns]
        style = {"bold": True, "text_wrap": True, "top": 1, "bottom": 1, "align": "right"}
        self._set_height(max(len(wrap(label, FIGURE_WIDTH)) for label in labels))
        for column, label in enumerate(["", *labels]):
            self._sheet.write_string(self._row, column, printable(label), self._format(**style))
        self._row += 1
        page = table.page(0)
        for row, headings in enumerate(table.rows):
            label = printable(" ".join(shown_labels(table.row_axes, headings)))
            self._set_height(len(wrap(label, int(1.15 * LABEL_WIDTH))))
            self._sheet.write_string(self._row, 0, label, self._format(text_wrap=True))
            cells = zip(page.variable_numbers[row].tolist(), page.values[row].tolist(), strict=True)
            for column, (number, value) in enumerate(cells, 1):
                if math.isnan(value) or table.variables[number].is_text:
                    text = MISSING_MARK if math.isnan(value) else table.show(number, value)
                    self._sheet.write_string(self._row, column, text, self._format(align="right"))
                else:
                    digits = self._format(num_format=number_format(table, number), shrink=True)
                    self._sheet.write_number(self._row, column, value, digits)
            self._row += 1
        for note in table.notes:
            self._write_prose(Prose("note", note))

    def _add_chart(self, chart: Any, beside: int) -> None:
        """Put a chart in a row of its own height, which no end of a page can part."""
        if not beside:
            self._sheet.set_row(self._row, CHART_HEIGHT + GAP)
            self._sheet.write_string(self._row, 0, " ")  # A row with no cell would lose its height.
            self._row += 1
        half = self._width * PIXELS // 2
        chart.set_size({"width": half, "height": CHART_HEIGHT * 4 // 3})
        offsets = {"x_offset": beside * (half + GAP), "y_offset": GAP}
        self._sheet.insert_chart(self._row - 1, 0, chart, offsets)

    def _set_height(self, lines: int) -> None:
        self._sheet.set_row(self._row, lines * FONT_SIZE * LEADING + 1)
