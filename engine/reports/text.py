"""One page of a table in columns of text, for the screen and for paper. No digit is ever cut."""

from typing import NamedTuple

from engine.reports.table import Page, Table
from engine.reports.wording import worded
from labels.text import left, right, shorten, width, wrap

WIDEST_STUB = 44
WIDEST_TEXT = 34
HEADING_WIDTH = 9  # Longer headings wrap.


class Sheet(NamedTuple):
    """A page in columns. Each is a list of lines of one width: the heading, a rule, the rows."""

    title: str
    stub: list[str]
    columns: list[list[str]]
    heading_height: int
    legend: list[str]
    together: int  # Columns that are compared with each other, and are best not parted.

    def fitting(self, first: int, room: int) -> range:
        """The columns from `first` that fit beside the stub. There is always one."""
        room -= width(self.stub[0]) + width(self.columns[first][0])
        last = first + 1
        while last < len(self.columns) and (room := room - width(self.columns[last][0])) >= 0:
            last += 1
        whole = last - last % self.together
        return range(first, whole if whole > first else last)

    def line(self, number: int, columns: range) -> str:
        return (self.stub[number] + "".join(self.columns[at][number] for at in columns)).rstrip()


def lay_out(table: Table, page: Page, room: int) -> Sheet:
    """Labels give way to figures, so that the stub and any one column fit in `room`."""
    words = worded(table, page)
    figures = words.figures
    if table.texts:
        longest = max(WIDEST_TEXT, room - WIDEST_STUB if len(figures) > 1 else room * 2 // 3)
        figures = [[shorten(figure, longest) for figure in column] for column in figures]
    widths = [_column_width(*column) for column in zip(words.tops, figures, strict=True)]
    tops = _stacked(words.tops, widths)
    stub = _stub([words.corner, *words.rows], min(WIDEST_STUB, room - max(widths) - 2))
    height, edge = len(tops[0]), width(stub[0])
    columns = [
        [
            *(right(line, size + 1) + " " for line in top),
            "-" * (size + 2),
            *(right(text, size + 1) + (mark or " ") for text, mark in zip(*cells, strict=True)),
        ]
        for top, size, *cells in zip(tops, widths, figures, words.marks, strict=True)
    ]
    compared = table.column_axes and table.column_axes[-1].name == "FILE"
    together = len(table.column_axes[-1].headings) if compared else 1
    stub = [*[" " * edge] * (height - 1), stub[0], "-" * edge, *stub[1:]]
    return Sheet(words.title, stub, columns, height + 1, words.legend, together)


def _column_width(labels: list[str], figures: list[str]) -> int:
    words = [min(width(word), 2 * HEADING_WIDTH + 2) for label in labels for word in label.split()]
    wrapped = [min(width(label), max(HEADING_WIDTH, width(label) // 4)) for label in labels]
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


def _stub(rows: list[list[str]], room: int) -> list[str]:
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    while widths and sum(widths) + len(widths) > room and max(widths) > 4:
        widths[widths.index(max(widths))] -= 1
    return [
        "".join(left(shorten(label, n), n + 1) for label, n in zip(row, widths, strict=True))
        for row in rows
    ]
