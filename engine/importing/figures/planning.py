"""From the entries of a source to the cells that would be stored, and an account of them."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, known
from engine.importing.choices import Doubt
from engine.importing.figures.account import left_out, understanding, unused
from engine.importing.figures.entries import Entries, first
from engine.importing.figures.matching import Axis, axis_of, levels_of, one_level
from engine.importing.figures.numbers import MarkInDoubt, check_range, read_numbers
from engine.importing.figures.placed import Placed, one_for_each_cell
from engine.importing.figures.totals import Totals
from engine.importing.layout.layout import Request, no_column
from engine.importing.meaning.content import EMPTY
from engine.importing.meaning.lexicon import Role
from engine.importing.report import Imported
from engine.notation.numbers import DecimalMark
from engine.refusal import Refusal, counted
from engine.store.blocks import Cells
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension


class Plan(NamedTuple):
    dimensions: list[Dimension]
    cells: Cells
    report: Imported


def plan(file: Projection, entries: Entries, request: Request) -> Plan:
    variable = request.lexicon.variable
    _need_some(entries, entries.cells >= 0)
    axes = _axes(file, entries, request)
    wanted = np.ones(len(entries.cells), bool)
    for axis in axes:
        wanted &= axis.having(Role.LEVEL, Role.MAYBE)
    try:
        numbers = read_numbers(file, entries, request, wanted)
    except MarkInDoubt:
        if not (mark := _mark_by_totals(file, entries, request)):
            raise
        numbers = read_numbers(file, entries, request, wanted, mark)
    totals = Totals(entries, axes, numbers.values, request)
    decided = totals.settle()
    details, given = totals.details, known(numbers.values)
    _need_some(entries, details & given)
    missing, marks = left_out(entries, request, details & ~given)

    used = details & ~_in_empty_levels(entries, axes, given, request)
    placed = _place(file, entries, axes, used, numbers.values, request)
    check_range(entries, request, numbers, used)
    placed, added = one_for_each_cell(placed, axes, request)
    if not known(placed.values).all():
        _need_some(entries, known(placed.values))
        placed = placed.only(known(placed.values))

    (new, changed, same), effects = _effects(file, variable, placed)
    mismatches, checked = totals.check()
    worked_out = [note for axis in axes for note in axis.notes]
    notes = (*effects, *worked_out, *decided, *checked, *added, *marks, *unused(entries, axes))
    understood = understanding(entries, axes, request, numbers.style)
    understood["First"] = _shown(file, variable, placed, 0)
    if len(placed.values) > 1:
        understood["Last"] = _shown(file, variable, placed, -1)
    source = entries.source.name
    report = Imported(
        variable.name, source, new, changed, same, missing, notes, understood, mismatches
    )
    return Plan(placed.dimensions, Cells(placed.levels, placed.values), report)


def _mark_by_totals(file: Projection, entries: Entries, request: Request) -> DecimalMark | None:
    """1.234 and 980 make 2.214 in one number style only."""
    content = request.content
    if not request.lexicon.variable.is_count:
        return None
    tallies = []
    for values in (content.by_point, content.by_comma):
        # Settling changes the axes, so each trial has its own.
        totals = Totals(entries, _axes(file, entries, request), values[entries.cells], request)
        totals.settle()
        tallies.append(totals.tally())
    (agree, differ), (agree_by_comma, differ_by_comma) = tallies
    if agree > agree_by_comma and differ_by_comma and not differ:
        return "."
    if agree_by_comma > agree and differ and not differ_by_comma:
        return ","
    return None


def _need_some(entries: Entries, figures: Mask) -> None:
    if not figures.any():
        raise Refusal(
            f"{entries.source.name}: {entries.layouts[0].details[0].where} has no values, other "
            "than totals. Fill it in, or choose another with --value."
        )


def _axes(file: Projection, entries: Entries, request: Request) -> list[Axis]:
    """Those that the source has levels of."""
    axes = []
    for dimension in request.lexicon.dimensions:
        if (name := dimension.name) not in entries.facets:
            continue
        axis = axis_of(file, dimension, entries.facets[name], request)
        is_whole = set(axis.roles) == {Role.TOTAL}
        if name in request.at:
            meant = request.lexicon.span(dimension, request.at[name])
            is_alone = len(axis.texts) == 1 and (dimension.kind == "named" or axis.spans == [meant])
            if not (is_whole or is_alone):
                raise Doubt(
                    f"{entries.source.name} has {name} in {axis.where}. Leave out --at, or keep "
                    f"one level with --only {name}={request.at[name]}.",
                    "at",
                    about=name,
                )
        elif is_whole and dimension.count > 1:
            raise no_column(entries.layouts[0], dimension, request)
        elif not is_whole:
            axes.append(axis)
    return axes


def _in_empty_levels(entries: Entries, axes: list[Axis], given: Mask, request: Request) -> Mask:
    """A year or a grade with only marks under it is no reason to make that level."""
    empty = np.zeros(len(given), bool)
    if given.all():
        return empty
    is_blank = request.content.kinds[entries.cells] == EMPTY
    for axis in (axis for axis in axes if axis.dimension.is_numeric):
        numbers, count = axis.identities()
        is_current = np.array([bool(s and s.first in axis.dimension.levels) for s in axis.spans])
        is_read = np.array([span is not None for span in axis.spans])
        reasons = given | ~is_read[axis.codes] | (is_blank & is_current[axis.codes])
        empty |= (np.bincount(numbers, reasons, count) == 0)[numbers]
    return empty


def _place(
    file: Projection,
    entries: Entries,
    axes: list[Axis],
    used: Mask,
    values: Array,
    request: Request,
) -> Placed:
    variable, add = request.lexicon.variable, request.choices.add_levels
    dimensions, by_name = file.dimensions_of(variable), {a.dimension.name: a for a in axes}
    levels = np.empty((int(used.sum()), len(dimensions)), np.int64, order="F")
    for at, dimension in enumerate(dimensions):
        if (name := dimension.name) in by_name:
            dimensions[at], levels[:, at] = levels_of(file, by_name[name], entries, used, add)
        elif name in request.at:
            dimensions[at], levels[:, at] = one_level(file, dimension, request.at[name], add)
        else:
            levels[:, at] = dimension.start
    file.check_size(variable.name, [each.count for each in dimensions], variable.dimensions)
    return Placed.of(entries, dimensions, used, levels, values)


def _effects(file: Projection, variable: Variable, placed: Placed) -> tuple[list[int], list[str]]:
    """How many values are new, changed and the same, and what else changes in the file."""
    window = {dimension.name: dimension.levels for dimension in placed.dimensions}
    before = file.read(variable, window, [ENTERED]).ravel()[placed.positions]
    new, same = np.isnan(before), before == placed.values
    notes = [
        f"{d.name} becomes {d.outline()}."
        for d in placed.dimensions
        if d != file.dimensions[d.name]
    ]
    if (changed := ~new & ~same).any():
        was = file.show(variable, before[at := first(changed)], exact=True)
        now = _shown(file, variable, placed, at)
        notes.insert(
            0, f"Overwrites {counted(int(changed.sum()), 'entered value')}: {was} becomes {now}."
        )
    if computed := [layer for layer in file.layers(variable) if layer != ENTERED]:
        results = file.read(variable, window, computed).ravel()[placed.positions]
        if pinned := int((known(results) & new).sum()):
            cells = counted(pinned, "cell")
            notes.append(
                f"Computed results give way to these figures in {cells}, which no run will change."
            )
    return [int(marks.sum()) for marks in (new, changed, same)], notes


def _shown(file: Projection, variable: Variable, placed: Placed, at: int) -> str:
    value = file.show(variable, placed.values[at], exact=True)
    address = placed.entries.address(placed.origins[at])
    return f"{value} for {placed.cell(at) or variable.name} ({address})"
