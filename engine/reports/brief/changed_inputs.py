"""The inputs in which a scenario differs from its base, in a line each."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from engine.arrays import known
from engine.notation.numbers import restyled
from engine.reports.cell_totals import NamedCells, lacking_totals, span_label, yearly_totals
from engine.reports.differences import (
    ABSENT,
    AlignedLevels,
    ChangedCells,
    changed_cells,
    changed_settings,
)
from engine.reports.large_sums import figure_in_words
from engine.settings import settings
from engine.store.projection import Projection
from labels.messages import plural, say

MOST_LEVELS_NAMED = 3


def changed_inputs(base: Projection, scenario: Projection) -> list[str]:
    with base.reading(), scenario.reading():
        return [*changed_settings(base, scenario), *_changed_variables(base, scenario)]


def _changed_variables(base: Projection, scenario: Projection) -> Iterator[str]:
    """Name the levels that a variable's changes lie in, and compare the last year changed."""
    for changed in map(_in_shared_years, changed_cells(base, scenario)):
        if not len(changed.positions):
            continue
        variable = changed.variable
        positions = [np.unique(column).tolist() for column in changed.positions.T]
        places = [*filter(None, map(_place, changed.aligned, positions))]
        name = f"{variable.description} ({', '.join(places)})" if places else variable.description
        has_years = variable.dimensions[:1] == ("PERIOD",) and len(positions[0]) > 1
        if has_years:
            positions[0] = positions[0][-1:]
        pairs = list(zip(changed.aligned, positions, strict=True))
        old = _figure(base, changed, [[both.ours[at] for at in each] for both, each in pairs])
        new = _figure(scenario, changed, [[both.theirs[at] for at in each] for both, each in pairs])
        if not (old and new) or old == new:
            yield plural(
                len(changed.positions),
                "{name}: {count:,} figure differs.",
                "{name}: {count:,} figures differ.",
                name=name,
            )
        elif has_years:
            year = _place(changed.aligned[0], positions[0])
            yield say(
                "{name}: {new} in place of {old} in {year}.", name=name, new=new, old=old, year=year
            )
        else:
            yield say("{name}: {new} in place of {old}.", name=name, new=new, old=old)


def _in_shared_years(changed: ChangedCells) -> ChangedCells:
    """Leave out the years that only one file has. The line on PERIOD tells of those."""
    if changed.variable.dimensions[:1] != ("PERIOD",):
        return changed
    years = changed.aligned[0]
    is_shared = np.array(
        [ABSENT not in pair for pair in zip(years.ours, years.theirs, strict=True)]
    )
    return changed._replace(positions=changed.positions[is_shared[changed.positions[:, 0]]])


def _place(both: AlignedLevels, positions: Sequence[int]) -> str:
    """Name some levels of a dimension. All its levels need no name, unless they are years."""
    dimension, levels = both.their_dimension, [both.theirs[at] for at in positions]
    if ABSENT in levels:
        dimension, levels = both.our_dimension, [both.ours[at] for at in positions]
    if len(levels) == len(both.ours) and dimension.kind != "time":
        return ""
    is_run = dimension.is_numeric and (np.diff(levels) == dimension.increment).all()
    if ABSENT not in levels and (is_run or len(levels) <= MOST_LEVELS_NAMED):
        return span_label(dimension, levels)
    return say("{dimension}: {count:,}", dimension=dimension.description.lower(), count=len(levels))


def _figure(file: Projection, changed: ChangedCells, levels: list[list[int]]) -> str:
    """Write the cells' one value, or else their total. Give no text if there is neither."""
    variable = file.variables[changed.variable.name]
    if any(ABSENT in each for each in levels):
        return ""
    cells = NamedCells(variable, dict(zip(variable.dimensions, levels, strict=True)))
    values = file.read(variable, cells.window)
    held = np.unique(values[known(values)])
    if not held.size:
        return "none"
    if held.size == 1 and not variable.is_count:
        value = float(held[0])
    elif variable.is_text or lacking_totals(file, cells):
        return ""
    else:
        value = float(yearly_totals(file, cells)[0])
    if math.isnan(value):
        return ""
    if variable.is_text:
        return file.show(variable, value)
    return restyled(figure_in_words(variable, value), settings().decimal)
