"""Finding the cell of the variable that each figure is for, and the levels that it must have."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from engine.arrays import Array, Integers, Mask, first_marked, known
from engine.editing.levels import fit_levels
from engine.importing.figures.bad_labels import bad_label
from engine.importing.figures.dimension_labels import CUT_SHORT, DimensionLabels
from engine.importing.figures.entries import Entries
from engine.importing.figures.school_grades import (
    NO_LEVEL,
    as_sources_number_them,
    could_be_any_level,
    place_grades,
)
from engine.importing.figures.sums import LabelledFigures
from engine.importing.layout.lacking_dimensions import no_column_for
from engine.importing.meaning.parsed_cells import EMPTY, SPREADSHEET_ERROR
from engine.importing.report import UrgentNote
from engine.importing.source.cells import Codes
from engine.refusal import BadItem, Refusal, refusing
from engine.store.projection import Projection, name_cell
from engine.store.school_levels import GRADE, LEVEL, beyond_duration
from labels import Dimension
from labels.messages import say


@dataclass(frozen=True)
class PlacedFigures:
    """Figures with their cells in the variable. The arrays are by figure."""

    entries: Entries
    dimensions: list[Dimension]  # As they must be to hold the figures.
    entry_numbers: Integers
    levels: Codes  # With a column for each dimension.
    positions: Integers  # In the variable's flattened array.
    values: Array

    def only(self, kept: Mask | Integers) -> Self:
        """Keep some of the figures."""
        return replace(
            self,
            entry_numbers=self.entry_numbers[kept],
            levels=self.levels[kept],
            positions=self.positions[kept],
            values=self.values[kept],
        )

    def cell_name(self, figure: int) -> str:
        """Name a figure's cell by its levels. Empty if the variable has only one cell."""
        return name_cell(self.dimensions, self.levels[figure].tolist())


def in_empty_levels(figures: LabelledFigures) -> Mask:
    """Mark the entries of a year, grade or age with no figure, which is no reason to make it."""
    has_value = known(figures.values)
    is_in_empty_level = np.zeros(len(has_value), bool)
    if has_value.all():
        return is_in_empty_level
    is_blank = figures.request.parsed.kinds[figures.entries.cell_codes] == EMPTY
    for labels in figures.dimensions:
        if not labels.dimension.is_numeric:
            continue
        is_unknown = np.array([span is None for span in labels.spans])
        is_current = np.array(
            [span is not None and span.first in labels.dimension.levels for span in labels.spans]
        )
        keeps_level = has_value | is_unknown[labels.codes] | (is_blank & is_current[labels.codes])
        numbers, count = labels.level_numbers()
        is_in_empty_level |= (np.bincount(numbers, keeps_level, count) == 0)[numbers]
    return is_in_empty_level


def place_figures(file: Projection, figures: LabelledFigures, is_used: Mask) -> PlacedFigures:
    """Find the cells of the used entries, from their labels, from --at, or as the only level."""
    request, variable = figures.request, figures.request.variable
    labels_by_name = {labels.dimension.name: labels for labels in figures.dimensions}
    may_add = request.choices.add_levels
    dimensions = []
    levels = np.empty((int(is_used.sum()), len(variable.dimensions)), np.int32, order="F")
    for axis, dimension in enumerate(file.dimensions_of(variable)):
        name = dimension.name
        if request.lexicon.has_grades_in_levels and name == GRADE:
            dimension = as_sources_number_them(dimension)
        if name in labels_by_name:
            dimension, levels[:, axis] = _fit_labels(
                file, labels_by_name[name], figures.entries, is_used, may_add=may_add
            )
        elif name in request.given_levels:
            dimension, levels[:, axis] = _fit_given_level(
                file, dimension, request.given_levels[name], may_add=may_add
            )
        else:
            levels[:, axis] = dimension.start
        dimensions.append(dimension)
    if request.lexicon.has_grades_in_levels:
        has_levels = (
            LEVEL in (*labels_by_name, *request.given_levels) or file.dimensions[LEVEL].count == 1
        )
        _place_in_levels(file, figures, is_used, dimensions, levels, has_levels=has_levels)
    file.check_size(
        variable.name, [dimension.count for dimension in dimensions], variable.dimensions
    )
    return PlacedFigures(
        entries=figures.entries,
        dimensions=dimensions,
        entry_numbers=np.flatnonzero(is_used),
        levels=levels,
        positions=_flat_positions(dimensions, levels),
        values=figures.values if is_used.all() else figures.values[is_used],
    )


def _place_in_levels(
    file: Projection,
    figures: LabelledFigures,
    is_used: Mask,
    dimensions: list[Dimension],
    levels: Codes,
    *,
    has_levels: bool,
) -> None:
    """Count the grades from 1 within each level. This changes `levels` and `dimensions`."""
    variable, entries = figures.request.variable, figures.entries
    level_axis, grade_axis = (variable.dimensions.index(name) for name in (LEVEL, GRADE))
    numbers = levels[:, grade_axis]
    if not has_levels and could_be_any_level(file, numbers):
        raise no_column_for(dimensions[level_axis], entries.layouts[0], figures.request)
    given = levels[:, level_axis] if has_levels else np.full_like(numbers, NO_LEVEL)
    has_figure = np.abs(figures.values[is_used]) > 0
    try:
        placed = place_grades(file, dimensions[level_axis], given, numbers)
        levels[:, level_axis], levels[:, grade_axis] = placed.levels, placed.grades
        is_beyond = beyond_duration(variable, levels, file.durations())
        is_beyond |= placed.grades > file.dimensions[GRADE].highest
        if (figure := first_marked(is_beyond & has_figure)) is not None:
            cause = say(
                "{level} has no grade {grade}. If it lasts longer, raise DURATION",
                level=dimensions[level_axis].label(int(placed.levels[figure])),
                grade=int(placed.grades[figure]),
            )
            raise BadItem(figure, cause)
        with refusing():
            dimensions[grade_axis] = file.dimensions[GRADE].covering([int(placed.grades.max())])
    except BadItem as error:
        place = entries.place(int(np.flatnonzero(is_used)[error.position]))
        raise Refusal(say("{place}: {cause}.", place=place, cause=error)) from None
    for labels in figures.dimensions:
        if labels.dimension.name == GRADE:
            labels.notes += map(UrgentNote, placed.notes)


def _flat_positions(dimensions: Sequence[Dimension], levels: Codes) -> Integers:
    positions = np.zeros(len(levels), np.int64)
    for dimension, its_levels in zip(dimensions, levels.T, strict=True):
        positions *= dimension.count
        steps = its_levels - dimension.start
        positions += steps if dimension.increment == 1 else steps // dimension.increment
    return positions


def _fit_given_level(
    file: Projection, dimension: Dimension, text: str, *, may_add: bool
) -> tuple[Dimension, int]:
    """Return the dimension as it must be, and the level that --at gives."""
    with refusing(f"--at {dimension.name}={text}"):
        fitted = fit_levels(file, dimension, [text], add=may_add, adopt=False)
    return fitted.dimension, fitted.levels[0]


def _fit_labels(
    file: Projection, labels: DimensionLabels, entries: Entries, is_used: Mask, *, may_add: bool
) -> tuple[Dimension, Codes]:
    """Return the dimension as it must be, and the level of each entry that is used."""
    used_codes = labels.codes if is_used.all() else labels.codes[is_used]
    is_present = np.zeros(len(labels.texts), bool)
    is_present[used_codes] = True
    present = np.flatnonzero(is_present).tolist()
    texts = [labels.texts[code] for code in present]
    found = [span.first if (span := labels.spans[code]) else None for code in present]
    try:
        _check_names(texts, found, is_in_print=entries.source.is_fixed_width)
        fitted = fit_levels(file, labels.dimension, texts, add=may_add, adopt=True, found=found)
    except BadItem as error:
        raise bad_label(labels, present[error.position], error, entries, is_used) from None
    level_by_code = np.zeros(len(labels.texts), np.int32)
    level_by_code[present] = fitted.levels
    return fitted.dimension, level_by_code[used_codes]


def _check_names(texts: list[str], levels: list[int | None], *, is_in_print: bool) -> None:
    """Raise BadItem for a label that only stands in for a name."""
    for position, (text, level) in enumerate(zip(texts, levels, strict=True)):
        if level is None and is_in_print and text.endswith(CUT_SHORT):
            cause = say("{text!r} was cut short in print. Import the CSV or workbook", text=text)
            raise BadItem(position, cause)
        if level is None and SPREADSHEET_ERROR.fullmatch(text):
            cause = say("{text!r} is an error in place of a label. Mend its formula", text=text)
            raise BadItem(position, cause)
