"""The sheets that a model asks a planner to key, in order, and its variables by topic.

A model lists both in its guide.toml.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from engine import shipped
from engine.arrays import Array, Mask, any_along, known
from engine.running.links import links_of
from engine.store.base_year import last_year_counted
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.school_levels import GRADE, LEVEL
from engine.store.variable import Variable

SheetState = Literal["to key", "optional", "begun", "keyed"]


class Declared(NamedTuple):
    """A sheet, as guide.toml has it."""

    variable: str
    title: str
    gives: str
    year: Literal["first", "base", "asked"] = "base"  # Where its grid opens.
    is_needed: bool = False  # For a costed plan.
    instead: Sequence[str] = ()  # With entries in one of these, it need not be keyed.
    after: Sequence[str] = ()  # It is listed only once one of these has entries.
    is_for_totals: bool = False  # It is for the levels that have no grades.


class Sheet(NamedTuple):
    """Figures to key, what they unlock, and how far the planner has come."""

    variable: str
    title: str
    gives: str
    state: SheetState

    def line(self) -> str:
        return f"{self.variable:<10}{self.title:<28}{self.state:<10}{self.gives}"


class SheetPlace(NamedTuple):
    """Where a sheet's grid opens."""

    cell: tuple[int, ...]
    school_levels: range | None  # Those that the grid shows. None is all.
    asks_year: bool


def declared_sheets(file: Projection) -> dict[str, Declared]:
    listed = shipped.of_model("guide", file.model.name).get("sheets", ())
    return {fields["variable"]: Declared(**fields) for fields in listed}


def sheets(file: Projection) -> list[Sheet]:
    """List the sheets that bear on this file."""
    found = []
    with file.reading():
        given = {name for name, layer in file.digests if layer == ENTERED} | {*links_of(file)}
        for name, each in declared_sheets(file).items():
            state: SheetState = "to key" if each.is_needed else "optional"
            if name in given:
                state = "keyed" if _first_empty_page(file, each) is None else "begun"
            elif not _applies(file, each, given):
                continue
            found.append(Sheet(name, each.title, each.gives, state))
    return found


def place_of(file: Projection, name: str) -> SheetPlace:
    """Find a sheet's first cell that is still to key, and the levels of school that it is for."""
    declared, variable = declared_sheets(file)[name], file.variables[name]
    with file.reading():
        at = {each.name: each.start for each in file.dimensions_of(variable)}
        shown = None
        if LEVEL in at and (positions := np.flatnonzero(_levels_for(file, declared))).size:
            levels = file.dimensions[LEVEL].levels
            shown = levels[positions[0] : positions[-1] + 1]
            at[LEVEL] = shown[0]
        is_entered = any_along(known(_entries(file, variable)), tuple(range(1, len(at))))
        if is_entered.any() and declared.year != "base":
            at["PERIOD"] = file.dimensions["PERIOD"].levels[int(is_entered.argmax())]
        elif declared.year == "base":
            at["PERIOD"] = last_year_counted(file) or at["PERIOD"]
        at |= _first_empty_page(file, declared) or {}
    return SheetPlace(tuple(at.values()), shown, declared.year == "asked" and not is_entered.any())


def first_cell(file: Projection, variable: Variable) -> tuple[int, ...]:
    """Find where a variable's grid opens: at the first level of school that is in the plan."""
    at = {each.name: each.start for each in file.dimensions_of(variable)}
    if LEVEL in at and file.model.school_levels:
        in_plan = known(file.durations(entered_only=False))
        at[LEVEL] = file.dimensions[LEVEL].levels[int(in_plan.argmax())]
    return tuple(at.values())


def by_topic(file: Projection) -> list[tuple[str, Variable]]:
    """List the variables with their topics: the model's inputs first, and then the others."""
    topics = shipped.of_model("guide", file.model.name).get("topics", {})
    listed = {name: topic for topic, names in topics.items() for name in names}
    rest = [("", variable) for name, variable in file.variables.items() if name not in listed]
    return [(topic, file.variables[name]) for name, topic in listed.items()] + rest


def _applies(file: Projection, sheet: Declared, given: set[str]) -> bool:
    """Tell whether an empty sheet bears on the file, in which `given` have figures."""
    if given.intersection(sheet.instead) or (sheet.after and given.isdisjoint(sheet.after)):
        return False
    return not sheet.is_for_totals or bool(_levels_for(file, sheet).any())


def _entries(file: Projection, variable: Variable) -> Array:
    return file.read(variable, layers=[ENTERED])


def _levels_with(file: Projection, name: str) -> Mask:
    variable = file.variables[name]
    others = tuple(at for at, each in enumerate(variable.dimensions) if each != LEVEL)
    return any_along(known(_entries(file, variable)), others)


def _levels_for(file: Projection, sheet: Declared) -> Mask:
    """Mark the levels in the plan: those that have a duration, or pupils."""
    by_grade, by_total = (_levels_with(file, name) for name in file.model.pupils)
    in_plan = known(file.durations()) | by_grade | by_total
    return in_plan & ~by_grade if sheet.is_for_totals else in_plan


def _first_empty_page(file: Projection, sheet: Declared) -> dict[str, int] | None:
    """Find a region, or a sex, that has no entry in a sheet of counts where others have."""
    variable = file.variables[sheet.variable]
    if not variable.is_count or variable.name in file.model.drivers:
        return None
    pages: list[str] = [name for name in ("REGION", "SEX") if name in variable.dimensions]
    pages += [LEVEL] if GRADE in variable.dimensions else []
    others = tuple(at for at, name in enumerate(variable.dimensions) if name not in pages)
    is_entered = any_along(known(_entries(file, variable)), others)
    is_empty = ~is_entered & is_entered.any(axis=(0, 1) if LEVEL in pages else None)
    if not is_empty.any():
        return None
    first = np.argwhere(is_empty)[0]
    return {name: file.dimensions[name].levels[at] for name, at in zip(pages, first, strict=True)}
