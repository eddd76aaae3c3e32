"""Finding rows that are sums of other rows, too exactly for chance. Nothing here knows a word.

A table has a row for each label and a column for each cell that the labels share.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, first_marked
from engine.importing.source.cells import Codes

MOST_COLUMNS = 64  # More are folded into these, which keeps every sum.
MOST_ROWS_COMBINED = 12  # Up to so many rows, every set of them is tried.
MOST_ROWS_PAIRED = 500  # Up to so many, each is compared with every run of the others.
MOST_RUNS_JUDGED = 3000
NEAR = 0.02  # How far a sum of some rows may be out, as a share of it.
# The sum of all other rows may be out by so much for each of them, up to a limit.
NEAR_FOR_EACH_ROW, NEAR_AT_MOST = 0.0075, 0.05
LEAST_PARTS = 3  # For a sum that is only near. Two rows come near a third too often.
SMALL_FIGURE = 100
# A sum counts if chance would give one like it in fewer than so many tables.
CHANCE_IF_EXACT, CHANCE_IF_NEAR = 0.02, 0.005
CHANCE_OF_FURTHER_COLUMNS = 0.2  # At most, that they agree exactly too.
# So many columns that all agree count one by one, if their figures vary by more than a few.
COLUMNS_FOR_PROOF, LEAST_SPREAD = 4, 2
ROUNDEST = 1000  # Shares such as 1/3 and 2/3 are looked for up to this denominator.


class FoundSum(NamedTuple):
    """Some rows that together equal, or nearly equal, some others."""

    totals: Integers
    parts: Integers
    is_exact: bool


def find_sums(rows: Codes, columns: Integers, values: Array) -> list[FoundSum]:
    """Search the figures, which have no NaN. Rows are numbered in the source's order."""
    if not values.size:
        return []
    table = _tabulate(rows, columns, values)
    filled = np.flatnonzero(table.any(axis=1))
    if len(filled) < 3:
        return []
    # A total may be given for only some of the columns.
    largest = int(table.max(axis=1).argmax())
    has_largest = np.zeros(columns.max() + 1, bool)
    has_largest[columns[(rows == largest) & (values > 0)]] = True
    is_shared = has_largest[columns]
    narrowed = table if is_shared.all() else _tabulate(rows, columns, values * is_shared)
    if whole := _sum_of_all_others(narrowed, largest, is_at_an_end=largest in filled[[0, -1]]):
        return [whole]
    table = table[filled]
    found = _sums_of_runs(table) or list(_second_cut(table)) or list(_sums_of_sets(table))
    return [FoundSum(filled[totals], filled[parts], exact) for totals, parts, exact in found]


def _tabulate(rows: Codes, columns: Integers, values: Array) -> Array:
    size = (int(rows.max()) + 1) * MOST_COLUMNS
    cells = columns % MOST_COLUMNS
    cells += rows * MOST_COLUMNS
    table = np.asarray(np.bincount(cells, values, size), float).reshape(-1, MOST_COLUMNS)
    return table[:, table.any(axis=0)]


def _sum_of_all_others(table: Array, row: int, *, is_at_an_end: bool) -> FoundSum | None:
    others = np.setdiff1d(np.flatnonzero(table.any(axis=1)), [row])
    if len(others) < 2:
        return None
    if exact := _judged(table, np.array([row]), others, tries=1):
        return exact
    stated = table[row]
    tolerance = min(NEAR_FOR_EACH_ROW * len(others), NEAR_AT_MOST) / (1 if is_at_an_end else 2)
    is_near = abs(stated - table[others].sum(axis=0)).sum() <= tolerance * stated.sum()
    if is_near and len(others) >= LEAST_PARTS and stated.sum() > SMALL_FIGURE:
        return FoundSum(np.array([row]), others, is_exact=False)
    return None


def _sums_of_runs(table: Array) -> list[FoundSum]:
    """Find the rows that are the sums of those just below them, or just above."""
    count = len(table)
    runs, tries = [], 0
    for order in (np.arange(count), np.arange(count)[::-1]):
        sizes = table.sum(axis=1)[order]
        running = np.cumsum(sizes)
        wanted = running + sizes
        after = np.searchsorted(running, wanted).clip(max=count - 1)
        last = after - (wanted - running[after - 1] < abs(running[after] - wanted))
        miss = abs(running[last] - wanted) / sizes
        is_large_enough = last >= np.arange(count) + 2
        tries += int(is_large_enough.sum())
        runs += [
            (miss[row], order[[row]], order[row + 1 : last[row] + 1])
            for row in np.flatnonzero(is_large_enough & (miss <= NEAR)).tolist()
        ]
    runs.sort(key=lambda run: run[0])
    found: dict[int, FoundSum] = {}
    for _, total, parts in runs[:MOST_RUNS_JUDGED]:
        # Where a table has subtotals, one more is no surprise.
        if judged := _judged(table, total, np.sort(parts), tries=1 if len(found) > 1 else tries):
            found.setdefault(int(total[0]), judged)
    return [found[row] for row in sorted(found)]


def _second_cut(table: Array) -> Iterator[FoundSum]:
    """Find a few rows at one end that cut the sum of the others anew, as Urban and Rural do."""
    running = np.cumsum(table.sum(axis=1))
    cut = int(abs(2 * running - running[-1]).argmin()) + 1
    fewer, more = sorted(np.split(np.arange(len(table)), [cut]), key=len)
    found = _judged(table, fewer, more, tries=1) if 2 <= len(fewer) < len(more) else None
    if found and found.is_exact:
        yield found


def _sums_of_sets(table: Array) -> Iterator[FoundSum]:
    """Find the rows that are exactly the sums of others, wherever those stand."""
    count = len(table)
    if count > MOST_ROWS_COMBINED:
        yield from _sums_of_distant_runs(table)
        return
    sizes = table.sum(axis=1)
    members = (np.arange(2**count)[:, None] >> np.arange(count) & 1).astype(bool)
    members = members[members.sum(axis=1) > 1]
    misses = abs((members @ sizes)[:, None] - sizes)  # By set and row.
    misses[members] = np.inf
    tries = int((misses < sizes.mean() / 2).sum())
    for row in np.flatnonzero(misses.min(axis=0) < 0.5).tolist():
        tied = members[misses[:, row] < 0.5]
        parts = np.flatnonzero(tied[abs(tied @ table - table[row]).sum(axis=1).argmin()])
        if (found := _judged(table, np.array([row]), parts, tries)) and found.is_exact:
            yield found


def _sums_of_distant_runs(table: Array) -> Iterator[FoundSum]:
    """Find the rows that are exactly the sums of a run elsewhere, as regions under a list are."""
    if len(table) > MOST_ROWS_PAIRED or table.shape[1] < COLUMNS_FOR_PROOF:
        return
    # With an irrational weight for each column, equal sums mean that every column is equal.
    signatures = table @ np.sqrt(np.arange(table.shape[1]) + np.pi)
    running = np.concatenate([[0], np.cumsum(signatures)])
    for row, signature in enumerate(signatures):
        wanted = running + signature
        ends = np.searchsorted(running, wanted - 1e-4).clip(max=len(table))
        starts = np.arange(len(running))
        is_sum = (abs(running[ends] - wanted) < 1e-4) & (ends > starts + 1)
        if (start := first_marked(is_sum)) is not None:
            parts = np.arange(start, ends[start])
            if found := _judged(table, np.array([row]), parts, tries=len(table) ** 2):
                yield found


def _judged(table: Array, totals: Integers, parts: Integers, tries: int) -> FoundSum | None:
    """Keep a sum if it is unlikely to be chance, in a table where so many could have been found."""
    stated = table[totals].sum(axis=0)
    misses = abs(stated - table[parts].sum(axis=0))[stated > 0]
    if misses.sum() > NEAR * stated.sum():
        return None
    is_exact = bool(2 * (misses < 1e-6).sum() > len(misses))  # A slip or two do not count.
    if not is_exact and len(parts) < LEAST_PARTS:
        return None
    rows = table[[*totals, *parts]]
    sizes = rows.sum(axis=1)
    miss = 0 if is_exact else misses.sum()
    chance = tries * (2 * miss + _unit(sizes)) / sizes[len(totals) :].mean()

    # Further columns are evidence only as far as the rows do not keep their proportions.
    in_proportion = np.outer(sizes, rows.sum(axis=0)) / sizes.sum()
    spread = float(np.sqrt(((rows - in_proportion) ** 2).sum(axis=0).mean()))
    if spread > 0.01:
        at_most = CHANCE_OF_FURTHER_COLUMNS if is_exact else 1
        of_one_column = min((2 * miss / len(misses) + 1) / (2 * spread), at_most)
        is_proof = len(misses) >= COLUMNS_FOR_PROOF and not misses.any() and spread > LEAST_SPREAD
        chance *= of_one_column ** (len(misses) - 1 if is_proof else 1)
    if chance < (CHANCE_IF_EXACT if is_exact else CHANCE_IF_NEAR):
        return FoundSum(totals, parts, is_exact)
    return None


def _unit(sizes: Array) -> float:
    """Find how round some figures are: 100 for 100, 200 and 300, and at least 1."""
    multiples = np.arange(1, ROUNDEST + 1)[:, None] * sizes[:ROUNDEST] / sizes.max()
    is_whole = (abs(multiples - multiples.round()) < 1e-9).all(axis=1)
    return max(float(sizes.max() / (is_whole.argmax() + 1)), 1) if is_whole.any() else 1
