"""Rows with no name that go on with the place above them, as a school's further classes do."""

import numpy as np

from engine.importing.figures.dimension_labels import DimensionLabels
from engine.importing.figures.sum_search import find_sums
from engine.importing.figures.sums import LabelledFigures
from engine.importing.layout.reading_labels import carried_down
from engine.importing.meaning.lexicon import Role
from labels.messages import plural


def carry_names_down(figures: LabelledFigures, labels: DimensionLabels) -> None:
    """With --sum, give each such row its place's name, unless it is a total."""
    blanks = [code for code in labels.codes_with(Role.LEVEL) if not labels.texts[code]]
    if not (blanks and figures.request.choices.adds_up and labels.labelling.is_in_column):
        return
    rows, is_blank = figures.entries.rows, np.isin(labels.codes, blanks)
    by_row = labels.codes[np.flatnonzero(np.diff(rows, prepend=-1))]
    if ((by_row[1:] == by_row[:-1]) & ~np.isin(by_row[1:], blanks)).any():
        return  # Names are written on every row, so a blank is a slip.

    is_counted = figures.details() & (figures.values > 0)
    keys = figures.cell_keys(labels)
    sums = find_sums(rows[is_counted], keys[is_counted], figures.values[is_counted])
    total_rows = [row for found in sums for row in found.totals.tolist()]
    goes_on = is_blank & ~np.isin(rows, total_rows)
    above = carried_down(labels.codes, ~goes_on)
    if (
        not goes_on.any()
        or np.isin(above[goes_on], [*blanks, *labels.codes_with(Role.TOTAL)]).any()
    ):
        return
    labels.labelling = labels.labelling.with_codes(above)
    for code in blanks:
        labels.roles[code] = Role.TOTAL
    note = plural(
        len(np.unique(rows[goes_on])),
        "{count:,} row with no name is taken for the place above it.",
        "{count:,} rows with no name are taken for the place above them.",
    )
    labels.notes.append(note)
