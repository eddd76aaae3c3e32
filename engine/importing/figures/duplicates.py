"""One figure for each cell: refusing or adding up duplicates, and working out one sex."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import Integers, first_marked, known
from engine.importing.choices import SECTIONS, Doubt, quoted
from engine.importing.figures.dimension_labels import DimensionLabels
from engine.importing.figures.entries import Entries
from engine.importing.figures.placing import PlacedFigures
from engine.importing.layout.labelling import Labelling
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.parsed_cells import MISSING_MARK
from engine.refusal import Refusal
from labels.messages import plural, say, sentences


def resolve_duplicates(
    placed: PlacedFigures, dimensions: Sequence[DimensionLabels], request: ImportRequest
) -> tuple[PlacedFigures, list[str]]:
    """Refuse or add up duplicate cells. Return the figures and notes."""
    pair = _first_duplicate(placed.positions)
    if pair is None:
        return placed, []
    for labels in dimensions:
        if labels.adds_oldest_ages:  # Those share a cell, and are duplicates only under one label.
            keys = placed.positions * len(labels.texts) + labels.codes[placed.entry_numbers]
            _, small_keys = np.unique(keys, return_inverse=True)
            pair = _first_duplicate(small_keys)
    if pair is not None and not request.choices.sum:
        raise _which_duplicate(placed, pair, request)
    return _added_up(placed, request)


def subtract_given_sex(placed: PlacedFigures, dimension_name: str, given_sex: int) -> PlacedFigures:
    """Work out the other sex. Its cells hold the totals so far, and the given sex is taken off."""
    axis = [dimension.name for dimension in placed.dimensions].index(dimension_name)
    shape = [dimension.count for dimension in placed.dimensions]
    to_given_sex = (given_sex - placed.levels[:, axis]) * math.prod(shape[axis + 1 :])
    by_position = np.full(math.prod(shape), np.nan)
    by_position[placed.positions] = placed.values
    given = by_position[placed.positions + to_given_sex]
    values = placed.values - np.where(to_given_sex == 0, 0, given)
    if (figure := first_marked(values < 0)) is not None:
        raise Refusal(
            say(
                "{place}: this total is less than its figure for one sex. Correct it, or keep one "
                "of them with --only.",
                place=placed.entries.place(placed.entry_numbers[figure]),
            )
        )
    return replace(placed, values=values)


def _first_duplicate(keys: Integers) -> tuple[int, int] | None:
    """Find the first key that has come before. Return where it came before, and where it is."""
    is_seen = np.zeros(keys.max() + 1, bool)
    is_seen[keys] = True
    if is_seen.sum() == len(keys):
        return None
    order = np.argsort(keys, kind="stable")
    repeats = np.flatnonzero(np.diff(keys[order]) == 0)
    earliest = repeats[np.argmin(order[repeats + 1])]
    return int(order[earliest]), int(order[earliest + 1])


def _which_duplicate(placed: PlacedFigures, pair: tuple[int, int], request: ImportRequest) -> Doubt:
    """Ask what to do with two figures for one cell, and say what tells them apart if anything."""
    entries, variable = placed.entries, request.variable
    one, other = placed.entry_numbers[list(pair)].tolist()
    problem = _name_duplicates(entries, one, other, cell=placed.cell_name(pair[0]) or variable.name)
    differing = [
        labelling
        for labelling in entries.others_by_entry()
        if labelling.codes[one] != labelling.codes[other]
    ]
    if not differing:
        if variable.is_count:
            advice = (
                "Remove one, add them up with --sum, or name the column that tells them apart "
                "with --map DIM=COLUMN."
            )
            return Doubt(sentences(problem, advice), choice="sum")
        advice = "Remove one, or name the column that tells them apart with --map DIM=COLUMN."
        return Doubt(sentences(problem, advice), choice="cells")

    coarsest = min(differing, key=lambda labelling: len(labelling.labels))
    texts = [coarsest.labels[coarsest.codes[entry]].text for entry in (one, other)]
    difference = say(
        "They differ in {place}: {labels}.", place=coarsest.where, labels=quoted(texts)
    )
    mapping = _mapping_to_tell_apart(placed, coarsest)
    if variable.is_count:
        advice = say(
            "Keep one with --only LABEL, add them up with --sum, or tell them apart with --map "
            "{mapping!r}.",
            mapping=mapping,
        )
    else:
        advice = say(
            "Keep one with --only LABEL, or tell them apart with --map {mapping!r}.",
            mapping=mapping,
        )
    return Doubt(sentences(problem, difference, advice), choice="only", offers=coarsest.texts)


def _mapping_to_tell_apart(placed: PlacedFigures, differing: Labelling) -> str:
    """Suggest a --map that makes some labels the names of a dimension, or part of its names."""
    for dimension in reversed(placed.dimensions):
        if dimension.kind != "named" or dimension.fixed:
            continue
        present = placed.entries.labellings.get(dimension.name)
        if present is None:
            return f"{dimension.name}={differing.name}"
        if present.is_in_column and differing.name != SECTIONS:
            return f"{dimension.name}={differing.name}+{present.name}"
    return f"DIM={differing.name}"


def _name_duplicates(entries: Entries, one: int, other: int, cell: str) -> str:
    """Say where two entries for one cell are."""
    source = entries.source
    first, second = entries.locate(one), entries.locate(other)
    place = source.place(first.sheet, first.row)
    if first.sheet is not second.sheet:
        return say(
            "{place} and sheet {sheet}, row {row} are duplicates, both for {cell}.",
            place=place,
            sheet=second.sheet.name,
            row=second.row_number,
            cell=cell,
        )
    if first.row == second.row:
        return say(
            "{place}: columns {first} and {second} are duplicates, both for {cell}.",
            place=place,
            first=first.column.letter,
            second=second.column.letter,
            cell=cell,
        )
    if source.is_text_file:
        return say(
            "{source}: lines {first} and {second} are duplicates, both for {cell}.",
            source=source.title(first.sheet),
            first=first.row_number,
            second=second.row_number,
            cell=cell,
        )
    return say(
        "{source}: rows {first} and {second} are duplicates, both for {cell}.",
        source=source.title(first.sheet),
        first=first.row_number,
        second=second.row_number,
        cell=cell,
    )


def _added_up(placed: PlacedFigures, request: ImportRequest) -> tuple[PlacedFigures, list[str]]:
    """Add up each cell's figures. A blank adds nothing, but a mark for no figure spoils the sum."""
    variable = request.variable
    if not variable.is_count:
        raise Refusal(
            say(
                "{variable} cannot be added up. Leave out --sum, and give one row for each cell.",
                variable=variable.name,
            )
        )
    _, first_figures, cell_of_figure = np.unique(
        placed.positions, return_index=True, return_inverse=True
    )
    codes = placed.entries.cell_codes[placed.entry_numbers]
    is_mark = request.parsed.kinds[codes] == MISSING_MARK
    sums = np.bincount(cell_of_figure, np.nan_to_num(placed.values))
    part_counts = np.bincount(cell_of_figure, known(placed.values))
    has_mark = np.bincount(cell_of_figure, is_mark) > 0

    figures = plural(int(part_counts.sum()), "{count:,} figure", "{count:,} figures")
    cells = plural(len(first_figures), "{count:,} cell", "{count:,} cells")
    notes = [say("Added up {figures} into {cells}.", figures=figures, cells=cells)]
    if spoilt := int((has_mark & (part_counts > 0)).sum()):
        mark = request.source.text(codes[is_mark][0])
        left_out = plural(
            spoilt,
            "Left out {count:,} sum of which a part is missing.",
            "Left out {count:,} sums of which a part is missing.",
        )
        advice = say("If a mark means none, use --label {example!r}.", example=f"{mark}=0")
        notes.append(sentences(left_out, advice))
    values = np.where(has_mark | (part_counts == 0), np.nan, sums)
    return replace(placed.only(first_figures), values=values), notes
