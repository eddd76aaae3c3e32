"""Telling totals from levels by their figures, where their words do not tell."""

import numpy as np

from engine.arrays import Array, Integers, Mask
from engine.importing.choices import TOTAL, quoted
from engine.importing.figures.dimension_labels import DimensionLabels, names_vouched_for
from engine.importing.figures.sums import LabelledFigures, sums_of_parts
from engine.importing.meaning.lexicon import Role
from engine.importing.report import UrgentNote
from engine.importing.source.cells import Codes
from labels import fold
from labels.messages import say
from labels.words import spaced

LEAST_PARTS = 3  # Of 100, 200 and 300, the last is no total.
SMALL_FIGURE = 100  # Up to this size, figures add up by chance too often.
NEAR = 0.1  # How far from its parts a total that is worded as one may be, as a share of it.
SUM_TOLERANCE = 0.001
LEAST_SHARE_AGREEING = 0.9
MOST_ROWS_SEARCHED = 200_000


def settle_totals(figures: LabelledFigures) -> list[str]:
    """Decide on every label that may be a total. Return notes on what was decided."""
    notes = []
    if figures.request.choices.adds_up:
        _mark_totals_in_other_columns(figures)
    for labels in figures.dimensions:
        if labels.dimension.kind == "named" and figures.request.variable.is_count:
            notes += _find_grand_total(figures, labels)
            notes += _find_subtotals(figures, labels)
        if doubtful := labels.codes_with(Role.MAYBE_TOTAL):
            for code, is_total in zip(
                doubtful, _are_totals(figures, labels, doubtful), strict=True
            ):
                labels.roles[code] = Role.TOTAL if is_total else Role.LEVEL
        if labels.dimension.kind == "named":
            names = [label.text for label in labels.labelling.labels]
            for code in _parts_of_others(names, labels.roles, figures):
                if not is_surely_a_level(figures, labels, code):
                    labels.roles[code] = Role.LEFT_OUT
    return notes


def _parts_of_others(texts: list[str], roles: list[Role], figures: LabelledFigures) -> list[int]:
    """Find the labels such as "of which City". After a total, those words only begin its parts."""
    found, follows_a_total = [], True
    for code, (text, role) in enumerate(zip(texts, roles, strict=True)):
        if not figures.request.lexicon.starts_with(spaced(text), "of_which"):
            follows_a_total = role == Role.TOTAL
        elif role == Role.LEVEL and not follows_a_total:
            found.append(code)
    return found


def _mark_totals_in_other_columns(figures: LabelledFigures) -> None:
    """Mark rows such as that for all the schools of a district, which --sum must not add."""
    lexicon = figures.request.lexicon
    for labelling in figures.entries.others_by_entry():
        roles = [
            lexicon.role(label.text) if label.role == Role.LEVEL else label.role
            for label in labelling.labels
        ]
        if Role.LEVEL not in roles:
            continue
        texts = [label.text for label in labelling.labels]
        figures.is_other_part |= np.isin(labelling.codes, _parts_of_others(texts, roles, figures))
        figures.is_other_total |= labelling.where_label([role == Role.TOTAL for role in roles])
        if doubtful := [code for code, role in enumerate(roles) if role == Role.MAYBE_TOTAL]:
            # They count as totals while they are tried, so that none is a part of another.
            is_sure = figures.is_other_total
            figures.is_other_total = is_sure | np.isin(labelling.codes, doubtful)
            confirmed = np.array(doubtful)[
                _are_mostly_near_sums(figures, labelling.codes, doubtful)
            ]
            figures.is_other_total = is_sure | np.isin(labelling.codes, confirmed)


def _are_totals(figures: LabelledFigures, labels: DimensionLabels, doubtful: list[int]) -> Mask:
    """Judge the labels that may be totals. A name worded as one needs less proof than the rest."""
    is_named = labels.dimension.kind == "named"
    is_worded = np.array([is_named and bool(labels.texts[code]) for code in doubtful])
    if not figures.request.variable.is_count:
        return is_worded if Role.LEVEL in labels.roles else np.zeros(len(doubtful), bool)
    return np.where(
        is_worded,
        _are_mostly_near_sums(figures, labels.codes, doubtful),
        _are_all_exact_sums(figures, labels.codes, doubtful),
    )


def _are_mostly_near_sums(figures: LabelledFigures, codes: Codes, doubtful: list[int]) -> Mask:
    """Tell for each doubtful label whether most of its figures are near the sums of others."""
    tried = np.flatnonzero(np.isin(codes, doubtful) & (figures.values > 0))
    sums = sums_of_parts(figures, tried)
    is_near = (sums.difference <= NEAR * sums.stated) | sums.may_be_short
    return 2 * _count_each(doubtful, codes[tried[is_near]]) > _count_each(doubtful, codes[tried])


def _are_all_exact_sums(figures: LabelledFigures, codes: Codes, doubtful: list[int]) -> Mask:
    """Tell for each doubtful label whether it has several figures, all the sums of others."""
    tried = np.flatnonzero(np.isin(codes, doubtful) & (figures.values > 0))
    sums = sums_of_parts(figures, tried)
    may_be_rounded = sums.stated > SMALL_FIGURE * sums.part_counts
    is_exact = (sums.part_counts > 1) & sums.agrees_if_rounded & (sums.agrees | may_be_rounded)
    exact_counts = _count_each(doubtful, codes[tried[is_exact]])
    are_all_exact: Mask = exact_counts == _count_each(doubtful, codes[tried])
    return are_all_exact & (exact_counts > 1)


def _count_each(wanted: list[int], codes: Codes) -> Integers:
    return np.bincount(codes, minlength=max(wanted) + 1)[wanted]


def is_surely_a_level(figures: LabelledFigures, labels: DimensionLabels, code: int) -> bool:
    """Tell whether the file has this name, or the user has said that it is one."""
    return labels.spans[code] is not None or fold(labels.texts[code]) in names_vouched_for(
        figures.request
    )


def _find_grand_total(figures: LabelledFigures, labels: DimensionLabels) -> list[str]:
    """Find a name, such as a country's, whose figures are half of all there are. Return notes."""
    levels = labels.codes_with(Role.LEVEL)
    is_detail = figures.details()
    sizes = np.bincount(
        labels.codes[is_detail], np.nan_to_num(figures.values[is_detail]), len(labels.texts)
    )
    largest = int(sizes.argmax())
    other_count = np.count_nonzero(sizes) - 1
    is_half = abs(sizes.sum() - 2 * sizes[largest]) <= SUM_TOLERANCE * sizes[largest]
    if other_count < 2 or not is_half or is_surely_a_level(figures, labels, largest):
        return []

    labels.roles[largest] = Role.MAYBE_TOTAL  # While it is tried, it must not be its own part.
    tried = np.flatnonzero((labels.codes == largest) & is_detail & (figures.values > 0))
    is_sum = sums_of_parts(figures, tried).agrees_if_rounded.mean() > LEAST_SHARE_AGREEING
    labels.roles[largest] = Role.LEVEL
    if not is_sum:
        return []
    name = labels.texts[largest]
    is_at_an_end = largest in (levels[0], levels[-1])
    if is_at_an_end and other_count >= LEAST_PARTS and sizes[largest] > SMALL_FIGURE:
        labels.roles[largest] = Role.TOTAL
        note = say(
            "{name!r} is the sum of the others. To keep it, use --label {example!r}.",
            name=name,
            example=f"{name}={name}",
        )
    else:  # It is asked about later, unless its figures are so round that chance could do it.
        note = say(
            "{name!r} is the sum of the others. If it is a total, use --label {example!r}.",
            name=name,
            example=f"{name}={TOTAL}",
        )
    return [UrgentNote(note)]


def _find_subtotals(figures: LabelledFigures, labels: DimensionLabels) -> list[str]:
    """Find districts among their schools, each the sum of the rows below or above. Return notes."""
    if len(labels.texts) <= LEAST_PARTS or labels.labelling.is_across:
        return []
    is_detail = figures.details()
    rows = figures.entries.rows[is_detail]
    if not rows.size or rows[-1] > MOST_ROWS_SEARCHED:
        return []
    # Each column has its own weight, so that rows hardly ever add up unless all their columns do.
    weighted = np.nan_to_num(figures.values[is_detail]) * (figures.entries.columns[is_detail] + 1)
    row_starts = np.flatnonzero(np.diff(rows, prepend=-1))
    row_sizes = np.add.reduceat(weighted, row_starts)
    row_codes = labels.codes[is_detail][row_starts]

    if names := _take_as_subtotals(figures, labels, row_codes, _sums_of_rows_after(row_sizes)):
        return [say("{names} are the sums of the rows below them.", names=quoted(names, most=3))]
    is_sum_of_rows_before = _sums_of_rows_after(row_sizes[::-1])[::-1]
    if names := _take_as_subtotals(figures, labels, row_codes, is_sum_of_rows_before):
        return [say("{names} are the sums of the rows above them.", names=quoted(names, most=3))]
    return []


def _take_as_subtotals(
    figures: LabelledFigures, labels: DimensionLabels, row_codes: Codes, is_sum: Mask
) -> list[str]:
    """Make totals of the labels of the marked rows, if nothing speaks against it. Return them."""
    codes = set(row_codes[is_sum].tolist())
    if len(codes) < 2 or not codes.isdisjoint(row_codes[~is_sum].tolist()):
        return []
    if any(is_surely_a_level(figures, labels, code) for code in codes):
        return []
    for code in codes:
        labels.roles[code] = Role.TOTAL
    return [labels.texts[code] for code in sorted(codes)]


def _sums_of_rows_after(sizes: Array) -> Mask:
    """Mark the rows that are the sums of those after them, if all rows fall into such groups."""
    running = np.cumsum(sizes)
    is_sum = np.zeros(len(sizes), bool)
    row = 0
    while row < len(sizes):
        at_end_of_group = running[row] + sizes[row]
        next_group = int(np.searchsorted(running, at_end_of_group, "right"))
        if next_group <= row + 1 or running[next_group - 1] != at_end_of_group:
            return np.zeros(len(sizes), bool)
        is_sum[row] = True
        row = next_group
    if LEAST_PARTS * is_sum.sum() > np.count_nonzero(sizes):  # The groups are too small to tell.
        return np.zeros(len(sizes), bool)
    return is_sum
