"""From the entries of a source to the cells that would be stored, and a report of them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Mask, known
from engine.importing.choices import Choices
from engine.importing.figures.accounts import Bookkeeper
from engine.importing.figures.adding_up import AddedUp, one_figure_a_cell
from engine.importing.figures.ages import settle_ages
from engine.importing.figures.continued_rows import carry_names_down
from engine.importing.figures.decimal_mark import MarkInDoubt
from engine.importing.figures.describing import describe_missing, describe_reading, describe_unseen
from engine.importing.figures.dimension_labels import DimensionLabels, read_labels
from engine.importing.figures.doubtful_totals import (
    check_hidden_totals,
    check_levels_with_only_totals,
    check_totals_among_parts,
)
from engine.importing.figures.effects import describe_figure, find_effects
from engine.importing.figures.entries import Entries
from engine.importing.figures.measure_check import check_measure
from engine.importing.figures.needless_choices import warn_of_needless_choices
from engine.importing.figures.numbers import EntryValues, check_range, read_values, relabel_figures
from engine.importing.figures.place_codes import PlaceCodes, identify_by_code, record_of_codes
from engine.importing.figures.places import join_spellings, keep_namesakes_apart
from engine.importing.figures.placing import PlacedFigures, in_empty_levels, place_figures
from engine.importing.figures.sexes import settle_sexes, subtract_given_sex
from engine.importing.figures.sums import LabelledFigures
from engine.importing.figures.total_checks import TotalsTally, check_totals, tally_totals
from engine.importing.figures.totals import settle_totals
from engine.importing.layout.lacking_dimensions import no_column_for
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Role
from engine.importing.questions import Answer, ask
from engine.importing.report import Imported
from engine.importing.source.cells import Codes
from engine.notation.numbers import DecimalMark
from engine.refusal import Refusal
from engine.store.blocks import Cells
from engine.store.projection import Projection
from labels import Dimension
from labels.messages import say


class ImportPlan(NamedTuple):
    """The dimensions and the cells to store, and what to tell the user."""

    dimensions: list[Dimension]
    place_codes: dict[str, object]  # The record to keep, by dimension.
    cells: Cells
    report: Imported


def plan_import(file: Projection, entries: Entries, request: ImportRequest) -> ImportPlan:
    """Work out all that an import would store, or refuse it. The file is only read."""
    if len(entries) == 0:
        raise _no_values(entries)
    notes = check_measure(entries, request)
    dimensions = _read_dimensions(file, entries, request)
    codes = _identify_places(file, dimensions, entries, request)
    relabel_figures(entries, request)
    read = _read_values(file, entries, dimensions, request)
    figures = LabelledFigures(entries, dimensions, read.values, request)
    notes += _tell_totals_from_parts(figures)
    if not (figures.details() & known(read.values)).any():
        raise _no_values(entries)

    is_used = figures.details() & ~in_empty_levels(figures)
    placed = place_figures(file, figures, is_used)
    check_range(entries, request, read, is_used)
    added = one_figure_a_cell(placed, dimensions, request)
    placed = added.placed
    for labels in dimensions:
        if labels.sex_to_subtract is not None:
            placed = subtract_given_sex(placed, labels.dimension.name, labels.sex_to_subtract)
    is_used[added.lost_entries] = False
    is_used[placed.entry_numbers[np.isnan(placed.values)]] = False
    placed = _without_missing(placed)

    records = {
        dimension.name: record_of_codes(file, dimension, codes[dimension.name])
        for dimension in placed.dimensions
        if dimension.name in codes
    }
    report = _report(file, figures, read, added._replace(placed=placed), is_used, notes)
    return ImportPlan(placed.dimensions, records, Cells(placed.levels, placed.values), report)


def _identify_places(
    file: Projection, dimensions: list[DimensionLabels], entries: Entries, request: ImportRequest
) -> dict[str, PlaceCodes]:
    """Give each place one name of its own. Return the codes that were gone by, by dimension."""
    codes = {}
    for labels in dimensions:
        if labels.dimension.kind != "named" or labels.dimension.fixed or entries.is_our_own:
            continue
        join_spellings(labels, request)
        periods = _periods(dimensions, entries, request)
        if found := identify_by_code(file, labels, periods, entries, request):
            codes[labels.dimension.name] = found
        else:
            keep_namesakes_apart(labels, periods, entries, request)
    return codes


def _periods(dimensions: list[DimensionLabels], entries: Entries, request: ImportRequest) -> Codes:
    """Find the level of time of each entry, or 0 where it has none."""
    for labels in dimensions:
        if labels.dimension.kind == "time":
            levels = [span.first if span else 0 for span in labels.spans]
            return np.array(levels, np.int32).clip(0, labels.dimension.highest)[labels.codes]
    given = [
        request.lexicon.span(dimension, request.given_levels.get(dimension.name, ""))
        for dimension in request.lexicon.dimensions
        if dimension.kind == "time"
    ]
    return np.full(len(entries), given[0].first if given and given[0] else 0, np.int32)


def _tell_totals_from_parts(figures: LabelledFigures) -> list[str]:
    """Settle which figures are totals, or ask. Return notes."""
    notes = settle_totals(figures)
    for labels in figures.dimensions:
        if labels.dimension.kind == "named":
            carry_names_down(figures, labels)
    notes += check_totals_among_parts(figures)
    check_hidden_totals(figures)
    check_levels_with_only_totals(figures)
    return notes


def _report(
    file: Projection,
    figures: LabelledFigures,
    read: EntryValues,
    added: AddedUp,
    is_stored: Mask,
    notes: list[str],
) -> Imported:
    entries, request, placed = figures.entries, figures.request, added.placed
    variable = request.variable
    effects = find_effects(file, variable, placed)
    totals = check_totals(figures)
    missing, on_missing = describe_missing(
        entries, request, figures.details() & ~known(read.values)
    )
    understood = describe_reading(entries, figures.dimensions, request, read.style)
    understood["First"] = describe_figure(file, variable, placed, 0)
    if len(placed.values) > 1:
        understood["Last"] = describe_figure(file, variable, placed, -1)
    accounts = Bookkeeper(figures, read.mark).close(
        is_stored=is_stored, is_checked=totals.is_checked, stored_sum=float(placed.values.sum())
    )
    has_new_levels = any(each != file.dimensions[each.name] for each in placed.dimensions)
    report = Imported(
        variable=variable.name,
        source=entries.source.name,
        new=effects.new,
        changed=effects.changed,
        unchanged=effects.unchanged,
        missing=missing,
        notes=(),
        understood=understood,
        mismatches=totals.mismatches,
        accounts=tuple(accounts),
        has_sums=variable.is_count,
    )
    all_notes = (
        *warn_of_needless_choices(
            entries, request, has_added=added.has_added, has_new_levels=has_new_levels
        ),
        *report.reasons,
        *effects.notes,
        *(note for labels in figures.dimensions for note in labels.notes),
        *notes,
        *read.notes,
        *totals.notes,
        *added.notes,
        *on_missing,
        *describe_unseen(entries),
    )
    return replace(report, notes=all_notes)


def _read_dimensions(
    file: Projection, entries: Entries, request: ImportRequest
) -> list[DimensionLabels]:
    """Read the labels of the dimensions that the source has levels of, and --at does not give."""
    dimensions = []
    for dimension in request.lexicon.dimensions:
        if dimension.name not in entries.labellings:
            continue
        labels = read_labels(dimension, entries.labellings[dimension.name], request)
        if dimension.kind == "sex":
            settle_sexes(file, labels, request)
        elif dimension.kind == "age":
            settle_ages(file, labels, request)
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
    given = Choices(at={word: text for word, text in request.choices.at.items() if text == level})
    one_level = Choices(only=[f"{dimension.name}={level}"])
    raise ask(message, Answer("all its levels", drops=given), Answer("this one", one_level, given))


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
