"""One figure for each cell: adding up several, over columns that are named."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Integers, Mask, known
from engine.importing.choices import ROWS, SECTIONS, Choices
from engine.importing.figures.dimension_labels import DimensionLabels
from engine.importing.figures.duplicates import first_duplicate, name_duplicates, which_duplicate
from engine.importing.figures.placing import PlacedFigures
from engine.importing.layout.labelling import Labelling
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.parsed_cells import MISSING_MARK
from engine.importing.questions import Answer, answer, ask
from engine.importing.report import UrgentNote
from engine.importing.source.cells import Codes
from labels.messages import listing, plural, say, sentences

RARE = 0.1  # Of the figures. With fewer rows that nothing tells apart, they may be slips.


class AddedUp(NamedTuple):
    """The figures, one for each cell, and how they came about."""

    placed: PlacedFigures
    notes: list[str]
    lost_entries: Integers  # Those in a sum that is missing.
    has_added: bool  # Whether --sum had anything to do.


def one_figure_a_cell(
    placed: PlacedFigures, dimensions: Sequence[DimensionLabels], request: ImportRequest
) -> AddedUp:
    """Add up the figures of each cell, if the user or the labels say so. Otherwise ask."""
    pair = first_duplicate(placed.positions)
    if pair is None:
        _check_guessed_places(dimensions, request)
        return AddedUp(placed, [], placed.entry_numbers[:0], has_added=False)
    keys = placed.positions
    for labels in dimensions:
        if labels.joins_labels:  # Those share a cell, and are duplicates only under one label.
            keys = _told_apart(keys, labels.codes[placed.entry_numbers])
            pair = first_duplicate(keys)
    if pair is None:
        return _added_up(placed, request, over=[])
    if not request.choices.adds_up:
        raise which_duplicate(placed, pair, request)
    if not request.variable.is_count:
        message = say(
            "{variable} cannot be added up. Leave out --sum, and give one row for each cell.",
            variable=request.variable.name,
        )
        choices = request.choices
        raise ask(message, Answer("", drops=Choices(sum=True, sum_over=choices.sum_over)))
    over, notes = _summed_over(placed, keys, dimensions, request)
    added = _added_up(placed, request, over)
    return added._replace(notes=added.notes + notes)


def _told_apart(keys: Integers, codes: Codes) -> Integers:
    """Make keys that differ where the old ones or the codes do."""
    _, finer = np.unique(keys * (int(codes.max()) + 1) + codes, return_inverse=True)
    return finer


def _summed_over(
    placed: PlacedFigures,
    keys: Integers,
    dimensions: Sequence[DimensionLabels],
    request: ImportRequest,
) -> tuple[list[str], list[str]]:
    """Name what tells apart the figures of a cell. Ask about any others. Return notes too."""
    entries = placed.entries
    others = [
        labelling
        for labelling in entries.others_by_entry()
        if request.may_sum_over(labelling.name)
        or _is_plainly_summed(labelling, dimensions, request)
    ]
    others.sort(key=lambda labelling: not request.may_sum_over(labelling.name))
    sexes_and_ages = [
        each.labelling for each in dimensions if each.dimension.kind in ("sex", "age")
    ]
    over = []
    keys = _told_apart(keys, np.zeros(len(keys), np.int32))
    by_column = entries.by_column()._replace(codes=entries.columns)
    for labelling in (*others, *sexes_and_ages, by_column):
        finer = _told_apart(keys, labelling.codes[placed.entry_numbers])
        if finer.max() > keys.max():
            keys = finer
            over.append(labelling.where)
    if (pair := first_duplicate(keys)) is None:
        return list(dict.fromkeys(over)), []

    one, other = placed.entry_numbers[list(pair)].tolist()
    first, second = entries.locate(one), entries.locate(other)
    rows = entries.rows[[one, other]]
    are_told_apart = any(len(set(each.codes[rows])) > 1 for each in entries.other_labellings)
    is_copy = np.array_equal(first.sheet.codes[first.row], second.sheet.codes[second.row])
    are_rare = len(keys) - keys.max() - 1 <= max(RARE * len(keys), len(first.layout.columns))
    earlier = request.choices.remembered
    is_slip = bool(over) and ((is_copy and are_rare) or bool(earlier and earlier.sum))
    is_slip |= any(_are_in_two_sections(labels, one, other) for labels in dimensions)
    may_add = request.may_sum_over(ROWS) or (request.choices.sum and not is_slip)
    if are_told_apart or not may_add:
        raise which_duplicate(placed, pair, request)
    note = sentences(
        "Rows that no column tells apart were added up.", name_duplicates(placed, pair, request)
    )
    return [*dict.fromkeys(over), "rows with the same labels"], [UrgentNote(note)] if over else []


def _are_in_two_sections(labels: DimensionLabels, one: int, other: int) -> bool:
    """Tell whether two entries have a place's name from two sections. It may then be no place."""
    if labels.dimension.kind != "named" or labels.labelling.name != SECTIONS:
        return False
    first, last = sorted((one, other))
    return bool((labels.codes[first:last] != labels.codes[first]).any())


def _is_plainly_summed(
    labelling: Labelling, dimensions: Sequence[DimensionLabels], request: ImportRequest
) -> bool:
    """Tell whether --sum alone covers some labels. It does not if they could well be levels."""
    if not request.choices.sum:
        return False
    if labelling.is_breakdown(request.lexicon):
        return True
    return not labelling.is_guessed and not any(map(_has_guessed_places, dimensions))


def _has_guessed_places(labels: DimensionLabels) -> bool:
    return labels.labelling.is_guessed and labels.dimension.count == 1


def _check_guessed_places(dimensions: Sequence[DimensionLabels], request: ImportRequest) -> None:
    """Ask whether --sum was meant for a column that was only guessed to hold places."""
    for labels in dimensions:
        labelling, dimension = labels.labelling, labels.dimension
        if request.choices.sum and _has_guessed_places(labels):
            message = say(
                "{source}: {place} could be {dimension}, and then --sum has nothing to add up. Say "
                "which it is.",
                source=request.source.name,
                place=labelling.where,
                dimension=dimension.name,
            )
            raise ask(
                message,
                answer("add up over it", sum_over=[labelling.name]),
                answer("they are its levels", columns={dimension.name: labelling.name}),
            )


def _added_up(placed: PlacedFigures, request: ImportRequest, over: list[str]) -> AddedUp:
    """Add up each cell's figures. A blank adds nothing, but a mark for no figure spoils the sum."""
    _, first_figures, cell_of_figure = np.unique(
        placed.positions, return_index=True, return_inverse=True
    )
    codes = placed.entries.cell_codes[placed.entry_numbers]
    is_mark: Mask = request.parsed.kinds[codes] == MISSING_MARK
    sums = np.asarray(np.bincount(cell_of_figure, np.nan_to_num(placed.values)), float)
    if not request.variable.is_count:  # Single ages into their group: the mean of them all.
        sums = sums / np.bincount(cell_of_figure)
        is_mark = np.isnan(placed.values)
    part_counts = np.bincount(cell_of_figure, known(placed.values))
    has_mark = np.bincount(cell_of_figure, is_mark) > 0

    notes = []
    if over:
        notes.append(
            say(
                "Added up {figures} into {cells}, over {columns}.",
                figures=plural(int(part_counts.sum()), "{count:,} figure", "{count:,} figures"),
                cells=plural(len(first_figures), "{count:,} cell", "{count:,} cells"),
                columns=listing(over),
            )
        )
    if spoilt := int((has_mark & (part_counts > 0)).sum()):
        mark = request.source.text(codes[is_mark][0])
        left_out = plural(
            spoilt,
            "Left out {count:,} sum of which a part is missing.",
            "Left out {count:,} sums of which a part is missing.",
        )
        advice = say("If a mark means none, use --label {example!r}.", example=f"{mark}=0")
        notes.append(UrgentNote(sentences(left_out, advice if mark else "")))
    values = np.where(has_mark | (part_counts == 0), np.nan, sums)
    lost_entries = placed.entry_numbers[has_mark[cell_of_figure]]
    return AddedUp(
        replace(placed.only(first_figures), values=values), notes, lost_entries, bool(over)
    )
