"""The writes that make up one change of a file."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import Array
from engine.refusal import refusing
from engine.store import blocks, datasets
from engine.store.blocks import Cells, Levels
from engine.store.contents import ENTERED, Contents, checksum, encode_record, module_of
from engine.store.history import Step, take
from engine.store.label_library import labels_record
from engine.store.model import dimension_record
from engine.store.variable import Variable
from labels import Dimension

if TYPE_CHECKING:
    from engine.store.projection import Projection


class Change:
    """Made by `Projection.change`. One that alters nothing leaves no trace in the file."""

    def __init__(self, file: "Projection", contents: Contents, summary: str) -> None:
        self._file, self._contents, self._summary = file, contents, summary
        self.number: int | None = None
        self.size = 0

    def enter(self, variable: Variable, cells: Cells) -> None:
        """Store what a person gave. NaN removes an entry."""
        for row in np.flatnonzero(variable.unacceptable(cells.values))[:1]:
            with refusing(self._file.place(variable, cells.levels[row].tolist())):
                variable.check(cells.values[row])
        if variable.type == "string":
            self._file.texts.store(cells.values)
        for patch in blocks.patches(cells):
            self._take(Step("patch", (variable.name, ENTERED, patch.key), blocks.encode(patch)))

    def put_results(self, name: str, module: str, axes: Sequence[Levels], values: Array) -> None:
        """Replace all that a module has computed for a variable."""
        stale = self._contents.block_checksums(name, module)
        for block in blocks.cut(axes, values):
            place, data = (name, module, block.key), blocks.encode(block)
            if block.key not in stale or stale.pop(block.key) != checksum(place, data):
                self._take(Step("block", place, data))
        for key in stale:
            self._take(Step("block", (name, module, key), None))

    def drop_results(self, name: str, module: str) -> None:
        for key in self._contents.block_checksums(name, module):
            self._take(Step("block", (name, module, key), None))

    def drop_run(self, module: str) -> None:
        """Forget that a module ran, and all that it computed."""
        for name, layer in self._contents.digests():
            if module_of(layer) == module:
                self.drop_results(name, layer)
        self.put_record("run", module, None)

    def put_dataset(self, name: str, dataset: datasets.Dataset | None) -> None:
        data = None if dataset is None else datasets.encode(dataset)
        self._take(Step("block", (name, ENTERED, datasets.KEY), data))

    def become(self, source: "Projection") -> None:
        """Take on all that another file holds, but for its history."""
        ours, theirs = self._contents, source.contents
        with source.reading():
            for place in ours.record_checksums() | theirs.record_checksums():
                if (data := theirs.record_bytes(*place)) or place[0] != "text":
                    self._take(Step("record", place, data))
            for address in dict.fromkeys(ours.addresses() + theirs.addresses()):
                self._take(Step("block", tuple(address), theirs.block_bytes(address)))

    def put_dimension(self, dimension: Dimension) -> None:
        self.put_record("labels", dimension.labels.name, labels_record(dimension.labels))
        self.put_record("dimension", dimension.name, dimension_record(dimension))

    def put_record(self, kind: str, name: str, body: object) -> None:
        """Keep anything that JSON can hold. None removes the record."""
        self._take(Step("record", (kind, name), encode_record(body)))

    def _take(self, step: Step) -> None:
        if taken := take(self._contents, step):
            if self.number is None:
                self.number = self._file.history.begin(self._summary)
            self.size += self._file.history.keep(self.number, taken)
