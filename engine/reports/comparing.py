"""What a table shows of several files, or of one file's replicates. The files are the last axis."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from engine.arrays import Array, known, ratio
from engine.methods.student import critical_t
from engine.refusal import Refusal
from labels.messages import say

Measure = Literal["side", "difference", "percent", "spread"]
MEASURES: dict[Measure, str] = {
    "side": "the files side by side",
    "difference": "the other file less this one",
    "percent": "that difference as a percentage of this file",
    "spread": "the mean of the replicates, and how far they scatter",
}
STANDARD_ERROR = "Std. error"
ENOUGH_REPLICATES = 5  # From here on, a 95% range is under three standard errors.


class ComparisonColumn(NamedTuple):
    """One of the columns that each figure of a table gets: a file, a difference or an error."""

    label: str
    values: Array
    files: list[int]  # The positions of the files that it is made from.
    is_relative: bool = False  # A proportion, whatever the variable's own unit.


class Comparison(NamedTuple):
    columns: list[ComparisonColumn]
    notes: list[str]


def compare_figures(
    measure: Measure, file_names: Sequence[str], values: Array, read_replicates: Callable[[], Array]
) -> Comparison:
    """Make the columns that a measure shows for each figure, and the notes on them.

    `read_replicates` gives the values with one more axis in front. It is called only if needed.
    """
    if measure == "side":
        return _side_by_side(file_names, values)
    if measure == "spread":
        return _spread(file_names, values, read_replicates())
    if len(file_names) == 1 and measure == "percent":
        raise Refusal("A percent needs another file. Name one with --compare, or under Configure.")
    if len(file_names) == 1:
        raise Refusal(
            "A difference needs another file. Name one with --compare, or under Configure."
        )
    return _differences(file_names, values, read_replicates(), is_relative=measure == "percent")


def _side_by_side(file_names: Sequence[str], values: Array) -> Comparison:
    columns = [
        ComparisonColumn(name, values[..., file], [file]) for file, name in enumerate(file_names)
    ]
    return Comparison(columns, notes=[])


def _differences(
    file_names: Sequence[str], values: Array, replicates: Array, *, is_relative: bool
) -> Comparison:
    """Take the first file from each of the others. Replicates give that a standard error."""
    base = values[..., 0]
    divisor = np.abs(base) if is_relative else np.ones(())
    columns = []
    counts: set[int] = set()
    for file in range(1, len(file_names)):
        pair = [0, file]
        change = ratio(values[..., file] - base, divisor)
        columns.append(ComparisonColumn(file_names[file], change, pair, is_relative))
        paired = replicates[..., file] - replicates[..., 0]
        error = _standard_error(paired)
        if known(error).any():
            counts |= _counts_of(paired)
            error = ratio(error, divisor)
            columns.append(ComparisonColumn(STANDARD_ERROR, error, pair, is_relative))
    notes = [_difference_note(file_names, is_relative=is_relative)]
    if counts:
        notes.append("The standard error is from the differences of paired replicates.")
        notes += _range_notes(counts)
    return Comparison(columns, notes)


def _difference_note(file_names: Sequence[str], *, is_relative: bool) -> str:
    base, *others = file_names
    if len(others) > 1 and is_relative:
        return say(
            "Each figure is the file named less {base}, as a percentage of {base}.", base=base
        )
    if len(others) > 1:
        return say("Each figure is the file named less {base}; for a rate, in points.", base=base)
    other = others[0]
    if is_relative:
        return say(
            "Each figure is {other} less {base}, as a percentage of {base}.", other=other, base=base
        )
    return say("Each figure is {other} less {base}; for a rate, in points.", other=other, base=base)


def _spread(file_names: Sequence[str], values: Array, replicates: Array) -> Comparison:
    """Give each file's mean, its coefficient of variation (CV) and its standard error."""
    if len(replicates) == 0:
        raise Refusal("These figures have no replicates. Run a simulation with two or more.")
    columns = []
    for file, name in enumerate(file_names):
        mean = values[..., file]
        error = _standard_error(replicates[..., file])
        count = known(replicates[..., file]).sum(axis=0)
        deviation = error * np.sqrt(count)
        columns += [
            ComparisonColumn(name if len(file_names) > 1 else "Mean", mean, [file]),
            ComparisonColumn("CV (%)", ratio(deviation, np.abs(mean)), [file], is_relative=True),
            ComparisonColumn(STANDARD_ERROR, error, [file]),
        ]
    note = say(
        "CV is the standard deviation of the {replicates} replicates over their mean. The standard "
        "error is that of the mean.",
        replicates=len(replicates),
    )
    return Comparison(columns, [note, *_range_notes(_counts_of(replicates))])


def _counts_of(replicates: Array) -> set[int]:
    """Find the numbers of replicates that standard errors come from. A rate may lack some."""
    counts = known(replicates).sum(axis=0)
    return set(np.unique(counts[counts > 1]).tolist())


def _range_notes(counts: set[int]) -> list[str]:
    """Say how many standard errors make a 95% range. With few replicates, two are far too few."""
    if not counts:
        return []
    most, fewest = max(counts), min(counts)
    notes = [
        say(
            "With {replicates} replicates, a 95% range is {errors:.1f} standard errors on each "
            "side of a figure (Student's t).",
            replicates=most,
            errors=float(critical_t(most - 1)),
        )
    ]
    if fewest < most:
        notes.append(
            say(
                "Some figures have as few as {replicates} replicates, and need {errors:.1f}.",
                replicates=fewest,
                errors=float(critical_t(fewest - 1)),
            )
        )
    if most < ENOUGH_REPLICATES:
        notes.append(
            say("Run {replicates} or more for a far narrower range.", replicates=ENOUGH_REPLICATES)
        )
    return notes


def _standard_error(replicates: Array) -> Array:
    """Compute the standard error of the mean over the first axis. It needs two replicates."""
    count = known(replicates).sum(axis=0).astype(float)
    mean = ratio(np.nansum(replicates, axis=0), count)
    sum_of_squares = np.nansum((replicates - mean) ** 2, axis=0)
    return np.sqrt(ratio(sum_of_squares, count * np.maximum(count - 1, 0)))
