"""From the entries of a source to the cells that would be stored, and a report of them."""

from typing import NamedTuple

import numpy as np

from engine.arrays import known
from engine.importing.choices import Doubt
from engine.importing.figures.decimal_mark import MarkInDoubt
from engine.importing.figures.describing import describe_missing, describe_reading, describe_unused
from engine.importing.figures.dimension_labels import DimensionLabels, read_labels
from engine.importing.figures.duplicates import resolve_duplicates, subtract_given_sex
from engine.importing.figures.effects import describe_figure, find_effects
from engine.importing.figures.entries import Entries
from engine.importing.figures.numbers import EntryValues, check_range, read_values
from engine.importing.figures.placing import PlacedFigures, in_empty_levels, place_figures
from engine.importing.figures.sums import LabelledFigures
from engine.importing.figures.total_checks import TotalsTally, check_totals, tally_totals
from engine.importing.figures.totals import settle_totals
from engine.importing.layout.request import ImportRequest
from engine.importing.layout.table_layout import no_column_for
from engine.importing.meaning.lexicon import Role
from engine.importing.report import Imported
from engine.notation.numbers import DecimalMark
from engine.refusal import Refusal
from engine.store.blocks import Cells
from engine.store.projection import Projection
from labels import Dimension
from labels.messages import say


class ImportPlan(NamedTuple):
    """The dimensions and the cells to store, and what to tell the user."""

    dimensions: list[Dimension]
    cells: Cells
    report: Imported


def plan_import(file: Projection, entries: Entries, request: ImportRequest) -> ImportPlan:
    """Work out all that an import would store, or refuse it. The file is only read."""
    variable = request.variable
    if len(entries) == 0:
        raise _no_values(entries)
    dimensions = _read_dimensions(file, entries, request)
    read = _read_values(file, entries, dimensions, request)
    figures = LabelledFigures(entries, dimensions, read.values, request)
    notes_on_totals = settle_totals(figures)
    is_detail = figures.details()
    if not (is_detail & known(read.values)).any():
        raise _no_values(entries)

    is_used = is_detail & ~in_empty_levels(figures)
    placed = place_figures(file, figures, is_used)
    check_range(entries, request, read, is_used)
    placed, notes_on_adding = resolve_duplicates(placed, dimensions, request)
    for labels in dimensions:
        if labels.sex_to_subtract is not None:
            placed = subtract_given_sex(placed, labels.dimension.name, labels.sex_to_subtract)
    placed = _without_missing(placed)

    effects = find_effects(file, variable, placed)
    mismatches, notes_on_checks = check_totals(figures)
    missing, notes_on_missing = describe_missing(entries, request, is_detail & ~known(read.values))
    understood = describe_reading(entries, dimensions, request, read.style)
    understood["First"] = describe_figure(file, variable, placed, 0)
    if len(placed.values) > 1:
        understood["Last"] = describe_figure(file, variable, placed, -1)
    report = Imported(
        variable=variable.name,
        source=entries.source.name,
        new=effects.new,
        changed=effects.changed,
        unchanged=effects.unchanged,
        missing=missing,
        notes=(
            *effects.notes,
            *(note for labels in dimensions for note in labels.notes),
            *notes_on_totals,
            *notes_on_checks,
            *notes_on_adding,
            *notes_on_missing,
            *describe_unused(entries, dimensions),
        ),
        understood=understood,
        mismatches=mismatches,
    )
    return ImportPlan(placed.dimensions, Cells(placed.levels, placed.values), report)


def _read_dimensions(
    file: Projection, entries: Entries, request: ImportRequest
) -> list[DimensionLabels]:
    """Read the labels of the dimensions that the source has levels of, and --at does not give."""
    dimensions = []
    for dimension in request.lexicon.dimensions:
        if dimension.name not in entries.labellings:
            continue
        labels = read_labels(file, dimension, entries.labellings[dimension.name], request)
        has_only_totals = set(labels.roles) == {Role.TOTAL}
        if dimension.name in request.given_levels:
            if not has_only_totals:
                _check_given_level(labels, request)
        elif not has_only_totals:
            dimensions.append(labels)
        elif dimension.count > 1:
            raise no_column_for(dimension, entries.layouts[0], request)
    return dimensions


def _check_given_level(labels: DimensionLabels, request: ImportRequest) -> None:
    """Refuse --at for a dimension of the source, unless that has just one name, or this level."""
    dimension = labels.dimension
    level = request.given_levels[dimension.name]
    is_same_level = labels.spans == [request.lexicon.span(dimension, level)]
    if is_same_level or (dimension.kind == "named" and len(labels.texts) == 1):
        return
    message = say(
        "{source} has {dimension} in {place}. Leave out --at, or keep one level with --only "
        "{dimension}={level}.",
        source=request.source.name,
        dimension=dimension.name,
        place=labels.labelling.where,
        level=level,
    )
    raise Doubt(message, choice="at", about=dimension.name)


def _read_values(
    file: Projection, entries: Entries, dimensions: list[DimensionLabels], request: ImportRequest
) -> EntryValues:
    """Read the values. Where they leave the decimal mark in doubt, the totals may settle it."""
    is_wanted = np.ones(len(entries), bool)
    for labels in dimensions:
        is_wanted &= labels.entries_with(Role.LEVEL, Role.MAYBE_TOTAL)
    try:
        return read_values(file, entries, request, is_wanted)
    except MarkInDoubt:
        if (mark := _mark_by_totals(file, entries, request)) is None:
            raise
        return read_values(file, entries, request, is_wanted, mark)


def _mark_by_totals(
    file: Projection, entries: Entries, request: ImportRequest
) -> DecimalMark | None:
    """Find the one decimal mark with which the totals agree, as 1.234 and 980 make 2.214."""
    if not request.variable.is_count:
        return None

    def tally_with(mark: DecimalMark) -> TotalsTally:
        # Settling the totals changes the labels, so each trial reads its own.
        dimensions = _read_dimensions(file, entries, request)
        values = request.parsed.values(mark)[entries.cell_codes]
        figures = LabelledFigures(entries, dimensions, values, request)
        settle_totals(figures)
        return tally_totals(figures)

    def is_clearly_better(tally: TotalsTally, rival: TotalsTally) -> bool:
        return tally.agreeing > rival.agreeing and tally.differing == 0 and rival.differing > 0

    by_point, by_comma = tally_with("."), tally_with(",")
    if is_clearly_better(by_point, by_comma):
        return "."
    if is_clearly_better(by_comma, by_point):
        return ","
    return None


def _without_missing(placed: PlacedFigures) -> PlacedFigures:
    has_value = known(placed.values)
    if not has_value.any():
        raise _no_values(placed.entries)
    return placed if has_value.all() else placed.only(has_value)


def _no_values(entries: Entries) -> Refusal:
    return Refusal(
        say(
            "{source}: {column} has no values, other than totals. Fill it in, or choose another "
            "with --value.",
            source=entries.source.name,
            column=entries.layouts[0].details[0].where,
        )
    )
