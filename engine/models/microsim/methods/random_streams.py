"""Random numbers as a hash of seed, replicate, person, process and year.

Nothing depends on the order of drawing, so two scenarios share their luck person by person.
The hash is splitmix64 (Steele, Lea and Flood 2014).
"""

from functools import lru_cache
from hashlib import blake2b

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.people import Column, cell_of

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_FIRST, _SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


def mix(states: Column) -> Column:
    """splitmix64's output for each state. It works in place."""
    spare = states >> np.uint64(30)
    states ^= spare
    states *= _FIRST
    states ^= np.right_shift(states, np.uint64(27), out=spare)
    states *= _SECOND
    states ^= np.right_shift(states, np.uint64(31), out=spare)
    return states


@lru_cache(256)
def _key(*words: str) -> np.uint64:
    digest = blake2b(" ".join(words).encode(), digest_size=8).digest()
    return np.uint64(int.from_bytes(digest, "little"))


class Luck:
    def __init__(self, seed: int, replicate: int) -> None:
        self._name = f"{seed} {replicate}"

    def ids(self, origins: Column, kind: str, number: Column | int = 0) -> Column:
        """A new identity for each origin, such as a mother's, and number, such as her parity."""
        offset = np.array(number, np.uint64, ndmin=1) * _GOLDEN + _key(self._name, kind)
        return mix(origins.astype(np.uint64, copy=False) + offset)

    def draw(self, ids: Column, process: str, year: Column | int = 0) -> Array:
        """Uniform between 0 and 1, and never either. `year` may be a year of age."""
        bits = self.ids(ids, process, year)
        bits >>= np.uint64(32)
        uniform = bits.view(np.int64) + 0.5
        uniform *= 2.0**-32
        return np.asarray(uniform)

    def normal(self, ids: Column, process: str) -> Array:
        radius = np.sqrt(-2 * np.log(self.draw(ids, process, 0)))
        return np.asarray(radius * np.cos(2 * np.pi * self.draw(ids, process, 1)))


class Lottery:
    """Outcomes along the last axis, with weights that differ by the axes before it."""

    def __init__(self, weights: Array) -> None:
        *self._shape, self._outcomes = weights.shape
        running = weights.reshape(-1, self._outcomes).cumsum(axis=1)
        shares = running / np.where(running[:, -1:] > 0, running[:, -1:], 1)
        shares[:, -1] = 1
        self._bounds = (shares + np.arange(len(shares))[:, None]).ravel()

    def choose(self, uniform: Array, *positions: Column) -> Column:
        row = cell_of(self._shape, *positions)
        return np.asarray(self._bounds.searchsorted(row + uniform, "right") - row * self._outcomes)
