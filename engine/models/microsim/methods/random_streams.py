"""Random numbers as a hash of seed, replicate, person, process and year.

Nothing depends on the order of drawing, so two scenarios have common random numbers, person by
person. The hash is splitmix64 (Steele, Lea and Flood 2014).
"""

from functools import lru_cache
from hashlib import blake2b

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.people import Column

_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MULTIPLIER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MULTIPLIER = np.uint64(0x94D049BB133111EB)


class RandomStreams:
    """One replicate's random numbers. A stream's name is hashed, so another name gives others."""

    def __init__(self, seed: int, replicate: int) -> None:
        self._seed = seed
        self._replicate = replicate

    def ids(self, origins: Column, stream: str, number: Column | int = 0) -> Column:
        """Derive a new id from each origin and number, such as a mother's id and her parity."""
        key = _stream_key(self._seed, self._replicate, stream)
        offset = np.array(number, np.uint64, ndmin=1) * _INCREMENT + key
        return splitmix64(origins.astype(np.uint64, copy=False) + offset)

    def uniform(self, ids: Column, stream: str, number: Column | int = 0) -> Array:
        """Draw a number for each person, between 0 and 1 and never either.

        `number`, such as the year, tells apart one person's draws from the same stream.
        """
        bits = self.ids(ids, stream, number)
        bits >>= np.uint64(32)
        uniform = bits.view(np.int64) + 0.5
        uniform *= 2.0**-32
        return np.asarray(uniform)

    def normal(self, ids: Column, stream: str) -> Array:
        """Draw a standard normal number for each person, by the Box-Muller transform."""
        radius = np.sqrt(-2 * np.log(self.uniform(ids, stream, 0)))
        angle = 2 * np.pi * self.uniform(ids, stream, 1)
        return np.asarray(radius * np.cos(angle))


def splitmix64(states: Column) -> Column:
    """Turn each state into the generator's output, in place."""
    shifted = states >> np.uint64(30)
    states ^= shifted
    states *= _FIRST_MULTIPLIER
    states ^= np.right_shift(states, np.uint64(27), out=shifted)
    states *= _SECOND_MULTIPLIER
    states ^= np.right_shift(states, np.uint64(31), out=shifted)
    return states


@lru_cache(256)
def _stream_key(seed: int, replicate: int, stream: str) -> np.uint64:
    digest = blake2b(f"{seed} {replicate} {stream}".encode(), digest_size=8).digest()
    return np.uint64(int.from_bytes(digest, "little"))
