"""The cells of an input that a question moves: all to one value, or each by one factor."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.editing.typed_values import read_entry
from engine.notation.numbers import parse_number, restyled, show_number
from engine.refusal import Refusal, refusing
from engine.reports.cell_totals import NamedCells, cells_named, years_of_plan
from engine.settings import settings
from engine.store.blocks import Block, Cells
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from labels.messages import say

TIMES = ("x", "X", "*")  # Before a number, each makes it a factor.
ALIKE_ALONG = ("REGION", "SEX", "GRADE")  # One target serves all the levels of these.
DIGITS = 6


class Setting(NamedTuple):
    """A value for an input, or a factor on its present values."""

    number: float
    is_factor: bool


class Lever(NamedTuple):
    """An input's cells. Those that have no value now are left, unless none has one."""

    cells: NamedCells
    axes: Sequence[Sequence[int]]
    present: Array
    is_one_value: bool  # Whether one value suits them all, and not a factor.

    @property
    def is_moved(self) -> Mask:
        return known(self.present) | ~known(self.present).any()

    @property
    def typical(self) -> float:
        """The mean of the present values, if there are any."""
        return float(np.nanmean(self.present)) if known(self.present).any() else np.nan

    def values(self, setting: Setting) -> Array:
        """Give the cells' values under a setting. A factor stops at the variable's limits."""
        if not setting.is_factor:
            return np.where(self.is_moved, setting.number, np.nan)
        variable = self.cells.variable
        values = np.clip(self.present * setting.number, variable.minimum, variable.maximum)
        return np.asarray(values.round() if variable.type == "integer" else values)

    def block(self, setting: Setting) -> Block:
        return Block(tuple(self.axes), self.values(setting))

    def entries(self, setting: Setting) -> Cells:
        cells, is_moved = Cells.filling(self.axes, self.values(setting)), self.is_moved.ravel()
        return Cells(cells.levels[is_moved], cells.values[is_moved])

    def show(self, setting: Setting) -> str:
        """Write a setting in the user's style of numbers."""
        is_percent = self.cells.variable.is_rate and not setting.is_factor
        number = setting.number * (100 if is_percent else 1)
        whole_digits = len(f"{abs(number):.0f}") if abs(number) >= 1 else 0
        text = show_number(number, max(DIGITS - whole_digits, 0))
        text = restyled(text.rstrip("0").rstrip(".") if "." in text else text, settings().decimal)
        return ("x" if setting.is_factor else "") + text + ("%" if is_percent else "")


def lever_named(file: Projection, text: str) -> Lever:
    """Find the cells to vary. With no year named, the history is left as it is."""
    cells = cells_named(file, text)
    variable = cells.variable
    if variable.formula:
        raise Refusal(
            say(
                "{variable} is worked out as {formula}. Vary one of those.",
                variable=variable.name,
                formula=variable.formula,
            )
        )
    if "PERIOD" in variable.dimensions and "PERIOD" not in cells.window:
        cells = _in_years_ahead(file, cells)
    axes, present = file.axes(variable, cells.window), file.read(variable, cells.window)
    is_moved = known(present) | ~known(present).any()
    spread = {
        name
        for axis, name in enumerate(variable.dimensions)
        if np.moveaxis(is_moved, axis, 0).reshape(len(axes[axis]), -1).any(axis=1).sum() > 1
    }
    if variable.is_count:
        is_one_value = spread <= {"PERIOD"} and _are_equal(present)
    else:
        entered = file.read(variable, cells.window, [ENTERED])
        is_one_value = _are_equal(present) or (spread <= {*ALIKE_ALONG} and _are_equal(entered))
    return Lever(cells, axes, present, is_one_value or not known(present).any())


def _in_years_ahead(file: Projection, cells: NamedCells) -> NamedCells:
    """Keep the years of the plan, unless the variable has values in only some of them."""
    first = file.dimensions["PERIOD"].start
    years = list(years_of_plan(file))
    if cells.variable.looks_ahead and years[0] > first:
        years.insert(0, years[0] - file.dimensions["PERIOD"].increment)
    has_values = known(file.read(cells.variable, cells.window))
    by_year = any_along(has_values, tuple(range(1, has_values.ndim)))
    return cells.at(PERIOD=years) if by_year[-len(years) :].all() or not by_year.any() else cells


def _are_equal(values: Array) -> bool:
    held = values[known(values)]
    return bool(np.allclose(held, held[:1], rtol=1e-9, atol=0))


def read_setting(
    file: Projection, lever: Lever, text: str, *, is_factor: bool = False, as_shown: bool = False
) -> Setting:
    """Read a value, or a factor such as x1.1. With `as_shown`, a rate needs no %."""
    text, variable = text.strip(), lever.cells.variable
    with refusing(variable.name):
        if not (is_factor or text.startswith(TIMES)):
            return Setting(read_entry(file, variable, text, as_shown=as_shown), is_factor=False)
        if not known(lever.present).any():
            raise ValueError("it has no value now, so a factor moves nothing. Give values")
        return Setting(parse_number(text.lstrip("".join(TIMES))), is_factor=True)


def blocks_of(levers: Sequence[Lever], chosen: Sequence[Setting]) -> dict[str, list[Block]]:
    """Gather the levers' entries by variable."""
    entries: dict[str, list[Block]] = {}
    for lever, setting in zip(levers, chosen, strict=True):
        entries.setdefault(lever.cells.variable.name, []).append(lever.block(setting))
    return entries
