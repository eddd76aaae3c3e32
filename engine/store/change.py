"""The writes that make up one change of a file."""

from collections.abc import Callable, Sequence

from engine.arrays import Array
from engine.store import blocks, datasets
from engine.store.blocks import Cells, Levels
from engine.store.contents import ENTERED, Contents, checksum, encode_record, module_of
from engine.store.history import History, Step, take
from engine.store.label_library import labels_record
from engine.store.model import dimension_record
from engine.store.texts import Texts
from engine.store.variable import Variable
from labels import Dimension


class Change:
    """The writes of one `Projection.change`. If they alter nothing, they leave no trace."""

    def __init__(
        self,
        summary: str,
        contents: Contents,
        history: History,
        texts: Texts,
        check: Callable[[Variable, Cells], None],
    ) -> None:
        self._summary = summary
        self._contents = contents
        self._history = history
        self._texts = texts
        self._check = check
        self.number: int | None = None
        self.size = 0

    def enter(self, variable: Variable, cells: Cells) -> None:
        """Store what a person gave. NaN removes an entry."""
        self._check(variable, cells)
        if variable.type == "string":
            self._texts.store(cells.values)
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
        """Remove one layer of a variable."""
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

    def become(self, theirs: Contents) -> None:
        """Take on all that another file holds, but for its history. Hold that file for reading."""
        ours = self._contents
        for kind, name in ours.record_checksums() | theirs.record_checksums():
            data = theirs.record_bytes(kind, name)
            if data or kind != "text":  # Texts are never removed.
                self._take(Step("record", (kind, name), data))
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
                self.number = self._history.begin(self._summary)
            self.size += self._history.keep(self.number, taken)
