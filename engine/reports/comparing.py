"""What a table shows of several files, or of one file's replicates. The files are the last axis."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from engine.arrays import Array, known, ratio
from engine.refusal import Refusal
from engine.store.variable import Variable

Measure = Literal["side", "difference", "percent", "spread"]
MEASURES: dict[Measure, str] = {
    "side": "the files side by side",
    "difference": "the other file less this one",
    "percent": "that difference as a percentage of this file",
    "spread": "the mean of the replicates, and how far they scatter",
}


class Column(NamedTuple):
    label: str
    values: Array
    files: list[int]
    is_relative: bool = False  # A proportion, whatever the variable's own unit.


def measured(
    measure: Measure, labels: Sequence[str], values: Array, replicates: Callable[[], Array]
) -> tuple[list[Column], list[str]]:
    """The columns for each figure, and notes on them. `replicates` has one more axis in front."""
    if measure == "side":
        return [Column(label, values[..., at], [at]) for at, label in enumerate(labels)], []
    if measure == "spread":
        return _spread(labels, values, replicates())
    if len(labels) == 1:
        raise Refusal(
            f"A {measure} needs another file. Name one with --compare, or under Configure."
        )
    columns, base, each = [], values[..., 0], replicates()
    unit = np.abs(base) if measure == "percent" else np.ones(())
    for at in range(1, len(labels)):
        change = ratio(values[..., at] - base, unit)
        columns.append(Column(labels[at], change, [0, at], measure == "percent"))
        if known(error := _standard_error(each[..., at] - each[..., 0])).any():
            columns.append(Column("Std. error", ratio(error, unit), [0, at], measure == "percent"))
    others = labels[1] if len(labels) == 2 else "the file named"
    note = f"Each figure is {others} less {labels[0]}"
    note += (
        f", as a percentage of {labels[0]}." if measure == "percent" else "; for a rate, in points."
    )
    paired = ["The standard error is from the differences of paired replicates."]
    return columns, [note, *paired * (len(columns) >= len(labels))]


def as_proportion(variable: Variable) -> Variable:
    return replace(variable, unit="%", decimals=1, aggregate="none")


def _spread(labels: Sequence[str], values: Array, each: Array) -> tuple[list[Column], list[str]]:
    if not len(each):
        raise Refusal("These figures have no replicates. Run a simulation with two or more.")
    columns = []
    for at, label in enumerate(labels):
        mean, error = values[..., at], _standard_error(each[..., at])
        deviation = error * np.sqrt(known(each[..., at]).sum(axis=0))
        columns += [
            Column(label if len(labels) > 1 else "Mean", mean, [at]),
            Column("CV (%)", ratio(deviation, np.abs(mean)), [at], is_relative=True),
            Column("Std. error", error, [at]),
        ]
    note = (
        f"CV is the standard deviation of the {len(each)} replicates over their mean. The standard "
        "error is that of the mean."
    )
    return columns, [note]


def _standard_error(replicates: Array) -> Array:
    """Of the mean over the first axis. It needs two replicates."""
    count = known(replicates).sum(axis=0).astype(float)
    squares = np.nansum((replicates - ratio(np.nansum(replicates, axis=0), count)) ** 2, axis=0)
    return np.sqrt(ratio(squares, count * np.maximum(count - 1, 0)))
