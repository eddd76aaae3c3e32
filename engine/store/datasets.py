"""Datasets: tables of numbers with a row for each person, kept whole beside the variables."""

import json
import zlib
from collections.abc import Mapping

import numpy as np

from engine.arrays import Array

Dataset = Mapping[str, Array]  # Columns of one length.
KEY = "dataset"  # Of its one block.


def encode(dataset: Dataset) -> bytes:
    """Write a line of JSON column names, then the columns one after another, compressed."""
    numbers = np.array(list(dataset.values()), "<f8").tobytes()
    return json.dumps(list(dataset)).encode() + b"\n" + zlib.compress(numbers, 1)


def decode(data: bytes) -> Dataset:
    line, _, packed = data.partition(b"\n")
    names = json.loads(line)
    columns = np.frombuffer(zlib.decompress(packed), "<f8").reshape(len(names), -1)
    return dict(zip(names, columns, strict=True))
