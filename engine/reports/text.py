"""A table laid out in columns of text, for the screen and for paper. No digit is ever cut."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.arrays import Mask, known
from engine.reports.table import Axis, Heading, Page, Table, shown_labels
from labels.text import left, printable, right, shorten, width, wrap

PAGE_WIDTH = 80
WIDEST_STUB = 40
WIDEST_TEXT = 60
HEADING_WIDTH = 10  # Longer headings wrap.
MISSING, PROJECTED = "..", "*"


class Sheet(NamedTuple):
    """A page in columns. Each is a list of lines of one width: the heading, a rule, the rows."""

    title: str
    stub: list[str]
    columns: list[list[str]]
    heading_height: int
    marks: list[str]  # What the marks on this page mean.

    def fitting(self, first: int, room: int) -> range:
        """The columns from `first` that fit beside the stub. There is always one."""
        room -= width(self.stub[0]) + width(self.columns[first][0])
        last = first + 1
        while last < len(self.columns) and (room := room - width(self.columns[last][0])) >= 0:
            last += 1
        return range(first, last)

    def line(self, number: int, columns: range) -> str:
        return (self.stub[number] + "".join(self.columns[at][number] for at in columns)).rstrip()


def lay_out(table: Table, page: Page) -> Sheet:
    present = known(page.values)
    ahead = page.projected & present
    # The mark goes on a year if all its figures are projected, and otherwise on each figure.
    marked_rows = _marked(table.row_axes, ahead, present, axis=1)
    marked_columns = _marked(table.column_axes, ahead, present, axis=0)
    whole_page = _has_years(table.page_axes) and bool((ahead == present).all())
    marked_cells = ahead & ~marked_rows[:, None] & ~marked_columns & (not whole_page)

    columns = []
    for at, headings in enumerate(table.columns):
        cells = zip(page.variables[:, at].tolist(), page.values[:, at].tolist(), strict=True)
        figures = [
            MISSING if np.isnan(value) else table.show(which, value) for which, value in cells
        ]
        figures = (
            [shorten(printable(figure), WIDEST_TEXT) for figure in figures]
            if table.texts
            else figures
        )
        marks = np.where(marked_cells[:, at], PROJECTED, " ").tolist()
        labels = _labels(table.column_axes, headings, marked_columns[at])
        columns.append((labels or [table.name], figures, marks))
    widths = [_column_width(labels, figures) for labels, figures, _ in columns]
    tops = _stacked([labels for labels, _, _ in columns], widths)

    height = len(tops[0])
    rows = [_labels(table.row_axes, *pair) for pair in zip(table.rows, marked_rows, strict=True)]
    corner = [axis.title for axis in table.row_axes if axis.shown]
    stub = _stub([corner, *rows])
    return Sheet(
        printable(page.title) + PROJECTED * whole_page,
        [*[" " * width(stub[0])] * (height - 1), stub[0], "-" * width(stub[0]), *stub[1:]],
        [
            [
                *(right(line, size + 1) + " " for line in top),
                "-" * (size + 2),
                *(
                    right(figure, size + 1) + mark
                    for figure, mark in zip(figures, marks, strict=True)
                ),
            ]
            for top, size, (_, figures, marks) in zip(tops, widths, columns, strict=True)
        ],
        height + 1,
        [f"{PROJECTED} projected"] * bool(ahead.any())
        + [f"{MISSING} no figure"] * (not present.all()),
    )


def heading_lines(table: Table, room: int) -> list[str]:
    """What stands above a printed table or graph."""
    lines = wrap(full_title(table), room)
    lines += wrap(f"From {table.source}, printed {date.today().isoformat()}", room)
    return lines + (wrap(f"OUT OF DATE: {table.out_of_date}", room) if table.out_of_date else [])


def full_title(table: Table) -> str:
    needless = not table.unit or table.unit in table.title
    return table.title if needless else f"{table.title} ({table.unit})"


def legend(table: Table) -> list[str]:
    present = known(table.values)
    marks = [f"{PROJECTED} projected"] if (table.projected & present).any() else []
    gaps = any(np.isnan(page.values).any() for page in table.pages())
    return marks + [f"{MISSING} no figure; a total has none if one of its parts has none"] * gaps


def table_lines(table: Table, room: int = PAGE_WIDTH) -> Iterator[str]:
    """The whole table. Columns that do not fit continue below, under their headings."""
    yield from heading_lines(table, room)
    for page in table.pages():
        sheet, first = lay_out(table, page), 0
        while first < len(sheet.columns):
            yield ""
            if title := f"{sheet.title} (continued)".lstrip() if first else sheet.title:
                yield from wrap(title, room)
            columns = sheet.fitting(first, room)
            yield from (sheet.line(number, columns) for number in range(len(sheet.stub)))
            first = columns.stop
    if notes := [*legend(table), *table.notes]:
        yield ""
        yield from (line for note in notes for line in wrap(note, room))


def _has_years(axes: Sequence[Axis]) -> bool:
    return any(axis.name == "PERIOD" for axis in axes)


def _marked(axes: Sequence[Axis], ahead: Mask, present: Mask, axis: int) -> Mask:
    marked: Mask = (ahead == present).all(axis) & present.any(axis) & _has_years(axes)
    return marked


def _labels(axes: Sequence[Axis], headings: Sequence[Heading], projected: bool) -> list[str]:
    marked = [
        heading._replace(label=heading.label + PROJECTED)
        if projected and axis.name == "PERIOD"
        else heading
        for axis, heading in zip(axes, headings, strict=True)
    ]
    return [printable(label) for label in shown_labels(axes, marked)]


def _column_width(labels: list[str], figures: list[str]) -> int:
    words = [min(width(word), 2 * HEADING_WIDTH) for label in labels for word in label.split()]
    wrapped = [min(width(label), HEADING_WIDTH) for label in labels]
    return max(*map(width, figures), *words, *wrapped)


def _stacked(labels: list[list[str]], widths: list[int]) -> list[list[str]]:
    """Each column's labels wrapped, with those of one axis on the same lines."""
    tops: list[list[str]] = [[] for _ in labels]
    for tier in zip(*labels, strict=True):
        wrapped = [wrap(label, size) for label, size in zip(tier, widths, strict=True)]
        height = max(map(len, wrapped))
        for top, lines in zip(tops, wrapped, strict=True):
            top += [""] * (height - len(lines)) + lines
    return tops


def _stub(rows: list[list[str]]) -> list[str]:
    rows = [[shorten(label, WIDEST_STUB // len(row)) for label in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    return [
        "".join(left(label, size + 1) for label, size in zip(row, widths, strict=True))
        for row in rows
    ]
