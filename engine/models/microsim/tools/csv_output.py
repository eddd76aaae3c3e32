"""Writing columns to a CSV file, a block of rows at a time."""

import csv
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from engine.files.output import output_path, writing
from engine.refusal import Refusal
from labels.messages import say

# The cells under each heading. One text stands for the same cell in every row.
CsvColumns = Mapping[str, Sequence[Any] | str]


class CsvOutput:
    """An open CSV file, which counts its records. The first block gives it its headings."""

    def __init__(self, path: Path, stream: TextIO) -> None:
        self.path = path
        self.records = 0
        self._writer = csv.writer(stream)
        self._has_headings = False

    def add(self, columns: CsvColumns) -> None:
        """Write a block of records."""
        if not self._has_headings:
            self._writer.writerow(columns.keys())
            self._has_headings = True
        count = max(len(cells) for cells in columns.values() if not isinstance(cells, str))
        full = ([cells] * count if isinstance(cells, str) else cells for cells in columns.values())
        self._writer.writerows(zip(*full, strict=True))
        self.records += count


@contextmanager
def csv_output(name: str, *, replace: bool) -> Iterator[CsvOutput]:
    """Open a CSV file, which is written whole or not at all."""
    path = output_path(name, (".csv",))
    if path.is_file() and not replace:
        raise Refusal(
            say("{path} already exists. Choose another name, or answer replace=yes.", path=path)
        )
    with writing(path, overwrite=replace) as stream:
        yield CsvOutput(path, stream)
