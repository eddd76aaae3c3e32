"""A file as it would be with other entries and results. Nothing here is ever stored."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from engine.arrays import Array
from engine.store.blocks import Block
from engine.store.contents import ENTERED, Address, Contents, module_of
from engine.store.projection import Projection
from labels import Dimension


class _HeldContents(Contents):
    """A file's contents, each part read once, under what is held in memory."""

    def __init__(self, file: Projection) -> None:
        self._file = file
        self._stored: dict[tuple[str, str], list[Block]] = {}
        self.entries: Mapping[str, Sequence[Block]] = {}  # By variable.
        self.results: Mapping[str, Mapping[str, Block]] = {}  # By layer and variable.

    def record(self, kind: str, name: str) -> Any:
        return self._file.record(kind, name)

    def block_bytes(self, address: Address) -> bytes | None:
        with self._file.reading():
            return self._file.contents.block_bytes(address)

    def block_checksums(self, variable: str, layer: str) -> dict[str, int]:
        with self._file.reading():
            return self._file.contents.block_checksums(variable, layer)

    def blocks(self, variable: str, layer: str, keys: Sequence[str] | None) -> Iterator[Block]:
        if layer in self.results:
            if variable in self.results[layer]:
                yield self.results[layer][variable]
            return
        if (variable, layer) not in self._stored:
            with self._file.reading():
                self._stored[variable, layer] = [*self._file.contents.blocks(variable, layer, None)]
        yield from self._stored[variable, layer]
        if layer == ENTERED:
            yield from self.entries.get(variable, ())


class InMemory(Projection):
    """A view of an open file, for reading only. It does not follow the file's later changes."""

    def __init__(self, file: Projection) -> None:
        with file.reading():
            vars(self).update(vars(file))
        self.contents = self._held = _HeldContents(file)
        self._stored_digests = self._digests

    @contextmanager
    def reading(self) -> Iterator[None]:
        yield

    def suppose(
        self,
        entries: Mapping[str, Sequence[Block]],
        results: Mapping[str, Mapping[str, Array]],
        dimensions: Mapping[str, Dimension],
    ) -> None:
        """Lay entries over those of the file, and put results in place of whole layers.

        The results are by layer and variable, over the levels of `dimensions`.
        """

        def block_of(name: str, values: Array) -> Block:
            axes = self._variables[name].dimensions
            return Block(tuple(dimensions[axis].levels for axis in axes), values)

        self._held.entries = entries
        self._held.results = {
            layer: {name: block_of(name, values) for name, values in arrays.items()}
            for layer, arrays in results.items()
        }
        self._digests = {
            **{
                at: mark
                for at, mark in self._stored_digests.items()
                if module_of(at[1]) not in results
            },
            **{(name, layer): 1 for layer, arrays in results.items() for name in arrays},
            **{(name, ENTERED): 1 for name in entries},
        }
