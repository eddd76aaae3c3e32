"""What the checks are given, and what each gives back."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing
from engine.methods.outliers import Slips
from engine.notation.numbers import show_number
from engine.refusal import counted
from engine.store.projection import Projection

Position = tuple[int, ...]
GRAVE = 2.0  # A slip of this many times the most that is let pass can hardly be right.


class Inputs(NamedTuple):
    """By variable, with its own axes."""

    file: Projection
    entered: dict[str, Array]
    slips: dict[str, Slips]

    def mended(self, name: str) -> Array:
        """With each slip put right, so that it is not reported again as something else."""
        if name not in self.entered:
            return self.file.read(self.file.variables[name])
        expected, excess = self.slips[name]
        return np.where(excess > 1, expected, self.entered[name])

    def label(self, dimension: str, position: int) -> str:
        along = self.file.dimensions[dimension]
        return along.mention(along.levels[position])


class Doubts(NamedTuple):
    """One kind of finding. The arrays have the axes of the variable."""

    kind: str
    variable: str
    where: Mask
    size: Array  # The pupils in doubt.
    reason: Callable[[Position], str]
    grave: Mask | bool = False  # It can hardly be right.

    def once(self) -> "Doubts":
        """Only the worst year of each series, for a fault that tends to come every year."""
        sizes = np.where(self.where, np.abs(fill_missing(self.size, 0)), -1)
        years = np.arange(len(sizes)).reshape(-1, *[1] * (sizes.ndim - 1))
        others = self.where.sum(axis=0) - 1

        def reason(at: Position) -> str:
            count = int(others[at[1:]])
            return self.reason(at) + f" It is so in {counted(count, 'other year')} too." * bool(
                count
            )

        return self._replace(where=self.where & (years == sizes.argmax(axis=0)), reason=reason)


def whole(count: float) -> str:
    return show_number(float(count), 0)


def about(count: float) -> str:
    """To three digits."""
    return f"about {whole(float(f'{count:.3g}'))}"
