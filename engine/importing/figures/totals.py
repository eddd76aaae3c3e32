"""Totals: telling them by their figures where words do not, and checking their sums."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, known
from engine.importing.choices import quoted
from engine.importing.figures.entries import Entries
from engine.importing.figures.matching import Axis
from engine.importing.layout.layout import Request
from engine.importing.meaning.content import MARK
from engine.importing.meaning.lexicon import Role
from engine.importing.source.cells import Codes
from engine.refusal import counted
from labels import fold

LEAST_PARTS = 3  # Of 100, 200 and 300, the last is no total.
NEAR = 0.1
MOST_NAMED = 3
MOST_ROWS_SEARCHED = 200_000


class Sums(NamedTuple):
    """For each of some totals."""

    totals: Array
    sums: Array
    parts: Array
    gaps: Array  # How many of its parts are suppressed.

    @property
    def agree(self) -> Mask:
        are_close = abs(self.totals - self.sums) < 1e-9 * (1 + abs(self.totals))
        agree: Mask = (self.parts > 0) & are_close
        return agree

    @property
    def rounded(self) -> Mask:
        return (self.parts > 0) & (abs(self.totals - self.sums) <= (self.parts + 1) / 2)

    @property
    def unknown(self) -> Mask:
        is_short: Mask = (self.parts == 0) | ((self.gaps > 0) & (self.totals > self.sums))
        return ~self.agree & is_short


class Totals:
    def __init__(
        self, entries: Entries, axes: Sequence[Axis], values: Array, request: Request
    ) -> None:
        self._entries, self._axes, self._values, self._request = entries, axes, values, request
        self._adds = request.lexicon.variable.is_count
        self._apart = np.zeros(len(values), bool)  # Totals over what is no dimension.

    def settle(self) -> list[str]:
        """Decide on every label that may be a total, and say what was decided."""
        notes = []
        if self._request.choices.sum:
            self._subtotals_in_other_columns()
        for axis in self._axes:
            if axis.dimension.kind == "named" and self._adds:
                notes += self._the_largest(axis)
                notes += self._unworded_subtotals(axis)
            if maybe := axis.labelled(Role.MAYBE):
                for at, is_total in zip(maybe, self._borne_out(axis, maybe), strict=True):
                    axis.roles[at] = Role.TOTAL if is_total else Role.LEVEL
        return notes

    @property
    def details(self) -> Mask:
        details: Mask = ~self._apart
        for axis in self._axes:
            if any(axis.roles):
                details &= axis.having(Role.LEVEL)
        return details

    def tally(self) -> tuple[int, int]:
        """How many totals agree with their parts, and how many differ."""
        if not (entries := self._stated()).size:
            return 0, 0
        found = self._sums(entries)
        return int(found.agree.sum()), int((~found.agree & ~found.unknown).sum())

    def _stated(self) -> Integers:
        chosen = self._apart.copy()
        for axis in self._axes:
            chosen |= axis.having(Role.TOTAL)
        for axis in self._axes:
            chosen &= ~axis.having(Role.OTHER)
        return np.flatnonzero(chosen & known(self._values))

    def check(self) -> tuple[int, list[str]]:
        """How many totals differ from their parts, and what there is to say."""
        entries = self._stated()
        if not entries.size:
            return 0, []
        names = [a.texts[at] for a in self._axes for at in a.labelled(Role.TOTAL)]
        names = list(dict.fromkeys(name or "a row with no label" for name in names)) or ["Total"]
        opening = f"{counted(len(entries), 'total')} under {quoted(names, most=4)}, not imported"
        if not self._adds:
            return 0, [f"{opening}."]
        found = self._sums(entries)
        differ = ~found.agree & ~found.unknown
        verdicts = {
            "agree with their parts": found.agree,
            "differ": differ,
            "cannot be checked": found.unknown & (found.parts > 0),
            "without parts in the source": found.parts == 0,
        }
        said = ", ".join(
            f"{marks.sum():,} {words}" for words, marks in verdicts.items() if marks.any()
        )
        notes = [f"{opening}: {said}."]
        worst = np.argsort(-np.where(differ, abs(found.totals - found.sums), -1), kind="stable")
        exact = self._request.lexicon.variable.exact
        for at in worst[: min(MOST_NAMED, differ.sum())]:
            notes.append(
                f"Mismatch: {self._entries.address(entries[at])} says {exact(found.totals[at])}, "
                f"and its parts add up to {exact(found.sums[at])}."
            )
        if differ.any() and found.rounded[differ].all():
            notes[1:] = [
                notes[1]
                + " Rounding could explain this"
                + ", and the others" * int(differ.sum() > 1)
                + "."
            ]
        return int(differ.sum()), notes

    def _subtotals_in_other_columns(self) -> None:
        """When schools are added up, a row for all the schools of a district must not be."""
        entries = self._entries
        for facet in map(entries.other, entries.others):
            roles = np.array(
                [each.role or self._request.lexicon.role(each.text) for each in facet.labels]
            )
            if Role.LEVEL not in roles:
                continue
            self._apart |= (roles == Role.TOTAL)[facet.codes]
            if (maybe := np.flatnonzero(roles == Role.MAYBE)).size:
                sure, self._apart = self._apart, self._apart | np.isin(facet.codes, maybe)
                near = self._shares(facet.codes, maybe.tolist(), strict=False)
                self._apart = sure | np.isin(facet.codes, maybe[near])

    def _borne_out(self, axis: Axis, labels: list[int]) -> list[bool]:
        is_named = axis.dimension.kind == "named"
        worded = np.array([is_named and bool(axis.texts[at]) for at in labels])
        if not self._adds:
            return list(worded & bool(axis.labelled(Role.LEVEL)))
        near, exact = (self._shares(axis.codes, labels, strict=each) for each in (False, True))
        return list(np.where(worded, near, exact))

    def _shares(self, codes: Codes, labels: list[int], *, strict: bool) -> Mask:
        """Whether each label's figures are the sums of others: all exactly, or most nearly."""
        entries = np.flatnonzero(np.isin(codes, labels) & (self._values > 0))
        found = self._sums(entries)
        if strict:
            good = (
                found.rounded
                & (found.parts > 1)
                & (found.agree | (found.totals > 100 * found.parts))
            )
        else:
            good = (abs(found.totals - found.sums) <= NEAR * found.totals) | (
                found.unknown & (found.parts > 0)
            )
        size = max(labels) + 1
        hits, tried = (
            np.bincount(codes[entries], weights, size)[labels] for weights in (good, None)
        )
        return np.asarray((hits == tried) & (hits > 1) if strict else 2 * hits > tried)

    def _the_largest(self, axis: Axis) -> list[str]:
        """A country's name says nothing of a total, but its figures are half of all there are."""
        levels, details = axis.labelled(Role.LEVEL), self.details
        sums = np.bincount(
            axis.codes[details], np.nan_to_num(self._values[details]), len(axis.texts)
        )
        at = int(sums.argmax())
        text, others = axis.texts[at], np.count_nonzero(sums) - 1
        is_kept = fold(text) in map(fold, self._request.choices.labels.values())
        if (
            others < 2
            or abs(sums.sum() - 2 * sums[at]) > sums[at] / 1000
            or axis.spans[at]
            or is_kept
        ):
            return []
        axis.roles[at] = Role.MAYBE
        entries = np.flatnonzero((axis.codes == at) & details & (self._values > 0))
        is_sum = self._sums(entries).rounded.mean() > 1 - NEAR
        is_total = (
            is_sum and others >= LEAST_PARTS and at in (levels[0], levels[-1]) and sums[at] > 100
        )
        axis.roles[at] = Role.TOTAL if is_total else Role.LEVEL
        if is_total:
            return [
                f"{text!r} is the sum of the others. To keep it, use --label {f'{text}={text}'!r}."
            ]
        return [
            f"{text!r} is the sum of the others. If it is a total, use --label {text + '=total'!r}."
        ] * bool(is_sum)

    def _unworded_subtotals(self, axis: Axis) -> list[str]:
        """Districts in one column with their schools, each the sum of the rows below or above."""
        entries, details = self._entries, self.details
        if len(axis.texts) <= LEAST_PARTS or entries.facets[axis.dimension.name].across:
            return []
        rows, weights = entries.rows[details], entries.columns[details] + 1
        if not rows.size or rows[-1] > MOST_ROWS_SEARCHED:
            return []
        starts = np.flatnonzero(np.diff(rows, prepend=-1))
        sizes = np.add.reduceat(np.nan_to_num(self._values[details]) * weights, starts)
        labels = axis.codes[details][starts]
        for step in (1, -1):
            is_head = _heads(sizes[::step])[::step]
            heads = set(labels[is_head].tolist())
            kept = {fold(text) for text in self._request.choices.labels.values()}
            is_level = any(axis.spans[at] or fold(axis.texts[at]) in kept for at in heads)
            if len(heads) > 1 and heads.isdisjoint(labels[~is_head].tolist()) and not is_level:
                for at in heads:
                    axis.roles[at] = Role.TOTAL
                names = quoted([axis.texts[at] for at in sorted(heads)], most=3)
                return [
                    f"{names} are the sums of the rows {'below' if step > 0 else 'above'} them."
                ]
        return []

    def _sums(self, totals: Integers) -> Sums:
        """Of the parts that each total could stand for, those that come nearest to it."""
        size = len(totals)
        best = Sums(self._values[totals], np.full(size, np.inf), np.zeros(size), np.zeros(size))
        over = [axis.having(Role.TOTAL, Role.MAYBE) for axis in self._axes]
        is_part = ~np.logical_or.reduce([self._apart, *over])
        details = self.details
        patterns = sum((marks[totals] << at for at, marks in enumerate(over)), np.zeros(size, int))
        identities = [axis.identities() for axis in self._axes]
        for pattern in np.unique(patterns).tolist():
            keys = np.zeros(len(details), np.int64)
            for at, (numbers, count) in enumerate(identities):
                keys = keys if pattern >> at & 1 else keys * count + numbers
            ours = np.flatnonzero(patterns == pattern)
            for parts in (details, is_part)[: 1 + bool((is_part & ~details).any())]:
                self._try(best, ours, keys[totals[ours]], parts, keys)
                for places in (self._entries.rows, self._entries.columns):
                    # A subtotal stands for the run of rows or columns before it, or after it.
                    ends = np.unique(places[totals[ours]])
                    for side in ("left", "right") if not best.agree[ours].all() else ():
                        runs = keys * (len(ends) + 1) + np.searchsorted(ends, places, side)
                        self._try(best, ours, runs[totals[ours]], parts, runs)
        # The subtotal of an empty section is 0, and has no parts.
        rows = np.unique(self._entries.rows[details])
        above = self._entries.rows[totals] - 1
        best.parts[
            (best.totals == 0) & ~best.agree & ~np.isin(above, rows) & (above > rows[:1].sum())
        ] = 0
        return best

    def _try(
        self, best: Sums, ours: Integers, wanted: Integers, parts: Mask, keys: Integers
    ) -> None:
        distinct, which = np.unique(wanted, return_inverse=True)
        entries = np.flatnonzero(parts)
        places = np.searchsorted(distinct, keys[entries]).clip(max=len(distinct) - 1)
        hits = distinct[places] == keys[entries]
        entries, places = entries[hits], places[hits]
        values, is_gap = (
            self._values[entries],
            self._request.content.kinds[self._entries.cells[entries]] == MARK,
        )
        found = [
            np.bincount(places, each, len(distinct))[which]
            for each in (np.nan_to_num(values), known(values), is_gap)
        ]
        totals = best.totals[ours]
        nearer = (found[1] > 0) & (abs(found[0] - totals) < abs(best.sums[ours] - totals))
        for held, new in zip(best[1:], found, strict=True):
            held[ours[nearer]] = new[nearer]


def _heads(sizes: Array) -> Mask:
    """The rows that are the sums of those after them, if all the rows fall into such groups."""
    ends, is_head, at = np.cumsum(sizes), np.zeros(len(sizes), bool), 0
    while at < len(sizes):
        after = int(np.searchsorted(ends, ends[at] + sizes[at], "right"))
        if after <= at + 1 or ends[after - 1] != ends[at] + sizes[at]:
            return np.zeros(len(sizes), bool)
        is_head[at], at = True, after
    return is_head & bool(LEAST_PARTS * is_head.sum() <= np.count_nonzero(sizes))
