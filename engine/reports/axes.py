"""Where each dimension stands in a table, and under which headings."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from engine.editing.levels import current_level
from engine.refusal import Refusal
from engine.reports.library import VARIABLE, Definition
from engine.reports.table import TOTAL, Axis, Heading
from engine.store.base_year import base_year
from engine.store.label_library import label_format
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension, Group, fold
from labels.dimension import BOTH_SEXES
from labels.messages import say

_YEAR_OF_PLAN = r"(?i)\b(?:base|middle)\b"


class Grouping(NamedTuple):
    """The levels of one file's dimension that a table shows, gathered under headings."""

    levels: Sequence[int]
    headings: list[Heading]
    runs: list[range]  # For each heading, the positions in `levels` that it covers.


def complete_layout(
    definition: Definition, variables: list[Variable], at: Mapping[str, str]
) -> Definition:
    """Fit a definition's rows, columns and pages to its variables.

    A dimension that no variable has is dropped. One that is placed nowhere gets pages if a level
    of it is chosen, or if it has no total. The variables go in the columns unless they are placed.
    """
    used = dict.fromkeys(name for variable in variables for name in variable.dimensions)

    def without_unused(names: Sequence[str]) -> tuple[str, ...]:
        return tuple(name for name in names if name in used or name == VARIABLE)

    pages = without_unused(definition.pages)
    for name in used:
        if name not in definition.placed and (name in at or not _has_total(name, variables)):
            pages += (name,)
    columns = without_unused(definition.columns)
    if VARIABLE not in definition.placed:
        columns += (VARIABLE,)
    totals = definition.totals
    if definition.style != "line":  # A total would be drawn as one more bar among its parts.
        totals = tuple(name for name in totals if name in definition.pages)
    rows = without_unused(definition.rows)
    return replace(definition, pages=pages, rows=rows, columns=columns, totals=totals)


def _has_total(dimension: str, variables: list[Variable]) -> bool:
    """Tell whether any of the variables that have this dimension can be totalled over it."""
    return any(
        variable.totals_over(dimension)
        for variable in variables
        if dimension in variable.dimensions
    )


def group_levels(dimension: Dimension, definition: Definition, at: Mapping[str, str]) -> Grouping:
    """Choose the levels of a dimension that a table shows, and gather them under headings."""
    name = dimension.name
    total = Heading(TOTAL, dimension.total)
    all_levels = range(dimension.count)
    total_is_chosen = fold(at.get(name, "")) in (fold(dimension.total), "total")
    if total_is_chosen or name not in definition.placed:
        return Grouping(dimension.levels, [total], [all_levels])

    levels = chosen_levels(dimension, at[name]) if name in at else dimension.levels
    labels = label_format(definition.groups[name]) if name in definition.groups else None
    groups = dimension.groups(levels, labels)
    headings = [_heading(dimension, group) for group in groups]
    bounds = accumulate((len(group.levels) for group in groups), initial=0)
    runs = [range(start, stop) for start, stop in pairwise(bounds)]
    can_total = dimension.kind != "time" and dimension.count > 1 and len(levels) == dimension.count
    if can_total and name in definition.totals:
        headings.append(total)
        runs.append(all_levels)
    return Grouping(levels, headings, runs)


def chosen_levels(dimension: Dimension, text: str) -> Sequence[int]:
    """Read a choice of levels: one, "first", "last", a list, 2025..2030, or "every 10"."""
    if not dimension.is_numeric:
        return [current_level(dimension, text)]
    if "," in text and dimension.kind == "time" and not dimension.monthly:
        return sorted({_end_level(dimension, each.strip()) for each in text.split(",")})
    if every := re.fullmatch("every +([1-9][0-9]{0,3})", fold(text)):
        step = int(every[1])
        return sorted({*dimension.levels[::step], dimension.last})
    ends = [_end_level(dimension, end) for end in text.split("..", 1)]
    return range(min(ends), max(ends) + 1, dimension.increment)


def _end_level(dimension: Dimension, text: str) -> int:
    """Read one end of a run. Only years and ages know "first" and "last": First is also a grade."""
    if dimension.widens and fold(text) == "first":
        return dimension.start
    if dimension.widens and fold(text) == "last":
        return dimension.last
    return current_level(dimension, text)


def _heading(dimension: Dimension, group: Group) -> Heading:
    """Make a group's heading, with a key that the same group has in another file."""
    if dimension.is_open(group.levels[-1]):
        # 65+ is the same group wherever a file's ages end, and 80+ is not another file's 80.
        return Heading((group.levels[0], "+"), group.label, level=group.levels[0])
    if dimension.is_numeric:
        return Heading(group.levels, group.label, level=group.levels[0])
    if dimension.kind == "sex" and group.levels == (BOTH_SEXES,):
        # A file with one sex has the same figures as another file's total of two.
        return Heading(TOTAL, group.label)
    if dimension.kind == "sex" or dimension.fixed:
        return Heading(group.levels, group.label)
    return Heading(fold(group.label), group.label)


def shared_axis(
    dimensions: list[Dimension],
    groupings: list[Grouping],
    definition: Definition,
    at: Mapping[str, str],
) -> Axis:
    """Merge into one axis the headings that each file has for a dimension.

    Where each file shows one named level, the groupings are all given the first file's heading.
    """
    dimension = dimensions[0]
    name = dimension.name
    if any(other.step != dimension.step for other in dimensions):
        raise Refusal(
            say(
                "The files go in different steps of {dimension}, and cannot be compared.",
                dimension=name,
            )
        )
    if dimension.kind == "named" and all(len(grouping.levels) == 1 for grouping in groupings):
        # Each file's only region is the area planned for, whatever its name.
        for grouping in groupings[1:]:
            grouping.headings[:] = groupings[0].headings
    headings = _merged_headings(groupings, total_first=name in definition.pages)
    headings = [_with_levels_totalled(heading, dimensions) for heading in headings]
    is_only_row_axis = definition.rows == (name,)
    shown = len(headings) > 1 or name in at or dimension.kind == "time" or is_only_row_axis
    return Axis(name, dimension.description, headings, shown)


def _with_levels_totalled(heading: Heading, dimensions: list[Dimension]) -> Heading:
    """Say what each file's total holds, where their grades or ages differ: Total (1-6; 1-8)."""
    if heading.key != TOTAL or not dimensions[0].is_numeric:
        return heading
    spans = [span_of(dimension) for dimension in dimensions]
    if len(set(spans)) == 1:
        return heading
    return heading._replace(label=f"{heading.label} ({'; '.join(spans)})")


def span_of(dimension: Dimension) -> str:
    """Say which grades or ages a total over all of them holds, as in 1-6."""
    if dimension.open_ended:
        return f"{dimension.start}+"
    last = dimension.last + dimension.increment - 1 if dimension.kind == "age" else dimension.last
    return f"{dimension.start}-{last}" if dimension.start >= 0 else dimension.outline()


def _merged_headings(groupings: list[Grouping], *, total_first: bool) -> list[Heading]:
    """List each heading once. Numbered ones are sorted, and named ones keep their order."""
    by_key: dict[object, Heading] = {}
    for grouping in groupings:
        for heading in grouping.headings:
            by_key.setdefault(heading.key, heading)
    total = [by_key.pop(TOTAL)] if TOTAL in by_key else []
    parts = sorted(by_key.values(), key=lambda heading: heading.level or 0)
    return total + parts if total_first else parts + total


def with_years_of_plan(file: Projection, at: Mapping[str, str]) -> dict[str, str]:
    """Put years in place of "base", the last of the history, and "middle", halfway to the end."""
    text = at.get("PERIOD", "")
    if not re.search(_YEAR_OF_PLAN, text):
        return dict(at)
    period, base = file.dimensions["PERIOD"], base_year(file)
    ahead = [level for level in period.levels if base is None or level >= base] or [period.last]
    years = {"base": ahead[0], "middle": ahead[len(ahead) // 2]}
    chosen = re.sub(_YEAR_OF_PLAN, lambda word: str(period.key(years[word[0].lower()])), text)
    return {**at, "PERIOD": chosen}
