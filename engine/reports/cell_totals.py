"""Cells that are named in one text, such as "PTR LEVEL=Primary PERIOD=2030", and their total."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known
from engine.editing.levels import by_dimension
from engine.notation.named_levels import named_levels
from engine.refusal import Refusal, refusing
from engine.reports.axes import chosen_levels, with_years_of_plan
from engine.store.base_year import base_year
from engine.store.projection import Projection
from engine.store.totals import totals_of
from engine.store.variable import Variable
from labels import Dimension, fold
from labels.messages import listing, say


class NamedCells(NamedTuple):
    """A variable, and the levels that were named. A dimension left out means all its levels."""

    variable: Variable
    window: Mapping[str, Sequence[int]]

    def at(self, **levels: Sequence[int]) -> "NamedCells":
        return self._replace(window={**self.window, **levels})

    def name(self, file: Projection) -> str:
        """Name them, as in "PTR (2030, Primary)"."""
        named = [
            span_label(file.dimensions[name], self.window[name])
            for name in self.variable.dimensions
            if name in self.window
        ]
        return f"{self.variable.name} ({', '.join(named)})" if named else self.variable.name


def span_label(dimension: Dimension, levels: Sequence[int]) -> str:
    """Name one level, a run of them, or a list."""
    first, last = dimension.mention(levels[0]), dimension.mention(levels[-1])
    if len(levels) == 1:
        return first
    if list(levels) != list(range(levels[0], levels[-1] + 1, dimension.increment)):
        return listing([dimension.mention(level) for level in levels])
    if dimension.kind == "time" and not dimension.monthly:
        return f"{first}-{last}"
    return say("{first} to {last}", first=first, last=last)


def cells_named(file: Projection, text: str) -> NamedCells:
    """Read a variable and its levels. A level may be a range, such as PERIOD=2026..2035."""
    name, _, rest = " ".join(text.split()).partition(" ")
    with refusing(name.upper()):
        pairs = named_levels(rest)
    return cells_at(file, name, pairs)


def cells_at(file: Projection, name: str, at: Mapping[str, str]) -> NamedCells:
    """Find a variable of numbers, and the levels that are given by dimension."""
    variable = file.variable(name)
    if variable.is_text:
        raise Refusal(say("{variable} holds text. Choose one of numbers.", variable=variable.name))
    window = {}
    for key, text in with_years_of_plan(file, by_dimension(file, variable, at)).items():
        dimension = file.dimensions[key]
        if fold(text) not in ("all", "total", fold(dimension.total)):
            window[key] = chosen_levels(dimension, text)
    return NamedCells(variable, window)


def years_of_plan(file: Projection) -> Sequence[int]:
    """List the years after the base year. With no history, that is the file's first."""
    years = file.dimensions["PERIOD"].levels
    base = base_year(file) if file.model.history else None
    return [year for year in years if year > (years[0] if base is None else base)] or years[-1:]


def adds_up_over_years(variable: Variable) -> bool:
    return variable.aggregate == "sum" and "PERIOD" not in variable.no_total


def yearly_totals(file: Projection, cells: NamedCells) -> Array:
    """Total the cells of each year, as a table does. With no years, there is one figure."""
    variable = cells.variable
    axes = file.axes(variable, cells.window)
    window = dict(zip(variable.dimensions, axes, strict=True))
    runs = [
        [range(at, at + 1) for at in range(len(levels))]
        if name == "PERIOD"
        else [range(len(levels))]
        for name, levels in window.items()
    ]
    return totals_of(file, variable, window, runs).ravel()


def lacking_totals(file: Projection, cells: NamedCells) -> list[str]:
    """Name the dimensions, other than the years, over which the cells have no total."""
    variable = cells.variable
    return [
        name
        for name, levels in zip(variable.dimensions, file.axes(variable, cells.window), strict=True)
        if name != "PERIOD" and len(levels) > 1 and not variable.totals_over(name)
    ]


def as_one_figure(file: Projection, cells: NamedCells) -> NamedCells:
    """Settle the years of a result, and refuse cells that make no single figure.

    With no year named, money is summed over the plan, and anything else is that of its end.
    """
    variable = cells.variable
    if lacking := lacking_totals(file, cells):
        raise Refusal(
            say(
                "{variable} has no total over {dimensions}. Name one level of each.",
                variable=variable.name,
                dimensions=listing(lacking),
            )
        )
    if "PERIOD" in variable.dimensions and "PERIOD" not in cells.window:
        years = np.array(years_of_plan(file))
        has_total = known(yearly_totals(file, cells.at(PERIOD=years.tolist())))
        years = years[years <= years[has_total].max(initial=years[0])]
        is_summed = variable.unit == "money" and adds_up_over_years(variable)
        cells = cells.at(PERIOD=(years if is_summed else years[-1:]).tolist())
    if len(cells.window.get("PERIOD", [0])) > 1 and not adds_up_over_years(variable):
        raise Refusal(
            say("{variable} is not added up over years. Name one year.", variable=variable.name)
        )
    if not known(totals := yearly_totals(file, cells)).all():
        if "PERIOD" in cells.window:
            cells = cells.at(PERIOD=[cells.window["PERIOD"][int(np.isnan(totals).argmax())]])
        raise Refusal(
            say(
                "{cells} has no figure. Name other cells, or enter what a run says is missing.",
                cells=cells.name(file),
            )
        )
    return cells
