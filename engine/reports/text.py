"""One page of a table in columns of text, for the screen and for paper. No digit is ever cut."""

from typing import NamedTuple

from engine.reports.library import FILE
from engine.reports.table import Table, TablePage
from engine.reports.wording import page_text
from labels.text import align_left, align_right, shorten, width, wrap

WIDEST_ROW_LABELS = 44  # All the labels of a row together.
NARROWEST_ROW_LABEL = 4
LEAST_ROOM_FOR_TEXT = 34  # A text variable's value is never shortened to less.
HEADING_WIDTH = 9  # Longer headings wrap.
HEADING_LINES = 4  # A heading that would take more lines than about this widens its column.
WIDEST_HEADING_WORD = 20  # A longer word is broken.
COLUMN_PADDING = 2  # A space before each figure, and its mark or a space after it.


class LaidOutPage(NamedTuple):
    """A page in columns. Each is a list of lines of one width: the heading, a rule, the rows."""

    title: str
    stub: list[str]  # The column of row labels.
    columns: list[list[str]]
    heading_height: int  # With the rule.
    legend: list[str]
    columns_together: int  # So many are compared with each other, and are best not parted.

    def fitting(self, first: int, room: int) -> range:
        """Find the columns from `first` that fit beside the row labels. There is always one."""
        used = width(self.stub[0]) + width(self.columns[first][0])
        stop = first + 1
        while stop < len(self.columns):
            used += width(self.columns[stop][0])
            if used > room:
                break
            stop += 1
        end_of_group = stop - stop % self.columns_together
        return range(first, end_of_group if end_of_group > first else stop)

    def line(self, number: int, columns: range) -> str:
        """Join one line of the row labels and of these columns."""
        cells = "".join(self.columns[column][number] for column in columns)
        return (self.stub[number] + cells).rstrip()


def lay_out(table: Table, page: TablePage, room: int) -> LaidOutPage:
    """Set a page in columns. Row labels are shortened until they and any one column fit `room`."""
    text = page_text(table, page)
    figures = _shortened_texts(text.figures, room) if table.texts else text.figures
    widths = list(map(_column_width, text.column_labels, figures))
    headings = _wrapped_headings(text.column_labels, widths)
    columns = list(map(_column_lines, headings, figures, text.marks, widths))

    label_room = min(WIDEST_ROW_LABELS, room - max(widths) - COLUMN_PADDING)
    titles, *row_labels = _aligned_row_labels([text.row_titles, *text.row_labels], label_room)
    heading_lines = len(headings[0])
    above_titles = [" " * width(titles)] * (heading_lines - 1)
    return LaidOutPage(
        title=text.title,
        stub=[*above_titles, titles, "-" * width(titles), *row_labels],
        columns=columns,
        heading_height=heading_lines + 1,
        legend=text.legend,
        columns_together=columns_compared(table),
    )


def _shortened_texts(columns: list[list[str]], room: int) -> list[list[str]]:
    """Shorten the values of text variables, so that they leave room for the row labels."""
    available = room - WIDEST_ROW_LABELS if len(columns) > 1 else room * 2 // 3
    longest = max(LEAST_ROOM_FOR_TEXT, available)
    return [[shorten(text, longest) for text in column] for column in columns]


def _column_width(labels: list[str], figures: list[str]) -> int:
    """Find the width that a column's figures and its wrapped labels need."""
    needs = [width(figure) for figure in figures]
    for label in labels:
        needs += [min(width(word), WIDEST_HEADING_WORD) for word in label.split()]
        wrapped_width = max(HEADING_WIDTH, width(label) // HEADING_LINES)
        needs.append(min(width(label), wrapped_width))
    return max(needs)


def _wrapped_headings(column_labels: list[list[str]], widths: list[int]) -> list[list[str]]:
    """Wrap each column's labels, with those of one axis ending on the same line."""
    headings: list[list[str]] = [[] for _ in column_labels]
    for axis_labels in zip(*column_labels, strict=True):
        wrapped = [wrap(label, size) for label, size in zip(axis_labels, widths, strict=True)]
        height = max(map(len, wrapped))
        for heading, lines in zip(headings, wrapped, strict=True):
            heading.extend([""] * (height - len(lines)))
            heading.extend(lines)
    return headings


def _column_lines(heading: list[str], figures: list[str], marks: list[str], size: int) -> list[str]:
    lines = [align_right(line, size + 1) + " " for line in heading]
    lines.append("-" * (size + COLUMN_PADDING))
    for figure, mark in zip(figures, marks, strict=True):
        lines.append(align_right(figure, size + 1) + (mark or " "))
    return lines


def _aligned_row_labels(rows: list[list[str]], room: int) -> list[str]:
    """Set the labels of each row side by side, shortening the widest until they fit."""
    widths = [max(map(width, labels)) for labels in zip(*rows, strict=True)]
    spaces = len(widths)
    while widths and sum(widths) + spaces > room and max(widths) > NARROWEST_ROW_LABEL:
        widths[widths.index(max(widths))] -= 1
    return [
        "".join(
            align_left(shorten(label, size), size + 1)
            for label, size in zip(row, widths, strict=True)
        )
        for row in rows
    ]


def columns_compared(table: Table) -> int:
    """Count the neighbouring columns that show one figure for each file."""
    if table.column_axes and table.column_axes[-1].name == FILE:
        return len(table.column_axes[-1].headings)
    return 1
