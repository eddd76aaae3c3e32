"""Arrays cut into small blocks that carry their own level numbers.

A block is addressed by level, not by position, so changing a dimension rewrites no cell.
A patch is a block of changes: NaN leaves a cell alone and ERASE empties it.
"""

import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Array, Integers, known

SPAN = 16  # Every dimension is cut at each multiple of this level number.
ERASE = math.inf

Levels = Sequence[int]
Window = Mapping[str, Levels]  # The levels to read, by dimension.


class Block(NamedTuple):
    levels: tuple[Levels, ...]
    values: Array

    @property
    def key(self) -> str:
        return _key(levels[0] // SPAN for levels in self.levels)


class Cells(NamedTuple):
    """Scattered cells: a row of `levels` for each of the `values`. NaN empties a cell."""

    levels: NDArray[np.signedinteger]
    values: Array

    @classmethod
    def filling(cls, axes: Sequence[Levels], values: Array | float) -> "Cells":
        """List every cell of a box."""
        shape = tuple(len(axis) for axis in axes)
        levels = np.empty((*shape, len(axes)), np.int64)
        for number, along in enumerate(np.ix_(*axes)):
            levels[..., number] = along
        flat = np.broadcast_to(np.asarray(values, float), shape).ravel()
        return cls(levels.reshape(flat.size, len(axes)), flat)


def keys_within(axes: Sequence[Levels], most: int) -> list[str] | None:
    """List the keys of the blocks that a box touches. None if there are more than `most`."""
    tiles = [sorted({level // SPAN for level in axis}) for axis in axes]
    return None if math.prod(map(len, tiles)) > most else [_key(at) for at in product(*tiles)]


def cut(axes: Sequence[Levels], values: Array) -> Iterator[Block]:
    """Cut a whole array into blocks, leaving out the empty ones. An infinite value is empty."""
    for parts in product(*map(_runs, axes)):
        levels = tuple(axis[part] for axis, part in zip(axes, parts, strict=True))
        piece = np.asarray(values[parts] + 0.0)  # -0.0 + 0.0 is 0.0
        if (finite := np.isfinite(piece)).all():
            yield Block(levels, piece)
        elif finite.any() and (block := _trimmed(levels, np.where(finite, piece, np.nan))):
            yield block


def patches(cells: Cells) -> Iterator[Block]:
    """Gather scattered cells into one patch for each block that they fall in."""
    values = np.where(np.isnan(cells.values), ERASE, cells.values + 0.0)  # -0.0 + 0.0 is 0.0
    if not values.size:
        return
    if not cells.levels.shape[1]:
        yield Block((), np.array(values[-1]))
        return
    tiles = (cells.levels // SPAN).astype(np.int32)
    tiles -= tiles.min(axis=0)
    numbers = np.ravel_multi_index(tuple(tiles.T), tuple(tiles.max(axis=0) + 1))
    order = np.argsort(numbers, kind="stable")
    starts = np.flatnonzero(np.diff(numbers[order])) + 1
    for rows in np.split(order, starts):
        axes = [_distinct(column) for column in cells.levels[rows].T]
        box = np.full([len(levels) for levels, _ in axes], np.nan)
        box[tuple(positions for _, positions in axes)] = values[rows]
        yield Block(tuple(levels.tolist() for levels, _ in axes), box)


class Patched(NamedTuple):
    block: Block | None  # None if no cell is left.
    done: Block  # The part of the patch that changed something.
    reverse: Block


def apply(block: Block | None, patch: Block) -> Patched | None:
    """Work out the outcome of a patch, or None if it changes nothing."""
    held = block.levels if block else patch.levels
    axes = tuple(sorted({*a, *b}) for a, b in zip(held, patch.levels, strict=True))
    before, wanted = Canvas(axes), Canvas(axes)
    if block:
        before.paint(block)
    wanted.paint(patch)
    old = np.where(np.isnan(before.values), ERASE, before.values)
    changed = known(wanted.values) & (wanted.values != old)
    done = _trimmed(axes, np.where(changed, wanted.values, np.nan))
    reverse = _trimmed(axes, np.where(changed, old, np.nan))
    if done is None or reverse is None:
        return None
    new = np.where(changed, wanted.values, old)
    return Patched(_trimmed(axes, np.where(new == ERASE, np.nan, new)), done, reverse)


class Canvas:
    """An array over chosen levels, on which blocks are laid one over another."""

    def __init__(self, axes: Sequence[Levels], background: float = math.nan) -> None:
        self._positions = [{level: at for at, level in enumerate(axis)} for axis in axes]
        self.values: Array = np.full([len(axis) for axis in axes], background)

    def paint(self, block: Block) -> None:
        """Lay a block over the array. Its empty cells leave what is under them."""
        sources, targets = [], []
        for levels, positions in zip(block.levels, self._positions, strict=True):
            shown = [at for at, level in enumerate(levels) if level in positions]
            if not shown:
                return
            sources.append(shown)
            targets.append([positions[levels[at]] for at in shown])
        piece, target = block.values[_box(sources)], _box(targets)
        self.values[target] = np.where(np.isnan(piece), self.values[target], piece)


def encode(block: Block) -> bytes:
    """Write a line of JSON levels, a bit a cell for present, one for finite, then the values."""
    flat = block.values.ravel()
    finite = np.isfinite(flat)
    levels = json.dumps([list(axis) for axis in block.levels], separators=(",", ":"))
    bitmaps = np.packbits(known(flat)).tobytes() + np.packbits(finite).tobytes()
    kept = flat if finite.all() else flat[finite]
    return levels.encode() + b"\n" + bitmaps + kept.astype("<f8", copy=False).tobytes()


def decode(data: bytes) -> Block:
    """Read a block back. Raise ValueError if the bytes are no block."""
    start = data.index(b"\n") + 1
    levels = tuple(json.loads(data[:start]))
    shape = [len(axis) for axis in levels]
    size = math.prod(shape)
    length = (size + 7) // 8
    bits = np.frombuffer(data, np.uint8, 2 * length, start).reshape(2, length)
    present, finite = np.unpackbits(bits, axis=1, count=size).astype(bool)
    flat = np.where(present, ERASE, np.nan)
    flat[finite] = np.frombuffer(data, "<f8", offset=start + 2 * length)
    return Block(levels, flat.reshape(shape))


def _distinct(levels: Integers) -> tuple[Integers, Integers]:
    """Do what np.unique does with its inverse, for the levels of one block, with no sorting."""
    first = levels[0] // SPAN * SPAN
    present = np.bincount(levels - first) > 0
    return first + np.flatnonzero(present), (np.cumsum(present) - 1)[levels - first]


def _key(tiles: Iterable[int]) -> str:
    return ",".join(map(str, tiles))


def _runs(axis: Levels) -> list[slice]:
    """Cut an axis into the runs of positions that share a block."""
    runs = (list(run) for _, run in groupby(range(len(axis)), lambda at: axis[at] // SPAN))
    return [slice(run[0], run[-1] + 1) for run in runs]


def _box(positions: list[list[int]]) -> tuple[slice, ...] | tuple[Integers, ...]:
    """Make the index of a box: of slices where possible, since they are many times quicker."""
    if all(axis == list(range(axis[0], axis[-1] + 1)) for axis in positions):
        return tuple(slice(axis[0], axis[-1] + 1) for axis in positions)
    return np.ix_(*positions)


def _trimmed(axes: Sequence[Levels], values: Array) -> Block | None:
    """Make a block without its empty levels, so that equal cells always make equal bytes."""
    present = known(values)
    if present.all():
        return Block(tuple(axes), values)
    if not present.any():
        return None
    every = set(range(values.ndim))
    kept = [np.flatnonzero(present.any(axis=tuple(every - {at}))).tolist() for at in sorted(every)]
    levels = tuple([axis[at] for at in held] for axis, held in zip(axes, kept, strict=True))
    return Block(levels, values[_box(kept)])
