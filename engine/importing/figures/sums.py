"""Adding up the parts that a total could stand for."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, known
from engine.importing.figures.dimension_labels import DimensionLabels
from engine.importing.figures.entries import Entries
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Role
from engine.importing.meaning.parsed_cells import MISSING_MARK

FLOAT_TOLERANCE = 1e-9
SPARSE = 4  # With more possible keys than this for each entry, they are numbered anew.


class LabelledFigures:
    """The entries with their values, and what their labels are so far taken for."""

    def __init__(
        self,
        entries: Entries,
        dimensions: Sequence[DimensionLabels],
        values: Array,
        request: ImportRequest,
    ) -> None:
        self.entries = entries
        self.dimensions = dimensions
        self.values = values
        self.request = request
        self.is_other_total: Mask = np.zeros(len(values), bool)  # Over what is no dimension.
        self.is_other_part: Mask = np.zeros(len(values), bool)  # Such a label says "of which".

    def details(self) -> Mask:
        """Mark the entries whose labels are all levels."""
        is_detail = ~(self.is_other_total | self.is_other_part)
        for labels in self.dimensions:
            if any(role != Role.LEVEL for role in labels.roles):
                is_detail &= labels.entries_with(Role.LEVEL)
        return is_detail

    def cell_keys(self, but_for: DimensionLabels | None = None) -> Integers:
        """Number the entries, alike where their levels are. One dimension may be left out."""
        keys = np.zeros(len(self.values), np.int64)
        for labels in self.dimensions:
            if labels is not but_for:
                numbers, count = labels.level_numbers()
                keys *= count
                keys += numbers
        if keys.max(initial=0) > SPARSE * len(keys):
            _, keys = np.unique(keys, return_inverse=True)
        return keys


class SumsOfParts(NamedTuple):
    """Some totals as the source states them, beside what their parts add up to."""

    stated: Array
    added: Array
    part_counts: Array
    suppressed_counts: Array  # Parts that have a mark in place of a figure.

    @property
    def difference(self) -> Array:
        return abs(self.stated - self.added)

    @property
    def has_parts(self) -> Mask:
        return self.part_counts > 0

    @property
    def agrees(self) -> Mask:
        return self.has_parts & (self.difference < FLOAT_TOLERANCE * (1 + abs(self.stated)))

    @property
    def agrees_if_rounded(self) -> Mask:
        """Whether it would be enough for the total and each part to be out by a half."""
        return self.has_parts & (self.difference <= (self.part_counts + 1) / 2)

    @property
    def may_be_short(self) -> Mask:
        """Whether the parts that are suppressed could make up the difference."""
        return (
            ~self.agrees
            & (self.suppressed_counts > 0)
            & (self.stated > self.added)
            & self.has_parts
        )

    @property
    def differs(self) -> Mask:
        return self.has_parts & ~self.agrees & ~self.may_be_short


def sums_of_parts(figures: LabelledFigures, totals: Integers) -> SumsOfParts:
    """Add up the parts that each of some entries could stand for, and keep the nearest sum.

    A total's parts share its levels in the dimensions that it is no total over. They are all such
    entries, or only those in the run of rows or columns before it or after it.
    """
    entries, count = figures.entries, len(totals)
    nearest = SumsOfParts(
        stated=figures.values[totals],
        added=np.full(count, np.inf),
        part_counts=np.zeros(count),
        suppressed_counts=np.zeros(count),
    )
    is_total_over = [
        labels.entries_with(Role.TOTAL, Role.MAYBE_TOTAL) for labels in figures.dimensions
    ]
    is_detail = figures.details()
    is_no_total = ~np.logical_or.reduce([figures.is_other_total, *is_total_over])
    # A total may or may not include the labels that are left out.
    possible_parts = [is_detail]
    if (is_no_total & ~is_detail).any():
        possible_parts.append(is_no_total)

    for alike, keys in _alike_totals(figures, totals, is_total_over):
        if nearest.agrees[alike].all():
            continue
        for in_band, is_part in _bands_among(figures, totals[alike]):
            band = alike[in_band]
            _keep_nearer(nearest, band, _add_up(figures, totals[band], is_detail & is_part, keys))
        for is_part in possible_parts:
            _keep_nearer(nearest, alike, _add_up(figures, totals[alike], is_part, keys))
            for positions in (entries.rows, entries.columns):
                if nearest.agrees[alike].all():
                    break
                ends = np.unique(positions[totals[alike]])
                for side in ("left", "right"):
                    run_keys = keys * (len(ends) + 1) + np.searchsorted(ends, positions, side)
                    _keep_nearer(nearest, alike, _add_up(figures, totals[alike], is_part, run_keys))

    # The subtotal of an empty section is 0, and has no parts.
    detail_rows = np.unique(entries.rows[is_detail])
    first_detail_row = detail_rows[0] if detail_rows.size else 0
    row_above = entries.rows[totals] - 1
    ends_empty_section = ~np.isin(row_above, detail_rows) & (row_above > first_detail_row)
    nearest.part_counts[(nearest.stated == 0) & ~nearest.agrees & ends_empty_section] = 0
    return nearest


def _bands_among(figures: LabelledFigures, totals: Integers) -> Iterator[tuple[Mask, Mask]]:
    """Mark, for each band of grades or ages, the totals that are for it and the entries in it."""
    for labels in figures.dimensions:
        for code, band in labels.bands.items():
            if (is_band := labels.codes[totals] == code).any():
                is_within = [bool(span and band[0] <= span[0] <= band[1]) for span in labels.spans]
                yield is_band, labels.labelling.where_label(is_within)


def _alike_totals(
    figures: LabelledFigures, totals: Integers, is_total_over: list[Mask]
) -> Iterator[tuple[Integers, Integers]]:
    """Group the totals by the dimensions that they are totals over.

    Yield each group's positions in `totals`, and for every entry a key that is the same where the
    levels of the other dimensions are. Where rows are to be added up, a total may be for only
    those of its own sector or the like, so each group comes again with those labels in its keys.
    """
    patterns = np.zeros(len(totals), int)  # One bit for each dimension.
    for bit, is_total in enumerate(is_total_over):
        patterns += is_total[totals] << bit
    level_numbers = [labels.level_numbers() for labels in figures.dimensions]
    for pattern in np.unique(patterns).tolist():
        keys = np.zeros(len(figures.values), np.int64)
        for bit, (numbers, count) in enumerate(level_numbers):
            if not pattern & (1 << bit):
                keys = keys * count + numbers
        alike = np.flatnonzero(patterns == pattern)
        yield alike, keys
        for other in figures.entries.others_by_entry() if figures.request.choices.adds_up else ():
            yield alike, keys * len(other.labels) + other.codes


def _add_up(
    figures: LabelledFigures, totals: Integers, is_part: Mask, keys: Integers
) -> SumsOfParts:
    """Add up, for each total, the marked entries that have its key."""
    wanted_keys, group_of_total = np.unique(keys[totals], return_inverse=True)
    parts = np.flatnonzero(is_part)
    groups = np.searchsorted(wanted_keys, keys[parts]).clip(max=len(wanted_keys) - 1)
    has_wanted_key = wanted_keys[groups] == keys[parts]
    parts, groups = parts[has_wanted_key], groups[has_wanted_key]

    def by_total(weights: Array | Mask) -> Array:
        return np.asarray(np.bincount(groups, weights, len(wanted_keys))[group_of_total], float)

    values = figures.values[parts]
    kinds = figures.request.parsed.kinds[figures.entries.cell_codes[parts]]
    return SumsOfParts(
        stated=figures.values[totals],
        added=by_total(np.nan_to_num(values)),
        part_counts=by_total(known(values)),
        suppressed_counts=by_total(kinds == MISSING_MARK),
    )


def _keep_nearer(nearest: SumsOfParts, positions: Integers, found: SumsOfParts) -> None:
    """Put the sums that were found at some positions in `nearest`, where they come nearer."""
    is_nearer = found.has_parts & (found.difference < nearest.difference[positions])
    improved = positions[is_nearer]
    nearest.added[improved] = found.added[is_nearer]
    nearest.part_counts[improved] = found.part_counts[is_nearer]
    nearest.suppressed_counts[improved] = found.suppressed_counts[is_nearer]
