"""What the scripts that invent the samples share: random noise, and writing a variable's file."""

import csv
import random
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

SampleRow = Sequence[object]  # A level of each dimension, and then the value.


def noise(generator: random.Random, size: float) -> float:
    """Draw a number evenly between -size and size."""
    return size * (2 * generator.random() - 1)


def output_folder(script: str) -> Path:
    """Choose the folder that the command line names, or else the script's own."""
    return Path(sys.argv[1]) if len(sys.argv) > 1 else Path(script).parent


def write(folder: Path, variable: str, dimensions: str, rows: Iterable[SampleRow]) -> None:
    """Write a variable's CSV file. `dimensions` has their headings, with spaces between them."""
    with (folder / f"{variable}.csv").open("w", newline="", encoding="utf-8") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow([*dimensions.split(), "value"])
        writer.writerows(rows)
