"""What a check gives back.

A model that has checks of its own has a file checks.py with this function:

    def find_suspect_cells(counts: EnteredCounts) -> list[SuspectCells]

No check changes what it is given, so they may run in any order.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from engine.arrays import Array, Mask, fill_missing
from engine.notation.numbers import show_number
from labels.messages import plural, sentences

CellIndex = tuple[int, ...]  # A position along each axis of an array.


@dataclass(frozen=True, kw_only=True)
class SuspectCells:
    """The cells of one variable that one check questions. The arrays have the variable's axes."""

    kind: str  # The name of the check, as it is listed.
    variable: str
    where: Mask
    in_doubt: Array  # Pupils, or whatever the variable counts. The sign is ignored.
    reason: Callable[[CellIndex], str]  # It is asked only for the cells that are listed.
    is_grave: Mask | bool = False  # It can hardly be right, and so is listed first.
    explains: Mask | bool = False  # These cells are not reported as slips of the fingers too.

    def in_worst_year_only(self) -> Self:
        """Keep only the worst year of each series, for a fault that tends to come every year."""
        sizes = np.where(self.where, np.abs(fill_missing(self.in_doubt, 0)), -1)
        years = np.arange(len(sizes)).reshape(-1, *[1] * (sizes.ndim - 1))
        is_worst_year = years == sizes.argmax(axis=0)
        other_years = self.where.sum(axis=0) - 1

        def reason(index: CellIndex) -> str:
            others = int(other_years[index[1:]])
            if not others:
                return self.reason(index)
            repeated = plural(
                others,
                "It is so in {count:,} other year too.",
                "It is so in {count:,} other years too.",
            )
            return sentences(self.reason(index), repeated)

        return replace(self, where=self.where & is_worst_year, reason=reason)


def whole(count: float) -> str:
    """Show a count as a whole number."""
    return show_number(float(count), 0)


def roughly(count: float) -> str:
    """Show a count to three significant digits."""
    return whole(float(f"{count:.3g}"))
