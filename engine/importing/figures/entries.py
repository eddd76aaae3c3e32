"""The figures of all the tables in one list, each with its labels and its place in the source."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from engine.arrays import Mask
from engine.importing.choices import HEADINGS
from engine.importing.layout.columns import SourceColumn
from engine.importing.layout.labelling import Labelling
from engine.importing.layout.table_layout import TableLayout
from engine.importing.meaning.lexicon import Label
from engine.importing.source.cells import Codes, Source, SourceSheet
from engine.importing.source.fixed_width import PRINTED_BY_US
from labels.messages import say


class EntryLocation(NamedTuple):
    """Where a figure stands in the source."""

    layout: TableLayout
    row: int  # In its sheet.
    column: SourceColumn

    @property
    def sheet(self) -> SourceSheet:
        return self.layout.table.sheet

    @property
    def row_number(self) -> int:
        """Its row, as a person would find it."""
        return int(self.sheet.row_numbers[self.row])


@dataclass(frozen=True)
class Entries:
    """One entry for each cell among the figures, row by row. The arrays are by entry.

    The rows of all the layouts are numbered through, and so are their columns of figures.
    """

    source: Source
    layouts: Sequence[TableLayout]
    labellings: dict[str, Labelling]  # By dimension, with a code for each entry.
    other_labellings: list[Labelling]  # With a code for each row.
    cell_codes: Codes
    rows: Codes
    columns: Codes
    unused_indicators: tuple[str, ...] = ()  # Those that were passed over for the variable's own.

    def __len__(self) -> int:
        return len(self.cell_codes)

    @property
    def is_our_printout(self) -> bool:
        """Whether the source is a table that this program printed."""
        return any(map(PRINTED_BY_US.search, self.layouts[0].titles))

    @property
    def is_our_own(self) -> bool:
        """Whether the source is one of our printouts or exports, whose labels are all levels."""
        layout = self.layouts[0]
        headings = {column.title for column in (*layout.label_columns, *layout.columns)}
        is_export = headings == {*(name.lower() for name in layout.labellings), "value"}
        return self.is_our_printout or (is_export and len(layout.labellings) > 2)

    def only(self, is_kept: Mask) -> Self:
        """Keep the marked entries."""
        labellings = {
            name: labelling.with_codes(labelling.codes[is_kept]).compacted()
            for name, labelling in self.labellings.items()
        }
        return replace(
            self,
            labellings=labellings,
            cell_codes=self.cell_codes[is_kept],
            rows=self.rows[is_kept],
            columns=self.columns[is_kept],
        )

    def by_entry(self, labelling: Labelling) -> Labelling:
        """Give one of `other_labellings` a code for each entry."""
        return labelling.with_codes(labelling.codes[self.rows]).compacted()

    def others_by_entry(self) -> Iterator[Labelling]:
        """Give each of `other_labellings` a code for each entry, one at a time to save memory."""
        return map(self.by_entry, self.other_labellings)

    def by_column(self) -> Labelling:
        """Label each entry with the heading of its column."""
        labels = [Label(column.heading) for layout in self.layouts for column in layout.columns]
        return _end_to_end([Labelling(HEADINGS, "the headings", labels, self.columns)])

    def locate(self, entry: int) -> EntryLocation:
        row, column = int(self.rows[entry]), int(self.columns[entry])
        for layout in self.layouts:
            if row < len(layout.table.rows):
                break
            row -= len(layout.table.rows)
            column -= len(layout.columns)
        return EntryLocation(layout, int(layout.table.rows[row]), layout.columns[column])

    def place(self, entry: int) -> str:
        """Name the place of a figure in full, for a refusal."""
        location = self.locate(entry)
        return f"{self.source.place(location.sheet, location.row)}, {location.column.where}"

    def place_of_label(self, entry: int, dimension: str) -> str:
        """Name the place of a figure's label in full, for a refusal."""
        location = self.locate(entry)
        labelling = location.layout.labellings.get(dimension)
        if labelling is None:
            return self.place(entry)
        if labelling.is_across:
            headings = self.source.place(location.sheet, location.layout.table.tiers[-1])
            return say("{place}, column {letter}", place=headings, letter=location.column.letter)
        return f"{self.source.place(location.sheet, location.row)}, {labelling.where}"

    def address(self, entry: int) -> str:
        """Name the place of a figure in few letters, for a note."""
        location = self.locate(entry)
        number = location.row_number
        if self.source.is_workbook:
            cell = f"{location.column.letter}{number}"
            has_one_sheet = all(layout.table.sheet is location.sheet for layout in self.layouts)
            return cell if has_one_sheet else f"{location.sheet.name}!{cell}"
        if self.source.is_text_file:
            row = say("line {number}", number=number)
        else:
            row = say("row {number}", number=number)
        return f"{row}, {location.column.heading!r}" if len(location.layout.columns) > 1 else row


def list_entries(source: Source, layouts: Sequence[TableLayout]) -> Entries:
    """List the figures of some tables, with the labels of the dimensions that all of them have."""
    shared = [
        name
        for name in layouts[0].labellings
        if all(name in layout.labellings for layout in layouts)
    ]
    labellings = {
        name: _end_to_end([_for_each_entry(layout, name) for layout in layouts]) for name in shared
    }
    cell_codes, rows, columns = [], [], []
    first_row = first_column = 0
    for layout in layouts:
        height, width = len(layout.table.rows), len(layout.columns)
        cell_codes.append(np.stack([column.codes for column in layout.columns], axis=1).ravel())
        rows.append(np.repeat(np.arange(first_row, first_row + height, dtype=np.int32), width))
        columns.append(
            np.tile(np.arange(first_column, first_column + width, dtype=np.int32), height)
        )
        first_row += height
        first_column += width
    return Entries(
        source=source,
        layouts=layouts,
        labellings=labellings,
        other_labellings=_other_labellings(layouts),
        cell_codes=np.concatenate(cell_codes),
        rows=np.concatenate(rows),
        columns=np.concatenate(columns),
    )


def _for_each_entry(layout: TableLayout, dimension: str) -> Labelling:
    """Spread a dimension's labels from the rows or the columns of a table to all its figures."""
    labelling = layout.labellings[dimension]
    if labelling.is_across:
        return labelling.with_codes(np.tile(labelling.codes, len(layout.table.rows)))
    if len(layout.columns) == 1:
        return labelling
    return labelling.with_codes(np.repeat(labelling.codes, len(layout.columns)))


def _other_labellings(layouts: Sequence[TableLayout]) -> list[Labelling]:
    """Join the tables' other labels by name. They are blank in a table that lacks them."""
    by_table = [
        {labelling.name: labelling for labelling in layout.other_labellings} for layout in layouts
    ]
    examples = {name: labelling for own in by_table for name, labelling in own.items()}
    joined = []
    for name, example in examples.items():
        parts = []
        for layout, own in zip(layouts, by_table, strict=True):
            blank_codes = np.zeros(len(layout.table.rows), np.int32)
            parts.append(own.get(name, example._replace(labels=[Label("")], codes=blank_codes)))
        joined.append(_end_to_end(parts))
    return joined


def _end_to_end(parts: list[Labelling]) -> Labelling:
    """Join the labellings of several tables, with one code for equal labels."""
    if len(parts) == 1 and len(set(parts[0].labels)) == len(parts[0].labels):
        return parts[0].compacted()
    code_of: dict[Label, int] = {}
    codes = []
    for part in parts:
        new_codes = [code_of.setdefault(label, len(code_of)) for label in part.labels]
        codes.append(np.array(new_codes, np.int32)[part.codes])
    return parts[0]._replace(labels=list(code_of), codes=np.concatenate(codes)).compacted()
