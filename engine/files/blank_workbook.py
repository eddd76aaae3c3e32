"""A blank workbook for a school to fill in. It imports with no questions."""

import io
import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from engine.editing.levels import by_dimension, current_level, fit_levels
from engine.files.output import StrPath, output_path, source_line, writing, wrong_ending
from engine.files.temporary import new_workbook
from engine.refusal import Refusal, refusing
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension
from labels.messages import plural, say, sentences
from labels.text import printable, width

ENDINGS = (".xlsx",)
MOST_CELLS = 2_000_000
MOST_ROWS = 1_000_000
LONGEST_ERROR_MESSAGE = 255  # Excel's limit.
NARROWEST_COLUMN = 11
WIDEST_COLUMN = 50
HEADING_ROW = 4
FIRST_BOX_ROW = HEADING_ROW + 1
KINDS_FOR_COLUMNS = ("numbered", "time", "age")  # The best suited first.


class BlankLayout(NamedTuple):
    """The labels around the boxes. There is a row for every combination of the row labels."""

    row_labels: Mapping[str, list[str]]  # Of each dimension that runs down, by its heading.
    column_labels: list[str]

    @property
    def row_count(self) -> int:
        return math.prod(len(labels) for labels in self.row_labels.values())

    @property
    def box_count(self) -> int:
        return self.row_count * len(self.column_labels)


def write_blank(
    file: Projection, name: str, out: StrPath, at: Mapping[str, str], *, overwrite: bool
) -> str:
    """Write a workbook with a box for each cell of a variable. Return what to tell the user.

    `at` keeps one level of a dimension, or FIRST..LAST.
    """
    variable = file.variable(name)
    path = output_path(out, ENDINGS)
    if path.suffix.lower() not in ENDINGS:
        raise wrong_ending(path, ENDINGS)
    layout = _layout(file, variable, at)
    if layout.row_count > MOST_ROWS or layout.box_count > MOST_CELLS:
        raise Refusal(
            say(
                "The workbook would have {cells:,} cells to fill in. Make it for one year "
                "or one region, with --at DIM=LEVEL.",
                cells=layout.box_count,
            )
        )
    data = io.BytesIO()
    with new_workbook(data) as book:
        _add_sheet(book, variable, file.path.name, layout)
    with writing(path, overwrite=overwrite) as stream:
        stream.buffer.write(data.getvalue())
    return plural(
        layout.box_count,
        "Wrote {path}, with {count:,} cell of {variable} to fill in.",
        "Wrote {path}, with {count:,} cells of {variable} to fill in.",
        path=path,
        variable=variable.name,
    )


def _layout(file: Projection, variable: Variable, at: Mapping[str, str]) -> BlankLayout:
    """Run one dimension across, if one suits, and the others down."""
    chosen = by_dimension(file, variable, at)
    labels = {
        dimension: _labels(file, dimension, chosen.get(dimension.name))
        for dimension in file.dimensions_of(variable)
        if dimension.count > 1 or dimension.kind == "time" or dimension.name in chosen
    }
    across = _dimension_across(labels)
    down = [dimension for dimension in labels if dimension != across]
    row_labels = {dimension.description: labels[dimension] for dimension in down}
    if len(row_labels) < len(down):  # Two of them have the same description.
        row_labels = {dimension.name: labels[dimension] for dimension in down}
    return BlankLayout(row_labels, labels[across] if across else [variable.name])


def _dimension_across(labels: Mapping[Dimension, list[str]]) -> Dimension | None:
    """Choose the dimension for the columns. A dimension that is alone runs down."""
    if len(labels) > 1:
        for kind in KINDS_FOR_COLUMNS:
            for dimension in labels:
                if dimension.kind == kind and len(labels[dimension]) > 1:
                    return dimension
    return None


def _labels(file: Projection, dimension: Dimension, choice: str | None) -> list[str]:
    """Label the levels that the user chose, or all. Years and ages need not be in the file yet."""
    levels: Sequence[int]
    if choice is None:
        levels = dimension.levels
    elif dimension.is_numeric:
        with refusing(f"--at {dimension.name}={choice}"):
            dimension, ends = fit_levels(
                file, dimension, choice.split("..", 1), add=False, adopt=False
            )
        levels = range(min(ends), max(ends) + 1, dimension.increment)
    else:
        levels = [current_level(dimension, choice)]
    labels = [dimension.label(level) for level in levels]
    if dimension.kind in ("age", "numbered"):  # A bare number would not say what it counts.
        name = dimension.name.capitalize()
        return [f"{name} {label}" if label.isdigit() else label for label in labels]
    return labels


def _add_sheet(book: Any, variable: Variable, source: str, layout: BlankLayout) -> None:
    sheet = book.add_worksheet("Data")
    _write_title(book, sheet, variable, source)
    _write_headings(book, sheet, layout)
    _write_boxes(book, sheet, variable, layout)
    sheet.freeze_panes(FIRST_BOX_ROW, len(layout.row_labels))
    sheet.repeat_rows(HEADING_ROW)
    sheet.fit_to_pages(1, 0)  # One page wide, and as long as it takes.
    sheet.protect(options={"format_columns": True})  # No password: it only stops slips.


def _write_title(book: Any, sheet: Any, variable: Variable, source: str) -> None:
    """Write the title, the source and the instructions."""
    title = variable.description or variable.name
    if variable.unit:
        title = f"{title} ({variable.unit})"
    note = "Note: fill in the boxes, and leave empty what is not known."
    if not variable.is_text:
        note = sentences(note, "Enter 0 for none.")
    sheet.write_string(0, 0, printable(title), book.add_format({"bold": True, "font_size": 13}))
    sheet.write_string(1, 0, printable(source_line(source)))
    sheet.write_string(2, 0, note)


def _write_headings(book: Any, sheet: Any, layout: BlankLayout) -> None:
    """Write the row of headings, and make each column wide enough for its labels."""
    for column, heading in enumerate((*layout.row_labels, *layout.column_labels)):
        align = "left" if column < len(layout.row_labels) else "right"
        heading_format = book.add_format({"bold": True, "bottom": 1, "align": align})
        sheet.write_string(HEADING_ROW, column, heading, heading_format)
        longest = max(map(width, (heading, *layout.row_labels.get(heading, ()))))
        sheet.set_column(column, column, min(max(longest + 2, NARROWEST_COLUMN), WIDEST_COLUMN))


def _write_boxes(book: Any, sheet: Any, variable: Variable, layout: BlankLayout) -> None:
    """Write each row's labels, and its empty boxes, which are the only cells not locked."""
    box = book.add_format({"border": 1, "locked": False, "num_format": _number_format(variable)})
    first_column = len(layout.row_labels)
    for row, labels in enumerate(product(*layout.row_labels.values()), FIRST_BOX_ROW):
        for column, label in enumerate(labels):
            sheet.write_string(row, column, label)
        sheet.write_row(row, first_column, [None] * len(layout.column_labels), box)
    if rule := _validation_rule(variable):
        last_row = FIRST_BOX_ROW + layout.row_count - 1
        last_column = first_column + len(layout.column_labels) - 1
        sheet.data_validation(FIRST_BOX_ROW, first_column, last_row, last_column, rule)


def _number_format(variable: Variable) -> str:
    if variable.is_text:
        return "@"  # Excel's format for text.
    return "0.0#%" if variable.is_rate else "General"


def _validation_rule(variable: Variable) -> dict[str, object] | None:
    """Make the rule by which a spreadsheet refuses a wrong entry. Free text has none."""
    if variable.is_text and not variable.choices:
        return None
    message = variable.entry_rule()[:LONGEST_ERROR_MESSAGE]
    if variable.is_text:
        return {"validate": "list", "source": list(variable.choices), "error_message": message}
    return {
        "validate": "integer" if variable.type == "integer" else "decimal",
        "criteria": "between",
        "minimum": variable.minimum,
        "maximum": variable.maximum,
        "error_message": message,
    }
