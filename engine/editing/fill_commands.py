"""Fill, grow and interpolate for cells that are named by their levels, and not by a cursor."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, known
from engine.editing import filling
from engine.editing.levels import (
    by_dimension,
    current_level,
    dimension_of,
    fit_levels,
    store_dimension,
)
from engine.notation.numbers import parse_number
from engine.refusal import Refusal, refusing
from engine.store.blocks import Cells, Window
from engine.store.change import Change
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension
from labels.messages import listing, plural, say, sentences

TO = ".."  # Between the first and the last level of a range.
UNCHANGED = "Nothing was changed."


def fill_cells(
    file: Projection,
    name: str,
    at: Mapping[str, str],
    *,
    along: str | None = None,
    force: bool = False,
) -> str:
    """Copy each row's value at one level to the later levels. Return what to tell the user."""
    variable = file.variable(name)
    summary = say("Fill {variable}", variable=variable.name)
    with _changing_rows(file, variable, at, along, summary) as rows:
        return _carry(rows, 0, force=force)


def grow_cells(
    file: Projection,
    name: str,
    growth: str,
    at: Mapping[str, str],
    *,
    along: str | None = None,
    force: bool = False,
) -> str:
    """Fill as `fill_cells` does, with each level `growth` above the one before."""
    variable = _of_numbers(file.variable(name))
    with refusing(variable.name, UNCHANGED):
        rate = _growth_rate(growth)
    summary = say("Grow {variable} by {growth:g}%", variable=variable.name, growth=100 * rate)
    with _changing_rows(file, variable, at, along, summary) as rows:
        return _carry(rows, rate, force=force)


def interpolate_cells(
    file: Projection, name: str, at: Mapping[str, str], *, along: str | None = None
) -> str:
    """Fill the gaps between entries in straight lines. Return what to tell the user.

    The two ends of a range count as entries, even where a run computed them.
    """
    variable = _of_numbers(file.variable(name))
    summary = say("Interpolate {variable}", variable=variable.name)
    with _changing_rows(file, variable, at, along, summary) as rows:
        ends = rows.entered()
        if rows.span is not None:
            if _ends(rows.along, rows.span)[1] is None:
                example = _example_range(rows.along)
                raise Refusal(say("Give both ends of the line, as in {example}.", example=example))
            ends[..., [0, -1]] = rows.shown()[..., [0, -1]]
        values = filling.lines_between(ends)
        if not known(values).any():
            raise Refusal(
                say(
                    "{variable} has no gap there with an entered value on each side of it. Enter "
                    "both ends, or name them, as in {example}.",
                    variable=variable.name,
                    example=_example_range(rows.along),
                )
            )
        return rows.store(values, force=False)


@dataclass(frozen=True)
class _Rows:
    """The cells to fill, as arrays with the dimension that is filled along as the last axis."""

    file: Projection
    change: Change
    summary: str
    variable: Variable
    along: Dimension
    span: str | None  # The level or the range that was given for that dimension.
    window: Window

    def shown(self) -> Array:
        return np.moveaxis(self.file.read(self.variable, self.window), self._axis, -1)

    def entered(self) -> Array:
        return np.moveaxis(self.file.read(self.variable, self.window, [ENTERED]), self._axis, -1)

    def store(self, values: Array, *, force: bool) -> str:
        """Enter the values that are not missing. Return what to tell the user."""
        values = filling.as_entries(self.variable, values)
        if not force and (lost := int(filling.replaced(self.entered(), values).sum())):
            raise Refusal(
                plural(
                    lost,
                    "That replaces {count:,} entered value of {variable}. Add --force if you mean "
                    "it, or end the range before it.",
                    "That replaces {count:,} entered values of {variable}. Add --force if you mean "
                    "it, or end the range before them.",
                    variable=self.variable.name,
                )
            )
        axes = self.file.axes(self.variable, self.window)
        cells = Cells.filling(axes, np.moveaxis(values, -1, self._axis))
        filled = known(cells.values)
        self.change.enter(self.variable, Cells(cells.levels[filled], cells.values[filled]))
        return plural(
            int(filled.sum()),
            "{summary}: {count:,} cell.",
            "{summary}: {count:,} cells.",
            summary=self.summary,
        )

    @property
    def _axis(self) -> int:
        return self.variable.dimensions.index(self.along.name)


@contextmanager
def _changing_rows(
    file: Projection, variable: Variable, at: Mapping[str, str], along: str | None, summary: str
) -> Iterator[_Rows]:
    """Find the rows that some levels name, inside one change of the file."""
    labels = by_dimension(file, variable, at)
    name = _dimension_along(file, variable, along)
    with file.change(summary) as change:
        window = {
            other: _levels(file.dimensions[other], text)
            for other, text in labels.items()
            if other != name
        }
        dimension, span = file.dimensions[name], labels.get(name)
        if span is not None:
            first, last = _ends(dimension, span)
            start = current_level(dimension, first)
            if last is not None:
                with refusing(variable.name):
                    dimension = fit_levels(
                        file, dimension, [last], add=False, adopt=False
                    ).dimension
                store_dimension(file, change, dimension)
                window[name] = _levels(dimension, span)
            else:
                window[name] = range(start, dimension.last + 1, dimension.increment)
        yield _Rows(file, change, summary, variable, dimension, span, window)


def _carry(rows: _Rows, growth: float, *, force: bool) -> str:
    """Carry each row's first value on, and tell of the rows that have none."""
    if rows.span is None:
        raise Refusal(
            say(
                "Give the level to start from, as in {level}, or a range, as in {example}.",
                level=f"{rows.along.name}={rows.along.key(rows.along.start)}",
                example=_example_range(rows.along),
            )
        )
    shown = rows.shown()
    with refusing(f"{rows.variable.name} {rows.along.name}={rows.span}", UNCHANGED):
        values = filling.grown(shown, 0, growth)
    message = rows.store(values, force=force)
    if empty := int(np.isnan(shown[..., 0]).sum()):
        left = plural(
            empty,
            "{count:,} row has no value to start from, and was left as it was.",
            "{count:,} rows have no value to start from, and were left as they were.",
        )
        return sentences(message, left)
    return message


def _dimension_along(file: Projection, variable: Variable, along: str | None) -> str:
    """Choose the dimension to fill along: the one asked for, or else PERIOD."""
    if along is not None:
        return dimension_of(file, variable, along).name
    if "PERIOD" in variable.dimensions:
        return "PERIOD"
    if not variable.dimensions:
        raise Refusal(
            say("{variable} is a single value. Use `set` to enter it.", variable=variable.name)
        )
    raise Refusal(
        say(
            "{variable} is not by PERIOD. Choose {dimensions} to fill along, with --along.",
            variable=variable.name,
            dimensions=listing(variable.dimensions, "or"),
        )
    )


def _ends(dimension: Dimension, text: str) -> tuple[str, str | None]:
    """Split FIRST..LAST. A single level has no last, even a name with two dots in it."""
    first, to, last = text.partition(TO)
    if not to or text in dimension.names():
        return text, None
    return first, last


def _levels(dimension: Dimension, text: str) -> range:
    """Find the current levels that a level or a range means."""
    first, last = _ends(dimension, text)
    start = current_level(dimension, first)
    end = start if last is None else current_level(dimension, last)
    if end < start:
        raise Refusal(
            say(
                "{dimension}={text} runs backwards. Give the first level first.",
                dimension=dimension.name,
                text=text,
            )
        )
    return range(start, end + 1, dimension.increment)


def _growth_rate(text: str) -> float:
    """Read 3% or 0.03. A bare 3 is more likely a slip than 300%."""
    rate = parse_number(text)
    if abs(rate) >= 1 and "%" not in text:
        raise ValueError(
            say(
                "a growth of {rate:g} is unclear; write {rate:g}% or {percentage:g}%",
                rate=rate,
                percentage=100 * rate,
            )
        )
    return rate


def _of_numbers(variable: Variable) -> Variable:
    if variable.is_text:
        raise Refusal(say("{variable} holds text. Use `fill` to copy it.", variable=variable.name))
    return variable


def _example_range(dimension: Dimension) -> str:
    return f"{dimension.name}={dimension.key(dimension.start)}{TO}{dimension.key(dimension.last)}"
